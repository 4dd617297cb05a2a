//! The members that tie a community to another.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::roles::MOST_NAMED;
use crate::network::{Graph, NodeSet};
use crate::numeric::Tally;
use crate::numeric::sorted::intersection;

/// A node with more links has them counted once, and not for each of its communities.
const HUB_DEGREE: usize = 1000;

/// A member with links into another community.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bridge {
    pub node: u32,
    pub to: u32,
    pub links: u32,
}

pub(super) struct Bridges<'a> {
    graph: &'a Graph,
    /// Each node's strongest community.
    homes: Vec<Option<u32>>,
    /// A hub's links to each community, the most first.
    of_hubs: FxHashMap<u32, Vec<(u32, f64)>>,
}

impl<'a> Bridges<'a> {
    pub fn new(graph: &'a Graph, homes: Vec<Option<u32>>, communities: usize) -> Self {
        let mut bridges = Self { graph, homes, of_hubs: FxHashMap::default() };
        let mut links_to = Tally::new(communities);
        for hub in graph.nodes().filter(|&node| graph.degree(node) > HUB_DEGREE) {
            bridges.count(graph.neighbours(hub).iter().copied(), 1.0, &mut links_to);
            let mut ranked: Vec<(u32, f64)> = links_to.drain().collect();
            ranked.sort_unstable_by_key(|&(home, links)| (Reverse(links as u32), home));
            bridges.of_hubs.insert(hub, ranked);
        }
        bridges
    }

    /// The members with the most links to outsiders in any one community.
    pub fn among(&self, set: &NodeSet, links_to: &mut Tally) -> Vec<Bridge> {
        let members = set.members();
        let bridge = |&node: &u32| {
            let neighbours = self.graph.neighbours(node);
            if let Some(ranked) = self.of_hubs.get(&node) {
                self.count(intersection(neighbours, members), -1.0, links_to);
                // Members can lower only so many of the counts, so the best is among these.
                let best = ranked.iter().take(members.len() + 1);
                best.for_each(|&(home, links)| links_to.add(home, links));
            } else {
                let outsiders = neighbours.iter().filter(|&&other| !set.contains(other));
                self.count(outsiders.copied(), 1.0, links_to);
            }
            let (to, links) = links_to.take_largest().filter(|&(_, links)| links > 0.0)?;
            Some(Bridge { node, to, links: links as u32 })
        };
        let mut bridges: Vec<Bridge> = members.iter().filter_map(bridge).collect();
        bridges.sort_unstable_by_key(|bridge| (Reverse(bridge.links), bridge.node));
        bridges.iter().take(MOST_NAMED).copied().collect()
    }

    fn count(&self, nodes: impl Iterator<Item = u32>, amount: f64, links_to: &mut Tally) {
        let homes = nodes.filter_map(|node| self.homes[node as usize]);
        homes.for_each(|home| links_to.add(home, amount));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hub_bridges_to_where_it_has_most_outsiders() {
        let star = Graph::unweighted(1201, (1..=1200).map(|leaf| (0, leaf)).collect());
        // 500, 499 and 201 leaves.
        let home = |node: u32| Some(u32::from(node > 500) + u32::from(node > 999));
        let bridges = Bridges::new(&star, star.nodes().map(home).collect(), 3);
        let of_hub = |members: &[u32]| {
            let mut set = NodeSet::new(1201);
            set.fill(members);
            bridges.among(&set, &mut Tally::new(3)).first().map(|each| (each.to, each.links))
        };
        assert_eq!(of_hub(&[0]), Some((0, 500)));
        assert_eq!(of_hub(&[0, 1, 2]), Some((1, 499)));
        assert_eq!(of_hub(&Vec::from_iter(0..1000)), Some((2, 201)));
        assert_eq!(of_hub(&Vec::from_iter(star.nodes())), None);
    }
}
