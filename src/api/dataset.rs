//! What a caller can do with a [`Dataset`].

use crate::analysis::Request;
use crate::analysis::{self, Report};
use crate::dataset::Dataset;
use crate::error::Result;
use crate::progress::Progress;
use crate::project::SavedResult;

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
