//! The contents of a graph file, whatever its format.

mod to_draft;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::cell::DecimalMark;
use crate::read::limits;
use crate::read::titles::WEIGHTS;

type Map<T> = IndexMap<String, T, FxBuildHasher>;

#[derive(Default)]
pub(in crate::read) struct GraphFile<'a> {
    name: &'a str,
    /// For each node's id, whether the node is declared, and not only named by an edge.
    nodes: Map<bool>,
    columns: Map<Cells>,
    edges: Vec<(u32, u32)>,
    /// Each attribute of the edges, with those of its values that are numbers.
    edge_columns: Map<Vec<(u32, f64)>>,
    /// The bytes that the cells take. Default values can make this far more than the file's size.
    bytes: usize,
    /// The number of edges that lack an end.
    incomplete_edges: usize,
    first_incomplete_line: usize,
    pub is_directed: bool,
    /// Whether the ids only count the nodes, so that labels are the user's own ids.
    pub prefers_labels: bool,
    pub notes: Vec<String>,
}

fn get_or_insert<'m, T: Default>(map: &'m mut Map<T>, key: &str) -> (u32, &'m mut T) {
    let index =
        map.get_index_of(key).unwrap_or_else(|| map.insert_full(key.into(), T::default()).0);
    (index as u32, &mut map[index])
}

impl<'a> GraphFile<'a> {
    pub fn new(name: &'a str) -> Self {
        Self { name, ..Self::default() }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn find(&self, id: &str) -> Option<u32> {
        self.nodes.get_index_of(id).map(|node| node as u32)
    }

    pub fn declare_node(&mut self, id: &str) -> Result<u32> {
        self.endpoint(id).inspect(|&node| self.nodes[node as usize] = true)
    }

    /// Returns the node at an end of an edge, which is added if it is new, but not declared.
    pub fn endpoint(&mut self, id: &str) -> Result<u32> {
        let node = get_or_insert(&mut self.nodes, id.trim()).0;
        limits::NODES.check(self.nodes.len(), self.name).map(|()| node)
    }

    pub fn set_on_node(&mut self, node: u32, column: &str, value: &str) -> Result<()> {
        if !value.trim().is_empty() {
            get_or_insert(&mut self.columns, column).1.push(node, value.trim());
            self.bytes = self.bytes.saturating_add(value.len() + size_of::<(u32, usize)>());
        }
        limits::COLUMNS.check(self.columns.len(), self.name)?;
        limits::BYTES.check(self.bytes, self.name)
    }

    /// Gives `value` to the nodes that have none.
    pub fn set_default(&mut self, column: &str, value: &str) -> Result<()> {
        let added_bytes =
            (value.len() + size_of::<(u32, usize)>()).saturating_mul(self.nodes.len());
        limits::BYTES.check(self.bytes.saturating_add(added_bytes), self.name)?;
        let cells = self.columns.get(column).into_iter().flat_map(Cells::iter);
        let filled: FxHashSet<u32> = cells.map(|(node, _)| node).collect();
        let mut empty = (0..self.nodes.len() as u32).filter(|node| !filled.contains(node));
        empty.try_for_each(|node| self.set_on_node(node, column, value))
    }

    pub fn add_edge_between(&mut self, source: u32, target: u32) -> Result<u32> {
        self.edges.push((source, target));
        limits::EDGES.check(self.edges.len(), self.name).map(|()| self.edges.len() as u32 - 1)
    }

    /// Adds an edge between two ids and returns its index, or `None` if an end is missing.
    pub fn add_edge(
        &mut self,
        [source, target]: [&str; 2],
        line: impl FnOnce() -> usize,
    ) -> Result<Option<u32>> {
        if source.trim().is_empty() || target.trim().is_empty() {
            if self.incomplete_edges == 0 {
                self.first_incomplete_line = line();
            }
            self.incomplete_edges += 1;
            return Ok(None);
        }
        let (source, target) = (self.endpoint(source)?, self.endpoint(target)?);
        self.add_edge_between(source, target).map(Some)
    }

    pub fn set_on_edge(&mut self, edge: u32, column: &str, value: &str) -> Result<()> {
        let number = DecimalMark::Point
            .parse(value.trim())
            .or_else(|| DecimalMark::Comma.parse(value.trim()));
        get_or_insert(&mut self.edge_columns, column).1.extend(number.map(|number| (edge, number)));
        limits::COLUMNS.check(self.edge_columns.len(), self.name)
    }

    pub fn set_default_on_edges(&mut self, column: &str, value: &str) {
        let values = &mut get_or_insert(&mut self.edge_columns, column).1;
        // The defaults go first, because of two values for an edge the later counts.
        if let Some(number) = DecimalMark::Point.parse(value.trim()).filter(|_| is_weight(column)) {
            values.splice(..0, (0..self.edges.len() as u32).map(|edge| (edge, number)));
        }
    }

    /// Adds an entry of a matrix as an edge, unless it is zero.
    pub fn add_matrix_entry(&mut self, source: u32, target: u32, weight: f64) -> Result<()> {
        if weight != 0.0 {
            let edge = self.add_edge_between(source, target)?;
            get_or_insert(&mut self.edge_columns, "weight").1.push((edge, weight));
        }
        Ok(())
    }

    /// A symmetric matrix lists each edge twice, which must not double its weight.
    pub fn deduplicate_symmetric(&mut self) {
        let Some(weights) =
            self.edge_columns.get_mut("weight").filter(|weights| weights.len() == self.edges.len())
        else {
            return;
        };
        let entries = || {
            self.edges
                .iter()
                .zip(weights.iter())
                .map(|(&(a, b), (_, weight))| (a, b, weight.to_bits()))
        };
        let (mut matrix, mut transpose): (Vec<_>, Vec<_>) =
            (entries().collect(), entries().map(|(a, b, bits)| (b, a, bits)).collect());
        matrix.sort_unstable();
        transpose.sort_unstable();
        if matrix == transpose {
            matrix.retain(|&(a, b, _)| a <= b);
            self.edges = matrix.iter().map(|&(a, b, _)| (a, b)).collect();
            *weights = (0..).zip(matrix.iter().map(|&(_, _, bits)| f64::from_bits(bits))).collect();
        }
    }
}

fn is_weight(column: &str) -> bool {
    WEIGHTS.iter().any(|name| name.eq_ignore_ascii_case(column))
}
