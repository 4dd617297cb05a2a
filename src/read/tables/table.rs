//! Text to rows of cells: finds the separator, and passes over comments and blank rows.

use std::borrow::Cow;

use super::header;
use crate::error::{Error, Result};
use crate::read::files::text::{PREVIEW_ROWS, Text};
use crate::read::limits;
use crate::wording::shortened;

/// In order of preference. A comma is the likeliest to stand inside a cell.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];
const WHITE_SPACE: u8 = b' ';
const SAMPLE_ROWS: usize = 60;
const PREVIEW_COLUMNS: usize = 12;
const PREVIEW_LETTERS: usize = 30;

pub(in crate::read) struct Table<'a> {
    pub text: &'a Text<'a>,
    separator: u8,
    /// The text of all cells, end to end.
    cells: String,
    /// Cell `i` lies between entries `i` and `i + 1`.
    cell_bounds: Vec<usize>,
    pub(super) rows: Vec<Span>,
    /// The rows above the header.
    pub(super) titles: Vec<Span>,
    pub(super) title_note: Option<String>,
    pub(super) footer_note: Option<String>,
    /// Empty columns at the left, as a sheet that starts at B2 has.
    pub(super) margin: usize,
}

pub(super) struct Span {
    first_cell: usize,
    width: u32,
    /// Whether separators follow the last cell that holds something.
    is_padded: bool,
    line: u32,
}

#[derive(Clone, Copy)]
pub(in crate::read) struct Row<'a> {
    table: &'a Table<'a>,
    span: &'a Span,
}

impl<'a> Row<'a> {
    /// Up to the last cell that holds something.
    pub fn width(self) -> usize {
        (self.span.width as usize).saturating_sub(self.table.margin)
    }

    /// Trimmed, and empty beyond the row's end.
    pub fn cell(self, column: usize) -> &'a str {
        if column >= self.width() {
            return "";
        }
        let at = self.span.first_cell + self.table.margin + column;
        &self.table.cells[self.table.cell_bounds[at]..self.table.cell_bounds[at + 1]]
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub fn has_empty_cells_after(self) -> bool {
        self.span.is_padded
    }

    pub fn line(self) -> usize {
        self.span.line as usize
    }

    pub fn error(self, cause: impl Into<String>) -> Error {
        self.table.text.error(self.line(), cause)
    }

    /// The node id in `column`. `what` names the column in an error.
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

impl<'a> Table<'a> {
    /// Every row that is neither blank nor a comment.
    pub fn parse(text: &'a Text<'a>) -> Result<Self> {
        Self::parse_rows(text, usize::MAX)
    }

    /// The first few rows, from the header on.
    pub fn parse_start(text: &'a Text<'a>) -> Result<Self> {
        Ok(Self::parse_rows(text, SAMPLE_ROWS)?.without_margins())
    }

    fn parse_rows(text: &'a Text<'a>, most_rows: usize) -> Result<Self> {
        let declared = text.lines().next().and_then(|(line, _)| declared_separator(text, line));
        let separator =
            declared.or(text.is_sheet.then_some(b',')).unwrap_or_else(|| sniff_separator(text));
        let mut table = Self::split(text, separator, most_rows)?;
        if declared.is_some() && table.len() > 0 {
            table.rows.remove(0);
        }
        table.margin = table.left_blanks();
        Ok(table)
    }

    pub(super) fn left_blanks(&self) -> usize {
        let blanks = |row: Row| row.cells().take_while(|cell| cell.is_empty()).count();
        self.rows().map(blanks).min().unwrap_or(0)
    }

    pub fn titles(&self) -> impl Iterator<Item = Row<'_>> {
        self.titles.iter().map(|span| Row { table: self, span })
    }

    /// Cells are counted with the margin.
    pub(super) fn cut_to(&mut self, width: usize) {
        self.rows.iter_mut().for_each(|span| span.width = span.width.min(width as u32));
    }

    /// Puts an empty cell before the first row's.
    pub(super) fn shift_header(&mut self) {
        let cells: Vec<String> = self.row(0).cells().map(String::from).collect();
        let (first_cell, blanks) = (self.cell_bounds.len() - 1, self.margin + 1);
        for cell in std::iter::repeat_n("", blanks).chain(cells.iter().map(String::as_str)) {
            self.cells.push_str(cell);
            self.cell_bounds.push(self.cells.len());
        }
        self.rows[0] = Span { first_cell, width: (blanks + cells.len()) as u32, ..self.rows[0] };
    }

    pub fn preview(&self) -> Vec<Vec<String>> {
        let cells = |row: Row| {
            row.cells().take(PREVIEW_COLUMNS).map(|cell| shortened(cell, PREVIEW_LETTERS)).collect()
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

    fn split(text: &'a Text<'a>, separator: u8, most_rows: usize) -> Result<Self> {
        let content = prepared(&text.content, separator, most_rows);
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(content.as_bytes());
        let (cells, rows) = (String::new(), Vec::new());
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
        };
        let mut record = csv::StringRecord::new();
        let failed = |error: csv::Error| Error::in_file(text.name, error.to_string());
        let mut last_row = None;
        while table.len() < most_rows && reader.read_record(&mut record).map_err(failed)? {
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
            Some((line, rest, true)) if most_rows == usize::MAX && has_open_quote(rest) => {
                Err(text.error(line, "a quote opens here and is never closed."))
            }
            _ => Ok(table),
        }
    }

    fn push(&mut self, record: &csv::StringRecord, line: usize) {
        let first_cell = self.cell_bounds.len() - 1;
        let mut width = 0;
        for cell in record.iter().map(tidy) {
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

/// The content with comments blanked, so that line numbers hold.
fn prepared(content: &str, separator: u8, most_rows: usize) -> Cow<'_, str> {
    let has_tabs_to_fold = separator == WHITE_SPACE && content.contains('\t');
    if !has_tabs_to_fold && !content.contains('#') && !content.contains('%') {
        return content.into();
    }
    let (mut kept, mut rows, mut in_quotes) = (String::new(), 0, false);
    let mut lines = content.lines().peekable();
    while let Some(line) = lines.next() {
        if let Some(header) = lines
            .peek()
            .filter(|_| rows == 0)
            .and_then(|next| commented_header(line, next, separator))
        {
            kept.push_str(header);
            rows += 1;
        } else if in_quotes || !is_comment(line, separator) {
            kept.push_str(line);
            in_quotes ^= has_open_quote(line);
            rows += usize::from(!in_quotes && !line.is_empty());
        }
        kept.push('\n');
        if rows > most_rows {
            break;
        }
    }
    if has_tabs_to_fold { kept.replace('\t', " ").into() } else { kept.into() }
}

/// `# index, name` right above `0,Ada`.
fn commented_header<'a>(line: &'a str, next: &str, separator: u8) -> Option<&'a str> {
    let (header, separator) = (line.strip_prefix("# ")?, char::from(separator));
    let first = header.split_once(separator).filter(|_| separator != ' ')?.0;
    let is_over_data = next.starts_with(|letter: char| letter.is_ascii_digit())
        && next.split(separator).count() >= header.split(separator).count();
    (is_over_data && (first == "index" || header::is_id(first) || header::names_end(first, 0)))
        .then_some(header)
}

/// `#rust,#wasm` is an edge between hashtags, so a comment needs a space after its mark, or
/// no separator.
fn is_comment(line: &str, separator: u8) -> bool {
    line.trim_start().strip_prefix(['#', '%']).is_some_and(|rest| {
        rest.starts_with([' ', '#', '%']) || !rest.contains([char::from(separator), '\t'])
    })
}

fn has_open_quote(text: &str) -> bool {
    text.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}

/// Also drops the quotes of `a, "b"`, which the parser keeps because of the space.
fn tidy(cell: &str) -> &str {
    let trimmed = cell.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{1a}')
    });
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

/// Excel's `sep=;` line.
fn declared_separator(text: &Text, first_line: usize) -> Option<u8> {
    let line = text.content.lines().nth(first_line - 1)?;
    line.trim_matches('"').strip_prefix("sep=")?.bytes().next().filter(u8::is_ascii)
}

/// The separator that gives the most rows one and the same width.
fn sniff_separator(text: &Text) -> u8 {
    let evenness = |separator: u8| {
        let Ok(sample) = Table::split(text, separator, SAMPLE_ROWS) else { return (0.0, 0.0) };
        let widths: Vec<usize> = sample.rows().map(Row::width).filter(|&width| width > 1).collect();
        let rows_of = |width: &usize| widths.iter().filter(|other| *other == width).count();
        let share = |rows: usize| rows as f64 / sample.len().max(1) as f64;
        (share(widths.len()), share(widths.iter().map(rows_of).max().unwrap_or(0)))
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
        Table::split(text, separator, 1).is_ok_and(|top| {
            top.rows().any(|row| {
                header::endpoints(row).is_some() || (row.width() > 1 && header::is_id(row.cell(0)))
            })
        })
    };
    let by_header = SEPARATORS.into_iter().chain([WHITE_SPACE]).find(|&each| has_header(each));
    by_header.unwrap_or_else(|| {
        let mut best = (WHITE_SPACE, (0.4, f64::INFINITY));
        for separator in SEPARATORS {
            let score = evenness(separator);
            if score > best.1 {
                best = (separator, score);
            }
        }
        best.0
    })
}
