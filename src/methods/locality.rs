//! Runs a method on a large network with linked nodes near each other in memory.

use super::louvain::louvain;
use crate::cover::Detection;
use crate::error::Result;
use crate::network::{LARGE_NETWORK, Network, Renumbering};
use crate::partition::{Level, Objective, Partition};
use crate::progress::Stage;

/// The share of the progress bar that the ordering fills.
const PROGRESS_SHARE: f64 = 0.15;

/// Runs `detect` on a copy of the network that is numbered by Louvain's groups, and on those groups,
/// and restores the numbering. A network that is small or has no links is passed as it is.
pub(super) fn in_locality_order(
    network: &Network,
    seed: u64,
    stage: Stage,
    detect: impl FnOnce(&Network, Option<&Partition>, Stage) -> Result<Detection>,
) -> Result<Detection> {
    if network.node_count() < LARGE_NETWORK || network.graph.edge_count() == 0 {
        return detect(network, None, stage);
    }
    let ordering_stage = stage.substage("Outlining the network", 0.0, PROGRESS_SHARE);
    ordering_stage.report(0.0)?;
    let level = Level::of(&network.graph, Objective::default());
    let singletons = Partition::singletons(network.node_count());
    let mut groups = louvain(&level, singletons, seed, ordering_stage)?.0;
    let renumbering = Renumbering::by_group(groups.count, &groups.labels);
    groups.labels = renumbering.values(&groups.labels);
    let detection_stage = stage.substage("Finding communities", PROGRESS_SHARE, 1.0);
    let network = renumbering.network(network, stage)?;
    detection_stage.report(0.0)?;
    let mut detection = detect(&network, Some(&groups), detection_stage)?;
    for cover in std::iter::once(&mut detection.cover).chain(&mut detection.levels.covers) {
        stage.check_cancelled()?;
        *cover = renumbering.restored_cover(cover);
    }
    Ok(detection)
}
