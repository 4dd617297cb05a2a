//! Looks at a table's columns through a sample of its rows, so that guessing costs little.

use rustc_hash::FxHashSet;

use super::{Row, Table};
use crate::read::columns::cell;

const MAX_SAMPLED_ROWS: usize = 2000;

impl Table<'_> {
    /// Yields the rows under the first, or an evenly spaced sample of them.
    pub fn sample(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        let step = self.len().div_ceil(MAX_SAMPLED_ROWS).max(1);
        (1..self.len()).step_by(step).map(|index| self.row(index))
    }

    /// Returns a column's cells in the sample, without the blank ones.
    pub fn filled(&self, column: usize) -> Vec<&str> {
        self.sample().map(|row| row.cell(column)).filter(|cell| !cell::is_blank(cell)).collect()
    }

    pub fn values(&self, column: usize) -> FxHashSet<&str> {
        self.filled(column).into_iter().collect()
    }

    /// Whether the column is filled in every sampled row, and never with the same value.
    pub fn has_distinct_cells(&self, column: usize) -> bool {
        self.values(column).len() == self.sample().count()
    }

    /// Whether the column has some values in the sample, and `test` is true of all.
    pub fn holds_only(&self, column: usize, test: fn(&str) -> bool) -> bool {
        let cells = self.sample().map(|row| row.cell(column));
        let mut filled = cells.filter(|cell| !cell::is_blank(cell)).peekable();
        filled.peek().is_some() && filled.all(test)
    }

    pub fn holds_times(&self, column: usize) -> bool {
        self.holds_only(column, |cell| cell::is_time(cell) || cell::is_year(cell))
    }
}
