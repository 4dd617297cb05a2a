//! Algorithm 3: followers join the communities that they have the most links to.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::cover::{Community, Cover, Detection};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Lists, Tally};
use crate::progress::Stage;
use crate::progress::Step;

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
    // The communities of each node in the order of joining, and for each node its place there.
    let (mut joined, mut places) = (Lists::default(), vec![None::<u32>; graph.node_count()]);
    // For each node, Σ |E(v, Cₙ)| of Eq. 7.
    let mut popularity = vec![0; graph.node_count()];
    let (mut queue, mut links) = (Queue::default(), Tally::new(kernels.len()));
    let leaders = kernels
        .iter()
        .zip(0..)
        .flat_map(|(kernel, at)| kernel.iter().map(move |&node| (node, at, 1.0)));
    let mut newcomers: Vec<(u32, u32, f32)> = leaders.collect();
    let mut objective = Vec::new();
    while !newcomers.is_empty() {
        stage.check_cancelled()?;
        for own in newcomers.chunk_by(|a, b| a.0 == b.0) {
            places[own[0].0 as usize] = Some(joined.len() as u32);
            joined.push(own.iter().map(|entry| entry.1));
        }
        for &(node, community, strength) in &newcomers {
            members[community as usize].push((node, strength));
        }
        let (placed, is_free) = (joined.len(), |node: &u32| places[*node as usize].is_none());
        objective.push(placed as f64 / graph.node_count() as f64);
        stage.record(|| {
            let action = match objective.len() {
                1 => "The kernels start with no followers. One that wins too few is dropped, and all start again.",
                _ => "Followers join the community that they have most links to.",
            };
            Step::new(action, cover(graph, members.clone(), kernels))
                .with_outcome(format!("{placed} of {} nodes have a place.", graph.node_count()))
                .with_objective(objective[objective.len() - 1])
        });
        for own in newcomers.chunk_by(|a, b| a.0 == b.0) {
            for &other in graph.neighbours(own[0].0).iter().filter(|&other| is_free(other)) {
                popularity[other as usize] += own.len();
                queue.push(if overlap { popularity[other as usize] } else { 0 }, other);
            }
        }
        newcomers.clear();
        for node in queue.next_wave(is_free) {
            let placed = graph.neighbours(node).iter().filter_map(|&other| places[other as usize]);
            let around = placed.flat_map(|place| &joined[place as usize]);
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
    let community = |(at, members): (usize, _)| Community {
        leaders: kernels[at].to_vec(),
        ..Community::weighted(members)
    };
    let communities = members.into_par_iter().enumerate().with_max_len(1).map(community);
    Cover::new(graph.node_count(), communities.collect())
}

/// Nodes by priority. A node's older entries are lower, and it is no longer free when they come up.
#[derive(Default)]
struct Queue(BTreeMap<usize, Vec<u32>>);

impl Queue {
    fn push(&mut self, priority: usize, node: u32) {
        self.0.entry(priority).or_default().push(node);
    }

    /// All free nodes of the highest priority.
    fn next_wave(&mut self, is_free: impl Fn(&u32) -> bool) -> Vec<u32> {
        while let Some((_, mut wave)) = self.0.pop_last() {
            wave.retain(&is_free);
            if !wave.is_empty() {
                wave.sort_unstable();
                wave.dedup();
                return wave;
            }
        }
        Vec::new()
    }
}
