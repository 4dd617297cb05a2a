//! Reads tables with one node a row: an id, and any attributes.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::link_cells::note_left_out;
use super::margins::are_numbered;
use super::{Row, Table, column_role, header, titles, two_modes};
use crate::dataset::Cells;
use crate::error::Result;
use crate::network::is_label;
use crate::read::columns::{Kind, RawColumn, cell, list};
use crate::read::draft::Draft;
use crate::read::formula_escape::unescape;
use crate::read::limits;
use crate::read::result_columns;
use crate::wording::{counted, quoted};

/// A column is taken for links only if one of this many first values names another node.
const LINK_SAMPLE_SIZE: usize = 20;

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let name = table.text.name;
    let first_row = table.row(0);
    let has_header = draft.choices.has_header(name).unwrap_or_else(|| has_header(table, draft));
    let titles = titles(table, has_header);
    limits::CELLS.check(titles.len().saturating_mul(table.len()), name)?;
    let is_exported = !result_columns::found_in(first_row.cells()).is_empty();
    let unescaped = |cell| if is_exported && !table.text.is_sheet { unescape(cell) } else { cell };
    let id_column = match draft.choices.column("id", name, &titles).flatten() {
        Some(chosen) => chosen,
        None if is_exported => 0,
        None if draft.choices.is_legacy() => id_column(table, draft),
        None => {
            id_beside_metadata(table, has_header, draft).unwrap_or_else(|| id_column(table, draft))
        }
    };

    let mut row_of: FxHashMap<u32, Row> = FxHashMap::default();
    let mut rows = Vec::new();
    let mut repeats = 0;
    for row in table.rows().skip(has_header.into()) {
        row.require_at_most(titles.len())?;
        if row.width() < titles.len() && table.is_split_by_white_space() {
            let cause = "a value is missing, and spaces do not show which. Write NA in its place.";
            return Err(row.error(cause));
        }
        if has_header && row.cells().eq(first_row.cells()) {
            continue;
        }
        let id = unescaped(row.id(id_column, "id")?);
        draft.nodes.prefixes.assume_for_row(&mut row.cells());
        let node = draft.described_node(id)?;
        let is_same = |earlier: Row| {
            (0..titles.len())
                .all(|column| column == id_column || earlier.cell(column) == row.cell(column))
        };
        match row_of.insert(node, row) {
            None => rows.push((node, row)),
            Some(earlier) if is_same(earlier) => repeats += 1,
            Some(earlier) => {
                let id = quoted(id);
                let line = earlier.line();
                return Err(row.error(format!(
                    "{id} has other values on line {line}. Give each node one row, with ; between \
                     several values in a cell, or choose another role for the file."
                )));
            }
        }
    }
    if repeats > 0 {
        draft.note(format!("dropped {}.", counted(repeats, "repeated row")));
    }
    let has_no_chosen_type =
        |title: &&str| !is_exported && draft.choices.peek("type", title).is_none();
    if let Some(title) =
        header::community(first_row).map(|column| first_row.cell(column)).filter(has_no_chosen_type)
    {
        let title = quoted(title);
        draft.note(format!(
            "the column {title} is an attribute, unless it is chosen as ground truth."
        ));
    }
    // A first column with no name holds the row numbers of R or pandas.
    let first_column = usize::from(has_header && header::is_unnamed(first_row.cell(0)));
    let is_metadata = |column: usize| {
        let is_numbering =
            || header::is_row_number(&titles[0]) && are_numbered(table.rows().skip(1));
        table.metadata.contains(&column)
            || column == 0 && !draft.choices.is_legacy() && is_numbering()
    };
    let metadata: Vec<usize> = (first_column..titles.len())
        .filter(|&column| column != id_column && is_metadata(column))
        .collect();
    note_left_out(&titles, &metadata, draft);
    let needs_links = draft.links.len() == 0;
    for column in (first_column..titles.len()).filter(|&column| column != id_column) {
        let cells = rows.iter().map(|(node, row)| (*node, unescaped(row.cell(column)))).collect();
        let may_link = needs_links && draft.choices.peek("type", &titles[column]).is_none();
        let kind = (may_link && add_if_links(&cells, draft)?).then_some(Kind::Ignore);
        if kind.is_some() {
            let title = quoted(&titles[column]);
            draft.note(format!(
                "the column {title} names other nodes, so it gave links. A type for it undoes that."
            ));
        }
        let kind = kind.or(metadata.contains(&column).then_some(Kind::Ignore));
        draft
            .add_column(unescaped(&titles[column]), RawColumn { kind, ..RawColumn::new(cells) })?;
    }
    if has_header && !first_row.cell(id_column).is_empty() {
        draft.id_title.get_or_insert_with(|| unescaped(first_row.cell(id_column)).to_owned());
    }
    let nodes: Vec<u32> = rows.iter().map(|&(node, _)| node).collect();
    two_modes::extend_to(&nodes, draft);
    draft.count_matches(nodes);
    draft.file().has_header = Some(has_header);
    draft.file().parts = vec![column_role("id", Some(id_column), &titles)];
    Ok(())
}

/// Adds edges, and returns true, if at least 80% of a column's values name other nodes, as "Friend
/// 1" or "Manager" would. Numbers do not count, since they match by chance.
fn add_if_links(cells: &Cells, draft: &mut Draft) -> Result<bool> {
    let mentions =
        || cells.iter().flat_map(|(node, cell)| list::items(cell).map(move |id| (node, id)));
    let is_other_node = |&(node, id): &(u32, &str)| {
        !cell::is_number(id) && draft.nodes.find(id).is_some_and(|other| other != node)
    };
    if !mentions().take(LINK_SAMPLE_SIZE).any(|pair| is_other_node(&pair))
        || 5 * mentions().filter(is_other_node).count() < 4 * mentions().count()
    {
        return Ok(false);
    }
    for (node, id) in mentions() {
        let other = draft.node(id)?;
        draft.add_edge(node, other, None)?;
    }
    Ok(true)
}

pub(super) fn has_header(table: &Table, draft: &Draft) -> bool {
    let first_row = table.row(0);
    header::id(first_row).is_some()
        || !(cell::is_number(first_row.cell(0)) || draft.nodes.find(first_row.cell(0)).is_some())
}

/// Returns the id in a table to which a program added row numbers or ids of its own. Those may
/// match numeric ids by chance, so they count only if no other column matches as well.
fn id_beside_metadata(table: &Table, has_header: bool, draft: &mut Draft) -> Option<usize> {
    let first_row = table.row(0);
    if header::id(first_row).is_some_and(|column| table.metadata.contains(&column)) {
        return Some(0);
    }
    let body = || table.rows().skip(1);
    let is_count = |row: Row| row.cell(0).parse::<u32>().is_ok();
    (has_header && header::is_row_number(first_row.cell(0)) && body().all(is_count))
        .then_some(())?;
    let matches =
        |column| body().filter(|row| draft.nodes.find(row.cell(column)).is_some()).count();
    let is_name =
        |column| is_label(first_row.cell(column)) || header::is_id(first_row.cell(column));
    let needed = matches(0);
    let is_id = |&column: &usize| {
        table.has_distinct_cells(column)
            && if draft.nodes.len() == 0 {
                is_name(column)
            } else {
                matches(column) >= needed.max(1)
            }
    };
    (1..first_row.width()).find(is_id).inspect(|&column| {
        let title = quoted(first_row.cell(column));
        draft.note(format!("the first column was taken for row numbers, and {title} for the ids."));
    })
}

/// Returns the column titled as the id, or else the first, unless another has clearly more of the
/// edges' ids.
fn id_column(table: &Table, draft: &mut Draft) -> usize {
    let first_row = table.row(0);
    let match_count = |column: usize| {
        let mut nodes: Vec<u32> =
            table.rows().filter_map(|row| draft.nodes.find(row.cell(column))).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes.len()
    };
    let declared = header::id(first_row).unwrap_or(0);
    let declared_matches = match_count(declared);
    // Some other column of numbers may match by chance, so a named id gives way less readily.
    let threshold =
        if header::id(first_row).is_some() { 2 * declared_matches } else { declared_matches };
    if threshold + 1 >= table.len() {
        return declared;
    }
    let (best_matches, Reverse(best)) = (0..first_row.width())
        .map(|column| (match_count(column), Reverse(column)))
        .max()
        .unwrap_or_default();
    if best_matches <= threshold.max(1) || 2 * best_matches < table.len().min(draft.nodes.len()) {
        return declared;
    }
    draft.note(format!(
        "the column {} holds the ids that the edges use.",
        quoted(first_row.cell(best))
    ));
    best
}
