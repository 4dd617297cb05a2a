//! The edges as they are listed, and the rules that make a graph of them.

use crate::network::Graph;
use crate::wording::counted;

/// Outside this range, sums and products of weights would overflow or underflow.
const WEIGHT_RANGE: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

/// Returns the error message for a weight that is out of range.
pub(super) fn weight_fault(weight: f64) -> Option<String> {
    (weight != 0.0 && !WEIGHT_RANGE.contains(&weight.abs()))
        .then(|| format!("the weight {weight:e} is not between 1e-100 and 1e100 in size."))
}

#[derive(Default)]
pub(super) struct Links {
    pairs: Vec<(u32, u32)>,
    /// The weight of each pair. It stays empty until some pair has a weight.
    weights: Vec<f64>,
    unweighted_count: usize,
}

impl Links {
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    pub fn add(&mut self, source: u32, target: u32, weight: Option<f64>) {
        if weight.is_some() || !self.weights.is_empty() {
            self.weights.resize(self.pairs.len(), 1.0);
            self.weights.push(weight.unwrap_or(1.0));
        }
        self.unweighted_count += usize::from(weight.is_none());
        self.pairs.push((source, target));
    }

    pub fn negative_count(&self) -> usize {
        self.weights.iter().filter(|&&weight| weight < 0.0).count()
    }

    /// Builds the graph. `final_index` maps the nodes as they were read to the graph's nodes.
    pub fn finish(
        mut self,
        final_index: &[u32],
        drops_negative: bool,
        notes: &mut Vec<String>,
    ) -> Graph {
        for pair in &mut self.pairs {
            *pair = (final_index[pair.0 as usize], final_index[pair.1 as usize]);
        }
        let mut note = |count: usize, noun: &str, sentence: &dyn Fn(String) -> String| {
            notes.extend((count > 0).then(|| sentence(counted(count, noun))));
        };
        let loops = self.pairs.iter().filter(|(a, b)| a == b).count();
        note(loops, "self-loop", &|loops| format!("Dropped {loops}."));
        let (listed_count, graph) = if self.weights.is_empty() {
            (self.pairs.len() - loops, Graph::unweighted(final_index.len(), self.pairs))
        } else {
            note(self.unweighted_count, "edge", &|edges| {
                format!("{edges} had no weight, and got 1.")
            });
            let zeros = self.weights.iter().filter(|&&weight| weight == 0.0).count();
            note(zeros, "edge", &|edges| format!("Dropped {edges} of weight zero."));
            note(self.negative_count(), "edge", &|edges| match drops_negative {
                true => format!("Dropped {edges} of negative weight."),
                false => format!(
                    "Kept {edges} of negative weight, as if positive. If such nodes are opposed, \
                     choose to drop negative edges."
                ),
            });
            let edges = self.pairs.into_iter().zip(self.weights);
            let kept = edges.filter(|&((a, b), weight)| {
                a != b && (weight > 0.0 || weight < 0.0 && !drops_negative)
            });
            let kept: Vec<_> = kept.map(|((a, b), weight)| (a, b, weight.abs())).collect();
            (kept.len(), Graph::weighted(final_index.len(), kept))
        };
        let weights_clause = if graph.is_weighted() { ", and added up their weights" } else { "" };
        note(listed_count - graph.edge_count(), "repeated or reversed edge", &|repeats| {
            format!("Merged {repeats}{weights_clause}: links have no direction here.")
        });
        graph
    }
}
