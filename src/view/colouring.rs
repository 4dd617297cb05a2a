//! Groups the nodes by the ground truth or by any column, with a legend.

use std::cmp::Reverse;

use serde::Serialize;

use super::Memberships;
use crate::dataset::{Dataset, TableColumn};
use crate::network::features::quantile_bins;
use crate::network::{Terms, Values, has_over_two_values, words};
use crate::numeric::{CompactSort, Lists};

/// The legend has at most as many categories as the palette has colours.
const MAX_CATEGORIES: usize = 50;
/// A node may have many tags, and its pie must stay legible.
const MAX_TAGS: usize = 12;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Colouring {
    pub legend: Vec<LegendEntry>,
    /// Whether the entries are ranges of a number, from low to high.
    pub is_ordered: bool,
    /// The number of nodes that are under no entry of the legend.
    pub left_out: usize,
    /// The number of rarer values that have no entry in the legend.
    pub other_values: usize,
    pub memberships: Memberships,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct LegendEntry {
    pub label: String,
    pub size: usize,
}

impl Colouring {
    fn new(labels: impl Iterator<Item = String>, memberships: Memberships) -> Self {
        let members = memberships.members();
        let nodes = 0..memberships.node_count();
        Self {
            legend: labels
                .zip(members.iter())
                .map(|(label, members)| LegendEntry { label, size: members.len() })
                .collect(),
            is_ordered: false,
            left_out: nodes.filter(|&node| memberships.span(node).is_empty()).count(),
            other_values: 0,
            memberships,
        }
    }

    pub fn by_truth(dataset: &Dataset) -> Option<Self> {
        let cover = &dataset.truth.as_ref()?.cover;
        let labels = cover.communities().iter().zip(1..).map(|(group, number)| {
            if group.name.is_empty() { format!("Group {number}") } else { group.name.clone() }
        });
        Some(Self::new(labels, Memberships::of(cover)))
    }

    pub fn by_column(dataset: &Dataset, name: &str) -> Option<Self> {
        let TableColumn { cells, network_column, .. } =
            dataset.table.columns.iter().find(|column| column.name == name)?;
        let node_count = dataset.network.node_count();
        Some(match network_column.map(|index| &dataset.network.columns[index].values) {
            Some(Values::Number(numbers)) if has_over_two_values(numbers) => {
                Self::by_quartile(numbers)
            }
            Some(Values::Category(terms)) => Self::most_frequent(terms, MAX_CATEGORIES, node_count),
            Some(Values::Tags(terms)) => Self::most_frequent(terms, MAX_TAGS, node_count),
            Some(Values::Text(texts)) => {
                Self::most_frequent(&words::terms(texts), MAX_TAGS, node_count)
            }
            _ => Self::most_frequent(&Terms::from_pairs(cells.iter()), MAX_CATEGORIES, node_count),
        })
    }

    pub fn by_quartile(numbers: &[Option<f64>]) -> Self {
        let bins = quantile_bins(numbers);
        let bin_indices = Vec::from_iter(0..bins.vocabulary.len());
        Self { is_ordered: true, ..Self::of_terms(&bins, &bin_indices, numbers.len()) }
    }

    fn most_frequent(terms: &Terms, max_terms: usize, node_count: usize) -> Self {
        let mut kept = Vec::from_iter(0..terms.vocabulary.len());
        kept.compact_sort_by_key(|&term| Reverse(terms.holders[term].len()));
        kept.truncate(max_terms);
        let other_values = terms.vocabulary.len() - kept.len();
        Self { other_values, ..Self::of_terms(terms, &kept, node_count) }
    }

    fn of_terms(terms: &Terms, kept: &[usize], node_count: usize) -> Self {
        let pairs = kept.iter().zip(0..).flat_map(|(&term, index)| {
            terms.holders[term].iter().map(move |&node| (node as usize, (index, 1.0)))
        });
        let labels = kept.iter().map(|&term| terms.vocabulary[term].clone());
        Self::new(labels, Memberships::of_lists(kept.len(), &Lists::grouped(node_count, pairs)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::firm;

    fn legend(colouring: &Colouring) -> Vec<(&str, usize)> {
        colouring.legend.iter().map(|entry| (&*entry.label, entry.size)).collect()
    }

    #[test]
    fn categories_come_by_size_and_numbers_in_order() {
        let [office, age] =
            ["office", "age"].map(|name| Colouring::by_column(&firm(), name).unwrap());
        assert_eq!((legend(&office), office.left_out), (vec![("Oslo", 3), ("Lima", 2)], 1));
        assert_eq!(legend(&age), [("9 to 30", 2), ("34", 1), ("51", 1), ("100", 1)]);
        assert_eq!(
            (age.is_ordered, age.memberships.primary_communities()),
            (true, vec![1, 2, 0, 3, 0, 4])
        );
    }

    #[test]
    fn true_groups_keep_their_names() {
        assert_eq!(legend(&Colouring::by_truth(&firm()).unwrap()), [("red", 4), ("blue", 2)]);
    }
}
