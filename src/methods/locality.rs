//! Runs a method on a large network with linked nodes near each other in memory.

use super::leiden::leiden;
use crate::cover::Detection;
use crate::error::Result;
use crate::network::{LARGE_NETWORK, Network, Renumbering};
use crate::partition::{Level, Objective, Partition};
use crate::progress::Stage;

/// Renumbers the nodes so that those of one Leiden group are consecutive.
pub(super) struct LocalityOrder {
    /// The number of Leiden passes that find the groups.
    pub passes: usize,
    /// The share of the progress bar that the Leiden passes fill.
    pub progress_share: f64,
}

impl LocalityOrder {
    /// One pass is enough for a method that has no use for the groups themselves.
    pub const ONE_PASS: Self = Self { passes: 1, progress_share: 0.05 };

    /// Runs `detect` on the renumbered network and Leiden's groups, and restores the numbering. A
    /// network that is small or has no links is passed as it is, without groups.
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
        let ordering_stage = stage.substage("Outlining the network", 0.0, self.progress_share);
        ordering_stage.report(0.0)?;
        let level = Level::of(&network.graph, Objective::default());
        let mut groups = leiden(&level, self.passes, seed, ordering_stage)?.0;
        let renumbering = Renumbering::by_group(groups.count, &groups.labels);
        groups.labels = renumbering.values(&groups.labels);
        let detection_stage = stage.substage("Finding communities", self.progress_share, 1.0);
        let network = renumbering.network(network, stage)?;
        detection_stage.report(0.0)?;
        let mut detection = detect(&network, Some(&groups), detection_stage)?;
        for cover in std::iter::once(&mut detection.cover).chain(&mut detection.levels.covers) {
            *cover = renumbering.restored_cover(cover);
        }
        Ok(detection)
    }
}
