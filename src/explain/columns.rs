//! Which columns the communities follow, and which the links follow.
//!
//! Both ask whether some pairs of nodes are more alike in a column than any two nodes are. Each
//! pair gives the product of its two values, less their means. By chance these products are
//! uncorrelated even where pairs share a node, so their sum can be set against their own spread.

use std::ops::Range;

use rand::seq::SliceRandom;
use rayon::prelude::*;
use serde::Serialize;

use super::SIGNIFICANCE_LEVEL;
use super::facts::Attributes;
use crate::cover::Cover;
use crate::network::Graph;
use crate::numeric::sorted::intersection;
use crate::numeric::{CompactSort, rounded, seeded};

/// The bounds on the number of sampled pairs, which is smaller the more columns there are.
const SAMPLE_SIZE: Range<usize> = 1000..8000;
/// The budget of sampled pairs, which is divided among the columns.
const PAIR_BUDGET: usize = 400_000;
/// Each member is paired with at most this many later members, in a random order.
const MAX_PARTNERS: usize = 8;
/// A negative correlation must be this strong to count as disassortative. Pairs are slightly unlike
/// by chance, since no node pairs with itself.
const MIN_DISASSORTATIVITY: f64 = 0.05;

/// How one column is associated with the communities and with the links.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ColumnAssociation {
    pub name: String,
    /// The assortativity of pairs that share a community.
    pub communities: Assortativity,
    /// The assortativity of linked pairs. It is absent if there are no links, or if only one of
    /// two modes has the column, so that no link has a value at both ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<Assortativity>,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Assortativity {
    /// The correlation is 1 if paired nodes always agree, and 0 if they are like any two nodes.
    pub correlation: f64,
    pub relation: Relation,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Relation {
    Alike,
    Unlike,
    Unrelated,
}

/// Tests every column, and sorts the columns by descending assortativity within communities.
pub(super) fn associations(
    graph: &Graph,
    attributes: &Attributes,
    cover: &Cover,
) -> Vec<ColumnAssociation> {
    let features = &attributes.binary.features;
    let mut spans: Vec<Range<usize>> = Vec::new();
    for column_features in features.chunk_by(|a, b| a.column == b.column) {
        let start = spans.last().map_or(0, |last| last.end);
        spans.push(start..start + column_features.len());
    }
    spans.retain(|span| !attributes.is_range[span.start]);
    let column_count = spans.len() + attributes.numbers.len();
    if column_count == 0 {
        return Vec::new();
    }
    let sample_size = (PAIR_BUDGET / column_count).clamp(SAMPLE_SIZE.start, SAMPLE_SIZE.end);
    let mut random = seeded(1);
    let mut sample =
        |mut pairs: Vec<(u32, u32)>| pairs.partial_shuffle(&mut random, sample_size).0.to_vec();
    let stride = (graph.edge_count() / (4 * sample_size)).max(1);
    let together = sample(pairs_within(cover, sample_size));
    let linked = sample(graph.edges().step_by(stride).collect());

    let min_log_likelihood_ratio = libm::log(2.0 * column_count as f64 / SIGNIFICANCE_LEVEL);
    let association =
        |name: &str, sole_mode: Option<usize>, product: &dyn Fn(u32, u32) -> Option<Product>| {
            ColumnAssociation {
                name: name.to_owned(),
                communities: assortativity(&together, product, min_log_likelihood_ratio),
                links: (!linked.is_empty() && sole_mode.is_none())
                    .then(|| assortativity(&linked, product, min_log_likelihood_ratio)),
            }
        };
    let term_columns = spans.into_par_iter().map(|span| {
        let name = &features[span.start].column;
        let column = TermColumn::new(attributes, span);
        association(name, column.sole_mode, &|a, b| column.product(a, b))
    });
    let numeric_columns = attributes.numbers.par_iter().map(|ranks| {
        let known = graph.nodes().filter(|&node| ranks.rank(node).is_some());
        association(ranks.name, attributes.sole_mode(known), &|a, b| {
            let (a, b) = (ranks.rank(a)?, ranks.rank(b)?);
            Some(Product { cross: a * b, mean_square_norm: (a * a + b * b) / 2.0 })
        })
    });
    let mut associations: Vec<_> = term_columns.chain(numeric_columns).collect();
    associations
        .compact_sort_by(|a, b| b.communities.correlation.total_cmp(&a.communities.correlation));
    associations
}

/// Draws distinct pairs that share a community: several times `wanted`, if there are so many.
fn pairs_within(cover: &Cover, wanted: usize) -> Vec<(u32, u32)> {
    let mut pairs = Vec::new();
    let mut random = seeded(1);
    let partners = (4 * wanted / cover.node_count().max(1)).clamp(1, MAX_PARTNERS);
    for community in cover.communities() {
        let mut members = community.members.clone();
        members.shuffle(&mut random);
        for (index, &a) in members.iter().enumerate() {
            pairs.extend(members[index + 1..].iter().take(partners).map(|&b| (a.min(b), a.max(b))));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// The inner products of two nodes' centred values.
struct Product {
    /// The product of one node's value with the other's.
    cross: f64,
    /// The mean of each value's product with itself.
    mean_square_norm: f64,
}

fn assortativity(
    pairs: &[(u32, u32)],
    product: &dyn Fn(u32, u32) -> Option<Product>,
    min_log_likelihood_ratio: f64,
) -> Assortativity {
    let mut sum = 0.0;
    let mut sum_of_squares = 0.0;
    let mut scale = 0.0;
    for Product { cross, mean_square_norm } in pairs.iter().filter_map(|&(a, b)| product(a, b)) {
        sum += cross;
        sum_of_squares += cross * cross;
        scale += mean_square_norm;
    }
    let correlation = if scale > 1e-9 { sum / scale } else { 0.0 };
    let relation = match sum * sum > 2.0 * min_log_likelihood_ratio * sum_of_squares {
        true if correlation > 0.0 => Relation::Alike,
        true if correlation <= -MIN_DISASSORTATIVITY => Relation::Unlike,
        _ => Relation::Unrelated,
    };
    Assortativity { correlation: rounded(correlation), relation }
}

/// A column in which each node is the unit vector of its features. A flag that is not set is 0, and
/// an empty cell of any other column is unknown.
struct TermColumn<'a> {
    attributes: &'a Attributes<'a>,
    /// The mode that alone has the column. The other mode's values are unknown.
    sole_mode: Option<usize>,
    /// The indices of the column's features.
    span: Range<usize>,
    mean: Vec<f64>,
    /// The squared length of `mean`.
    mean_square: f64,
}

impl<'a> TermColumn<'a> {
    fn new(attributes: &'a Attributes, span: Range<usize>) -> Self {
        let sole_mode =
            attributes.sole_mode(attributes.binary.holders.items_in(span.clone()).iter().copied());
        let mean = vec![0.0; span.len()];
        let mut column = Self { attributes, sole_mode, mean, span, mean_square: 0.0 };
        let mut known_count = 0.0;
        for node in 0..attributes.binary.node_features.len() as u32 {
            let Some((features, value)) = column.vector(node) else { continue };
            features
                .iter()
                .for_each(|&feature| column.mean[feature as usize - column.span.start] += value);
            known_count += 1.0;
        }
        column.mean.iter_mut().for_each(|sum| *sum /= known_count);
        Self { mean_square: column.mean.iter().map(|mean| mean * mean).sum(), ..column }
    }

    /// Returns the node's features in this column, and the value that its vector has at each.
    fn vector(&self, node: u32) -> Option<(&'a [u32], f64)> {
        if self.sole_mode.is_some() && self.sole_mode != self.attributes.mode_of(node) {
            return None;
        }
        let features = &self.attributes.binary.node_features[node as usize];
        let [start, end] = [self.span.start, self.span.end]
            .map(|bound| features.partition_point(|&feature| (feature as usize) < bound));
        let value = 1.0 / ((end - start).max(1) as f64).sqrt();
        (start < end || self.span.len() == 1).then_some((&features[start..end], value))
    }

    fn product(&self, a: u32, b: u32) -> Option<Product> {
        let [a, b] = [self.vector(a)?, self.vector(b)?];
        let products_with_mean: f64 = [a, b]
            .iter()
            .map(|(features, value)| {
                value
                    * features
                        .iter()
                        .map(|&feature| self.mean[feature as usize - self.span.start])
                        .sum::<f64>()
            })
            .sum();
        let squared_lengths =
            [a, b].iter().filter(|(features, _)| !features.is_empty()).count() as f64;
        Some(Product {
            cross: a.1 * b.1 * intersection(a.0, b.0).count() as f64 - products_with_mean
                + self.mean_square,
            mean_square_norm: squared_lengths / 2.0 - products_with_mean + self.mean_square,
        })
    }
}
