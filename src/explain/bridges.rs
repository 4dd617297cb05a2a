//! The members that tie a community to another.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::keep_best;
use super::roles::{MAX_NAMED_MEMBERS, Reason};
use crate::network::{Graph, NodeSet};
use crate::numeric::Tally;
use crate::numeric::sorted::intersection;

/// A node with more links than this has them counted once, not once for each of its communities.
const HUB_DEGREE: usize = 1000;

/// A member with links into another community.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bridge {
    pub node: u32,
    pub to: u32,
    pub links: u32,
}

/// Finds the bridges of one community after another.
pub(super) struct Bridges<'a> {
    graph: &'a Graph,
    primary_communities: Vec<Option<u32>>,
    /// Each hub's number of links to each community, in descending order.
    hub_links: FxHashMap<u32, Vec<(u32, f64)>>,
}

impl<'a> Bridges<'a> {
    pub fn new(
        graph: &'a Graph,
        primary_communities: Vec<Option<u32>>,
        communities: usize,
    ) -> Self {
        let mut bridges = Self { graph, primary_communities, hub_links: FxHashMap::default() };
        let mut links_to = Tally::new(communities);
        for hub in graph.nodes().filter(|&node| graph.degree(node) > HUB_DEGREE) {
            bridges.tally_communities(graph.neighbours(hub).iter().copied(), 1.0, &mut links_to);
            let mut link_counts: Vec<(u32, f64)> = links_to.drain().collect();
            link_counts
                .sort_unstable_by_key(|&(community, links)| (Reverse(links as u32), community));
            bridges.hub_links.insert(hub, link_counts);
        }
        bridges
    }

    /// Returns the members that have the most links to non-members in any single community.
    /// The `nested` communities, in ascending order, are no other side to bridge to.
    pub fn strongest(
        &self,
        community_set: &NodeSet,
        reasons: &[Reason],
        nested: &[u32],
        links_to: &mut Tally,
    ) -> Vec<Bridge> {
        let members = community_set.members();
        let mut bridge = |node: u32| {
            let neighbours = self.graph.neighbours(node);
            if let Some(link_counts) = self.hub_links.get(&node) {
                self.tally_communities(intersection(neighbours, members), -1.0, links_to);
                // Each member lowers at most one count, so the largest is among these candidates.
                let candidates = link_counts.iter().take(members.len() + nested.len() + 1);
                candidates.for_each(|&(community, links)| links_to.add(community, links));
            } else {
                let outsiders = neighbours.iter().filter(|&&other| !community_set.contains(other));
                self.tally_communities(outsiders.copied(), 1.0, links_to);
            }
            let is_apart =
                |&(to, links): &(u32, f64)| links > 0.0 && nested.binary_search(&to).is_err();
            let apart = links_to.drain().filter(is_apart);
            let (to, links) = apart.max_by_key(|&(to, links)| (links as u32, Reverse(to)))?;
            Some(Bridge { node, to, links: links as u32 })
        };
        let mut best: Vec<Bridge> = Vec::new();
        for (&node, reason) in members.iter().zip(reasons) {
            // Most members have too few links outside to displace any, and need no count.
            let to_beat = best.get(MAX_NAMED_MEMBERS - 1).map_or(0, |last| last.links);
            if reason.links - reason.links_inside > to_beat
                && let Some(bridge) = bridge(node)
            {
                keep_best(&mut best, MAX_NAMED_MEMBERS, bridge, |bridge| Reverse(bridge.links));
            }
        }
        best
    }

    fn tally_communities(
        &self,
        nodes: impl Iterator<Item = u32>,
        amount: f64,
        links_to: &mut Tally,
    ) {
        let communities = nodes.filter_map(|node| self.primary_communities[node as usize]);
        communities.for_each(|community| links_to.add(community, amount));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hub_bridges_to_where_it_has_most_outsiders() {
        let star = Graph::unweighted(1201, (1..=1200).map(|leaf| (0, leaf)).collect());
        // The three communities have 500, 499 and 201 leaves.
        let community = |node: u32| Some(u32::from(node > 500) + u32::from(node > 999));
        let bridges = Bridges::new(&star, star.nodes().map(community).collect(), 3);
        let best_bridge = |members: &[u32]| {
            let mut set = NodeSet::new(1201);
            set.fill(members);
            let reason = |&node: &u32| Reason::of_links(node, &set, &star);
            bridges
                .strongest(
                    &set,
                    &Vec::from_iter(members.iter().map(reason)),
                    &[],
                    &mut Tally::new(3),
                )
                .first()
                .map(|bridge| (bridge.to, bridge.links))
        };
        assert_eq!(best_bridge(&[0]), Some((0, 500)));
        assert_eq!(best_bridge(&[0, 1, 2]), Some((1, 499)));
        assert_eq!(best_bridge(&Vec::from_iter(0..1000)), Some((2, 201)));
        assert_eq!(best_bridge(&Vec::from_iter(star.nodes())), None);
    }
}
