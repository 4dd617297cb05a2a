//! Merges the kernels' communities while modularity rises. This step is ours.

use super::adjacency::Adjacency;
use super::auxiliary::most_linked;
use crate::cover::{Community, Cover};
use crate::error::Result;
use crate::methods::louvain::louvain;
use crate::numeric::{Lists, Tally};
use crate::partition::{Level, Objective, Partition, merge_small_groups};
use crate::progress::Stage;

/// `grown` must not overlap, and `kernels` are its leaders, strongest first. The strongest kernel in
/// a merged community leads it. With `overlap`, a follower then joins every other community to which
/// it has as many links as to its own, or more (Eq. 6).
pub(super) fn merged(
    links: &Adjacency,
    grown: &Cover,
    kernels: &Lists<u32>,
    overlap: bool,
    seed: u64,
    stage: Stage,
) -> Result<Cover> {
    let graph = links.graph.filter_edges_unweighted(|_, _| true);
    let alone = grown.communities().len() as u32..;
    let labels = grown.primary_communities().into_iter().zip(alone);
    let start =
        Partition::renumbered(labels.map(|(label, alone)| label.unwrap_or(alone)).collect());
    // With direction, a node that follows nobody has yet to be placed.
    let start = merge_small_groups(&graph, start, 2, stage)?;
    let groups = louvain(&Level::of(&graph, Objective::default()), start, seed, stage.silent())?.0;

    let mut leaders = vec![&[][..]; groups.count];
    for kernel in (0..kernels.len()).rev().map(|index| &kernels[index]) {
        leaders[groups.labels[kernel[0] as usize] as usize] = kernel;
    }
    let mut members = vec![Vec::new(); groups.count];
    let mut counts = Tally::new(groups.count);
    for (node, &own) in graph.nodes().zip(&groups.labels) {
        stage.check_cancelled()?;
        let targets = links.targets(node);
        targets.iter().for_each(|&other| counts.add(groups.labels[other as usize], 1.0));
        let share = |count: f64| count.max(1.0) as f32 / targets.len().max(1) as f32;
        let is_leader = leaders[own as usize].contains(&node);
        members[own as usize].push((node, if is_leader { 1.0 } else { share(counts.get(own)) }));
        let (tied, count) = most_linked(&mut counts);
        for group in tied.into_iter().filter(|_| overlap && !is_leader) {
            members[group as usize].push((node, share(count)));
        }
    }
    let led = members.into_iter().zip(leaders).filter(|(_, leaders)| !leaders.is_empty());
    let community = |(members, leaders): (_, &[u32])| Community {
        leaders: leaders.to_vec(),
        ..Community::weighted(members)
    };
    Ok(Cover::new(graph.node_count(), led.map(community).collect()))
}
