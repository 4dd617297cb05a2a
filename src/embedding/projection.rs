//! Attributes as points of few dimensions, by latent semantic analysis and principal components.

use bytemuck::{cast_slice, cast_slice_mut};
use rand::RngExt;

use super::Points;
use crate::error::Result;
use crate::network::BinaryFeatures;
use crate::numeric::simd::{f32x4, splat, sum_lanes};
use crate::numeric::{Lists, Random};
use crate::progress::Stage;

/// Terms are projected onto this many leading singular vectors.
const TERM_AXES: usize = 64;
const POWER_ITERATIONS: usize = 3;
/// Similarity is measured on this many principal axes.
const PRINCIPAL_AXES: usize = 16;
const PCA_ITERATIONS: usize = 30;
/// The principal axes are estimated from about this many points. More would hardly change them.
const PCA_SAMPLE_SIZE: usize = 25_000;

/// A table's attributes, as [`encode`](super::encode) gives them.
pub(crate) struct Attributes<'a> {
    pub features: &'a BinaryFeatures,
    pub numbers: Vec<&'a [f32]>,
}

/// Places the nodes by their attributes. Each numeric column has variance 1, and the terms together
/// have variance 1 for each column that they come from.
pub(crate) fn embed(attributes: &Attributes, random: &mut Random, stage: Stage) -> Result<Points> {
    stage.check_cancelled()?;
    let features = attributes.features;
    let term_axes = features.len().min(TERM_AXES);
    let axes = term_axes + attributes.numbers.len();
    let mut points = truncated_svd(features.tf_idf(), features.len(), axes, random, stage)?;
    let scale = splat((features.column_count() as f32).sqrt());
    points.for_each_row(stage, &|node, row| {
        normalise(row);
        row.iter_mut().for_each(|value| *value *= scale);
        let numbers = attributes.numbers.iter().map(|column| column[node]);
        let imputed = numbers.map(|value| if value.is_nan() { 0.0 } else { value });
        cast_slice_mut(row)[term_axes..]
            .iter_mut()
            .zip(imputed)
            .for_each(|(slot, value)| *slot = value);
    })?;
    Ok(points)
}

/// Normalises the rows and projects them onto their leading singular vectors, which a randomised
/// SVD finds by subspace iteration. The points have `axes` axes, of which the further ones are zero.
fn truncated_svd(
    mut rows: Lists<(u32, f32)>,
    feature_count: usize,
    axes: usize,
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
    let multiply = |sparse: &Lists<(u32, f32)>, dense: &Points| {
        dense.linear_combinations(sparse.len(), stage, |index| sparse[index].iter().copied())
    };
    let mut directions = if feature_count > TERM_AXES {
        random_points(feature_count, TERM_AXES, random)
    } else {
        identity(feature_count)
    };
    for _ in 0..if feature_count > TERM_AXES { POWER_ITERATIONS } else { 0 } {
        let projected = centred(multiply(&rows, &directions)?, stage)?;
        directions = orthonormalised(&multiply(&columns, &projected)?, stage)?;
    }
    let mut widened = Points::zeros(feature_count, axes);
    for (wide, row) in widened.rows_mut().zip(directions.rows()) {
        wide[..row.len()].copy_from_slice(row);
    }
    centred(multiply(&rows, &widened)?, stage)
}

/// Projects the points onto their principal axes. If columns of terms outnumber numeric columns,
/// the points are then normalised, so that only their directions count.
pub(crate) fn on_principal_axes(
    attributes: &Attributes,
    points: &Points,
    random: &mut Random,
    stage: Stage,
) -> Result<Points> {
    let mut reduced = if points.axis_count() > PRINCIPAL_AXES {
        let stride = (points.len() / PCA_SAMPLE_SIZE).max(1);
        let sample = points.select(&Vec::from_iter((0..points.len() as u32).step_by(stride)));
        product(points, &principal_axes(&sample, random, stage)?, stage)?
    } else {
        points.clone()
    };
    if attributes.features.column_count() > attributes.numbers.len() {
        reduced.for_each_row(stage, &|_, row| normalise(row))?;
    }
    Ok(reduced)
}

/// Finds the first principal axes by orthogonal iteration.
fn principal_axes(points: &Points, random: &mut Random, stage: Stage) -> Result<Points> {
    let scatter_matrix = points.gram(stage)?;
    let step = |directions: Points, _| {
        orthonormalised(&product(&scatter_matrix, &directions, stage)?, stage)
    };
    let start = random_points(points.axis_count(), PRINCIPAL_AXES, random);
    (0..PCA_ITERATIONS).try_fold(start, step)
}

fn normalise(row: &mut [f32x4]) {
    let squared_length = sum_lanes(row.iter().fold(f32x4::ZERO, |sum, &value| sum + value * value));
    row.iter_mut().for_each(|value| *value *= splat(1.0 / squared_length.sqrt().max(1e-6)));
}

pub(crate) fn centred(mut points: Points, stage: Stage) -> Result<Points> {
    let count = points.len();
    let shares = |_| (0..count as u32).map(|index| (index, 1.0 / count as f32));
    let mean = points.linear_combinations(1, stage, shares)?;
    points.for_each_row(stage, &|_, row| {
        row.iter_mut().zip(mean.row(0)).for_each(|(value, &mean)| *value -= mean);
    })?;
    Ok(points)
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
    points.rows_mut().enumerate().for_each(|(index, row)| cast_slice_mut(row)[index] = 1.0_f32);
    points
}

fn product(left: &Points, right: &Points, stage: Stage) -> Result<Points> {
    right.linear_combinations(left.len(), stage, |index| {
        (0..).zip(cast_slice(left.row(index)).iter().copied())
    })
}

/// Orthonormalises the axes by Cholesky QR. An axis that the earlier ones span becomes zero.
fn orthonormalised(points: &Points, stage: Stage) -> Result<Points> {
    let size = points.axis_count();
    let gram = points.gram(stage)?;
    let inner_product = |axis: usize, coefficients: &[f64]| -> f64 {
        let row = cast_slice::<_, f32>(gram.row(axis));
        row.iter()
            .zip(coefficients)
            .map(|(&entry, coefficient)| f64::from(entry) * coefficient)
            .sum()
    };
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut change_of_basis = Points::zeros(size, size);
    for axis in 0..size {
        let mut coefficients = vec![0.0; axis + 1];
        coefficients[axis] = 1.0;
        let initial_square = inner_product(axis, &coefficients);
        for earlier in &basis {
            let projection = inner_product(axis, earlier);
            coefficients
                .iter_mut()
                .zip(earlier)
                .for_each(|(coefficient, other)| *coefficient -= projection * other);
        }
        let residual_square = inner_product(axis, &coefficients);
        let scale = if residual_square > 1e-5 * initial_square {
            1.0 / residual_square.sqrt()
        } else {
            0.0
        };
        for (coefficient, row) in coefficients.iter_mut().zip(change_of_basis.rows_mut()) {
            *coefficient *= scale;
            cast_slice_mut(row)[axis] = *coefficient as f32;
        }
        basis.push(coefficients);
    }
    product(points, &change_of_basis, stage)
}
