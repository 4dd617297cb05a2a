//! The links of some scattered nodes, copied end to end.
//!
//! In a large network nearly every look-up misses the cache. A loop that does nothing but look up
//! has many misses under way at once, where one that also decides waits for each.

use std::ops::Range;

use super::Graph;

const BLOCK: usize = 8;
const LONG_LIST: usize = 64;

#[derive(Default)]
pub(crate) struct GatheredLinks {
    spans: Vec<Range<usize>>,
    /// The other ends, or what they have been mapped to.
    pub targets: Vec<u32>,
    pub weights: Vec<f64>,
}

impl GatheredLinks {
    #[inline]
    pub fn fill(&mut self, graph: &Graph, nodes: &[u32]) {
        let (all, weights) = graph.adjacency_arrays();
        self.spans.clear();
        self.spans.extend(nodes.iter().map(|&node| graph.span(node)));
        // A first touch of each list, for the same reason.
        touch(all, &self.spans, u64::from);
        weights.inspect(|all| touch(all, &self.spans, f64::to_bits));
        self.targets.clear();
        self.weights.clear();
        for span in &mut self.spans {
            let start = self.targets.len();
            append(all, span.clone(), &mut self.targets);
            weights.inspect(|all| append(all, span.clone(), &mut self.weights));
            *span = start..self.targets.len();
        }
        self.weights.resize(self.targets.len(), 1.0);
    }

    /// Replaces each other end by its entry in `table`.
    #[inline]
    pub fn map_through(&mut self, table: &[u32]) {
        self.targets.iter_mut().for_each(|other| *other = table[*other as usize]);
    }

    /// The links of these places among the nodes.
    #[inline]
    pub fn of(&self, places: Range<usize>) -> impl Iterator<Item = (u32, f64)> {
        let span = self.span(places);
        self.targets[span.clone()].iter().copied().zip(self.weights[span].iter().copied())
    }

    /// Where the links of these places among the nodes lie.
    #[inline]
    pub fn span(&self, places: Range<usize>) -> Range<usize> {
        if places.is_empty() {
            0..0
        } else {
            self.spans[places.start].start..self.spans[places.end - 1].end
        }
    }
}

#[inline]
fn touch<T: Copy>(all: &[T], spans: &[Range<usize>], bits: impl Fn(T) -> u64) {
    let at = |place: usize| all.get(place).map_or(0, |&item| bits(item));
    std::hint::black_box(spans.iter().fold(0, |sum, span| sum ^ at(span.start) ^ at(span.end)));
}

/// A short list is copied in whole blocks: a copy of any length is a call out of WebAssembly.
#[inline]
fn append<T: Copy>(all: &[T], span: Range<usize>, to: &mut Vec<T>) {
    let (end, count) = (to.len() + span.len(), span.len().div_ceil(BLOCK));
    match all[span.start..].as_chunks::<BLOCK>().0.get(..count) {
        Some(blocks) if span.len() < LONG_LIST => {
            blocks.iter().for_each(|block| to.extend_from_slice(block));
            to.truncate(end);
        }
        _ => to.extend_from_slice(&all[span]),
    }
}
