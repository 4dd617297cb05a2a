//! Detects the separator of a table's cells.

use super::{Row, SAMPLE_ROWS, Table, WHITE_SPACE};
use crate::read::files::text::Text;
use crate::read::tables::header;

/// The candidates, in order of preference. A comma is the likeliest to stand inside a cell.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// Returns the separator that Excel's `sep=;` line declares.
pub(super) fn declared_separator(text: &Text, first_line: usize) -> Option<u8> {
    let line = text.content.lines().nth(first_line - 1)?;
    line.trim_matches('"').strip_prefix("sep=")?.bytes().next().filter(u8::is_ascii)
}

/// Guesses the separator: the one that splits the most rows, and then the most to equal widths.
pub(super) fn sniff_separator(text: &Text) -> u8 {
    let consistency = |separator: u8| {
        let Ok(sample) = Table::split(text, separator, SAMPLE_ROWS) else { return (0.0, 0.0) };
        let widths: Vec<usize> = sample.rows().map(Row::width).filter(|&width| width > 1).collect();
        let rows_with_width = |width: &usize| widths.iter().filter(|other| *other == width).count();
        let share = |rows: usize| rows as f64 / sample.len().max(1) as f64;
        (share(widths.len()), share(widths.iter().map(rows_with_width).max().unwrap_or(0)))
    };
    // NetworkX's dictionaries hold commas of their own.
    if text
        .lines()
        .take(SAMPLE_ROWS)
        .all(|(_, line)| line.split(' ').nth(2).is_some_and(|third| third.starts_with('{')))
    {
        return WHITE_SPACE;
    }
    // A header settles it. Without one, spaces may be part of names, so they are the last resort.
    let has_header = |separator: u8| {
        Table::split(text, separator, 1).is_ok_and(|sample| {
            sample.rows().any(|row| {
                header::endpoints(row).is_some() || (row.width() > 1 && header::is_id(row.cell(0)))
            })
        })
    };
    let by_header =
        SEPARATORS.into_iter().chain([WHITE_SPACE]).find(|&separator| has_header(separator));
    by_header.unwrap_or_else(|| {
        // White space wins unless another separator splits more than 40% of the rows.
        let mut best = WHITE_SPACE;
        let mut best_score = (0.4, f64::INFINITY);
        for separator in SEPARATORS {
            let score = consistency(separator);
            if score > best_score {
                (best, best_score) = (separator, score);
            }
        }
        best
    })
}
