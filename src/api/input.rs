//! Where a [`Dataset`] comes from.

use std::borrow::Cow;

use crate::analysis::Comparison;
use crate::dataset::{Choice, Dataset};
use crate::error::Result;
use crate::project;
use crate::read::{self, File, GraphBuilder, Sources, limits};

/// One network, as files or [from memory](Self::graph), and any choices of how to read it. The order
/// of the files does not matter: each is recognised by its content and its name.
#[derive(Debug, Default, Clone)]
pub struct Input<'a>(pub(crate) Sources<'a>);

impl<'a> Input<'a> {
    /// The most bytes that the files may hold together, after unpacking.
    pub const MOST_BYTES: usize = limits::BYTES.max;

    /// No files yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a table, a workbook, a graph file, an archive or a project. For a file from a folder,
    /// `name` is its path with `/`, and then it is passed over if it is no data.
    #[must_use]
    pub fn file(mut self, name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        self.0.files.push(File::new(name, bytes));
        self
    }

    /// Takes the network from memory. Files may add to it, such as ground truth or a hierarchy.
    #[must_use]
    pub fn graph(self, graph: GraphBuilder) -> Self {
        Self(Sources { graph: Some(graph.finish().into()), ..self.0 })
    }

    /// Takes the ground truth from this file, whatever it is called.
    #[must_use]
    pub fn truth_file(self, name: &str, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        Self(Sources { truth_file: Some(File::new(name, bytes)), ..self.0 })
    }

    /// Takes the ground truth from this column, which no method will then see.
    #[must_use]
    pub fn truth_column(mut self, name: &str) -> Self {
        self.0.choices.push(Choice { what: "type".into(), of: name.into(), value: "truth".into() });
        Self(Sources { truth_file: None, ..self.0 })
    }

    /// Overrules a guess, as the command line's flag named `what` does: `network`, `role`,
    /// `header`, `source`, `target`, `weight`, `weights-are`, `sign`, `negative`, `direction`,
    /// `modes`, `id`, `type`, `spellings` or `reading`. `of` is the column for a type, and otherwise
    /// a file, or empty for any file.
    ///
    /// # Errors
    /// [`Setting`](crate::Error::Setting) if there is no such choice, or it cannot have this
    /// value.
    pub fn choose(mut self, what: &str, of: &str, value: &str) -> Result<Self> {
        self.0.choices.push(read::validated_choice(what, of, value)?);
        Ok(self)
    }

    /// Reads the files.
    ///
    /// # Errors
    /// [`Input`](crate::Error::Input) names the file, the line and the cause.
    /// [`Setting`](crate::Error::Setting) means that a choice names what does not exist, or that a
    /// graph from memory is invalid. [`Unsuitable`](crate::Error::Unsuitable) means that there are
    /// no nodes.
    pub fn read(&self) -> Result<Dataset> {
        let dataset = project::read(&self.0)?;
        read::require_all_choices_used(&dataset).map(|()| dataset)
    }

    /// Scores the communities in another file against this input's ground truth. That file may be a
    /// result as JSON or CSV, or have any form that ground truth may. Without a network among the
    /// files, the nodes are those that either side names.
    ///
    /// # Errors
    /// As for [`Self::read`].
    pub fn compare(&self, name: &str, bytes: &[u8]) -> Result<Comparison> {
        let sources = project::unpack(&self.0)?;
        let (dataset, found) = read::dataset_and_result(sources, File::new(name, bytes))?;
        read::require_all_choices_used(&dataset)?;
        Comparison::new(dataset, &found)
    }
}
