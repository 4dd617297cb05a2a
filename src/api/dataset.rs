//! What a caller can do with a [`Dataset`].

use crate::analysis::Request;
use crate::analysis::{self, Report};
use crate::dataset::Dataset;
use crate::error::{Error, Result};
use crate::layout::{self, Memberships};
use crate::progress::Progress;
use crate::project::SavedResult;
use crate::write::svg;

impl Dataset {
    /// Finds communities, names them and scores them, on the current rayon pool.
    ///
    /// # Errors
    /// [`Unsuitable`](crate::Error::Unsuitable) if the method cannot run on this network,
    /// [`Setting`](crate::Error::Setting) if the scope does not fit it, and
    /// [`Cancelled`](crate::Error::Cancelled).
    pub fn detect(&self, request: &Request, progress: &Progress) -> Result<Report> {
        analysis::detect(self, request, progress)
    }

    /// Draws the report's communities apart, in the page's colours, as an `<svg>` element.
    ///
    /// # Errors
    /// [`Unsuitable`](crate::Error::Unsuitable) if `report` is of another network, and
    /// [`Cancelled`](crate::Error::Cancelled).
    pub fn picture(&self, report: &Report, progress: &Progress) -> Result<String> {
        self.require_own(report)?;
        let memberships = Memberships::of(&report.found.cover);
        let positions = layout::compute_grouped(&self.network, &memberships, progress.stage())?;
        Ok(svg::text(&self.network, report, &memberships, &positions))
    }

    pub(super) fn require_own(&self, report: &Report) -> Result<()> {
        match report.fingerprint == self.network.fingerprint() {
            true => Ok(()),
            false => Err(Error::Unsuitable("This result is of another network.".into())),
        }
    }

    /// The method, settings and seed of the saved result, if this was read from a project.
    ///
    /// # Errors
    /// [`Setting`](crate::Error::Setting) if the project names a method or a setting that does not
    /// exist.
    pub fn saved_request(&self) -> Result<Option<Request>> {
        let Some(saved) = &self.saved else { return Ok(None) };
        SavedResult::parse(&saved.result, &saved.file_name)?.request().map(Some)
    }

    /// The saved result, if this was read from a project with no file or choice added.
    ///
    /// # Errors
    /// [`Input`](crate::Error::Input) if the result does not fit the project's own data.
    pub fn saved_report(&self) -> Result<Option<Report>> {
        let Some(saved) = self.saved.as_ref().filter(|saved| saved.is_current) else {
            return Ok(None);
        };
        let name = &saved.file_name;
        SavedResult::parse(&saved.result, name)?.restore(self, name).map(Some)
    }
}
