//! Detects the separator of a table's cells.

use super::{Row, SAMPLE_ROWS, Table, WHITE_SPACE};
use crate::error::Result;
use crate::network::is_label;
use crate::read::columns::cell;
use crate::read::files::split_path;
use crate::read::files::text::Text;
use crate::read::tables::header;
use crate::read::titles::{has_word, is_one_of};

/// The candidates, in order of preference. A comma is the likeliest to stand inside a cell.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// No text holds this byte, so each line is one cell.
const NO_SEPARATOR: u8 = 0;
/// Alone on the first line, these head a column.
const LIST_TITLES: &str = "authors person student";

/// Returns the separator that Excel's `sep=;` line declares.
pub(super) fn declared_separator(text: &Text) -> Option<u8> {
    let line = text.content.lines().find(|line| !line.trim().is_empty())?;
    line.trim_matches('"').strip_prefix("sep=")?.bytes().next().filter(u8::is_ascii)
}

/// Guesses the separator: the one that splits the most rows, and then the most to equal widths.
pub(super) fn sniff_separator(text: &Text) -> u8 {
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
    by_header.unwrap_or_else(|| most_consistent(text))
}

/// White space wins unless another separator splits more than 40% of the rows.
fn most_consistent(text: &Text) -> u8 {
    let consistency = |separator: u8| {
        let Ok(sample) = Table::split(text, separator, SAMPLE_ROWS) else { return (0.0, 0.0) };
        let widths: Vec<usize> = sample.rows().map(Row::width).filter(|&width| width > 1).collect();
        let rows_with_width = |width: &usize| widths.iter().filter(|other| *other == width).count();
        let share = |rows: usize| rows as f64 / sample.len().max(1) as f64;
        (share(widths.len()), share(widths.iter().map(rows_with_width).max().unwrap_or(0)))
    };
    let mut best = WHITE_SPACE;
    let mut best_score = (0.4, f64::INFINITY);
    for separator in SEPARATORS {
        let score = consistency(separator);
        if score > best_score {
            (best, best_score) = (separator, score);
        }
    }
    best
}

impl<'a> Table<'a> {
    /// Like [`Self::parse`], but spaces split neither a lone column of names, nor a header whose
    /// titles happen to have the words "from" and "to", or to begin with "ID".
    pub(in crate::read::tables) fn parse_typed(text: &'a Text<'a>) -> Result<Self> {
        let start = Self::parse_rows(text, SAMPLE_ROWS)?;
        let first_line = text.lines().next().map_or("", |(_, line)| line);
        let has_separator = |line: &str| line.bytes().any(|byte| SEPARATORS.contains(&byte));
        let separator = match start.is_split_by_white_space() {
            _ if text.is_sheet || start.len() < 2 => start.separator,
            _ if start.is_one_column(first_line) => NO_SEPARATOR,
            true if has_separator(first_line) && !first_line.contains('{') => {
                let has_titles = start.row(0).width() > 3
                    && header::endpoints(start.row(0)).is_some()
                    || header::is_id(start.row(0).cell(0));
                if has_titles { most_consistent(text) } else { WHITE_SPACE }
            }
            _ => start.separator,
        };
        Self::parse_with(text, separator, usize::MAX)
    }

    fn is_one_column(&self, first_line: &str) -> bool {
        let title = first_line.trim_matches('"');
        let is_header = |row: Row| header::endpoints(row).is_some() || header::is_id(row.cell(0));
        let has_title = header::is_id(title) || is_label(title) || is_one_of(title, LIST_TITLES);
        let is_bare_list = || {
            self.is_split_by_white_space()
                && has_word(split_path(self.text.name).1, "node nodelist vertices")
                && self.text.extension() == "csv"
                && !self.text.content.contains('\t')
                && !self.rows().any(|row| is_header(row) || row.cells().any(cell::is_number))
        };
        let is_whole = self.row(0).width() == 1 || self.is_split_by_white_space();
        has_title && is_whole && !is_header(self.row(1)) || is_bare_list()
    }
}
