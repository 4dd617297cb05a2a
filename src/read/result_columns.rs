//! The columns of Coterie's own tables. The exports write them, and the readers recognise them.

use super::titles::{WEIGHTS, is_distance};

/// In a graph file, these are the ids of the attributes that hold the modes and the distances. Their
/// titles are the user's, and need not say so.
pub(crate) const MODE_ID: &str = "coterie.mode";
pub(crate) const DISTANCE_ID: &str = "coterie.distance";
pub(crate) const MEMBERSHIP_COLUMNS: [&str; 4] = ["id", "community", "label", "strength"];
pub(crate) const SUMMARY_COLUMNS: [&str; 7] =
    ["community", "label", "size", "facts", "central", "bridges", "stability"];
/// The columns that a result adds to the user's node table.
const ADDED_COLUMNS: [&str; 4] =
    ["community", "community_name", "community_strength", "communities"];

/// Whether a reader takes an attribute of the edges with this title for their weight, if they have
/// no other.
pub(crate) fn may_be_weight(title: &str) -> bool {
    WEIGHTS.iter().any(|name| name.eq_ignore_ascii_case(title)) || is_distance(title)
}

fn with_suffix(suffix: &str) -> [String; 4] {
    ADDED_COLUMNS.map(|name| format!("{name}{suffix}"))
}

/// Returns the names of the added columns, with the first suffix under which none is `taken`, so
/// that the user's own columns keep their names.
pub(crate) fn unused_names<'a>(taken: impl Iterator<Item = &'a str> + Clone) -> [String; 4] {
    let mut names = with_suffix("");
    for run in 2.. {
        if !taken.clone().any(|title| names.iter().any(|name| name.eq_ignore_ascii_case(title))) {
            break;
        }
        names = with_suffix(&format!("_{run}"));
    }
    names
}

/// Returns each complete set of added columns in `titles`. Every earlier result leaves one.
pub(crate) fn found_in<'a>(titles: impl Iterator<Item = &'a str> + Clone) -> Vec<[String; 4]> {
    let sets =
        titles.clone().filter_map(|title| title.strip_prefix(ADDED_COLUMNS[1])).map(with_suffix);
    sets.filter(|names| names.iter().all(|name| titles.clone().any(|title| title == name)))
        .collect()
}
