//! The result as tables, which CSV, workbooks and graph files all write from.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::analysis::{Centrality, Community, Level, Report, round_to_four_decimals};
use crate::dataset::{Dataset, TableColumn};
use crate::network::{Column, Values};
use crate::numeric::rounded;
use crate::read::result_columns::{self, MEMBERSHIP_COLUMNS, SUMMARY_COLUMNS};

/// This stands for a community's name where a node was outside the scope of the run.
pub(super) const OUT_OF_SCOPE: &str = "(out of scope)";

#[derive(Clone)]
pub(crate) enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// A number, with its original spelling if it is from the user's table.
    Number(f64, Option<&'a str>),
}

impl<'a> Cell<'a> {
    pub(super) fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Some(text.into()).filter(|text| !text.is_empty()).map_or(Self::Empty, Self::Text)
    }

    fn number(number: f64) -> Self {
        Self::Number(number, None)
    }

    /// The value for an attribute of a graph file, where a numeric one can hold no text.
    pub(super) fn typed_value(&self, is_numeric: bool) -> Option<Cow<'a, str>> {
        match self {
            Self::Number(number, _) => Some(number.to_string().into()),
            Self::Text(text) if !is_numeric => Some(text.clone()),
            _ => None,
        }
    }
}

pub(crate) struct Table<'a> {
    pub title: &'static str,
    pub header: Vec<String>,
    pub len: usize,
    row: Box<dyn Fn(usize) -> Vec<Cell<'a>> + 'a>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        title: &'static str,
        header: Vec<String>,
        len: usize,
        row: impl Fn(usize) -> Vec<Cell<'a>> + 'a,
    ) -> Self {
        Self { title, header, len, row: Box::new(row) }
    }

    pub fn rows(&self) -> impl Iterator<Item = Vec<Cell<'a>>> {
        (0..self.len).map(&self.row)
    }
}

/// Returns a new title for a column whose own is claimed by a format.
pub(super) fn unused_title(title: &str, titles: &[String]) -> String {
    let mut unused = format!("{title}_");
    while titles.contains(&unused) {
        unused.push('_');
    }
    unused
}

/// The column's numbers, if it was read as numbers.
pub(super) fn numbers<'a>(dataset: &'a Dataset, column: &TableColumn) -> Option<&'a [Option<f64>]> {
    match &dataset.network.columns[column.network_column?] {
        Column { values: Values::Number(numbers), is_date: false, .. } => Some(numbers),
        _ => None,
    }
}

/// The levels that get a column each. A single level would only repeat the communities.
pub(super) fn exported_levels(report: &Report) -> &[Level] {
    if report.levels().len() > 1 { report.levels() } else { &[] }
}

/// Builds the node table in the order of the user's rows. Its columns are the id, the user's
/// columns, four columns of the result, and the names at each level.
pub(crate) fn nodes<'a>(dataset: &'a Dataset, report: &'a Report) -> Table<'a> {
    let table = &dataset.table;
    let memberships = report.found.cover.memberships();
    let levels = exported_levels(report);
    let groups_by_level: Vec<_> =
        levels.iter().map(|level| level.cover.primary_communities()).collect();
    let user_titles =
        std::iter::once(&*table.id_title).chain(table.columns.iter().map(|column| &*column.name));
    let header = user_titles
        .clone()
        .map(String::from)
        .chain(result_columns::unused_names(user_titles, levels.len()))
        .collect();
    let outside: FxHashSet<&str> = report.out_of_scope().iter().map(String::as_str).collect();
    let row = move |index: usize| {
        let node = table.order[index];
        let cell = |column: &'a TableColumn| {
            let text = column.cells.get(node).unwrap_or("");
            let number = numbers(dataset, column).and_then(|numbers| numbers[node as usize]);
            number.map_or(Cell::text(text), |number| Cell::Number(number, Some(text)))
        };
        let id = &*dataset.network.ids[node as usize];
        let mark = Cell::text(if outside.contains(id) { OUT_OF_SCOPE } else { "" });
        let mut row = vec![Cell::text(id)];
        row.extend(table.columns.iter().map(cell));
        let mut node_memberships = memberships[node as usize].to_vec();
        node_memberships.sort_by(|a, b| b.1.total_cmp(&a.1));
        let community_numbers: Vec<String> =
            node_memberships.iter().map(|(community, _)| (community + 1).to_string()).collect();
        row.extend(node_memberships.first().map_or(
            [Cell::Empty, mark.clone(), Cell::Empty, Cell::Empty],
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
        for (level, groups) in levels.iter().zip(&groups_by_level) {
            let name = |group: u32| Cell::text(level.communities()[group as usize].label());
            row.push(groups[node as usize].map_or(mark.clone(), name));
        }
        row
    };
    Table::new("Nodes", header, table.order.len(), row)
}

/// Builds a table of who matters, in the order of the user's rows.
pub(crate) fn centrality<'a>(dataset: &'a Dataset, report: &Report) -> Table<'a> {
    let communities = report.found.cover.primary_communities();
    let measures = Centrality::of(dataset);
    let columns =
        Vec::from_iter(measures.iter().map(|(measure, _)| measure.values(dataset, &communities)));
    let header = std::iter::once("id").chain(measures.iter().map(|&(_, title)| title));
    let row = move |index: usize| {
        let node = dataset.table.order[index] as usize;
        let values = columns.iter().map(|values| Cell::number(rounded(values[node])));
        std::iter::once(Cell::text(&dataset.network.ids[node])).chain(values).collect()
    };
    Table::new("Centrality", header.map(String::from).collect(), dataset.table.order.len(), row)
}

/// Builds a table with a row for each node in each period in which it has a community.
pub(crate) fn periods(report: &Report) -> Table<'_> {
    let mut rows = Vec::new();
    for period in &report.periods {
        for community in &period.communities {
            rows.extend(community.members.iter().map(|id| (id, &period.label, community)));
        }
    }
    let header = ["id", "period", "track", "label"].map(String::from).into();
    Table::new("Periods", header, rows.len(), move |index| {
        let (id, period, community) = rows[index];
        let track = Cell::number(community.track.into());
        vec![Cell::text(id), Cell::text(period), track, Cell::text(&community.label)]
    })
}

/// Builds a table of a header and rows, which are cut or filled to its length.
#[cfg(target_arch = "wasm32")]
pub(crate) fn of_rows(rows: &[Vec<String>]) -> Table<'_> {
    let header = rows.first().cloned().unwrap_or_default();
    let width = header.len();
    Table::new("", header, rows.len().saturating_sub(1), move |index| {
        let texts = (0..width).map(|column| rows[index + 1].get(column).map_or("", String::as_str));
        texts.map(Cell::text).collect()
    })
}

/// Builds a table with a row for each membership. An unassigned node has one row, with its id
/// alone, and so has a node outside the scope, with a label that says so.
pub(crate) fn memberships(report: &Report) -> Table<'_> {
    let communities = report.communities().iter().enumerate();
    let pairs: Vec<_> = communities
        .flat_map(|(index, community)| {
            (0..community.members.len()).map(move |member| (index, member))
        })
        .collect();
    let unassigned = report.unassigned().iter().map(|id| (id, ""));
    let others: Vec<_> =
        unassigned.chain(report.out_of_scope().iter().map(|id| (id, OUT_OF_SCOPE))).collect();
    let len = pairs.len() + others.len();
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
        None => {
            let (id, label) = others[index - pairs.len()];
            vec![Cell::text(id), Cell::Empty, Cell::text(label), Cell::Empty]
        }
    };
    Table::new("Memberships", MEMBERSHIP_COLUMNS.map(String::from).into(), len, row)
}

/// Builds a table with a row for each community, and one for any nodes outside the scope.
pub(crate) fn summary(report: &Report) -> Table<'_> {
    let outside = report.out_of_scope().len();
    let row = move |index: usize| {
        let Some(community) = report.communities().get(index) else {
            let mut row = vec![Cell::Empty, Cell::text(OUT_OF_SCOPE), Cell::number(outside as f64)];
            row.resize(SUMMARY_COLUMNS.len(), Cell::Empty);
            return row;
        };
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
    Table::new("Communities", header, report.communities().len() + usize::from(outside > 0), row)
}
