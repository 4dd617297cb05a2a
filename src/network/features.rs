//! Encodes columns of any type as sparse features: yes-or-no, or weighted by tf-idf.

use std::collections::BTreeSet;

use super::{Column, Terms, Values, words};
use crate::cover::Term;
use crate::numeric::{CompactSort, Lists, rounded};

/// Numbers are cut at their quartiles.
const NUMBER_BINS: usize = 4;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Feature {
    pub column: String,
    /// A category, a tag, a word or a range of numbers.
    pub value: String,
}

/// Returns up to `max_terms` of the `(feature, weight)` pairs as terms, heaviest first.
pub(crate) fn heaviest_terms<'a>(
    weights: impl Iterator<Item = (&'a Feature, f64)>,
    max_terms: usize,
) -> Vec<Term> {
    let mut weights: Vec<_> = weights.filter(|&(_, weight)| weight != 0.0).collect();
    weights.sort_by(|a, b| b.1.total_cmp(&a.1));
    let term = |&(Feature { column, value }, weight): &(&Feature, f64)| Term {
        column: column.clone(),
        value: value.clone(),
        weight: rounded(weight),
    };
    weights.iter().take(max_terms).map(term).collect()
}

/// A sparse binary matrix of nodes by features. A missing value has none of its column's features.
#[derive(Debug, Clone)]
pub(crate) struct BinaryFeatures {
    pub features: Vec<Feature>,
    /// For each feature, the nodes that have it, in ascending order.
    pub holders: Lists<u32>,
    /// For each node, its features, in ascending order.
    pub node_features: Lists<u32>,
    /// For each item of `holders`, how often the node has the feature.
    counts: Vec<u32>,
}

impl BinaryFeatures {
    /// Encodes `columns`. A feature that one node has, or that all have, marks out no group and is
    /// left out.
    pub fn of<'a>(columns: impl IntoIterator<Item = &'a Column>, node_count: usize) -> Self {
        let mut features = Vec::new();
        let mut holders = Lists::default();
        let mut counts = Vec::new();
        // Columns are sorted by name, so that their order in the user's file changes nothing.
        let mut columns: Vec<_> = columns.into_iter().collect();
        columns.compact_sort_by_key(|column| &column.name);
        for column in columns {
            let terms = match &column.values {
                Values::Category(terms) | Values::Tags(terms) => terms,
                Values::Number(numbers) => &quantile_bins(numbers),
                Values::Text(texts) => &words::terms(texts),
                Values::Name(_) => continue,
            };
            for (term, (value, nodes)) in
                terms.vocabulary.iter().zip(terms.holders.iter()).enumerate()
            {
                if (2..node_count).contains(&nodes.len()) {
                    features.push(Feature { column: column.name.clone(), value: value.clone() });
                    holders.push(nodes.iter().copied());
                    counts.extend(terms.holders_with_counts(term).map(|(_, count)| count));
                }
            }
        }
        Self { node_features: holders.transposed(node_count), features, holders, counts }
    }

    /// Returns each node's features, weighted by count · ln(nodes / holders).
    pub fn tf_idf(&self) -> Lists<(u32, f32)> {
        let node_count = self.node_features.len();
        let entries = self.holders.iter().enumerate().flat_map(|(feature, holders)| {
            let idf = libm::log(node_count as f64 / holders.len() as f64) as f32;
            let counted = holders.iter().zip(&self.counts[self.holders.span(feature)]);
            counted
                .map(move |(&node, &count)| (node as usize, (feature as u32, count as f32 * idf)))
        });
        Lists::grouped(node_count, entries)
    }

    /// The same features, held by other nodes. Each of `node_features` must be in ascending order.
    pub fn with_rows(&self, node_features: Lists<u32>) -> Self {
        let holders = node_features.transposed(self.len());
        let counts = vec![1; holders.items().len()];
        Self { features: self.features.clone(), holders, node_features, counts }
    }

    /// Keeps the features that are among `kept`, each as a plain yes or no.
    pub fn restricted_to(&self, kept: &BTreeSet<Feature>) -> Self {
        let pairs = self.features.iter().zip(self.holders.iter());
        let pairs = pairs.filter(|(feature, _)| kept.contains(feature));
        let holders: Lists<u32> = pairs.clone().map(|(_, nodes)| nodes.iter().copied()).collect();
        Self {
            features: pairs.map(|(feature, _)| feature.clone()).collect(),
            node_features: holders.transposed(self.node_features.len()),
            counts: vec![1; holders.items().len()],
            holders,
        }
    }

    pub fn len(&self) -> usize {
        self.features.len()
    }

    /// How many columns the features come from.
    pub fn column_count(&self) -> usize {
        self.features.chunk_by(|a, b| a.column == b.column).count()
    }
}

/// Cuts numbers into bins of about equal size, keeping equal numbers together. A 0/1 column is a
/// flag, and gets only the bin "1".
pub(crate) fn quantile_bins(numbers: &[Option<f64>]) -> Terms {
    let mut sorted: Vec<(f64, u32)> =
        numbers.iter().zip(0..).filter_map(|(number, node)| Some(((*number)?, node))).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    if sorted.iter().all(|&(number, _)| number == 0.0 || number == 1.0) {
        sorted.retain(|&(number, _)| number == 1.0);
    }
    let mut distinct_left = sorted.chunk_by(|a, b| a.0 == b.0).count();
    let mut terms = Terms { counts: vec![1; sorted.len()], ..Terms::default() };
    let (mut start, mut end) = (0, 0);
    for ties in sorted.chunk_by(|a, b| a.0 == b.0) {
        end += ties.len();
        distinct_left -= 1;
        let bins_left = NUMBER_BINS - terms.vocabulary.len();
        if (end - start) * bins_left >= sorted.len() - start || distinct_left < bins_left {
            let mut nodes: Vec<u32> = sorted[start..end].iter().map(|&(_, node)| node).collect();
            nodes.sort_unstable();
            terms.holders.push(nodes);
            terms.vocabulary.push(range_label(sorted[start].0, sorted[end - 1].0));
            start = end;
        }
    }
    terms
}

fn range_label(lowest: f64, highest: f64) -> String {
    let shorten = |number: f64| if number.abs() < 1e5 { rounded(number) } else { number.round() };
    if lowest == highest {
        lowest.to_string()
    } else {
        format!("{} to {}", shorten(lowest), shorten(highest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encoded(values: Values, node_count: usize) -> Vec<(String, Vec<u32>)> {
        let binary = BinaryFeatures::of([&Column::new("column".into(), values)], node_count);
        let values = binary.features.iter().map(|feature| feature.value.clone());
        values.zip(binary.holders.iter().map(<[u32]>::to_vec)).collect()
    }

    fn bin_names(numbers: &[f64]) -> Vec<String> {
        quantile_bins(&numbers.iter().copied().map(Some).collect::<Vec<_>>()).vocabulary
    }

    #[test]
    fn numbers_are_cut_at_their_quartiles() {
        let numbers = [8.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0].map(Some);
        let bins = encoded(Values::Number([&numbers[..], &[None]].concat()), 9);
        assert_eq!(bins.len(), 4);
        assert_eq!(bins[0], ("1 to 2".into(), vec![1, 2]));
        assert_eq!(bins[3], ("7 to 8".into(), vec![0, 7]));
    }

    #[test]
    fn equal_numbers_share_a_bin_and_few_values_get_one_each() {
        assert_eq!(
            bin_names(&[0., 0., 0., 0., 0., 0., 1., 2., 3., 4., 5., 6.])[..2],
            ["0", "1 to 2"]
        );
        assert_eq!(bin_names(&[1., 2., 3., 3., 3., 3., 3., 3., 3., 3.]), ["1", "2", "3"]);
        assert_eq!(bin_names(&[0., 1., 1., 0.]), ["1"]);
    }

    #[test]
    fn words_that_one_node_or_every_node_has_are_left_out() {
        let texts = ["Small red fox", "small RED hen", "small owl"].map(String::from);
        assert_eq!(encoded(Values::Text(texts.to_vec()), 3), [("red".into(), vec![0, 1])]);
    }

    #[test]
    fn tf_idf_is_the_count_times_the_rarity() {
        let tags = Terms::from_pairs([(0, "a"), (0, "a"), (0, "b"), (1, "a"), (1, "b"), (2, "b")]);
        let rows =
            BinaryFeatures::of([&Column::new("tags".into(), Values::Tags(tags))], 4).tf_idf();
        assert_eq!(rows[0], [(0, 2.0 * std::f32::consts::LN_2), (1, libm::log(4.0 / 3.0) as f32)]);
    }

    #[test]
    fn names_are_never_features() {
        assert_eq!(encoded(Values::Name(["Ann", "Ann", "Bo"].map(String::from).to_vec()), 3), []);
    }
}
