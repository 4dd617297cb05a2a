//! Splits text into rows of cells.

mod cells;
mod comments;
mod row;
mod sample;
mod separator;

use rayon::prelude::*;

use crate::error::Result;
use crate::read::files::text::{PREVIEW_ROWS, Text};
use crate::wording::truncated;
pub(in crate::read::tables) use cells::Span;
use cells::{Chunk, Splitter};
use comments::without_comments;
pub(in crate::read) use row::Row;
use separator::{declared_separator, sniff_separator};

const WHITE_SPACE: u8 = b' ';
/// How many rows are read to guess a table's separator or its role.
const SAMPLE_ROWS: usize = 60;
pub(in crate::read::tables) const ROWS_PER_JOB: usize = 1024;
const PREVIEW_COLUMNS: usize = 12;
const PREVIEW_CHARS: usize = 30;

pub(in crate::read) struct Table<'a> {
    pub text: &'a Text<'a>,
    separator: u8,
    chunks: Vec<Chunk>,
    pub(in crate::read::tables) rows: Vec<Span>,
    /// The rows above the header.
    pub(in crate::read::tables) titles: Vec<Span>,
    pub(in crate::read::tables) title_note: Option<String>,
    pub(in crate::read::tables) footer_note: Option<String>,
    /// The number of columns skipped at the left, as in a sheet that starts at B2.
    pub(in crate::read::tables) margin: usize,
    /// The note on rows under the header that hold no data.
    pub(in crate::read::tables) header_note: Option<&'static str>,
    /// The columns that a program added for its own use.
    pub(in crate::read::tables) metadata: Vec<usize>,
    /// Why the table is no data, unless the user gives it a role.
    pub skip_reason: Option<&'static str>,
}

impl<'a> Table<'a> {
    /// Parses every row that is neither blank nor a comment.
    pub fn parse(text: &'a Text<'a>) -> Result<Self> {
        Self::parse_rows(text, usize::MAX)
    }

    /// Parses only the first few rows, from the header on.
    pub fn parse_start(text: &'a Text<'a>) -> Result<Self> {
        Ok(Self::parse_rows(text, SAMPLE_ROWS)?.without_margins())
    }

    pub fn parse_rows(text: &'a Text<'a>, max_rows: usize) -> Result<Self> {
        let declared = declared_separator(text);
        let separator =
            declared.or(text.is_sheet.then_some(b',')).unwrap_or_else(|| sniff_separator(text));
        Self::parse_with(text, separator, max_rows)
    }

    fn parse_with(text: &'a Text<'a>, separator: u8, max_rows: usize) -> Result<Self> {
        let mut table = Self::split(text, separator, max_rows)?;
        if declared_separator(text).is_some() && table.len() > 0 {
            table.rows.remove(0);
        }
        table.margin = table.empty_left_columns();
        Ok(table)
    }

    pub(in crate::read::tables) fn empty_left_columns(&self) -> usize {
        let blanks = |row: Row| row.cells().take_while(|cell| cell.is_empty()).count();
        match self.rows().any(|row| blanks(row) == 0) {
            true => 0,
            false => self.rows().map(blanks).min().unwrap_or(0),
        }
    }

    pub fn titles(&self) -> impl Iterator<Item = Row<'_>> {
        self.titles.iter().map(|span| Row { table: self, span })
    }

    /// Cuts every row to `width` cells, of which the margin's are the first.
    pub(in crate::read::tables) fn truncate_rows(&mut self, width: usize) {
        self.rows.iter_mut().for_each(|span| span.width = span.width.min(width as u32));
    }

    pub(in crate::read::tables) fn replace_header(&mut self, titles: &[String]) {
        let cells = std::iter::repeat_n("", self.margin).chain(titles.iter().map(String::as_str));
        let (chunk, width) = (self.chunks.len() as u16, (self.margin + titles.len()) as u32);
        self.chunks.push(Chunk::of(cells));
        self.rows[0] = Span { chunk, first_cell: 0, width, ..self.rows[0] };
    }

    pub fn preview(&self) -> Vec<Vec<String>> {
        let cells = |row: Row| {
            row.cells().take(PREVIEW_COLUMNS).map(|cell| truncated(cell, PREVIEW_CHARS)).collect()
        };
        self.rows().take(PREVIEW_ROWS).map(cells).collect()
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        Row { table: self, span: &self.rows[index] }
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> + Clone {
        self.rows.iter().map(|span| Row { table: self, span })
    }

    /// Whether any row passes `test`. All threads look.
    pub fn any_row(&self, test: &(dyn Fn(Row) -> bool + Sync)) -> bool {
        let in_job = |spans: &[Span]| spans.iter().any(|span| test(Row { table: self, span }));
        self.rows.par_chunks(ROWS_PER_JOB).any(in_job)
    }

    pub fn is_split_by_white_space(&self) -> bool {
        self.separator == WHITE_SPACE
    }

    fn split(text: &'a Text<'a>, separator: u8, max_rows: usize) -> Result<Self> {
        let content = without_comments(&text.content, separator, max_rows);
        let (chunks, rows) = Splitter { text, separator, max_rows }.split(&content)?;
        Ok(Self {
            text,
            separator,
            chunks,
            rows,
            titles: Vec::new(),
            title_note: None,
            footer_note: None,
            margin: 0,
            header_note: None,
            metadata: Vec::new(),
            skip_reason: None,
        })
    }
}
