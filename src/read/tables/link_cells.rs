//! Passes on what a table says of its links beyond their ends and weights.

use super::edge_columns::EdgeColumns;
use super::{Row, Table, end_titles, two_modes};
use crate::error::Result;
use crate::read::columns::cell;
use crate::read::draft::Draft;
use crate::read::formula_escape::unescape;
use crate::read::limits;
use crate::read::titles::is_one_of;
use crate::wording::{counted, examples};

/// Copies cells of a table's rows to the links that they give.
pub(super) struct LinkCells {
    /// Each column of the table, with its column of the links.
    columns: Vec<(usize, usize)>,
    is_escaped: bool,
}

impl LinkCells {
    pub fn new(
        titles: &[String],
        columns: &[usize],
        is_escaped: bool,
        draft: &mut Draft,
    ) -> Result<Self> {
        limits::COLUMNS.check(columns.len(), &draft.file().name)?;
        let mut taken = rustc_hash::FxHashSet::default();
        let mut add = |&column: &usize| {
            let title = if is_escaped { unescape(&titles[column]) } else { &titles[column] };
            let name = match taken.insert(title) {
                true => title.to_owned(),
                false => format!("{title} ({})", column + 1),
            };
            (column, draft.links.columns.column(&name))
        };
        Ok(Self { columns: columns.iter().map(&mut add).collect(), is_escaped })
    }

    pub fn set(&self, link: usize, row: Row, draft: &mut Draft) -> Result<()> {
        // A row that stops short still takes room in every column.
        limits::LINK_CELLS.check(self.columns.len().saturating_mul(link + 1), row.file_name())?;
        let mut filled = self.columns.iter().take_while(|&&(column, _)| column < row.width());
        filled.try_for_each(|&(column, link_column)| {
            let cell = row.cell(column);
            draft.set_link_cell(
                link,
                link_column,
                if self.is_escaped { unescape(cell) } else { cell },
            )
        })
    }
}

/// Tells the draft what an edge table's header says of the weights, the ends and their direction.
pub(super) fn declare(table: &Table, columns: &mut EdgeColumns, draft: &mut Draft) {
    let Some(ends) = columns.end_titles() else {
        let times = columns.other_columns().find(|&column| table.holds_only(column, cell::is_time));
        return times.into_iter().for_each(|column| columns.titles[column] = "time".into());
    };
    draft.links.weight_title = columns.weight.map(|column| columns.titles[column].clone());
    draft.links.end_titles = Some(two_modes::mode_names(ends));
    let is_directed = end_titles::are_directed(ends);
    let unused = columns.unused.iter().filter(|&column| !columns.ends.contains(column));
    let unused = unused
        .filter(|&&column| Some(column) != columns.weight && !table.row(0).cell(column).is_empty());
    let mut unused: Vec<usize> = unused.copied().collect();
    unused.dedup();
    note_left_out(&columns.titles, &unused, draft);

    // Gephi writes "Directed" or "Undirected" in each row of its column "Type".
    let has_type = |column: usize, kind: &str| {
        table.rows().skip(1).any(|row| row.cell(column).eq_ignore_ascii_case(kind))
    };
    let is_type = |&column: &usize| {
        is_one_of(&columns.titles[column], "type edgetype direction")
            && table.holds_only(column, |cell| is_one_of(cell, "directed undirected mutual"))
    };
    let type_column = columns.other_columns().find(is_type);
    if let Some(column) = type_column {
        let has_directed = has_type(column, "directed");
        draft.links.declare_directed(has_directed);
        // A mixed network keeps the column, which alone says which links have a direction.
        columns.unused.extend((!has_directed || !has_type(column, "undirected")).then_some(column));
    } else if is_directed {
        draft.links.declare_directed(true);
    }
}

pub(super) fn note_left_out(titles: &[String], columns: &[usize], draft: &mut Draft) {
    if !columns.is_empty() {
        let names =
            examples(columns.iter().filter_map(|&column| titles.get(column)).map(|title| &**title));
        draft.note(format!("left out {} ({names}).", counted(columns.len(), "column")));
    }
}
