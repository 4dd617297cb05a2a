//! Louvain: move single nodes while modularity rises, merge each group into a node, and repeat.
//!
//! Blondel, Guillaume, Lambiotte and Lefebvre (2008), "Fast unfolding of communities in large
//! networks". Departure: after the first sweep of a level, a node is visited again only when a
//! neighbour has moved.
//!
//! A network with signs, two modes or direction gets the matching form of modularity.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dendrogram::Dendrogram;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::Detection;
use crate::error::Result;
use crate::measure::Volume;
use crate::network::Network;
use crate::numeric::seeded;
use crate::partition::{Level, MinSize, Objective, Partition, move_nodes};
use crate::progress::{Stage, Step};

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(super) struct Louvain {
    #[serde(flatten)]
    objective: Objective,
    #[serde(flatten)]
    min_size: MinSize,
}

impl Method for Louvain {
    const ABOUT: About = About {
        id: "louvain",
        title: "Louvain",
        summary: "The classic way to split a network by its links alone; for comparing with \
                  other tools.",
        reference: "Blondel, Guillaume, Lambiotte and Lefebvre (2008). Fast unfolding of \
                    communities in large networks.",
        needs: &[Need::Links],
        uses_weights: true,
        uses_signs_and_modes: true,
        uses_direction: true,
        remedies: Remedies::RESOLUTION,
        bytes_per_item: 75,
        captions: Captions { objective: "Modularity at its resolution", step: "Level", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let (graph, start) = (&network.graph, Partition::singletons(network.node_count()));
        Ok(match Level::of_network(network, self.objective) {
            Some(level) => unfold(&level, start, seed, stage)?.into_detection(
                graph,
                self.min_size,
                &|groups| level.modularity(groups),
            ),
            None => {
                let level = Level::of(graph, self.objective);
                unfold(&level, start, seed, stage)?.into_detection(
                    graph,
                    self.min_size,
                    &|groups| level.modularity(groups),
                )
            }
        })
    }
}

/// Returns the partition, and its modularity after each level. The groups of `start` stay together.
pub(super) fn louvain<V: Volume>(
    level: &Level<V>,
    start: Partition,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, Vec<f64>)> {
    let found = unfold(level, start, seed, stage)?;
    Ok((found.partition, found.modularities))
}

/// The first of the merges is of the groups of `start`.
fn unfold<V: Volume>(
    base_level: &Level<V>,
    start: Partition,
    seed: u64,
    stage: Stage,
) -> Result<Dendrogram> {
    let mut level = if start.count < base_level.node_count() {
        base_level.aggregate(&start, stage)?
    } else {
        base_level.clone()
    };
    let mut partition = start;
    let (mut merges, mut modularities) = (Vec::new(), Vec::new());
    let mut random = seeded(seed);
    let base_strength = base_level.total_strength();
    stage.record(|| {
        Step::singletons(base_level.node_count()).with_objective(base_level.modularity(&partition))
    });
    loop {
        let singletons = Partition::singletons(level.node_count());
        let mut groups = move_nodes(&level, singletons, &mut random, stage)?;
        if let Some(positive) = &level.positive {
            // A node that has left may have been all that joined two sets of enemies.
            groups = groups.split_where_disconnected(positive, stage)?;
        }
        partition = partition.compose(&groups);
        let has_ended = groups.count == level.node_count();
        if !has_ended {
            level = level.aggregate(&groups, stage)?;
        }
        modularities.push(level.modularity_of_nodes(base_strength));
        stage.record(|| {
            let action = match modularities.len() {
                1 => "Each node moves to the neighbouring group that raises modularity most.",
                _ => "Each group now counts as one node, and these move in the same way.",
            };
            Step::of_partition(action, &partition.labels)
                .with_objective(modularities[modularities.len() - 1])
        });
        if has_ended {
            return Ok(Dendrogram { partition, merges, modularities });
        }
        merges.push(groups);
        stage.report(1.0 - 0.5 / modularities.len() as f64)?;
    }
}
