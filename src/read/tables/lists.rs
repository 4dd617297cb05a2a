//! Reads adjacency lists, in which each row has a node and then its neighbours.

use super::{Row, Table, edges, header};
use crate::error::Result;
use crate::read::columns::{cell, list};
use crate::read::draft::Draft;

/// Whether the header is like `node, neighbours`, which has a list in each second cell.
pub(super) fn has_header(table: &Table) -> bool {
    table.row(0).width() == 2 && header::is_neighbours(table.row(0).cell(1))
}

/// Whether the table holds adjacency lists: its name or header says so, or its rows vary in length
/// by more than an optional weight explains.
pub(super) fn are_lists(table: &Table) -> bool {
    let first_row = table.row(0);
    let widths = table.rows().map(Row::width);
    let min_width = widths.clone().min().unwrap_or(0);
    let max_width = widths.max().unwrap_or(0);
    let has_numbered_header = first_row.width() == max_width && header::is_numbered(first_row);
    let third_is_never_a_number = || table.rows().all(|row| !cell::is_number(row.cell(2)));
    let is_uneven = min_width < max_width
        && max_width > 2
        && (max_width > 3 || min_width == 1 || third_is_never_a_number());
    // An edge table's last cells may be empty, but their separators are there.
    let has_fixed_columns =
        || table.rows().all(|row| row.width() == max_width || row.has_empty_cells_after());
    let third_is_a_node = || {
        let thirds = table.rows().skip(1).map(|row| row.cell(2)).filter(|cell| !cell.is_empty());
        let is_node = |id: &str| table.rows().any(|row| row.cell(0) == id || row.cell(1) == id);
        let sample: Vec<_> = thirds.take(20).collect();
        2 * sample.iter().filter(|id| is_node(id)).count() > sample.len()
    };
    let has_titles = header::id(first_row).is_some() || header::has_label_column(first_row);
    let is_marked_as_lists =
        table.text.extension() == "adjlist" || table.rows().all(|row| row.cell(0).ends_with(':'));
    !edges::has_dictionaries(table)
        && (is_marked_as_lists
            || has_numbered_header
            || has_header(table)
            || is_uneven && (!has_fixed_columns() || !has_titles && third_is_a_node()))
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let first_row = table.row(0);
    let is_header =
        has_header(table) || header::is_numbered(first_row) || header::is_id(first_row.cell(0));
    let has_header = draft.choices.has_header(table.text.name).unwrap_or(is_header);
    // Above a header a single word is a title, and without one it is a node with no links.
    let is_node = |row: &Row| !has_header && row.width() == 1 && !row.cell(0).contains(' ');
    let isolated: Vec<Row> = table.titles().filter(is_node).collect();
    if isolated.len() == table.titles().count() && !isolated.is_empty() {
        // The last note calls these rows a title, which they are not.
        draft.notes.pop();
    }
    for row in isolated.into_iter().chain(table.rows().skip(has_header.into())) {
        let id = row.id(0, "node")?;
        let node = draft.node(id.strip_suffix(':').filter(|id| !id.is_empty()).unwrap_or(id))?;
        let neighbours: Vec<&str> = match has_header && first_row.width() == 2 {
            true => row.cells().skip(1).flat_map(list::comma_items).collect(),
            false => row.cells().skip(1).filter(|id| !id.is_empty()).collect(),
        };
        for id in neighbours {
            let neighbour = draft.node(id)?;
            draft.add_edge(node, neighbour, None)?;
        }
    }
    draft.file().has_header = Some(has_header);
    Ok(())
}
