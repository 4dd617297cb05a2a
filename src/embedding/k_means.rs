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
const MOST_ROUNDS: usize = 50;
const TOLERANCE: f64 = 1e-4;
const MOST_BY_ELBOW: usize = 20;
/// k-means++ keeps the best of this many draws for each centre.
const DRAWS: usize = 3;

pub(crate) struct Fit {
    pub centres: Points,
    pub labels: Vec<u32>,
    /// The sum of squared distances to the centres.
    pub inertia: f64,
}

/// The best of several starts on a sample, then settled on all points.
pub(crate) fn cluster(points: &Points, count: usize, seed: u64, stage: Stage) -> Result<Partition> {
    let start = best_fit(&points.sample(seed).0, count, RESTARTS, seed, stage)?;
    Ok(Partition::renumbered(settle(points, start.centres, stage)?.labels))
}

/// The count at which the curve of inertia lies farthest below the line between its ends.
pub(crate) fn elbow(points: &Points, seed: u64, stage: Stage) -> Result<usize> {
    let sample = points.sample(seed).0;
    let most = MOST_BY_ELBOW.min(sample.len());
    let inertia = |count: usize| Ok(best_fit(&sample, count, ELBOW_RESTARTS, seed, stage)?.inertia);
    let curve: Vec<f64> = (1..most + 1).into_par_iter().map(inertia).collect::<Result<_>>()?;
    let fall = (curve[0] - curve[most - 1]) / (most - 1).max(1) as f64;
    let depth = |at: usize| curve[0] - fall * at as f64 - curve[at];
    Ok(1 + (0..most).fold(0, |best, at| if depth(at) > depth(best) { at } else { best }))
}

pub(crate) fn best_fit(
    points: &Points,
    count: usize,
    restarts: u64,
    seed: u64,
    stage: Stage,
) -> Result<Fit> {
    let from = |restart: u64| {
        settle(points, spread_centres(points, count, &mut seeded(seed + (restart << 40))), stage)
    };
    let others: Vec<Fit> = (1..restarts).into_par_iter().map(from).collect::<Result<_>>()?;
    Ok(others
        .into_iter()
        .fold(from(0)?, |best, next| if next.inertia < best.inertia { next } else { best }))
}

/// Fewer than `count` if there are not that many distinct points.
fn spread_centres(points: &Points, count: usize, random: &mut Random) -> Points {
    let with_centre = |distances: &[f32], centre: usize| -> Vec<f32> {
        let to_centre = points.rows().map(|row| square_distance(row, points.row(centre)));
        to_centre.zip(distances).map(|(new, &old)| new.min(old)).collect()
    };
    let total = |distances: &[f32]| distances.iter().map(|&each| f64::from(each)).sum::<f64>();
    let mut centres = vec![random.random_range(0..points.len() as u32)];
    let mut distances = with_centre(&vec![f32::MAX; points.len()], centres[0] as usize);
    while centres.len() < count {
        let draws = (0..DRAWS).filter_map(|_| {
            let mut left = random.random::<f64>() * total(&distances);
            let drawn = distances.iter().position(|&each| {
                left -= f64::from(each);
                left < 0.0
            })?;
            Some((drawn, with_centre(&distances, drawn)))
        });
        let Some((centre, nearer)) = draws.min_by(|a, b| total(&a.1).total_cmp(&total(&b.1)))
        else {
            break;
        };
        centres.push(centre as u32);
        distances = nearer;
    }
    points.select(&centres)
}

fn settle(points: &Points, mut centres: Points, stage: Stage) -> Result<Fit> {
    let (mut nearest, mut inertia) = (Vec::new(), f64::MAX);
    for _ in 0..MOST_ROUNDS {
        stage.check_cancelled()?;
        let each = (0..points.len()).into_par_iter().with_min_len(1024);
        each.map(|point| centres.nearest(points.row(point))).collect_into_vec(&mut nearest);
        let before = std::mem::replace(
            &mut inertia,
            nearest.iter().map(|&(_, square)| f64::from(square)).sum(),
        );
        if before - inertia <= TOLERANCE * inertia {
            break;
        }
        let mut sizes = vec![0.0; centres.len()];
        let mut rows: Vec<&mut [f32x4]> = centres.rows_mut().collect();
        for (row, &(centre, _)) in points.rows().zip(&nearest) {
            // A running mean, which leaves the centre of an empty cluster where it is.
            sizes[centre as usize] += 1.0;
            let share = splat(1.0 / sizes[centre as usize]);
            rows[centre as usize]
                .iter_mut()
                .zip(row)
                .for_each(|(mean, &value)| *mean += (value - *mean) * share);
        }
    }
    Ok(Fit { centres, labels: nearest.into_iter().map(|(centre, _)| centre).collect(), inertia })
}
