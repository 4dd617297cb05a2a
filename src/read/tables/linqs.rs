//! Reads LINQS's `.content`, in which each row has a node, 0 or 1 for each word, and a class.

use super::Table;
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::{Kind, RawColumn, cell};
use crate::read::draft::Draft;

/// The word columns that a file needs without the extension. Fewer may be any table of flags.
const MIN_WORDS: usize = 50;

pub(super) fn is_content(table: &Table) -> bool {
    let first_row = table.row(0);
    let words = 1..first_row.width().max(2) - 1;
    let class = first_row.cell(first_row.width() - 1);
    let has_extension = table.text.extension() == "content";
    let has_flags = words.len() >= MIN_WORDS
        && words.clone().all(|column| ["0", "1"].contains(&first_row.cell(column)));
    has_extension && words.clone().all(|column| cell::is_number(first_row.cell(column)))
        || has_flags && !cell::is_number(class)
}

pub(super) fn read(table: &Table, draft: &mut Draft) -> Result<()> {
    let class_column = table.row(0).width() - 1;
    let mut nodes = Vec::new();
    let (mut words, mut classes) = (Cells::default(), Cells::default());
    for row in table.rows() {
        if row.width() != class_column + 1 {
            let cause = format!(
                "this row has {} cells, but the first has {}.",
                row.width(),
                class_column + 1
            );
            return Err(row.error(cause));
        }
        let node = draft.described_node(row.id(0, "id")?)?;
        for word in (1..class_column)
            .filter(|&column| row.cell(column) != "0" && row.cell(column).parse() != Ok(0.0))
        {
            words.push(node, &format!("w{word}"));
        }
        classes.push(node, row.cell(class_column));
        nodes.push(node);
    }
    draft.add_column("words", RawColumn::with_tags(words))?;
    draft.add_column("class", RawColumn { kind: Some(Kind::Truth), ..RawColumn::new(classes) })?;
    draft.note("the last column, \"class\", is ground truth, unless it is given another type.");
    draft.count_matches(nodes);
    Ok(())
}
