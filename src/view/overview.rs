//! The map of the communities alone: a disc for each, and the ties between them.

use std::collections::BTreeSet;

use serde::Serialize;

use super::grouped_layout::standardised;
use super::{F32s, Shares};
use crate::layout::{Point, length};
use crate::network::Graph;

/// The radius of one disc with the area of all, where nodes lie 1 from the middle on average.
const WHOLE_RADIUS: f32 = 0.72;
/// Discs keep this much farther apart than touching.
const ELBOW_ROOM: f32 = 1.45;
const MOST_ROUNDS: usize = 300;
const DISC_ROUNDS: usize = 400_000;
/// Of each community, and of either kind: more would be a hairball again.
const MOST_TIES: usize = 3;
/// A node's weaker memberships make no tie, since pairs of them are many.
const MOST_SHARED: usize = 8;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Overview {
    /// x and y for each community.
    pub positions: F32s,
    pub radii: F32s,
    /// By the links between members, each in its strongest community.
    pub links: Vec<Tie>,
    /// By the members in common.
    pub overlaps: Vec<Tie>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Tie {
    pub count: u32,
    pub ends: [u32; 2],
}

impl Overview {
    /// Each disc lies about where the members stand in `positions`.
    pub fn of(graph: &Graph, shares: &Shares, positions: &[Point]) -> Self {
        let (members, positions) = (shares.members(), standardised(positions));
        let middle = |members: &[(u32, f32)]| -> Point {
            let total = members.iter().map(|own| own.1).sum::<f32>().max(f32::MIN_POSITIVE);
            [0, 1].map(|axis| {
                let parts = members.iter().map(|&(node, own)| own * positions[node as usize][axis]);
                parts.sum::<f32>() / total
            })
        };
        let mut middles: Vec<Point> = members.iter().map(middle).collect();
        let share_of_all = |own: &[_]| own.len() as f32 / members.items().len() as f32;
        let radii: Vec<f32> =
            members.iter().map(|own| WHOLE_RADIUS * share_of_all(own).sqrt()).collect();
        make_room(&mut middles, &radii);
        Self {
            positions: middles.into_iter().flatten().collect(),
            radii: radii.into_iter().collect(),
            links: strongest(&shares.links_between(graph)),
            overlaps: strongest(&members_in_common(shares)),
        }
    }
}

fn members_in_common(shares: &Shares) -> Graph {
    let pairs = (0..shares.node_count()).flat_map(|node| {
        let own = shares.of_node(node).take(MOST_SHARED);
        let with_earlier = own.clone().enumerate();
        with_earlier.flat_map(move |(at, a)| own.clone().take(at).map(move |b| (a.0, b.0, 1.0)))
    });
    Graph::weighted(shares.count, pairs.collect())
}

/// The weakest first.
fn strongest(between: &Graph) -> Vec<Tie> {
    let mut kept = BTreeSet::new();
    for a in between.nodes() {
        let tie = |(b, count): (u32, f64)| Tie { count: count as u32, ends: [a.min(b), a.max(b)] };
        let mut ties: Vec<Tie> = between.links(a).map(tie).collect();
        ties.sort_unstable();
        kept.extend(ties.into_iter().rev().take(MOST_TIES));
    }
    kept.into_iter().collect()
}

/// Pushes crowded discs apart, the smaller one the farther.
fn make_room(middles: &mut [Point], radii: &[f32]) {
    let mut order: Vec<usize> = (0..radii.len()).collect();
    // Discs on one spot would not know which way to part.
    for (at, [x, y]) in middles.iter_mut().enumerate() {
        *x += 1e-3 * libm::cosf(at as f32);
        *y += 1e-3 * libm::sinf(at as f32);
    }
    for _ in 0..(DISC_ROUNDS / radii.len().max(1)).clamp(1, MOST_ROUNDS) {
        let lefts: Vec<f32> =
            middles.iter().zip(radii).map(|([x, _], radius)| x - ELBOW_ROOM * radius).collect();
        order.sort_by(|&a, &b| lefts[a].total_cmp(&lefts[b]));
        for (at, &a) in order.iter().enumerate() {
            let right = lefts[a] + 2.0 * ELBOW_ROOM * radii[a];
            for &b in order[at + 1..].iter().take_while(|&&b| lefts[b] < right) {
                let offset = [0, 1].map(|axis| middles[b][axis] - middles[a][axis]);
                let (apart, both) = (length(offset).max(1e-6), radii[a] + radii[b]);
                let push = (ELBOW_ROOM * both - apart).max(0.0) / apart / both;
                for (axis, along) in offset.into_iter().enumerate() {
                    middles[a][axis] -= along * push * radii[b];
                    middles[b][axis] += along * push * radii[a];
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
        let shares = Shares::of(&cover(7, &[&[0, 1, 2, 3], &[3, 4], &[5]]));
        let map = Overview::of(&graph, &shares, &[[0.0; 2]; 7]);
        assert_close((map.radii.0[0] / map.radii.0[2]).into(), 2.0, 1e-6);
        assert_eq!(map.links, [Tie { count: 1, ends: [1, 2] }, Tie { count: 2, ends: [0, 1] }]);
        assert_eq!(map.overlaps, [Tie { count: 1, ends: [0, 1] }]);
    }

    #[test]
    fn discs_that_start_on_one_spot_end_apart() {
        let radii: Vec<f32> = (1..60).map(|rank| 0.3 / (rank as f32).sqrt()).collect();
        let mut middles = vec![[0.0; 2]; radii.len()];
        make_room(&mut middles, &radii);
        for (a, b) in (0..radii.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let apart = length([0, 1].map(|axis| middles[a][axis] - middles[b][axis]));
            assert!(apart > radii[a] + radii[b], "{a} and {b}");
        }
    }
}
