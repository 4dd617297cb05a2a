//! Leiden: Louvain with a refinement before each merge, so that every community is connected.
//!
//! Traag, Waltman and van Eck (2019), "From Louvain to Leiden: guaranteeing well-connected
//! communities". Departures: refinement takes the best merge, which is the limit θ → 0 of the
//! paper's random choice; and passes end once one gains next to nothing.

use std::borrow::Cow;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{About, Captions, Method, Need};
use crate::cover::Detection;
use crate::error::Result;
use crate::network::{LARGE_NETWORK, Network, Renumbering};
use crate::numeric::{Random, seeded};
use crate::params::Auto;
use crate::partition::{Level, Objective, Partition, VisitOrder, move_nodes, refine};
use crate::progress::Stage;
use crate::progress::Step;

pub(super) const MOST_PASSES: usize = 10;
const LEAST_GAIN: f64 = 1e-5;
/// With so many edges a pass takes long, and nearly always gains a little.
const MANY_EDGES: usize = 250_000;
const LEAST_GAIN_WITH_MANY: f64 = 5e-4;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Leiden {
    #[serde(flatten)]
    objective: Objective,
    /// Passes end once one gains less modularity than this. With auto that is 0.00001, or 0.0005
    /// from 250,000 edges on.
    #[schemars(title = "Tolerance", range(min = 0.000_001, max = 0.1), extend("advanced" = true))]
    tolerance: Auto<f64>,
}

impl Default for Leiden {
    fn default() -> Self {
        Self { objective: Objective::default(), tolerance: Auto::Choose }
    }
}

impl Method for Leiden {
    const ABOUT: About = About {
        id: "leiden",
        title: "Leiden",
        summary: "Separate, well-connected groups from the links alone; fast on large networks.",
        reference: "Traag, Waltman and van Eck (2019). From Louvain to Leiden: guaranteeing \
                    well-connected communities.",
        needs: &[Need::Links],
        uses_weights: true,
        bytes_per_item: 75,
        captions: Captions { objective: "Modularity at its resolution", step: "Pass", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let usual =
            if network.graph.edge_count() < MANY_EDGES { LEAST_GAIN } else { LEAST_GAIN_WITH_MANY };
        let (level, tolerance) =
            (Level::of(&network.graph, self.objective), self.tolerance.given().unwrap_or(usual));
        let (partition, objective) = leiden_until(&level, MOST_PASSES, tolerance, seed, stage)?;
        Ok(Detection::of_partition(&partition.labels, objective))
    }
}

/// The partition, and its modularity after each pass.
pub(super) fn leiden(
    level: &Level,
    most_passes: usize,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, Vec<f64>)> {
    leiden_until(level, most_passes, LEAST_GAIN, seed, stage)
}

fn leiden_until(
    level: &Level,
    most_passes: usize,
    least_gain: f64,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, Vec<f64>)> {
    let mut random = seeded(seed);
    let mut partition = Partition::singletons(level.node_count());
    let mut values: Vec<f64> = Vec::new();
    stage.record(|| {
        Step::singletons(level.node_count()).with_objective(level.modularity(&partition))
    });
    let (mut level, mut order) = (Cow::Borrowed(level), None);
    for pass in 1..=most_passes {
        if pass == 2 && level.node_count() >= LARGE_NETWORK {
            let order = order.insert(Renumbering::by_group(partition.count, &partition.labels));
            level = Cow::Owned(level.renumbered(order));
            partition.labels = order.values(&partition.labels);
        }
        // The first pass takes longest, and few follow.
        let [from, to] = [pass - 1, pass].map(|done| 1.0 - libm::pow(0.45, done as f64));
        partition = improve(&level, partition, &mut random, stage.slice(from, to))?;
        values.push(level.modularity(&partition));
        if matches!(values[..], [.., before, now] if now - before < least_gain) {
            break;
        }
    }
    if let Some(order) = order {
        partition = Partition::renumbered(order.restored_values(&partition.labels));
    }
    Ok((partition, values))
}

/// One pass through all levels, starting from `groups`.
fn improve(
    first: &Level,
    mut groups: Partition,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let mut level = Cow::Borrowed(first);
    let mut place_in_level = Partition::singletons(level.node_count());
    loop {
        groups = move_nodes(&level, groups, VisitOrder::ShuffledBlocks, random, stage)?;
        stage.report(1.0 - 0.6 * level.node_count() as f64 / first.node_count() as f64)?;
        stage.record(|| {
            let drawn = place_in_level.clone().compose(&groups);
            let action = if level.node_count() == first.node_count() {
                "Each node moves to the neighbouring group that raises modularity most."
            } else {
                "Each group is cut into well-connected parts, and these move as one."
            };
            Step::of_partition(action, &drawn.labels).with_objective(first.modularity(&drawn))
        });
        let parts = refine(&level, &groups, random, stage)?;
        if parts.count == level.node_count() {
            return Ok(place_in_level.compose(&groups.split_where_disconnected(&level.graph)));
        }
        groups = groups.projected_onto(&parts);
        place_in_level = place_in_level.compose(&parts);
        level = Cow::Owned(level.aggregate(&parts));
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
            let (level, progress) = (Level::of(&graph, objective), Progress::default());
            let (groups, values) = leiden(&level, 10, seed, progress.stage()).unwrap();
            let singletons = Partition::singletons(graph.node_count());
            let moved = move_nodes(
                &level,
                singletons,
                VisitOrder::Shuffled,
                &mut seeded(1),
                progress.stage(),
            );
            assert!(values.is_sorted_by(|a, b| *a <= b + 1e-12), "{values:?}");
            assert!(values[0] > level.modularity(&moved.unwrap()));
            for members in groups.members().iter() {
                let mut reached = vec![members[0]];
                for at in 0..members.len() {
                    let node = *reached.get(at).expect("the group is connected");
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
        // Every partition of 7 nodes, as strings in which no label skips ahead.
        let grow = |all: Vec<Vec<u32>>, _| {
            let longer = |labels: Vec<u32>| {
                (0..=labels.iter().max().unwrap() + 1)
                    .map(move |next| [&labels[..], &[next]].concat())
            };
            all.into_iter().flat_map(longer).collect()
        };
        let partitions: Vec<Vec<u32>> = (1..7).fold(vec![vec![0]], grow);
        let is_optimal = |&seed: &u64| {
            let graph = random_weighted_graph(7, 10, seed);
            let level = Level::of(&graph, Objective::default());
            let best = partitions
                .iter()
                .map(|labels| level.modularity(&Partition::renumbered(labels.clone())))
                .fold(0.0, f64::max);
            let (_, values) = leiden(&level, 10, 1, Progress::default().stage()).unwrap();
            values[values.len() - 1] > best - 1e-12
        };
        assert!((0..40).filter(is_optimal).count() >= 36);
    }
}
