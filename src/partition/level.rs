//! One level of the hierarchy: a graph whose nodes stand for groups of the level below.

use std::borrow::Cow;

use rayon::prelude::*;

use super::{Objective, Partition};
use crate::measure::{SplitVolume, Volume, inner_strength, modularity_by_volumes};
use crate::network::{GatheredLinks, Graph, Network, Renumbering};
use crate::numeric::{HashTally, Lists};
use crate::parallel::PerThread;

const GROUPS_PER_CHUNK: usize = 64;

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

    pub fn node_count(&self) -> usize {
        self.volumes.len()
    }

    /// The gain in modularity, times m, from joining two sets with `weight` between them.
    pub fn modularity_gain(&self, weight: f64, volume: V, other_volume: V) -> f64 {
        weight - volume.expected_weight(other_volume, self.null_model)
    }

    pub fn renumbered(&self, renumbering: &Renumbering) -> Self {
        self.mapped(&|graph| renumbering.graph(graph), renumbering.values(&self.volumes))
    }

    /// Builds the next level, which has a node for each group.
    pub fn aggregate(&self, groups: &Partition) -> Self {
        let volumes = V::by_label(&self.volumes, &groups.labels, groups.count);
        self.mapped(&|graph| quotient_graph(graph, groups), volumes)
    }

    fn mapped(&self, map: &dyn Fn(&Graph) -> Graph, volumes: Vec<V>) -> Self {
        let positive = self.positive.as_deref().map(|graph| Cow::Owned(map(graph)));
        Self { graph: Cow::Owned(map(&self.graph)), positive, volumes, ..*self }
    }
}

/// The graph with a node for each group, in which the weights between two groups add up.
fn quotient_graph(graph: &Graph, groups: &Partition) -> Graph {
    let members = groups.members();
    let scratches = PerThread::new();
    let aggregate_chunk = |first: usize, (links, tally): &mut (GatheredLinks, HashTally)| {
        let chunk = first..groups.count.min(first + GROUPS_PER_CHUNK);
        links.fill(graph, members.items_in(chunk.clone()));
        links.map_through(&groups.labels);
        let mut neighbours = Lists::default();
        let mut weights = Vec::new();
        let mut offset = 0;
        for group in chunk {
            let span = links.span(offset..offset + members[group].len());
            offset += members[group].len();
            let row =
                tally.sum_by_key(&links.targets[span.clone()], &links.weights[span], groups.count);
            let to_other_groups = row.iter().filter(|sum| sum.key as usize != group);
            weights.extend(to_other_groups.clone().map(|sum| sum.total));
            neighbours.push(to_other_groups.map(|sum| sum.key));
        }
        (neighbours, weights)
    };
    let (neighbours, weights): (Vec<_>, Vec<_>) = (0..groups.count)
        .into_par_iter()
        .step_by(GROUPS_PER_CHUNK)
        .map(|first| scratches.with(Default::default, |scratch| aggregate_chunk(first, scratch)))
        .unzip();
    let (neighbours, weights) = rayon::join(|| Lists::concat(neighbours), move || weights.concat());
    Graph::from_parts(neighbours, Some(weights))
}
