//! A network: nodes in canonical order, the links between them, and their typed attributes.

mod column;
pub(crate) mod features;
mod fingerprint;
mod gathered_links;
mod graph;
mod hierarchy;
mod node_set;
mod renumbering;
pub(crate) mod triangles;
pub(crate) mod words;

use std::cmp::Ordering;
use std::sync::OnceLock;

pub(crate) use column::{Column, Terms, Values, has_over_two_values, is_label, standardised};
pub(crate) use features::{BinaryFeatures, Feature, heaviest_terms};
pub(crate) use gathered_links::GatheredLinks;
pub(crate) use graph::Graph;
pub(crate) use hierarchy::{Concept, Hierarchy, TopicChoice};
pub(crate) use node_set::NodeSet;
pub(crate) use renumbering::{LARGE_NETWORK, Renumbering};

use crate::cover::Cover;

/// All that a method may see. Ground truth is kept elsewhere.
#[derive(Debug, Clone)]
pub(crate) struct Network {
    /// The user's ids, sorted by [`natural_order`]. A node's number is its index in this list.
    pub ids: Vec<String>,
    pub graph: Graph,
    pub columns: Vec<Column>,
    pub hierarchy: Option<Hierarchy>,
    /// Groups that the user knows to belong together, for a method to grow.
    pub seed_groups: Option<Cover>,
    binary_features: OnceLock<BinaryFeatures>,
}

impl Network {
    pub fn new(ids: Vec<String>, graph: Graph, columns: Vec<Column>) -> Self {
        Self {
            ids,
            graph,
            columns,
            hierarchy: None,
            seed_groups: None,
            binary_features: OnceLock::new(),
        }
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
        columns.sort_by_key(|column| &column.name);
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

    pub fn ids_of(&self, nodes: &[u32]) -> Vec<String> {
        nodes.iter().map(|&node| self.ids[node as usize].clone()).collect()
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
