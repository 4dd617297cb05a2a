//! A network as it was read, with any ground truth kept apart from it.

mod summary;
mod table;

pub use summary::Summary;
pub(crate) use summary::{ColumnSummary, FileSummary, Matches, Part, Reading};
pub(crate) use table::{Cells, NodeTable, TableColumn};

use crate::cover::Cover;
use crate::error::Error;
use crate::measure::Stability;
use crate::methods::Request;
use crate::network::Network;
use crate::progress::Progress;
use crate::project::Saved;
use crate::read::Choice;
use crate::report::Report;

/// A network that has been read, ready for any number of runs.
#[derive(Debug)]
pub struct Dataset {
    pub(crate) network: Network,
    pub(crate) truth: Option<GroundTruth>,
    pub(crate) table: NodeTable,
    pub(crate) reading: Reading,
    /// The user's choices that fitted nothing.
    pub(crate) idle_choices: Vec<Choice>,
    /// What a project file held beside the data.
    pub(crate) saved: Option<Saved>,
    pub(crate) notes: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct GroundTruth {
    /// The name of the file or the column.
    pub source: String,
    pub cover: Cover,
}

impl Dataset {
    /// Finds communities, names them and scores them, on the current rayon pool.
    ///
    /// # Errors
    /// [`Error::Unsuitable`] if the method cannot run on this network, and [`Error::Cancelled`].
    pub fn detect(&self, request: &Request, progress: &Progress) -> Result<Report, Error> {
        let whole = progress.whole();
        let (first, last) = (0.9 / (f64::from(request.reruns) + 1.0), 0.9);
        let detection =
            request.run(&self.network, whole.part("Finding communities", 0.0, first))?;
        let stage = whole.part("Running again, for stability", first, last);
        let stability = (request.reruns > 0)
            .then(|| Stability::of(&detection.cover, &self.network, request, stage))
            .transpose()?;
        let describing = whole.part("Describing the communities", last, 1.0);
        describing.report(0.0)?;
        let report = Report::new(self, request, detection, stability, describing)?;
        describing.check().map(|()| report)
    }
}
