//! Typed attribute columns.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::natural_order;
use crate::numeric::Lists;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Column {
    pub name: String,
    pub values: Values,
    /// Whether most of the column's values are concepts of the hierarchy.
    pub holds_concepts: bool,
    /// Whether the column's numbers are years, read from dates.
    pub is_date: bool,
}

/// One value for each node.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Values {
    Number(Vec<Option<f64>>),
    /// At most one term for each node.
    Category(Terms),
    /// Any number of terms for each node.
    Tags(Terms),
    /// Free text; empty where missing.
    Text(Vec<String>),
    /// Names and codes that single a node out, and so are never features; empty where missing.
    Name(Vec<String>),
}

impl Column {
    pub fn new(name: String, values: Values) -> Self {
        Self { name, values, holds_concepts: false, is_date: false }
    }

    pub fn kind(&self) -> &'static str {
        match self.values {
            _ if self.holds_concepts => "concepts",
            Values::Number(_) if self.is_date => "date",
            Values::Number(_) => "number",
            Values::Category(_) => "category",
            Values::Tags(_) => "tags",
            Values::Text(_) => "text",
            Values::Name(_) => "name",
        }
    }

    pub fn is_label(&self) -> bool {
        is_label(&self.name) && matches!(self.values, Values::Name(_))
    }
}

/// Whether a column's title says that it holds the nodes' display names.
pub(crate) fn is_label(title: &str) -> bool {
    let labels = ["label", "name", "title", "full name", "full_name"];
    labels.iter().any(|label| title.eq_ignore_ascii_case(label))
}

/// Whether a column has more than two distinct values.
pub(crate) fn has_over_two_values(values: &[Option<f64>]) -> bool {
    let mut known = values.iter().flatten();
    let first = known.next();
    let second = known.find(|&value| Some(value) != first);
    known.any(|value| Some(value) != first && Some(value) != second)
}

/// Returns the z-scores of `numbers`, with NaN where missing, or `None` if they do not vary.
pub(crate) fn standardised(numbers: &[Option<f64>]) -> Option<Vec<f32>> {
    // The numbers are scaled down first, so that no square overflows.
    let largest = numbers.iter().flatten().fold(0.0, |max: f64, value| max.max(value.abs()));
    let known = || numbers.iter().flatten().map(|number| number / largest);
    let count = known().count() as f64;
    let mean = known().sum::<f64>() / count;
    let deviation =
        (known().map(|value| (value - mean) * (value - mean)).sum::<f64>() / count).sqrt();
    let z_score = |number: &Option<f64>| {
        number.map_or(f32::NAN, |value| ((value / largest - mean) / deviation) as f32)
    };
    (deviation > 1e-12).then(|| numbers.iter().map(z_score).collect())
}

/// A set of terms for each node.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Terms {
    /// The distinct terms, in [`natural_order`].
    pub vocabulary: Vec<String>,
    /// For each term, the nodes that have it, in ascending order.
    pub holders: Lists<u32>,
    /// For each item of `holders`, how often the node has the term.
    pub counts: Vec<u32>,
}

impl Terms {
    /// Collects `(node, term)` pairs, given in any order. Repeats are counted.
    pub fn from_pairs<'a>(pairs: impl IntoIterator<Item = (u32, &'a str)>) -> Self {
        Self::from_counts(pairs.into_iter().map(|(node, term)| (node, term, 1)))
    }

    /// Collects `(node, term, count)` entries, given in any order.
    pub fn from_counts<'a>(entries: impl IntoIterator<Item = (u32, &'a str, u32)>) -> Self {
        let mut by_term: IndexMap<&str, Vec<(u32, u32)>, FxBuildHasher> = IndexMap::default();
        for (node, term, count) in entries {
            by_term.entry(term).or_default().push((node, count));
        }
        by_term.sort_unstable_by(|a, _, b, _| natural_order(a, b));
        let mut terms = Self::default();
        for (term, mut nodes) in by_term {
            nodes.sort_unstable();
            let by_node = || nodes.chunk_by(|a, b| a.0 == b.0);
            terms.vocabulary.push(term.to_owned());
            terms.holders.push(by_node().map(|repeats| repeats[0].0));
            terms.counts.extend(by_node().map(|repeats| {
                repeats.iter().fold(0, |sum: u32, entry| sum.saturating_add(entry.1))
            }));
        }
        terms
    }

    /// The nodes that have a term, each with its count.
    pub fn holders_with_counts(&self, term: usize) -> impl Iterator<Item = (u32, u32)> {
        self.holders[term].iter().copied().zip(self.counts[self.holders.span(term)].iter().copied())
    }
}
