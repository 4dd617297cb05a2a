//! Attributes blended with those of each node's neighbours.

use rayon::prelude::*;

use super::observed::Observed;
use crate::embedding::{Points, centred};
use crate::error::Result;
use crate::progress::Stage;

/// How far attributes are carried along the links.
const WALK_STEPS: usize = 4;

/// The sum of where lazy random walks of 0 to `WALK_STEPS` steps from each node end.
pub(super) fn blend(observed: &Observed, points: &Points, stage: Stage) -> Result<Points> {
    let graph = observed.links.graph;
    let mut blended = points.clone();
    for _ in 0..WALK_STEPS {
        stage.check_cancelled()?;
        blended = blended.linear_combinations(points.len(), |node| {
            let (node, strength) = (node as u32, graph.strength(node as u32));
            let stay = if strength > 0.0 { strength / graph.degree(node) as f64 } else { 1.0 };
            let steps = graph.links(node).chain([(node, stay)]);
            steps.map(move |(other, weight)| (other, (weight / (strength + stay)) as f32))
        });
        blended.par_rows_mut().enumerate().for_each(|(node, row)| {
            row.iter_mut().zip(points.row(node)).for_each(|(sum, &own)| *sum += own);
        });
    }
    Ok(centred(blended))
}
