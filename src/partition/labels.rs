//! A partition of the nodes, stored as a group label for each.

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::Lists;
use crate::progress::Stage;

/// Labels run over `0..count`, in the order in which they first appear.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Partition {
    pub labels: Vec<u32>,
    pub count: usize,
}

impl Partition {
    pub fn singletons(node_count: usize) -> Self {
        Self { labels: (0..node_count as u32).collect(), count: node_count }
    }

    /// Renumbers `labels` in order of first appearance. It takes memory in proportion to the largest.
    pub fn renumbered(mut labels: Vec<u32>) -> Self {
        let mut new_label = vec![None; labels.iter().max().map_or(0, |&max| max as usize + 1)];
        let mut count = 0;
        for label in &mut labels {
            *label = *new_label[*label as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
        Self { labels, count: count as usize }
    }

    pub fn members(&self) -> Lists<u32> {
        Lists::of_labels(self.count, &self.labels)
    }

    pub fn sizes(&self) -> Vec<usize> {
        let mut sizes = vec![0; self.count];
        self.labels.iter().for_each(|&label| sizes[label as usize] += 1);
        sizes
    }

    /// Gives each node the group that `coarser` gives its present group.
    pub fn compose(mut self, coarser: &Self) -> Self {
        self.labels.iter_mut().for_each(|label| *label = coarser.labels[*label as usize]);
        Self { count: coarser.count, ..self }
    }

    /// Labels each of `parts` with the group that contains it. No part may span two groups.
    pub fn projected_onto(&self, parts: &Self) -> Self {
        let mut labels = vec![0; parts.count];
        for (&part, &group) in parts.labels.iter().zip(&self.labels) {
            labels[part as usize] = group;
        }
        Self { labels, count: self.count }
    }

    /// Splits each group into its connected components. Without negative links, that never lowers
    /// modularity.
    pub fn split_where_disconnected(mut self, graph: &Graph, stage: Stage) -> Result<Self> {
        let within_groups = graph
            .filter_edges_unweighted(|a, b| self.labels[a as usize] == self.labels[b as usize]);
        let components = within_groups.components(stage)?;
        for (members, label) in components.iter().zip(0..) {
            members.iter().for_each(|&node| self.labels[node as usize] = label);
        }
        Ok(Self { count: components.len(), ..self })
    }
}
