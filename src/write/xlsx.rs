//! A workbook of plain sheets (ECMA-376). Text is written as strings, which are never formulas.
//!
//! Written here because a library for it would double the page's download.

use std::fmt::{self, Write};

use super::tables::{Cell, Table};
use super::xml::{Escaped, document};
use super::zip_archive;
use crate::error::{Error, Result};

/// Excel's limits on the size of a sheet and of a cell.
const MAX_ROWS: usize = 1_048_576;
const MAX_COLUMNS: usize = 16_384;
const MAX_CELL_LENGTH: usize = 32_767;
const MAIN: &str = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const TYPES: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml";

pub(crate) fn bytes(tables: &[Table]) -> Result<Vec<u8>> {
    if !tables.iter().all(fits) {
        let message = "A sheet holds at most 1,048,576 rows, 16,384 columns and 32,767 characters in a \
                       cell, and this result needs more. Save it as CSV.";
        return Err(Error::Unsuitable(message.into()));
    }
    let for_each_sheet = |item: &dyn Fn(usize, &Table) -> String| -> String {
        (1..).zip(tables).map(|(number, table)| item(number, table)).collect()
    };
    let relationship = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="rId{id}" Type="{RELATIONS}/{kind}" Target="{target}"/>"#)
    };
    let relationships = |items: String| {
        format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{items}</Relationships>"#)
    };
    let content_type = |part: &str, kind: &str| {
        format!(r#"<Override PartName="/xl/{part}" ContentType="{TYPES}.{kind}+xml"/>"#)
    };
    let path = |number: usize| format!("worksheets/sheet{number}.xml");
    let types = [
        r#"<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#,
        r#"<Default Extension="xml" ContentType="application/xml"/>"#,
        &content_type("workbook.xml", "sheet.main"),
        &for_each_sheet(&|number, _| content_type(&path(number), "worksheet")),
    ]
    .concat();
    let sheets = for_each_sheet(&|number, table| {
        format!(r#"<sheet name="{}" sheetId="{number}" r:id="rId{number}"/>"#, table.title)
    });
    let package_parts = [
        (
            "[Content_Types].xml",
            format!(r#"<Types xmlns="{PACKAGE}/content-types">{types}</Types>"#),
        ),
        ("_rels/.rels", relationships(relationship(1, "officeDocument", "xl/workbook.xml"))),
        (
            "xl/workbook.xml",
            format!(
                r#"<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}"><sheets>{sheets}</sheets></workbook>"#
            ),
        ),
        (
            "xl/_rels/workbook.xml.rels",
            relationships(for_each_sheet(&|number, _| {
                relationship(number, "worksheet", &path(number))
            })),
        ),
    ];
    let package_parts =
        package_parts.map(|(name, text)| (name.to_owned(), document(|out| out.write_str(&text))));
    let sheets = (1..).zip(tables).map(|(number, table)| {
        (format!("xl/{}", path(number)), document(|out| write_sheet(out, table)))
    });
    let parts: Vec<_> = package_parts.into_iter().chain(sheets).collect();
    Ok(zip_archive(&parts.iter().map(|(name, bytes)| (name.clone(), &**bytes)).collect::<Vec<_>>()))
}

pub(crate) fn fits(table: &Table) -> bool {
    let is_long = |cell: Cell| match cell {
        Cell::Text(text) => text.encode_utf16().count() > MAX_CELL_LENGTH,
        _ => false,
    };
    table.len < MAX_ROWS
        && table.header.len() <= MAX_COLUMNS
        && !table.rows().flatten().any(is_long)
}

fn write_sheet(out: &mut String, table: &Table) -> fmt::Result {
    let frozen_header =
        r#"<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>"#;
    write!(out, r#"<worksheet xmlns="{MAIN}"><sheetViews><sheetView workbookViewId="0">"#)?;
    write!(
        out,
        r#"{frozen_header}</sheetView></sheetViews><sheetFormatPr baseColWidth="16" defaultRowHeight="15"/><sheetData>"#
    )?;
    let letters: Vec<String> = (0..table.header.len()).map(column_letters).collect();
    let header = table.header.iter().map(|title| Cell::Text(title.clone().into())).collect();
    for (row, cells) in (1..).zip(std::iter::once(header).chain(table.rows())) {
        write!(out, r#"<row r="{row}">"#)?;
        for (column, cell) in letters.iter().zip(cells) {
            match cell {
                Cell::Empty => {}
                // A sheet keeps only 15 digits, so a longer number is taken for a code and written
                // as text.
                Cell::Number(number, Some(text)) if number.abs() >= 1e15 => {
                    write_text(out, column, row, text)?
                }
                Cell::Number(number, _) => {
                    write!(out, r#"<c r="{column}{row}"><v>{number}</v></c>"#)?
                }
                Cell::Text(text) => write_text(out, column, row, &text)?,
            }
        }
        out.push_str("</row>");
    }
    out.write_str("</sheetData></worksheet>")
}

fn write_text(out: &mut String, column: &str, row: usize, text: &str) -> fmt::Result {
    // In a workbook, _x0041_ is an escape for A.
    let is_escape =
        |rest: &str| rest.get(..6).is_some_and(|code| code.starts_with('x') && code.ends_with('_'));
    let mut parts = text.split('_');
    let mut escaped = parts.next().unwrap_or("").to_owned();
    for (part, (index, _)) in parts.zip(text.match_indices('_')) {
        escaped.extend([if is_escape(&text[index + 1..]) { "_x005F_" } else { "_" }, part]);
    }
    write!(
        out,
        r#"<c r="{column}{row}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>"#,
        Escaped(&escaped)
    )
}

/// Names the columns A, B, …, Z, AA and so on.
fn column_letters(column: usize) -> String {
    let prefix = (column / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{prefix}{}", char::from(b'A' + (column % 26) as u8))
}

#[cfg(test)]
mod tests {
    #[test]
    fn columns_are_lettered_as_in_excel() {
        assert_eq!(
            [0, 25, 26, 701, 702, 16_383].map(super::column_letters),
            ["A", "Z", "AA", "ZZ", "AAA", "XFD"]
        );
    }
}
