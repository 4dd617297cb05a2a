//! Limits on the size of the input. Past a limit, reading stops before the memory is allocated.

use crate::error::{Error, Result};
use crate::wording::with_commas;

#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub max: usize,
    what: &'static str,
}

pub(crate) const BYTES: Limit = Limit { max: 2_000_000_000, what: "bytes after unpacking" };
pub(super) const FILES: Limit = Limit { max: 100_000, what: "files" };
pub(super) const NODES: Limit = Limit { max: 10_000_000, what: "nodes" };
pub(super) const EDGES: Limit = Limit { max: 100_000_000, what: "edges" };
pub(super) const COLUMNS: Limit = Limit { max: 100_000, what: "columns" };
pub(super) const CELLS: Limit = Limit { max: 200_000_000, what: "cells (nodes times columns)" };
pub(super) const LINK_CELLS: Limit =
    Limit { max: 400_000_000, what: "cells (edges times their columns)" };
pub(super) const NESTING: Limit = Limit { max: 100, what: "levels of nesting" };
pub(super) const ARCHIVE_NESTING: Limit = Limit { max: 4, what: "archives inside each other" };

impl Limit {
    pub fn check(self, count: usize, file: &str) -> Result<()> {
        if count <= self.max {
            return Ok(());
        }
        let max = with_commas(self.max);
        let what = self.what;
        Err(Error::in_file(file, format!("this is too large. The limit is {max} {what}.")))
    }
}
