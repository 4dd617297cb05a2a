//! A cover by node, in the form that the page keeps.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::cover::Cover;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{F32s, Lists, Tally, U32s};
use crate::parallel::par_lists;
use crate::progress::Stage;

/// The nodes' memberships as compressed sparse rows. Node `n` has the entries from `starts[n]` up
/// to `starts[n + 1]`, the strongest first.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Memberships {
    /// The number of communities.
    pub count: usize,
    pub starts: U32s,
    pub communities: U32s,
    /// Each membership's share of its node's total strength.
    pub shares: F32s,
}

impl Memberships {
    pub fn of(cover: &Cover) -> Self {
        Self::of_lists(cover.communities().len(), &cover.memberships())
    }

    /// Builds the shares from each node's `(community, strength)` pairs. Ties keep their order.
    pub fn of_lists(count: usize, memberships: &Lists<(u32, f32)>) -> Self {
        let mut starts = vec![0];
        let mut entries = Vec::new();
        for pairs in memberships.iter() {
            let first = entries.len();
            let total: f32 = pairs.iter().map(|&(_, strength)| strength).sum();
            let share = |strength: f32| {
                if total > 0.0 { strength / total } else { 1.0 / pairs.len() as f32 }
            };
            entries.extend_from_slice(pairs);
            entries[first..].sort_by(|a, b| b.1.total_cmp(&a.1));
            entries[first..].iter_mut().for_each(|entry| entry.1 = share(entry.1));
            starts.push(entries.len() as u32);
        }
        Self {
            count,
            starts: starts.into_iter().collect(),
            communities: entries.iter().map(|&(community, _)| community).collect(),
            shares: entries.iter().map(|&(_, share)| share).collect(),
        }
    }

    pub fn node_count(&self) -> usize {
        self.starts.0.len() - 1
    }

    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts.0[node] as usize..self.starts.0[node + 1] as usize
    }

    pub fn of_node(&self, node: usize) -> impl Iterator<Item = (u32, f32)> + Clone {
        self.span(node).map(|entry| (self.communities.0[entry], self.shares.0[entry]))
    }

    /// Each node's strongest community, or `count` if it has none.
    pub fn primary_communities(&self) -> Vec<u32> {
        let primary =
            |node| self.of_node(node).next().map_or(self.count as u32, |(community, _)| community);
        (0..self.node_count()).map(primary).collect()
    }

    /// For each community, its `(node, share)` pairs.
    pub fn members(&self) -> Lists<(u32, f32)> {
        let pairs = (0..self.node_count()).flat_map(|node| {
            self.of_node(node)
                .map(move |(community, share)| (community as usize, (node as u32, share)))
        });
        Lists::grouped(self.count, pairs)
    }

    #[cfg(any(target_arch = "wasm32", test))]
    pub fn cover(&self) -> Cover {
        use crate::cover::Community;
        let members = self.members();
        let communities = members.iter().map(|pairs| Community::weighted(pairs.to_vec()));
        Cover::new(self.node_count(), communities.collect())
    }

    /// Builds the graph of the communities. A weight counts the links between the nodes of two
    /// primary communities.
    pub fn links_between(&self, graph: &Graph, stage: Stage) -> Result<Graph> {
        let primary = self.primary_communities();
        let members = Lists::of_labels(self.count + 1, &primary);
        let tally_links = |community: usize, tally: &mut Tally, row: &mut Vec<(u32, f64)>| {
            let others =
                graph.prefetched(&members[community]).flat_map(|node| graph.neighbours(node));
            others.for_each(|&other| tally.add(primary[other as usize], 1.0));
            row.extend(
                tally.drain().filter(|link| ![community, self.count].contains(&(link.0 as usize))),
            );
            row.sort_unstable_by_key(|link| link.0);
        };
        let rows = par_lists(self.count, stage, || Tally::new(self.count + 1), tally_links)?;
        Ok(Graph::from_rows(rows.iter()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cover::Community;

    #[test]
    fn a_nodes_shares_add_up_to_one_with_the_strongest_first() {
        let small = Community::weighted(vec![(1, 3.0), (2, 1.0)]);
        let shares = Memberships::of(&Cover::new(4, vec![Community::of(vec![0, 1, 2]), small]));
        assert_eq!(shares.of_node(1).collect::<Vec<_>>(), [(1, 0.75), (0, 0.25)]);
        assert_eq!(shares.primary_communities(), [0, 1, 0, 2]);
    }
}
