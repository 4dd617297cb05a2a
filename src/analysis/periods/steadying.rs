//! Keeps noise from being taken for change, by minimum description length.
//!
//! Every period starts with the communities of the whole time. A change is made only where it
//! shortens the description of the period's links, under a degree-corrected planted partition
//! (Zhang and Peixoto 2020), by more than it lengthens that of the partition, given those of the
//! periods beside it. The changes that are tried come from the method's own result for the period,
//! and from those neighbours.

use super::description::{Description, NEGLIGIBLE};
use crate::cover::Cover;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{DECISIVE, Lists};
use crate::partition::Partition;
use crate::progress::Stage;

/// A sweep goes forward and back, so a change can cross all the periods in one.
const MAX_SWEEPS: usize = 4;
/// The label of a node in a period in which it has no link.
const ABSENT: u32 = u32::MAX;

/// One period's network. Its nodes are numbered by their indices in `nodes`.
pub(super) struct Snapshot {
    /// The dataset's numbers for the nodes that have a link, in ascending order.
    pub nodes: Vec<u32>,
    graph: Graph,
    /// What the method finds in this period alone.
    found: Cover,
}

impl Snapshot {
    /// A pair that meets a hundred times is not a hundred pieces of evidence. So weights are damped,
    /// and then divided by their dispersion, as in a quasi-Poisson model.
    pub fn new(nodes: Vec<u32>, graph: &Graph, found: Cover) -> Self {
        let mut weights = Vec::from_iter(graph.weighted_edges().map(|edge| edge.2));
        weights.sort_unstable_by(f64::total_cmp);
        let median = weights.get(weights.len() / 2).copied().unwrap_or(1.0);
        let damped = |weight: f64| libm::log1p(weight / median);
        let moment = |power| weights.iter().map(|&w| libm::pow(damped(w), power)).sum::<f64>();
        let dispersion = moment(2.0) / moment(1.0);
        let edges = graph.weighted_edges().map(|(a, b, w)| (a, b, damped(w) / dispersion));
        Self { graph: Graph::weighted(nodes.len(), edges.collect()), nodes, found }
    }
}

/// `whole` has the communities of the whole time, of the dataset's nodes.
pub(super) fn steadied(
    snapshots: &[Snapshot],
    whole: &Cover,
    stage: Stage,
) -> Result<Vec<Partition>> {
    let (primary, count) = (whole.primary_communities(), whole.communities().len() as u32);
    let start = |Snapshot { nodes, .. }: &Snapshot| {
        let label = |&node: &u32| primary[node as usize].unwrap_or(count + node);
        Partition::renumbered(nodes.iter().map(label).collect())
    };
    let mut partitions = Vec::from_iter(snapshots.iter().map(start));
    // A period is worth another visit only once it, or one beside it, has changed.
    let mut is_due = vec![true; snapshots.len()];
    let sweep = (0..snapshots.len()).chain((0..snapshots.len()).rev());
    for period in std::iter::repeat_n(sweep, MAX_SWEEPS).flatten() {
        if !std::mem::take(&mut is_due[period]) {
            continue;
        }
        let snapshot = &snapshots[period];
        let labels_in = |other: usize| {
            let mut labels = vec![ABSENT; primary.len()];
            if let Some(neighbour) = snapshots.get(other) {
                for (&node, &label) in neighbour.nodes.iter().zip(&partitions[other].labels) {
                    labels[node as usize] = label;
                }
            }
            Vec::from_iter(snapshot.nodes.iter().map(|&node| labels[node as usize]))
        };
        let beside = [period.wrapping_sub(1), period + 1].map(labels_in);
        let groups = improved(snapshot, &partitions[period], &beside, stage)?;
        if groups != partitions[period] {
            is_due[period.saturating_sub(1)..snapshots.len().min(period + 2)].fill(true);
            partitions[period] = groups;
        }
    }
    Ok(partitions)
}

fn improved(
    snapshot: &Snapshot,
    start: &Partition,
    beside: &[Vec<u32>; 2],
    stage: Stage,
) -> Result<Partition> {
    let mut description = Description::new(&snapshot.graph, start, beside);
    for labels in beside {
        let present = (0..).zip(labels).filter(|(_, label)| **label != ABSENT);
        let pairs = present.map(|(node, &label)| (label as usize, node));
        let count = pairs.clone().map(|(label, _)| label + 1).max().unwrap_or(0);
        for members in Lists::<u32>::grouped(count, pairs).iter() {
            stage.check_cancelled()?;
            description.propose(members, NEGLIGIBLE);
        }
    }
    for community in snapshot.found.communities() {
        stage.check_cancelled()?;
        // A change that no neighbouring period has must win decisively.
        description.propose(&community.members, DECISIVE);
    }
    description.move_single_nodes(stage)?;
    Ok(Partition::renumbered(description.labels))
}
