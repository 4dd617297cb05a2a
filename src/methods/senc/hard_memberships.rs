//! Turns the membership distributions Θ into hard, merged communities.

use super::estimate::Estimate;
use crate::cover::{Community, Cover};
use crate::network::Feature;
use crate::network::heaviest_terms;
use crate::numeric::{Lists, Tally};

const TERMS_PER_TOPIC: usize = 10;
/// A node counts towards merges into only this many of its communities, the largest. A hub would
/// otherwise cost the square of their number.
const MAX_COMMUNITIES_PER_NODE: usize = 256;

/// The union of several seeds' communities.
#[derive(Default)]
struct MergedCommunity {
    members: Vec<(u32, f32)>,
    /// Each seed, with the total share of its members.
    seeds: Vec<(usize, f64)>,
}

pub(super) fn cover(
    estimate: &Estimate,
    features: &[Feature],
    threshold: f64,
    merge_share: Option<f64>,
) -> Cover {
    let node_count = estimate.memberships.len();
    let members = strongest_members(estimate, threshold);
    let mut memberships = Tally::new(node_count);
    let mut topic = Tally::new(features.len());
    let communities = merge(&members, node_count, merge_share).into_iter().map(|merged| {
        merged.members.iter().for_each(|&(node, share)| memberships.add(node, share.into()));
        let total_share: f64 = merged.seeds.iter().map(|&(_, share)| share).sum();
        for &(seed, share) in &merged.seeds {
            estimate.topics[seed].iter().for_each(|&(term, weight)| {
                topic.add(term, f64::from(weight) * share / total_share)
            });
        }
        let terms = heaviest_terms(
            topic.drain().map(|(term, weight)| (&features[term as usize], weight)),
            TERMS_PER_TOPIC,
        );
        Community {
            terms,
            ..Community::weighted(
                memberships.drain().map(|(node, share)| (node, share as f32)).collect(),
            )
        }
    });
    Cover::new(node_count, communities.filter(|community| community.members.len() > 1).collect())
}

/// Each node keeps its largest shares, until they reach `threshold`. Returns each seed's members.
pub(super) fn strongest_members(estimate: &Estimate, threshold: f64) -> Lists<(u32, f32)> {
    let mut kept = Vec::new();
    for (memberships, node) in estimate.memberships.iter().zip(0..) {
        let mut largest_first = memberships.to_vec();
        largest_first.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut sum = 0.0;
        for (seed, share) in largest_first {
            kept.push((seed as usize, (node, share)));
            sum += f64::from(share);
            if sum >= threshold {
                break;
            }
        }
    }
    Lists::grouped(estimate.topics.len(), kept.iter().copied())
}

/// From the largest down, each community joins the earlier one that holds the most of its members,
/// if that is `min_share` of them.
fn merge(
    members: &Lists<(u32, f32)>,
    node_count: usize,
    min_share: Option<f64>,
) -> Vec<MergedCommunity> {
    let mut order: Vec<usize> =
        (0..members.len()).filter(|&seed| !members[seed].is_empty()).collect();
    order.sort_by_key(|&seed| std::cmp::Reverse(members[seed].len()));
    let mut merged = Vec::<MergedCommunity>::new();
    let mut overlaps = Tally::new(order.len());
    let mut node_communities: Vec<Vec<u32>> = vec![Vec::new(); node_count];
    for seed in order {
        let seed_members = &members[seed];
        let best_match = min_share.and_then(|share| {
            seed_members
                .iter()
                .flat_map(|&(node, _)| &node_communities[node as usize])
                .for_each(|&community| overlaps.add(community, 1.0));
            overlaps.take_largest().filter(|&(_, count)| count >= share * seed_members.len() as f64)
        });
        let community = best_match.map_or(merged.len() as u32, |(community, _)| community);
        merged.resize_with(merged.len().max(community as usize + 1), MergedCommunity::default);
        merged[community as usize].members.extend(seed_members);
        merged[community as usize]
            .seeds
            .push((seed, seed_members.iter().map(|&(_, share)| f64::from(share)).sum()));
        for &(node, _) in seed_members.iter().filter(|_| min_share.is_some()) {
            let communities = &mut node_communities[node as usize];
            if communities.len() < MAX_COMMUNITIES_PER_NODE && !communities.contains(&community) {
                communities.push(community);
            }
        }
    }
    merged
}
