//! A large network starts from the layout of a smaller one, whose nodes are groups of its own.

use rand::RngExt;

use super::{Layout, Point, REPULSION};
use crate::network::Graph;
use crate::numeric::seeded;
use crate::partition::coarsen;

/// A level that is not this much smaller would only cost time.
const MOST_LEFT: f32 = 0.7;

pub(super) struct Coarse {
    /// For each node of the finer level, its node here.
    labels: Vec<u32>,
    graph: Graph,
    layout: Layout,
}

impl Coarse {
    /// `None` if the graph cannot be made smaller.
    pub fn of(fine: &Layout, graph: &Graph) -> Option<Self> {
        let (labels, smaller) = coarsen(graph);
        if smaller.node_count() as f32 > MOST_LEFT * graph.node_count() as f32 {
            return None;
        }
        let mut masses = vec![0.0; smaller.node_count()];
        labels.iter().zip(&fine.masses).for_each(|(&group, mass)| masses[group as usize] += mass);
        // A link there stands for many, and pulls as hard as they all do.
        let layout = Layout::with(&smaller, masses, fine.mean_weight, f32::MAX);
        Some(Self { labels, graph: smaller, layout })
    }

    /// Returns whether it has settled.
    pub fn step(&mut self) -> bool {
        self.layout.step(&self.graph);
        self.layout.is_settled()
    }

    /// Each node of the finer level, somewhere about its group.
    pub fn scattered(&self) -> Vec<Point> {
        let (middles, mut random) = (self.layout.positions(), seeded(1));
        let place = |&group: &u32| {
            let reach = 0.3 * (REPULSION * self.layout.masses[group as usize]).sqrt();
            middles[group as usize].map(|along| along + reach * random.random_range(-1.0..1.0))
        };
        self.labels.iter().map(place).collect()
    }
}
