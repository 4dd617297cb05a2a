//! Algorithm 3: followers join the communities that they have the most links to.

use std::collections::BinaryHeap;

use crate::cover::{Community, Cover, Detection, Step};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Lists, Tally};
use crate::progress::Stage;

/// Ties pass from follower to follower, and would otherwise multiply without bound.
const MOST_MEMBERSHIPS: usize = 32;

/// With `overlap`, the nodes with the most links to all communities join first, each every
/// community that ties for its most links. Without, all linked nodes join at once, wave by wave,
/// and a tie goes to the earlier kernel. A follower's strength is its share of links to the
/// community. The objective is the share of the nodes that have joined.
pub(super) fn grow(
    graph: &Graph,
    kernels: &Lists<u32>,
    overlap: bool,
    stage: Stage,
) -> Result<Detection> {
    let mut members = vec![Vec::new(); kernels.len()];
    let mut joined: Vec<Vec<u32>> = vec![Vec::new(); graph.node_count()];
    // For each node, Σ |E(v, Cₙ)| of Eq. 7.
    let mut popularity = vec![0; graph.node_count()];
    let (mut queue, mut links) = (BinaryHeap::new(), Tally::new(kernels.len()));
    let leaders = kernels
        .iter()
        .zip(0..)
        .flat_map(|(kernel, at)| kernel.iter().map(move |&node| (node, at, 1.0)));
    let mut newcomers: Vec<(u32, u32, f32)> = leaders.collect();
    let (mut placed, mut objective) = (0, Vec::new());
    while !newcomers.is_empty() {
        stage.check()?;
        for &(node, community, strength) in &newcomers {
            placed += u32::from(joined[node as usize].is_empty());
            joined[node as usize].push(community);
            members[community as usize].push((node, strength));
        }
        objective.push(f64::from(placed) / graph.node_count() as f64);
        stage.show(|| {
            let action = match objective.len() {
                1 => "The kernels start with no followers. One that wins too few is dropped, and all start again.",
                _ => "Followers join the community that they have most links to.",
            };
            Step::new(action, cover(graph, members.clone(), kernels))
                .saying(format!("{placed} of {} nodes have a place.", graph.node_count()))
                .scoring(objective[objective.len() - 1])
        });
        for own in newcomers.chunk_by(|a, b| a.0 == b.0) {
            for &other in graph
                .neighbours(own[0].0)
                .iter()
                .filter(|&&other| joined[other as usize].is_empty())
            {
                popularity[other as usize] += own.len();
                queue.push((if overlap { popularity[other as usize] } else { 0 }, other));
            }
        }
        newcomers.clear();
        for node in next_wave(&mut queue, |node| joined[node as usize].is_empty()) {
            let around = graph.neighbours(node).iter().flat_map(|&other| &joined[other as usize]);
            around.for_each(|&community| links.add(community, 1.0));
            let most = links.iter().map(|(_, count)| count).fold(0.0, f64::max);
            let mut tied: Vec<u32> =
                links.drain().filter(|&(_, count)| count == most).map(|(at, _)| at).collect();
            tied.sort_unstable();
            tied.truncate(if overlap { MOST_MEMBERSHIPS } else { 1 });
            let strength = most as f32 / graph.degree(node) as f32;
            newcomers.extend(tied.into_iter().map(|community| (node, community, strength)));
        }
    }
    Ok(Detection { cover: cover(graph, members, kernels), objective, ..Detection::default() })
}

fn cover(graph: &Graph, members: Vec<Vec<(u32, f32)>>, kernels: &Lists<u32>) -> Cover {
    let community = |(members, kernel): (_, &[u32])| Community {
        leaders: kernel.to_vec(),
        ..Community::weighted(members)
    };
    Cover::new(graph.node_count(), members.into_iter().zip(kernels.iter()).map(community).collect())
}

/// All free nodes of the highest priority. A node's older entries are lower, and it is no longer
/// free when they come up.
fn next_wave(queue: &mut BinaryHeap<(usize, u32)>, is_free: impl Fn(u32) -> bool) -> Vec<u32> {
    let (mut wave, mut top) = (Vec::new(), None);
    while let Some(&(priority, node)) =
        queue.peek().filter(|entry| top.is_none_or(|top| entry.0 == top))
    {
        queue.pop();
        if is_free(node) && wave.last() != Some(&node) {
            top = Some(priority);
            wave.push(node);
        }
    }
    wave
}
