//! Louvain: move single nodes while modularity rises, merge each group into a node, and repeat.
//!
//! Blondel, Guillaume, Lambiotte and Lefebvre (2008), "Fast unfolding of communities in large
//! networks". Departure: after the first sweep of a level, a node is visited again only when a
//! neighbour has moved.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::modularity::{self, Level, Objective, Partition, Visits, move_nodes};
use super::{About, Captions, Method, Need};
use crate::cover::{Detection, Step};
use crate::error::Result;
use crate::network::Network;
use crate::numeric::seeded;
use crate::progress::Stage;

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(super) struct Louvain {
    #[serde(flatten)]
    objective: Objective,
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
        bytes_per_item: 75,
        captions: Captions { objective: "Modularity at its resolution", step: "Level", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let level = Level::of(&network.graph, self.objective);
        let (partition, objective) =
            louvain(&level, Partition::singletons(level.node_count()), seed, stage)?;
        Ok(modularity::detection(&partition, objective))
    }
}

/// The partition, and its modularity after each level. The groups of `start` stay together.
pub(super) fn louvain(
    first: &Level,
    start: Partition,
    seed: u64,
    stage: Stage,
) -> Result<(Partition, Vec<f64>)> {
    let mut level =
        if start.count < first.node_count() { first.merged(&start) } else { first.clone() };
    let (mut partition, mut values, mut random) = (start, Vec::new(), seeded(seed));
    stage.show(|| Step::all_alone(first.node_count()).scoring(first.modularity(&partition)));
    loop {
        let alone = Partition::singletons(level.node_count());
        let groups = move_nodes(&level, alone, Visits::Shuffled, &mut random, stage)?;
        partition = partition.followed_by(&groups);
        values.push(first.modularity(&partition));
        stage.show(|| {
            let action = match values.len() {
                1 => "Each node moves to the neighbouring group that raises modularity most.",
                _ => "Each group now counts as one node, and these move in the same way.",
            };
            Step::of_partition(action, &partition.labels).scoring(values[values.len() - 1])
        });
        if groups.count == level.node_count() {
            return Ok((partition, values));
        }
        level = level.merged(&groups);
        stage.report(1.0 - 0.5 / values.len() as f64)?;
    }
}
