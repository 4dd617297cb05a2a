//! The nodes as points, placed by their attributes. Clusters of the points start the model off.

use super::model::Table;
use crate::embedding::{Points, centred, embed, k_means, on_principal_axes};
use crate::error::Result;
use crate::methods::leiden::leiden;
use crate::network::Graph;
use crate::numeric::Random;
use crate::partition::{Level, Objective, Partition};
use crate::progress::Stage;

/// A point is linked to √(n/2) neighbours, but to no more than t-SNE's usual perplexity.
const MAX_NEIGHBOURS: usize = 30;
/// A graph of nearest neighbours falls apart even where the points are even, so it is cut coarsely.
const NEIGHBOUR_RESOLUTION: f64 = 0.5;
/// How far attributes are carried along the links. Graph convolutions do best with 2 to 10 steps.
const WALK_STEPS: usize = 4;

pub(super) struct Space {
    all_axes: Points,
    principal_axes: Points,
}

impl Space {
    pub fn of(table: &Table, random: &mut Random, stage: Stage) -> Result<Self> {
        Self::new(table, embed(&table.attributes(), random, stage)?, random, stage)
    }

    fn new(table: &Table, all_axes: Points, random: &mut Random, stage: Stage) -> Result<Self> {
        let principal_axes = on_principal_axes(&table.attributes(), &all_axes, random, stage)?;
        Ok(Self { all_axes, principal_axes })
    }

    /// Moves each point to the sum of where lazy random walks of up to `WALK_STEPS` steps end.
    pub fn smoothed(
        &self,
        table: &Table,
        graph: &Graph,
        random: &mut Random,
        stage: Stage,
    ) -> Result<Self> {
        let mut smoothed = self.all_axes.clone();
        for _ in 0..WALK_STEPS {
            smoothed = smoothed.linear_combinations(graph.node_count(), stage, |node| {
                let (node, strength) = (node as u32, graph.strength(node as u32));
                let stay = if strength > 0.0 { strength / graph.degree(node) as f64 } else { 1.0 };
                let steps = graph.links(node).chain([(node, stay)]);
                steps.map(move |(other, weight)| (other, (weight / (strength + stay)) as f32))
            })?;
            smoothed.for_each_row(stage, &|node, row| {
                row.iter_mut().zip(self.all_axes.row(node)).for_each(|(sum, &own)| *sum += own);
            })?;
        }
        Self::new(table, centred(smoothed, stage)?, random, stage)
    }

    /// Leiden's groups in the nearest-neighbour graph of a sample. Each other point joins the group
    /// with the nearest centre.
    pub fn clusters(&self, seed: u64, stage: Stage) -> Result<Partition> {
        let (sample, sampled) = self.principal_axes.sample(seed);
        let graph =
            sample.neighbour_graph(MAX_NEIGHBOURS.min((sample.len() / 2).isqrt()), stage)?;
        let level = Level::of(&graph, Objective { resolution: NEIGHBOUR_RESOLUTION });
        let groups = leiden(&level, 4, seed, stage.silent())?.0;
        let members = groups.members();
        let centres = sample.linear_combinations(groups.count, stage, |group| {
            let share = 1.0 / members[group].len() as f32;
            members[group].iter().map(move |&point| (point, share))
        })?;
        let mut labels = self.principal_axes.nearest_of(&centres, stage)?;
        sampled.iter().zip(groups.labels).for_each(|(&node, own)| labels[node as usize] = own);
        Ok(Partition::renumbered(labels))
    }

    /// At most `count` groups, by k-means.
    pub fn k_means(&self, count: usize, seed: u64, stage: Stage) -> Result<Partition> {
        let centres =
            k_means::best_fit(&self.all_axes.sample(seed).0, count, 1, seed, stage)?.centres;
        Ok(Partition::renumbered(self.all_axes.nearest_of(&centres, stage)?))
    }
}
