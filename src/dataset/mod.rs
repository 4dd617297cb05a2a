//! What the user gave: the network, the tables of nodes and links, and any ground truth.

mod links;
mod summary;
mod table;
mod weighing;

use serde::{Deserialize, Serialize};

pub(crate) use links::{DirectedDegree, LinkColumn, LinkRows, Links};
pub use summary::Summary;
pub(crate) use summary::{
    ColumnRole, ColumnSummary, Doubt, DoubtOption, FileSummary, IdMatches, ReadSummary,
};
pub(crate) use table::{Cells, NodeTable, TableColumn};
pub(crate) use weighing::graphs_by_sign;

use crate::cover::Cover;
use crate::network::Network;

/// A network that has been read, ready for any number of runs.
#[derive(Debug)]
pub struct Dataset {
    /// What a method sees if no scope is given.
    pub(crate) network: Network,
    pub(crate) links: Links,
    pub(crate) truth: Option<GroundTruth>,
    pub(crate) table: NodeTable,
    pub(crate) reading: ReadSummary,
    /// The user's choices that matched no file or column.
    pub(crate) unused_choices: Vec<Choice>,
    pub(crate) saved: Option<SavedWork>,
    pub(crate) notes: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct GroundTruth {
    /// The name of the file or the column.
    pub source: String,
    pub cover: Cover,
}

/// The user's decision on how to read a file or a column, which overrules a guess.
///
/// Projects store these, so a value that is accepted once must be accepted for good.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Choice {
    pub what: String,
    /// The column for a choice of type, and otherwise the file. Empty means any file.
    pub of: String,
    pub value: String,
}

/// What a project file held beside the data.
#[derive(Debug)]
pub(crate) struct SavedWork {
    pub file_name: String,
    /// The result in its stored form, which `project` decodes.
    pub result: Vec<u8>,
    /// The page's list of runs, as JSON. It is empty unless the data is as it was saved.
    pub runs: Vec<u8>,
    /// The position of each node, if the project has positions for exactly these nodes.
    pub positions: Option<Vec<[f32; 2]>>,
    /// Whether the data is as it was saved: no file and no choice has been added.
    pub is_current: bool,
}

impl Dataset {
    pub(crate) fn true_cover(&self) -> Option<&Cover> {
        self.truth.as_ref().map(|truth| &truth.cover)
    }

    pub(crate) fn saved_runs(&self) -> &[u8] {
        self.saved.as_ref().map_or(&[], |saved| &saved.runs)
    }

    pub(crate) fn saved_positions(&self) -> Option<&[[f32; 2]]> {
        self.saved.as_ref()?.positions.as_deref()
    }
}
