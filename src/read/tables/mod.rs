//! Tables: how text is split into cells, what each table is, and a reader for each sort.

mod carried;
mod edge_columns;
mod edges;
mod ends;
pub(super) mod header;
mod linqs;
mod lists;
mod long;
mod margins;
mod matrix;
mod nodes;
pub(super) mod role;
mod table;

pub(super) use table::{Row, Table};

use super::draft::Draft;
use crate::dataset::ColumnRole;
use crate::error::Result;

/// In the order of reading.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Edges,
    Matrix,
    Lists,
    Nodes,
    Long,
    Linqs,
    Hierarchy,
    Seeds,
    Truth,
    Ignore,
}

impl Role {
    pub const NAMED: [(&str, Self); 10] = [
        ("edges", Self::Edges),
        ("matrix", Self::Matrix),
        ("lists", Self::Lists),
        ("nodes", Self::Nodes),
        ("long", Self::Long),
        ("linqs", Self::Linqs),
        ("hierarchy", Self::Hierarchy),
        ("seeds", Self::Seeds),
        ("truth", Self::Truth),
        ("ignore", Self::Ignore),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|named| named.0 == name).map(|named| named.1)
    }

    fn has_links(self) -> bool {
        self <= Self::Lists
    }
}

pub(super) fn read(table: &Table, role: Role, draft: &mut Draft) -> Result<()> {
    type Reader = fn(&Table, &mut Draft) -> Result<()>;
    let (title, reader): (_, Reader) = match role {
        Role::Edges => ("edges", edges::read),
        Role::Matrix => ("adjacency matrix", matrix::read),
        Role::Lists => ("adjacency lists", lists::read),
        Role::Nodes => ("nodes", nodes::read),
        Role::Long => ("attributes, one a row", long::read),
        Role::Linqs => ("words and a class for each node", linqs::read),
        _ => ("hierarchy", |table, draft| draft.hierarchy.read_table(table)),
    };
    draft.begin_file(table.text.name, title, table.preview());
    (draft.file().is_table, draft.file().has_links) = (true, role.has_links());
    draft.file().read_as = Role::NAMED.iter().find(|named| named.1 == role).map(|named| named.0);
    [&table.footer_note, &table.title_note].into_iter().flatten().for_each(|note| draft.note(note));
    reader(table, draft)
}

/// What to call each of a table's columns.
fn titles(table: &Table, has_header: bool) -> Vec<String> {
    let top = table.row(0);
    let width =
        if has_header { top.width() } else { table.rows().map(Row::width).max().unwrap_or(1) };
    let title = |column: usize| match top.cell(column) {
        cell if has_header && !cell.is_empty() => cell.to_owned(),
        _ => format!("column {}", column + 1),
    };
    (0..width).map(title).collect()
}

fn part(part: &'static str, column: Option<usize>, titles: &[String]) -> ColumnRole {
    let column = column.and_then(|at| titles.get(at)).map_or(super::choices::NONE, String::as_str);
    ColumnRole { part, column: column.to_owned(), options: titles.to_vec() }
}
