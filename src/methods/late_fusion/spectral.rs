//! Spectral clustering after Ng, Jordan and Weiss (2002), on a sparse graph of nearest neighbours.

use rayon::prelude::*;

use crate::embedding::{Points, k_means, orthonormalise, random_directions};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::partition::Partition;
use crate::progress::Stage;

/// Each point is linked to this many of its nearest neighbours.
const NEIGHBOURS: usize = 10;
/// Subspace iteration runs this many rounds, and orthonormalises after each.
const ROUNDS: usize = 40;
const POWER_STEPS_PER_ROUND: usize = 10;

pub(super) fn cluster(points: &Points, count: usize, seed: u64, stage: Stage) -> Result<Partition> {
    let graph = points.neighbour_graph(NEIGHBOURS, stage)?;
    let mut axes = leading_subspace(&graph, count.min(points.len()), seed, stage)?;
    for point in 0..points.len() {
        let length =
            axes.iter().map(|axis| axis[point] * axis[point]).sum::<f32>().sqrt().max(1e-12);
        axes.iter_mut().for_each(|axis| axis[point] /= length);
    }
    k_means::cluster(&Points::from_axes(&axes, points.len()), count, seed, stage)
}

/// Finds the span of the top eigenvectors of D^−½ A D^−½ by subspace iteration. k-means sees only
/// distances, so any orthonormal basis of it will do.
pub(super) fn leading_subspace(
    graph: &Graph,
    count: usize,
    seed: u64,
    stage: Stage,
) -> Result<Vec<Vec<f32>>> {
    let scales: Vec<f32> =
        graph.nodes().map(|node| 1.0 / (graph.degree(node).max(1) as f32).sqrt()).collect();
    // The matrix is averaged with the identity, so that no eigenvalue is negative.
    let power_step = |axis: Vec<f32>, _| -> Vec<f32> {
        let neighbour_sum = |node: u32| {
            graph
                .neighbours(node)
                .iter()
                .map(|&other| scales[other as usize] * axis[other as usize])
                .sum::<f32>()
        };
        graph
            .nodes()
            .map(|node| (axis[node as usize] + scales[node as usize] * neighbour_sum(node)) / 2.0)
            .collect()
    };
    let mut axes = random_directions(graph.node_count(), count, &mut seeded(seed));
    for _ in 0..ROUNDS {
        stage.check_cancelled()?;
        axes = axes
            .into_par_iter()
            .map(|axis| (0..POWER_STEPS_PER_ROUND).fold(axis, power_step))
            .collect();
        orthonormalise(&mut axes);
    }
    Ok(axes)
}
