//! The links of some scattered nodes, copied end to end.
//!
//! In a large network nearly every look-up misses the cache. A loop that does nothing but look up
//! has many misses under way at once, where one that also decides waits for each.

use std::ops::Range;

use super::Graph;
use crate::numeric::HashTally;

/// Short lists are copied in blocks of this many items.
const BLOCK_SIZE: usize = 8;
/// A list of at least this many items is copied in one piece.
const MIN_LONG_LIST: usize = 64;

#[derive(Default)]
pub(crate) struct GatheredLinks {
    spans: Vec<Range<usize>>,
    /// The other end of each link, or what [`Self::map_through`] has replaced it by.
    pub targets: Vec<u32>,
    pub weights: Vec<f64>,
    tally: HashTally,
}

impl GatheredLinks {
    #[inline]
    pub fn fill(&mut self, graph: &Graph, nodes: &[u32]) {
        let (neighbours, weights) = graph.adjacency_arrays();
        self.spans.clear();
        self.spans.extend(nodes.iter().map(|&node| graph.span(node)));
        graph.prefetch(self.spans.iter().cloned());
        self.targets.clear();
        self.weights.clear();
        for span in &mut self.spans {
            let start = self.targets.len();
            append(neighbours, span.clone(), &mut self.targets);
            weights.inspect(|weights| append(weights, span.clone(), &mut self.weights));
            *span = start..self.targets.len();
        }
        self.weights.resize(self.targets.len(), 1.0);
    }

    /// Replaces each other end by its entry in `table`.
    #[inline]
    pub fn map_through(&mut self, table: &[u32]) {
        self.targets.iter_mut().for_each(|other| *other = table[*other as usize]);
    }

    /// Joins the lists in runs of the given lengths, and sums each run's weights by target, in order
    /// of first occurrence. Every target must be below `target_count`.
    pub fn merge_repeats(&mut self, runs: impl Iterator<Item = usize>, target_count: usize) {
        let (mut list, mut run_count, mut end) = (0, 0, 0);
        for length in runs {
            let (span, start) = (self.span(list..list + length), end);
            let arrays = (&mut self.targets[..], &mut self.weights[..]);
            end = self.tally.merge(arrays, span, start, target_count);
            self.spans[run_count] = start..end;
            (list, run_count) = (list + length, run_count + 1);
        }
        self.spans.truncate(run_count);
        self.targets.truncate(end);
        self.weights.truncate(end);
    }

    /// Returns the `(target, weight)` pairs of the gathered nodes at `indices`.
    #[inline]
    pub fn links_at(&self, indices: Range<usize>) -> impl Iterator<Item = (u32, f64)> {
        let span = self.span(indices);
        self.targets[span.clone()].iter().copied().zip(self.weights[span].iter().copied())
    }

    /// Returns the range of `targets` and `weights` that belongs to the nodes at `indices`.
    #[inline]
    pub fn span(&self, indices: Range<usize>) -> Range<usize> {
        if indices.is_empty() {
            0..0
        } else {
            self.spans[indices.start].start..self.spans[indices.end - 1].end
        }
    }
}

/// A short list is copied in whole blocks: a copy of variable length is a call out of WebAssembly.
#[inline]
fn append<T: Copy>(items: &[T], span: Range<usize>, buffer: &mut Vec<T>) {
    let end = buffer.len() + span.len();
    let block_count = span.len().div_ceil(BLOCK_SIZE);
    match items[span.start..].as_chunks::<BLOCK_SIZE>().0.get(..block_count) {
        Some(blocks) if span.len() < MIN_LONG_LIST => {
            blocks.iter().for_each(|block| buffer.extend_from_slice(block));
            buffer.truncate(end);
        }
        _ => buffer.extend_from_slice(&items[span]),
    }
}
