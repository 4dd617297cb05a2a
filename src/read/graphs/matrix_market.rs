//! Reads Matrix Market's coordinate and array formats. A matrix that is not square is read as a
//! bipartite network of its rows and columns.

use super::GraphFile;
use super::graph_file::ROWS_AND_COLUMNS;
use super::words::count;
use crate::error::{Error, Result};
use crate::read::files::text::Text;
use crate::read::limits;
use crate::wording::{counted, quoted};

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let banner = text.lines().next().map_or(String::new(), |(_, line)| line.to_lowercase());
    let banner_has = |word: &str| {
        banner.starts_with('%') && banner.split_whitespace().any(|token| token == word)
    };
    let mut lines = text.lines().filter(|(_, content)| !content.starts_with(['%', '#']));
    let (line, sizes) =
        lines.next().ok_or_else(|| Error::in_file(text.name, "the file is cut short."))?;
    let sizes: Option<Vec<usize>> = sizes.split_whitespace().map(count).collect();
    let (rows, columns, declared_entries) = match sizes.as_deref() {
        Some(&[rows, columns, entries]) => (rows, columns, Some(entries)),
        Some(&[rows, columns]) if banner_has("array") => (rows, columns, None),
        _ => {
            return Err(
                text.error(line, "this line needs the numbers of rows, columns and entries.")
            );
        }
    };
    let column_offset = if rows == columns { 0 } else { rows };
    limits::NODES.check(column_offset.saturating_add(columns), text.name)?;
    limits::EDGES.check(declared_entries.unwrap_or(0), text.name)?;

    // An array goes down each column in turn; a symmetric one starts at the diagonal, or below.
    let is_triangular =
        banner_has("symmetric") || banner_has("hermitian") || banner_has("skew-symmetric");
    let top_row = |column: usize| {
        if is_triangular { column + usize::from(banner_has("skew-symmetric")) } else { 0 }
    };
    let mut positions =
        (0..columns).flat_map(|column| (top_row(column)..rows).map(move |row| (row, column)));
    let is_pattern = banner_has("pattern");
    let mut entry_count = 0;
    for (line, content) in lines {
        let mut words = content.split_whitespace();
        let mut next_index = |count: usize| {
            words.next()?.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < count)
        };
        let position = if declared_entries.is_some() {
            next_index(rows).zip(next_index(columns))
        } else {
            positions.next()
        };
        let out_of_range =
            || text.error(line, format!("this entry is not within 1 to {rows} by 1 to {columns}."));
        let (row, column) = position.ok_or_else(out_of_range)?;
        let word = words.next().filter(|_| !is_pattern).unwrap_or("1");
        let weight = word.parse().ok().filter(|weight: &f64| weight.is_finite());
        let weight =
            weight.ok_or_else(|| text.error(line, format!("{} is not a number.", quoted(word))))?;
        graph.add_matrix_entry(row as u32, (column_offset + column) as u32, weight)?;
        entry_count += 1;
    }
    if declared_entries.map_or_else(
        || positions.next().is_some(),
        |declared_entries| entry_count < declared_entries,
    ) {
        let cause = format!("the file is cut short, after {}.", counted(entry_count, "entry"));
        return Err(Error::in_file(text.name, cause));
    }
    for number in 1..=rows {
        let id = if rows == columns {
            number.to_string()
        } else {
            format!("{} {number}", ROWS_AND_COLUMNS[0])
        };
        graph.declare_node(&id)?;
    }
    if rows != columns {
        for number in 1..=columns {
            graph.declare_in_mode(&format!("{} {number}", ROWS_AND_COLUMNS[1]), 1)?;
        }
        graph
            .notes
            .push("it is not square, so its rows and its columns are different nodes.".into());
    }
    graph.deduplicate_symmetric();
    match is_triangular || !banner.starts_with('%') {
        true => graph.directed = is_triangular.then_some(false),
        false => graph.direct_unless_symmetric(),
    }
    Ok(())
}
