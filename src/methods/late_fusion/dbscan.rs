//! DBSCAN: Ester, Kriegel, Sander and Xu (1996).

use crate::embedding::{Points, square_distance};
use crate::error::Result;
use crate::partition::Partition;
use crate::progress::Stage;

/// If no radius is given, it is set so that this share of the points are core points.
const CORE_SHARE: f64 = 0.75;

/// A core point has `min_points` within the radius, itself included. Each noise point is a group of
/// its own.
pub(super) fn cluster(
    points: &Points,
    radius: Option<f64>,
    min_points: usize,
    stage: Stage,
) -> Result<Partition> {
    let nearest = points.neighbours(min_points.max(2), stage)?;
    let square_core_distances: Vec<f32> = nearest.iter().map(|row| row[row.len() - 1].0).collect();
    let square_radius = radius.map(|radius| (radius * radius) as f32).unwrap_or_else(|| {
        let mut sorted = square_core_distances.clone();
        sorted.sort_by(f32::total_cmp);
        sorted[(CORE_SHARE * sorted.len() as f64) as usize]
    });
    let is_core = |point: usize| square_core_distances[point] <= square_radius;

    let mut labels: Vec<Option<u32>> = vec![None; points.len()];
    for first in (0..points.len()).filter(|&point| is_core(point)) {
        let mut pending = Vec::from_iter(labels[first].is_none().then_some(first));
        while let Some(core) = pending.pop() {
            stage.check_cancelled()?;
            for (other, label) in labels.iter_mut().enumerate().filter(|(_, label)| label.is_none())
            {
                if square_distance(points.row(core), points.row(other)) <= square_radius {
                    *label = Some(first as u32);
                    pending.extend(is_core(other).then_some(other));
                }
            }
        }
    }
    Ok(Partition::renumbered(
        labels.into_iter().zip(0..).map(|(label, point)| label.unwrap_or(point)).collect(),
    ))
}
