//! The JSON of `coterie detect --json`.

use crate::analysis::Report;

impl Report {
    /// The whole result, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a report has only strings as keys") + "\n"
    }
}
