//! Lloyd's k-means from a k-means++ start, and the elbow for its number of clusters.

use rand::RngExt;
use rayon::prelude::*;

use super::points::{Points, square_distance};
use crate::error::Result;
use crate::numeric::simd::{f32x4, splat};
use crate::numeric::{Random, seeded};
use crate::partition::Partition;
use crate::progress::Stage;

const RESTARTS: u64 = 8;
const ELBOW_RESTARTS: u64 = 2;
const MAX_ITERATIONS: usize = 50;
/// Iteration stops once the inertia falls by no more than this share of itself.
const TOLERANCE: f64 = 1e-4;
const MAX_ELBOW_CLUSTERS: usize = 20;
/// k-means++ keeps the best of this many draws for each centre.
const CANDIDATES_PER_CENTRE: usize = 3;

pub(crate) struct Fit {
    pub centres: Points,
    pub labels: Vec<u32>,
    /// The sum of squared distances to the centres.
    pub inertia: f64,
}

/// Takes the best of several restarts on a sample, then runs Lloyd's algorithm on all points.
pub(crate) fn cluster(points: &Points, count: usize, seed: u64, stage: Stage) -> Result<Partition> {
    let start = best_fit(&points.sample(seed).0, count, RESTARTS, seed, stage)?;
    Ok(Partition::renumbered(lloyd(points, start.centres, stage)?.labels))
}

/// Returns the number of clusters at which the curve of inertia lies farthest below its chord.
pub(crate) fn elbow(points: &Points, seed: u64, stage: Stage) -> Result<usize> {
    let sample = points.sample(seed).0;
    let max_count = MAX_ELBOW_CLUSTERS.min(sample.len());
    let inertia = |count: usize| Ok(best_fit(&sample, count, ELBOW_RESTARTS, seed, stage)?.inertia);
    let curve: Vec<f64> = (1..max_count + 1).into_par_iter().map(inertia).collect::<Result<_>>()?;
    let drop_per_cluster = (curve[0] - curve[max_count - 1]) / (max_count - 1).max(1) as f64;
    let below_chord = |index: usize| curve[0] - drop_per_cluster * index as f64 - curve[index];
    Ok(1 + (0..max_count)
        .fold(0, |best, index| if below_chord(index) > below_chord(best) { index } else { best }))
}

pub(crate) fn best_fit(
    points: &Points,
    count: usize,
    restarts: u64,
    seed: u64,
    stage: Stage,
) -> Result<Fit> {
    let fit = |restart: u64| {
        lloyd(points, k_means_plus_plus(points, count, &mut seeded(seed + (restart << 40))), stage)
    };
    let others: Vec<Fit> = (1..restarts).into_par_iter().map(fit).collect::<Result<_>>()?;
    Ok(others
        .into_iter()
        .fold(fit(0)?, |best, next| if next.inertia < best.inertia { next } else { best }))
}

/// Picks `count` initial centres, or fewer if there are not that many distinct points.
fn k_means_plus_plus(points: &Points, count: usize, random: &mut Random) -> Points {
    let with_centre = |distances: &[f32], centre: usize| -> Vec<f32> {
        let to_centre = points.rows().map(|row| square_distance(row, points.row(centre)));
        to_centre.zip(distances).map(|(new, &old)| new.min(old)).collect()
    };
    let total =
        |distances: &[f32]| distances.iter().map(|&distance| f64::from(distance)).sum::<f64>();
    let mut centres = vec![random.random_range(0..points.len() as u32)];
    let mut distances = with_centre(&vec![f32::MAX; points.len()], centres[0] as usize);
    while centres.len() < count {
        let candidates = (0..CANDIDATES_PER_CENTRE).filter_map(|_| {
            let mut remaining = random.random::<f64>() * total(&distances);
            let drawn = distances.iter().position(|&distance| {
                remaining -= f64::from(distance);
                remaining < 0.0
            })?;
            Some((drawn, with_centre(&distances, drawn)))
        });
        let Some((centre, new_distances)) =
            candidates.min_by(|a, b| total(&a.1).total_cmp(&total(&b.1)))
        else {
            break;
        };
        centres.push(centre as u32);
        distances = new_distances;
    }
    points.select(&centres)
}

fn lloyd(points: &Points, mut centres: Points, stage: Stage) -> Result<Fit> {
    let mut nearest = Vec::new();
    let mut inertia = f64::MAX;
    for _ in 0..MAX_ITERATIONS {
        stage.check_cancelled()?;
        let indices = (0..points.len()).into_par_iter().with_min_len(1024);
        indices.map(|point| centres.nearest(points.row(point))).collect_into_vec(&mut nearest);
        let previous_inertia = std::mem::replace(
            &mut inertia,
            nearest.iter().map(|&(_, squared_distance)| f64::from(squared_distance)).sum(),
        );
        if previous_inertia - inertia <= TOLERANCE * inertia {
            break;
        }
        let mut sizes = vec![0.0; centres.len()];
        let mut rows: Vec<&mut [f32x4]> = centres.rows_mut().collect();
        for (row, &(centre, _)) in points.rows().zip(&nearest) {
            // A running mean leaves the centre of an empty cluster where it is.
            sizes[centre as usize] += 1.0;
            let weight = splat(1.0 / sizes[centre as usize]);
            rows[centre as usize]
                .iter_mut()
                .zip(row)
                .for_each(|(mean, &value)| *mean += (value - *mean) * weight);
        }
    }
    Ok(Fit { centres, labels: nearest.into_iter().map(|(centre, _)| centre).collect(), inertia })
}
