//! Keeps spreadsheets from running a user's text as a formula (CSV injection), and undoes that when
//! an export is read again.

use std::borrow::Cow;

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

fn is_formula(cell: &str) -> bool {
    let is_negative_number = cell.starts_with('-') && cell.parse().is_ok_and(f64::is_finite);
    cell.trim_start_matches('\'').starts_with(FORMULA_STARTS) && !is_negative_number
}

/// Puts an apostrophe before a cell that a spreadsheet would run as a formula. A cell that already
/// looks escaped gets another, so that [`unescape`] restores it exactly.
pub(crate) fn escape(cell: &str) -> Cow<'_, str> {
    if is_formula(cell) { format!("'{cell}").into() } else { cell.into() }
}

/// Removes the apostrophe that [`escape`] added.
pub(crate) fn unescape(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
}
