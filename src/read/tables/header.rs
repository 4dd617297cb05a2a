//! Recognises the column titles that have a meaning.

use super::Row;
use crate::network::is_label;
use crate::read::result_columns::{MEMBERSHIP_COLUMNS, SUMMARY_COLUMNS};
use crate::read::titles::{WEIGHTS, canonical, words};

const SOURCES: &[&str] =
    &["source", "from", "src", "origin", "sender", "node1", "id1", "vertex1", "startid"];
const TARGETS: &[&str] = &[
    "target",
    "to",
    "dst",
    "dest",
    "destination",
    "receiver",
    "recipient",
    "node2",
    "id2",
    "vertex2",
    "endid",
];
const CHILDREN: &[&str] = &["child", "concept", "narrower"];
const PARENTS: &[&str] = &["parent", "parents", "broader"];
/// Titles like `from_user` and `to_user` are sought only among this many first columns.
const MAX_COLUMNS_BEFORE_ENDS: usize = 12;
/// What may follow a known title. Neo4j appends the column's type.
const SUFFIXES: [&str; 7] = ["", "id", "node", "nodeid", "int", "float", "double"];
const IDS: &[&str] = &["id", "nodeid", "node", "vertex"];
const ATTRIBUTES: &[&str] =
    &["attribute", "attr", "feature", "property", "variable", "key", "field"];
const NEIGHBOURS: &[&str] = &["neighbours", "neighbors", "adjacent", "adjacency", "targets"];
/// The numbers in a column with one of these words in its title are not weights.
const NON_WEIGHT_WORDS: &[&str] = &[
    "id",
    "key",
    "type",
    "kind",
    "label",
    "layer",
    "relation",
    "year",
    "month",
    "day",
    "date",
    "time",
    "timestamp",
    "wave",
    "since",
    "start",
    "end",
    "distance",
    "cost",
    "length",
];
const COMMUNITIES: &[&str] = &["community", "truth", "groundtruth"];

/// Returns the column with the earliest of `names`, alone or with a suffix.
fn find(header: Row, names: &[&str]) -> Option<usize> {
    let cells: Vec<String> = header.cells().map(canonical).collect();
    let is_match = |cell: &String, name: &str| {
        cell.strip_prefix(name).is_some_and(|rest| SUFFIXES.contains(&rest))
    };
    names.iter().find_map(|name| cells.iter().position(|cell| is_match(cell, name)))
}

/// Returns the columns of an edge's source and target.
pub(in crate::read) fn endpoints(header: Row) -> Option<(usize, usize)> {
    // "start" and "end" are taken for dates unless they are the first two columns.
    let start_and_end =
        || find(header, &["start"]).zip(find(header, &["end"])).filter(|&ends| ends == (0, 1));
    // The two titles may share a word: `from_user` and `to_user`, or `Source Name` and `Target
    // Name`.
    let with_shared_word = || {
        let find_end = |side: usize| {
            header.cells().take(MAX_COLUMNS_BEFORE_ENDS).enumerate().find_map(|(column, cell)| {
                match words(cell)[..] {
                    [mark, rest] if names_end(mark, side) && !is_non_weight(rest) => {
                        Some((column, canonical(rest)))
                    }
                    _ => None,
                }
            })
        };
        let ((source, source_word), (target, target_word)) = find_end(0).zip(find_end(1))?;
        (source_word == target_word && source.min(target) == 0).then_some((source, target))
    };
    find(header, SOURCES)
        .zip(find(header, TARGETS))
        .or_else(start_and_end)
        .or_else(with_shared_word)
}

pub(in crate::read) fn has_source_and_target(header: Row) -> bool {
    find(header, &["source"]).and(find(header, &["target"])).is_some()
}

/// Returns the common stem of the first two titles after any row numbers, if they are like `user1`
/// and `user2`, or `user_a` and `user_b`.
pub(in crate::read) fn paired_stem(header: Row) -> Option<String> {
    let first = usize::from(has_row_numbers(header));
    let [a, b] = [first, first + 1].map(|column| canonical(header.cell(column)));
    let stem = |(first_suffix, second_suffix): (char, char)| {
        a.strip_suffix(first_suffix).filter(|&stem| b.strip_suffix(second_suffix) == Some(stem))
    };
    [('1', '2'), ('a', 'b')]
        .into_iter()
        .find_map(stem)
        .filter(|stem| stem.contains(char::is_alphabetic))
        .map(str::to_owned)
}

/// Whether an edge table starts with a column that only numbers its rows, as R's and pandas' do.
pub(in crate::read) fn has_row_numbers(header: Row) -> bool {
    header.width() > 2
        && ["", "unnamed0", "id", "index", "edgeid"].contains(&canonical(header.cell(0)).as_str())
}

pub(in crate::read) fn is_our_result(header: Row) -> bool {
    header.cells().eq(MEMBERSHIP_COLUMNS) || header.cells().eq(SUMMARY_COLUMNS)
}

pub(in crate::read) fn child_and_parent(header: Row) -> Option<(usize, usize)> {
    find(header, CHILDREN).or_else(|| id(header)).zip(find(header, PARENTS))
}

pub(in crate::read) fn weight(header: Row) -> Option<usize> {
    find(header, WEIGHTS)
}

pub(in crate::read) fn id(header: Row) -> Option<usize> {
    find(header, IDS)
}

pub(in crate::read) fn community(header: Row) -> Option<usize> {
    find(header, COMMUNITIES)
}

pub(in crate::read) fn is_id(name: &str) -> bool {
    IDS.contains(&canonical(name).as_str())
}

/// Whether `word` names an end of an edge. `side` is 0 for the source and 1 for the target.
pub(in crate::read) fn names_end(word: &str, side: usize) -> bool {
    [SOURCES, TARGETS][side].contains(&canonical(word).as_str())
}

/// Whether this is the title that R or pandas gives to its row numbers.
pub(in crate::read) fn is_unnamed(name: &str) -> bool {
    name.is_empty() || name == "Unnamed: 0"
}

/// Whether this is the title of row numbers, perhaps after R has read and written them again.
pub(in crate::read) fn is_row_number(name: &str) -> bool {
    is_unnamed(name) || ["X", "...1", "#"].contains(&name)
}

pub(in crate::read) fn has_label_column(header: Row) -> bool {
    header.cells().any(is_label)
}

pub(in crate::read) fn is_attribute(name: &str) -> bool {
    let name = canonical(name);
    ATTRIBUTES.contains(&name.strip_suffix("name").unwrap_or(&name))
}

pub(in crate::read) fn is_value(name: &str) -> bool {
    ["value", "val", "attributevalue"].contains(&canonical(name).as_str())
}

pub(in crate::read) fn is_neighbours(name: &str) -> bool {
    NEIGHBOURS.contains(&canonical(name).as_str())
}

pub(in crate::read) fn is_non_weight(name: &str) -> bool {
    words(name).iter().any(|word| NON_WEIGHT_WORDS.contains(&canonical(word).as_str()))
}

/// Whether the titles are like a survey's `person, friend 1, friend 2, …`.
pub(in crate::read) fn is_numbered(header: Row) -> bool {
    let stem = |column: usize| {
        Some(canonical(header.cell(column)).strip_suffix(&column.to_string())?.to_owned())
    };
    let is_distinct_stem =
        |first: &String| first.len() > 2 && !canonical(header.cell(0)).starts_with(first);
    header.width() > 2 + usize::from(has_row_numbers(header))
        && stem(1).filter(is_distinct_stem).is_some_and(|first| {
            (2..header.width()).all(|column| stem(column).as_ref() == Some(&first))
        })
}
