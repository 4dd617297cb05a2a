//! Finds the header and the two ends in an edge table whose titles do not say.

use rustc_hash::{FxHashMap, FxHashSet};

use super::margins::are_numbered;
use super::{Table, header};
use crate::read::columns::cell;
use crate::read::titles::{has_word, is_foreign_id, is_one_of, is_time};

/// The ends are sought among this many first columns.
const MAX_SEARCHED_COLUMNS: usize = 12;
/// The search for the ends samples at most this many rows, evenly spaced.
const MAX_SAMPLED_ROWS: usize = 5000;
/// With "id" or "number", these words name the key of a table of links.
pub(super) const RECORD_WORDS: &str = "call connection edge entry interaction letter link \
    membership message record rel relation relationship row seat tie transaction";

/// Whether the first column only numbers the rows, or the edges.
pub(super) fn has_row_numbers(table: &Table) -> bool {
    let first_row = table.row(0);
    let body = table.rows().skip(1);
    if header::has_row_numbers(first_row) {
        let first_cells: FxHashSet<_> = body.map(|row| row.cell(0)).collect();
        return first_cells.len() + 1 == table.len()
            && !(first_cells.len() < 8 && header::weight(first_row) == Some(2));
    }
    // Three columns of numbers may be a weighted path.
    let names = |column: usize| -> FxHashSet<_> {
        table
            .rows()
            .map(|row| row.cell(column))
            .filter(|cell| first_row.width() > 3 || !cell::is_number(cell))
            .collect()
    };
    first_row.width() > 2
        && table.len() > 3
        && are_numbered(table.rows())
        && !names(1).is_disjoint(&names(2))
}

/// Whether a column under a header holds the id of each record, which says nothing of the link.
pub(super) fn is_record_id(table: &Table, column: usize) -> bool {
    let title = table.row(0).cell(column);
    let names_a_record = || {
        has_word(title, RECORD_WORDS) && (is_foreign_id(title) || has_word(title, "no nr number"))
    };
    let is_titled = is_one_of(title, "id index key no nr record row")
        || names_a_record()
        || column == 0 && header::is_row_number(title);
    is_titled && table.row(0).width() > 2 && table.has_distinct_cells(column)
}

/// Returns how many columns at the left hold a record's id or its time, if two others follow.
pub(super) fn leading_columns(table: &Table) -> usize {
    let is_leading =
        |&column: &usize| is_time(table.row(0).cell(column)) || is_record_id(table, column);
    (0..table.row(0).width().saturating_sub(2)).take_while(is_leading).count()
}

/// Returns the first two columns after any row numbers, weights or other `leading` columns, unless
/// they share no ids and two others do.
pub(super) fn likeliest_ends(table: &Table, has_header: bool, leading: usize) -> [usize; 2] {
    let first_row = table.row(0);
    let starts_with_weight =
        has_header && first_row.width() > 2 && header::weight(first_row) == Some(0);
    let first = usize::from(has_row_numbers(table) || starts_with_weight).max(leading);
    let rows = table.rows().skip(has_header.into()).step_by(table.len().div_ceil(MAX_SAMPLED_ROWS));
    let values = |column: usize| -> FxHashSet<&str> {
        rows.clone().map(|row| row.cell(column)).filter(|cell| !cell::is_missing(cell)).collect()
    };
    let values: Vec<_> = (0..first_row.width().min(MAX_SEARCHED_COLUMNS)).map(values).collect();
    if values.len() <= first + 2 {
        return [first, first + 1];
    } else if table.text.extension() == "sif" {
        return [0, 2];
    }
    let shared_count = |[a, b]: [usize; 2]| values[a].intersection(&values[b]).count();
    let pairs = (first..values.len()).flat_map(|a| (a + 1..values.len()).map(move |b| [a, b]));
    let [a, b] = pairs.rev().max_by_key(|&pair| shared_count(pair)).unwrap_or([first, first + 1]);
    let min_distinct = |a: usize, b: usize| values[a].len().min(values[b].len());
    let is_better = shared_count([first, first + 1]) == 0
        && 4 * shared_count([a, b]) >= min_distinct(a, b).max(8)
        // Times may be many more than the nodes, but tags are fewer than them.
        && 4 * shared_count([a, b]) >= min_distinct(first, first + 1);
    // Weights may look like ids, but would then be their own row's id now and again.
    let could_be_weights = !has_header
        && cell::is_number(first_row.cell(b))
        && (a == 0 && cell::is_number(first_row.cell(1))
            || rows.clone().any(|row| row.cell(a) == row.cell(b)));
    if is_better && !could_be_weights { [a, b] } else { [first, first + 1] }
}

/// Whether the first row is pandas' default titles `0,1`, or the counts of nodes and of edges.
fn starts_with_numeric_header(table: &Table) -> bool {
    let first_row = table.row(0);
    let body = table.rows().skip(1);
    let is_pandas = first_row.cells().zip(0..).all(|(cell, index)| cell.parse() == Ok(index))
        || first_row.cell(0) == "level_0" && first_row.cell(1) == "level_1";
    let ids = || body.clone().flat_map(|row| [row.cell(0), row.cell(1)]);
    let has_counts = || {
        let count = ids().collect::<FxHashSet<_>>().len();
        table.len() > 5 && first_row.cell(0).parse() == Ok(count)
    };
    is_pandas && (first_row.cell(0) != "0" || !ids().any(cell::is_number))
        || first_row.width() == 2
            && first_row.cell(1).parse() == Ok(table.len() - 1)
            && has_counts()
}

/// Whether the first row is a header of unknown titles. Its first two cells must not come up again
/// as nodes. It must also have paired titles, or words above numbers, or be one of few rows whose
/// ends are unique.
pub(super) fn starts_with_unknown_header(table: &Table) -> bool {
    let first_row = table.row(0);
    let body = table.rows().skip(1);
    if table.len() < 2 || first_row.width() < 2 {
        return false;
    } else if first_row.cells().any(cell::is_number) {
        return starts_with_numeric_header(table);
    }
    let is_over_numbers = |column: usize| body.clone().all(|row| cell::is_number(row.cell(column)));
    let mut mentions: FxHashMap<&str, usize> = FxHashMap::default();
    for row in table.rows() {
        (0..2).for_each(|end| *mentions.entry(row.cell(end)).or_default() += 1);
    }
    let has_unique_ends = |row: &super::Row| (0..2).all(|end| mentions[row.cell(end)] == 1);
    let has_paired_titles = header::paired_stem(first_row)
        .is_some_and(|stem| !table.row(1).cell(0).to_lowercase().starts_with(&stem));
    has_unique_ends(&first_row)
        && (has_paired_titles
            || (0..first_row.width()).any(is_over_numbers)
            || (!table.is_split_by_white_space()
                && 10 * body.clone().filter(has_unique_ends).count() < table.len()))
}
