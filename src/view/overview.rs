//! The map of the communities alone: a disc for each, and the ties between them.

use std::collections::BTreeSet;

use serde::Serialize;

use super::{F32s, Memberships};
use crate::layout::{Point, length, standardised};
use crate::network::Graph;
use crate::numeric::CompactSort;
use crate::progress::uncancellable;

/// The radius of one disc with the area of all the discs, in units of the nodes' root mean square
/// distance from their centroid.
const TOTAL_RADIUS: f32 = 0.72;
/// Two discs' centres are pushed apart to this multiple of the sum of their radii.
const SPACING: f32 = 1.45;
const MAX_ITERATIONS: usize = 300;
/// The budget of iterations times discs, so that more discs get fewer iterations.
const DISC_ITERATION_BUDGET: usize = 400_000;
/// Each community keeps this many ties of either kind, since more would clutter the map.
const MAX_TIES: usize = 3;
/// Only this many of a node's strongest memberships make ties, since their pairs grow
/// quadratically.
const MAX_MEMBERSHIPS: usize = 8;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Overview {
    /// The x and y of each community.
    pub positions: F32s,
    pub radii: F32s,
    /// The ties that count the links between two primary communities.
    pub links: Vec<Tie>,
    /// The ties that count the members that two communities have in common.
    pub overlaps: Vec<Tie>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Tie {
    pub count: u32,
    pub ends: [u32; 2],
}

impl Overview {
    /// Places each community's disc near the centroid of its members in `positions`.
    pub fn of(graph: &Graph, shares: &Memberships, positions: &[Point]) -> Self {
        let members = shares.members();
        let positions = standardised(positions);
        let centroid = |members: &[(u32, f32)]| -> Point {
            let total = members.iter().map(|&(_, share)| share).sum::<f32>().max(f32::MIN_POSITIVE);
            [0, 1].map(|axis| {
                let terms =
                    members.iter().map(|&(node, share)| share * positions[node as usize][axis]);
                terms.sum::<f32>() / total
            })
        };
        let mut centres: Vec<Point> = members.iter().map(centroid).collect();
        let relative_size = |community: &[_]| community.len() as f32 / members.items().len() as f32;
        let radii: Vec<f32> = members
            .iter()
            .map(|community| TOTAL_RADIUS * relative_size(community).sqrt())
            .collect();
        remove_overlaps(&mut centres, &radii);
        Self {
            positions: centres.into_iter().flatten().collect(),
            radii: radii.into_iter().collect(),
            links: strongest_ties(&uncancellable(|stage| shares.links_between(graph, stage))),
            overlaps: strongest_ties(&members_in_common(shares)),
        }
    }
}

fn members_in_common(shares: &Memberships) -> Graph {
    let pairs = (0..shares.node_count()).flat_map(|node| {
        let memberships = shares.of_node(node).take(MAX_MEMBERSHIPS);
        let indexed = memberships.clone().enumerate();
        indexed.flat_map(move |(index, a)| {
            memberships.clone().take(index).map(move |b| (a.0, b.0, 1.0))
        })
    });
    Graph::weighted(shares.count, pairs.collect())
}

/// Returns each community's strongest ties, all in ascending order of strength.
fn strongest_ties(community_graph: &Graph) -> Vec<Tie> {
    let mut kept = BTreeSet::new();
    for a in community_graph.nodes() {
        let tie = |(b, count): (u32, f64)| Tie { count: count as u32, ends: [a.min(b), a.max(b)] };
        let mut ties: Vec<Tie> = community_graph.links(a).map(tie).collect();
        ties.sort_unstable();
        kept.extend(ties.into_iter().rev().take(MAX_TIES));
    }
    kept.into_iter().collect()
}

/// Pushes overlapping discs apart. The smaller of two moves farther.
fn remove_overlaps(centres: &mut [Point], radii: &[f32]) {
    let mut order: Vec<usize> = (0..radii.len()).collect();
    // Discs with the same centre would have no direction to move in, so all are jittered.
    for (index, [x, y]) in centres.iter_mut().enumerate() {
        *x += 1e-3 * libm::cosf(index as f32);
        *y += 1e-3 * libm::sinf(index as f32);
    }
    for _ in 0..(DISC_ITERATION_BUDGET / radii.len().max(1)).clamp(1, MAX_ITERATIONS) {
        let left_edges: Vec<f32> =
            centres.iter().zip(radii).map(|([x, _], radius)| x - SPACING * radius).collect();
        order.compact_sort_by(|&a, &b| left_edges[a].total_cmp(&left_edges[b]));
        for (index, &a) in order.iter().enumerate() {
            let right_edge = left_edges[a] + 2.0 * SPACING * radii[a];
            for &b in order[index + 1..].iter().take_while(|&&b| left_edges[b] < right_edge) {
                let offset = [0, 1].map(|axis| centres[b][axis] - centres[a][axis]);
                let distance = length(offset).max(1e-6);
                let radius_sum = radii[a] + radii[b];
                let push = (SPACING * radius_sum - distance).max(0.0) / distance / radius_sum;
                for (axis, coordinate) in offset.into_iter().enumerate() {
                    centres[a][axis] -= coordinate * push * radii[b];
                    centres[b][axis] += coordinate * push * radii[a];
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, cover};

    #[test]
    fn areas_are_sizes_and_ties_are_counts() {
        let graph = Graph::unweighted(7, vec![(0, 1), (0, 4), (1, 4), (4, 5), (5, 6)]);
        let shares = Memberships::of(&cover(7, &[&[0, 1, 2, 3], &[3, 4], &[5]]));
        let map = Overview::of(&graph, &shares, &[[0.0; 2]; 7]);
        assert_close((map.radii.0[0] / map.radii.0[2]).into(), 2.0, 1e-6);
        assert_eq!(map.links, [Tie { count: 1, ends: [1, 2] }, Tie { count: 2, ends: [0, 1] }]);
        assert_eq!(map.overlaps, [Tie { count: 1, ends: [0, 1] }]);
    }

    #[test]
    fn discs_that_start_on_one_spot_end_apart() {
        let radii: Vec<f32> = (1..60).map(|rank| 0.3 / (rank as f32).sqrt()).collect();
        let mut centres = vec![[0.0; 2]; radii.len()];
        remove_overlaps(&mut centres, &radii);
        for (a, b) in (0..radii.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let distance = length([0, 1].map(|axis| centres[a][axis] - centres[b][axis]));
            assert!(distance > radii[a] + radii[b], "{a} and {b}");
        }
    }
}
