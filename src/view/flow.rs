//! How nodes move between the primary communities of two results, for an alluvial diagram.

use std::collections::BTreeMap;

use serde::Serialize;

use super::colours::greedy_matching;
use super::{Memberships, U32s};
use crate::measure::{Score, agreement};
use crate::numeric::CompactSort;

/// The communities after this many of the largest are shown as one.
const MAX_COMMUNITIES: usize = 14;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Flows {
    pub left: Vec<FlowNode>,
    /// The boxes of the second result, in an order that makes few bands cross.
    pub right: Vec<FlowNode>,
    /// The bands, sorted by `from` and then by `to`.
    pub bands: Vec<Band>,
    /// The nodes that are not in the match of their community on the left.
    pub moved: U32s,
    pub scores: Vec<Score>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum FlowNode {
    Community { community: u32 },
    Smaller,
    Unassigned,
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Band {
    /// The index of the band's source in `left`.
    pub from: usize,
    /// The index of the band's target in `right`.
    pub to: usize,
    pub nodes: U32s,
}

fn stops(shares: &Memberships) -> impl Iterator<Item = FlowNode> {
    shares.primary_communities().into_iter().map(|community| match community as usize {
        index if index == shares.count => FlowNode::Unassigned,
        index if index >= MAX_COMMUNITIES && shares.count > MAX_COMMUNITIES + 1 => {
            FlowNode::Smaller
        }
        _ => FlowNode::Community { community },
    })
}

impl Flows {
    pub fn between(a: &Memberships, b: &Memberships) -> Self {
        let mut by_ends: BTreeMap<(FlowNode, FlowNode), Vec<u32>> = BTreeMap::new();
        for (ends, node) in stops(a).zip(stops(b)).zip(0..) {
            by_ends.entry(ends).or_default().push(node);
        }
        let mut left: Vec<FlowNode> = by_ends.keys().map(|ends| ends.0).collect();
        left.dedup();
        let mut right: Vec<FlowNode> = by_ends.keys().map(|ends| ends.1).collect();
        right.sort_by_cached_key(|&stop| {
            let arriving = by_ends.iter().filter(|(ends, _)| ends.1 == stop);
            let main_source = arriving.max_by_key(|(_, nodes)| nodes.len()).map(|(ends, _)| ends.0);
            (!matches!(stop, FlowNode::Community { .. }), main_source, stop)
        });
        right.dedup();
        let index_of =
            |stops: &[FlowNode], stop| stops.iter().position(|&other| other == stop).unwrap_or(0);
        let band = |((from, to), nodes): (_, Vec<u32>)| Band {
            from: index_of(&left, from),
            to: index_of(&right, to),
            nodes: nodes.into_iter().collect(),
        };
        let mut bands: Vec<Band> = by_ends.into_iter().map(band).collect();
        bands.compact_sort_by_key(|band| (band.from, band.to));
        Self { left, right, bands, moved: moved(a, b), scores: agreement(&b.cover(), &a.cover()) }
    }
}

fn moved(a: &Memberships, b: &Memberships) -> U32s {
    let partition = |shares: &Memberships| {
        let lists = (0..shares.node_count()).map(|node| shares.of_node(node).take(1));
        Memberships::of_lists(shares.count, &lists.collect())
    };
    let mut matched = greedy_matching(&partition(a), &partition(b));
    matched.push(Some(a.count as u32));
    let moves = a.primary_communities().into_iter().zip(b.primary_communities()).zip(0..);
    moves
        .filter(|&((from, to), _)| matched[to as usize] != Some(from))
        .map(|(_, node)| node)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn every_node_is_in_one_band_and_like_communities_face_each_other() {
        let a = Memberships::of(&cover(8, &[&[0, 1, 2, 3], &[4, 5, 6]]));
        let b = Memberships::of(&cover(8, &[&[3, 4, 5, 6], &[0, 1]]));
        let flows = Flows::between(&a, &b);
        let [first, second] = [0, 1].map(|community| FlowNode::Community { community });
        assert_eq!(flows.right, [second, first, FlowNode::Unassigned]);
        let bands: Vec<_> = flows.bands.iter().map(|b| (b.from, b.to, &b.nodes.0[..])).collect();
        assert_eq!(
            bands,
            [(0, 0, &[0, 1][..]), (0, 1, &[3]), (0, 2, &[2]), (1, 1, &[4, 5, 6]), (2, 2, &[7])]
        );
        assert_eq!(flows.moved.0, [2, 3]);
    }
}
