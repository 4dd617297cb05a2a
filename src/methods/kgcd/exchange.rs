//! Edge weights that depend on the communities (Eq. 2), and label exchange under them (Eq. 3 to 5).

use rayon::prelude::*;

use super::similarity::{Similarities, vectors};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::simd::{exp, f32x4, splat, sum_lanes};
use crate::numeric::{Lists, Tally};
use crate::parallel::PerThread;
use crate::partition::Partition;
use crate::progress::Stage;

/// The floor of a topic's term.
pub(super) const LEAST_WEIGHT: f32 = 0.01;
/// A move changes the weights themselves, so moves need not come to rest.
const MOST_SWEEPS: usize = 6;
const BATCHES: u32 = 16;

/// Eq. 7 for four topics or four edges, and its derivative in the topic's weight.
#[inline(always)]
pub(super) fn topic_term(link_weight: f32, similarity: f32x4, topic_weight: f32x4) -> [f32x4; 2] {
    let decay = exp((-similarity * topic_weight).fast_max(splat(-30.0)).fast_min(splat(30.0)));
    let weight = splat(link_weight) - decay;
    [
        weight.fast_max(splat(LEAST_WEIGHT)),
        weight.simd_gt(splat(LEAST_WEIGHT)) & (similarity * decay),
    ]
}

pub(super) struct Weighing<'a> {
    pub graph: &'a Graph,
    pub similarities: &'a Similarities,
    pub link_weight: f32,
    pub groups: Partition,
    /// For each group, a weight for each topic, padded like the similarities.
    pub topic_weights: Lists<f32>,
}

impl<'a> Weighing<'a> {
    /// All topics count alike for all nodes.
    pub fn even(graph: &'a Graph, similarities: &'a Similarities, link_weight: f32) -> Self {
        let groups = Partition::renumbered(vec![0; graph.node_count()]);
        let topic_weights = [vec![1.0; similarities.width()]].into_iter().collect();
        Self { graph, similarities, link_weight, groups, topic_weights }
    }

    /// Eq. 2: an edge's weight in the eyes of `group`.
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

    /// For each link of `node`: the other end's group, and the edge's weight in the eyes of each
    /// end.
    fn links(&self, node: u32) -> impl Iterator<Item = (u32, f64, f64)> {
        let own = self.groups.labels[node as usize];
        self.graph.neighbours(node).iter().zip(self.similarities.at(node)).map(
            move |(&other, similarities)| {
                let (theirs, by_own) =
                    (self.groups.labels[other as usize], self.weight(similarities, own));
                (
                    theirs,
                    by_own,
                    if theirs == own { by_own } else { self.weight(similarities, theirs) },
                )
            },
        )
    }

    /// Each edge weighed by both ends' communities.
    pub fn weighted_graph(&self) -> Graph {
        let weights = self
            .graph
            .nodes()
            .into_par_iter()
            .flat_map_iter(|node| self.links(node).map(|(_, a, b)| a + b));
        self.graph.with_weights(weights.collect())
    }

    /// The neighbouring group with the highest gain. To a candidate, the node's edges into it weigh
    /// what that candidate makes of them, at both ends.
    pub fn best_group(&self, node: u32, degrees: &Degrees, into: &mut Tally) -> u32 {
        let (own, degree) = (self.groups.labels[node as usize], degrees.of_node[node as usize]);
        self.links(node).for_each(|(group, _, by_theirs)| into.add(group, 2.0 * by_theirs));
        let gain = |(group, weight): (u32, f64)| {
            let others = degrees.of_group[group as usize] - if group == own { degree } else { 0.0 };
            (group, weight - degree * others / degrees.total)
        };
        let staying = gain((own, into.get(own)));
        into.drain()
            .map(gain)
            .fold(staying, |best, next| if next.1 > best.1 + 1e-9 { next } else { best })
            .0
    }

    /// Moves single nodes, in batches that threads plan side by side. Returns the new groups
    /// renumbered; `self` keeps the numbers that the topic weights go by.
    pub fn exchange_labels(&mut self, stage: Stage) -> Result<Partition> {
        let (tallies, mut choices) = (PerThread::new(), Vec::new());
        for _ in 0..MOST_SWEEPS {
            let (mut degrees, mut has_moved) = (Degrees::of(self), false);
            for first in 0..BATCHES {
                stage.check_cancelled()?;
                let batch = (first..self.graph.node_count() as u32)
                    .into_par_iter()
                    .step_by(BATCHES as usize);
                let choose = |node: u32| {
                    tallies.with(
                        || Tally::new(self.groups.count),
                        |into| (node, self.best_group(node, &degrees, into)),
                    )
                };
                batch.with_min_len(32).map(choose).collect_into_vec(&mut choices);
                for &(node, group) in &choices {
                    let old = std::mem::replace(&mut self.groups.labels[node as usize], group);
                    degrees.of_group[old as usize] -= degrees.of_node[node as usize];
                    degrees.of_group[group as usize] += degrees.of_node[node as usize];
                    has_moved |= old != group;
                }
            }
            if !has_moved {
                break;
            }
        }
        Ok(Partition::renumbered(self.groups.labels.clone()))
    }
}

/// k of Eq. 4, its sums over groups, and m of Eq. 5.
pub(super) struct Degrees {
    of_node: Vec<f64>,
    of_group: Vec<f64>,
    total: f64,
}

impl Degrees {
    pub fn of(weighing: &Weighing) -> Self {
        let degree = |node: u32| weighing.links(node).map(|(_, a, b)| a + b).sum();
        let of_node: Vec<f64> = weighing.graph.nodes().into_par_iter().map(degree).collect();
        let mut of_group = vec![0.0; weighing.groups.count];
        weighing
            .groups
            .labels
            .iter()
            .zip(&of_node)
            .for_each(|(&group, degree)| of_group[group as usize] += degree);
        Self { total: of_node.iter().sum(), of_node, of_group }
    }
}
