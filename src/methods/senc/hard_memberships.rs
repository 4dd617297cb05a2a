//! Turns the membership distributions Θ into hard, merged communities.

use super::estimate::{Estimate, SparseRows, add_scaled, total};
use crate::cover::Community;
use crate::error::Result;
use crate::network::{Feature, heaviest_terms};
use crate::numeric::{Lists, Tally};
use crate::progress::Stage;

/// Merges are always decided at this threshold. At the user's own, a higher one would merge more, and
/// so give less overlap.
pub(super) const DEFAULT_THRESHOLD: f64 = 0.7;
const TERMS_PER_TOPIC: usize = 10;
/// A node counts towards merges into only this many of its communities, the largest. A hub would
/// otherwise cost the square of their number.
const MAX_COMMUNITIES_PER_NODE: usize = 256;

/// `seed_groups` lists the seeds of each community. Those of one member are among the results.
pub(super) fn communities(
    estimate: &Estimate,
    features: &[Feature],
    seed_groups: &Lists<u32>,
    threshold: f64,
    stage: Stage,
) -> Result<Vec<Community>> {
    let shares = &estimate.memberships;
    let members = strongest_members(shares, estimate.topics.len(), threshold, stage)?;
    let (mut memberships, mut topic) = (Tally::new(shares.len()), Tally::new(features.len()));
    let community = |seeds: &[u32]| {
        let total_share: f64 = seeds.iter().map(|&seed| total(&members[seed as usize])).sum();
        for seed in
            seeds.iter().map(|&seed| seed as usize).filter(|&seed| !members[seed].is_empty())
        {
            add_scaled(&mut memberships, &members[seed], 1.0);
            add_scaled(&mut topic, &estimate.topics[seed], total(&members[seed]) / total_share);
        }
        let weights = topic.drain().map(|(term, weight)| (&features[term as usize], weight));
        let members = memberships.drain().map(|(node, share)| (node, share as f32));
        Community {
            terms: heaviest_terms(weights, TERMS_PER_TOPIC),
            ..Community::weighted(members.collect())
        }
    };
    let found = stage.until_cancelled(seed_groups.iter()).map(community);
    let found = found.filter(|community| !community.members.is_empty()).collect();
    stage.check_cancelled().map(|()| found)
}

/// Each node keeps its largest shares, until they reach `threshold`. Returns the members of each of
/// `count` communities.
fn strongest_members(
    shares: &SparseRows,
    count: usize,
    threshold: f64,
    stage: Stage,
) -> Result<SparseRows> {
    let (mut kept, mut largest_first) = (Vec::new(), Vec::new());
    for (memberships, node) in shares.iter().zip(0..) {
        stage.check_cancelled()?;
        memberships.clone_into(&mut largest_first);
        largest_first.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut sum = 0.0;
        for &(community, share) in &largest_first {
            kept.push((community as usize, (node, share)));
            sum += f64::from(share);
            if sum >= threshold {
                break;
            }
        }
    }
    Ok(Lists::grouped(count, kept.iter().copied()))
}

/// From the largest down, each seed's community joins the earlier one that holds the most of its
/// members, if that is `min_share` of them. Returns the seeds of each merged community.
pub(super) fn merge(
    shares: &SparseRows,
    seed_count: usize,
    min_share: f64,
    stage: Stage,
) -> Result<Lists<u32>> {
    let members = strongest_members(shares, seed_count, DEFAULT_THRESHOLD, stage)?;
    let mut order: Vec<usize> = (0..seed_count).filter(|&seed| !members[seed].is_empty()).collect();
    order.sort_by_key(|&seed| std::cmp::Reverse(members[seed].len()));
    let (mut count, mut pairs) = (0, Vec::new());
    let mut overlaps = Tally::new(order.len());
    let mut node_communities: Vec<Vec<u32>> = vec![Vec::new(); shares.len()];
    for seed in order {
        stage.check_cancelled()?;
        let nodes = || members[seed].iter().map(|&(node, _)| node as usize);
        let earlier = nodes().flat_map(|node| &node_communities[node]);
        earlier.for_each(|&community| overlaps.add(community, 1.0));
        let min_count = min_share * members[seed].len() as f64;
        let best_match = overlaps.take_largest().filter(|&(_, count)| count >= min_count);
        let community = best_match.map_or(count, |(community, _)| community);
        count = count.max(community + 1);
        pairs.push((community as usize, seed as u32));
        for node in nodes() {
            let communities = &mut node_communities[node];
            if communities.len() < MAX_COMMUNITIES_PER_NODE && !communities.contains(&community) {
                communities.push(community);
            }
        }
    }
    Ok(Lists::grouped(count as usize, pairs.iter().copied()))
}
