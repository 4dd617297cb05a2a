//! Algorithm 3: followers join the communities that they have the most links to.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Order;
use super::adjacency::Adjacency;
use crate::cover::{Community, Cover, Detection};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Lists, Tally};
use crate::progress::{Stage, Step};

/// A follower joins at most this many communities. Ties pass from follower to follower, and would
/// otherwise multiply without bound.
const MAX_MEMBERSHIPS: usize = 32;

/// Grows a community around each kernel. With `overlap`, a follower joins every community that ties
/// for it, and otherwise that of the stronger kernel. Its strength is its share of links to the
/// community. The objective is the share of the nodes that have joined.
pub(super) fn grow(
    links: &Adjacency,
    kernels: &Lists<u32>,
    order: Order,
    overlap: bool,
    stage: Stage,
) -> Result<Detection> {
    let graph = links.graph;
    let mut members = vec![Vec::new(); kernels.len()];
    // `memberships` has a list for each node in the order of joining, which `join_index` gives.
    let mut memberships = Lists::default();
    let mut join_index = vec![None::<u32>; graph.node_count()];
    // A node's popularity is Σ |E(v, Cₙ)| of Eq. 7.
    let mut popularity = vec![0; graph.node_count()];
    let mut queue = BucketQueue::default();
    let mut counts = Tally::new(kernels.len());
    let leaders = kernels
        .iter()
        .zip(0..)
        .flat_map(|(kernel, community)| kernel.iter().map(move |&node| (node, community, 1.0)));
    let mut newcomers: Vec<(u32, u32, f32)> = leaders.collect();
    let mut objective = Vec::new();
    while !newcomers.is_empty() {
        stage.check_cancelled()?;
        for entries in newcomers.chunk_by(|a, b| a.0 == b.0) {
            join_index[entries[0].0 as usize] = Some(memberships.len() as u32);
            memberships.push(entries.iter().map(|entry| entry.1));
        }
        for &(node, community, strength) in &newcomers {
            members[community as usize].push((node, strength));
        }
        let placed = memberships.len();
        let is_unassigned = |node: &u32| join_index[*node as usize].is_none();
        objective.push(placed as f64 / graph.node_count() as f64);
        stage.record(|| {
            let action = match objective.len() {
                1 => "These kernels go on to win followers.",
                _ => "Followers join the community that they have most links to.",
            };
            Step::new(action, cover(graph, members.clone(), kernels))
                .with_outcome(format!("{placed} of {} nodes have a place.", graph.node_count()))
                .with_objective(objective[objective.len() - 1])
        });
        for entries in newcomers.chunk_by(|a, b| a.0 == b.0) {
            stage.check_cancelled()?;
            for &other in links.sources(entries[0].0).iter().filter(|&other| is_unassigned(other)) {
                popularity[other as usize] += entries.len();
                queue.push(
                    if order == Order::Popularity { popularity[other as usize] } else { 0 },
                    other,
                );
            }
        }
        newcomers.clear();
        for node in queue.next_wave(is_unassigned) {
            stage.check_cancelled()?;
            let targets = links.targets(node);
            let assigned = targets.iter().filter_map(|&other| join_index[other as usize]);
            let neighbour_communities = assigned.flat_map(|index| &memberships[index as usize]);
            neighbour_communities.for_each(|&community| counts.add(community, 1.0));
            let (mut tied, count) = most_linked(&mut counts);
            tied.truncate(if overlap { tied.len() } else { 1 });
            let strength = count as f32 / targets.len() as f32;
            newcomers.extend(tied.into_iter().map(|community| (node, community, strength)));
        }
    }
    Ok(Detection { cover: cover(graph, members, kernels), objective, ..Detection::default() })
}

/// Empties a node's `counts` of links. Returns the communities that tie for its most links (Eq. 6), in
/// ascending order, and that count.
pub(super) fn most_linked(counts: &mut Tally) -> (Vec<u32>, f64) {
    let max_count = counts.iter().map(|(_, count)| count).fold(0.0, f64::max);
    let tied = counts.drain().filter(|&(_, count)| count == max_count);
    let mut tied = Vec::from_iter(tied.map(|(community, _)| community));
    tied.sort_unstable();
    tied.truncate(MAX_MEMBERSHIPS);
    (tied, max_count)
}

fn cover(graph: &Graph, members: Vec<Vec<(u32, f32)>>, kernels: &Lists<u32>) -> Cover {
    let community = |(index, members): (usize, _)| Community {
        leaders: kernels[index].to_vec(),
        ..Community::weighted(members)
    };
    let communities = members.into_par_iter().enumerate().with_max_len(1).map(community);
    Cover::new(graph.node_count(), communities.collect())
}

/// A priority queue of nodes with lazy deletion: a node's older entries have lower priorities, so
/// it is already assigned when they come up.
#[derive(Default)]
struct BucketQueue(BTreeMap<usize, Vec<u32>>);

impl BucketQueue {
    fn push(&mut self, priority: usize, node: u32) {
        self.0.entry(priority).or_default().push(node);
    }

    /// Removes and returns all unassigned nodes of the highest priority.
    fn next_wave(&mut self, is_unassigned: impl Fn(&u32) -> bool) -> Vec<u32> {
        while let Some((_, mut wave)) = self.0.pop_last() {
            wave.retain(&is_unassigned);
            if !wave.is_empty() {
                wave.sort_unstable();
                wave.dedup();
                return wave;
            }
        }
        Vec::new()
    }
}
