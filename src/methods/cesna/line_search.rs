//! The line search, which evaluates the likelihood's non-linear terms four at a time.
//!
//! Every subproblem is a linear part plus the sum of one concave function at many points. A step
//! shifts each point by a fixed amount, so the search reads two flat arrays, and neither F nor W.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use bytemuck::{cast_slice, cast_slice_mut};

use super::folds::Entry;
use crate::numeric::simd::{LANES, exp, exp_m1, f32x4, ln, ln_1p, splat, sum_lanes};

/// Beyond this argument, both concave terms are linear to within rounding.
const LINEAR_THRESHOLD: f32 = 20.0;
/// A step must gain this share of what its slope predicts.
const ARMIJO_CONSTANT: f32 = 0.05;
const MAX_HALVINGS: usize = 10;

pub(super) trait ConcaveTerm {
    /// Returns the value, the slope, and minus the second derivative.
    fn evaluate(x: f32x4) -> [f32x4; 3];
}

/// An edge adds ln(eˣ − 1) to L_G, beyond the −x that every pair adds.
pub(super) struct EdgeTerm;

impl ConcaveTerm for EdgeTerm {
    #[inline(always)]
    fn evaluate(x: f32x4) -> [f32x4; 3] {
        // Rounding in a shift can take x to zero or below.
        let clamped = x.fast_max(splat(1e-10)).fast_min(splat(LINEAR_THRESHOLD));
        let odds = exp_m1(clamped);
        let inverse = f32x4::ONE / odds;
        let slope = f32x4::ONE + inverse;
        [ln(odds) + (x - clamped), slope, inverse * slope]
    }
}

/// Every node–attribute pair adds −ln(1 + eˣ) to L_X. If the node has the attribute, it adds x too.
pub(super) struct LogisticTerm;

impl ConcaveTerm for LogisticTerm {
    #[inline(always)]
    fn evaluate(x: f32x4) -> [f32x4; 3] {
        let small_odds = exp(-x.abs().fast_min(splat(LINEAR_THRESHOLD)));
        let larger_probability = f32x4::ONE / (f32x4::ONE + small_odds);
        let smaller_probability = small_odds * larger_probability;
        let probability = x.simd_lt(f32x4::ZERO).select(smaller_probability, larger_probability);
        [
            -x.fast_max(f32x4::ZERO) - ln_1p(small_odds),
            -probability,
            smaller_probability * larger_probability,
        ]
    }
}

/// The points at which a concave term is summed, each with the shift that a full step gives it.
pub(super) struct LineTerms<C> {
    len: usize,
    points: Vec<f32x4>,
    shifts: Vec<f32x4>,
    values: Vec<f32x4>,
    slopes: Vec<f32x4>,
    curvatures: Vec<f32x4>,
    term: PhantomData<C>,
}

impl<C: ConcaveTerm> LineTerms<C> {
    pub fn with_capacity(capacity: usize) -> Self {
        let [points, shifts, values, slopes, curvatures] =
            std::array::from_fn(|_| vec![f32x4::ZERO; capacity / LANES + 1]);
        Self { len: 0, points, shifts, values, slopes, curvatures, term: PhantomData }
    }

    /// Returns the whole buffers of points and of shifts, including their spare capacity.
    pub fn points_and_shifts(&mut self) -> (&mut [f32], &mut [f32]) {
        (cast_slice_mut(&mut self.points), cast_slice_mut(&mut self.shifts))
    }

    /// Evaluates the term at the points in `from..len`. Earlier points are evaluated already.
    pub fn evaluate(&mut self, from: usize, len: usize) {
        self.len = len;
        let padding = len..len.next_multiple_of(LANES);
        let (points, shifts) = self.points_and_shifts();
        for lane in padding {
            (points[lane], shifts[lane]) = (1.0, 0.0);
        }
        for index in from / LANES..len.div_ceil(LANES) {
            [self.values[index], self.slopes[index], self.curvatures[index]] =
                C::evaluate(self.points[index]);
        }
    }

    pub fn total(&self) -> f64 {
        total(&cast_slice(&self.values)[..self.len])
    }

    /// Returns the slopes and the curvatures.
    pub fn derivatives(&self) -> (&[f32], &[f32]) {
        (&cast_slice(&self.slopes)[..self.len], &cast_slice(&self.curvatures)[..self.len])
    }

    /// Returns how far the sum falls below its tangent, after `step` times the shifts.
    pub fn gap_below_tangent(&self, step: f32) -> f32 {
        let vectors = self.len.div_ceil(LANES);
        let start = self.points[..vectors].iter().zip(&self.values).zip(&self.slopes);
        let mut sum = f32x4::ZERO;
        for (((&point, &value), &slope), &shift) in start.zip(&self.shifts) {
            let shift = splat(step) * shift;
            sum += value - C::evaluate(point + shift)[0] + slope * shift;
        }
        sum_lanes(sum)
    }
}

impl LineTerms<LogisticTerm> {
    /// An upper bound on the [gap](Self::gap_below_tangent) of a full step, at a fraction of its cost.
    /// Over a shift s the curvature grows at most eˢ-fold (Bach 2010), which bounds a point's gap by
    /// its curvature times eˢ − s − 1. Up to s = 3, that is less than s²·(1 + s)/2.
    pub fn gap_bound(&self) -> f32 {
        let (mut sum, mut longest) = (f32x4::ZERO, f32x4::ZERO);
        for (&curvature, shift) in
            self.curvatures[..self.len.div_ceil(LANES)].iter().zip(&self.shifts)
        {
            let length = shift.abs();
            sum += curvature * length * length * (f32x4::ONE + length);
            longest = longest.fast_max(length);
        }
        if longest.simd_gt(splat(3.0)).any() { f32::INFINITY } else { sum_lanes(sum) / 2.0 }
    }
}

/// Adds up the values in double precision, with four sums running side by side.
pub(super) fn total(values: &[f32]) -> f64 {
    let (chunks, remainder) = values.as_chunks::<LANES>();
    let add = |sums: [f64; LANES], chunk: &[f32; LANES]| {
        std::array::from_fn(|lane| sums[lane] + f64::from(chunk[lane]))
    };
    let sums = chunks.iter().fold([0.0; LANES], add);
    sums.into_iter().chain(remainder.iter().map(|&value| value.into())).sum()
}

/// Returns the first of the steps 1, ½, ¼, … whose `gain` satisfies Armijo's rule.
pub(super) fn backtrack(predicted_gain: f32, mut gain: impl FnMut(f32) -> f32) -> Option<f32> {
    let steps = std::iter::successors(Some(1.0), |step| Some(step / 2.0));
    steps.take(MAX_HALVINGS).find(|&step| meets_armijo_rule(gain(step), step * predicted_gain))
}

pub(super) fn meets_armijo_rule(gain: f32, predicted_gain: f32) -> bool {
    gain >= ARMIJO_CONSTANT * predicted_gain
}

/// The entries of a column of F or W, in two parts, and their factor.
type ScaledColumn<'a> = ([&'a [Entry]; 2], f32);

/// The logits that a sparse product touches, packed together. These are called active; every other
/// logit equals its bias.
pub(super) struct SparseLogits {
    pub line: LineTerms<LogisticTerm>,
    /// The node or attribute behind each point.
    indices: Vec<u32>,
    len: usize,
    /// The sum that is being gathered at each index, and whether the index is active.
    sums: Vec<(f32, bool)>,
}

impl SparseLogits {
    pub fn new(count: usize) -> Self {
        let (indices, sums) = (vec![0; count + 1], vec![(0.0, false); count]);
        Self { line: LineTerms::with_capacity(count), indices, len: 0, sums }
    }

    pub fn indices(&self) -> &[u32] {
        &self.indices[..self.len]
    }

    /// Sets the points to their biases plus a sum of sparse columns, and evaluates them.
    pub fn set_points<'a>(
        &mut self,
        columns: impl Iterator<Item = ScaledColumn<'a>>,
        bias: impl Fn(u32) -> f32,
    ) {
        self.indices[..self.len].iter().for_each(|&index| self.sums[index as usize].1 = false);
        self.len = 0;
        columns.for_each(|column| self.scatter(column, &bias));
        for (point, &index) in
            self.line.points_and_shifts().0.iter_mut().zip(&self.indices[..self.len])
        {
            *point = std::mem::take(&mut self.sums[index as usize].0);
        }
        self.line.evaluate(0, self.len);
    }

    /// Sets the shifts to a sum of sparse columns. A logit that this makes active starts at its bias.
    pub fn set_shifts<'a>(
        &mut self,
        columns: impl Iterator<Item = ScaledColumn<'a>>,
        bias: impl Fn(u32) -> f32,
    ) {
        let evaluated = self.len;
        columns.for_each(|column| self.scatter(column, |_| 0.0));
        let (indices, (points, shifts)) =
            (&self.indices[..self.len], self.line.points_and_shifts());
        for (shift, &index) in shifts.iter_mut().zip(indices) {
            *shift = std::mem::take(&mut self.sums[index as usize].0);
        }
        for (point, &index) in points.iter_mut().zip(indices).skip(evaluated) {
            *point = bias(index);
        }
        self.line.evaluate(evaluated, self.len);
    }

    /// Whether an index is active yet is a toss of a coin, so nothing here branches on it.
    fn scatter(&mut self, (column, factor): ScaledColumn, start: impl Fn(u32) -> f32) {
        let (indices, sums, mut len) = (&mut self.indices[..], &mut self.sums[..], self.len);
        for entries in column {
            for &(index, value) in entries {
                let (sum, is_active) = &mut sums[index as usize];
                let bits = select_unpredictable(*is_active, sum.to_bits(), start(index).to_bits());
                *sum = f32::from_bits(bits) + factor * value;
                indices[len] = index;
                len += usize::from(!std::mem::replace(is_active, true));
            }
        }
        self.len = len;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_is_never_below_the_gap_of_the_plain_formula() {
        let softplus = |x: f64| libm::log1p(libm::exp(x));
        let mut line = LineTerms::<LogisticTerm>::with_capacity(1);
        for point in (-16..=16).map(|halves| f64::from(halves) / 2.0) {
            for shift in (-20..=20).map(|fifths| f64::from(fifths) / 5.0) {
                let (points, shifts) = line.points_and_shifts();
                (points[0], shifts[0]) = (point as f32, shift as f32);
                line.evaluate(0, 1);
                let gap =
                    softplus(point + shift) - softplus(point) - shift / (1.0 + libm::exp(-point));
                let bound = f64::from(line.gap_bound());
                assert!(
                    bound >= gap && (shift.abs() > 0.3 || bound <= 1.3 * gap),
                    "{point} {shift}"
                );
            }
        }
    }
}
