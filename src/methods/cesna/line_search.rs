//! The line search, which evaluates the likelihood's non-linear terms four at a time.
//!
//! Every subproblem is a linear part plus the sum of one concave function at many points. A step
//! shifts each point by a fixed amount, so the search reads two flat arrays, and neither F nor W.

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
    steps.take(MAX_HALVINGS).find(|&step| gain(step) >= ARMIJO_CONSTANT * step * predicted_gain)
}

/// The logits that a sparse product touches, packed together. These are called active; every other
/// logit equals its bias.
pub(super) struct SparseLogits {
    pub line: LineTerms<LogisticTerm>,
    /// The node or attribute behind each point.
    indices: Vec<u32>,
    len: usize,
    slots: Vec<u32>,
}

const NO_SLOT: u32 = u32::MAX;

impl SparseLogits {
    pub fn new(count: usize) -> Self {
        let indices = vec![0; count];
        let slots = vec![NO_SLOT; count];
        Self { line: LineTerms::with_capacity(count), indices, len: 0, slots }
    }

    pub fn clear(&mut self) {
        self.indices[..self.len].iter().for_each(|&index| self.slots[index as usize] = NO_SLOT);
        self.len = 0;
        self.line.len = 0;
    }

    pub fn indices(&self) -> &[u32] {
        &self.indices[..self.len]
    }

    /// Adds `factor` times a sparse column to the points.
    pub fn add_to_points(&mut self, column: [&[Entry]; 2], factor: f32, bias: impl Fn(u32) -> f32) {
        self.scatter(column, bias, |point, _, value| *point += factor * value);
    }

    /// Adds `factor` times a sparse column to the shifts.
    pub fn add_to_shifts(&mut self, column: [&[Entry]; 2], factor: f32, bias: impl Fn(u32) -> f32) {
        self.scatter(column, bias, |_, shift, value| *shift += factor * value);
    }

    fn scatter(
        &mut self,
        column: [&[Entry]; 2],
        bias: impl Fn(u32) -> f32,
        add: impl Fn(&mut f32, &mut f32, f32),
    ) {
        let (points, shifts) = self.line.points_and_shifts();
        for entries in column {
            for &(index, value) in entries {
                let slot = &mut self.slots[index as usize];
                if *slot == NO_SLOT {
                    *slot = self.len as u32;
                    self.indices[self.len] = index;
                    (points[self.len], shifts[self.len]) = (bias(index), 0.0);
                    self.len += 1;
                }
                add(&mut points[*slot as usize], &mut shifts[*slot as usize], value);
            }
        }
    }

    /// Evaluates the term at the points that have become active since the last call.
    pub fn evaluate(&mut self) {
        self.line.evaluate(self.line.len, self.len);
    }
}
