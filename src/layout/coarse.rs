//! A large network starts from the layout of a smaller one, whose nodes are groups of its own.

use rand::RngExt;

use super::{Layout, Point, REPULSION};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::partition::coarsen;
use crate::progress::Stage;

/// A coarse level that keeps more than this share of the nodes would only cost time.
const MAX_SIZE_RATIO: f32 = 0.7;

pub(super) struct CoarseLevel {
    /// For each node of the finer level, the coarse node that contains it.
    labels: Vec<u32>,
    graph: Graph,
    layout: Layout,
}

impl CoarseLevel {
    /// Coarsens `graph`, or returns `None` if that would not shrink it enough.
    pub fn of(fine: &Layout, graph: &Graph, stage: Stage) -> Result<Option<Self>> {
        let (labels, coarse_graph) = coarsen(graph, stage)?;
        if coarse_graph.node_count() as f32 > MAX_SIZE_RATIO * graph.node_count() as f32 {
            return Ok(None);
        }
        let mut masses = vec![0.0; coarse_graph.node_count()];
        labels.iter().zip(&fine.masses).for_each(|(&group, mass)| masses[group as usize] += mass);
        // A coarse link stands for many links and pulls as hard as they all do, so it has no cap.
        let layout = Layout::with_masses(&coarse_graph, masses, fine.mean_weight, f32::MAX);
        Ok(Some(Self { labels, graph: coarse_graph, layout }))
    }

    /// Takes one step, and returns whether the coarse layout has settled.
    pub fn step(&mut self, stage: Stage) -> Result<bool> {
        self.layout.step(&self.graph, stage)?;
        Ok(self.layout.is_settled())
    }

    /// Places each node of the finer level at random near its group's position.
    pub fn fine_positions(&self) -> Vec<Point> {
        let centres = self.layout.positions();
        let mut random = seeded(1);
        let position = |&group: &u32| {
            let radius = 0.3 * (REPULSION * self.layout.masses[group as usize]).sqrt();
            centres[group as usize]
                .map(|coordinate| coordinate + radius * random.random_range(-1.0..1.0))
        };
        self.labels.iter().map(position).collect()
    }
}
