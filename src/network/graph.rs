//! An immutable undirected graph in compressed sparse rows.

use rayon::prelude::*;

use crate::error::Result;
use crate::numeric::Lists;
use crate::numeric::sorted::intersection;
use crate::parallel::for_each_unless_cancelled;
use crate::progress::Stage;

/// A subgraph with at least one node in this many is built with a table over all nodes, which is
/// then quicker than a search for each link.
const LOOKUP_TABLE_RATIO: usize = 64;
/// From this many nodes on, a run mostly waits for memory, so the order of access matters.
pub(crate) const LARGE_NETWORK: usize = 50_000;
/// As many edges as a sparse network of that size has.
pub(crate) const MANY_EDGES: usize = 5 * LARGE_NETWORK;
/// The links of this many scattered nodes are fetched at a time.
const NODES_PER_PREFETCH: usize = 64;
const NODES_PER_JOB: usize = 32;

/// A graph has no self-loops and no repeated edges. One that was read has only positive weights.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Graph {
    neighbours: Lists<u32>,
    /// The weight of each item of `neighbours`, or `None` when all are 1.
    weights: Option<Vec<f64>>,
}

impl Graph {
    /// Drops self-loops, and counts a repeated pair once. Neighbours come out in ascending order.
    pub fn unweighted(node_count: usize, mut pairs: Vec<(u32, u32)>) -> Self {
        pairs.retain(|(a, b)| a != b);
        pairs.iter_mut().for_each(|pair| *pair = (pair.0.min(pair.1), pair.0.max(pair.1)));
        pairs.par_sort_unstable_by_key(|&(a, b)| u64::from(a) << 32 | u64::from(b));
        pairs.dedup();
        Self::from_sorted_pairs(node_count, &pairs)
    }

    /// Takes distinct pairs without self-loops, in ascending order of their lower and then of their
    /// higher ends. Either end may come first.
    pub fn from_sorted_pairs(node_count: usize, pairs: &[(u32, u32)]) -> Self {
        let arcs = pairs.iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)]);
        Self { neighbours: Lists::grouped(node_count, arcs), weights: None }
    }

    /// Like [`Self::unweighted`], but adds up the weights of a repeated pair.
    pub fn weighted(node_count: usize, mut edges: Vec<(u32, u32, f64)>) -> Self {
        edges.retain(|(a, b, _)| a != b);
        edges.iter_mut().for_each(|edge| *edge = (edge.0.min(edge.1), edge.0.max(edge.1), edge.2));
        // The weight is part of the key, so that sums round the same in any row order.
        edges.par_sort_unstable_by_key(|&(a, b, weight)| (a, b, weight.to_bits()));
        edges.dedup_by(|next, kept| {
            let is_repeated = (next.0, next.1) == (kept.0, kept.1);
            if is_repeated {
                kept.2 += next.2;
            }
            is_repeated
        });
        let arcs = edges
            .iter()
            .flat_map(|&(a, b, weight)| [(a as usize, (b, weight)), (b as usize, (a, weight))]);
        Self::from_rows(Lists::grouped(node_count, arcs).iter())
    }

    /// Builds a graph from each node's `(neighbour, weight)` pairs. They must list every edge at
    /// both ends.
    pub fn from_rows<'a>(rows: impl Iterator<Item = &'a [(u32, f64)]>) -> Self {
        let mut neighbours = Lists::default();
        let mut weights = Vec::new();
        for row in rows {
            neighbours.push(row.iter().map(|&(neighbour, _)| neighbour));
            weights.extend(row.iter().map(|&(_, weight)| weight));
        }
        Self { neighbours, weights: Some(weights) }
    }

    /// Like [`Self::from_rows`], but takes the weights as a separate array.
    pub fn from_parts(neighbours: Lists<u32>, weights: Option<Vec<f64>>) -> Self {
        Self { neighbours, weights }
    }

    /// Returns the arrays of neighbours and of weights that [`Self::span`] points into.
    pub(super) fn adjacency_arrays(&self) -> (&[u32], Option<&[f64]>) {
        (self.neighbours.items(), self.weights.as_deref())
    }

    /// Returns the unweighted subgraph of `members`, which must be in ascending order. A node's new
    /// number is its index in `members`.
    pub fn induced_subgraph(&self, members: &[u32]) -> Self {
        let neighbours = if members.len() * LOOKUP_TABLE_RATIO < self.node_count() {
            let index_of = |other: u32| members.partition_point(|&member| member < other) as u32;
            members
                .iter()
                .map(|&node| intersection(self.neighbours(node), members).map(index_of))
                .collect()
        } else {
            let mut indices = vec![None; self.node_count()];
            members.iter().zip(0..).for_each(|(&node, index)| indices[node as usize] = Some(index));
            let index_of = |other: &u32| indices[*other as usize];
            members.iter().map(|&node| self.neighbours(node).iter().filter_map(index_of)).collect()
        };
        Self { neighbours, weights: None }
    }

    /// Returns the weight of the edge between `node` and `other`, if there is one.
    pub fn weight(&self, node: u32, other: u32) -> Option<f64> {
        let index = self.span(node).start + self.neighbours(node).binary_search(&other).ok()?;
        Some(self.weights.as_ref().map_or(1.0, |weights| weights[index]))
    }

    /// Yields each edge once, as `(lower node, higher node, weight)`.
    pub fn weighted_edges(&self) -> impl Iterator<Item = (u32, u32, f64)> {
        self.nodes().flat_map(|node| {
            let to_higher = self.links(node).filter(move |link| node < link.0);
            to_higher.map(move |(other, weight)| (node, other, weight))
        })
    }

    /// Like [`Self::weighted`] if this graph has weights, and else like [`Self::unweighted`].
    pub fn with_edges(&self, edges: Vec<(u32, u32, f64)>) -> Self {
        if self.is_weighted() {
            Self::weighted(self.node_count(), edges)
        } else {
            Self::unweighted(self.node_count(), edges.iter().map(|&(a, b, _)| (a, b)).collect())
        }
    }

    /// Copies the graph with new weights, one for each link in the order of [`Self::span`].
    pub fn with_weights(&self, weights: Vec<f64>) -> Self {
        Self { neighbours: self.neighbours.clone(), weights: Some(weights) }
    }

    /// Returns the range that the links of `node` take up in the list of all nodes' links.
    pub fn span(&self, node: u32) -> std::ops::Range<usize> {
        self.neighbours.span(node as usize)
    }

    /// Lists a value for each link, in the order of [`Self::span`]. `values_at` gives those of one
    /// node's links, and is called on all threads.
    pub fn map_links<T: Send + Copy + Default, Values: Iterator<Item = T>>(
        &self,
        stage: Stage,
        values_at: impl Fn(u32) -> Values + Sync,
    ) -> Result<Vec<T>> {
        let mut values = vec![T::default(); self.neighbours.items().len()];
        let mut rest = &mut values[..];
        let jobs = self.chunks(NODES_PER_JOB).map(|nodes| {
            let link_count = self.neighbours.items_in(nodes.clone()).len();
            (nodes, rest.split_off_mut(..link_count).unwrap_or_default())
        });
        for_each_unless_cancelled(jobs, stage, |(nodes, values)| {
            let mut slots = values.iter_mut();
            for node in nodes {
                values_at(node as u32).zip(&mut slots).for_each(|(value, slot)| *slot = value);
            }
        })?;
        Ok(values)
    }

    /// Raises the weight of an edge by 1 each time that `edges` lists it. All of them must exist.
    pub fn count_repeats(&mut self, edges: &[(u32, u32)]) {
        for (node, other) in edges.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            let index =
                self.span(node).start + self.neighbours(node).partition_point(|&id| id < other);
            let link_count = self.neighbours.items().len();
            self.weights.get_or_insert_with(|| vec![1.0; link_count])[index] += 1.0;
        }
    }

    pub fn has_edge(&self, node: u32, other: u32) -> bool {
        self.neighbours(node).binary_search(&other).is_ok()
    }

    pub fn node_count(&self) -> usize {
        self.neighbours.len()
    }

    pub fn edge_count(&self) -> usize {
        self.neighbours.items().len() / 2
    }

    pub fn is_large(&self) -> bool {
        self.node_count() >= LARGE_NETWORK || self.edge_count() >= MANY_EDGES
    }

    /// Reads both ends of each span of links. A loop that does no more lets the cache misses overlap.
    #[inline]
    pub(super) fn prefetch(&self, spans: impl Iterator<Item = std::ops::Range<usize>>) {
        let (neighbours, weights) = self.adjacency_arrays();
        let weights = weights.unwrap_or_default();
        let bits_at = |index: usize| {
            neighbours.get(index).map_or(0, |&other| u64::from(other))
                ^ weights.get(index).map_or(0, |weight| weight.to_bits())
        };
        std::hint::black_box(
            spans.fold(0, |sum, span| sum ^ bits_at(span.start) ^ bits_at(span.end)),
        );
    }

    /// Yields `nodes`, with their links in the cache.
    pub fn prefetched(&self, nodes: &[u32]) -> impl Iterator<Item = u32> {
        let fetch = |nodes: &&[u32]| self.prefetch(nodes.iter().map(|&node| self.span(node)));
        nodes.chunks(NODES_PER_PREFETCH).inspect(fetch).flatten().copied()
    }

    pub fn is_weighted(&self) -> bool {
        self.weights.is_some()
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.node_count() as u32
    }

    /// Cuts the nodes into ranges of `size`.
    pub fn chunks(&self, size: usize) -> impl ExactSizeIterator<Item = std::ops::Range<usize>> {
        let count = self.node_count();
        (0..count).step_by(size).map(move |first| first..count.min(first + size))
    }

    pub fn neighbours(&self, node: u32) -> &[u32] {
        &self.neighbours[node as usize]
    }

    pub fn degree(&self, node: u32) -> usize {
        self.neighbours(node).len()
    }

    /// The neighbours of `node`, each with the weight of the edge to it.
    #[inline]
    pub fn links(&self, node: u32) -> impl Iterator<Item = (u32, f64)> {
        let span = self.neighbours.span(node as usize);
        let weights = self.weights.as_ref().map_or(&[][..], |weights| &weights[span]);
        let weight_at = move |index: usize| weights.get(index).copied().unwrap_or(1.0);
        self.neighbours(node)
            .iter()
            .enumerate()
            .map(move |(index, &other)| (other, weight_at(index)))
    }

    /// The number and the total weight of the links from `node` to the nodes that pass `test`.
    /// It has no branch on the test, which would often be guessed wrong.
    #[inline]
    pub fn links_to(&self, node: u32, test: impl Fn(u32) -> bool) -> (u32, f64) {
        let passes = self.neighbours(node).iter().map(|&other| u32::from(test(other)));
        let Some(weights) = &self.weights else {
            let count: u32 = passes.sum();
            return (count, count.into());
        };
        passes.zip(&weights[self.span(node)]).fold((0, 0.0), |(count, total), (passes, weight)| {
            (count + passes, total + f64::from(passes) * weight)
        })
    }

    /// The total weight of the edges at `node`.
    pub fn strength(&self, node: u32) -> f64 {
        let span = self.neighbours.span(node as usize);
        self.weights.as_ref().map_or(span.len() as f64, |weights| weights[span].iter().sum())
    }

    /// Yields each edge once, with the lower node first.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32)> {
        self.nodes().flat_map(|node| {
            self.neighbours(node)
                .iter()
                .filter(move |&&other| node < other)
                .map(move |&other| (node, other))
        })
    }

    /// The connected components, in the order of their lowest nodes.
    pub fn components(&self, stage: Stage) -> Result<Lists<u32>> {
        let mut components = Lists::default();
        let mut seen = vec![false; self.node_count()];
        let mut queue = Vec::new();
        for root in self.nodes() {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            queue.push(root);
            let mut next = 0;
            while next < queue.len() {
                stage.check_cancelled()?;
                let batch = next..queue.len().min(next + NODES_PER_PREFETCH);
                next = batch.end;
                self.prefetch(queue[batch.clone()].iter().map(|&node| self.span(node)));
                for index in batch {
                    let unseen =
                        |other: &&u32| !std::mem::replace(&mut seen[**other as usize], true);
                    queue.extend(self.neighbours(queue[index]).iter().filter(unseen));
                }
            }
            components.push(queue.drain(..));
        }
        Ok(components)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_and_loops_are_merged_away() {
        let graph = Graph::unweighted(4, vec![(2, 1), (1, 2), (1, 1), (1, 0)]);
        assert_eq!(graph.edges().collect::<Vec<_>>(), [(0, 1), (1, 2)]);
        assert_eq!(graph.neighbours(1), [0, 2]);
        let components = crate::progress::uncancellable(|stage| graph.components(stage));
        assert_eq!(components.iter().collect::<Vec<_>>(), [&[0, 1, 2][..], &[3]]);
    }

    #[test]
    fn weights_of_a_repeated_pair_add_up() {
        let graph = Graph::weighted(3, vec![(0, 1, 2.0), (1, 0, 0.5), (2, 1, 4.0), (2, 2, 9.0)]);
        assert_eq!(graph.links(1).collect::<Vec<_>>(), [(0, 2.5), (2, 4.0)]);
        assert_eq!(graph.strength(2), 4.0);
    }
}
