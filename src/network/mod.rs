//! A network: nodes in canonical order, the links between them, and their typed attributes.

mod chunked_rows;
mod column;
pub(crate) mod features;
mod fingerprint;
mod gathered_links;
mod graph;
mod hierarchy;
mod node_set;
pub(crate) mod phrases;
mod renumbering;
mod subnetwork;
pub(crate) mod triangles;
pub(crate) mod words;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::OnceLock;

pub(crate) use column::{Column, Terms, Values, has_over_two_values, is_label, standardised};
pub(crate) use features::{BinaryFeatures, Feature, heaviest_terms};
pub(crate) use gathered_links::GatheredLinks;
pub(crate) use graph::{Graph, LARGE_NETWORK, MANY_EDGES};
pub(crate) use hierarchy::{Concept, Hierarchy, TopicChoice};
pub(crate) use node_set::NodeSet;
pub(crate) use renumbering::Renumbering;

use crate::cover::Cover;
use crate::numeric::CompactSort;

/// A source, a target, and a weight of either sign.
pub(crate) type WeightedLink = (u32, u32, f64);

/// The two kinds of node of a bipartite network. Every link joins one of each.
#[derive(Debug, Clone, PartialEq, Hash)]
pub(crate) struct Modes {
    /// The actors' name comes first, and then that of the events in which they take part.
    pub names: [String; 2],
    pub is_event: Vec<bool>,
}

impl Modes {
    /// The modes of `nodes`, in that order.
    pub fn of_nodes(&self, nodes: &[u32]) -> Self {
        let is_event = nodes.iter().map(|&node| self.is_event[node as usize]).collect();
        Self { names: self.names.clone(), is_event }
    }
}

/// All that a method may see. Ground truth is kept elsewhere.
#[derive(Debug, Clone)]
pub(crate) struct Network {
    /// The user's ids, sorted by [`natural_order`]. A node's number is its index in this list.
    pub ids: Vec<String>,
    /// The positive links, without their direction. Most methods see no others.
    pub graph: Graph,
    /// The negative links, with the sizes of their weights. A pair may be in both graphs.
    pub negative: Option<Graph>,
    /// The links with their direction, if it is to be used. The two graphs hold their sums.
    pub arcs: Option<Vec<WeightedLink>>,
    pub modes: Option<Modes>,
    /// The positive links of each kind, by its name, if there are a few kinds. Only the pairs that
    /// `graph` has count.
    pub kinds: Vec<(String, Graph)>,
    pub columns: Vec<Column>,
    pub hierarchy: Option<Hierarchy>,
    /// Groups that the user knows to belong together, for a method to grow.
    pub seed_groups: Option<Cover>,
    /// The attributes of an ego network's owner, who is not among its nodes.
    pub ego_features: Option<BTreeSet<Feature>>,
    binary_features: OnceLock<BinaryFeatures>,
}

impl Network {
    pub fn new(ids: Vec<String>, graph: Graph, columns: Vec<Column>) -> Self {
        Self {
            ids,
            graph,
            negative: None,
            arcs: None,
            modes: None,
            kinds: Vec::new(),
            columns,
            hierarchy: None,
            seed_groups: None,
            ego_features: None,
            binary_features: OnceLock::new(),
        }
    }

    /// Makes a network of links alone, whose nodes have no ids.
    pub fn of_links(graph: Graph, negative: Option<Graph>, modes: Option<Modes>) -> Self {
        let ids = vec![String::new(); graph.node_count()];
        let negative = negative.filter(|graph| graph.edge_count() > 0);
        Self { negative, modes, ..Self::new(ids, graph, Vec::new()) }
    }

    /// Encodes the columns as binary features on first use, and keeps them for later runs.
    pub fn binary_features(&self) -> &BinaryFeatures {
        // The features are built outside `get_or_init`, where a parallel loop could pick up a job
        // that waits for the same lock.
        self.binary_features.get().unwrap_or_else(|| {
            let features = BinaryFeatures::of(&self.columns, self.node_count());
            self.binary_features.get_or_init(|| features)
        })
    }

    /// Returns the z-scores of the numeric columns that vary, in order of name, with 0 for missing.
    pub fn standardised_numbers(&self) -> Vec<Vec<f32>> {
        let mut columns: Vec<&Column> = self.columns.iter().collect();
        columns.compact_sort_by_key(|column| &column.name);
        let z_scores = |column: &Column| {
            let Values::Number(numbers) = &column.values else { return None };
            let or_mean = |score: f32| if score.is_nan() { 0.0 } else { score };
            Some(standardised(numbers)?.into_iter().map(or_mean).collect())
        };
        columns.into_iter().filter_map(z_scores).collect()
    }

    pub fn node_count(&self) -> usize {
        self.ids.len()
    }

    /// Removes a column, with the concepts that it gave the nodes.
    pub fn remove_column(&mut self, name: &str) {
        self.columns.retain(|column| column.name != name);
        self.binary_features = OnceLock::new();
        if let Some(hierarchy) = &mut self.hierarchy {
            hierarchy.occurrences.retain(|(column, _)| column != name);
            hierarchy.index_by_node(self.ids.len());
        }
    }

    /// The positive graph, and then the negative one if there is one.
    pub fn graphs(&self) -> impl Iterator<Item = &Graph> + Clone {
        std::iter::once(&self.graph).chain(&self.negative)
    }

    /// How many pairs of nodes have a link of either sign.
    pub fn pair_count(&self) -> usize {
        let negative = self.negative.iter().flat_map(Graph::edges);
        self.graph.edge_count() + negative.filter(|&(a, b)| !self.graph.has_edge(a, b)).count()
    }

    /// The nodes that `node` has a link of either sign to, in ascending order.
    pub fn neighbours(&self, node: u32) -> Cow<'_, [u32]> {
        let Some(negative) = &self.negative else { return self.graph.neighbours(node).into() };
        let mut both = [self.graph.neighbours(node), negative.neighbours(node)].concat();
        both.sort_unstable();
        both.dedup();
        both.into()
    }

    /// Takes those links of `whole`, a network of the same nodes, for which `keep` is true. It is
    /// called once for each positive edge, and then for each negative one, with its signed weight.
    pub fn set_links_from(&mut self, whole: &Self, mut keep: impl FnMut(WeightedLink) -> bool) {
        let mut filter = |graph: &Graph, sign: f64| {
            let kept = graph.weighted_edges().filter(|&(a, b, weight)| keep((a, b, sign * weight)));
            graph.with_edges(kept.collect())
        };
        self.graph = filter(&whole.graph, 1.0);
        let negative = whole.negative.as_ref().map(|graph| filter(graph, -1.0));
        self.negative = negative.filter(|graph| graph.edge_count() > 0);
        let is_kept = |&(source, target, weight): &WeightedLink| {
            let graph = if weight > 0.0 { Some(&self.graph) } else { self.negative.as_ref() };
            graph.is_some_and(|graph| graph.has_edge(source, target))
        };
        self.arcs = whole.arcs.as_ref().map(|arcs| arcs.iter().copied().filter(is_kept).collect());
    }

    pub fn ids_of(&self, nodes: &[u32]) -> Vec<String> {
        let ids = Vec::from_iter(nodes.iter().map(|&node| &*self.ids[node as usize]));
        // Touching every id before copying any lets the cache misses overlap.
        std::hint::black_box(ids.iter().fold(0, |sum, id| sum ^ id.bytes().next().unwrap_or(0)));
        ids.into_iter().map(String::from).collect()
    }

    /// Returns a node's display name: its value in the first label column, or else its id.
    pub fn name_of(&self, node: usize) -> &str {
        let names = self.columns.iter().find_map(|column| match &column.values {
            Values::Name(names) if column.is_label() => Some(names),
            _ => None,
        });
        names.map(|names| &names[node]).filter(|name| !name.is_empty()).unwrap_or(&self.ids[node])
    }
}

/// Orders whole numbers by value, then all other text by code point. Sorting nodes and terms this
/// way makes results independent of the order of the user's rows.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    let digit_count = |text: &str| {
        if text.bytes().all(|byte| byte.is_ascii_digit()) { text.len() } else { usize::MAX }
    };
    digit_count(a).cmp(&digit_count(b)).then_with(|| a.cmp(b))
}
