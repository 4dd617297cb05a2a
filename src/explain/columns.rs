//! Which columns the communities follow, and which the links follow.
//!
//! Both ask whether some pairs of nodes are more alike in a column than any two nodes are. Each
//! pair gives the product of its two values, less their means. By chance these products are
//! uncorrelated even where pairs share a node, so their sum can be set against their own spread.

use std::ops::Range;

use rand::seq::SliceRandom;
use rayon::prelude::*;
use serde::Serialize;

use super::FALSE_ALARMS;
use super::facts::Attributes;
use crate::cover::Cover;
use crate::network::{BinaryFeatures, Graph};
use crate::numeric::sorted::intersection;
use crate::numeric::{rounded, seeded};

/// Pairs are sampled: fewer, the more columns there are.
const PAIRS: Range<usize> = 1000..8000;
const PAIRS_IN_ALL_COLUMNS: usize = 400_000;
/// Each member is paired with this many others.
const PARTNERS: usize = 8;
/// Pairs are slightly unlike by chance, since no node pairs with itself.
const LEAST_UNLIKENESS: f64 = 0.05;

/// How one column bears on the communities and on the links.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ColumnAssociation {
    pub name: String,
    /// Between members of one community.
    pub communities: Assortativity,
    /// Between linked nodes; absent if there are no links.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub links: Option<Assortativity>,
}

#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Assortativity {
    /// 1 if the pairs are always the same, and 0 if they are like any two nodes.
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

/// Those that the communities follow most come first.
pub(super) fn associations(
    graph: &Graph,
    attributes: &Attributes,
    cover: &Cover,
) -> Vec<ColumnAssociation> {
    let (features, mut spans) = (&attributes.binary.features, Vec::<Range<usize>>::new());
    for of_column in features.chunk_by(|a, b| a.column == b.column) {
        let start = spans.last().map_or(0, |last| last.end);
        spans.push(start..start + of_column.len());
    }
    spans.retain(|span| !attributes.is_range[span.start]);
    let count = spans.len() + attributes.numbers.len();
    let most = (PAIRS_IN_ALL_COLUMNS / count.max(1)).clamp(PAIRS.start, PAIRS.end);
    let mut random = seeded(1);
    let mut sample =
        |mut pairs: Vec<(u32, u32)>| pairs.partial_shuffle(&mut random, most).0.to_vec();
    let stride = (graph.edge_count() / (4 * most)).max(1);
    let (together, linked) =
        (sample(pairs_within(cover, most)), sample(graph.edges().step_by(stride).collect()));

    let least_evidence = libm::log(2.0 * count as f64 / FALSE_ALARMS);
    let bearing = |name: &str, product: &dyn Fn(u32, u32) -> Option<Product>| ColumnAssociation {
        name: name.to_owned(),
        communities: likeness(&together, product, least_evidence),
        links: (!linked.is_empty()).then(|| likeness(&linked, product, least_evidence)),
    };
    let of_terms = spans.into_par_iter().map(|span| {
        let name = &features[span.start].column;
        let column = TermColumn::new(attributes.binary, span);
        bearing(name, &|a, b| column.product(a, b))
    });
    let of_numbers = attributes.numbers.par_iter().map(|ranks| {
        bearing(ranks.name, &|a, b| {
            let (a, b) = (ranks.rank(a)?, ranks.rank(b)?);
            Some(Product { across: a * b, with_self: (a * a + b * b) / 2.0 })
        })
    });
    let mut all: Vec<_> = of_terms.chain(of_numbers).collect();
    all.sort_by(|a, b| b.communities.correlation.total_cmp(&a.communities.correlation));
    all
}

/// Distinct pairs that share a community: several times `wanted`, if there are so many.
fn pairs_within(cover: &Cover, wanted: usize) -> Vec<(u32, u32)> {
    let (mut pairs, mut random) = (Vec::new(), seeded(1));
    let partners = (4 * wanted / cover.node_count().max(1)).clamp(1, PARTNERS);
    for community in cover.communities() {
        let mut members = community.members.clone();
        members.shuffle(&mut random);
        for (at, &a) in members.iter().enumerate() {
            pairs.extend(members[at + 1..].iter().take(partners).map(|&b| (a.min(b), a.max(b))));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Of two nodes' centred values: with each other, and on average each with itself.
struct Product {
    across: f64,
    with_self: f64,
}

fn likeness(
    pairs: &[(u32, u32)],
    product: &dyn Fn(u32, u32) -> Option<Product>,
    least_evidence: f64,
) -> Assortativity {
    let (mut sum, mut squares, mut scale) = (0.0, 0.0, 0.0);
    for Product { across, with_self } in pairs.iter().filter_map(|&(a, b)| product(a, b)) {
        sum += across;
        squares += across * across;
        scale += with_self;
    }
    let correlation = if scale > 1e-9 { sum / scale } else { 0.0 };
    let relation = match sum * sum > 2.0 * least_evidence * squares {
        true if correlation > 0.0 => Relation::Alike,
        true if correlation <= -LEAST_UNLIKENESS => Relation::Unlike,
        _ => Relation::Unrelated,
    };
    Assortativity { correlation: rounded(correlation), relation }
}

/// Each node as the unit vector of its features in one column. A flag is 0 where it is not raised,
/// and any other column is unknown where it is empty.
struct TermColumn<'a> {
    binary: &'a BinaryFeatures,
    span: Range<usize>,
    mean: Vec<f64>,
    mean_square: f64,
}

impl<'a> TermColumn<'a> {
    fn new(binary: &'a BinaryFeatures, span: Range<usize>) -> Self {
        let mut column = Self { binary, mean: vec![0.0; span.len()], span, mean_square: 0.0 };
        let mut known = 0.0;
        for node in 0..binary.of_node.len() as u32 {
            let Some((features, value)) = column.vector(node) else { continue };
            features.iter().for_each(|&at| column.mean[at as usize - column.span.start] += value);
            known += 1.0;
        }
        column.mean.iter_mut().for_each(|sum| *sum /= known);
        Self { mean_square: column.mean.iter().map(|mean| mean * mean).sum(), ..column }
    }

    /// The node's features, and the value at each.
    fn vector(&self, node: u32) -> Option<(&'a [u32], f64)> {
        let all = &self.binary.of_node[node as usize];
        let [start, end] = [self.span.start, self.span.end]
            .map(|edge| all.partition_point(|&at| (at as usize) < edge));
        let value = 1.0 / ((end - start).max(1) as f64).sqrt();
        (start < end || self.span.len() == 1).then_some((&all[start..end], value))
    }

    fn product(&self, a: u32, b: u32) -> Option<Product> {
        let [a, b] = [self.vector(a)?, self.vector(b)?];
        let with_means: f64 = [a, b]
            .iter()
            .map(|(features, value)| {
                value
                    * features
                        .iter()
                        .map(|&at| self.mean[at as usize - self.span.start])
                        .sum::<f64>()
            })
            .sum();
        let lengths = [a, b].iter().filter(|(features, _)| !features.is_empty()).count() as f64;
        Some(Product {
            across: a.1 * b.1 * intersection(a.0, b.0).count() as f64 - with_means
                + self.mean_square,
            with_self: lengths / 2.0 - with_means + self.mean_square,
        })
    }
}
