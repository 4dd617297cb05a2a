//! The steps of modularity optimisation that Louvain and Leiden share.

mod fold;
mod level;
mod moves;
mod partition;
mod refine;
#[cfg(test)]
mod tests;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(super) use fold::fold_small_groups;
pub(super) use level::Level;
pub(super) use moves::{Visits, move_nodes};
pub(super) use partition::Partition;
pub(super) use refine::refine;

use crate::cover::{Cover, Detection};
use crate::network::Graph;
use crate::numeric::seeded;
use crate::progress::Progress;

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub(super) struct Objective {
    /// The resolution γ of modularity. Raising it gives more and smaller groups.
    #[schemars(title = "Fewer ↔ More groups", range(min = 0.01, max = 100))]
    pub resolution: f64,
}

impl Default for Objective {
    fn default() -> Self {
        Self { resolution: 1.0 }
    }
}

/// One round of local moving: each node's group, and the graph of the groups.
pub(crate) fn coarser(graph: &Graph) -> (Vec<u32>, Graph) {
    let (level, start) =
        (Level::of(graph, Objective::default()), Partition::singletons(graph.node_count()));
    let groups =
        move_nodes(&level, start, Visits::InRuns, &mut seeded(1), Progress::default().whole());
    let groups = groups.expect("nothing can cancel it");
    let smaller = level.merged(&groups).graph.into_owned();
    (groups.labels, smaller)
}

pub(super) fn detection(partition: &Partition, objective: Vec<f64>) -> Detection {
    Detection { cover: Cover::of_partition(&partition.labels), objective, ..Detection::default() }
}
