//! The result as tables, which CSV, workbooks and graph files all write from.

use std::borrow::Cow;

use crate::analysis::{Community, Report, round_to_four_decimals};
use crate::dataset::{Dataset, TableColumn};
use crate::network::{Column, Values};
use crate::read::result_columns::{self, MEMBERSHIP_COLUMNS, SUMMARY_COLUMNS};

#[derive(Clone)]
pub(crate) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// A number, with its original spelling if it is from the user's table.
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

/// Builds the node table in the order of the user's rows. Its columns are the id, the user's
/// columns and four columns of the result.
pub(crate) fn nodes<'a>(dataset: &'a Dataset, report: &'a Report) -> Table<'a> {
    let table = &dataset.table;
    let memberships = report.found.cover.memberships();
    let user_titles =
        std::iter::once(&*table.id_title).chain(table.columns.iter().map(|column| &*column.name));
    let header = user_titles
        .clone()
        .map(String::from)
        .chain(result_columns::unused_names(user_titles))
        .collect();
    let row = move |index: usize| {
        let node = table.order[index];
        let cell = |column: &'a TableColumn| {
            let text = column.cells.get(node).unwrap_or("");
            let number = numbers(dataset, column).and_then(|numbers| numbers[node as usize]);
            number.map_or(Cell::text(text), |number| Cell::Number(number, Some(text)))
        };
        let mut row = vec![Cell::text(&dataset.network.ids[node as usize])];
        row.extend(table.columns.iter().map(cell));
        let mut node_memberships = memberships[node as usize].to_vec();
        node_memberships.sort_by(|a, b| b.1.total_cmp(&a.1));
        let community_numbers: Vec<String> =
            node_memberships.iter().map(|(community, _)| (community + 1).to_string()).collect();
        row.extend(node_memberships.first().map_or(
            [const { Cell::Empty }; 4],
            |&(primary, strength)| {
                let name = Cell::text(report.communities()[primary as usize].label());
                let strength = Cell::number(round_to_four_decimals(strength.into()));
                [
                    Cell::number(f64::from(primary + 1)),
                    name,
                    strength,
                    Cell::text(community_numbers.join(";")),
                ]
            },
        ));
        row
    };
    Table { title: "Nodes", header, len: table.order.len(), row: Box::new(row) }
}

/// Builds a table with a row for each membership. An unassigned node has one row, with its id
/// alone.
pub(crate) fn memberships(report: &Report) -> Table<'_> {
    let communities = report.communities().iter().enumerate();
    let pairs: Vec<_> = communities
        .flat_map(|(index, community)| {
            (0..community.members.len()).map(move |member| (index, member))
        })
        .collect();
    let len = pairs.len() + report.unassigned().len();
    let row = move |index: usize| match pairs.get(index) {
        Some(&(community, member)) => {
            let Community { label, members, strengths, .. } = &report.communities()[community];
            vec![
                Cell::text(&members[member]),
                Cell::number((community + 1) as f64),
                Cell::text(label),
                Cell::number(strengths[member]),
            ]
        }
        None => vec![
            Cell::text(&report.unassigned()[index - pairs.len()]),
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
    let row = |index: usize| {
        let community = &report.communities()[index];
        let listed = |items: Vec<&str>| Cell::text(items.join("; "));
        vec![
            Cell::number((index + 1) as f64),
            Cell::text(&community.label),
            Cell::number(community.members.len() as f64),
            listed(community.attributes.iter().map(|fact| &*fact.text).collect()),
            listed(community.central.iter().map(|member| &*member.name).collect()),
            listed(community.bridges.iter().map(|bridge| &*bridge.member.name).collect()),
            community.stability.map_or(Cell::Empty, Cell::number),
        ]
    };
    let header = SUMMARY_COLUMNS.map(String::from).into();
    Table { title: "Communities", header, len: report.communities().len(), row: Box::new(row) }
}
