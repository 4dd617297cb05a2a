//! Spellings that differ only in case, character width or a final stop.

use std::borrow::Cow;
use std::cmp::Reverse;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::dataset::Cells;
use crate::wording::{counted, examples, quoted};

/// Every note on lookalikes has these words.
pub(in crate::read) const KEPT_APART: &str = "count as different";

/// Strips text of its case, character width and closing full stop.
pub(in crate::read) fn folded(text: &str) -> Cow<'_, str> {
    let trimmed = Some(text.trim_end_matches(['.', '．'])).filter(|rest| !rest.is_empty());
    let trimmed = trimmed.unwrap_or(text);
    let is_plain = trimmed.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
    if is_plain { trimmed.into() } else { trimmed.nfkc().flat_map(char::to_lowercase).collect() }
}

/// Returns the first two of the distinct `values` that look alike, quoted. Leading zeros are worth
/// a note too, though 007 is never merged with 7.
pub(in crate::read) fn lookalikes<'a>(
    values: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    first_pair(values, |value| folded(value.trim_start_matches('0')))
}

/// Returns the first two of the distinct `values` that have one key, quoted.
pub(in crate::read) fn first_pair<'a>(
    values: impl Iterator<Item = &'a str> + Clone,
    key_of: fn(&str) -> Cow<str>,
) -> Option<String> {
    let mut value_by_key = FxHashMap::default();
    let quote_pair = |a, b| format!("{} and {}", quoted(a), quoted(b));
    let keyed = values.clone().map(|value| (key_of(value), value));
    for (key, value) in keyed.filter(|(key, value)| key != value && !key.is_empty()) {
        if let Some(earlier) = value_by_key.insert(key, value) {
            return Some(quote_pair(earlier, value));
        }
    }
    let mut candidates = values.take(if value_by_key.is_empty() { 0 } else { usize::MAX });
    candidates.find_map(|value| {
        value_by_key
            .get(value)
            .filter(|other| **other != value)
            .map(|other| quote_pair(other, value))
    })
}

/// For each folded key, how often each of its spellings was met.
#[derive(Default)]
pub(in crate::read) struct Spellings(IndexMap<String, Vec<(String, usize)>>);

impl Spellings {
    /// A key's further spellings are not counted, so that the search for one stays short.
    const MAX_PER_KEY: usize = 64;

    pub fn count(&mut self, key: &str, spelling: &str) {
        let counts = self.0.entry(key.to_owned()).or_default();
        match counts.iter().position(|(known, _)| known == spelling) {
            Some(index) => counts[index].1 += 1,
            None if counts.len() < Self::MAX_PER_KEY => counts.push((spelling.to_owned(), 1)),
            None => {}
        }
    }

    /// In a tie, this is the spelling that sorts first.
    pub fn commonest(&self, key: &str) -> Option<&str> {
        let best =
            self.0.get(key)?.iter().min_by_key(|(spelling, count)| (Reverse(count), spelling));
        best.map(|(spelling, _)| &**spelling)
    }

    pub fn note(&self, noun: &str) -> Option<String> {
        let merged = self.0.iter().filter(|(_, counts)| counts.len() > 1);
        let mut merged: Vec<&str> = merged.filter_map(|(key, _)| self.commonest(key)).collect();
        merged.sort_unstable();
        let count = counted(merged.len(), noun);
        (!merged.is_empty())
            .then(|| format!("Merged the spellings of {count} ({}).", examples(merged)))
    }
}

/// Gives each value of a column its commonest spelling.
pub(super) fn merged(column: &str, cells: &Cells, notes: &mut Vec<String>) -> Cells {
    let mut spellings = Spellings::default();
    cells.iter().for_each(|(_, cell)| spellings.count(&folded(cell), cell));
    notes.extend(spellings.note("value").map(|note| format!("Column {}: {note}", quoted(column))));
    cells
        .iter()
        .map(|(node, cell)| (node, spellings.commonest(&folded(cell)).unwrap_or(cell)))
        .collect()
}
