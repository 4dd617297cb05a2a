//! Reads tables with one edge a row: two ends, and perhaps a weight, columns of the link and
//! attributes of the ends.

use std::borrow::Cow;

use super::edge_columns::EdgeColumns;
use super::link_cells::{self, LinkCells};
use super::table::ROWS_PER_JOB;
use super::targets::Targets;
use super::two_modes::TwoModes;
use super::{Row, Table, end_attributes, weights};
use crate::error::Result;
use crate::parallel::par_for_each;
use crate::read::choices::NONE;
use crate::read::columns::cell::{self, DecimalMark};
use crate::read::draft::Draft;
use crate::read::formula_escape::unescape;
use crate::read::links::weight_fault;
use crate::read::nodes::Nodes;
use crate::wording::{counted, examples, quoted};

/// How many rows [`look_ahead`] takes at a time.
const LOOK_AHEAD_ROWS: usize = 32 * ROWS_PER_JOB;

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let mut columns = EdgeColumns::of(table, draft);
    if !columns.is_legacy {
        link_cells::declare(table, &mut columns, draft);
    }
    let first_row = table.row(0);
    let is_header = |row: &Row| columns.has_header && row.cells().eq(first_row.cells());
    let rows = table.rows().filter(|row| !is_header(row));
    let weight_column = columns.weight.map(|column| {
        let cells = rows.clone().map(|row| row.cell(column));
        (column, DecimalMark::of_column(cells, table.text.name, &mut draft.notes))
    });
    let has_dictionaries = has_dictionaries(table);
    let uses_dictionaries =
        has_dictionaries && draft.choices.for_file("weight", table.text.name) != Some(NONE);
    let has_ties = !columns.is_legacy
        && columns
            .weight
            .is_some_and(|column| weights::are_ties(table, column, columns.has_header));
    let attributes = end_attributes::find(rows.clone(), &columns);
    let is_of_link = |&column: &usize| {
        !has_dictionaries && attributes.binary_search_by_key(&column, |other| other.column).is_err()
    };
    let mut of_link: Vec<usize> = columns.other_columns().filter(is_of_link).collect();
    if columns.is_legacy {
        link_cells::note_left_out(&columns.titles, &std::mem::take(&mut of_link), draft);
    }
    // Our own export has these titles, and guards its cells against being run as formulas.
    let is_escaped = !columns.is_legacy
        && !table.text.is_sheet
        && columns.end_titles() == Some(["source", "target"]);
    let unescaped = |cell| if is_escaped { unescape(cell) } else { cell };
    let link_cells = LinkCells::new(&columns.titles, &of_link, is_escaped, draft)?;
    let mut modes = TwoModes::of_ends(table, &columns, draft);
    let mut absent_ties = 0;
    let mut is_weighted = false;
    let mut without_target = Vec::new();
    let mut previous_source = "";
    let mut merged_rows = 0;
    let targets = Targets::of(table, &columns);
    let has_lists = targets.are_lists;
    let ids_are_plain = modes.is_none() && !has_lists;
    let mut node = |side: usize, id, draft: &mut Draft| match &mut modes {
        Some(modes) => modes.node(side, unescaped(id), draft),
        None => draft.node(unescaped(id)),
    };
    // Most rows of a long table need nothing but a link. This tells them, and gives their weight.
    let plain_weight = |row: Row| {
        let weight = match weight_column {
            _ if uses_dictionaries || has_ties || table.text.is_sheet => return None,
            Some((column, mark)) => read_weight(row, column, mark).ok()?,
            None => None,
        };
        let is_plain = row.width() <= columns.titles.len()
            && !is_header(&row)
            && !cell::is_missing(row.cell(columns.ends[1]))
            && weight.and_then(weight_fault).is_none();
        is_plain.then_some(weight)
    };
    let mut ahead = Vec::new();
    draft.links.reserve(table.len());
    for (index, row) in table.rows().enumerate() {
        if index % LOOK_AHEAD_ROWS == 0 && ids_are_plain {
            ahead.resize(LOOK_AHEAD_ROWS.min(table.len() - index), Foresight::default());
            look_ahead(table, index, columns.ends, &draft.nodes, &plain_weight, &mut ahead);
        }
        let Foresight { known_nodes, plain_weight } =
            ahead.get(index % LOOK_AHEAD_ROWS).copied().unwrap_or_default();
        if let ([Some(source), Some(target)], Some(weight)) = (known_nodes, plain_weight) {
            is_weighted |= weight.is_some();
            let link = draft.add_edge(source, target, weight)?;
            link_cells.set(link, row, draft)?;
            continue;
        } else if is_header(&row) {
            continue;
        }
        if row.width() == 1 && columns.ends == [0, 1] && !row.has_empty_cells_after() {
            let found = quoted(row.cell(0));
            return Err(row.error(format!("an edge needs two nodes, but there is only {found}.")));
        }
        row.require_at_most(columns.titles.len())?;
        let [mut source, target] = columns.ends.map(|end| row.cell(end));
        // In a sheet, only the first of vertically merged cells holds the value.
        if source.is_empty() && table.text.is_sheet && !previous_source.is_empty() {
            (source, merged_rows) = (previous_source, merged_rows + 1);
        } else {
            previous_source = row.id(columns.ends[0], "source")?;
        }
        let source_node = known_nodes[0].map_or_else(|| node(0, source, draft), Ok)?;
        if cell::is_missing(target) && !targets.is_source(target) {
            without_target.push(source);
            continue;
        }
        row.id(columns.ends[1], "target")?;
        let weight = match weight_column {
            _ if uses_dictionaries => weight_in_dictionary(row),
            Some(_) if has_ties => None,
            Some((column, mark)) => read_weight(row, column, mark)?,
            None => None,
        };
        weight.and_then(weight_fault).map_or(Ok(()), |fault| Err(row.error(fault)))?;
        is_weighted |= weight.is_some();
        let is_absent = has_ties
            && columns.weight.is_some_and(|column| cell::flag(row.cell(column)) != Some(true));
        let listed_targets = has_lists.then(|| targets.split(target)).into_iter().flatten();
        for id in listed_targets.chain((!has_lists).then_some(target)) {
            let target = known_nodes[1].map_or_else(|| node(1, id, draft), Ok)?;
            if is_absent {
                absent_ties += 1;
                continue;
            }
            let link = draft.add_edge(source_node, target, weight)?;
            link_cells.set(link, row, draft)?;
        }
    }
    if has_lists {
        draft.note("a cell with several targets gave an edge to each.");
    }
    if absent_ties > 0 {
        draft.note(format!("{} had no tie, and gave no link.", counted(absent_ties, "row")));
    }
    if merged_rows > 0 {
        draft.note(format!(
            "{} had no source, and took the one above.",
            counted(merged_rows, "row")
        ));
    }
    if !without_target.is_empty() {
        let (rows, ids) = (counted(without_target.len(), "row"), examples(without_target));
        draft.note(format!("{rows} had no target, and gave only a node ({ids})."));
    }
    let id_of = |side, id| match &modes {
        Some(modes) => modes.id(side, unescaped(id)),
        None => Cow::from(unescaped(id)),
    };
    end_attributes::read(rows, attributes, &columns, &id_of, draft)?;
    modes.map_or(Ok(()), |modes| modes.declare(draft))?;
    if is_weighted {
        draft.file().role = "weighted edges";
    }
    Ok(())
}

/// What can be known of a row before the rows above it have been read.
#[derive(Clone, Copy, Default)]
struct Foresight {
    /// Those of its ends that are nodes already.
    known_nodes: [Option<u32>; 2],
    /// Its weight or lack of one, unless it needs a closer look.
    plain_weight: Option<Option<f64>>,
}

/// Fills `ahead` for the rows from `first` on. This is most of the work, and is done in parallel.
fn look_ahead(
    table: &Table,
    first: usize,
    ends: [usize; 2],
    nodes: &Nodes,
    plain_weight: &(dyn Fn(Row) -> Option<Option<f64>> + Sync),
    ahead: &mut [Foresight],
) {
    par_for_each(ahead.chunks_mut(ROWS_PER_JOB).enumerate(), |(job, ahead)| {
        let (mut ids, mut known) = ([[""; 2]; ROWS_PER_JOB], [[None; 2]; ROWS_PER_JOB]);
        for ((foresight, ids), index) in
            ahead.iter_mut().zip(&mut ids).zip(first + job * ROWS_PER_JOB..)
        {
            let row = table.row(index);
            // An id may be escaped or faulty, and is then left to be found later.
            let is_plain =
                |id: &&str| !id.starts_with('\'') && !id.bytes().any(|byte| byte == b'\n');
            *ids = ends.map(|end| Some(row.cell(end)).filter(is_plain).unwrap_or(""));
            foresight.plain_weight = plain_weight(row);
        }
        nodes.find_known(ids[..ahead.len()].as_flattened(), known.as_flattened_mut());
        ahead.iter_mut().zip(known).for_each(|(foresight, known)| foresight.known_nodes = known);
    });
}

fn read_weight(row: Row, column: usize, mark: DecimalMark) -> Result<Option<f64>> {
    let cell = row.cell(column);
    match mark.parse(cell) {
        None if !cell::is_missing(cell) && !cell::is_number_placeholder(cell) => {
            Err(row.error(format!("the weight {} is not a number.", quoted(cell))))
        }
        weight => Ok(weight),
    }
}

/// Whether each row ends in a dictionary, as in NetworkX's `a b {'weight': 2}`.
pub(super) fn has_dictionaries(table: &Table) -> bool {
    table.rows().all(|row| row.cell(2).starts_with('{'))
}

fn weight_in_dictionary(row: Row) -> Option<f64> {
    let dictionary = row.cells().skip(2).collect::<Vec<_>>().join(" ");
    let value = dictionary.split_once("'weight':")?.1.trim_start().split([',', '}', ' ']).next()?;
    DecimalMark::Point.parse(value.trim_start_matches("np.float64(").trim_end_matches(')'))
}
