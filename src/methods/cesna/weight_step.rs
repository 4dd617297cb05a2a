//! One attribute's step (Eq. 7): a proximal step of logistic regression with an l₁ penalty.
//!
//! A step costs the members of the communities in which the attribute has a weight, plus its
//! holders. All other nodes have the same probability, so their term is computed once.

use super::folds::{Entry, Part, TrainingData};
use super::line_search::{SparseLogits, backtrack, total};
use super::memberships::Moments;
use super::model::Model;

/// SNAP's program bounds W by the same value.
const MAX_WEIGHT: f32 = 10.0;
/// Lighter weights are dropped: halving steps would never take them to zero.
const MIN_WEIGHT: f32 = 1e-3;
/// A change is capped, since a rare attribute's curvature is near zero at first, and Newton's step
/// far too long.
const MAX_CHANGE: f32 = 2.0;
/// Space for this many weights is reserved at the start, so that a step seldom allocates.
const INITIAL_CAPACITY: usize = 32;
const MAX_BIAS: f32 = 20.0;
/// A step with a smaller predicted gain is skipped, since the gain would be lost in rounding.
const MIN_PREDICTED_GAIN: f32 = 1e-4;
/// The floor on the curvature keeps a Newton step finite.
const MIN_CURVATURE: f32 = 1e-4;

/// How one attribute depends on the memberships.
#[derive(Debug, Clone)]
pub(super) struct Regression {
    pub bias: f32,
    /// The base rate σ(bias) is the attribute's probability for a node in no community.
    pub base_rate: f32,
    /// The non-zero weights, in the order of their communities.
    pub weights: Vec<Entry>,
}

impl Regression {
    pub fn at_base_rate(data: &TrainingData, attribute: u32) -> Self {
        let holders = data.holders(attribute, Part::Training).count() as f64;
        let non_holders = data.observation_count(attribute, Part::Training) - holders;
        let weights = Vec::with_capacity(INITIAL_CAPACITY);
        let mut regression = Self { bias: 0.0, base_rate: 0.0, weights };
        regression.set_bias(libm::log((holders + 0.5) / (non_holders + 0.5)) as f32);
        regression
    }

    pub fn set_bias(&mut self, bias: f32) {
        (self.bias, self.base_rate) = (bias, 1.0 / (1.0 + libm::expf(-bias)));
    }
}

fn softplus(x: f32) -> f64 {
    libm::log1p(libm::exp(x.into()))
}

/// The derivatives of L_X in a weight or in the bias.
#[derive(Debug, Clone, Copy)]
pub(super) struct Derivatives {
    pub slope: f32,
    curvature: f32,
}

impl Derivatives {
    /// The change that Newton's step, soft-thresholded by `penalty`, makes to `value`.
    fn change(self, value: f32, penalty: f32, bound: f32) -> f32 {
        let curvature = self.curvature.max(MIN_CURVATURE);
        let unpenalised = value + self.slope / curvature;
        let target =
            (unpenalised.abs() - penalty / curvature).clamp(0.0, bound).copysign(unpenalised);
        (target - value).clamp(-MAX_CHANGE, MAX_CHANGE)
    }
}

struct WeightChange {
    community: u32,
    weight: f32,
    delta: f32,
}

/// A thread's scratch space. It does not grow after it is made.
pub(super) struct WeightStep {
    nodes: SparseLogits,
    holders: Vec<u32>,
    /// Passed as slopes and curvatures, these ones make `Moments` plain sums.
    ones: Vec<f32>,
    /// The slopes and curvatures of the active nodes, beyond those that the bias alone gives.
    excess: [Vec<f32>; 2],
    holder_moments: Moments,
    active_moments: Moments,
    changes: Vec<WeightChange>,
}

impl WeightStep {
    pub fn new(model: &Model) -> Self {
        let node_count = model.data.node_count();
        let communities = model.hyperparameters.communities;
        Self {
            nodes: SparseLogits::new(node_count),
            holders: Vec::with_capacity(node_count),
            ones: vec![1.0; node_count],
            excess: [Vec::with_capacity(node_count), Vec::with_capacity(node_count)],
            holder_moments: Moments::zeros(communities),
            active_moments: Moments::zeros(communities),
            changes: Vec::with_capacity(communities),
        }
    }

    /// Returns the attribute's term of L_X.
    pub fn likelihood(
        &mut self,
        model: &Model,
        attribute: u32,
        regression: &Regression,
        part: Part,
    ) -> f64 {
        let fold = model.data.attribute_fold(attribute);
        let column = |community| model.members.column_part(community, part, fold);
        let columns =
            regression.weights.iter().map(|&(community, weight)| (column(community), weight));
        self.nodes.set_points(columns, |_| regression.bias);
        self.holders.clear();
        self.holders.extend(model.data.holders(attribute, part));
        model.memberships.moments(&self.holders, &self.ones, &self.ones, &mut self.holder_moments);

        let weighted = regression
            .weights
            .iter()
            .map(|&(community, weight)| f64::from(weight * self.holder_moments.get(community).0));
        let holder_logits =
            weighted.sum::<f64>() + f64::from(regression.bias) * self.holders.len() as f64;
        let inactive =
            model.data.observation_count(attribute, part) - self.nodes.indices().len() as f64;
        holder_logits + self.nodes.line.total() - inactive * softplus(regression.bias)
    }

    /// Returns the derivatives in the bias, and prepares for [`Self::weight_derivatives`].
    /// [`Self::likelihood`] must have been called on the training data first.
    pub fn gradient(
        &mut self,
        model: &Model,
        attribute: u32,
        regression: &Regression,
    ) -> Derivatives {
        let rate = regression.base_rate;
        let variance = regression.base_rate * (1.0 - regression.base_rate);
        let (slopes, curvatures) = self.nodes.line.derivatives();
        let [excess_slopes, excess_curvatures] = &mut self.excess;
        excess_slopes.clear();
        excess_slopes.extend(slopes.iter().map(|slope| slope + rate));
        excess_curvatures.clear();
        excess_curvatures.extend(curvatures.iter().map(|curvature| curvature - variance));
        let active = self.nodes.indices();
        model.memberships.moments(
            active,
            excess_slopes,
            excess_curvatures,
            &mut self.active_moments,
        );

        let observation_count = model.data.observation_count(attribute, Part::Training) as f32;
        Derivatives {
            slope: self.holders.len() as f32 - observation_count * rate
                + total(excess_slopes) as f32,
            curvature: observation_count * variance + total(excess_curvatures) as f32,
        }
    }

    pub fn weight_derivatives(
        &self,
        model: &Model,
        fold: usize,
        regression: &Regression,
        community: u32,
    ) -> Derivatives {
        let rate = regression.base_rate;
        let (slope, curvature) = self.active_moments.get(community);
        let strength_sum = model.sums.without_fold(community, fold) as f32;
        let square_sum = model.square_sums.without_fold(community, fold) as f32;
        Derivatives {
            slope: self.holder_moments.get(community).0 - rate * strength_sum + slope,
            curvature: rate * (1.0 - rate) * square_sum + curvature,
        }
    }

    /// Takes one step, which never lowers the objective. Returns the attribute's term of L_X.
    pub fn improve(&mut self, model: &Model, attribute: u32, regression: &mut Regression) -> f64 {
        let old_likelihood = self.likelihood(model, attribute, regression, Part::Training);
        let bias_derivatives = self.gradient(model, attribute, regression);
        let penalty = (model.hyperparameters.lambda / model.hyperparameters.alpha) as f32;
        let bias = regression.bias;
        let bias_change = bias_derivatives.change(regression.bias, 0.0, MAX_BIAS);
        let fold = model.data.attribute_fold(attribute);
        let slope = self.plan_changes(model, fold, regression, penalty)
            + bias_derivatives.slope * bias_change;
        let predicted_gain = slope - penalty * self.l1_growth(1.0);
        if predicted_gain < MIN_PREDICTED_GAIN {
            return old_likelihood;
        }

        let column = |community| model.members.column_part(community, Part::Training, fold);
        let columns = self.changes.iter().map(|change| (column(change.community), change.delta));
        self.nodes.set_shifts(columns, |_| bias);
        let active = self.nodes.indices().len();
        self.nodes.line.points_and_shifts().1[..active]
            .iter_mut()
            .for_each(|delta| *delta += bias_change);
        let inactive = model.data.observation_count(attribute, Part::Training) - active as f64;
        let mut gain = 0.0;
        let step = backtrack(predicted_gain, |step| {
            let tangent = softplus(bias) + f64::from(regression.base_rate * step * bias_change);
            let inactive_gap = inactive * (softplus(bias + step * bias_change) - tangent);
            gain = step * slope - self.nodes.line.gap_below_tangent(step) - inactive_gap as f32;
            gain - penalty * self.l1_growth(step)
        });
        let Some(step) = step else { return old_likelihood };

        regression.set_bias(bias + step * bias_change);
        regression.weights.clear();
        let moved = self
            .changes
            .iter()
            .map(|change| (change.community, change.weight + step * change.delta));
        regression.weights.extend(moved.filter(|(_, weight)| weight.abs() >= MIN_WEIGHT));
        old_likelihood + f64::from(gain)
    }

    /// Lists the weights that are or will be non-zero. Returns the slope along their changes.
    fn plan_changes(
        &mut self,
        model: &Model,
        fold: usize,
        regression: &Regression,
        penalty: f32,
    ) -> f32 {
        let mut weights = regression.weights.iter().peekable();
        let mut slope = 0.0;
        self.changes.clear();
        for community in 0..model.hyperparameters.communities as u32 {
            let weight = weights.next_if(|entry| entry.0 == community).map_or(0.0, |entry| entry.1);
            let derivatives = self.weight_derivatives(model, fold, regression, community);
            if weight != 0.0 || derivatives.slope.abs() > penalty {
                let delta = derivatives.change(weight, penalty, MAX_WEIGHT);
                slope += derivatives.slope * delta;
                self.changes.push(WeightChange { community, weight, delta });
            }
        }
        slope
    }

    /// Returns how much |Wₖ|₁ grows over `step` times the changes.
    fn l1_growth(&self, step: f32) -> f32 {
        self.changes
            .iter()
            .map(|change| (change.weight + step * change.delta).abs() - change.weight.abs())
            .sum()
    }
}
