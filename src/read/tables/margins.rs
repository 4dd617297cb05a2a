//! Removes what stands around a table and is no part of it: titles, footers, totals and row
//! numbers.

use super::{Row, Table, header};
use crate::read::columns::cell;
use crate::wording::quoted;

const MAX_TITLE_ROWS: usize = 10;
const MAX_FOOTER_ROWS: usize = 5;
const TOTAL_LABELS: [&str; 5] = ["total", "totals", "grand total", "sum", "all"];

fn is_total(cell: &str) -> bool {
    TOTAL_LABELS.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
}

/// Whether the first cells count up from 0 or 1.
pub(super) fn are_numbered<'a>(rows: impl Iterator<Item = Row<'a>> + Clone) -> bool {
    let counts_from = |start: usize| {
        rows.clone().zip(start..).all(|(row, index)| row.cell(0).parse() == Ok(index))
    };
    counts_from(0) || counts_from(1)
}

impl Table<'_> {
    pub fn without_margins(mut self) -> Self {
        if self.len() > 0 {
            self.drop_titles();
            self.drop_footer();
            self.align_header();
        }
        self
    }

    fn follows_blank_line(&self, index: usize) -> bool {
        index > 0 && self.row(index).line() > self.row(index - 1).line() + 1
    }

    fn drop_titles(&mut self) {
        let leading_rows = || self.rows().take(MAX_TITLE_ROWS);
        let is_title = |row: Row| row.width() == 1 && !header::is_id(row.cell(0));
        let is_header = |(index, row): (usize, Row)| {
            let stands_out = || {
                self.follows_blank_line(index)
                    || leading_rows().take(index).all(|above| above.width() < row.width())
            };
            header::endpoints(row).is_some() || header::is_id(row.cell(0)) && stands_out()
        };
        let below_titles = leading_rows().position(|row| !is_title(row)).unwrap_or(0);
        let start = leading_rows().enumerate().position(is_header).unwrap_or(below_titles);
        self.title_note = (start > 0).then(|| {
            let title = quoted(self.row(0).cells().find(|cell| !cell.is_empty()).unwrap_or(""));
            format!("all above line {} was taken for a title ({title}).", self.row(start).line())
        });
        self.titles = self.rows.drain(..start).collect();
        // A title may stand to the left of the table.
        self.margin += self.empty_left_columns();
    }

    fn drop_footer(&mut self) {
        let first_row = self.row(0);
        let row_count = self.len();
        let is_remark = |index: usize| {
            let (row, text) = (self.row(index), self.row(index).cell(0));
            let is_set_apart = self.follows_blank_line(index) && text.contains(' ');
            row.width() == 1
                && (is_set_apart
                    || text.starts_with("```")
                    || text.starts_with('(') && text.ends_with("rows)"))
        };
        let is_footer = |&index: &usize| {
            is_remark(index) && (index..row_count).all(|below| self.row(below).width() == 1)
        };
        let mut end = (row_count.saturating_sub(MAX_FOOTER_ROWS).max(2)..row_count)
            .find(is_footer)
            .filter(|_| first_row.width() > 1)
            .unwrap_or(row_count);

        let last_label = self.row(end - 1).cell(0);
        let has_total_column = is_total(first_row.cell(first_row.width() - 1));
        let is_a_node = || {
            self.rows()
                .take(end - 1)
                .skip(1)
                .any(|row| row.cell(0) == last_label || row.cell(1) == last_label)
        };
        let has_only_sums = self
            .row(end - 1)
            .cells()
            .skip(1)
            .all(|value| value.is_empty() || cell::is_number(value));
        let has_totals = end > 3 && is_total(last_label) && has_only_sums && !is_a_node();
        let width_without_totals = (has_totals
            && has_total_column
            && first_row.width() > 3
            && first_row.cell(first_row.width() - 1) == last_label)
            .then(|| self.margin + first_row.width() - 1);
        end -= usize::from(has_totals);
        self.footer_note = (end < row_count).then(|| {
            let line = self.row(end).line();
            let text = quoted(self.row(end).cell(0));
            format!("all from line {line} on was taken for a footer ({text}).")
        });
        self.rows.truncate(end);
        width_without_totals.into_iter().for_each(|width| self.truncate_rows(width));
    }

    /// R writes no header over its row names, and pandas numbers rows that have ids already.
    fn align_header(&mut self) {
        let first_row = self.row(0);
        let body = || self.rows().skip(1);
        let lacks_first_title = self.len() > 2
            && body().all(|row| row.width() == first_row.width() + 1)
            && !first_row.cells().any(cell::is_number)
            && (are_numbered(body()) || self.text.content.starts_with('"'));
        if lacks_first_title {
            let titles: Vec<_> =
                [""].into_iter().chain(first_row.cells()).map(String::from).collect();
            self.replace_header(&titles);
        }
        let first_row = self.row(0);
        if header::is_unnamed(first_row.cell(0))
            && header::is_id(first_row.cell(1))
            && are_numbered(self.rows().skip(1))
        {
            let leaves_cells = self.rows().all(|row| row.width() > 1);
            self.margin += usize::from(leaves_cells);
        }
    }
}
