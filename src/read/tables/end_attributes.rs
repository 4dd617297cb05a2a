//! Reads the columns of an edge table that describe one of the ends, as attributes of the nodes.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Row;
use super::edge_columns::EdgeColumns;
use super::header;
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::{Kind, RawColumn, cell};
use crate::read::draft::Draft;
use crate::read::titles::{has_word, is_time, words};
use crate::wording::{counted, examples, quoted};

/// A column is taken for a node's attribute only if this many rows repeat their node's value.
const MIN_REPEATS: usize = 8;

/// Whatever its values, a column with one of these words in its title describes the link.
const LINK_WORDS: &str = "amount citation comment confidence connection context count database \
    description doc document evidence interaction kind label layer link medium method note place reference \
    relation relationship role score sign source subject system tie type url vote weight";
/// Each end of a match has one of these, which is the match's all the same.
const OUTCOME_WORDS: &str = "goal point score";
/// The values of such a column are other names of the node, and no feature of it.
const ALIAS_WORDS: &str = "accession biogrid entrez synonym systematic";

/// A column that describes one of the ends.
pub(super) struct EndAttribute {
    pub column: usize,
    /// This is 0 for the source, and 1 for the target.
    side: usize,
    name: String,
}

/// Returns the columns that describe an end, by their titles or by their values.
pub(super) fn find<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    columns: &EdgeColumns,
) -> Vec<EndAttribute> {
    let others = || columns.other_columns().filter(|_| columns.has_header);
    let titled: Vec<_> =
        others().map(|column| by_title(&columns.titles[column], columns)).collect();
    let twins: FxHashSet<_> = titled.iter().flatten().collect();
    let attribute = |(column, marked): (usize, &Option<(usize, String)>)| {
        let title = &columns.titles[column];
        let repeats = |side: usize| {
            repeats(&mut rows.clone().map(|row| (row.cell(columns.ends[side]), row.cell(column))))
        };
        let holds_times = || {
            let mut filled =
                rows.clone().map(|row| row.cell(column)).filter(|cell| !cell.is_empty());
            filled.all(cell::is_time)
        };
        let is_of_link = |name: &str| has_word(name, LINK_WORDS) || is_time(name) || holds_times();
        let is_of_end = |(side, name): &(usize, String)| {
            let has_twin = twins.contains(&(1 - side, name.clone()));
            let follows_end = || repeats(*side).is_some();
            match has_twin {
                // "from_date" and "to_date" are the link's period.
                true if has_word(title, "from to") && (is_time(name) || holds_times()) => false,
                true => !has_word(name, OUTCOME_WORDS) || follows_end(),
                false => name.len() > 1 && !is_of_link(name) && follows_end(),
            }
        };
        let by_content = || {
            (columns.is_legacy || !is_of_link(title)).then_some(())?;
            let side = (0..2).find(|&side| repeats(side).is_some_and(|count| count >= MIN_REPEATS));
            Some((side?, title.clone()))
        };
        let marked = marked.clone().filter(|marked| columns.is_legacy || is_of_end(marked));
        marked.or_else(by_content).map(|(side, name)| EndAttribute { column, side, name })
    };
    others().zip(&titled).filter_map(attribute).collect()
}

/// Adds the columns to the draft. `id_of` gives the id of the node at one side of a row.
pub(super) fn read<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    found: Vec<EndAttribute>,
    columns: &EdgeColumns,
    id_of: &dyn Fn(usize, &'a str) -> Cow<'a, str>,
    draft: &mut Draft,
) -> Result<()> {
    let mut attributes = IndexMap::<String, Cells>::new();
    let mut used_titles = Vec::new();
    for EndAttribute { column, side, name } in found {
        let cells = attributes.entry(name).or_default();
        for row in rows.clone().filter(|row| !cell::is_missing(row.cell(column))) {
            let node = draft.nodes.find(&id_of(side, row.cell(columns.ends[side])));
            node.into_iter().for_each(|node| cells.push(node, row.cell(column)));
        }
        used_titles.push(columns.title(column));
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
        let kind = (!columns.is_legacy && has_word(&name, ALIAS_WORDS)).then_some(Kind::Name);
        draft.add_column(
            &name,
            RawColumn { kind, ..RawColumn::new(values.into_iter().collect()) },
        )?;
    }
    Ok(())
}

/// Returns the side and the attribute that a title names, as in `source_age`, `Age (to)`,
/// or `age2` beside `user2`.
pub(super) fn by_title(title: &str, columns: &EdgeColumns) -> Option<(usize, String)> {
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
        (!rest.is_empty()).then(|| (side, rest.to_owned()))
    };
    // "Entity A Type" stands beside "Entity A".
    let beside_end = |side: usize| {
        let end = columns.title(columns.ends[side]).trim_start_matches('#');
        let is_break = |character: char| !character.is_alphanumeric();
        let rest = title.strip_prefix(end).filter(|rest| rest.starts_with(is_break))?;
        let rest = rest.trim_matches(is_break);
        (end_words[side].len() > 1 && !rest.is_empty() && !columns.is_legacy)
            .then(|| (side, rest.to_owned()))
    };
    (0..2).find_map(beside_end).or_else(|| (0..2).find_map(attribute_of))
}

/// If each id always comes with one value, returns how many rows repeat their id's value.
fn repeats(pairs: &mut dyn Iterator<Item = (&str, &str)>) -> Option<usize> {
    let (mut value_of, mut repeats) = (FxHashMap::default(), FxHashMap::<_, usize>::default());
    for (id, value) in pairs.filter(|(_, value)| !value.is_empty()) {
        match value_of.insert(id, value) {
            Some(earlier) if earlier != value => return None,
            Some(_) => *repeats.entry(value).or_default() += 1,
            None => {}
        }
    }
    // That the commonest value repeats says nothing.
    Some(repeats.values().sum::<usize>() - repeats.values().max().unwrap_or(&0))
}
