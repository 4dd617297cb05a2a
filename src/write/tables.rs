//! The result as tables, which CSV, workbooks and graph files all write from.

use std::borrow::Cow;

use crate::analysis::{Community, Report, to_four_places};
use crate::dataset::{Dataset, TableColumn};
use crate::network::{Column, Values};
use crate::read::result_columns::{self, MEMBERSHIP_COLUMNS, SUMMARY_COLUMNS};

#[derive(Clone)]
pub(crate) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// With the user's own spelling, if it is theirs.
    Number(f64, Option<&'a str>),
}

impl<'a> Cell<'a> {
    fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Some(text.into()).filter(|text| !text.is_empty()).map_or(Self::Empty, Self::Text)
    }

    fn number(number: f64) -> Self {
        Self::Number(number, None)
    }
}

pub(crate) struct Table<'a> {
    pub title: &'static str,
    pub header: Vec<String>,
    pub len: usize,
    row: Box<dyn Fn(usize) -> Vec<Cell<'a>> + 'a>,
}

impl<'a> Table<'a> {
    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell<'a>>> {
        (0..self.len).map(&self.row)
    }
}

/// The column's numbers, if it was read as numbers.
pub(super) fn numbers<'a>(dataset: &'a Dataset, column: &TableColumn) -> Option<&'a [Option<f64>]> {
    match &dataset.network.columns[column.network_column?] {
        Column { values: Values::Number(numbers), is_date: false, .. } => Some(numbers),
        _ => None,
    }
}

/// The id, the user's columns, and the result's four, in the order of the user's rows.
pub(crate) fn nodes<'a>(dataset: &'a Dataset, report: &'a Report) -> Table<'a> {
    let (table, memberships) = (&dataset.table, report.found.cover.memberships());
    let own = std::iter::once(&*table.id_title).chain(table.columns.iter().map(|each| &*each.name));
    let header = own.clone().map(String::from).chain(result_columns::unused_names(own)).collect();
    let row = move |at: usize| {
        let node = table.order[at];
        let cell = |column: &'a TableColumn| {
            let text = column.cells.get(node).unwrap_or("");
            let number = numbers(dataset, column).and_then(|numbers| numbers[node as usize]);
            number.map_or(Cell::text(text), |number| Cell::Number(number, Some(text)))
        };
        let mut row = vec![Cell::text(&dataset.network.ids[node as usize])];
        row.extend(table.columns.iter().map(cell));
        let mut all = memberships[node as usize].to_vec();
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        let listed: Vec<String> =
            all.iter().map(|(community, _)| (community + 1).to_string()).collect();
        row.extend(all.first().map_or([const { Cell::Empty }; 4], |&(first, strength)| {
            let name = Cell::text(report.communities()[first as usize].label());
            let strength = Cell::number(to_four_places(strength.into()));
            [Cell::number(f64::from(first + 1)), name, strength, Cell::text(listed.join(";"))]
        }));
        row
    };
    Table { title: "Nodes", header, len: table.order.len(), row: Box::new(row) }
}

/// An unassigned node has one row, with its id alone.
pub(crate) fn memberships(report: &Report) -> Table<'_> {
    let communities = report.communities().iter().enumerate();
    let places: Vec<_> = communities
        .flat_map(|(at, each)| (0..each.members.len()).map(move |member| (at, member)))
        .collect();
    let len = places.len() + report.unassigned().len();
    let row = move |at: usize| match places.get(at) {
        Some(&(at, member)) => {
            let Community { label, members, strengths, .. } = &report.communities()[at];
            vec![
                Cell::text(&members[member]),
                Cell::number((at + 1) as f64),
                Cell::text(label),
                Cell::number(strengths[member]),
            ]
        }
        None => vec![
            Cell::text(&report.unassigned()[at - places.len()]),
            Cell::Empty,
            Cell::Empty,
            Cell::Empty,
        ],
    };
    Table {
        title: "Memberships",
        header: MEMBERSHIP_COLUMNS.map(String::from).into(),
        len,
        row: Box::new(row),
    }
}

pub(crate) fn summary(report: &Report) -> Table<'_> {
    let row = |at: usize| {
        let each = &report.communities()[at];
        let listed = |items: Vec<&str>| Cell::text(items.join("; "));
        vec![
            Cell::number((at + 1) as f64),
            Cell::text(&each.label),
            Cell::number(each.members.len() as f64),
            listed(each.attributes.iter().map(|contrast| &*contrast.text).collect()),
            listed(each.central.iter().map(|member| &*member.name).collect()),
            listed(each.bridges.iter().map(|bridge| &*bridge.member.name).collect()),
            each.stability.map_or(Cell::Empty, Cell::number),
        ]
    };
    let (header, len) = (SUMMARY_COLUMNS.map(String::from).into(), report.communities().len());
    Table { title: "Communities", header, len, row: Box::new(row) }
}
