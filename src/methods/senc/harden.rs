//! From shares to communities that a person can read.

use super::estimate::Estimate;
use crate::cover::{Community, Cover};
use crate::network::Feature;
use crate::network::heaviest_terms;
use crate::numeric::{Lists, Tally};

const TERMS_PER_TOPIC: usize = 10;
/// A node counts towards merging into only its largest communities, or a hub would cost their square.
const MOST_HOMES: usize = 256;

/// Seeds whose communities have been merged.
#[derive(Default)]
struct Merged {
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
    let node_count = estimate.shares.len();
    let members = strongest_members(estimate, threshold);
    let (mut shares, mut topic) = (Tally::new(node_count), Tally::new(features.len()));
    let communities = merge(&members, node_count, merge_share).into_iter().map(|merged| {
        merged.members.iter().for_each(|&(node, share)| shares.add(node, share.into()));
        let whole: f64 = merged.seeds.iter().map(|&(_, share)| share).sum();
        for &(seed, share) in &merged.seeds {
            estimate.topics[seed]
                .iter()
                .for_each(|&(term, weight)| topic.add(term, f64::from(weight) * share / whole));
        }
        let terms = heaviest_terms(
            topic.drain().map(|(term, weight)| (&features[term as usize], weight)),
            TERMS_PER_TOPIC,
        );
        Community {
            terms,
            ..Community::weighted(
                shares.drain().map(|(node, share)| (node, share as f32)).collect(),
            )
        }
    });
    Cover::new(node_count, communities.filter(|community| community.members.len() > 1).collect())
}

/// Each node keeps its largest shares, until they reach `threshold`. Returns each seed's members.
pub(super) fn strongest_members(estimate: &Estimate, threshold: f64) -> Lists<(u32, f32)> {
    let mut kept = Vec::new();
    for (shares, node) in estimate.shares.iter().zip(0..) {
        let mut largest_first = shares.to_vec();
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
/// if that is `least_share` of them.
fn merge(members: &Lists<(u32, f32)>, node_count: usize, least_share: Option<f64>) -> Vec<Merged> {
    let mut order: Vec<usize> =
        (0..members.len()).filter(|&seed| !members[seed].is_empty()).collect();
    order.sort_by_key(|&seed| std::cmp::Reverse(members[seed].len()));
    let (mut merged, mut held) = (Vec::<Merged>::new(), Tally::new(order.len()));
    let mut homes: Vec<Vec<u32>> = vec![Vec::new(); node_count];
    for seed in order {
        let own = &members[seed];
        let host = least_share.and_then(|share| {
            own.iter()
                .flat_map(|&(node, _)| &homes[node as usize])
                .for_each(|&home| held.add(home, 1.0));
            held.take_largest().filter(|&(_, count)| count >= share * own.len() as f64)
        });
        let home = host.map_or(merged.len() as u32, |(home, _)| home);
        merged.resize_with(merged.len().max(home as usize + 1), Merged::default);
        merged[home as usize].members.extend(own);
        merged[home as usize]
            .seeds
            .push((seed, own.iter().map(|&(_, share)| f64::from(share)).sum()));
        for &(node, _) in own.iter().filter(|_| least_share.is_some()) {
            let so_far = &mut homes[node as usize];
            if so_far.len() < MOST_HOMES && !so_far.contains(&home) {
                so_far.push(home);
            }
        }
    }
    merged
}
