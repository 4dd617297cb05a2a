//! From the bytes of the user's files to a [`Dataset`], with a note on all that was assumed.

mod assemble;
mod choices;
mod columns;
mod concepts;
mod draft;
mod files;
mod graphs;
mod groups;
pub(crate) mod limits;
mod links;
mod nodes;
mod numbered;
mod rdf;
mod snap;
mod tables;
mod truth;

use std::borrow::Cow;

pub(crate) use choices::Choice;
pub(crate) use files::File;
pub(crate) use files::unpack::{Budget, copy_entry};

use crate::dataset::Dataset;
use crate::error::{Error, Result};
use crate::measure;
use crate::project::{self, Saved};
use crate::report::Comparison;
use crate::wording::quoted;
use choices::Choices;
use draft::Draft;
use files::text::Text;
use files::unpack;
use groups::NamedGroups;

/// The files of one network, and any choices of how to read them. The order of the files does not
/// matter: each is recognised by its content and its name.
#[derive(Debug, Default, Clone)]
pub struct Input<'a> {
    pub(crate) files: Vec<File<'a>>,
    pub(crate) truth_file: Option<File<'a>>,
    pub(crate) choices: Vec<Choice>,
}

impl<'a> Input<'a> {
    /// The most bytes that the files may hold together, after unpacking.
    pub const MOST_BYTES: usize = limits::BYTES.most;

    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a table, a workbook, a graph file, an archive or a project. For a file from a folder,
    /// `name` is its path with `/`, and then it is passed over if it is no data.
    #[must_use]
    pub fn file(mut self, name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        self.files.push(File::new(name, bytes));
        self
    }

    /// Takes the ground truth from this file, whatever it is called.
    #[must_use]
    pub fn truth_file(self, name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self { truth_file: Some(File::new(name, bytes)), ..self }
    }

    /// Takes the ground truth from this column, which no method will then see.
    #[must_use]
    pub fn truth_column(mut self, name: &str) -> Self {
        self.choices.push(Choice { what: "type".into(), of: name.into(), value: "truth".into() });
        Self { truth_file: None, ..self }
    }

    /// Overrules a guess, as the command line's flag named `what` does: `network`, `role`,
    /// `header`, `source`, `target`, `weight`, `id`, `negative` or `type`. `of` is the column for a
    /// type, and otherwise a file, or empty for any file.
    ///
    /// # Errors
    /// [`Error::Setting`] if there is no such choice, or it cannot have this value.
    pub fn choose(mut self, what: &str, of: &str, value: &str) -> Result<Self> {
        self.choices.push(Choice::new(what, of, value)?);
        Ok(self)
    }

    /// Reads the files.
    ///
    /// # Errors
    /// [`Error::Input`] names the file, the line and the cause. [`Error::Setting`] means that a
    /// choice names what does not exist, and [`Error::Unsuitable`] that no file holds a node.
    pub fn read(&self) -> Result<Dataset> {
        let dataset = self.read_despite_idle_choices()?;
        require_no_idle_choice(&dataset).map(|()| dataset)
    }

    /// In the page, one choice may leave an earlier one with nothing to apply to.
    pub(crate) fn read_despite_idle_choices(&self) -> Result<Dataset> {
        let (draft, saved) = self.draft()?;
        Ok(Dataset { saved, ..draft.finish()?.0 })
    }

    /// Scores the communities in another file against this input's ground truth. That file may be a
    /// result as JSON or CSV, or have any form that ground truth may. Without a network among the
    /// files, the nodes are those that either side names.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn compare(&self, name: &str, bytes: &[u8]) -> Result<Comparison> {
        let file = unpack::single(File::new(name, bytes))?;
        let text = Text::decode(&file)?;
        let (named, mut draft) = (NamedGroups::parse(&text)?, self.draft()?.0);
        if self.files.is_empty() {
            named.require_common_node(name, &draft)?;
            named.add_nodes(&mut draft)?;
        }
        draft.result = named.resolve(&text, "a result", &mut draft)?;
        let (dataset, found) = draft.finish()?;
        require_no_idle_choice(&dataset)?;
        Ok(Comparison {
            nodes: found.node_count(),
            scores: measure::score(&dataset, &found),
            notes: dataset.notes,
        })
    }

    fn draft(&self) -> Result<(Draft, Option<Saved>)> {
        let (Input { files, truth_file, choices }, saved) = project::open_among(self)?;
        let mut draft = Draft { choices: Choices::new(choices.into_iter()), ..Draft::default() };
        assemble::fill(files, truth_file, &mut draft)?;
        Ok((draft, saved))
    }
}

fn require_no_idle_choice(dataset: &Dataset) -> Result<()> {
    const MOST_LISTED: usize = 30;
    let Some(Choice { what, of, value }) = dataset.idle_choices.first() else { return Ok(()) };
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
