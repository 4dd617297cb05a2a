//! The contents of a graph file, whatever its format.

mod edges;
mod to_draft;
mod to_links;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::Kind;
use crate::read::limits;
use crate::read::result_columns::{DISTANCE_ID, MODE_ID};
use edges::EdgeColumn;
pub(super) use edges::parse_number;

/// The names of the two modes of a matrix, unless the format has others.
pub(super) const ROWS_AND_COLUMNS: [&str; 2] = ["row", "column"];

type Map<T> = IndexMap<String, T, FxBuildHasher>;

#[derive(Default)]
pub(in crate::read) struct GraphFile<'a> {
    pub(super) name: &'a str,
    /// For each node's id, whether the node is declared, and not only named by an edge.
    nodes: Map<bool>,
    columns: Map<Cells>,
    /// The types that the format gives to columns.
    kinds: Map<Kind>,
    /// The nodes of the second mode. This is empty if there is only one.
    second_mode: FxHashSet<u32>,
    edges: Vec<(u32, u32)>,
    /// Whether each edge has a direction, as far as the edges say so themselves.
    edge_directions: Vec<Option<bool>>,
    edge_columns: Map<EdgeColumn>,
    /// Whether each edge has a mirror image, and the two stand for one link.
    is_listed_twice: bool,
    /// The bytes that the cells take. Default values can make this far more than the file's size.
    bytes: usize,
    /// The number of edges that lack an end.
    incomplete_edges: usize,
    first_incomplete_line: usize,
    /// Whether to read as for stored work of version 1.
    pub(super) is_legacy: bool,
    /// Whether the edges have a direction, if the file says.
    pub(super) directed: Option<bool>,
    /// Whether the attribute `key` serves to tell parallel edges apart.
    pub(super) is_multigraph: bool,
    /// The attribute that the file names as the weight, whatever its title.
    pub(super) weight_title: Option<String>,
    /// The names of the modes, if they are not [`ROWS_AND_COLUMNS`].
    pub(super) mode_names: Option<[&'static str; 2]>,
    /// The attributes of nodes that only serve a drawing in this format.
    pub(super) drawing_attributes: &'static [&'static str],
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

    /// Declares a node of a network that may have two modes. `mode` is 0 or 1.
    pub(super) fn declare_in_mode(&mut self, id: &str, mode: usize) -> Result<u32> {
        self.declare_node(id).inspect(|&node| self.second_mode.extend((mode == 1).then_some(node)))
    }

    /// Returns the node at an end of an edge, which is added if it is new, but not declared.
    pub fn endpoint(&mut self, id: &str) -> Result<u32> {
        let node = get_or_insert(&mut self.nodes, id.trim()).0;
        limits::NODES.check(self.nodes.len(), self.name).map(|()| node)
    }

    pub fn set_on_node(&mut self, node: u32, column: &str, value: &str) -> Result<()> {
        if !value.trim().is_empty() {
            get_or_insert(&mut self.columns, column).1.push(node, value.trim());
            self.charge_cells(1, value)?;
        }
        limits::COLUMNS.check(self.columns.len(), self.name)
    }

    pub(super) fn has_column(&self, column: &str) -> bool {
        self.columns.contains_key(column)
    }

    /// Says that a column's numbers stand for groups, and are no amounts.
    pub(super) fn declare_partition(&mut self, column: &str) {
        // Only a column without a type is checked for whether it merely restates the modes.
        if self.second_mode.is_empty() && !self.is_legacy {
            self.kinds.insert(column.into(), Kind::Category);
        }
    }

    /// Takes what our own exports say of an attribute through its `id`.
    pub(super) fn note_attribute_id(&mut self, id: &str, title: &str) {
        match id {
            MODE_ID => _ = self.kinds.insert(title.into(), Kind::Mode),
            DISTANCE_ID => self.weight_title = Some(title.into()),
            _ => {}
        }
    }

    /// Counts memory towards the limit.
    pub(super) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        limits::BYTES.check(self.bytes, self.name)
    }

    fn charge_cells(&mut self, count: usize, value: &str) -> Result<()> {
        self.charge((value.len() + size_of::<(u32, usize)>()).saturating_mul(count))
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
}
