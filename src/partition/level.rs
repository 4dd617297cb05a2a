//! One level of the hierarchy: a graph whose nodes stand for groups of the level below.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Objective, Partition};
use crate::error::Result;
use crate::measure::{SplitVolume, Volume, inner_strength, modularity_by_volumes};
use crate::network::{GatheredLinks, Graph, Network, Renumbering};
use crate::parallel::PerThread;
use crate::progress::Stage;

const GROUPS_PER_CHUNK: usize = 32;

#[derive(Clone)]
pub(crate) struct Level<'a, V: Volume = f64> {
    /// The net weights. The graph has no self-loops: they move with their node, and so never
    /// change a move's gain.
    pub graph: Cow<'a, Graph>,
    /// In a signed network, the positive links alone. Only these may hold a group together.
    pub positive: Option<Cow<'a, Graph>>,
    /// For each node, the total volume of the original nodes in it.
    pub volumes: Vec<V>,
    resolution: f64,
    null_model: V::NullModel,
}

impl<'a> Level<'a> {
    pub fn of(graph: &'a Graph, objective: Objective) -> Self {
        let strengths = graph.nodes().into_par_iter().map(|node| graph.strength(node)).collect();
        Self::with_volumes(graph, strengths, objective)
    }
}

impl<'a> Level<'a, SplitVolume> {
    /// The level of a network that has signs, direction or modes. For any other it is `None`.
    pub fn of_network(network: &'a Network, objective: Objective) -> Option<Self> {
        let mut level =
            Self::with_volumes(&network.graph, SplitVolume::of_nodes(network)?, objective);
        if let Some(negative) = &network.negative {
            let negated = negative.weighted_edges().map(|(a, b, weight)| (a, b, -weight));
            let edges = network.graph.weighted_edges().chain(negated).collect();
            level.graph = Cow::Owned(Graph::weighted(network.node_count(), edges));
            level.positive = Some(Cow::Borrowed(&network.graph));
        }
        Some(level)
    }
}

impl<'a, V: Volume> Level<'a, V> {
    /// Takes volumes that differ from the strengths, as when nodes stand for sets with edges inside
    /// them, or when weights may be negative.
    pub fn with_volumes(
        graph: &'a Graph,
        volumes: Vec<V>,
        Objective { resolution }: Objective,
    ) -> Self {
        let null_model = V::total(volumes.iter().copied()).null_model(resolution);
        Self { graph: Cow::Borrowed(graph), positive: None, volumes, resolution, null_model }
    }

    pub fn modularity(&self, groups: &Partition) -> f64 {
        let inside = inner_strength(&self.graph, &groups.labels);
        modularity_by_volumes(inside, &self.volumes, &groups.labels, self.resolution)
    }

    /// The net weight of all links, counted at both ends.
    pub fn total_strength(&self) -> f64 {
        self.graph.nodes().map(|node| self.graph.strength(node)).sum()
    }

    /// The modularity of the groups that this level's nodes stand for, given the
    /// [`Self::total_strength`] of the level that they are groups of.
    pub fn modularity_of_nodes(&self, base_strength: f64) -> f64 {
        let (inside, labels) =
            (base_strength - self.total_strength(), Vec::from_iter(self.graph.nodes()));
        modularity_by_volumes(inside, &self.volumes, &labels, self.resolution)
    }

    pub fn node_count(&self) -> usize {
        self.volumes.len()
    }

    /// The gain in modularity, times m, from joining two sets with `weight` between them.
    pub fn modularity_gain(&self, weight: f64, volume: V, other_volume: V) -> f64 {
        weight - volume.expected_weight(other_volume, self.null_model)
    }

    pub fn renumbered(&self, renumbering: &Renumbering, stage: Stage) -> Result<Self> {
        self.mapped(&|graph| renumbering.graph(graph, stage), renumbering.values(&self.volumes))
    }

    /// Builds the next level, which has a node for each group.
    pub fn aggregate(&self, groups: &Partition, stage: Stage) -> Result<Self> {
        let volumes = V::by_label(&self.volumes, &groups.labels, groups.count);
        self.mapped(&|graph| quotient_graph(graph, groups, stage), volumes)
    }

    fn mapped(&self, map: &dyn Fn(&Graph) -> Result<Graph>, volumes: Vec<V>) -> Result<Self> {
        let positive = self.positive.as_deref().map(map).transpose()?.map(Cow::Owned);
        Ok(Self { graph: Cow::Owned(map(&self.graph)?), positive, volumes, ..*self })
    }
}

/// The graph with a node for each group, in which the weights between two groups add up.
fn quotient_graph(graph: &Graph, groups: &Partition, stage: Stage) -> Result<Graph> {
    let members = groups.members();
    let mut room = vec![0; groups.count.div_ceil(GROUPS_PER_CHUNK)];
    for (node, &group) in graph.nodes().zip(&groups.labels) {
        room[group as usize / GROUPS_PER_CHUNK] += graph.degree(node);
    }
    room.iter_mut()
        .for_each(|room| *room = GROUPS_PER_CHUNK.saturating_mul(groups.count).min(*room));
    let scratches = PerThread::new();
    Graph::from_chunks(groups.count, GROUPS_PER_CHUNK, &room, true, stage, &|chunk, rows| {
        scratches.with(GatheredLinks::default, |links| {
            links.fill(graph, members.items_in(chunk.clone()));
            links.map_through(&groups.labels);
            links.merge_repeats(chunk.clone().map(|group| members[group].len()), groups.count);
            for (index, group) in chunk.enumerate() {
                rows.push(links.links_at(index..index + 1).filter(|link| link.0 as usize != group));
            }
        });
    })
}
