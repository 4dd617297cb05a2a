//! One level of the hierarchy: a graph whose nodes stand for groups of the level below.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Objective, Partition};
use crate::measure::modularity_by_volumes;
use crate::network::{GatheredLinks, Graph, Renumbering};
use crate::numeric::{HashTally, Lists};
use crate::parallel::PerThread;

const GROUPS_PER_CHUNK: usize = 64;

#[derive(Clone)]
pub(crate) struct Level<'a> {
    /// The graph has no self-loops: they move with their node, and so never change a move's gain.
    pub graph: Cow<'a, Graph>,
    /// For each node, the total strength of the original nodes in it.
    pub volumes: Vec<f64>,
    resolution: f64,
    /// γ / 2m, which turns the product of two volumes into the weight expected between them.
    null_model_factor: f64,
}

impl<'a> Level<'a> {
    pub fn of(graph: &'a Graph, objective: Objective) -> Self {
        let strengths = graph.nodes().into_par_iter().map(|node| graph.strength(node)).collect();
        Self::with_volumes(graph, strengths, objective)
    }

    /// Takes volumes that differ from the strengths, as when nodes stand for sets with edges inside
    /// them, or when weights may be negative.
    pub fn with_volumes(
        graph: &'a Graph,
        volumes: Vec<f64>,
        Objective { resolution }: Objective,
    ) -> Self {
        let total: f64 = volumes.iter().sum();
        let null_model_factor = if total > 0.0 { resolution / total } else { 0.0 };
        Self { graph: Cow::Borrowed(graph), volumes, resolution, null_model_factor }
    }

    pub fn modularity(&self, groups: &Partition) -> f64 {
        modularity_by_volumes(&self.graph, &self.volumes, &groups.labels, self.resolution)
    }

    pub fn node_count(&self) -> usize {
        self.volumes.len()
    }

    /// The gain in modularity, times m, from joining two sets with `weight` between them.
    pub fn modularity_gain(&self, weight: f64, volume: f64, other_volume: f64) -> f64 {
        weight - self.null_model_factor * volume * other_volume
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

    pub fn renumbered(&self, renumbering: &Renumbering) -> Self {
        let graph = Cow::Owned(renumbering.graph(&self.graph));
        Self { graph, volumes: renumbering.values(&self.volumes), ..*self }
    }

    /// Builds the next level, which has a node for each group.
    pub fn aggregate(&self, groups: &Partition) -> Self {
        let members = groups.members();
        let scratches = PerThread::new();
        let aggregate_chunk = |first: usize, (links, tally): &mut (GatheredLinks, HashTally)| {
            let chunk = first..groups.count.min(first + GROUPS_PER_CHUNK);
            links.fill(&self.graph, members.items_in(chunk.clone()));
            links.map_through(&groups.labels);
            let mut neighbours = Lists::default();
            let mut weights = Vec::new();
            let mut offset = 0;
            for group in chunk {
                let span = links.span(offset..offset + members[group].len());
                offset += members[group].len();
                let row = tally.sum_by_key(
                    &links.targets[span.clone()],
                    &links.weights[span],
                    groups.count,
                );
                let to_other_groups = row.iter().filter(|sum| sum.key as usize != group);
                weights.extend(to_other_groups.clone().map(|sum| sum.total));
                neighbours.push(to_other_groups.map(|sum| sum.key));
            }
            (neighbours, weights)
        };
        let (neighbours, weights): (Vec<_>, Vec<_>) = (0..groups.count)
            .into_par_iter()
            .step_by(GROUPS_PER_CHUNK)
            .map(|first| {
                scratches.with(Default::default, |scratch| aggregate_chunk(first, scratch))
            })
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
