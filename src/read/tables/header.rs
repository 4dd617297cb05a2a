//! The column names that have a meaning.

use super::Row;
use crate::network::is_label;
use crate::read::result_columns::{MEMBERSHIP_COLUMNS, SUMMARY_COLUMNS};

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
pub(in crate::read) const WEIGHTS: &[&str] = &["weight", "weights", "strength", "value", "count"];
const CHILDREN: &[&str] = &["child", "concept", "narrower"];
const PARENTS: &[&str] = &["parent", "parents", "broader"];
const MOST_COLUMNS_BEFORE_ENDS: usize = 12;
/// Neo4j adds the type.
const SUFFIXES: [&str; 7] = ["", "id", "node", "nodeid", "int", "float", "double"];
const IDS: &[&str] = &["id", "nodeid", "node", "vertex"];
const ATTRIBUTES: &[&str] =
    &["attribute", "attr", "feature", "property", "variable", "key", "field"];
const NEIGHBOURS: &[&str] = &["neighbours", "neighbors", "adjacent", "adjacency", "targets"];
/// Numbers in such a column are no weights.
const NO_AMOUNTS: &[&str] = &[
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

/// Without case, spaces or punctuation: "Source ID" and "source_id" are one name.
fn plain(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The column with the earliest of `names`, alone or with a suffix.
fn find(header: Row, names: &[&str]) -> Option<usize> {
    let cells: Vec<String> = header.cells().map(plain).collect();
    let is = |cell: &String, name: &str| {
        cell.strip_prefix(name).is_some_and(|rest| SUFFIXES.contains(&rest))
    };
    names.iter().find_map(|name| cells.iter().position(|cell| is(cell, name)))
}

/// The columns of an edge's two ends.
pub(in crate::read) fn endpoints(header: Row) -> Option<(usize, usize)> {
    // Anywhere but in front, these are dates.
    let start_and_end =
        || find(header, &["start"]).zip(find(header, &["end"])).filter(|&ends| ends == (0, 1));
    // `from_user` and `to_user`, or `Source Name` and `Target Name`.
    let with_one_word = || {
        let split = |side: usize| {
            header.cells().take(MOST_COLUMNS_BEFORE_ENDS).enumerate().find_map(|(at, cell)| {
                match words(cell)[..] {
                    [mark, rest] if names_end(mark, side) && !is_no_amount(rest) => {
                        Some((at, plain(rest)))
                    }
                    _ => None,
                }
            })
        };
        let ((source, one), (target, other)) = split(0).zip(split(1))?;
        (one == other && source.min(target) == 0).then_some((source, target))
    };
    find(header, SOURCES).zip(find(header, TARGETS)).or_else(start_and_end).or_else(with_one_word)
}

pub(in crate::read) fn has_source_and_target(header: Row) -> bool {
    find(header, &["source"]).and(find(header, &["target"])).is_some()
}

/// The first two columns after any row numbers, if they are named like `user1` and `user2`, or
/// `user_a` and `user_b`. Returns their common stem.
pub(in crate::read) fn twins(header: Row) -> Option<String> {
    let first = usize::from(has_row_numbers(header));
    let [a, b] = [first, first + 1].map(|column| plain(header.cell(column)));
    let stem = |(one, other): (char, char)| {
        a.strip_suffix(one).filter(|&stem| b.strip_suffix(other) == Some(stem))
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
        && ["", "unnamed0", "id", "index", "edgeid"].contains(&plain(header.cell(0)).as_str())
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
    IDS.contains(&plain(name).as_str())
}

/// Whether the name says that the column holds some other system's ids.
pub(in crate::read) fn is_foreign_id(name: &str) -> bool {
    let last_word = name.rsplit(['_', ' ', '-', '.']).next().unwrap_or(name);
    last_word.eq_ignore_ascii_case("id") || name.ends_with("Id") || name.ends_with("ID")
}

/// Split at anything but letters and digits, before a capital, and before a digit.
pub(in crate::read) fn words(title: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for mut run in title.split(|letter: char| !letter.is_alphanumeric()) {
        while let Some(first) = run.chars().next() {
            let mut before = first;
            let starts_word = |letter: char| {
                let last = std::mem::replace(&mut before, letter);
                last.is_lowercase() && letter.is_uppercase()
                    || last.is_alphabetic() && letter.is_ascii_digit()
            };
            let word;
            (word, run) = run.split_at(run.find(starts_word).unwrap_or(run.len()));
            words.push(word);
        }
    }
    words
}

/// `side` is 0 for the source and 1 for the target.
pub(in crate::read) fn names_end(word: &str, side: usize) -> bool {
    [SOURCES, TARGETS][side].contains(&plain(word).as_str())
}

/// As R and pandas title their row numbers.
pub(in crate::read) fn is_unnamed(name: &str) -> bool {
    name.is_empty() || name == "Unnamed: 0"
}

pub(in crate::read) fn is_label_among(header: Row) -> bool {
    header.cells().any(is_label)
}

pub(in crate::read) fn is_attribute(name: &str) -> bool {
    let name = plain(name);
    ATTRIBUTES.contains(&name.strip_suffix("name").unwrap_or(&name))
}

pub(in crate::read) fn is_value(name: &str) -> bool {
    ["value", "val", "attributevalue"].contains(&plain(name).as_str())
}

pub(in crate::read) fn is_neighbours(name: &str) -> bool {
    NEIGHBOURS.contains(&plain(name).as_str())
}

pub(in crate::read) fn is_no_amount(name: &str) -> bool {
    words(name).iter().any(|word| NO_AMOUNTS.contains(&plain(word).as_str()))
}

/// `person, friend 1, friend 2, …`, as a survey has it.
pub(in crate::read) fn is_numbered(header: Row) -> bool {
    let stem = |at: usize| Some(plain(header.cell(at)).strip_suffix(&at.to_string())?.to_owned());
    let is_own = |first: &String| first.len() > 2 && !plain(header.cell(0)).starts_with(first);
    header.width() > 2 + usize::from(has_row_numbers(header))
        && stem(1)
            .filter(is_own)
            .is_some_and(|first| (2..header.width()).all(|at| stem(at).as_ref() == Some(&first)))
}
