//! The user's choices of how to read the files, which override the readers' guesses.

use std::cell::Cell;

use super::columns::Kind;
use super::tables::Role;
use crate::dataset::{Choice, Dataset};
use crate::error::{Error, Result};
use crate::wording::quoted;

/// The value that chooses no column: no weight, or a graph file's own ids.
pub(super) const NONE: &str = "none";

/// The value of the choice `reading` that reads files as they were read for stored work of version 1.
pub(crate) const LEGACY_READING: &str = "1";

/// Returns the choice with its value in the canonical spelling, or an error if it is invalid.
pub(crate) fn validated_choice(what: &str, of: &str, value: &str) -> Result<Choice> {
    let allowed: Vec<&str> = match what {
        "role" => Role::NAMED.iter().map(|&(name, _)| name).collect(),
        "type" => Kind::NAMED.iter().map(|&(name, _)| name).collect(),
        "header" | "direction" => vec!["yes", "no"],
        "negative" => vec!["repel", "keep", "drop"],
        "weights-are" => vec!["strengths", "distances"],
        "modes" => vec!["one", "two"],
        "spellings" => vec!["keep", "merge"],
        "reading" => vec![LEGACY_READING, "current"],
        "network" | "source" | "target" | "weight" | "sign" | "id" => vec![value],
        _ => return Err(Error::Setting(format!("{} cannot be chosen.", quoted(what)))),
    };
    let Some(value) = allowed.iter().find(|option| option.eq_ignore_ascii_case(value)) else {
        let allowed = allowed.join(", ");
        let value = quoted(value);
        return Err(Error::Setting(format!("{what} must be one of {allowed}; not {value}.")));
    };
    Ok(Choice { what: what.into(), of: of.into(), value: (*value).into() })
}

/// Whether the choice is about `file`, which may be named without its folder or archive.
pub(super) fn applies_to(choice: &Choice, file: &str) -> bool {
    let prefix = file.strip_suffix(choice.of.as_str());
    choice.of.is_empty() || prefix.is_some_and(|start| start.is_empty() || start.ends_with('/'))
}

/// The choices, each with whether it has had an effect. A later choice overrides an earlier one.
#[derive(Default)]
pub(super) struct Choices(Vec<(Choice, Cell<bool>)>);

impl Choices {
    pub fn new(choices: impl Iterator<Item = Choice>) -> Self {
        Self(choices.map(|choice| (choice, Cell::new(false))).collect())
    }

    /// Returns the last value that `interpret` gives for a choice of the kind `what`. Every choice
    /// for which it gives a value is marked as used.
    pub fn find<'a, T>(
        &'a self,
        what: &str,
        mut interpret: impl FnMut(&'a Choice) -> Option<T>,
    ) -> Option<T> {
        let mut found = None;
        for (choice, is_used) in self.0.iter().filter(|(choice, _)| choice.what == what) {
            if let Some(value) = interpret(choice) {
                is_used.set(true);
                found = Some(value);
            }
        }
        found
    }

    pub fn for_file(&self, what: &str, file: &str) -> Option<&str> {
        self.find(what, |choice| applies_to(choice, file).then_some(&*choice.value))
    }

    /// Looks a choice up without marking it as used.
    pub fn peek(&self, what: &str, of: &str) -> Option<&str> {
        let mut choices = self.0.iter().map(|(choice, _)| choice);
        choices
            .rfind(|choice| choice.what == what && applies_to(choice, of))
            .map(|choice| &*choice.value)
    }

    /// Whether to read as for stored work of version 1, whose results rest on that reading. It knew
    /// fewer formats and shapes, one mode, and only positive links without direction.
    pub fn is_legacy(&self) -> bool {
        self.for_file("reading", "") == Some(LEGACY_READING)
    }

    pub fn merges_spellings(&self) -> bool {
        self.for_file("spellings", "") == Some("merge")
    }

    /// Whether the user chose two modes, or one.
    pub fn has_two_modes(&self) -> Option<bool> {
        self.for_file("modes", "").map(|value| value == "two")
    }

    pub fn has_header(&self, file: &str) -> Option<bool> {
        self.for_file("header", file).map(|value| value == "yes")
    }

    /// Returns the index in `titles` of the column chosen for `role`, by its title or its number
    /// from 1. `Some(None)` is the choice of no column.
    pub fn column(&self, role: &str, file: &str, titles: &[String]) -> Option<Option<usize>> {
        self.find(role, |choice| {
            let value = applies_to(choice, file).then_some(&choice.value)?;
            let number = || value.parse::<usize>().ok()?.checked_sub(1);
            let index = index_of_name(value, titles.iter().map(String::as_str))
                .or_else(|| number().filter(|&index| index < titles.len()));
            (index.is_some() || value == NONE).then_some(index)
        })
    }

    /// Returns the choices that had an effect, and then those that had none.
    pub fn split(self) -> (Vec<Choice>, Vec<Choice>) {
        let (used, unused): (Vec<_>, _) =
            self.0.into_iter().partition(|(_, is_used)| is_used.get());
        let without_flags =
            |entries: Vec<(Choice, _)>| entries.into_iter().map(|(choice, _)| choice).collect();
        (without_flags(used), without_flags(unused))
    }
}

/// Finds `name` among `names`, ignoring case unless there is an exact match.
pub(super) fn index_of_name<'a>(
    name: &str,
    mut names: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    let exact = names.clone().position(|other| other == name);
    exact.or_else(|| names.position(|other| other.eq_ignore_ascii_case(name)))
}

/// Fails, with a list of what could be chosen, if a choice matched no file or column.
pub(crate) fn require_all_choices_used(dataset: &Dataset) -> Result<()> {
    const MAX_LISTED: usize = 30;
    let Some(Choice { what, of, value }) = dataset.unused_choices.first() else { return Ok(()) };
    let list_sentence = |plural: &str, names: Vec<&String>| {
        let shown: Vec<String> = names.iter().take(MAX_LISTED).map(|name| quoted(name)).collect();
        match shown.is_empty() {
            true => format!("There are no {plural} to choose from."),
            false => format!("The {plural} are {}.", shown.join(", ")),
        }
    };
    let reading = &dataset.reading;
    let (is_truth, names_no_file) = (value == "truth", of.is_empty());
    let link_columns = dataset.links.rows.iter().flat_map(|rows| &rows.columns);
    let link_columns = link_columns.map(|column| &column.typed.name);
    let columns =
        list_sentence("columns", dataset.table.columns.iter().map(|column| &column.name).collect());
    let roles = reading.files.iter().flat_map(|file| &file.parts).filter(|role| role.part == what);
    let (of, value) = (quoted(of), quoted(value));
    Err(Error::Setting(match what.as_str() {
        "type" if is_truth => format!("No file or column {of} holds ground truth. {columns}"),
        "type" => {
            let of_nodes = dataset.table.columns.iter().map(|column| &column.name);
            let names = of_nodes.chain(link_columns).collect();
            format!("There is no column {of}. {}", list_sentence("columns", names))
        }
        "network" => {
            format!(
                "There is no network {value}. {}",
                list_sentence("networks", reading.networks.iter().collect())
            )
        }
        "weights-are" => "These links have no weights. Choose a column of them first.".into(),
        "sign" => {
            let names = link_columns.collect();
            format!("The links have no column {value}. {}", list_sentence("columns", names))
        }
        "role" | "header" if names_no_file => {
            format!("The choice of {what} needs a table, and none was read.")
        }
        "role" | "header" => {
            let files = reading.files.iter().map(|file| &file.name);
            format!(
                "The choice of {what} fits no file {of}. {}",
                list_sentence("files", files.collect())
            )
        }
        _ => {
            let options = roles.flat_map(|role| &role.options).collect();
            format!("No column {value} can be the {what}. {}", list_sentence("columns", options))
        }
    }))
}
