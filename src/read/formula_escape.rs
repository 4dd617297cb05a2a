//! Keeps spreadsheets from running a user's text as a formula (CSV injection), and undoes that when
//! an export is read again.

use std::borrow::Cow;

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];
/// A spreadsheet that is set to another separator than the comma starts a new cell after these,
/// whatever the quotes say.
const CELL_BREAKS: [char; 4] = [';', '\t', '\n', '\r'];
/// This stands before a formula within a cell. The invisible word joiner tells it from an apostrophe
/// of the user's, which the tables of earlier releases hold as it is.
const INNER_GUARD: &str = "'\u{2060}";

fn is_formula(cell: &str) -> bool {
    let is_negative_number = cell.starts_with('-') && cell.parse().is_ok_and(f64::is_finite);
    cell.trim_start_matches('\'').starts_with(FORMULA_STARTS) && !is_negative_number
}

/// Puts an apostrophe before a cell that a spreadsheet would run as a formula, and before each such
/// part of a cell. What already looks escaped is escaped again, so that it can be restored exactly.
pub(crate) fn escape(cell: &str) -> Cow<'_, str> {
    if !is_formula(cell) && !cell.contains(CELL_BREAKS) && !cell.contains(INNER_GUARD) {
        return cell.into();
    }
    let mut escaped = String::from(if is_formula(cell) { "'" } else { "" });
    for (index, part) in cell.split_inclusive(CELL_BREAKS).enumerate() {
        if index > 0 && part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
            escaped.push_str(INNER_GUARD);
        }
        // The user's own pair is split by a guard, and comes together when that is removed.
        escaped.push_str(&part.replace(INNER_GUARD, "''\u{2060}\u{2060}"));
    }
    escaped.into()
}

/// Removes the guards within cells from a whole table.
pub(super) fn without_inner_guards(table: Cow<'_, str>) -> Cow<'_, str> {
    if table.contains(INNER_GUARD) { table.replace(INNER_GUARD, "").into() } else { table }
}

/// Removes the apostrophe that [`escape`] put before a cell.
pub(crate) fn unescape(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}
