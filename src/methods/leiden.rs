//! Leiden: Louvain with a refinement before each merge, so that every community is connected.
//!
//! Traag, Waltman and van Eck (2019), "From Louvain to Leiden: guaranteeing well-connected
//! communities". Departures: refinement takes the best merge, which is the limit θ → 0 of the
//! paper's random choice, and on a large level it prefers parts that have grown; and passes end once
//! one gains next to nothing.
//!
//! On a large network the first pass is Louvain's: it is quicker, and the next pass mends its groups
//! as well as it would mend Leiden's. After that only what the merged parts gain counts towards the
//! tolerance, since single nodes can then gain only where those have moved.
//!
//! A network with signs, two modes or direction gets the matching form of modularity.

use std::borrow::Cow;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dendrogram::Dendrogram;
use super::louvain::louvain;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::Detection;
use crate::error::Result;
use crate::measure::Volume;
use crate::network::{LARGE_NETWORK, MANY_EDGES, Network, Renumbering};
use crate::numeric::{Random, seeded};
use crate::params::Auto;
use crate::partition::{Level, MinSize, Objective, Partition, move_nodes, refine};
use crate::progress::{Stage, Step};

pub(super) const MAX_PASSES: usize = 10;
/// By default, passes end once one gains less modularity than this.
const TOLERANCE: f64 = 1e-5;
/// From `MANY_EDGES` on, a pass takes long and nearly always gains a little, so the default
/// tolerance is larger.
const TOLERANCE_WITH_MANY_EDGES: f64 = 1e-3;
/// With signs, modes or direction, the best of up to this many starts is taken. On the Southern
/// Women, one start in four reaches the best known two-mode modularity.
const MAX_STARTS: usize = 20;
/// The starts together visit at most this many nodes and edges, so a large network has only one.
const START_BUDGET: usize = 200_000;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Leiden {
    #[serde(flatten)]
    objective: Objective,
    #[serde(flatten)]
    min_size: MinSize,
    /// Passes end once one gains less modularity than this. With auto that is 0.00001, or 0.001
    /// from 250,000 edges on. From 50,000 nodes on, only the gain from moving merged nodes counts.
    #[schemars(title = "Tolerance", range(min = 0.000_001, max = 0.1), extend("advanced" = true))]
    tolerance: Auto<f64>,
}

impl Default for Leiden {
    fn default() -> Self {
        Self {
            objective: Objective::default(),
            min_size: MinSize::default(),
            tolerance: Auto::Choose,
        }
    }
}

impl Method for Leiden {
    const ABOUT: About = About {
        id: "leiden",
        title: "Leiden",
        summary: "Separate, well-connected groups from the links alone, with their signs and \
                  modes; fast on large networks.",
        reference: "Traag, Waltman and van Eck (2019). From Louvain to Leiden: guaranteeing \
                    well-connected communities.",
        needs: &[Need::Links],
        uses_weights: true,
        uses_signs_and_modes: true,
        uses_direction: true,
        remedies: Remedies::RESOLUTION,
        bytes_per_item: 75,
        captions: Captions { objective: "Modularity at its resolution", step: "Pass", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let default_tolerance =
            if network.pair_count() < MANY_EDGES { TOLERANCE } else { TOLERANCE_WITH_MANY_EDGES };
        let tolerance = self.tolerance.given().unwrap_or(default_tolerance);
        let graph = &network.graph;
        Ok(match Level::of_network(network, self.objective) {
            Some(level) => best_of_starts(&level, tolerance, seed, stage)?.into_detection(
                graph,
                self.min_size,
                &|groups| level.modularity(groups),
            ),
            None => {
                let level = Level::of(graph, self.objective);
                leiden_with_tolerance(&level, MAX_PASSES, tolerance, seed, stage)?.into_detection(
                    graph,
                    self.min_size,
                    &|groups| level.modularity(groups),
                )
            }
        })
    }
}

/// Returns the partition, and its modularity after each pass.
pub(super) fn leiden(
    level: &Level,
    max_passes: usize,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, Vec<f64>)> {
    let found = leiden_with_tolerance(level, max_passes, TOLERANCE, seed, stage)?;
    Ok((found.partition, found.modularities))
}

/// Tries several seeds in silence, and runs the best again so that playback shows its steps alone.
fn best_of_starts<V: Volume>(
    level: &Level<V>,
    tolerance: f64,
    seed: u64,
    stage: Stage,
) -> Result<Dendrogram> {
    let run = |seed, stage| leiden_with_tolerance(level, MAX_PASSES, tolerance, seed, stage);
    let starts = (START_BUDGET / (level.node_count() + level.graph.edge_count())).min(MAX_STARTS);
    let (mut best_seed, mut best_modularity) = (seed, f64::MIN);
    if starts > 1 {
        for seed in (0..starts as u64).map(|start| seed ^ start << 32) {
            let modularity = level.modularity(&run(seed, stage.silent())?.partition);
            if modularity > best_modularity {
                (best_seed, best_modularity) = (seed, modularity);
            }
        }
    }
    run(best_seed, stage)
}

fn leiden_with_tolerance<V: Volume>(
    level: &Level<V>,
    max_passes: usize,
    tolerance: f64,
    seed: u64,
    stage: Stage,
) -> Result<Dendrogram> {
    let mut random = seeded(seed);
    let mut partition = Partition::singletons(level.node_count());
    let mut modularities: Vec<f64> = Vec::new();
    stage.record(|| {
        Step::singletons(level.node_count()).with_objective(level.modularity(&partition))
    });
    let mut level = Cow::Borrowed(level);
    let is_outlined = level.node_count() >= LARGE_NETWORK;
    let mut renumbering = None;
    let mut merges = Vec::new();
    for pass in 1..=max_passes {
        if is_outlined && pass == 2 {
            let renumbering =
                renumbering.insert(Renumbering::by_group(partition.count, &partition.labels));
            level = Cow::Owned(level.renumbered(renumbering, stage)?);
            partition.labels = renumbering.values(&partition.labels);
        }
        // The first pass takes longest, and few follow.
        let [from, to] = [pass - 1, pass].map(|done| 1.0 - libm::pow(0.45, done as f64));
        let stage = stage.slice(from, to);
        let mut after_local_moving = f64::MIN;
        if is_outlined && pass == 1 {
            partition = louvain(&level, partition, seed, stage)?.0;
        } else {
            partition = move_base_nodes(&level, partition, &mut random, stage)?;
            if is_outlined {
                after_local_moving = level.modularity(&partition);
            }
            partition = finish_pass(&level, partition, &mut merges, &mut random, stage)?;
        }
        modularities.push(level.modularity(&partition));
        if matches!(modularities[..], [.., previous, current] if current - previous.max(after_local_moving) < tolerance)
        {
            break;
        }
    }
    if let Some(renumbering) = renumbering {
        partition = Partition::renumbered(renumbering.restored_values(&partition.labels));
        if let Some(first) = merges.first_mut() {
            first.labels = renumbering.restored_values(&first.labels);
        }
    }
    Ok(Dendrogram { partition, merges, modularities })
}

/// Moves, refines and aggregates through all levels, starting from `groups`.
pub(super) fn run_pass<V: Volume>(
    level: &Level<V>,
    groups: Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let groups = move_base_nodes(level, groups, random, stage)?;
    finish_pass(level, groups, &mut Vec::new(), random, stage)
}

fn move_base_nodes<V: Volume>(
    level: &Level<V>,
    groups: Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let groups = move_nodes(level, groups, random, stage)?;
    stage.record(|| {
        let action = "Each node moves to the neighbouring group that raises modularity most.";
        Step::of_partition(action, &groups.labels).with_objective(level.modularity(&groups))
    });
    Ok(groups)
}

/// Refines, aggregates and moves until nothing merges. Replaces `merges` by the refined partitions,
/// since only those of the last pass nest in the final groups.
fn finish_pass<V: Volume>(
    base_level: &Level<V>,
    mut groups: Partition,
    merges: &mut Vec<Partition>,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    merges.clear();
    let mut level = Cow::Borrowed(base_level);
    let mut node_to_aggregate = Partition::singletons(level.node_count());
    loop {
        stage.report(1.0 - 0.6 * level.node_count() as f64 / base_level.node_count() as f64)?;
        let refined = refine(&level, &groups, random, stage)?;
        if refined.count == level.node_count() {
            let positive = level.positive.as_ref().unwrap_or(&level.graph);
            return Ok(
                node_to_aggregate.compose(&groups.split_where_disconnected(positive, stage)?)
            );
        }
        groups = groups.projected_onto(&refined);
        node_to_aggregate = node_to_aggregate.compose(&refined);
        level = Cow::Owned(level.aggregate(&refined, stage)?);
        merges.push(refined);
        groups = move_nodes(&level, groups, random, stage)?;
        stage.record(|| {
            let flattened = node_to_aggregate.clone().compose(&groups);
            let action = "Each group is cut into well-connected parts, and these move as one.";
            Step::of_partition(action, &flattened.labels)
                .with_objective(base_level.modularity(&flattened))
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::testing::random_weighted_graph;

    #[test]
    fn leiden_ends_with_connected_groups_and_never_loses_modularity() {
        for seed in 0..12 {
            let graph = random_weighted_graph(400, 500 + 50 * seed as usize, seed);
            let objective = Objective { resolution: [1.0, 2.5][seed as usize % 2] };
            let level = Level::of(&graph, objective);
            let progress = Progress::default();
            let (groups, values) = leiden(&level, 10, seed, progress.stage()).unwrap();
            let singletons = Partition::singletons(graph.node_count());
            let moved = move_nodes(&level, singletons, &mut seeded(1), progress.stage());
            assert!(values.is_sorted_by(|a, b| *a <= b + 1e-12), "{values:?}");
            assert!(values[0] > level.modularity(&moved.unwrap()));
            for members in groups.members().iter() {
                let mut reached = vec![members[0]];
                for index in 0..members.len() {
                    let node = *reached.get(index).expect("the group is connected");
                    let is_new = |other: &&u32| members.contains(other) && !reached.contains(other);
                    let new: Vec<u32> =
                        graph.neighbours(node).iter().filter(is_new).copied().collect();
                    reached.extend(new);
                }
            }
        }
    }

    #[test]
    fn leiden_reaches_the_optimum_of_small_graphs() {
        // The partitions of 7 nodes are listed as restricted growth strings.
        let grow = |prefixes: Vec<Vec<u32>>, _| {
            let extensions = |labels: Vec<u32>| {
                (0..=labels.iter().max().unwrap() + 1)
                    .map(move |next| [&labels[..], &[next]].concat())
            };
            prefixes.into_iter().flat_map(extensions).collect()
        };
        let partitions: Vec<Vec<u32>> = (1..7).fold(vec![vec![0]], grow);
        let is_optimal = |&seed: &u64| {
            let graph = random_weighted_graph(7, 10, seed);
            let level = Level::of(&graph, Objective::default());
            let best = partitions
                .iter()
                .map(|labels| level.modularity(&Partition::renumbered(labels.clone())))
                .fold(0.0, f64::max);
            let (_, modularities) = leiden(&level, 10, 1, Progress::default().stage()).unwrap();
            modularities[modularities.len() - 1] > best - 1e-12
        };
        assert!((0..40).filter(is_optimal).count() >= 36);
    }
}
