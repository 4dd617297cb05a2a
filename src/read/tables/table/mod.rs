//! Splits text into rows of cells.

mod comments;
mod row;
mod sample;
mod separator;

use crate::error::{Error, Result};
use crate::read::files::text::{PREVIEW_ROWS, Text};
use crate::read::limits;
use crate::wording::truncated;
use comments::{has_open_quote, without_comments};
pub(in crate::read) use row::Row;
use separator::{declared_separator, sniff_separator};

const WHITE_SPACE: u8 = b' ';
/// How many rows are read to guess a table's separator or its role.
const SAMPLE_ROWS: usize = 60;
const PREVIEW_COLUMNS: usize = 12;
const PREVIEW_CHARS: usize = 30;

pub(in crate::read) struct Table<'a> {
    pub text: &'a Text<'a>,
    separator: u8,
    /// The text of all cells, end to end.
    cells: String,
    /// Cell `i` lies between entries `i` and `i + 1`.
    cell_bounds: Vec<usize>,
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

/// Where a row's cells are stored, and the line that it came from.
pub(in crate::read::tables) struct Span {
    first_cell: usize,
    width: u32,
    /// Whether separators follow the last cell that holds something.
    is_padded: bool,
    line: u32,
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
        self.rows().map(blanks).min().unwrap_or(0)
    }

    pub fn titles(&self) -> impl Iterator<Item = Row<'_>> {
        self.titles.iter().map(|span| Row { table: self, span })
    }

    /// Cuts every row to `width` cells, of which the margin's are the first.
    pub(in crate::read::tables) fn truncate_rows(&mut self, width: usize) {
        self.rows.iter_mut().for_each(|span| span.width = span.width.min(width as u32));
    }

    pub(in crate::read::tables) fn replace_header(&mut self, titles: &[String]) {
        let first_cell = self.cell_bounds.len() - 1;
        for cell in std::iter::repeat_n("", self.margin).chain(titles.iter().map(String::as_str)) {
            self.cells.push_str(cell);
            self.cell_bounds.push(self.cells.len());
        }
        let width = (self.margin + titles.len()) as u32;
        self.rows[0] = Span { first_cell, width, ..self.rows[0] };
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

    pub fn is_split_by_white_space(&self) -> bool {
        self.separator == WHITE_SPACE
    }

    fn split(text: &'a Text<'a>, separator: u8, max_rows: usize) -> Result<Self> {
        let content = without_comments(&text.content, separator, max_rows);
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(content.as_bytes());
        let cells = String::new();
        let rows = Vec::new();
        let mut table = Self {
            text,
            separator,
            cells,
            cell_bounds: vec![0],
            rows,
            titles: Vec::new(),
            title_note: None,
            footer_note: None,
            margin: 0,
            header_note: None,
            metadata: Vec::new(),
            skip_reason: None,
        };
        let mut record = csv::StringRecord::new();
        let to_error = |error: csv::Error| Error::in_file(text.name, error.to_string());
        let mut last_row = None;
        while table.len() < max_rows && reader.read_record(&mut record).map_err(to_error)? {
            let position = record.position().cloned().unwrap_or_else(csv::Position::new);
            // The position is that of the blank lines before the record, if there are any.
            let rest = &content[position.byte() as usize..];
            let line = position.line() as usize + rest.len() - rest.trim_start_matches('\n').len();
            // A group's members, or a hub's neighbours, may fill one row.
            limits::NODES.check(record.len(), text.name)?;
            limits::EDGES.check(table.len(), text.name)?;
            table.push(&record, line);
            last_row = Some((line, rest, record.as_slice().contains('\n')));
        }
        match last_row {
            Some((line, rest, true)) if max_rows == usize::MAX && has_open_quote(rest) => {
                Err(text.error(line, "a quote opens here and is never closed."))
            }
            _ => Ok(table),
        }
    }

    fn push(&mut self, record: &csv::StringRecord, line: usize) {
        let first_cell = self.cell_bounds.len() - 1;
        let mut width = 0;
        for cell in record.iter().map(trim_cell) {
            if cell.is_empty() && self.separator == WHITE_SPACE {
                continue;
            }
            self.cells.push_str(cell);
            self.cell_bounds.push(self.cells.len());
            if !cell.is_empty() {
                width = self.cell_bounds.len() - 1 - first_cell;
            }
        }
        if width > 0 {
            let is_padded = first_cell + width + 1 < self.cell_bounds.len();
            self.rows.push(Span { first_cell, width: width as u32, is_padded, line: line as u32 });
        }
    }
}

/// Trims a cell, and drops the quotes of `a, "b"`, which the parser keeps because of the space.
fn trim_cell(cell: &str) -> &str {
    let trimmed = cell.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
    });
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}
