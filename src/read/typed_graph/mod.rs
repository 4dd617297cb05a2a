//! A graph that a program gives from memory, with its ids exact and its columns typed.
//!
//! As JSON it is also how the JavaScript library sends such a graph, and how a project stores it.
//! So every version must open for good. docs/graph-files.md describes it.

mod builder;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

pub use builder::GraphBuilder;

use super::columns::{Kind, RawColumn};
use super::draft::Draft;
use super::files::File;
use super::links::weight_fault;
use crate::error::{Error, Result};
use crate::wording::quoted;

/// The graph's name in summaries, in errors and in a project.
const FILE_NAME: &str = "graph.json";
/// How the JSON begins. The version follows.
const SIGNATURE: &str = r#"{"coterie_graph":"#;
const VERSION: u32 = 1;

/// Edges and values refer to a node by its index in `nodes`.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct TypedGraph {
    #[serde(rename = "coterie_graph")]
    version: u32,
    nodes: Vec<String>,
    edges: Vec<(u32, u32)>,
    /// The weights of the first edges. Any later edge has none.
    weights: Vec<Option<f64>>,
    columns: Vec<TypedColumn>,
    #[serde(default)]
    directed: bool,
    /// The values of these refer to an edge by its index in `edges`.
    #[serde(default)]
    edge_columns: Vec<TypedColumn>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct TypedColumn {
    name: String,
    /// Without a kind, the values are read as the cells of a table are.
    kind: Option<Kind>,
    /// Numbers are text too, in digits that give the same bits when parsed.
    values: Vec<(u32, String)>,
}

impl Default for TypedGraph {
    fn default() -> Self {
        Self {
            version: VERSION,
            nodes: vec![],
            edges: vec![],
            weights: vec![],
            columns: vec![],
            directed: false,
            edge_columns: vec![],
        }
    }
}

impl TypedGraph {
    pub(super) fn is_in(file: &File) -> bool {
        file.bytes.starts_with(SIGNATURE.as_bytes())
    }

    pub(super) fn from_file(file: &File) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            coterie_graph: u32,
        }
        let fault = |cause: String| Error::in_file(&file.name, cause);
        if serde_json::from_slice(&file.bytes).is_ok_and(|of: Versioned| of.coterie_graph > VERSION)
        {
            return Err(fault(
                "this was saved by a newer Coterie. Update Coterie to open it.".into(),
            ));
        }
        serde_json::from_slice(&file.bytes)
            .map_err(|cause| fault(format!("this graph is damaged: {cause}.")))
    }

    pub fn to_file(&self) -> File<'static> {
        File::new(FILE_NAME, serde_json::to_vec(self).expect("a graph has only strings as keys"))
    }

    /// `name` is that of the file that the graph came from, if it came from one.
    pub(super) fn add_to(&self, draft: &mut Draft, name: Option<&str>) -> Result<()> {
        let name = name.unwrap_or(FILE_NAME);
        self.validate().map_err(|cause| Error::Setting(format!("In the graph, {cause}")))?;
        draft.begin_file(name, "a network with typed columns", Vec::new());
        draft.file().has_links = !self.edges.is_empty();
        let nodes: Vec<u32> =
            self.nodes.iter().map(|id| draft.exact_node(id)).collect::<Result<_>>()?;
        let first_row = draft.links.len();
        draft.links.declare_directed(self.directed);
        for (index, &(source, target)) in self.edges.iter().enumerate() {
            let weight = self.weights.get(index).copied().flatten();
            draft.add_edge(nodes[source as usize], nodes[target as usize], weight)?;
        }
        for TypedColumn { name, kind, values } in &self.edge_columns {
            let column = draft.links.columns.column(name);
            if let Some(kind) = kind {
                draft.links.columns.declare_kind(column, *kind);
            }
            for (edge, value) in values {
                draft.set_link_cell(first_row + *edge as usize, column, value)?;
            }
        }
        for TypedColumn { name, kind, values } in &self.columns {
            let is_missing = |value: &str| *kind == Some(Kind::Number) && value == "NaN";
            let known = values.iter().filter(|(_, value)| !is_missing(value));
            let cells = known.map(|(node, value)| (nodes[*node as usize], &**value)).collect();
            let column = RawColumn {
                cells,
                holds_tags: *kind == Some(Kind::Tags),
                kind: *kind,
                declared: *kind,
            };
            draft.add_column(name, column)?;
        }
        Ok(())
    }

    /// On failure, returns what is wrong as the end of a sentence.
    fn validate(&self) -> std::result::Result<(), String> {
        let id = |node: u32| match self.nodes.get(node as usize) {
            Some(id) => Ok(id),
            None => Err(format!("there is no node with the index {node}.")),
        };
        if self.nodes.iter().any(String::is_empty) {
            return Err("a node has an empty id.".into());
        }
        for (index, &(source, target)) in self.edges.iter().enumerate() {
            let (source, target) = (id(source)?, id(target)?);
            if let Some(fault) = self.weights.get(index).copied().flatten().and_then(weight_fault) {
                return Err(format!("between {} and {}, {fault}", quoted(source), quoted(target)));
            }
        }
        for TypedColumn { name, values, .. } in &self.edge_columns {
            if values.iter().any(|(edge, _)| *edge as usize >= self.edges.len()) {
                return Err(format!("{} has more values than there are edges.", quoted(name)));
            }
        }
        let mut names = FxHashSet::default();
        for TypedColumn { name, kind, values } in &self.columns {
            let column = quoted(name);
            if name.is_empty() || !names.insert(name) {
                return Err(format!(
                    "each column needs a name of its own, but {column} is empty or taken."
                ));
            }
            let mut has_value = FxHashSet::default();
            for (node, value) in values {
                let id = id(*node)?;
                if *kind != Some(Kind::Tags) && !has_value.insert(node) {
                    let id = quoted(id);
                    return Err(format!("{id} has two values in {column}. Only tags allow that."));
                }
                if *kind == Some(Kind::Number) && value.parse().ok().is_none_or(f64::is_infinite) {
                    let (id, value) = (quoted(id), quoted(value));
                    return Err(format!(
                        "{id} has {value} in {column}, which is no finite number."
                    ));
                }
            }
        }
        Ok(())
    }
}
