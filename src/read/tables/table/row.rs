//! One row of a table, and the errors that name its line.

use super::{Span, Table};
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub(in crate::read) struct Row<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) span: &'a Span,
}

impl<'a> Row<'a> {
    /// The number of cells, up to the last one that is not empty.
    pub fn width(self) -> usize {
        (self.span.width as usize).saturating_sub(self.table.margin)
    }

    /// Returns the trimmed cell, which is empty beyond the row's end.
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.width() {
            return "";
        }
        let index = self.span.first_cell as usize + self.table.margin + column;
        self.table.chunks[usize::from(self.span.chunk)].cell(index)
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub fn has_empty_cells_after(self) -> bool {
        self.span.is_padded
    }

    pub fn file_name(self) -> &'a str {
        self.table.text.name
    }

    pub fn line(self) -> usize {
        self.span.line as usize
    }

    pub fn error(self, cause: impl Into<String>) -> Error {
        self.table.text.error(self.line(), cause)
    }

    /// Returns the node id in `column`. `what` names the column in an error.
    pub fn id(self, column: usize, what: &str) -> Result<&'a str> {
        match self.cell(column) {
            "" => Err(self.error(format!("the {what} is missing."))),
            id if id.contains('\n') => Err(self.error(format!(
                "the {what} runs over several lines. Look for a quote that is not closed."
            ))),
            id => Ok(id),
        }
    }

    pub fn require_at_most(self, width: usize) -> Result<()> {
        if self.width() <= width {
            return Ok(());
        }
        let advice = match self.table.text.is_sheet {
            true => "Give each column a title, all in one row.",
            false => "Put quotes around a value that holds the separator.",
        };
        Err(self.error(format!(
            "this row has {} cells, but the first has {width}. {advice}",
            self.width()
        )))
    }
}
