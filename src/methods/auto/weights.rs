//! Decides how much each link counts, from its weight and its kind.
//!
//! A link's presence and its weight are separate evidence (Aicher, Jacobs and Clauset 2015). So
//! weights are damped, and are left out if they only blur what the presence shows.

use std::borrow::Cow;

use super::model::{DECISIVE, LinkFit, Links};
use super::resolution::{LinkGroups, best_of_starts};
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::numeric::Random;
use crate::numeric::sorted::intersection;
use crate::partition::Partition;
use crate::progress::Stage;
use crate::wording::quoted;

/// With fewer than one heavy link for this many nodes, such links cannot hold groups together, and
/// are cut down to the next heaviest.
const NODES_PER_OUTLIER: usize = 10;
/// The correlation of weight with embeddedness is measured on about this many links.
const SAMPLED_LINKS: usize = 10_000;
/// A kind of link that says nothing of the groups still counts this much of the best kind, so that
/// it can place the nodes that have no other.
const MIN_KIND_WEIGHT: f64 = 0.01;
/// The kinds' weights and the groups are fitted in turn, which settles in two or three rounds.
const KIND_ROUNDS: usize = 3;

pub(super) struct Weighing<'a> {
    /// The links as they are to count.
    pub network: Cow<'a, Network>,
    /// The groups of greatest modularity.
    pub groups: LinkGroups,
    pub note: Option<String>,
}

/// `start` is a rough partition, if one is at hand.
pub(super) fn weigh_links<'a>(
    network: &'a Network,
    start: Option<&Partition>,
    random: &mut Random,
    stage: Stage,
) -> Result<Weighing<'a>> {
    let mut group = |network: Cow<'a, Network>, note: Option<String>| {
        let partition = best_of_starts(&network, 1.0, start, random, stage)?;
        let links = Links::of(&network);
        stage.check_cancelled()?;
        let groups = LinkGroups::scored(&links, partition);
        Ok::<_, crate::Error>(Weighing { network, groups, note })
    };
    let mut best = if network.graphs().any(Graph::is_weighted) {
        group(Cow::Owned(reweighted(network, damped(&network.graph), damped)), None)?
    } else {
        group(Cow::Borrowed(network), None)?
    };
    if has_uneven_weights(&best.network.graph) && !follows_embeddedness(&best.network.graph) {
        let unweighted = |graph: &Graph| graph.filter_edges_unweighted(|_, _| true);
        let note = "Auto left the weights out, as the groups are clearer without them.";
        let plain = reweighted(network, unweighted(&network.graph), unweighted);
        let plain = group(Cow::Owned(plain), Some(note.into()))?;
        if plain.groups.evidence > best.groups.evidence + DECISIVE {
            best = plain;
        }
    }
    if let Some(kinds) = Kinds::of(network) {
        let mut weights = kinds.equal_variance_weights();
        for _ in 0..KIND_ROUNDS {
            let summed = reweighted(network, kinds.summed(&weights), damped);
            let by_kind = group(Cow::Owned(summed), Some(kinds.note(&weights)))?;
            weights = kinds.fitted_weights(&by_kind.groups.partition);
            // The weights are fitted to the groups, so each kind must earn its parameter.
            let cost = DECISIVE * weights.len() as f64;
            let to_beat = if best.note == by_kind.note { f64::MAX } else { best.groups.evidence };
            if by_kind.groups.evidence > to_beat.max(0.0) + cost {
                best = by_kind;
            }
        }
    }
    Ok(best)
}

fn has_uneven_weights(graph: &Graph) -> bool {
    let mut weights = graph.weighted_edges().map(|link| link.2);
    let first = weights.next();
    graph.is_weighted() && weights.any(|weight| Some(weight) != first)
}

/// Turns a weight w into log₂(1 + w / median). That is free of units, keeps the contrast between
/// weights of one size, and tames the long tail of counts.
fn damped(graph: &Graph) -> Graph {
    if !has_uneven_weights(graph) {
        return graph.filter_edges_unweighted(|_, _| true);
    }
    let mut weights: Vec<f64> = graph.weighted_edges().map(|link| link.2).collect();
    weights.sort_unstable_by(f64::total_cmp);
    let median = weights[weights.len() / 2];
    let linked_nodes = graph.nodes().filter(|&node| graph.degree(node) > 0).count();
    let ceiling = weights[weights.len() - 1 - linked_nodes / NODES_PER_OUTLIER];
    let links = graph.nodes().flat_map(|node| graph.links(node));
    // The floor keeps a link from rounding to nothing.
    let damp = |weight: f64| libm::log2(1.0 + (weight.min(ceiling) / median).max(1e-9));
    graph.with_weights(links.map(|link| damp(link.1)).collect())
}

/// The links of `network` with new weights: those of `graph`, and `weigh` of the negative ones.
fn reweighted(network: &Network, graph: Graph, weigh: fn(&Graph) -> Graph) -> Network {
    let mut new =
        Network::of_links(graph, network.negative.as_ref().map(weigh), network.modes.clone());
    let rescale = |&(source, target, weight): &(u32, u32, f64)| {
        let pair_weight = |network: &Network| {
            network.graphs().nth(usize::from(weight < 0.0))?.weight(source, target)
        };
        Some((source, target, weight * pair_weight(&new)? / pair_weight(network)?))
    };
    new.arcs = network.arcs.as_ref().map(|arcs| arcs.iter().filter_map(rescale).collect());
    new
}

/// Whether heavier links have more neighbours in common, beyond chance. Real ties do (Granovetter
/// 1973), and weights that are noise cannot.
fn follows_embeddedness(graph: &Graph) -> bool {
    let sample = graph.weighted_edges().step_by(graph.edge_count().div_ceil(SAMPLED_LINKS));
    let shared = |a, b| intersection(graph.neighbours(a), graph.neighbours(b)).count() as f64;
    let pairs: Vec<[f64; 2]> = sample.map(|(a, b, weight)| [weight, shared(a, b)]).collect();
    let count = pairs.len() as f64;
    let means = [0, 1].map(|side| pairs.iter().map(|pair| pair[side]).sum::<f64>() / count);
    let moment = |a: usize, b: usize| -> f64 {
        pairs.iter().map(|pair| (pair[a] - means[a]) * (pair[b] - means[b])).sum()
    };
    let correlation = moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt();
    // Half the squared z-score is the log-likelihood ratio.
    correlation > 0.0 && count * correlation * correlation / 2.0 > DECISIVE
}

/// The kinds of link as layers, each with a weight (Pamfil, Howison, Lambiotte and Porter 2019).
struct Kinds<'a> {
    names: Vec<&'a str>,
    layers: Vec<Network>,
}

impl<'a> Kinds<'a> {
    fn of(network: &'a Network) -> Option<Self> {
        let layer = |(name, graph): &'a (String, Graph)| {
            let graph = damped(&graph.filter_edges(|a, b| network.graph.has_edge(a, b)));
            (graph.edge_count() > 0)
                .then(|| (name.as_str(), Network::of_links(graph, None, network.modes.clone())))
        };
        let (names, layers): (Vec<_>, Vec<_>) = network.kinds.iter().filter_map(layer).unzip();
        (layers.len() > 1).then_some(Self { names, layers })
    }

    /// With these, a plentiful kind that is only noise cannot drown a rare one.
    fn equal_variance_weights(&self) -> Vec<f64> {
        relative(self.layers.iter().map(|layer| 1.0 / (layer.graph.edge_count() as f64).sqrt()))
    }

    /// What one link of each kind adds to the log-odds that its ends are in the same group.
    fn fitted_weights(&self, groups: &Partition) -> Vec<f64> {
        relative(self.layers.iter().map(|layer| {
            let links = Links::of(layer);
            let (within, between) = LinkFit::new(&links, groups).rates();
            links.scale() * libm::log(within / between)
        }))
    }

    fn summed(&self, weights: &[f64]) -> Graph {
        let edges = self.layers.iter().zip(weights).flat_map(|(layer, of_kind)| {
            layer.graph.weighted_edges().map(move |(a, b, weight)| (a, b, of_kind * weight))
        });
        Graph::weighted(self.layers[0].node_count(), edges.collect())
    }

    fn note(&self, weights: &[f64]) -> String {
        let parts = self.names.iter().zip(weights);
        let parts: Vec<_> =
            parts.map(|(name, weight)| format!("{} {weight:.2}", quoted(name))).collect();
        format!(
            "Auto weighed each kind of link by how much it says of the groups: {}.",
            parts.join(", ")
        )
    }
}

/// Scales weights so that the largest is 1.
fn relative(weights: impl Iterator<Item = f64>) -> Vec<f64> {
    let weights: Vec<f64> = weights.collect();
    let largest = weights.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    weights.iter().map(|weight| (weight / largest).max(MIN_KIND_WEIGHT)).collect()
}
