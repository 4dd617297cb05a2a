//! The log-likelihoods L_G and L_X, on the training data or on the held-out data.

use super::folds::{FOLDS, Part, partner_fold};
use super::line_search::{EdgeTerm, LineTerms};
use super::memberships::DenseRow;
use super::model::Model;
use super::weight_step::WeightStep;
use crate::error::Result;
use crate::network::Graph;
use crate::parallel::{PerThread, sum_in_chunks};
use crate::progress::Stage;

const EDGES_PER_CHUNK: usize = 1024;

#[derive(Debug, Clone, Copy)]
pub(super) struct Likelihood {
    pub links: f64,
    pub attributes: f64,
}

impl Model<'_> {
    /// The objective is (1 − α)·L_G + α·L_X − λ·|W|₁.
    pub fn objective(&self, likelihood: Likelihood) -> f64 {
        let weights = self.regressions.iter().flat_map(|regression| &regression.weights);
        let l1_norm: f64 = weights.map(|&(_, weight)| f64::from(weight.abs())).sum();
        let alpha = self.hyperparameters.alpha;
        (1.0 - alpha) * likelihood.links + alpha * likelihood.attributes
            - self.hyperparameters.lambda * l1_norm
    }

    pub fn likelihood(&self, part: Part, stage: Stage) -> Result<Likelihood> {
        let steps = PerThread::new();
        let attributes = sum_in_chunks(self.regressions.len(), |attributes| {
            let sum = |step: &mut WeightStep| {
                let term = |attribute: usize| {
                    step.likelihood(self, attribute as u32, &self.regressions[attribute], part)
                };
                stage.until_cancelled(attributes).map(term).sum()
            };
            steps.with(|| WeightStep::new(self), sum)
        });
        Ok(Likelihood { links: self.link_likelihood(part, stage)?, attributes })
    }

    /// Computes L_G. Every pair adds −(Fᵤ·Fᵥ + ε), as a non-edge does, and each edge then adds a
    /// correction.
    pub fn link_likelihood(&self, part: Part, stage: Stage) -> Result<f64> {
        let graph =
            if part == Part::Training { &self.data.graph } else { &self.data.held_out_graph };
        let scratch = PerThread::new();
        let communities = self.hyperparameters.communities;
        let new_scratch =
            || (DenseRow::zeros(communities), LineTerms::with_capacity(EDGES_PER_CHUNK));
        let edges = sum_in_chunks(graph.node_count(), |nodes| {
            scratch.with(new_scratch, |(row, line)| {
                self.edge_terms(graph, stage.until_cancelled(nodes), row, line)
            })
        });
        stage.check_cancelled()?;
        let sum_over_pairs = |sum: f64, squares: f64, by_fold: &[f64; FOLDS]| {
            let partners: f64 =
                (0..FOLDS).map(|fold| by_fold[fold] * by_fold[partner_fold(fold)]).sum();
            part.share_of(sum * sum - squares, partners) / 2.0
        };
        let products: f64 = (0..communities)
            .map(|community| {
                sum_over_pairs(
                    self.sums.total[community],
                    self.square_sums.total[community],
                    &self.sums.by_fold[community],
                )
            })
            .sum();
        let node_count = graph.node_count() as f64;
        let pairs = sum_over_pairs(node_count, node_count, &self.data.fold_sizes);
        Ok(edges - products - self.data.background_rate() * pairs)
    }

    fn edge_terms(
        &self,
        graph: &Graph,
        nodes: impl Iterator<Item = usize>,
        row: &mut DenseRow,
        line: &mut LineTerms<EdgeTerm>,
    ) -> f64 {
        let background_rate = self.data.background_rate() as f32;
        let mut sum = 0.0;
        for node in nodes.map(|node| node as u32) {
            let neighbours = graph.neighbours(node);
            let lower_neighbours = &neighbours[..neighbours.partition_point(|&other| other < node)];
            row.write(self.memberships.row(node));
            for others in lower_neighbours.chunks(EDGES_PER_CHUNK) {
                self.memberships.dot_products(
                    others,
                    row,
                    background_rate,
                    line.points_and_shifts().0,
                );
                line.evaluate(0, others.len());
                sum += line.total();
            }
            row.erase(self.memberships.row(node));
        }
        sum
    }
}
