//! Runs a method on a large network with linked nodes near each other in memory.

use super::leiden::leiden;
use crate::cover::Detection;
use crate::error::Result;
use crate::network::{LARGE_NETWORK, Network, Renumbering};
use crate::partition::{Level, Objective, Partition};
use crate::progress::Stage;

pub(super) struct LocalityOrder {
    /// Of Leiden, for the groups that are put together.
    pub passes: usize,
    /// Of the whole run, that those take.
    pub progress_share: f64,
}

impl LocalityOrder {
    /// Enough for a method that has no use for the groups themselves.
    pub const ONE_PASS: Self = Self { passes: 1, progress_share: 0.05 };

    /// `detect` gets Leiden's groups too, unless the network is small and is left as it is.
    pub fn run(
        self,
        network: &Network,
        seed: u64,
        stage: Stage,
        detect: impl FnOnce(&Network, Option<&Partition>, Stage) -> Result<Detection>,
    ) -> Result<Detection> {
        if network.node_count() < LARGE_NETWORK || network.graph.edge_count() == 0 {
            return detect(network, None, stage);
        }
        let first = stage.substage("Outlining the network", 0.0, self.progress_share);
        first.report(0.0)?;
        let level = Level::of(&network.graph, Objective::default());
        let mut groups = leiden(&level, self.passes, seed, first)?.0;
        let order = Renumbering::by_group(groups.count, &groups.labels);
        groups.labels = order.values(&groups.labels);
        let rest = stage.substage("Finding communities", self.progress_share, 1.0);
        let network = order.network(network);
        rest.report(0.0)?;
        let found = detect(&network, Some(&groups), rest)?;
        Ok(Detection { cover: order.restored_cover(&found.cover), ..found })
    }
}
