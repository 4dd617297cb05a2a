//! The nodes as rows of a table, and one of them in full.

use std::cmp::{Ordering, Reverse};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::search::find;
use super::{F32s, Memberships, U32s};
use crate::dataset::{Dataset, DirectedDegree};
use crate::network::{Network, Values, natural_order};
use crate::numeric::CompactSort;
use crate::scope::normalise_into;
use crate::wording::truncated;

/// A cell is cut to this many characters. The node's own view shows all of it.
const MAX_CELL_LENGTH: usize = 120;
const MAX_COLUMNS: usize = 60;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct NodeView {
    pub id: String,
    /// Each column in which the node has a value, and that value.
    pub attributes: Vec<(String, String)>,
    /// The node's neighbours, in descending order of degree.
    pub neighbours: U32s,
    /// The nodes that it has a negative link with.
    pub opponents: U32s,
    /// This is absent if the links have no direction.
    pub degree: Option<DirectedDegree>,
}

impl NodeView {
    pub fn of(dataset: &Dataset, node: u32) -> Self {
        let Dataset { network, table, .. } = dataset;
        let cells = table
            .columns
            .iter()
            .filter_map(|column| Some((column.name.clone(), column.cells.get(node)?.to_owned())));
        let mut neighbours = network.graph.neighbours(node).to_vec();
        neighbours.compact_sort_by_key(|&other| Reverse(network.graph.degree(other)));
        Self {
            id: network.ids[node as usize].clone(),
            attributes: cells.collect(),
            neighbours: neighbours.into_iter().collect(),
            opponents: network
                .negative
                .iter()
                .flat_map(|graph| graph.neighbours(node))
                .copied()
                .collect(),
            degree: dataset.directed_degrees().map(|degrees| degrees[node as usize]),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Rows {
    /// The names of the user's first columns.
    pub titles: Vec<String>,
    /// For each node that was asked for, a cell under each title.
    pub cells: Vec<Vec<String>>,
}

impl Rows {
    pub fn of(dataset: &Dataset, nodes: &[u32]) -> Self {
        let columns = || dataset.table.columns.iter().take(MAX_COLUMNS);
        let row = |&node: &u32| {
            let cells = columns().map(|column| column.cells.get(node).unwrap_or_default());
            cells.map(|cell| truncated(cell, MAX_CELL_LENGTH)).collect()
        };
        Self {
            titles: columns().map(|column| column.name.clone()).collect(),
            cells: nodes.iter().map(row).collect(),
        }
    }
}

/// The display names of all nodes in one string, since a million strings would be slow to send.
#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Names {
    text: String,
    /// Where each name ends, in UTF-16 code units.
    ends: U32s,
}

impl Names {
    pub fn of(network: &Network) -> Self {
        let names = (0..network.node_count()).map(|node| network.name_of(node));
        let ends = names.clone().scan(0, |end, name| {
            *end += name.encode_utf16().count() as u32;
            Some(*end)
        });
        Self { ends: ends.collect(), text: names.collect() }
    }
}

/// The nodes that are in `subset` and match `query`, in the order of the user's rows. No subset and
/// a blank query each keep every node.
pub(crate) fn filter_rows(dataset: &Dataset, subset: Option<&[u32]>, query: &str) -> Vec<u32> {
    let mut rows = dataset.table.order.clone();
    let matches = (!query.trim().is_empty()).then(|| find(dataset, query));
    for kept in [subset, matches.as_deref()].into_iter().flatten() {
        let mut is_kept = vec![false; dataset.network.node_count()];
        kept.iter().for_each(|&node| is_kept[node as usize] = true);
        rows.retain(|&node| is_kept[node as usize]);
    }
    rows
}

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SortKey {
    Name,
    /// A number for each node.
    Values(F32s),
    Community(Memberships),
    /// A column, by its index in [`Rows::titles`].
    Column(usize),
}

/// Sorts the nodes stably. Empty cells come last in either direction.
pub(crate) fn sort(dataset: &Dataset, nodes: &mut [u32], key: &SortKey, is_descending: bool) {
    let network = &dataset.network;
    let mut scratch = String::new();
    let mut text_key = |text: &str| Key::Text(normalise_into(text, &mut scratch).to_owned());
    let mut key_of = |node: u32| match key {
        SortKey::Name => Some(text_key(network.name_of(node as usize))),
        SortKey::Values(values) => {
            values.0.get(node as usize).map(|&value| Key::Number(value.into()))
        }
        SortKey::Community(shares) => {
            shares.of_node(node as usize).next().map(|(community, _)| Key::Number(community.into()))
        }
        SortKey::Column(index) => {
            let column = dataset.table.columns.get(*index)?;
            match column.network_column.map(|index| &network.columns[index].values) {
                Some(Values::Number(numbers)) => numbers[node as usize].map(Key::Number),
                _ => column.cells.get(node).map(&mut text_key),
            }
        }
    };
    let mut keyed: Vec<_> = nodes.iter().map(|&node| (key_of(node), node)).collect();
    keyed.par_sort_by(|(a, _), (b, _)| match (a, b) {
        (Some(a), Some(b)) if is_descending => b.compare(a),
        (Some(a), Some(b)) => a.compare(b),
        _ => a.is_none().cmp(&b.is_none()),
    });
    nodes.iter_mut().zip(keyed).for_each(|(slot, (_, node))| *slot = node);
}

enum Key {
    Number(f64),
    Text(String),
}

impl Key {
    fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.total_cmp(b),
            (Self::Text(a), Self::Text(b)) => natural_order(a, b),
            _ => Ordering::Equal,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::firm;

    #[test]
    fn a_row_must_be_in_the_subset_and_match_the_query() {
        let data = firm();
        assert_eq!(filter_rows(&data, None, " "), [0, 1, 2, 3, 4, 5]);
        assert_eq!(filter_rows(&data, Some(&[4, 1, 0]), "office = Oslo"), [0, 4]);
    }

    #[test]
    fn numbers_sort_by_value_and_empty_cells_come_last() {
        let data = firm();
        let age = Rows::of(&data, &[]).titles.iter().position(|title| title == "age").unwrap();
        let sorted = |is_descending| {
            let mut nodes = Vec::from_iter(0..6);
            sort(&data, &mut nodes, &SortKey::Column(age), is_descending);
            let rows = Rows::of(&data, &nodes).cells;
            rows.iter().map(|row| &*row[age]).collect::<Vec<_>>().join(" ")
        };
        assert_eq!([sorted(false), sorted(true)], ["9 30 34 51 100 ", "100 51 34 30 9 "]);
    }
}
