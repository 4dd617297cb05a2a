//! The edges of a graph file, with their direction and attributes.

use super::{GraphFile, get_or_insert};
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::cell::DecimalMark;
pub(in crate::read::graphs) use crate::read::columns::cell::parse_number;
use crate::read::limits;
use crate::read::titles::WEIGHTS;

/// An attribute of the edges.
#[derive(Default)]
pub(super) struct EdgeColumn {
    pub cells: Cells,
    /// The entries of a matrix, which are never kept as text.
    entries: Vec<(u32, f64)>,
    pub default: Option<String>,
}

impl EdgeColumn {
    /// The values that are numbers, without the default. Of two for one edge, the later counts.
    pub fn numbers(&self) -> impl Iterator<Item = (u32, f64)> {
        let parsed = self.cells.iter().filter_map(|(edge, cell)| Some((edge, parse_number(cell)?)));
        parsed.chain(self.entries.iter().copied())
    }

    pub fn default_number(&self) -> Option<f64> {
        DecimalMark::Point.parse(self.default.as_ref()?)
    }
}

impl GraphFile<'_> {
    pub fn add_edge_between(&mut self, source: u32, target: u32) -> Result<u32> {
        self.edges.push((source, target));
        limits::EDGES.check(self.edges.len(), self.name).map(|()| self.edges.len() as u32 - 1)
    }

    /// Adds an edge between two ids and returns its index, or `None` if an end is missing.
    pub fn add_edge(
        &mut self,
        ids: [&str; 2],
        line: impl FnOnce() -> usize,
    ) -> Result<Option<u32>> {
        self.ends(ids, line)?
            .map(|[source, target]| self.add_edge_between(source, target))
            .transpose()
    }

    /// Returns the nodes of an edge. If an end is missing, the edge is counted as dropped.
    pub fn ends(
        &mut self,
        [source, target]: [&str; 2],
        line: impl FnOnce() -> usize,
    ) -> Result<Option<[u32; 2]>> {
        if source.trim().is_empty() || target.trim().is_empty() {
            if self.incomplete_edges == 0 {
                self.first_incomplete_line = line();
            }
            self.incomplete_edges += 1;
            return Ok(None);
        }
        Ok(Some([self.endpoint(source)?, self.endpoint(target)?]))
    }

    /// Records what one edge says of its direction, if anything. That overrides [`Self::directed`].
    pub fn set_direction(&mut self, edge: u32, is_directed: Option<bool>) {
        if is_directed.is_some() {
            self.edge_directions.resize(self.edges.len(), None);
            self.edge_directions[edge as usize] = is_directed;
        }
    }

    /// Sets an attribute. Several values for one edge make a list.
    pub fn set_on_edge(&mut self, edge: u32, column: &str, value: &str) -> Result<()> {
        get_or_insert(&mut self.edge_columns, column).1.cells.push(edge, value.trim());
        limits::COLUMNS.check(self.edge_columns.len(), self.name)?;
        self.charge_cells(1, value)
    }

    /// Gives `value` to the edges that have none.
    pub fn set_default_on_edges(&mut self, column: &str, value: &str) -> Result<()> {
        if self.is_legacy && !WEIGHTS.iter().any(|name| name.eq_ignore_ascii_case(column)) {
            return Ok(());
        }
        get_or_insert(&mut self.edge_columns, column).1.default = Some(value.trim().into());
        self.charge_cells(self.edges.len(), value)
    }

    pub fn set_weight(&mut self, edge: u32, weight: f64) {
        get_or_insert(&mut self.edge_columns, "weight").1.entries.push((edge, weight));
    }

    /// Adds an entry of a matrix as an edge, unless it is zero.
    pub fn add_matrix_entry(&mut self, source: u32, target: u32, weight: f64) -> Result<()> {
        if weight != 0.0 {
            let edge = self.add_edge_between(source, target)?;
            self.set_weight(edge, weight);
        }
        Ok(())
    }

    /// A symmetric matrix lists each edge twice, which must not double its weight.
    pub fn deduplicate_symmetric(&mut self) {
        let weights = || self.edge_columns.get("weight").into_iter().flat_map(EdgeColumn::numbers);
        // With further attributes, it takes those too to tell whether two edges are one.
        self.is_listed_twice = (self.is_legacy || self.edge_columns.len() == 1)
            && weights().count() == self.edges.len()
            && self.is_symmetric(&mut weights().map(|(_, weight)| weight));
    }

    /// For formats in which every edge leads from one node to another, and a link without direction
    /// is written as two. If all are, their weights and attributes decide.
    pub fn direct_unless_symmetric(&mut self) {
        if !self.second_mode.is_empty() {
            self.directed = Some(false);
        } else if !self.is_symmetric(&mut std::iter::repeat(1.0)) {
            self.directed = Some(true);
        }
    }

    /// Whether each edge has a mirror image of the same weight.
    fn is_symmetric(&self, weights: &mut dyn Iterator<Item = f64>) -> bool {
        let mut halves = [Vec::new(), Vec::new()];
        for (&(a, b), weight) in self.edges.iter().zip(weights).filter(|((a, b), _)| a != b) {
            halves[usize::from(a < b)].push((a.min(b), a.max(b), weight.to_bits()));
        }
        halves[0].len() == halves[1].len() && {
            halves.iter_mut().for_each(|half| half.sort_unstable());
            halves[0] == halves[1]
        }
    }
}
