//! A cover by node, in the form that the page keeps.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{F32s, U32s};
use crate::cover::{Community, Cover};
use crate::network::Graph;
use crate::numeric::Lists;

/// Node `n` has the entries from `starts[n]` up to `starts[n + 1]`, the strongest first.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Shares {
    /// Of communities.
    pub count: usize,
    pub starts: U32s,
    pub communities: U32s,
    /// Of the node's total strength.
    pub shares: F32s,
}

impl Shares {
    pub fn of(cover: &Cover) -> Self {
        Self::of_lists(cover.communities().len(), &cover.memberships())
    }

    /// From each node's `(community, strength)` pairs. Equals keep their order.
    pub fn of_lists(count: usize, memberships: &Lists<(u32, f32)>) -> Self {
        let (mut starts, mut entries) = (vec![0], Vec::new());
        for of_node in memberships.iter() {
            let (first, total) = (entries.len(), of_node.iter().map(|own| own.1).sum::<f32>());
            let share =
                |own: f32| if total > 0.0 { own / total } else { 1.0 / of_node.len() as f32 };
            entries.extend_from_slice(of_node);
            entries[first..].sort_by(|a, b| b.1.total_cmp(&a.1));
            entries[first..].iter_mut().for_each(|entry| entry.1 = share(entry.1));
            starts.push(entries.len() as u32);
        }
        Self {
            count,
            starts: starts.into_iter().collect(),
            communities: entries.iter().map(|entry| entry.0).collect(),
            shares: entries.iter().map(|entry| entry.1).collect(),
        }
    }

    pub fn node_count(&self) -> usize {
        self.starts.0.len() - 1
    }

    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts.0[node] as usize..self.starts.0[node + 1] as usize
    }

    pub fn of_node(&self, node: usize) -> impl Iterator<Item = (u32, f32)> + Clone {
        self.span(node).map(|at| (self.communities.0[at], self.shares.0[at]))
    }

    /// Each node's strongest community, or `count` if it has none.
    pub fn primary_communities(&self) -> Vec<u32> {
        let home = |node| self.of_node(node).next().map_or(self.count as u32, |own| own.0);
        (0..self.node_count()).map(home).collect()
    }

    /// For each community, its `(node, share)` pairs.
    pub fn members(&self) -> Lists<(u32, f32)> {
        let pairs = (0..self.node_count()).flat_map(|node| {
            self.of_node(node).map(move |(at, share)| (at as usize, (node as u32, share)))
        });
        Lists::grouped(self.count, pairs)
    }

    pub fn cover(&self) -> Cover {
        let members = self.members();
        let communities = members.iter().map(|own| Community::weighted(own.to_vec()));
        Cover::new(self.node_count(), communities.collect())
    }

    /// A node for each community, and for a weight the links between their strongest members.
    pub fn links_between(&self, graph: &Graph) -> Graph {
        let homes = self.primary_communities();
        let pairs = graph.edges().map(|(a, b)| (homes[a as usize], homes[b as usize], 1.0));
        let between = pairs.filter(|&(a, b, _)| a != b && (a.max(b) as usize) < self.count);
        Graph::weighted(self.count, between.collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nodes_shares_add_up_to_one_with_the_strongest_first() {
        let small = Community::weighted(vec![(1, 3.0), (2, 1.0)]);
        let shares = Shares::of(&Cover::new(4, vec![Community::of(vec![0, 1, 2]), small]));
        assert_eq!(shares.of_node(1).collect::<Vec<_>>(), [(1, 0.75), (0, 0.25)]);
        assert_eq!(shares.primary_communities(), [0, 1, 0, 2]);
    }
}
