//! Attributes as points of few dimensions, by latent semantic analysis and principal components.

use bytemuck::{cast_slice, cast_slice_mut};
use rand::RngExt;
use rayon::prelude::*;

use super::Points;
use crate::error::Result;
use crate::network::BinaryFeatures;
use crate::numeric::simd::{f32x4, splat, sum_lanes};
use crate::numeric::{Lists, Random};
use crate::progress::Stage;

/// Terms are projected onto this many main directions.
const TERM_AXES: usize = 64;
const POWER_STEPS: usize = 3;
/// Likeness is judged on this many.
const MAIN_AXES: usize = 16;
const STEPS_TO_MAIN_AXES: usize = 30;
/// More points than this would hardly turn those axes.
const POINTS_FOR_MAIN_AXES: usize = 25_000;

/// A table's attributes, as [`encode`](super::encode) gives them.
pub(crate) struct Attributes<'a> {
    pub features: &'a BinaryFeatures,
    pub numbers: Vec<&'a [f32]>,
}

/// A number has variance 1, and the terms together 1 for each column that they come from.
pub(crate) fn embed(attributes: &Attributes, random: &mut Random, stage: Stage) -> Result<Points> {
    stage.check_cancelled()?;
    let features = attributes.features;
    let term_axes = features.len().min(TERM_AXES);
    let mut terms = project(features.tf_idf(), features.len(), random, stage)?;
    make_unit(&mut terms);
    let scale = (attributes.features.column_count() as f32).sqrt();
    let mut points = Points::zeros(features.of_node.len(), term_axes + attributes.numbers.len());
    points.par_rows_mut().enumerate().for_each(|(node, row)| {
        let by_terms = cast_slice::<_, f32>(terms.row(node)).iter().map(|value| scale * value);
        let numbers = attributes.numbers.iter().map(|column| column[node]);
        let known = numbers.map(|value| if value.is_nan() { 0.0 } else { value });
        let values = by_terms.take(term_axes).chain(known);
        cast_slice_mut(row).iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    });
    Ok(points)
}

/// The rows, made unit, on their main directions: a randomised SVD by subspace iteration.
fn project(
    mut rows: Lists<(u32, f32)>,
    feature_count: usize,
    random: &mut Random,
    stage: Stage,
) -> Result<Points> {
    for node in 0..rows.len() {
        let span = rows.span(node);
        let row = &mut rows.items_mut()[span];
        let length = row.iter().map(|entry| entry.1 * entry.1).sum::<f32>().sqrt();
        row.iter_mut().for_each(|entry| entry.1 /= length.max(1e-12));
    }
    stage.check_cancelled()?;
    let entries = rows.iter().zip(0..).flat_map(|(row, node)| {
        row.iter().map(move |&(feature, value)| (feature as usize, (node, value)))
    });
    let columns = Lists::grouped(feature_count, entries);
    let times = |sparse: &Lists<(u32, f32)>, dense: &Points| {
        dense.linear_combinations(sparse.len(), |at| sparse[at].iter().copied())
    };
    let mut directions = if feature_count > TERM_AXES {
        random_points(feature_count, TERM_AXES, random)
    } else {
        identity(feature_count)
    };
    for _ in 0..if feature_count > TERM_AXES { POWER_STEPS } else { 0 } {
        stage.check_cancelled()?;
        let projected = centred(times(&rows, &directions));
        stage.check_cancelled()?;
        directions = orthonormal(&times(&columns, &projected));
    }
    stage.check_cancelled()?;
    Ok(centred(times(&rows, &directions)))
}

/// The points on their principal components. With terms, only their directions count.
pub(crate) fn on_principal_axes(
    attributes: &Attributes,
    points: &Points,
    random: &mut Random,
) -> Points {
    let mut reduced = if points.axis_count() > MAIN_AXES {
        let stride = (points.len() / POINTS_FOR_MAIN_AXES).max(1);
        let sample = points.select(&Vec::from_iter((0..points.len() as u32).step_by(stride)));
        product(points, &principal_axes(&sample, MAIN_AXES, random))
    } else {
        points.clone()
    };
    if attributes.features.column_count() > attributes.numbers.len() {
        make_unit(&mut reduced);
    }
    reduced
}

/// At most `count` axes, each with its share of the variance, the longest first.
pub(crate) fn principal_components(
    points: &Points,
    count: usize,
    random: &mut Random,
) -> Vec<(f64, Vec<f32>)> {
    let squares = |values: &[f32]| values.iter().map(|&each| f64::from(each * each)).sum::<f64>();
    let total: f64 = points.rows().map(|row| squares(cast_slice(row))).sum();
    let main = product(points, &principal_axes(points, count.min(points.axis_count()), random));
    let component = |axis: usize| {
        let values: Vec<f32> = main.rows().map(|row| cast_slice(row)[axis]).collect();
        (squares(&values) / total.max(1e-12), values)
    };
    let mut components: Vec<_> = (0..main.axis_count()).map(component).collect();
    components.sort_by(|a, b| b.0.total_cmp(&a.0));
    components
}

/// The first `count`, by orthogonal iteration.
fn principal_axes(points: &Points, count: usize, random: &mut Random) -> Points {
    let spread = points.gram();
    let step = |directions: Points, _| orthonormal(&product(&spread, &directions));
    let start = random_points(points.axis_count(), count, random);
    (0..STEPS_TO_MAIN_AXES).fold(start, step)
}

fn make_unit(points: &mut Points) {
    points.par_rows_mut().for_each(|row| {
        let square = sum_lanes(row.iter().fold(f32x4::ZERO, |sum, &each| sum + each * each));
        row.iter_mut().for_each(|value| *value *= splat(1.0 / square.sqrt().max(1e-6)));
    });
}

pub(crate) fn centred(mut points: Points) -> Points {
    let count = points.len();
    let mean =
        points.linear_combinations(1, |_| (0..count as u32).map(|at| (at, 1.0 / count as f32)));
    points.par_rows_mut().for_each(|row| {
        row.iter_mut().zip(mean.row(0)).for_each(|(value, &mean)| *value -= mean);
    });
    points
}

fn random_points(count: usize, axes: usize, random: &mut Random) -> Points {
    let mut points = Points::zeros(count, axes);
    for row in points.rows_mut() {
        cast_slice_mut::<_, f32>(row).fill_with(|| random.random_range(-1.0..1.0));
    }
    points
}

fn identity(size: usize) -> Points {
    let mut points = Points::zeros(size, size);
    points.rows_mut().enumerate().for_each(|(at, row)| cast_slice_mut(row)[at] = 1.0_f32);
    points
}

fn product(left: &Points, right: &Points) -> Points {
    right.linear_combinations(left.len(), |at| (0..).zip(cast_slice(left.row(at)).iter().copied()))
}

/// Orthonormal axes with the same span, by Cholesky's QR. One that the earlier ones span is zero.
fn orthonormal(points: &Points) -> Points {
    let (size, gram) = (points.axis_count(), points.gram());
    let inner = |axis: usize, mix: &[f64]| -> f64 {
        let row = cast_slice::<_, f32>(gram.row(axis));
        row.iter().zip(mix).map(|(&entry, share)| f64::from(entry) * share).sum()
    };
    let mut mixes: Vec<Vec<f64>> = Vec::new();
    let mut change = Points::zeros(size, size);
    for axis in 0..size {
        let mut mix = vec![0.0; axis + 1];
        mix[axis] = 1.0;
        let before = inner(axis, &mix);
        for earlier in &mixes {
            let along = inner(axis, earlier);
            mix.iter_mut().zip(earlier).for_each(|(share, other)| *share -= along * other);
        }
        let after = inner(axis, &mix);
        let scale = if after > 1e-5 * before { 1.0 / after.sqrt() } else { 0.0 };
        for (share, row) in mix.iter_mut().zip(change.rows_mut()) {
            *share *= scale;
            cast_slice_mut(row)[axis] = *share as f32;
        }
        mixes.push(mix);
    }
    product(points, &change)
}
