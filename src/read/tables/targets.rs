//! Tells whether the cells of an edge table's targets are lists.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Table;
use super::edge_columns::EdgeColumns;
use crate::read::columns::list;

pub(super) struct Targets<'a> {
    table: &'a Table<'a>,
    columns: &'a EdgeColumns,
    /// Most tables never need the set of their sources.
    sources: OnceCell<FxHashSet<&'a str>>,
    pub are_lists: bool,
    at_commas: bool,
}

impl<'a> Targets<'a> {
    pub fn of(table: &'a Table<'a>, columns: &'a EdgeColumns) -> Self {
        let sources = OnceCell::new();
        let mut targets = Self { table, columns, sources, are_lists: false, at_commas: false };
        let is_source = |id: &str| targets.is_source(id);
        let mut lists = targets.cells(1).filter(|cell| list::is_list(cell));
        let are_lists = table.any_row(&|row| list::is_list(row.cell(columns.ends[1])))
            && lists.clone().any(|cell| list::items(cell).any(is_source))
            && !lists.any(is_source);
        // "Paris, France" is one place, so most of the parts must be sources.
        let has_comma_lists = || {
            let mut cells = table.filled(columns.ends[1]);
            cells.retain(|cell| cell.contains(','));
            let items = cells.iter().flat_map(|cell| list::comma_items(cell));
            3 * items.clone().filter(|id| is_source(id)).count() > 2 * items.count()
                && !cells.iter().any(|cell| is_source(cell))
        };
        targets.at_commas = !columns.is_legacy && has_comma_lists();
        targets.are_lists = are_lists || targets.at_commas;
        targets
    }

    fn cells(&self, side: usize) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let (first_row, end) = (self.table.row(0), self.columns.ends[side]);
        let has_header = self.columns.has_header;
        let rows =
            self.table.rows().filter(move |row| !has_header || !row.cells().eq(first_row.cells()));
        rows.map(move |row| row.cell(end))
    }

    /// A target that is also a source is a node: NA may be Namibia, and a name may hold a bar.
    pub fn is_source(&self, id: &str) -> bool {
        self.sources
            .get_or_init(|| self.cells(0).filter(|id| !id.is_empty()).collect())
            .contains(id)
    }

    pub fn split(&self, cell: &'a str) -> Vec<&'a str> {
        if self.at_commas { list::comma_items(cell).collect() } else { list::items(cell).collect() }
    }
}
