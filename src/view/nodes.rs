//! The nodes as rows of a table, and one of them in full.

use std::cmp::{Ordering, Reverse};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::search::folded;
use super::{Shares, U32s};
use crate::dataset::Dataset;
use crate::network::{Values, natural_order};
use crate::wording::shortened;

/// In characters. The rest of a longer cell is in the node's own view.
const LONGEST_CELL: usize = 120;
const MOST_COLUMNS: usize = 60;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct NodeView {
    pub id: String,
    /// Each column in which the node has a value, and that value.
    pub attributes: Vec<(String, String)>,
    /// Those with the most links first.
    pub neighbours: U32s,
}

impl NodeView {
    pub fn of(Dataset { network, table, .. }: &Dataset, node: u32) -> Self {
        let cells = table
            .columns
            .iter()
            .filter_map(|column| Some((column.name.clone(), column.cells.get(node)?.to_owned())));
        let mut neighbours = network.graph.neighbours(node).to_vec();
        neighbours.sort_by_key(|&other| Reverse(network.graph.degree(other)));
        Self {
            id: network.ids[node as usize].clone(),
            attributes: cells.collect(),
            neighbours: neighbours.into_iter().collect(),
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Rows {
    /// The first of the user's columns.
    pub titles: Vec<String>,
    /// For each node that was asked for, a cell under each title.
    pub cells: Vec<Vec<String>>,
}

impl Rows {
    pub fn of(dataset: &Dataset, nodes: &[u32]) -> Self {
        let columns = || dataset.table.columns.iter().take(MOST_COLUMNS);
        let row = |&node: &u32| {
            let cells = columns().map(|column| column.cells.get(node).unwrap_or_default());
            cells.map(|cell| shortened(cell, LONGEST_CELL)).collect()
        };
        Self {
            titles: columns().map(|column| column.name.clone()).collect(),
            cells: nodes.iter().map(row).collect(),
        }
    }
}

#[derive(Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SortKey {
    Name,
    Links,
    Community(Shares),
    /// Its place among the titles.
    Column(usize),
}

/// Empty cells come last either way, and equals keep their order.
pub(crate) fn sort(dataset: &Dataset, nodes: &mut [u32], key: &SortKey, is_falling: bool) {
    let network = &dataset.network;
    let mut scratch = String::new();
    let mut word = |text: &str| Key::Text(folded(text, &mut scratch).to_owned());
    let mut key_of = |node: u32| match key {
        SortKey::Name => Some(word(network.name_of(node as usize))),
        SortKey::Links => Some(Key::Number(network.graph.degree(node) as f64)),
        SortKey::Community(shares) => {
            shares.of_node(node as usize).next().map(|(home, _)| Key::Number(home.into()))
        }
        SortKey::Column(at) => {
            let column = dataset.table.columns.get(*at)?;
            match column.used_as.map(|at| &network.columns[at].values) {
                Some(Values::Number(numbers)) => numbers[node as usize].map(Key::Number),
                _ => column.cells.get(node).map(&mut word),
            }
        }
    };
    let mut keyed: Vec<_> = nodes.iter().map(|&node| (key_of(node), node)).collect();
    keyed.par_sort_by(|(a, _), (b, _)| match (a, b) {
        (Some(a), Some(b)) if is_falling => b.compare(a),
        (Some(a), Some(b)) => a.compare(b),
        _ => a.is_none().cmp(&b.is_none()),
    });
    nodes.iter_mut().zip(keyed).for_each(|(place, (_, node))| *place = node);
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
    fn numbers_sort_by_value_and_empty_cells_come_last() {
        let data = firm();
        let age = Rows::of(&data, &[]).titles.iter().position(|title| title == "age").unwrap();
        let sorted = |is_falling| {
            let mut nodes = Vec::from_iter(0..6);
            sort(&data, &mut nodes, &SortKey::Column(age), is_falling);
            let rows = Rows::of(&data, &nodes).cells;
            rows.iter().map(|row| &*row[age]).collect::<Vec<_>>().join(" ")
        };
        assert_eq!([sorted(false), sorted(true)], ["9 30 34 51 100 ", "100 51 34 30 9 "]);
    }
}
