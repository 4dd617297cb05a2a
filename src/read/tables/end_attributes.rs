//! Reads the columns of an edge table that describe one of the ends, as attributes of the nodes.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Row;
use super::edge_columns::EdgeColumns;
use super::header;
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::{RawColumn, cell};
use crate::read::draft::Draft;
use crate::read::titles::words;
use crate::wording::{counted, examples, quoted};

/// A column is taken for a node's attribute only if this many rows repeat their node's value.
const MIN_REPEATS: usize = 8;

/// Adds the columns that describe an end to the draft, and returns those left unused.
pub(super) fn read<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    columns: &EdgeColumns,
    draft: &mut Draft,
) -> Result<Vec<usize>> {
    let mut attributes = IndexMap::<String, Cells>::new();
    let mut unused = Vec::new();
    let mut used_titles = Vec::new();
    for column in columns.other_columns() {
        let title = &columns.titles[column];
        let pairs = |end: usize| rows.clone().map(move |row| (row.cell(end), row.cell(column)));
        let by_content = || {
            columns
                .ends
                .iter()
                .find(|&&end| depends_on_id(pairs(end)))
                .map(|&end| (end, title.clone()))
        };
        let Some((end, name)) =
            by_title(title, columns).or_else(by_content).filter(|_| columns.has_header)
        else {
            unused.push(column);
            continue;
        };
        let filled = pairs(end).filter(|&(_, value)| !cell::is_missing(value));
        let cells = attributes.entry(name).or_default();
        filled.for_each(|(id, value)| {
            draft.nodes.find(id).into_iter().for_each(|node| cells.push(node, value))
        });
        used_titles.push(title.as_str());
    }
    if !used_titles.is_empty() {
        let (count, titles) = (counted(used_titles.len(), "column"), examples(used_titles));
        draft.note(format!("took {count} for attributes of the nodes ({titles})."));
    }
    for (name, cells) in attributes {
        let mut values: Vec<_> = cells.iter().collect();
        values.sort_unstable();
        values.dedup();
        let conflicting =
            values.chunk_by(|a, b| a.0 == b.0).filter(|node_values| node_values.len() > 1).count();
        if conflicting > 0 {
            let (nodes, name) = (counted(conflicting, "node"), quoted(&name));
            draft.note(format!("for {nodes} the rows differ in {name}, and all values were kept."));
        }
        draft.add_column(&name, RawColumn::new(values.into_iter().collect()))?;
    }
    Ok(unused)
}

/// Returns the end's column and the attribute that a title names, as in `source_age`, `Age (to)`,
/// or `age2` beside `user2`.
fn by_title(title: &str, columns: &EdgeColumns) -> Option<(usize, String)> {
    let title_words = words(title);
    let end_words =
        columns.ends.map(|end| words(columns.titles.get(end).map_or("", |title| title)));
    let marks_end = |word: &str, side: usize| {
        let has_word = |side: usize| {
            end_words[side].iter().any(|end_word| end_word.eq_ignore_ascii_case(word))
        };
        has_word(side) && !has_word(1 - side) || header::names_end(word, side)
    };
    let attribute_of = |side: usize| {
        let index = [0, title_words.len().checked_sub(1)?]
            .into_iter()
            .find(|&index| marks_end(title_words[index], side))?;
        let rest = if index == 0 {
            &title[title.find(title_words[0])? + title_words[0].len()..]
        } else {
            &title[..title.rfind(title_words[index])?]
        };
        let rest = rest.trim_matches(|character: char| !character.is_alphanumeric());
        (!rest.is_empty()).then(|| (columns.ends[side], rest.to_owned()))
    };
    attribute_of(0).or_else(|| attribute_of(1))
}

/// Whether each id always comes with one value, and the values differ.
fn depends_on_id<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)> + Clone) -> bool {
    let (mut value_of, mut repeats) = (FxHashMap::default(), FxHashMap::<_, usize>::default());
    for (id, value) in pairs.filter(|(_, value)| !value.is_empty()) {
        match value_of.insert(id, value) {
            Some(earlier) if earlier != value => return false,
            Some(_) => *repeats.entry(value).or_default() += 1,
            None => {}
        }
    }
    // That the commonest value repeats says nothing.
    repeats.values().sum::<usize>() - repeats.values().max().unwrap_or(&0) >= MIN_REPEATS
}
