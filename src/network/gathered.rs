//! The links of some scattered nodes, copied end to end.
//!
//! In a large network nearly every look-up misses the cache. A loop that does nothing but look up
//! has many misses under way at once, where one that also decides waits for each.

use std::ops::Range;

use super::Graph;

#[derive(Default)]
pub(crate) struct Gathered {
    spans: Vec<Range<usize>>,
    /// The other ends, or what they have been mapped to.
    pub others: Vec<u32>,
    pub weights: Vec<f64>,
}

impl Gathered {
    #[inline]
    pub fn fill(&mut self, graph: &Graph, nodes: &[u32]) {
        let (all, weights) = graph.all_links();
        self.spans.clear();
        self.spans.extend(nodes.iter().map(|&node| graph.span(node)));
        // A first touch of each list, for the same reason.
        let firsts = self.spans.iter().filter_map(|span| all.get(span.start));
        std::hint::black_box(firsts.fold(0, |sum, first| sum ^ first));
        self.others.clear();
        self.weights.clear();
        for span in &mut self.spans {
            let start = self.others.len();
            self.others.extend_from_slice(&all[span.clone()]);
            self.weights.extend_from_slice(weights.map_or(&[], |all| &all[span.clone()]));
            *span = start..self.others.len();
        }
        self.weights.resize(self.others.len(), 1.0);
    }

    /// Replaces each other end by its entry in `table`.
    #[inline]
    pub fn map_through(&mut self, table: &[u32]) {
        self.others.iter_mut().for_each(|other| *other = table[*other as usize]);
    }

    /// The links of these places among the nodes.
    #[inline]
    pub fn of(&self, places: Range<usize>) -> impl Iterator<Item = (u32, f64)> {
        let span = self.span(places);
        self.others[span.clone()].iter().copied().zip(self.weights[span].iter().copied())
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
