//! Edge weights that depend on the communities (Eq. 2), and label exchange under them (Eq. 3 to 5).

use rayon::prelude::*;

use super::similarity::{Similarities, vectors};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::simd::{exp, f32x4, splat, sum_lanes};
use crate::numeric::{Lists, Tally};
use crate::parallel::{PerThread, map_in_chunks};
use crate::partition::Partition;
use crate::progress::Stage;

/// No topic's term of an edge's weight falls below this floor.
pub(super) const MIN_EDGE_WEIGHT: f32 = 0.01;
/// The sweeps are capped, since a move changes the edge weights, and moves need not converge.
const MAX_SWEEPS: usize = 6;
/// A sweep has this many batches. The moves of one batch are chosen in parallel.
const BATCHES: u32 = 16;
const NODES_PER_JOB: usize = 64;

/// Returns Eq. 7 for four topics or four edges, and its derivative in the topic's weight.
#[inline(always)]
pub(super) fn topic_term(link_weight: f32, similarity: f32x4, topic_weight: f32x4) -> [f32x4; 2] {
    let decay = exp((-similarity * topic_weight).fast_max(splat(-30.0)).fast_min(splat(30.0)));
    let weight = splat(link_weight) - decay;
    [
        weight.fast_max(splat(MIN_EDGE_WEIGHT)),
        weight.simd_gt(splat(MIN_EDGE_WEIGHT)) & (similarity * decay),
    ]
}

pub(super) struct EdgeWeighting<'a> {
    pub graph: &'a Graph,
    pub similarities: &'a Similarities,
    pub link_weight: f32,
    pub resolution: f64,
    pub groups: Partition,
    /// Each group has a weight for each topic, padded like the similarities.
    pub topic_weights: Lists<f32>,
}

impl<'a> EdgeWeighting<'a> {
    /// Puts all nodes in one group, in which every topic has the weight 1.
    pub fn uniform(
        graph: &'a Graph,
        similarities: &'a Similarities,
        link_weight: f32,
        resolution: f64,
    ) -> Self {
        let groups = Partition::renumbered(vec![0; graph.node_count()]);
        let topic_weights = [vec![1.0; similarities.width()]].into_iter().collect();
        Self { graph, similarities, link_weight, resolution, groups, topic_weights }
    }

    /// Returns an edge's weight under the topic weights of `group` (Eq. 2).
    pub fn weight(&self, similarities: &[f32], group: u32) -> f64 {
        let terms = vectors(similarities).zip(vectors(&self.topic_weights[group as usize]));
        let mut topics_left =
            splat(self.similarities.topic_count as f32) - f32x4::from_array([0.0, 1.0, 2.0, 3.0]);
        let mut sum = f32x4::ZERO;
        for (similarity, weight) in terms {
            sum += topic_term(self.link_weight, similarity, weight)[0]
                & topics_left.simd_gt(f32x4::ZERO);
            topics_left -= splat(4.0);
        }
        sum_lanes(sum).into()
    }

    /// Lists, for each link of `node`, the other end's group, the edge's weight under the group of
    /// `node`, and its weight under the other end's.
    fn links(&self, node: u32) -> impl Iterator<Item = (u32, f64, f64)> {
        let own_group = self.groups.labels[node as usize];
        self.graph.neighbours(node).iter().zip(self.similarities.of_links(node)).map(
            move |(&other, similarities)| {
                let other_group = self.groups.labels[other as usize];
                let own_weight = self.weight(similarities, own_group);
                (
                    other_group,
                    own_weight,
                    if other_group == own_group {
                        own_weight
                    } else {
                        self.weight(similarities, other_group)
                    },
                )
            },
        )
    }

    /// Returns the graph in which an edge weighs the sum of its weights under both ends' groups.
    pub fn weighted_graph(&self, stage: Stage) -> Result<Graph> {
        let weights = self.graph.map_links(stage, |node| {
            self.links(node).map(|(_, own_weight, other_weight)| own_weight + other_weight)
        })?;
        Ok(self.graph.with_weights(weights))
    }

    /// Finds the neighbouring group with the highest gain in modularity. The node's edges into a
    /// candidate are weighted by that candidate's topic weights, at both ends.
    pub fn best_group(&self, node: u32, degrees: &Degrees, weight_to_group: &mut Tally) -> u32 {
        let own_group = self.groups.labels[node as usize];
        let degree = degrees.node_degrees[node as usize];
        self.links(node)
            .for_each(|(group, _, other_weight)| weight_to_group.add(group, 2.0 * other_weight));
        let gain = |(group, weight): (u32, f64)| {
            let other_volume = degrees.group_volumes[group as usize]
                - if group == own_group { degree } else { 0.0 };
            (group, weight - self.resolution * degree * other_volume / degrees.total)
        };
        let stay_gain = gain((own_group, weight_to_group.get(own_group)));
        weight_to_group
            .drain()
            .map(gain)
            .fold(stay_gain, |best, next| if next.1 > best.1 + 1e-9 { next } else { best })
            .0
    }

    /// Moves single nodes, in batches that threads plan side by side. Returns the new groups
    /// renumbered; `self` keeps the numbers that the topic weights go by.
    pub fn exchange_labels(&mut self, stage: Stage) -> Result<Partition> {
        let tallies = PerThread::new();
        let mut choices = Vec::new();
        for _ in 0..MAX_SWEEPS {
            let mut degrees = Degrees::of(self, stage)?;
            let mut has_moved = false;
            for first in 0..BATCHES {
                stage.check_cancelled()?;
                let batch = (first..self.graph.node_count() as u32)
                    .into_par_iter()
                    .step_by(BATCHES as usize);
                let choose = |node: u32| {
                    tallies.with(
                        || Tally::new(self.groups.count),
                        |weight_to_group| (node, self.best_group(node, &degrees, weight_to_group)),
                    )
                };
                batch.with_min_len(32).map(choose).collect_into_vec(&mut choices);
                for &(node, group) in &choices {
                    let old_group =
                        std::mem::replace(&mut self.groups.labels[node as usize], group);
                    degrees.group_volumes[old_group as usize] -=
                        degrees.node_degrees[node as usize];
                    degrees.group_volumes[group as usize] += degrees.node_degrees[node as usize];
                    has_moved |= old_group != group;
                }
            }
            if !has_moved {
                break;
            }
        }
        Ok(Partition::renumbered(self.groups.labels.clone()))
    }
}

/// The weighted degrees k of Eq. 4, their sums over each group, and their total m of Eq. 5.
pub(super) struct Degrees {
    node_degrees: Vec<f64>,
    group_volumes: Vec<f64>,
    total: f64,
}

impl Degrees {
    pub fn of(weighting: &EdgeWeighting, stage: Stage) -> Result<Self> {
        let degree = |node: u32| {
            weighting
                .links(node)
                .map(|(_, own_weight, other_weight)| own_weight + other_weight)
                .sum()
        };
        let node_count = weighting.graph.node_count();
        let node_degrees: Vec<f64> =
            map_in_chunks(node_count, NODES_PER_JOB, stage, |node| degree(node as u32))?;
        let mut group_volumes = vec![0.0; weighting.groups.count];
        weighting
            .groups
            .labels
            .iter()
            .zip(&node_degrees)
            .for_each(|(&group, degree)| group_volumes[group as usize] += degree);
        Ok(Self { total: node_degrees.iter().sum(), node_degrees, group_volumes })
    }
}
