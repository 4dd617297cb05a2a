//! The summary of a dataset: its counts, its columns, and how each file was read.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Choice, Dataset, TableColumn};
use crate::network::{Column, Hierarchy, Modes, Network, TopicChoice};
use crate::wording::truncated;

const EXAMPLES_PER_COLUMN: usize = 3;
const MAX_EXAMPLE_LENGTH: usize = 40;

/// What was understood of the files. It serialises to the JSON of `coterie inspect`, and displays
/// as that command's text.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Summary {
    pub(crate) nodes: usize,
    /// The number of pairs with a link of either sign, in either direction.
    pub(crate) edges: usize,
    pub(crate) weighted: bool,
    /// Whether the weights are distances, so that a small one is a strong link.
    pub(crate) distances: bool,
    pub(crate) directed: bool,
    /// Whether some links push their ends apart.
    pub(crate) signed: bool,
    /// The actors and then the events of a two-mode network. It is empty for one mode.
    pub(crate) modes: Vec<ModeSummary>,
    pub(crate) attributes: Vec<ColumnSummary>,
    pub(crate) edge_attributes: Vec<ColumnSummary>,
    /// The columns that no method sees.
    pub(crate) left_out: Vec<ColumnSummary>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) truth: Option<TruthSummary>,
    /// The upper levels of the hierarchy, if there is one.
    pub(crate) topics: Vec<TopicChoice>,
    #[serde(flatten)]
    pub(crate) reading: ReadSummary,
    /// For each column, its first few values.
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, string[]>"))]
    pub(crate) examples: IndexMap<String, Vec<String>>,
    pub(crate) notes: Vec<String>,
}

/// How the files were interpreted.
#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ReadSummary {
    pub files: Vec<FileSummary>,
    /// The network that is open, if the files hold several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub network: Option<String>,
    /// The names of all the networks, if the files hold several.
    pub networks: Vec<String>,
    pub negative_weights: usize,
    /// The user's choices that had an effect.
    pub choices: Vec<Choice>,
    pub doubts: Vec<Doubt>,
}

/// A sign that the files were misread, which the user should see before the result.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Doubt {
    pub message: String,
    /// Other ways to read the files. There may be none.
    pub options: Vec<DoubtOption>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct DoubtOption {
    pub title: String,
    /// Adding these to the user's choices gives this reading.
    pub choices: Vec<Choice>,
    pub nodes: usize,
    pub edges: usize,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ModeSummary {
    pub name: String,
    pub nodes: usize,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ColumnSummary {
    pub name: String,
    pub kind: &'static str,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct TruthSummary {
    pub source: String,
    pub communities: usize,
}

#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct FileSummary {
    pub name: String,
    /// What the file was read as, in words for the user.
    pub role: &'static str,
    /// Whether the file is a table, which can be given any role.
    pub is_table: bool,
    /// The name of the role, if the file is a table that was read as one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read_as: Option<&'static str>,
    /// Whether the role was guessed from the file's content alone.
    pub is_guess: bool,
    pub has_links: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub has_header: Option<bool>,
    /// The columns that hold the ends, the weight or the id.
    pub parts: Vec<ColumnRole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ids: Option<IdMatches>,
    /// The file's first rows, or its first lines if it is not a table.
    pub preview: Vec<Vec<String>>,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct ColumnRole {
    pub part: &'static str,
    pub column: String,
    /// The columns that could be chosen instead.
    pub options: Vec<String>,
}

/// How many of the ids in a file are in the edges.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct IdMatches {
    pub matched: usize,
    pub of: usize,
}

impl Dataset {
    /// Counts, column types, and notes on all that was merged, dropped or assumed.
    pub fn summary(&self) -> Summary {
        let Network { graph, negative, modes, columns, hierarchy, .. } = &self.network;
        let left_out = |TableColumn { name, .. }: &TableColumn| {
            let is_truth = self.truth.as_ref().is_some_and(|truth| truth.source == *name);
            let is_mode = self.table.mode_column.as_ref() == Some(name);
            let kind = if is_truth {
                "truth"
            } else if is_mode {
                "mode"
            } else {
                "ignore"
            };
            ColumnSummary { name: name.clone(), kind }
        };
        let examples = |TableColumn { name, cells, .. }: &TableColumn| {
            let first = cells.iter().take(EXAMPLES_PER_COLUMN);
            (name.clone(), first.map(|(_, cell)| truncated(cell, MAX_EXAMPLE_LENGTH)).collect())
        };
        let typed =
            |column: &Column| ColumnSummary { name: column.name.clone(), kind: column.kind() };
        let mode_summaries = |Modes { names, is_event }: &Modes| {
            let events = is_event.iter().filter(|&&is_event| is_event).count();
            let counts = [is_event.len() - events, events];
            [0, 1].map(|mode| ModeSummary { name: names[mode].clone(), nodes: counts[mode] })
        };
        let link_columns = self.links.rows.iter().flat_map(|rows| &rows.columns);
        let table = &self.table.columns;
        Summary {
            nodes: graph.node_count(),
            edges: self.network.pair_count(),
            weighted: graph.is_weighted(),
            distances: self.links.distance_title.is_some(),
            directed: self.links.is_directed,
            signed: negative.is_some(),
            modes: modes.iter().flat_map(mode_summaries).collect(),
            attributes: columns.iter().map(typed).collect(),
            edge_attributes: link_columns.map(|column| typed(&column.typed)).collect(),
            left_out: table
                .iter()
                .filter(|column| column.network_column.is_none())
                .map(left_out)
                .collect(),
            truth: self.truth.as_ref().map(|truth| TruthSummary {
                source: truth.source.clone(),
                communities: truth.cover.communities().len(),
            }),
            topics: hierarchy.as_ref().map(Hierarchy::topic_choices).unwrap_or_default(),
            reading: self.reading.clone(),
            examples: table.iter().map(examples).collect(),
            notes: self.notes.clone(),
        }
    }
}
