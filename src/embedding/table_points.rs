//! The coordinates that a table's columns give each node.

use rand::RngExt;
use rayon::prelude::*;

use super::Points;
use crate::network::{BinaryFeatures, Network, Values};
use crate::numeric::{Random, seeded};

/// More binary features than this are projected onto this many principal components.
const MAX_BINARY_AXES: usize = 32;
const POWER_ITERATIONS: usize = 4;

impl Points {
    /// Places the nodes by their attributes. Each of `numbers` has variance 1, and the binary
    /// features are scaled to a total variance of 1 for each column that they come from.
    pub fn from_attributes(network: &Network, numbers: &[Vec<f32>], seed: u64) -> Self {
        let non_numeric =
            network.columns.iter().filter(|column| !matches!(column.values, Values::Number(_)));
        let features = BinaryFeatures::of(non_numeric, network.node_count());
        let mut axes = binary_axes(&features, &mut seeded(seed));
        let variance = axes.iter().flatten().map(|&value| f64::from(value * value)).sum::<f64>()
            / network.node_count() as f64;
        let columns = features.column_count();
        let scale = (columns as f64 / variance.max(1e-12)).sqrt() as f32;
        axes.iter_mut().flatten().for_each(|value| *value *= scale);
        axes.extend_from_slice(numbers);
        Self::from_axes(&axes, network.node_count())
    }
}

/// Returns the centred features in a random basis, or their principal components if they are many.
fn binary_axes(features: &BinaryFeatures, random: &mut Random) -> Vec<Vec<f32>> {
    let project = |direction: &Vec<f32>| {
        let sums = features
            .node_features
            .iter()
            .map(|row| row.iter().map(|&feature| direction[feature as usize]).sum());
        let mut axis: Vec<f32> = sums.collect();
        let mean =
            (axis.iter().map(|&value| f64::from(value)).sum::<f64>() / axis.len() as f64) as f32;
        axis.iter_mut().for_each(|value| *value -= mean);
        axis
    };
    let mut directions =
        random_directions(features.len(), features.len().min(MAX_BINARY_AXES), random);
    // A full set of directions only rotates the space, which changes no distance.
    for _ in 0..if features.len() > MAX_BINARY_AXES { POWER_ITERATIONS } else { 0 } {
        directions.par_iter_mut().for_each(|direction| {
            let axis = project(direction);
            *direction = features
                .holders
                .iter()
                .map(|nodes| nodes.iter().map(|&node| axis[node as usize]).sum())
                .collect();
        });
        orthonormalise(&mut directions);
    }
    directions.par_iter().map(project).collect()
}

pub(crate) fn random_directions(length: usize, count: usize, random: &mut Random) -> Vec<Vec<f32>> {
    let mut directions: Vec<Vec<f32>> =
        (0..count).map(|_| (0..length).map(|_| random.random_range(-1.0..1.0)).collect()).collect();
    orthonormalise(&mut directions);
    directions
}

/// Applies the Gram–Schmidt process. A direction that the earlier ones already span becomes zero.
pub(crate) fn orthonormalise(directions: &mut [Vec<f32>]) {
    let dot = |a: &[f32], b: &[f32]| {
        a.iter().zip(b).map(|(&x, &y)| f64::from(x) * f64::from(y)).sum::<f64>()
    };
    for index in 0..directions.len() {
        let (earlier, [direction, ..]) = directions.split_at_mut(index) else { continue };
        let initial_square = dot(direction, direction);
        for other in earlier.iter() {
            let projection = dot(direction, other) as f32;
            direction.iter_mut().zip(other).for_each(|(value, other)| *value -= projection * other);
        }
        let residual_square = dot(direction, direction);
        let scale = if residual_square > 1e-9 * initial_square {
            (1.0 / residual_square.sqrt()) as f32
        } else {
            0.0
        };
        direction.iter_mut().for_each(|value| *value *= scale);
    }
}
