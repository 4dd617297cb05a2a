//! Splits text at its separators and line ends. A long text is split in chunks, on all threads.

use rayon::prelude::*;

use super::WHITE_SPACE;
use super::comments::has_open_quote;
use crate::error::{Error, Result};
use crate::parallel::par_for_each;
use crate::read::files::text::Text;
use crate::read::limits;

/// A chunk runs to the first line end after this many bytes. The tests have many small ones.
const CHUNK_BYTES: usize = if cfg!(test) { 64 } else { 1 << 20 };

/// The cells of some rows.
pub(super) struct Chunk {
    /// The text of all cells, end to end.
    text: String,
    /// Cell `i` lies between entries `i` and `i + 1`.
    bounds: Vec<usize>,
}

/// Where a row's cells are stored, and the line that it came from.
#[derive(Clone, Copy, Default)]
pub(in crate::read::tables) struct Span {
    pub(super) chunk: u16,
    pub(super) first_cell: u32,
    pub(super) width: u32,
    /// Whether separators follow the last cell that holds something.
    pub(super) is_padded: bool,
    pub(super) line: u32,
}

impl Chunk {
    pub fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let mut chunk = Self { text: String::new(), bounds: vec![0] };
        cells.for_each(|cell| chunk.push(cell));
        chunk
    }

    fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.bounds.push(self.text.len());
    }

    fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn cell(&self, index: usize) -> &str {
        &self.text[self.bounds[index]..self.bounds[index + 1]]
    }
}

pub(super) struct Splitter<'a> {
    pub text: &'a Text<'a>,
    pub separator: u8,
    pub max_rows: usize,
}

/// The result of splitting one chunk.
struct Rows {
    cells: Chunk,
    spans: Vec<Span>,
    /// The line of the last row, if a cell there runs over lines, and whether its quotes are unpaired.
    multiline_end: Option<(usize, bool)>,
}

impl Splitter<'_> {
    /// `content` is the text without its comments.
    pub fn split(&self, content: &str) -> Result<(Vec<Chunk>, Vec<Span>)> {
        let parts = match self.split_in_parallel(content) {
            Some(parts) => parts,
            None => vec![self.rows(content, 0, 0)?],
        };
        if let Some((line, true)) = parts.last().and_then(|last| last.multiline_end)
            && self.max_rows == usize::MAX
        {
            return Err(self.text.error(line, "a quote opens here and is never closed."));
        }
        // Touching new memory takes longer than the copy, so all threads do both.
        let count = parts.iter().map(|part| part.spans.len()).sum();
        let blanks = rayon::iter::repeat_n(Span::default(), count).with_min_len(CHUNK_BYTES / 16);
        let mut spans: Vec<Span> = blanks.collect();
        let mut rest = &mut spans[..];
        let (chunks, parts): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|part| (part.cells, part.spans)).unzip();
        let copies = parts.into_iter().map(|part| (rest.split_off_mut(..part.len()), part));
        par_for_each(copies, |(place, part)| place.unwrap_or_default().copy_from_slice(&part));
        Ok((chunks, spans))
    }

    /// Gives `None` where the text must be split as a whole: it is short, it breaks a limit, or a
    /// chunk may have ended inside a quoted cell.
    fn split_in_parallel(&self, mut content: &str) -> Option<Vec<Rows>> {
        if self.max_rows < usize::MAX || content.len() < 2 * CHUNK_BYTES {
            return None;
        }
        let mut chunks = Vec::new();
        while !content.is_empty() {
            let mut later = content.bytes().enumerate().skip(CHUNK_BYTES);
            let end = later.find(|&(_, byte)| byte == b'\n').map_or(content.len(), |end| end.0 + 1);
            chunks.push((&content[..end], 0));
            content = &content[end..];
        }
        par_for_each(chunks.iter_mut(), |(chunk, lines)| {
            *lines = chunk.bytes().map(|byte| usize::from(byte == b'\n')).sum();
        });
        let mut line_count = 0;
        for (_, lines) in &mut chunks {
            (*lines, line_count) = (line_count, line_count + *lines);
        }
        if line_count > limits::EDGES.max || chunks.len() > i16::MAX as usize {
            return None;
        }
        let rows = |(index, &(chunk, lines_before))| {
            let rows = self.rows(chunk, index as u16, lines_before).ok()?;
            let is_whole = index + 1 == chunks.len() || rows.multiline_end.is_none();
            is_whole.then_some(rows)
        };
        let mut parts = Vec::from_iter(chunks.iter().map(|_| None));
        par_for_each(chunks.iter().enumerate().zip(&mut parts), |(chunk, part)| {
            *part = rows(chunk)
        });
        parts.into_iter().collect()
    }

    fn rows(&self, content: &str, chunk: u16, lines_before: usize) -> Result<Rows> {
        let name = self.text.name;
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(content.as_bytes());
        let (mut cells, mut spans) = (Chunk::of([].into_iter()), Vec::new());
        let mut record = csv::StringRecord::new();
        let to_error = |error: csv::Error| Error::in_file(name, error.to_string());
        let mut last_row = None;
        while spans.len() < self.max_rows && reader.read_record(&mut record).map_err(to_error)? {
            let position = record.position().cloned().unwrap_or_else(csv::Position::new);
            // The position is that of the blank lines before the record, if there are any.
            let rest = &content[position.byte() as usize..];
            let blank_lines = rest.len() - rest.trim_start_matches('\n').len();
            let line = lines_before + position.line() as usize + blank_lines;
            // A group's members, or a hub's neighbours, may fill one row.
            limits::NODES.check(record.len(), name)?;
            limits::EDGES.check(spans.len(), name)?;
            let (first_cell, mut width) = (cells.len(), 0);
            for cell in record.iter().map(trim_cell) {
                if !cell.is_empty() {
                    width = cells.len() + 1 - first_cell;
                } else if self.separator == WHITE_SPACE {
                    continue;
                }
                cells.push(cell);
            }
            if width > 0 {
                let is_padded = first_cell + width < cells.len();
                let [first_cell, width, line] = [first_cell, width, line].map(|each| each as u32);
                spans.push(Span { chunk, first_cell, width, is_padded, line });
            }
            last_row = Some((line, rest, record.as_slice().contains('\n')));
        }
        let multiline_end = last_row.filter(|row| row.2).map(|row| (row.0, has_open_quote(row.1)));
        Ok(Rows { cells, spans, multiline_end })
    }
}

/// Trims a cell, and drops the quotes of `a, "b"`, which the parser keeps because of the space.
fn trim_cell(cell: &str) -> &str {
    let is_plain = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_graphic());
    if is_plain(cell.bytes().next()) && is_plain(cell.bytes().next_back()) {
        return cell;
    }
    let trimmed = cell.trim_matches(|character: char| {
        character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
    });
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;

    use super::*;
    use crate::numeric::seeded;

    #[test]
    fn chunks_give_the_cells_and_lines_of_the_whole_text() {
        let pieces =
            ["Ada,", "Ben\n", "7,8\n", "\n", " é ,", "\"a,b\",", "x,\"a\nb\"\n", "5\" disc\n"];
        let mut random = seeded(1);
        let mut split_in_chunks = 0;
        for _ in 0..300 {
            let content: String =
                (0..60).flat_map(|_| pieces.choose(&mut random).copied()).collect();
            let text =
                Text { name: "a.csv", content: (&*content).into(), is_sheet: false, note: None };
            let split =
                |max_rows| Splitter { text: &text, separator: b',', max_rows }.split(&content);
            let listed = |(chunks, spans): &(Vec<Chunk>, Vec<Span>)| -> Vec<(u32, Vec<String>)> {
                let cells = |span: &Span| {
                    let cell = |index| chunks[usize::from(span.chunk)].cell(index as usize).into();
                    (span.line, (span.first_cell..span.first_cell + span.width).map(cell).collect())
                };
                spans.iter().map(cells).collect()
            };
            let (chunked, whole) = (split(usize::MAX).unwrap(), split(usize::MAX - 1).unwrap());
            split_in_chunks += usize::from(chunked.0.len() > 1);
            assert_eq!(listed(&chunked), listed(&whole));
        }
        assert!((30..270).contains(&split_in_chunks), "{split_in_chunks}");
    }
}
