//! A large network starts from the layout of a smaller one, whose nodes are groups of its own.

use rand::RngExt;

use super::{Layout, REPULSION};
use crate::methods::coarser;
use crate::network::Graph;
use crate::numeric::seeded;

/// A level that is not this much smaller would only cost time.
const MOST_LEFT: f32 = 0.7;

impl Layout {
    /// Returns whether the graph could be made smaller.
    pub(super) fn start_from_coarser(&mut self, graph: &Graph) -> bool {
        let (labels, smaller) = coarser(graph);
        if smaller.node_count() as f32 > MOST_LEFT * graph.node_count() as f32 {
            return false;
        }
        let mut masses = vec![0.0; smaller.node_count()];
        labels.iter().zip(&self.masses).for_each(|(&group, mass)| masses[group as usize] += mass);
        // A link there stands for many, and pulls as hard as they all do.
        let mut coarse = Self::with(&smaller, masses, self.mean_weight, f32::MAX);
        while !coarse.is_settled() {
            coarse.step(&smaller);
        }
        let mut random = seeded(1);
        for (position, &group) in self.positions.iter_mut().zip(&labels) {
            let reach = 0.3 * (REPULSION * coarse.masses[group as usize]).sqrt();
            *position = coarse.positions[group as usize]
                .map(|along| along + reach * random.random_range(-1.0..1.0));
        }
        true
    }
}
