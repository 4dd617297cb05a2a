//! A network in the form that the model reads.

use rand::seq::SliceRandom;

use super::model::{Links, Numbers, Terms};
use crate::embedding::{Attributes, encode};
use crate::network::{Column, Graph};
use crate::numeric::Random;

/// The powers to which the two likelihoods are raised. Only the user makes one less than 1.
#[derive(Clone, Copy)]
pub(super) struct Trust {
    pub links: f64,
    pub attributes: f64,
}

pub(super) struct Observed<'a> {
    pub links: Links<'a>,
    pub terms: Terms,
    pub numbers: Vec<Numbers>,
    pub trust: Trust,
}

impl<'a> Observed<'a> {
    pub fn of(graph: &'a Graph, columns: &[Column], trust: Trust) -> Self {
        let (features, numbers) = encode(columns, graph.node_count());
        let numbers = numbers.into_iter().map(Numbers::of).collect();
        Self { links: Links::of(graph), terms: Terms::of(features), numbers, trust }
    }

    /// These attributes, shuffled column by column, on other links.
    pub fn shuffled<'b>(&self, graph: &'b Graph, random: &mut Random) -> Observed<'b> {
        let terms = Terms::of(self.terms.features.shuffled(random));
        let shuffle = |column: &Numbers| {
            let mut values = column.values.clone();
            values.shuffle(random);
            Numbers::of(values)
        };
        let numbers = self.numbers.iter().map(shuffle).collect();
        Observed { links: Links::of(graph), terms, numbers, trust: self.trust }
    }

    pub fn attributes(&self) -> Attributes<'_> {
        let numbers = self.numbers.iter().map(|column| &column.values[..]).collect();
        Attributes { features: &self.terms.features, numbers }
    }

    pub fn node_count(&self) -> usize {
        self.links.graph.node_count()
    }

    pub fn has_links(&self) -> bool {
        self.links.graph.edge_count() > 0
    }

    pub fn describes(&self, node: u32) -> bool {
        !self.terms.features.node_features[node as usize].is_empty()
            || self.numbers.iter().any(|column| !column.values[node as usize].is_nan())
    }

    pub fn has_attributes(&self) -> bool {
        self.terms.column_count() + self.numbers.len() > 0
    }
}
