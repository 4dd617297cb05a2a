//! Faint groups in the attributes, by Horn's parallel analysis.
//!
//! k groups stretch the points along k − 1 axes. That shows against shuffled copies long before
//! the model can place single nodes.

use rayon::prelude::*;

use super::chance::Excess;
use super::observed::Observed;
use crate::embedding::Points;
use crate::embedding::k_means;
use crate::embedding::{embed, principal_components};
use crate::error::Result;
use crate::numeric::seeded;
use crate::partition::Partition;
use crate::progress::Stage;

const MOST_AXES: usize = 32;
/// Fewer copies, the more nodes there are.
const COPIES: [usize; 2] = [3, 12];
const NODES_IN_ALL_COPIES: usize = 40_000;
/// Standard deviations above the copies, for an axis after the first to count.
const FURTHER_AXIS: f64 = 1.0;

pub(super) struct Trends {
    /// Of the logarithm of the first axis's share of the variance.
    pub excess: Excess,
    /// One more than the axes that are longer than chance makes them, and at least 2.
    pub group_count: usize,
    /// The longest first.
    axes: Vec<Vec<f32>>,
}

impl Trends {
    pub fn of(observed: &Observed, seed: u64, stage: Stage) -> Result<Self> {
        let (nodes, graph) = (observed.node_count(), observed.links.graph);
        let of_copy = |copy: usize| {
            let mut random = seeded(seed + ((copy as u64 + 1) << 36));
            let shuffled = observed.shuffled(graph, &mut random);
            let points = embed(&shuffled.attributes(), &mut random, stage)?;
            let components = principal_components(&points, MOST_AXES, &mut random);
            Ok(components.into_iter().map(|(share, _)| share).collect())
        };
        let count = (NODES_IN_ALL_COPIES / nodes).clamp(COPIES[0], COPIES[1]);
        let copies: Vec<Vec<f64>> =
            (0..count).into_par_iter().map(of_copy).collect::<Result<_>>()?;

        let mut random = seeded(seed);
        let points = embed(&observed.attributes(), &mut random, stage)?;
        let (shares, axes): (Vec<_>, Vec<_>) =
            principal_components(&points, MOST_AXES, &mut random).into_iter().unzip();
        let excess = |axis: usize| {
            let ln = |shares: &Vec<f64>| libm::log(shares[axis].max(1e-6));
            Excess::over(ln(&shares), &copies.iter().map(ln).collect::<Vec<_>>(), nodes)
        };
        let further = (1..axes.len()).take_while(|&axis| excess(axis).score > FURTHER_AXIS).count();
        Ok(Self { excess: excess(0), group_count: 2 + further, axes })
    }

    /// By k-means, on the axes that stand out or else on as many as `count` groups span.
    pub fn groups(&self, count: usize, seed: u64, stage: Stage) -> Result<Partition> {
        let axes = &self.axes[..(count.max(self.group_count) - 1).min(self.axes.len())];
        k_means::cluster(&Points::from_axes(axes, axes[0].len()), count, seed, stage)
    }
}
