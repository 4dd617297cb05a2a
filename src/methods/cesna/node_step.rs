//! One node's step (Eq. 5 and 6): a gradient, a projected direction, and a line search.
//!
//! A step costs the node's degree plus the non-zero weights of its candidate communities.
//! Attributes without a weight in those cost nothing, however many there are.

use super::folds::{Entry, Part, partner_fold};
use super::line_search::{EdgeTerm, LineTerms, SparseLogits, backtrack, meets_armijo_rule};
use super::memberships::{DenseRow, Moments};
use super::model::Model;
use super::weight_step::Regression;
use crate::numeric::simd::{LANES, f32x4, sum_lanes};

/// SNAP's program bounds F by the same value.
const MAX_STRENGTH: f32 = 10.0;
/// Weaker memberships are dropped, so that rows stay sparse.
const MIN_STRENGTH: f32 = 1e-4;
/// A step with a smaller predicted gain is skipped, since the gain would be lost in rounding.
const MIN_PREDICTED_GAIN: f32 = 1e-5;
/// The floor on the curvature keeps a Newton step finite.
const MIN_CURVATURE: f32 = 1e-3;
/// Communities compete to explain the same edges, so joining all that look good would overshoot.
const MAX_JOINS_PER_STEP: usize = 2;

/// The objective's derivatives in one of the node's strengths.
#[derive(Debug, Clone, Copy)]
pub(super) struct Coordinate {
    pub community: u32,
    pub strength: f32,
    pub slope: f32,
    curvature: f32,
}

impl Coordinate {
    /// The change that a projected Newton step would make.
    fn change(&self) -> f32 {
        (self.strength + self.slope / self.curvature).clamp(0.0, MAX_STRENGTH) - self.strength
    }

    /// The gain of the full step, to first order.
    fn predicted_gain(&self) -> f32 {
        self.slope * self.change()
    }
}

/// A thread's scratch space. It does not grow after it is made.
pub(super) struct NodeStep {
    background_rate: f32,
    row: DenseRow,
    moments: Moments,
    edges: LineTerms<EdgeTerm>,
    attributes: SparseLogits,
    /// Each attribute's residual X − Q. Between steps it is that of a node with neither the attribute
    /// nor any community.
    residuals: Vec<f32>,
    /// A compact copy from the regressions, which stays in the cache.
    biases: Vec<Bias>,
    coordinates: Vec<Coordinate>,
}

struct Bias {
    bias: f32,
    base_rate: f32,
}

impl NodeStep {
    pub fn new(model: &Model) -> Self {
        let graph = &model.data.graph;
        let communities = model.hyperparameters.communities;
        let max_degree = graph.nodes().map(|node| graph.degree(node)).max().unwrap_or(0);
        let mut step = Self {
            background_rate: model.data.background_rate() as f32,
            row: DenseRow::zeros(communities),
            moments: Moments::zeros(communities),
            edges: LineTerms::with_capacity(max_degree),
            attributes: SparseLogits::new(model.regressions.len()),
            residuals: Vec::new(),
            biases: Vec::new(),
            coordinates: Vec::with_capacity(communities),
        };
        step.take_biases(model);
        step
    }

    /// Must be called when the biases have changed.
    pub fn take_biases(&mut self, model: &Model) {
        let of = |&Regression { bias, base_rate, .. }: &Regression| Bias { bias, base_rate };
        self.biases.clear();
        self.biases.extend(model.regressions.iter().map(of));
        self.residuals.clear();
        self.residuals.extend(self.biases.iter().map(|each| -each.base_rate));
    }

    /// Returns the node's row after one step, which never lowers the objective.
    pub fn improved_row(&mut self, model: &Model, node: u32) -> impl Iterator<Item = Entry> {
        self.gradient(model, node);
        self.keep_free_coordinates(model.memberships.spare_capacity(node));
        let predicted_gain: f32 = self.coordinates.iter().map(Coordinate::predicted_gain).sum();
        let step = if predicted_gain > MIN_PREDICTED_GAIN {
            self.line_search(model, node, predicted_gain)
        } else {
            0.0
        };
        let moved = move |coordinate: &Coordinate| {
            (coordinate.community, coordinate.strength + step * coordinate.change())
        };
        self.coordinates.iter().map(moved).filter(|&(_, strength)| strength >= MIN_STRENGTH)
    }

    /// Returns the derivatives in every community that the node might belong to.
    pub fn gradient(&mut self, model: &Model, node: u32) -> &[Coordinate] {
        self.link_gradient(model, node);
        if !model.regressions.is_empty() {
            self.add_attribute_gradient(model, node);
        }
        &self.coordinates
    }

    fn link_gradient(&mut self, model: &Model, node: u32) {
        let memberships = &model.memberships;
        let neighbours = model.data.graph.neighbours(node);
        let current_row = memberships.row(node);
        self.row.write(current_row);
        memberships.dot_products(
            neighbours,
            &self.row,
            self.background_rate,
            self.edges.points_and_shifts().0,
        );
        self.edges.evaluate(0, neighbours.len());
        let (slopes, curvatures) = self.edges.derivatives();
        memberships.moments(neighbours, slopes, curvatures, &mut self.moments);
        current_row.iter().for_each(|&(community, _)| self.moments.add_to_support(community));

        let link_share = 1.0 - model.hyperparameters.alpha as f32;
        let held_out_fold = partner_fold(model.data.node_fold(node));
        self.coordinates.clear();
        self.coordinates.extend(self.moments.support.iter().map(|&community| {
            let strength = self.row.values()[community as usize];
            let (edge_slope, curvature) = self.moments.get(community);
            let pair_cost =
                (model.sums.without_fold(community, held_out_fold) - f64::from(strength)) as f32;
            // Newton's step only doubles x on a·ln x − b·x when far below its peak. With the
            // curvature scaled by pair_cost / edge_slope, it lands on the peak.
            let scale = if edge_slope > pair_cost { pair_cost.max(0.0) / edge_slope } else { 1.0 };
            let curvature = (link_share * curvature * scale).max(MIN_CURVATURE);
            Coordinate {
                community,
                strength,
                slope: link_share * (edge_slope - pair_cost),
                curvature,
            }
        }));
        self.row.erase(current_row);
    }

    fn add_attribute_gradient(&mut self, model: &Model, node: u32) {
        let fold = model.data.node_fold(node);
        let column = |community: u32| model.weights.column_part(community, Part::Training, fold);
        let row = model.memberships.row(node).iter();
        let columns = row.map(|&(community, strength)| (column(community), strength));
        self.attributes.set_points(columns, |attribute| self.biases[attribute as usize].bias);

        let active = self.attributes.indices();
        let node_attributes = &model.data.features.node_features[node as usize];
        let residuals = &mut self.residuals[..];
        for (&attribute, &slope) in active.iter().zip(self.attributes.line.derivatives().0) {
            residuals[attribute as usize] = slope;
        }
        node_attributes.iter().for_each(|&attribute| residuals[attribute as usize] += 1.0);
        let alpha = model.hyperparameters.alpha as f32;
        for coordinate in &mut self.coordinates {
            let column = column(coordinate.community);
            coordinate.slope +=
                alpha * column_sum(column, residuals, |weight, residual| weight * residual);
            // Most communities repel the node, and their curvature is never used.
            if coordinate.strength > 0.0 || coordinate.slope > 0.0 {
                // The bracket equals Q·(1 − Q), whether X is 0 or 1.
                let curvature = column_sum(column, residuals, |weight, residual| {
                    weight * weight * (residual.abs() - residual * residual)
                });
                coordinate.curvature += alpha * curvature.max(0.0);
            }
        }
        for &attribute in active.iter().chain(node_attributes) {
            residuals[attribute as usize] = -self.biases[attribute as usize].base_rate;
        }
    }

    /// Keeps the node's own communities, and the others with the highest predicted gain.
    fn keep_free_coordinates(&mut self, spare_capacity: usize) {
        self.coordinates.retain(|coordinate| coordinate.strength > 0.0 || coordinate.slope > 0.0);
        let member_count =
            self.coordinates.iter().filter(|coordinate| coordinate.strength > 0.0).count();
        let max_count = member_count + spare_capacity.min(MAX_JOINS_PER_STEP);
        if self.coordinates.len() > max_count {
            let priority = |coordinate: &Coordinate| {
                if coordinate.strength > 0.0 { f32::MAX } else { coordinate.predicted_gain() }
            };
            self.coordinates.sort_unstable_by(|a, b| {
                priority(b).total_cmp(&priority(a)).then(a.community.cmp(&b.community))
            });
            self.coordinates.truncate(max_count);
        }
    }

    /// Returns the fraction of the full step to take.
    fn line_search(&mut self, model: &Model, node: u32, predicted_gain: f32) -> f32 {
        let neighbours = model.data.graph.neighbours(node);
        let fold = model.data.node_fold(node);
        for coordinate in &self.coordinates {
            self.row.values_mut()[coordinate.community as usize] = coordinate.change();
        }
        let column = |community| model.weights.column_part(community, Part::Training, fold);
        let columns = self.coordinates.iter().map(|each| (column(each.community), each.change()));
        self.attributes.set_shifts(columns, |attribute| self.biases[attribute as usize].bias);
        model.memberships.dot_products(
            neighbours,
            &self.row,
            0.0,
            self.edges.points_and_shifts().1,
        );
        self.coordinates
            .iter()
            .for_each(|coordinate| self.row.values_mut()[coordinate.community as usize] = 0.0);

        let alpha = model.hyperparameters.alpha as f32;
        let gain = |step: f32| {
            let by_links =
                step * predicted_gain - (1.0 - alpha) * self.edges.gap_below_tangent(step);
            if step == 1.0 {
                let min_gain = by_links - alpha * self.attributes.line.gap_bound();
                if meets_armijo_rule(min_gain, predicted_gain) {
                    return min_gain;
                }
            }
            by_links - alpha * self.attributes.line.gap_below_tangent(step)
        };
        backtrack(predicted_gain, gain).unwrap_or(0.0)
    }
}

/// Adds up `term` of each weight in a column of W and its attribute's residual, four at a time.
fn column_sum(
    column: [&[Entry]; 2],
    residuals: &[f32],
    term: impl Fn(f32x4, f32x4) -> f32x4,
) -> f32 {
    let of_lanes = |entries: [Entry; LANES]| {
        let residuals = entries.map(|(attribute, _)| residuals[attribute as usize]);
        term(entries.map(|(_, weight)| weight).into(), residuals.into())
    };
    let mut sum = f32x4::ZERO;
    for (chunks, rest) in column.map(<[Entry]>::as_chunks::<LANES>) {
        chunks.iter().for_each(|&entries| sum += of_lanes(entries));
        if !rest.is_empty() {
            sum +=
                of_lanes(std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or_default()));
        }
    }
    sum_lanes(sum)
}
