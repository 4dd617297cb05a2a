//! KGCD: community detection guided by a knowledge graph.
//!
//! Bhatt, Padhee, Sheth, Chen, Shalin, Doran and Minnery (2019), "Knowledge graph enhanced
//! community detection and characterization". Each edge has a similarity under each topic, and each
//! community a weight for each topic. Louvain's moves and gradient ascent on those weights take
//! turns.
//!
//! Equations are numbered as in the manuscript "Modularity based community detection in node
//! attributed graphs using attribute semantics".
//!
//! | Paper | Here |
//! |---|---|
//! | φ(v₁, v₂, t) | `Similarities` |
//! | T(c) | a community's `topic_weights` |
//! | l_w | `link_weight` |
//!
//! Departures from the paper:
//! - Levels and depths count from 1, or Eq. 8 would divide by zero.
//! - By default, Eq. 10 divides by the union of two nodes' concepts, and not by all pairs of them.
//! - Each topic's term of Eq. 2 has a floor, since modularity means nothing with negative weights.
//! - Eq. 6 is taken for each inner edge, so that one penalty suits communities of any size.
//! - Each connected component is a network of its own, so islands change nothing elsewhere.

mod ascent;
mod exchange;
mod similarity;
#[cfg(test)]
mod tests;
mod topics;

use rayon::prelude::*;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::louvain::louvain;
use super::{About, Captions, Method, Need};
use crate::cover::{Community, Cover, Detection};
use crate::error::Result;
use crate::network::heaviest_terms;
use crate::network::{Feature, Graph, Network};
use crate::params::{AUTO, Setting, Settings};
use crate::partition::{Level, Objective, Partition};
use crate::progress::Stage;
use crate::progress::Step;
use exchange::Weighing;
use similarity::{Kernel, Similarities};
use topics::Topics;

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Kgcd {
    /// The concepts under which nodes are compared; without a hierarchy, the columns. Auto takes
    /// the top concepts, or all columns.
    #[schemars(title = "Topics")]
    topics: String,
    /// What a link counts for beside its ends' similarity (l_w). Under 1, a link between unlike
    /// nodes counts for next to nothing.
    #[schemars(title = "Weight of a link", range(min = 0.1, max = 10))]
    link_weight: f64,
    /// Whether communities with the same top topic are merged.
    #[schemars(title = "Merge by top topic")]
    merge_by_topic: bool,
    /// Whether to use the hierarchy, if there is one. Without, each column is a topic, with
    /// Jaccard's index as its similarity (the paper's KGCD-K).
    #[schemars(title = "Use the hierarchy", extend("advanced" = true))]
    hierarchy: bool,
    /// Over all pairs, as the paper words it, two nodes are the less alike the more concepts they
    /// both have. Over their union, equal nodes score 1.
    #[schemars(title = "Divide the overlap by", extend("advanced" = true))]
    kernel: Kernel,
    /// How many levels of the hierarchy a topic spans, itself included.
    #[schemars(title = "Depth of a topic", range(min = 1, max = 100), extend("advanced" = true))]
    depth: u32,
    /// The most rounds of moving nodes and learning weights.
    #[schemars(title = "Most iterations", range(min = 1, max = 100), extend("advanced" = true))]
    iterations: u32,
}

impl Default for Kgcd {
    fn default() -> Self {
        Self {
            topics: AUTO.into(),
            link_weight: 2.0,
            merge_by_topic: false,
            hierarchy: true,
            kernel: Kernel::Union,
            depth: 6,
            iterations: 5,
        }
    }
}

/// A community's members, and its weight for each topic.
type Found = (Vec<u32>, Vec<f32>);

impl Method for Kgcd {
    const ABOUT: About = About {
        id: "kgcd",
        title: "KGCD",
        summary: "Separate groups, each with the topics that hold it together. It can use a \
                  hierarchy of concepts.",
        reference: "Bhatt, Padhee, Sheth, Chen, Shalin, Doran and Minnery (2019). Knowledge \
                    graph enhanced community detection and characterization.",
        needs: &[Need::Links, Need::Attributes],
        uses_weights: false,
        bytes_per_item: 100,
        captions: Captions {
            objective: "Weighted modularity",
            step: "Round",
            terms: "Topic weights",
        },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let mut notes = Vec::new();
        let topics = Topics::new(self, network, &mut notes, stage)?;
        stage.report(0.1)?;
        let mut islands: Vec<Vec<u32>> = network
            .graph
            .components()
            .iter()
            .filter(|nodes| nodes.len() > 1)
            .map(<[u32]>::to_vec)
            .collect();
        stage.check_cancelled()?;
        islands.sort_by_key(|nodes| std::cmp::Reverse(nodes.len()));
        let fit_island = |(at, nodes): (usize, &mut Vec<u32>)| {
            nodes.sort_unstable();
            // The largest takes the longest, so it moves the bar.
            let stage = if at == 0 {
                stage.substage("Moving nodes and weighing topics", 0.1, 1.0)
            } else {
                stage.silent()
            };
            self.fit(
                &network.graph.induced_subgraph(nodes),
                nodes,
                &topics,
                network.node_count(),
                seed,
                stage,
            )
        };
        let (found, mut objectives): (Vec<_>, Vec<_>) =
            islands.par_iter_mut().enumerate().map(fit_island).collect::<Result<_>>()?;
        let mut found: Vec<Found> = found.concat();
        if self.merge_by_topic {
            found = merged_by_top_topic(found);
        }
        let cover = cover(found, &topics, network.node_count());
        let chosen = Settings::of([(
            "topics",
            topics.are_automatic.then(|| Setting::Text(topics.names.join(";"))),
        )]);
        Ok(Detection {
            cover,
            chosen,
            objective: objectives.swap_remove(0),
            notes,
            ..Detection::default()
        })
    }
}

impl Kgcd {
    /// Algorithm 1 on one component, whose nodes are `nodes` of the network. Returns the modularity
    /// after each round too.
    fn fit(
        &self,
        graph: &Graph,
        nodes: &[u32],
        topics: &Topics,
        node_count: usize,
        seed: u64,
        stage: Stage,
    ) -> Result<(Vec<Found>, Vec<f64>)> {
        let similarities = Similarities::new(graph, nodes, topics, stage)?;
        let mut weighing = Weighing::even(graph, &similarities, self.link_weight as f32);
        let (mut start, mut objective) = (Partition::singletons(nodes.len()), Vec::new());
        let mut earlier = start.clone();
        let found = |weighing: &Weighing| -> Vec<Found> {
            let members = weighing.groups.members();
            let found =
                members.iter().zip(weighing.topic_weights.iter()).map(|(places, weights)| {
                    let members = places.iter().map(|&place| nodes[place as usize]).collect();
                    (members, weights[..topics.len()].to_vec())
                });
            found.collect()
        };
        stage.record(|| {
            Step::singletons(node_count).with_outcome("All topics weigh the same.".into())
        });
        for round in 1..=self.iterations {
            stage.check_cancelled()?;
            let weighted = weighing.weighted_graph();
            let (groups, values) =
                louvain(&Level::of(&weighted, Objective::default()), start, seed, stage.silent())?;
            objective.extend(values.last());
            let is_settled = groups == earlier;
            earlier.clone_from(&groups);
            weighing.groups = groups;
            weighing.topic_weights = ascent::topic_weights(&weighing, stage)?;
            stage.record(|| {
                let action = "Links count for more between nodes that are alike. Nodes gather along \
                              them, and each group learns which topics hold it together.";
                let step = Step::new(action, cover(found(&weighing), topics, node_count));
                Step { objective: objective.last().copied(), ..step }
            });
            stage.report(f64::from(round) / f64::from(self.iterations))?;
            if round == self.iterations || is_settled {
                break;
            }
            start = weighing.exchange_labels(stage)?;
        }
        Ok((found(&weighing), objective))
    }
}

/// Section 5.2.2. A community with no weight on any topic stays as it is.
fn merged_by_top_topic(mut found: Vec<Found>) -> Vec<Found> {
    let top = |(_, weights): &Found| {
        let heaviest = weights.iter().zip(0..).max_by(|a, b| a.0.total_cmp(b.0));
        heaviest.filter(|(weight, _)| **weight > 0.0).map(|(_, topic): (_, usize)| topic)
    };
    found.sort_by_key(top);
    let merged = found.chunk_by(|a, b| top(a).is_some() && top(a) == top(b)).map(|alike| {
        let weight = |topic: usize| {
            alike.iter().map(|(members, weights)| members.len() as f32 * weights[topic]).sum()
        };
        (
            alike.iter().flat_map(|(members, _)| members).copied().collect(),
            (0..alike[0].1.len()).map(weight).collect(),
        )
    });
    merged.collect()
}

fn cover(found: Vec<Found>, topics: &Topics, node_count: usize) -> Cover {
    let communities = found.into_iter().filter(|(members, _)| members.len() > 1);
    Cover::new(node_count, communities.map(|each| describe(each, topics)).collect())
}

fn describe((members, weights): Found, topics: &Topics) -> Community {
    let total = f64::from(weights.iter().sum::<f32>()).max(f64::MIN_POSITIVE);
    let named: Vec<Feature> = topics
        .labels
        .iter()
        .map(|label| Feature { column: "topic".into(), value: label.clone() })
        .collect();
    let shares = weights.iter().map(|&weight| f64::from(weight) / total);
    Community {
        terms: heaviest_terms(named.iter().zip(shares), named.len()),
        ..Community::of(members)
    }
}
