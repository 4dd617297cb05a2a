//! The columns that describe links, such as a kind or a date.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use crate::dataset::{Cells, LinkColumn};
use crate::error::Result;
use crate::network::Values;
use crate::read::choices::{Choices, index_of_name};
use crate::read::columns::{Kind, infer};
use crate::read::limits;

#[derive(Default)]
pub(in crate::read) struct RawLinkColumns(IndexMap<String, RawLinkColumn>);

#[derive(Default)]
struct RawLinkColumn {
    /// For each row so far, 0 if its cell is empty, and else its index in `entries` plus 1.
    codes: Vec<u32>,
    entries: IndexSet<Box<str>, FxBuildHasher>,
    /// The kind that a program gave it.
    declared: Option<Kind>,
}

impl RawLinkColumns {
    /// Returns the index of the column of this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> usize {
        self.0
            .get_index_of(name)
            .unwrap_or_else(|| self.0.insert_full(name.into(), RawLinkColumn::default()).0)
    }

    pub fn declare_kind(&mut self, column: usize, kind: Kind) {
        self.0[column].declared = Some(kind);
    }

    /// Sets a cell. `file` appears in the error for too many cells.
    pub fn set(&mut self, row: usize, column: usize, cell: &str, file: &str) -> Result<()> {
        limits::LINK_CELLS.check(self.0.len().saturating_mul(row + 1), file)?;
        if !cell.is_empty() {
            let RawLinkColumn { codes, entries, .. } = &mut self.0[column];
            let index =
                entries.get_index_of(cell).unwrap_or_else(|| entries.insert_full(cell.into()).0);
            codes.resize(codes.len().max(row + 1), 0);
            codes[row] = index as u32 + 1;
        }
        Ok(())
    }

    /// Gives each column its type. Empty columns and those that the user left out are dropped.
    pub(super) fn finish(
        self,
        row_count: usize,
        choices: &Choices,
        notes: &mut Vec<String>,
    ) -> Vec<LinkColumn> {
        let finish =
            |(name, RawLinkColumn { mut codes, entries, declared }): (String, RawLinkColumn)| {
                let chosen = choices.find("type", |choice| {
                    index_of_name(&choice.of, std::iter::once(&*name))?;
                    Kind::from_name(&choice.value)
                        .filter(|kind| ![Kind::Truth, Kind::Mode].contains(kind))
                });
                let chosen = chosen.or(declared);
                if entries.is_empty() || chosen == Some(Kind::Ignore) {
                    return None;
                }
                let entry_count = entries.len() + 1;
                let entries: Cells = (1..).zip(entries.iter().map(|entry| &**entry)).collect();
                let infer = |kind: Option<Kind>, notes: &mut Vec<String>| {
                    infer::column(&name, &entries, kind, entry_count, notes)
                };
                let mut typed = infer(chosen, notes);
                // The entries all differ, as names do, but in the rows they may repeat.
                if chosen.is_none()
                    && matches!(typed.values, Values::Name(_))
                    && 2 * entries.len() <= row_count
                {
                    typed = infer(Some(Kind::Category), &mut Vec::new());
                }
                codes.resize(row_count, 0);
                Some(LinkColumn { codes, entries, typed, entry_count })
            };
        self.0.into_iter().filter_map(finish).collect()
    }
}
