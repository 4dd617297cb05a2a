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
//! | the ½ in the null terms of Eq. 3 and 6 | `resolution` |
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
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::{Community, Cover, Detection};
use crate::error::Result;
use crate::network::{Feature, Graph, Network, heaviest_terms};
use crate::params::{AUTO, Setting, Settings};
use crate::partition::{Level, Objective, Partition};
use crate::progress::{Stage, Step};
use exchange::EdgeWeighting;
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
    /// The weight of modularity's null term. The paper's Eq. 3 and 6 amount to 0.5, and 1 is the
    /// usual modularity, with more and smaller groups.
    #[schemars(title = "Fewer ↔ More groups", range(min = 0.01, max = 100))]
    resolution: f64,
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
            resolution: 0.5,
            merge_by_topic: false,
            hierarchy: true,
            kernel: Kernel::Union,
            depth: 6,
            iterations: 5,
        }
    }
}

#[derive(Clone)]
struct FittedCommunity {
    members: Vec<u32>,
    topic_weights: Vec<f32>,
}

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
        uses_signs_and_modes: false,
        uses_direction: false,
        remedies: Remedies {
            too_large: "a higher resolution, with merge_by_topic=false",
            too_small: "a lower resolution",
        },
        bytes_per_item: 100,
        captions: Captions {
            objective: "Weighted modularity at its resolution",
            step: "Round",
            terms: "Topic weights",
        },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let mut notes = Vec::new();
        let topics = Topics::new(self, network, &mut notes, stage)?;
        stage.report(0.1)?;
        let mut components: Vec<Vec<u32>> = network
            .graph
            .components(stage)?
            .iter()
            .filter(|nodes| nodes.len() > 1)
            .map(<[u32]>::to_vec)
            .collect();
        components.sort_by_key(|nodes| std::cmp::Reverse(nodes.len()));
        let fit_component = |(index, nodes): (usize, &mut Vec<u32>)| {
            nodes.sort_unstable();
            // The largest component takes the longest, so it alone reports progress.
            let stage = if index == 0 {
                stage.substage("Moving nodes and weighing topics", 0.1, 1.0)
            } else {
                stage.silent()
            };
            stage.check_cancelled()?;
            self.fit(
                &network.graph.induced_subgraph(nodes),
                nodes,
                &topics,
                network.node_count(),
                seed,
                stage,
            )
        };
        let (fitted, mut objectives): (Vec<_>, Vec<_>) =
            components.par_iter_mut().enumerate().map(fit_component).collect::<Result<_>>()?;
        let mut fitted: Vec<FittedCommunity> = fitted.concat();
        if self.merge_by_topic {
            fitted = merged_by_top_topic(fitted);
        }
        let cover = cover(fitted, &topics, network.node_count());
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
    /// Runs Algorithm 1 on one component, whose nodes are `nodes` of the network. Returns its
    /// communities, and the modularity after each round.
    fn fit(
        &self,
        graph: &Graph,
        nodes: &[u32],
        topics: &Topics,
        node_count: usize,
        seed: u64,
        stage: Stage,
    ) -> Result<(Vec<FittedCommunity>, Vec<f64>)> {
        let similarities = Similarities::new(graph, nodes, topics, stage)?;
        let (link_weight, resolution) = (self.link_weight as f32, self.resolution);
        let mut weighting = EdgeWeighting::uniform(graph, &similarities, link_weight, resolution);
        let mut start = Partition::singletons(nodes.len());
        let mut objective = Vec::new();
        let mut previous_groups = start.clone();
        let communities = |weighting: &EdgeWeighting| -> Vec<FittedCommunity> {
            let members = weighting.groups.members();
            let fitted =
                members.iter().zip(weighting.topic_weights.iter()).map(|(indices, weights)| {
                    let members = indices.iter().map(|&index| nodes[index as usize]).collect();
                    FittedCommunity { members, topic_weights: weights[..topics.len()].to_vec() }
                });
            fitted.collect()
        };
        stage.record(|| {
            Step::singletons(node_count).with_outcome("All topics weigh the same.".into())
        });
        for round in 1..=self.iterations {
            let weighted = weighting.weighted_graph(stage)?;
            let (groups, modularities) = louvain(
                &Level::of(&weighted, Objective { resolution }),
                start,
                seed,
                stage.silent(),
            )?;
            objective.extend(modularities.last());
            let has_converged = groups == previous_groups;
            previous_groups.clone_from(&groups);
            weighting.groups = groups;
            weighting.topic_weights = ascent::topic_weights(&weighting, stage)?;
            stage.record(|| {
                let action = "Links count for more between nodes that are alike. Nodes gather \
                              along them, and each group learns which topics hold it together.";
                let step = Step::new(action, cover(communities(&weighting), topics, node_count));
                Step { objective: objective.last().copied(), ..step }
            });
            stage.report(f64::from(round) / f64::from(self.iterations))?;
            if round == self.iterations || has_converged {
                break;
            }
            start = weighting.exchange_labels(stage)?;
        }
        Ok((communities(&weighting), objective))
    }
}

/// Merges the communities that have the same top topic (Section 5.2.2). A community with no weight
/// on any topic stays as it is.
fn merged_by_top_topic(mut fitted: Vec<FittedCommunity>) -> Vec<FittedCommunity> {
    let top_topic = |community: &FittedCommunity| {
        let heaviest = community.topic_weights.iter().zip(0..).max_by(|a, b| a.0.total_cmp(b.0));
        heaviest.filter(|(weight, _)| **weight > 0.0).map(|(_, topic): (_, usize)| topic)
    };
    fitted.sort_by_key(top_topic);
    let merged = fitted
        .chunk_by(|a, b| top_topic(a).is_some() && top_topic(a) == top_topic(b))
        .map(|parts| {
            let weight = |topic: usize| {
                parts.iter().map(|part| part.members.len() as f32 * part.topic_weights[topic]).sum()
            };
            FittedCommunity {
                members: parts.iter().flat_map(|part| &part.members).copied().collect(),
                topic_weights: (0..parts[0].topic_weights.len()).map(weight).collect(),
            }
        });
    merged.collect()
}

fn cover(fitted: Vec<FittedCommunity>, topics: &Topics, node_count: usize) -> Cover {
    let communities = fitted.into_iter().filter(|community| community.members.len() > 1);
    Cover::new(node_count, communities.map(|community| describe(community, topics)).collect())
}

fn describe(
    FittedCommunity { members, topic_weights }: FittedCommunity,
    topics: &Topics,
) -> Community {
    let total = f64::from(topic_weights.iter().sum::<f32>()).max(f64::MIN_POSITIVE);
    let features: Vec<Feature> = topics
        .labels
        .iter()
        .map(|label| Feature { column: "topic".into(), value: label.clone() })
        .collect();
    let shares = topic_weights.iter().map(|&weight| f64::from(weight) / total);
    Community {
        terms: heaviest_terms(features.iter().zip(shares), features.len()),
        ..Community::of(members)
    }
}
