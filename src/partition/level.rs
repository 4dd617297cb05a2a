//! One level of the hierarchy: a graph whose nodes stand for groups of the level below.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Objective, Partition};
use crate::measure::modularity_by_volumes;
use crate::network::{GatheredLinks, Graph, Renumbering};
use crate::numeric::{HashTally, Lists};
use crate::parallel::PerThread;

const GROUPS_IN_A_CHUNK: usize = 64;

#[derive(Clone)]
pub(crate) struct Level<'a> {
    /// Without self-loops: they move with their node, and so never change a move's gain.
    pub graph: Cow<'a, Graph>,
    /// For each node, the total strength of the original nodes in it.
    pub volumes: Vec<f64>,
    resolution: f64,
    /// γ / 2m.
    chance_per_volume: f64,
}

impl<'a> Level<'a> {
    pub fn of(graph: &'a Graph, objective: Objective) -> Self {
        let strengths = graph.nodes().into_par_iter().map(|node| graph.strength(node)).collect();
        Self::with_volumes(graph, strengths, objective)
    }

    /// For nodes that stand for sets with edges inside them, or weights that may be negative.
    pub fn with_volumes(
        graph: &'a Graph,
        volumes: Vec<f64>,
        Objective { resolution }: Objective,
    ) -> Self {
        let total: f64 = volumes.iter().sum();
        let chance_per_volume = if total > 0.0 { resolution / total } else { 0.0 };
        Self { graph: Cow::Borrowed(graph), volumes, resolution, chance_per_volume }
    }

    pub fn modularity(&self, groups: &Partition) -> f64 {
        modularity_by_volumes(&self.graph, &self.volumes, &groups.labels, self.resolution)
    }

    pub fn node_count(&self) -> usize {
        self.volumes.len()
    }

    /// The gain in modularity, times m, from joining two sets with `weight` between them.
    pub fn gain(&self, weight: f64, volume: f64, other_volume: f64) -> f64 {
        weight - self.chance_per_volume * volume * other_volume
    }

    /// The total volume under each label below `count`.
    pub fn volumes_by_label(&self, labels: &[u32], count: usize) -> Vec<f64> {
        let mut totals = vec![0.0; count];
        labels
            .iter()
            .zip(&self.volumes)
            .for_each(|(&label, volume)| totals[label as usize] += volume);
        totals
    }

    pub fn renumbered(&self, order: &Renumbering) -> Self {
        let graph = Cow::Owned(order.graph(&self.graph));
        Self { graph, volumes: order.values(&self.volumes), ..*self }
    }

    /// The next level, with a node for each group.
    pub fn aggregate(&self, groups: &Partition) -> Self {
        let (members, scratches) = (groups.members(), PerThread::new());
        let merge_chunk = |first: usize, (links, sums): &mut (GatheredLinks, HashTally)| {
            let chunk = first..groups.count.min(first + GROUPS_IN_A_CHUNK);
            links.fill(&self.graph, members.items_in(chunk.clone()));
            links.map_through(&groups.labels);
            let (mut neighbours, mut weights, mut place) = (Lists::default(), Vec::new(), 0);
            for group in chunk {
                let span = links.span(place..place + members[group].len());
                place += members[group].len();
                let row = sums.of(&links.targets[span.clone()], &links.weights[span], groups.count);
                let outward = row.iter().filter(|sum| sum.key as usize != group);
                weights.extend(outward.clone().map(|sum| sum.total));
                neighbours.push(outward.map(|sum| sum.key));
            }
            (neighbours, weights)
        };
        let (neighbours, weights): (Vec<_>, Vec<_>) = (0..groups.count)
            .into_par_iter()
            .step_by(GROUPS_IN_A_CHUNK)
            .map(|first| scratches.with(Default::default, |scratch| merge_chunk(first, scratch)))
            .unzip();
        let (neighbours, weights) =
            rayon::join(|| Lists::concat(neighbours), move || weights.concat());
        Self {
            graph: Cow::Owned(Graph::from_parts(neighbours, Some(weights))),
            volumes: self.volumes_by_label(&groups.labels, groups.count),
            ..*self
        }
    }
}
