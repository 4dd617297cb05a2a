//! Tables with one node a row: an id, and any attributes.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Row, Table, header, part, titles};
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::{Kind, RawColumn, cell, list};
use crate::read::draft::Draft;
use crate::read::formula_escape::unescape;
use crate::read::limits;
use crate::read::result_columns;
use crate::wording::{counted, quoted};

/// A column of links shows itself within so many values.
const SAMPLE: usize = 20;

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let (name, top) = (table.text.name, table.row(0));
    let has_header = draft.choices.has_header(name).unwrap_or_else(|| has_header(table, draft));
    let titles = titles(table, has_header);
    limits::CELLS.check(titles.len().saturating_mul(table.len()), name)?;
    let is_ours = !result_columns::found_in(top.cells()).is_empty();
    let plain = |cell| if is_ours && !table.text.is_sheet { unescape(cell) } else { cell };
    let id_column = match draft.choices.column("id", name, &titles).flatten() {
        Some(chosen) => chosen,
        None if is_ours => 0,
        None => id_column(table, draft),
    };

    let mut row_of: FxHashMap<u32, Row> = FxHashMap::default();
    let (mut rows, mut repeats) = (Vec::new(), 0);
    for row in table.rows().skip(has_header.into()) {
        row.require_at_most(titles.len())?;
        if row.width() < titles.len() && table.is_split_by_white_space() {
            let cause = "a value is missing, and spaces do not show which. Write NA in its place.";
            return Err(row.error(cause));
        }
        if has_header && row.cells().eq(top.cells()) {
            continue;
        }
        let id = plain(row.id(id_column, "id")?);
        let node = draft.described_node(id)?;
        match row_of.insert(node, row) {
            None => rows.push((node, row)),
            Some(earlier) if earlier.cells().eq(row.cells()) => repeats += 1,
            Some(earlier) => {
                let (id, line) = (quoted(id), earlier.line());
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
    let is_left_as_it_is =
        |title: &&str| !is_ours && draft.choices.find_quietly("type", title).is_none();
    if let Some(title) = header::community(top).map(|at| top.cell(at)).filter(is_left_as_it_is) {
        let title = quoted(title);
        draft.note(format!(
            "the column {title} is an attribute, unless it is chosen as ground truth."
        ));
    }
    // A first column with no name holds the row numbers of R or pandas.
    let first = usize::from(has_header && header::is_unnamed(top.cell(0)));
    let needs_links = draft.links.len() == 0;
    for column in (first..titles.len()).filter(|&column| column != id_column) {
        let cells = rows.iter().map(|(node, row)| (*node, plain(row.cell(column)))).collect();
        let may_link = needs_links && draft.choices.find_quietly("type", &titles[column]).is_none();
        let kind = (may_link && add_if_links(&cells, draft)?).then_some(Kind::Ignore);
        if kind.is_some() {
            let title = quoted(&titles[column]);
            draft.note(format!(
                "the column {title} names other nodes, so it gave links. A type for it undoes that."
            ));
        }
        draft.add_column(plain(&titles[column]), RawColumn { kind, ..RawColumn::of(cells) })?;
    }
    if has_header && !top.cell(id_column).is_empty() {
        draft.id_title.get_or_insert_with(|| plain(top.cell(id_column)).to_owned());
    }
    draft.count_matches(rows.iter().map(|row| row.0).collect());
    draft.file().has_header = Some(has_header);
    draft.file().parts = vec![part("id", Some(id_column), &titles)];
    Ok(())
}

/// A survey has "Friend 1", and a staff list "Manager". Numbers would match by chance.
fn add_if_links(cells: &Cells, draft: &mut Draft) -> Result<bool> {
    let named =
        || cells.iter().flat_map(|(node, cell)| list::items(cell).map(move |id| (node, id)));
    let is_other_node = |&(node, id): &(u32, &str)| {
        !cell::is_number(id) && draft.nodes.find(id).is_some_and(|other| other != node)
    };
    if !named().take(SAMPLE).any(|pair| is_other_node(&pair))
        || 5 * named().filter(is_other_node).count() < 4 * named().count()
    {
        return Ok(false);
    }
    for (node, id) in named() {
        let other = draft.node(id)?;
        draft.add_edge(node, other, None)?;
    }
    Ok(true)
}

pub(super) fn has_header(table: &Table, draft: &Draft) -> bool {
    let top = table.row(0);
    header::id(top).is_some()
        || !(cell::is_number(top.cell(0)) || draft.nodes.find(top.cell(0)).is_some())
}

/// The column named as the id, or else the first; unless another has clearly more of the edges'
/// ids.
fn id_column(table: &Table, draft: &mut Draft) -> usize {
    let top = table.row(0);
    let matches = |column: usize| {
        let mut nodes: Vec<u32> =
            table.rows().filter_map(|row| draft.nodes.find(row.cell(column))).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes.len()
    };
    let declared = header::id(top).unwrap_or(0);
    let own = matches(declared);
    // Some other column of numbers may match by chance, so a named id gives way less readily.
    let to_beat = if header::id(top).is_some() { 2 * own } else { own };
    if to_beat + 1 >= table.len() {
        return declared;
    }
    let (most, Reverse(best)) =
        (0..top.width()).map(|column| (matches(column), Reverse(column))).max().unwrap_or_default();
    if most <= to_beat.max(1) || 2 * most < table.len().min(draft.nodes.len()) {
        return declared;
    }
    draft.note(format!("the column {} holds the ids that the edges use.", quoted(top.cell(best))));
    best
}
