//! The words and numbers of the formats that are made of lines.

use super::graph_file::parse_number;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::wording::quoted;

/// Splits text at white space and at `separators`, except between double quotes. Each word and the
/// rest are slices of the text, so that their place in it can be found.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub rest: &'a str,
    separators: &'static str,
}

impl<'a> Words<'a> {
    pub fn new(rest: &'a str, separators: &'static str) -> Self {
        Self { rest, separators }
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let separators = self.separators;
        let is_gap = |character: char| character.is_whitespace() || separators.contains(character);
        let rest = Some(self.rest.trim_start_matches(is_gap)).filter(|rest| !rest.is_empty())?;
        let word;
        (word, self.rest) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or(quoted.split_at(quoted.len())),
            None => rest.split_at(rest.find(is_gap).unwrap_or(rest.len())),
        };
        Some(word)
    }
}

pub(super) fn require_number(word: &str, text: &Text, line: usize) -> Result<f64> {
    parse_number(word).ok_or_else(|| text.error(line, format!("{} is not a number.", quoted(word))))
}

/// Parses the ways in which formats say yes and no.
pub(super) fn boolean(word: &str) -> Option<bool> {
    match &*word.trim().to_lowercase() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// Parses a count of things. One that overflows is past every limit.
pub(super) fn count(word: &str) -> Option<usize> {
    word.bytes().all(|byte| byte.is_ascii_digit()).then(|| word.parse().unwrap_or(usize::MAX))
}
