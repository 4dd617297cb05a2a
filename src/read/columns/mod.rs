//! From the cells of the node table to typed columns.

pub(super) mod cell;
mod date;
mod infer;
pub(super) mod list;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::choices::{Choices, place_of};
use super::limits;
use crate::dataset::{Cells, TableColumn};
use crate::error::Result;
use crate::network::{Column, Terms, Values};
use crate::read::result_columns;
use crate::wording::{counted, examples};

/// What a column is to be read as.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Number,
    Date,
    MonthFirstDate,
    Category,
    Tags,
    Text,
    Name,
    Ignore,
    Truth,
}

impl Kind {
    pub const NAMED: [(&str, Self); 9] = [
        ("number", Self::Number),
        ("date", Self::Date),
        ("month-first-date", Self::MonthFirstDate),
        ("category", Self::Category),
        ("tags", Self::Tags),
        ("text", Self::Text),
        ("name", Self::Name),
        ("ignore", Self::Ignore),
        ("truth", Self::Truth),
    ];
}

#[derive(Default)]
pub(super) struct RawColumn {
    pub cells: Cells,
    /// Whether each cell is one tag, to be taken as it stands. A node then has several cells.
    pub holds_tags: bool,
    /// `None` until the format or the user says.
    pub kind: Option<Kind>,
    /// The kind that a program gave it. While it has that kind, its cells are taken as they stand.
    pub declared: Option<Kind>,
}

impl RawColumn {
    pub fn of(cells: Cells) -> Self {
        Self { cells, ..Self::default() }
    }

    pub fn of_tags(cells: Cells) -> Self {
        Self { holds_tags: true, ..Self::of(cells) }
    }

    /// Whether no node has one value here and another there.
    fn agrees_with(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|column| column.cells.sorted(|node| node));
        own.iter().all(|(node, cell)| other.get(node).is_none_or(|theirs| theirs == cell))
    }
}

#[derive(Default)]
pub(super) struct RawColumns(pub IndexMap<String, RawColumn>);

impl RawColumns {
    /// Columns of one name are merged where they agree, and else the later gets a number.
    pub fn add(&mut self, name: &str, column: RawColumn, file: &str) -> Result<()> {
        let agrees = |earlier: &&mut RawColumn| !earlier.holds_tags && earlier.agrees_with(&column);
        if let Some(earlier) = self.0.get_mut(name).filter(agrees) {
            column.cells.iter().for_each(|(node, cell)| earlier.cells.push(node, cell));
            return Ok(());
        }
        // Counting from the number of columns at once keeps a table of namesakes quick.
        let numbers = (2..10).chain(self.0.len()..);
        let mut names =
            std::iter::once(name.to_owned()).chain(numbers.map(|copy| format!("{name} ({copy})")));
        let free = names.find(|name| !self.0.contains_key(name)).unwrap_or_default();
        self.0.insert(free, column);
        limits::COLUMNS.check(self.0.len(), file)
    }

    /// Sets the kinds that the user chose, and leaves out the columns of our own earlier results.
    /// Returns the place of a column that the user chose as ground truth.
    pub fn settle_kinds(&mut self, choices: &Choices, notes: &mut Vec<String>) -> Option<usize> {
        let earlier = result_columns::found_in(self.0.keys().map(String::as_str)).concat();
        for name in &earlier {
            self.0.entry(name.clone()).and_modify(|column| column.kind = Some(Kind::Ignore));
        }
        let mut chosen = Vec::new();
        choices.find("type", |choice| {
            let at = place_of(&choice.of, self.0.keys().map(String::as_str))?;
            let kind = Kind::NAMED.iter().find(|named| named.0 == choice.value)?.1;
            chosen.push((at, kind));
            Some(())
        });
        chosen.iter().for_each(|&(at, kind)| self.0[at].kind = Some(kind));
        let is_ignored = |name: &&String| {
            self.0.get(*name).is_some_and(|column| column.kind == Some(Kind::Ignore))
        };
        let ignored: Vec<&str> = earlier.iter().filter(is_ignored).map(String::as_str).collect();
        if !ignored.is_empty() {
            let count = counted(ignored.len(), "column");
            notes.push(format!("Left out {count} of an earlier result ({}).", examples(ignored)));
        }
        chosen.iter().rev().map(|each| each.0).find(|&at| self.0[at].kind == Some(Kind::Truth))
    }

    /// The columns that methods see, and all columns as they were written.
    pub fn finish(
        self,
        number_of: &[u32],
        notes: &mut Vec<String>,
    ) -> (Vec<Column>, Vec<TableColumn>) {
        let (mut typed, mut table) = (Vec::new(), Vec::new());
        for (name, raw) in self.0 {
            let cells = raw.cells.sorted(|met| number_of[met as usize]);
            let column = match raw.kind {
                Some(Kind::Ignore | Kind::Truth) => None,
                None | Some(Kind::Tags) if raw.holds_tags => {
                    let pairs = raw.cells.iter().map(|(met, tag)| (number_of[met as usize], tag));
                    Some(Column::new(name.clone(), Values::Tags(Terms::from_pairs(pairs))))
                }
                Some(kind) if raw.declared == raw.kind => {
                    Some(Column::new(name.clone(), literal_values(&cells, kind, number_of.len())))
                }
                kind => Some(infer::column(&name, &cells, kind, number_of.len(), notes)),
            };
            table.push(TableColumn {
                name,
                cells,
                network_column: column.is_some().then_some(typed.len()),
            });
            typed.extend(column);
        }
        (typed, table)
    }
}

/// The cells as they stand: none counts as missing, and no spellings are merged.
fn literal_values(cells: &Cells, kind: Kind, node_count: usize) -> Values {
    let of_nodes = || (0..node_count as u32).map(|node| cells.get(node).unwrap_or_default());
    match kind {
        Kind::Number => Values::Number(of_nodes().map(|cell| cell.parse().ok()).collect()),
        Kind::Category => Values::Category(Terms::from_pairs(cells.iter())),
        Kind::Text => Values::Text(of_nodes().map(String::from).collect()),
        _ => Values::Name(of_nodes().map(String::from).collect()),
    }
}
