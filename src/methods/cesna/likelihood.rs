//! L_G and L_X, on the data that was seen or on what was held out.

use std::ops::Range;

use super::folds::{FOLDS, Part, partner};
use super::line::{Edge, Line};
use super::memberships::DenseRow;
use super::model::Model;
use super::weight_step::WeightStep;
use crate::network::Graph;
use crate::parallel::{PerThread, sum_in_chunks};

/// How many of a node's edges are evaluated at once.
const EDGES_AT_ONCE: usize = 1024;

#[derive(Debug, Clone, Copy)]
pub(super) struct Likelihood {
    pub links: f64,
    pub attributes: f64,
}

impl Model<'_> {
    /// (1 − α)·L_G + α·L_X − λ·|W|₁.
    pub fn objective(&self, likelihood: Likelihood) -> f64 {
        let weights = self.regressions.iter().flat_map(|regression| &regression.weights);
        let size: f64 = weights.map(|&(_, weight)| f64::from(weight.abs())).sum();
        let alpha = self.shape.alpha;
        (1.0 - alpha) * likelihood.links + alpha * likelihood.attributes - self.shape.lambda * size
    }

    pub fn likelihood(&self, part: Part) -> Likelihood {
        let steps = PerThread::new();
        let attributes = sum_in_chunks(self.regressions.len(), |attributes| {
            let sum = |step: &mut WeightStep| {
                let of = |at: usize| step.likelihood(self, at as u32, &self.regressions[at], part);
                attributes.map(of).sum()
            };
            steps.with(|| WeightStep::new(self), sum)
        });
        Likelihood { links: self.links(part), attributes }
    }

    /// Every pair adds −(Fᵤ·Fᵥ + ε), as a non-edge does, and then each edge is put right.
    pub fn links(&self, part: Part) -> f64 {
        let graph = if part == Part::Seen { &self.data.graph } else { &self.data.held_out_graph };
        let scratch = PerThread::new();
        let make = || (DenseRow::zeros(self.shape.communities), Line::with_capacity(EDGES_AT_ONCE));
        let edges = sum_in_chunks(graph.node_count(), |nodes| {
            scratch.with(make, |(row, line)| self.edge_terms(graph, nodes, row, line))
        });
        let pairs = |sum: f64, squares: f64, by_fold: &[f64; FOLDS]| {
            let partners: f64 = (0..FOLDS).map(|fold| by_fold[fold] * by_fold[partner(fold)]).sum();
            part.of(sum * sum - squares, partners) / 2.0
        };
        let products: f64 = (0..self.shape.communities)
            .map(|at| pairs(self.sums.all[at], self.square_sums.all[at], &self.sums.by_fold[at]))
            .sum();
        let nodes = graph.node_count() as f64;
        edges - products - self.data.background() * pairs(nodes, nodes, &self.data.fold_sizes)
    }

    fn edge_terms(
        &self,
        graph: &Graph,
        nodes: Range<usize>,
        row: &mut DenseRow,
        line: &mut Line<Edge>,
    ) -> f64 {
        let background = self.data.background() as f32;
        let mut sum = 0.0;
        for node in nodes.map(|node| node as u32) {
            let neighbours = graph.neighbours(node);
            let earlier = &neighbours[..neighbours.partition_point(|&other| other < node)];
            row.write(self.memberships.row(node));
            for others in earlier.chunks(EDGES_AT_ONCE) {
                self.memberships.dots(others, row, background, line.points_and_shifts().0);
                line.expand(0, others.len());
                sum += line.total();
            }
            row.erase(self.memberships.row(node));
        }
        sum
    }
}
