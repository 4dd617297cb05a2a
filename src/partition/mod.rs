//! Partitions, and the steps of modularity optimisation: local moving, refinement and aggregation.
//! The methods and the multilevel layout are built from them.

#[cfg(test)]
mod form_tests;
mod groups;
mod labels;
mod level;
mod moves;
mod nested;
mod refine;
mod small_groups;
mod sweeps;
#[cfg(test)]
mod tests;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use labels::Partition;
pub(crate) use level::Level;
pub(crate) use moves::move_nodes;
pub(crate) use nested::{MinSize, NestedPartitions, is_visibly_finer, merge_small_siblings};
pub(crate) use refine::refine;
pub(crate) use small_groups::merge_small_groups;

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::progress::Stage;

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Objective {
    /// The resolution γ of modularity. Raising it gives more and smaller groups.
    #[schemars(title = "Fewer ↔ More groups", range(min = 0.01, max = 100))]
    pub resolution: f64,
}

impl Default for Objective {
    fn default() -> Self {
        Self { resolution: 1.0 }
    }
}

/// Runs local moving once. Returns each node's group, and the graph whose nodes are the groups.
pub(crate) fn coarsen(graph: &Graph, stage: Stage) -> Result<(Vec<u32>, Graph)> {
    let level = Level::of(graph, Objective::default());
    let start = Partition::singletons(graph.node_count());
    let groups = move_nodes(&level, start, &mut seeded(1), stage)?;
    let coarse_graph = level.aggregate(&groups, stage)?.graph.into_owned();
    Ok((groups.labels, coarse_graph))
}
