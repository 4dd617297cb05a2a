//! The links as every export has them: in a fixed order, and with titles that no reader mistakes.

use std::borrow::Cow;

use super::tables::{Cell, Table, unused_title};
use crate::dataset::{Dataset, LinkColumn, LinkRows};
use crate::network::{Column, Values};
use crate::read::result_columns::may_be_weight;

/// Gephi or NetworkX takes attributes with these names for an edge's id, ends, weight or colour.
const RESERVED: [&str; 11] = [
    "id",
    "edgeid",
    "source",
    "target",
    "weight",
    "edge weight",
    "edgelabel",
    "r",
    "g",
    "b",
    "color",
];

pub(crate) struct Links<'a> {
    dataset: &'a Dataset,
    rows: Cow<'a, LinkRows>,
    /// The rows in the order in which they are written, each with whether its ends change places.
    order: Vec<(u32, bool)>,
    pub is_directed: bool,
    /// The title of the weights, if any are written. It is not `weight` only for distances.
    pub weight_title: Option<&'a str>,
    /// The title of each column, and whether it holds numbers.
    pub columns: Vec<(String, bool)>,
}

pub(crate) struct Link<'a> {
    pub ends: [&'a str; 2],
    pub weight: f64,
    pub cells: Vec<Cell<'a>>,
}

fn numbers(column: &LinkColumn) -> Option<&[Option<f64>]> {
    match &column.typed {
        Column { values: Values::Number(numbers), is_date: false, .. } => Some(numbers),
        _ => None,
    }
}

impl<'a> Links<'a> {
    /// `taken` has any further titles that the format claims, in lower case.
    pub fn new(dataset: &'a Dataset, taken: &[&str]) -> Self {
        let (rows, is_directed) = (dataset.link_rows(), dataset.links.is_directed);
        let titles: Vec<String> =
            rows.columns.iter().map(|column| column.typed.name.clone()).collect();
        // Weights of 1 keep a column such as "cost" from being read back as the weight.
        let has_weights =
            !rows.weights.is_empty() || titles.iter().any(|title| may_be_weight(title));
        let weight_title =
            dataset.links.distance_title.as_deref().or(has_weights.then_some("weight"));
        let column = |column: &LinkColumn| {
            let title = &column.typed.name;
            let mut claimed = RESERVED.iter().chain(taken).chain(&weight_title);
            let is_claimed = claimed.any(|name| name.eq_ignore_ascii_case(title));
            (
                if is_claimed { unused_title(title, &titles) } else { title.clone() },
                numbers(column).is_some(),
            )
        };
        let columns = rows.columns.iter().map(column).collect();

        let is_backward = |row: u32| {
            let (source, target) = rows.ends[row as usize];
            let modes = dataset.network.modes.as_ref();
            modes.map_or(source > target, |modes| modes.is_event[source as usize])
        };
        let mut order = Vec::with_capacity(rows.len());
        for alike in rows.sorted_rows().chunk_by_mut(|&a, &b| rows.are_alike(a, b)) {
            alike.sort_unstable_by_key(|&row| is_backward(row));
            // Without weights, a row and its mirror image count once, and two equal rows twice.
            let may_turn = !is_directed && (alike.len() != 2 || !rows.weights.is_empty());
            order.extend(alike.iter().map(|&row| (row, may_turn && is_backward(row))));
        }
        Self { dataset, rows, order, is_directed, weight_title, columns }
    }

    pub fn are_distances(&self) -> bool {
        self.dataset.links.distance_title.is_some()
    }

    fn get(&self, index: usize) -> Link<'a> {
        let (row, is_reversed) = self.order[index];
        let (source, target) = self.rows.ends[row as usize];
        let ends = if is_reversed { [target, source] } else { [source, target] };
        let cell = |column: &'a LinkColumn| {
            let text = column.cell(row as usize).unwrap_or("");
            let number =
                numbers(column).and_then(|numbers| numbers[column.codes[row as usize] as usize]);
            number.map_or(Cell::text(text), |number| Cell::Number(number, Some(text)))
        };
        Link {
            ends: ends.map(|node| &*self.dataset.network.ids[node as usize]),
            weight: self.rows.weight(row as usize),
            cells: self
                .dataset
                .links
                .rows
                .iter()
                .flat_map(|rows| &rows.columns)
                .map(cell)
                .collect(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Link<'a>> {
        (0..self.order.len()).map(|index| self.get(index))
    }

    /// The link's values for a graph file, each with the index of its column.
    pub fn values(&self, link: &Link<'a>) -> Vec<(usize, Cow<'a, str>)> {
        let cells = link.cells.iter().zip(&self.columns).enumerate();
        cells
            .filter_map(|(index, (cell, &(_, is_numeric)))| {
                Some((index, cell.typed_value(is_numeric)?))
            })
            .collect()
    }
}

/// Builds a table with a row for each link, as Gephi imports it.
pub(crate) fn table(dataset: &Dataset) -> Table<'_> {
    let links = Links::new(dataset, if dataset.links.is_directed { &["type"] } else { &[] });
    let header = (["source", "target"].into_iter())
        .chain(links.weight_title)
        .chain(links.is_directed.then_some("Type"))
        .chain(links.columns.iter().map(|(title, _)| &**title))
        .map(String::from)
        .collect();
    Table::new("Links", header, links.order.len(), move |index| {
        let Link { ends, weight, cells } = links.get(index);
        (ends.into_iter().map(Cell::text))
            .chain(links.weight_title.map(|_| Cell::Number(weight, None)))
            .chain(links.is_directed.then(|| Cell::text("Directed")))
            .chain(cells)
            .collect()
    })
}
