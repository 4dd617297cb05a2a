//! The nodes by the ground truth, or by any column, with a legend.

use std::cmp::Reverse;

use serde::Serialize;

use super::Shares;
use crate::dataset::{Dataset, TableColumn};
use crate::network::features::quantile_bins;
use crate::network::{Terms, Values, has_many_values, words};
use crate::numeric::Lists;

/// As the palette has colours.
const MOST_CATEGORIES: usize = 50;
/// A node may have many tags, and its pie must stay legible.
const MOST_TAGS: usize = 12;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Colouring {
    pub legend: Vec<Entry>,
    /// Whether the entries are ranges of a number, from low to high.
    pub is_ordered: bool,
    /// The nodes with no entry.
    pub left_out: usize,
    /// The rarer values, which have no entry.
    pub other_values: usize,
    pub memberships: Shares,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Entry {
    pub label: String,
    pub size: usize,
}

impl Colouring {
    fn new(labels: impl Iterator<Item = String>, memberships: Shares) -> Self {
        let members = memberships.members();
        let nodes = 0..memberships.node_count();
        Self {
            legend: labels
                .zip(members.iter())
                .map(|(label, own)| Entry { label, size: own.len() })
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
        Some(Self::new(labels, Shares::of(cover)))
    }

    pub fn by_column(dataset: &Dataset, name: &str) -> Option<Self> {
        let TableColumn { cells, network_column, .. } =
            dataset.table.columns.iter().find(|column| column.name == name)?;
        let nodes = dataset.network.node_count();
        Some(match network_column.map(|at| &dataset.network.columns[at].values) {
            Some(Values::Number(numbers)) if has_many_values(numbers) => {
                let bins = quantile_bins(numbers);
                let all = Vec::from_iter(0..bins.vocabulary.len());
                Self { is_ordered: true, ..Self::of_terms(&bins, &all, nodes) }
            }
            Some(Values::Category(terms)) => Self::commonest(terms, MOST_CATEGORIES, nodes),
            Some(Values::Tags(terms)) => Self::commonest(terms, MOST_TAGS, nodes),
            Some(Values::Text(texts)) => Self::commonest(&words::terms(texts), MOST_TAGS, nodes),
            _ => Self::commonest(&Terms::from_pairs(cells.iter()), MOST_CATEGORIES, nodes),
        })
    }

    fn commonest(terms: &Terms, most: usize, nodes: usize) -> Self {
        let mut kept = Vec::from_iter(0..terms.vocabulary.len());
        kept.sort_by_key(|&term| Reverse(terms.holders[term].len()));
        kept.truncate(most);
        let other_values = terms.vocabulary.len() - kept.len();
        Self { other_values, ..Self::of_terms(terms, &kept, nodes) }
    }

    fn of_terms(terms: &Terms, kept: &[usize], nodes: usize) -> Self {
        let pairs = kept.iter().zip(0..).flat_map(|(&term, at)| {
            terms.holders[term].iter().map(move |&node| (node as usize, (at, 1.0)))
        });
        let labels = kept.iter().map(|&term| terms.vocabulary[term].clone());
        Self::new(labels, Shares::of_lists(kept.len(), &Lists::grouped(nodes, pairs)))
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
