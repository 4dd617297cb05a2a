//! Reads tables in long format, with one attribute of one node a row: `node, attribute` or `node,
//! attribute, value`.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::{Table, header, nodes, titles};
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::{RawColumn, cell};
use crate::read::draft::Draft;
use crate::read::limits;

pub(super) fn has_header(table: &Table) -> bool {
    let first_row = table.row(0);
    header::is_attribute(first_row.cell(1))
        && (first_row.width() == 2 || first_row.width() == 3 && header::is_value(first_row.cell(2)))
}

/// Whether the table is in long format. A node table with a few clashing rows is a mistake, and
/// must not pass for one.
pub(super) fn is_long(table: &Table) -> bool {
    let first_row = table.row(0);
    let row_count = table.len();
    if table.rows().any(|row| row.width() > 3)
        || header::id(first_row).is_some_and(|column| column > 0)
    {
        return false;
    }
    let distinct_prefixes = |width: usize| {
        let prefixes = table
            .rows()
            .map(|row| [0, 1].map(|column| if column < width { row.cell(column) } else { "" }));
        prefixes.collect::<FxHashSet<_>>().len()
    };
    let node_count = distinct_prefixes(1);
    if node_count == row_count {
        return first_row.width() == 3 && has_header(table);
    }
    let pair_count = distinct_prefixes(2);
    let names: FxHashSet<&str> = table.rows().map(|row| row.cell(1)).collect();
    let has_numbers = table.rows().skip(1).all(|row| cell::is_number(row.cell(1)));
    let ends_with_ids = || {
        let is_fraction = |cell: &&str| cell::is_number(cell) && cell.contains(['.', ',']);
        let ids = table.rows().map(|row| row.cell(2)).filter(|cell| !is_fraction(cell));
        ids.collect::<FxHashSet<_>>().len() == row_count
    };
    match first_row.width() {
        2 | 3 if has_header(table) => true,
        2 => 4 * node_count <= 3 * pair_count && (!has_numbers || 2 * node_count <= pair_count),
        _ => {
            3 * node_count <= 2 * pair_count
                && 2 * names.len() <= pair_count
                && !has_numbers
                && !ends_with_ids()
        }
    }
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let has_header =
        draft.choices.has_header(name).unwrap_or_else(|| nodes::has_header(table, draft));
    let rows = table.rows().skip(has_header.into());
    let is_flag = |value: &str| ["", "1", "true"].contains(&cell::canonical_boolean(value));
    let has_values = !rows.clone().all(|row| is_flag(row.cell(2)));
    let title = titles(table, has_header).into_iter().nth(1).filter(|_| has_header);
    let title = title.unwrap_or("attribute".into());
    let mut columns = IndexMap::<&str, Cells>::new();
    let mut nodes = Vec::new();
    for row in rows {
        row.require_at_most(3)?;
        let node = draft.described_node(row.id(0, "id")?)?;
        let (column, value) = match has_values {
            true => (row.id(1, "attribute")?, row.cell(2)),
            false if cell::is_missing(row.cell(1)) => (&*title, ""),
            false => (&*title, row.cell(1)),
        };
        columns.entry(column).or_default().push(node, value);
        limits::COLUMNS.check(columns.len(), name)?;
        nodes.push(node);
    }
    for (name, cells) in columns {
        let column = if has_values { RawColumn::new(cells) } else { RawColumn::with_tags(cells) };
        draft.add_column(name, column)?;
    }
    draft.count_matches(nodes);
    draft.file().has_header = Some(has_header);
    Ok(())
}
