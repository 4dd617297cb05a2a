//! What a graph file says, whatever its format.

mod handover;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::cell::Decimal;
use crate::read::limits;
use crate::read::tables::header::WEIGHTS;

type Map<T> = IndexMap<String, T, FxBuildHasher>;

#[derive(Default)]
pub(in crate::read) struct GraphFile<'a> {
    name: &'a str,
    /// Whether each is declared, and not only named by an edge.
    nodes: Map<bool>,
    columns: Map<Cells>,
    edges: Vec<(u32, u32)>,
    /// Each attribute of the edges, with those of its values that are numbers.
    edge_columns: Map<Vec<(u32, f64)>>,
    /// Defaults can make far more of these than the file has.
    bytes: usize,
    /// How many edges lack an end, and the line of the first.
    endless: (usize, usize),
    pub is_directed: bool,
    /// Whether the ids only count the nodes, so that labels are the user's own ids.
    pub prefers_labels: bool,
    pub notes: Vec<String>,
}

fn entry<'m, T: Default>(map: &'m mut Map<T>, key: &str) -> (u32, &'m mut T) {
    let at = map.get_index_of(key).unwrap_or_else(|| map.insert_full(key.into(), T::default()).0);
    (at as u32, &mut map[at])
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

    pub fn node(&mut self, id: &str) -> Result<u32> {
        self.end(id).inspect(|&node| self.nodes[node as usize] = true)
    }

    /// The node at an end of an edge, which may not be declared.
    pub fn end(&mut self, id: &str) -> Result<u32> {
        let node = entry(&mut self.nodes, id.trim()).0;
        limits::NODES.check(self.nodes.len(), self.name).map(|()| node)
    }

    pub fn set(&mut self, node: u32, column: &str, value: &str) -> Result<()> {
        if !value.trim().is_empty() {
            entry(&mut self.columns, column).1.push(node, value.trim());
            self.bytes = self.bytes.saturating_add(value.len() + size_of::<(u32, usize)>());
        }
        limits::COLUMNS.check(self.columns.len(), self.name)?;
        limits::BYTES.check(self.bytes, self.name)
    }

    /// Gives `value` to the nodes that have none.
    pub fn set_default(&mut self, column: &str, value: &str) -> Result<()> {
        let all = (value.len() + size_of::<(u32, usize)>()).saturating_mul(self.nodes.len());
        limits::BYTES.check(self.bytes.saturating_add(all), self.name)?;
        let cells = self.columns.get(column).into_iter().flat_map(Cells::iter);
        let filled: FxHashSet<u32> = cells.map(|(node, _)| node).collect();
        let mut empty = (0..self.nodes.len() as u32).filter(|node| !filled.contains(node));
        empty.try_for_each(|node| self.set(node, column, value))
    }

    pub fn link(&mut self, source: u32, target: u32) -> Result<u32> {
        self.edges.push((source, target));
        limits::EDGES.check(self.edges.len(), self.name).map(|()| self.edges.len() as u32 - 1)
    }

    /// `None` if an end is missing.
    pub fn edge(
        &mut self,
        [source, target]: [&str; 2],
        line: impl FnOnce() -> usize,
    ) -> Result<Option<u32>> {
        if source.trim().is_empty() || target.trim().is_empty() {
            self.endless =
                (self.endless.0 + 1, if self.endless.0 == 0 { line() } else { self.endless.1 });
            return Ok(None);
        }
        let (source, target) = (self.end(source)?, self.end(target)?);
        self.link(source, target).map(Some)
    }

    pub fn set_on_edge(&mut self, edge: u32, column: &str, value: &str) -> Result<()> {
        let number =
            Decimal::Point.parse(value.trim()).or_else(|| Decimal::Comma.parse(value.trim()));
        entry(&mut self.edge_columns, column).1.extend(number.map(|number| (edge, number)));
        limits::COLUMNS.check(self.edge_columns.len(), self.name)
    }

    pub fn set_default_on_edges(&mut self, column: &str, value: &str) {
        let values = &mut entry(&mut self.edge_columns, column).1;
        // Of two values for an edge the later counts.
        if let Some(number) = Decimal::Point.parse(value.trim()).filter(|_| is_weight(column)) {
            values.splice(..0, (0..self.edges.len() as u32).map(|edge| (edge, number)));
        }
    }

    /// An entry of a matrix, where zero is no edge.
    pub fn entry(&mut self, source: u32, target: u32, weight: f64) -> Result<()> {
        if weight != 0.0 {
            let edge = self.link(source, target)?;
            entry(&mut self.edge_columns, "weight").1.push((edge, weight));
        }
        Ok(())
    }

    /// A symmetric matrix lists each edge twice, which must not double its weight.
    pub fn drop_mirror_images(&mut self) {
        let Some(weights) =
            self.edge_columns.get_mut("weight").filter(|all| all.len() == self.edges.len())
        else {
            return;
        };
        let entries = || {
            self.edges
                .iter()
                .zip(weights.iter())
                .map(|(&(a, b), weight)| (a, b, weight.1.to_bits()))
        };
        let (mut upper, mut lower): (Vec<_>, Vec<_>) =
            (entries().collect(), entries().map(|(a, b, bits)| (b, a, bits)).collect());
        upper.sort_unstable();
        lower.sort_unstable();
        if upper == lower {
            upper.retain(|&(a, b, _)| a <= b);
            self.edges = upper.iter().map(|&(a, b, _)| (a, b)).collect();
            *weights = (0..).zip(upper.iter().map(|entry| f64::from_bits(entry.2))).collect();
        }
    }
}

fn is_weight(column: &str) -> bool {
    WEIGHTS.iter().any(|name| name.eq_ignore_ascii_case(column))
}
