//! Reads Excel and OpenDocument workbooks. Each sheet becomes CSV, and is then read like any table.

use std::io::Cursor;
use std::iter::repeat_n;

use calamine::{Data, Reader, SheetVisible, Sheets, XlsxError, open_workbook_auto_from_rs};

use super::File;
use super::unpack::{UnpackBudget, damaged};
use crate::error::Result;
use crate::read::HIDDEN_SHEET_COMMENT;

type CalamineResult<T> = std::result::Result<T, calamine::Error>;

/// Returns the sheets that are not empty. A single sheet takes the workbook's name.
pub(super) fn sheets(
    name: &str,
    bytes: &[u8],
    budget: &mut UnpackBudget,
) -> Result<Vec<File<'static>>> {
    let mut book = catching_panics(name, || open_workbook_auto_from_rs(Cursor::new(bytes)))?;
    let mut files = Vec::new();
    let mut hidden = Vec::new();
    for calamine::Sheet { name: title, visible, .. } in book.sheets_metadata().to_vec() {
        let mut sheet = Sheet { name, budget, cells: Vec::new() };
        catching_panics(name, || sheet.read(&mut book, &title))??;
        let path = format!("{name}/{}", title.replace('/', " ").trim_start_matches('.'));
        let Some(file) = sheet.into_file(&path)? else { continue };
        hidden.extend((visible != SheetVisible::Visible).then_some(files.len()));
        files.push(file);
    }
    // If only hidden sheets hold anything, they are the data.
    if hidden.len() < files.len() {
        for index in hidden {
            files[index].bytes.to_mut().extend(HIDDEN_SHEET_COMMENT.bytes());
        }
    }
    if let [only] = &mut files[..] {
        only.name = name.to_owned();
    }
    Ok(files)
}

/// Runs a call to calamine, which panics on some damaged files, and turns a panic into an error.
fn catching_panics<T>(name: &str, work: impl FnOnce() -> CalamineResult<T>) -> Result<T> {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(|cause| damaged(name, format!("as a workbook: {cause}"))),
        Err(_) => Err(damaged(name, "as a workbook")),
    }
}

struct Sheet<'a> {
    name: &'a str,
    budget: &'a mut UnpackBudget,
    /// The cells that are not empty, each with its row and column.
    cells: Vec<((u32, u32), String)>,
}

impl Sheet<'_> {
    /// Reads the cells of a sheet. The outer error is calamine's, and the inner is the budget's.
    fn read(
        &mut self,
        book: &mut Sheets<Cursor<&[u8]>>,
        title: &str,
    ) -> CalamineResult<Result<()>> {
        // XLSX is read cell by cell, because one stray cell makes the whole rectangle huge.
        if let Sheets::Xlsx(book) = book {
            let mut reader = match book.worksheet_cells_reader(title) {
                Err(XlsxError::NotAWorksheet(_)) => return Ok(Ok(())),
                reader => reader?,
            };
            while let Some(cell) = reader.next_cell()? {
                if let refusal @ Err(_) =
                    self.add(cell.get_position(), &cell.get_value().clone().into())
                {
                    return Ok(refusal);
                }
            }
            return Ok(Ok(()));
        }
        let range = book.worksheet_range(title)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = range.used_cells();
        Ok(cells.try_for_each(|(row, column, cell)| {
            self.add((top + row as u32, left + column as u32), cell)
        }))
    }

    fn add(&mut self, position: (u32, u32), cell: &Data) -> Result<()> {
        let text = cell_text(cell).replace(['\n', '\r'], " ");
        // One long string can stand in many cells.
        self.budget.spend(text.len() as u64, self.name)?;
        self.cells.extend((!text.is_empty()).then_some((position, text)));
        Ok(())
    }

    /// Writes the sheet as CSV, each row on the line of its number. Returns `None` if it is empty.
    fn into_file(mut self, path: &str) -> Result<Option<File<'static>>> {
        self.cells.sort_by_key(|cell| cell.0);
        let columns = self.cells.iter().map(|&((_, column), _)| column);
        let Some((left, right)) = columns.clone().min().zip(columns.max()) else { return Ok(None) };
        // Text that was opened with the wrong separator stands whole in one column.
        let is_sheet = left < right;
        let mut text = String::from('\u{feff}');
        let mut line = 0;
        for row in self.cells.chunk_by(|a, b| a.0.0 == b.0.0) {
            let (row_number, last_column) = row[row.len() - 1].0;
            let mut previous_column = left;
            self.budget
                .spend(u64::from(row_number - line) + u64::from(last_column - left), self.name)?;
            text.extend(repeat_n('\n', (row_number - line) as usize));
            for ((_, column), cell) in row {
                text.extend(repeat_n(',', (column - previous_column) as usize));
                match is_sheet && cell.contains([',', '"']) {
                    true => text.extend(["\"", &cell.replace('"', "\"\""), "\""]),
                    false => text.push_str(cell),
                }
                previous_column = *column;
            }
            text.extend((last_column < right).then_some(','));
            line = row_number;
        }
        Ok(Some(File { is_sheet, ..File::new(path, text.into_bytes()) }))
    }
}

fn cell_text(cell: &Data) -> String {
    match cell {
        Data::DateTime(time) if time.is_duration() => time.as_f64().to_string(),
        Data::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year:04}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, _) => {
                format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
            }
        },
        other => other.to_string(),
    }
}
