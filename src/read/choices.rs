//! What the user has said about the files, in place of a guess.

use std::cell::Cell;

use super::columns::Kind;
use super::tables::Role;
use crate::dataset::{Choice, Dataset};
use crate::error::{Error, Result};
use crate::wording::quoted;

/// In place of a column: no weight, or a graph file's own ids.
pub(super) const NONE: &str = "none";

/// The choice, with its value in the canonical spelling, or an error if it cannot be made.
pub(crate) fn validated_choice(what: &str, of: &str, value: &str) -> Result<Choice> {
    let allowed: Vec<&str> = match what {
        "role" => Role::NAMED.iter().map(|named| named.0).collect(),
        "type" => Kind::NAMED.iter().map(|named| named.0).collect(),
        "header" => vec!["yes", "no"],
        "negative" => vec!["keep", "drop"],
        "network" | "source" | "target" | "weight" | "id" => vec![value],
        _ => return Err(Error::Setting(format!("{} cannot be chosen.", quoted(what)))),
    };
    let Some(value) = allowed.iter().find(|each| each.eq_ignore_ascii_case(value)) else {
        let (allowed, value) = (allowed.join(", "), quoted(value));
        return Err(Error::Setting(format!("{what} must be one of {allowed}; not {value}.")));
    };
    Ok(Choice { what: what.into(), of: of.into(), value: (*value).into() })
}

/// A file may be named without its folder or archive.
fn applies_to(choice: &Choice, file: &str) -> bool {
    let before = file.strip_suffix(choice.of.as_str());
    choice.of.is_empty() || before.is_some_and(|start| start.is_empty() || start.ends_with('/'))
}

/// Each with whether it has had an effect. A later one overrules an earlier.
#[derive(Default)]
pub(super) struct Choices(Vec<(Choice, Cell<bool>)>);

impl Choices {
    pub fn new(choices: impl Iterator<Item = Choice>) -> Self {
        Self(choices.map(|choice| (choice, Cell::new(false))).collect())
    }

    /// What `read` makes of the last choice of this sort that it can make something of.
    pub fn find<'a, T>(
        &'a self,
        what: &str,
        mut read: impl FnMut(&'a Choice) -> Option<T>,
    ) -> Option<T> {
        let mut found = None;
        for (choice, is_used) in self.0.iter().filter(|each| each.0.what == what) {
            if let Some(value) = read(choice) {
                is_used.set(true);
                found = Some(value);
            }
        }
        found
    }

    pub fn for_file(&self, what: &str, file: &str) -> Option<&str> {
        self.find(what, |choice| applies_to(choice, file).then_some(&*choice.value))
    }

    /// For a hint only: the choice does not count as having had an effect.
    pub fn find_quietly(&self, what: &str, of: &str) -> Option<&str> {
        let mut all = self.0.iter().map(|each| &each.0);
        all.rfind(|choice| choice.what == what && applies_to(choice, of))
            .map(|choice| &*choice.value)
    }

    pub fn has_header(&self, file: &str) -> Option<bool> {
        self.for_file("header", file).map(|value| value == "yes")
    }

    /// The place among `titles` of the column chosen for `part`, by its title or its number from 1.
    /// `Some(None)` is the choice of no column.
    pub fn column(&self, part: &str, file: &str, titles: &[String]) -> Option<Option<usize>> {
        self.find(part, |choice| {
            let value = applies_to(choice, file).then_some(&choice.value)?;
            let number = || value.parse::<usize>().ok()?.checked_sub(1);
            let place = place_of(value, titles.iter().map(String::as_str))
                .or_else(|| number().filter(|&at| at < titles.len()));
            (place.is_some() || value == NONE).then_some(place)
        })
    }

    /// Those that had an effect, and the others.
    pub fn split(self) -> (Vec<Choice>, Vec<Choice>) {
        let (used, unused): (Vec<_>, _) = self.0.into_iter().partition(|each| each.1.get());
        let bare = |all: Vec<(Choice, _)>| all.into_iter().map(|each| each.0).collect();
        (bare(used), bare(unused))
    }
}

/// Case counts only where it tells two names apart.
pub(super) fn place_of<'a>(
    name: &str,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    let exact = names.clone().position(|each| each == name);
    exact.or_else(|| names.position(|each| each.eq_ignore_ascii_case(name)))
}

/// Fails, with a list of what could be chosen, if a choice matched no file or column.
pub(crate) fn require_all_choices_used(dataset: &Dataset) -> Result<()> {
    const MOST_LISTED: usize = 30;
    let Some(Choice { what, of, value }) = dataset.unused_choices.first() else { return Ok(()) };
    let listed = |things: &str, names: Vec<&String>| {
        let shown: Vec<String> = names.iter().take(MOST_LISTED).map(|name| quoted(name)).collect();
        match shown.is_empty() {
            true => format!("There are no {things} to choose from."),
            false => format!("The {things} are {}.", shown.join(", ")),
        }
    };
    let (reading, is_truth) = (&dataset.reading, value == "truth");
    let columns = listed("columns", dataset.table.columns.iter().map(|each| &each.name).collect());
    let parts = reading.files.iter().flat_map(|file| &file.parts).filter(|each| each.part == what);
    let (of, value) = (quoted(of), quoted(value));
    Err(Error::Setting(match what.as_str() {
        "type" if is_truth => format!("No file or column {of} holds ground truth. {columns}"),
        "type" => format!("There is no column {of}. {columns}"),
        "network" => {
            format!(
                "There is no network {value}. {}",
                listed("networks", reading.networks.iter().collect())
            )
        }
        "role" | "header" => {
            let files = reading.files.iter().map(|file| &file.name);
            format!("The choice of {what} fits no file {of}. {}", listed("files", files.collect()))
        }
        _ => {
            let options = parts.flat_map(|part| &part.options).collect();
            format!("No column {value} can be the {what}. {}", listed("columns", options))
        }
    }))
}
