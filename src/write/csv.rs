//! Tables as CSV, and SNAP's one community a line.

use super::tables::{Cell, OUT_OF_SCOPE, Table};
use crate::analysis::Report;
use crate::read::formula_escape::escape;

/// Without a byte order mark, Excel reads UTF-8 as a legacy code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";
const IN_MEMORY: &str = "writing to memory cannot fail";

pub(crate) fn bytes(table: &Table) -> Vec<u8> {
    let mut out = csv::Writer::from_writer(Vec::from(BYTE_ORDER_MARK));
    out.write_record(table.header.iter().map(|title| escape(title).into_owned())).expect(IN_MEMORY);
    for row in table.rows() {
        let fields = row.iter().map(|cell| match cell {
            Cell::Empty => String::new(),
            Cell::Number(number, None) => number.to_string(),
            Cell::Number(_, Some(text)) => escape(text).into_owned(),
            Cell::Text(text) => escape(text).into_owned(),
        });
        out.write_record(fields).expect(IN_MEMORY);
    }
    out.into_inner().expect(IN_MEMORY)
}

/// Writes one community a line, and any nodes outside the scope as a comment. The format is for
/// programs, so ids are not escaped as formulas.
pub(crate) fn snap_lines(report: &Report) -> Vec<u8> {
    let mut out = csv::WriterBuilder::new().delimiter(b'\t').flexible(true).from_writer(Vec::new());
    if !report.out_of_scope().is_empty() {
        out.write_field(format!("# {OUT_OF_SCOPE}")).expect(IN_MEMORY);
        out.write_record(report.out_of_scope()).expect(IN_MEMORY);
    }
    report
        .communities()
        .iter()
        .for_each(|community| out.write_record(community.members()).expect(IN_MEMORY));
    out.into_inner().expect(IN_MEMORY)
}
