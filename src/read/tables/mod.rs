//! Reads tables: splits text into cells, decides each table's role, and has a reader for each role.

mod affiliations;
mod authors;
mod edge_columns;
mod edges;
mod end_attributes;
mod end_titles;
mod ends;
pub(super) mod header;
mod link_cells;
mod linqs;
mod lists;
mod long;
mod mail;
mod margins;
mod matrix;
mod matrix_entries;
mod names;
mod nodes;
mod nominations;
mod programs;
pub(super) mod role;
mod shapes;
mod table;
mod targets;
mod two_modes;
pub(super) mod weights;

pub(super) use end_titles::may_be_two_kinds;
pub(super) use table::{Row, Table};

use super::draft::Draft;
use crate::dataset::ColumnRole;
use crate::error::Result;

/// What a table holds. Tables are read in the order of these variants.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Edges,
    Matrix,
    Lists,
    Affiliations,
    Nominations,
    Mail,
    Authors,
    Nodes,
    Long,
    Linqs,
    Hierarchy,
    Seeds,
    Truth,
    Ignore,
}

impl Role {
    pub const NAMED: [(&str, Self); 14] = [
        ("edges", Self::Edges),
        ("matrix", Self::Matrix),
        ("lists", Self::Lists),
        ("affiliations", Self::Affiliations),
        ("nominations", Self::Nominations),
        ("mail", Self::Mail),
        ("authors", Self::Authors),
        ("nodes", Self::Nodes),
        ("long", Self::Long),
        ("linqs", Self::Linqs),
        ("hierarchy", Self::Hierarchy),
        ("seeds", Self::Seeds),
        ("truth", Self::Truth),
        ("ignore", Self::Ignore),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|&&(known, _)| known == name).map(|&(_, role)| role)
    }

    pub fn has_links(self) -> bool {
        self < Self::Nodes
    }
}

pub(super) fn read(table: &Table, role: Role, draft: &mut Draft) -> Result<()> {
    type Reader = fn(&Table, &mut Draft) -> Result<()>;
    let (title, reader): (_, Reader) = match role {
        Role::Edges => ("edges", edges::read),
        Role::Matrix => ("adjacency matrix", matrix::read),
        Role::Lists => ("adjacency lists", lists::read),
        Role::Affiliations => ("people by events", affiliations::read),
        Role::Nominations => ("a survey of nominations", nominations::read),
        Role::Mail => ("a mail log", mail::read),
        Role::Authors => ("lists of authors", authors::read),
        Role::Nodes => ("nodes", nodes::read),
        Role::Long => ("attributes, one a row", long::read),
        Role::Linqs => ("words and a class for each node", linqs::read),
        _ => ("hierarchy", |table, draft| draft.hierarchy.read_table(table)),
    };
    draft.begin_file(table.text.name, title, table.preview());
    (draft.file().is_table, draft.file().has_links) = (true, role.has_links());
    draft.file().read_as =
        Role::NAMED.iter().find(|&&(_, known)| known == role).map(|&(name, _)| name);
    [&table.footer_note, &table.title_note].into_iter().flatten().for_each(|note| draft.note(note));
    table.header_note.into_iter().for_each(|note| draft.note(note));
    if matches!(role, Role::Nodes | Role::Long) {
        two_modes::assume_mode(table, draft);
    }
    reader(table, draft)
}

/// Returns the title of each column, or "column 1" and so on where it has none.
fn titles(table: &Table, has_header: bool) -> Vec<String> {
    let first_row = table.row(0);
    let width = if has_header {
        first_row.width()
    } else {
        table.rows().map(Row::width).max().unwrap_or(1)
    };
    let title = |column: usize| match first_row.cell(column) {
        cell if has_header && !cell.is_empty() => cell.to_owned(),
        _ => format!("column {}", column + 1),
    };
    (0..width).map(title).collect()
}

fn column_role(part: &'static str, column: Option<usize>, titles: &[String]) -> ColumnRole {
    let column =
        column.and_then(|index| titles.get(index)).map_or(super::choices::NONE, String::as_str);
    ColumnRole { part, column: column.to_owned(), options: titles.to_vec() }
}
