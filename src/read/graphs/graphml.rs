//! Reads GraphML, with yEd's and Neo4j's dialects. Nested graphs are flattened.

use indexmap::IndexMap;

use super::GraphFile;
use super::words::boolean;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::read::files::xml::{self, Element, Visitor, as_boolean};

#[derive(Default)]
struct Key {
    name: String,
    is_boolean: bool,
    is_drawing: bool,
    default: Option<String>,
}

/// What a `<data>` belongs to.
#[derive(Clone, Copy)]
enum Owner {
    Node(u32),
    Edge(u32),
    Other,
}

struct GraphMl<'a, 'g> {
    graph: &'a mut GraphFile<'g>,
    /// The keys of nodes and those of edges, kept apart because one id may serve both.
    keys: [IndexMap<String, Key>; 2],
    /// The open `<key>`'s id, and whether it is for nodes and for edges.
    open_key: (String, [bool; 2]),
    owners: Vec<Owner>,
    /// The key of the open `<data>`, and how many elements are open within it.
    open_data: Option<(String, usize)>,
    has_label: bool,
    graph_count: usize,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let (keys, open_key, owners) = Default::default();
    let mut parser = GraphMl {
        graph,
        keys,
        open_key,
        owners,
        open_data: None,
        has_label: false,
        graph_count: 0,
    };
    xml::walk(text, &mut parser)?;
    let GraphMl { keys: [node_keys, edge_keys], graph_count, .. } = parser;
    for (id, key) in node_keys.iter().chain(&edge_keys) {
        graph.note_attribute_id(id, &key.name);
    }
    for key in node_keys.values() {
        key.default
            .iter()
            .try_for_each(|value| graph.set_default(&key.name, key.cell_text(value)))?;
    }
    for key in edge_keys.values().filter(|key| !key.is_drawing) {
        key.default.iter().try_for_each(|value| {
            graph.set_default_on_edges(&key.name, key.edge_cell(value, graph.is_legacy))
        })?;
    }
    if graph_count > 1 {
        graph.notes.push(format!("only the first of its {graph_count} graphs was read."));
    }
    Ok(())
}

impl Key {
    fn cell_text<'v>(&self, value: &'v str) -> &'v str {
        if self.is_boolean { as_boolean(value) } else { value }
    }

    /// Version 1 took a boolean 0 or 1 on an edge for a number.
    fn edge_cell<'v>(&self, value: &'v str, is_legacy: bool) -> &'v str {
        if is_legacy { value } else { self.cell_text(value) }
    }
}

impl GraphMl<'_, '_> {
    fn declare(&mut self, element: &Element) {
        let (id, domain) = (element.get("id").unwrap_or(""), element.get("for").unwrap_or("all"));
        self.open_key =
            (id.into(), ["node", "edge"].map(|class| domain == class || domain == "all"));
        for (keys, _) in self.keys.iter_mut().zip(self.open_key.1).filter(|&(_, applies)| applies) {
            let key = Key {
                name: element.get("attr.name").unwrap_or(id).into(),
                is_boolean: element.get("attr.type") == Some("boolean"),
                is_drawing: element.get("yfiles.type").is_some(),
                default: None,
            };
            keys.insert(id.into(), key);
        }
    }

    /// Sets a value on the open node or edge. An undeclared key's id serves as its name.
    fn set(&mut self, id: &str, value: &str) -> Result<()> {
        let undeclared = Key::default();
        let key = |class: usize| {
            self.keys[class].get(id).map_or((id, &undeclared), |key| (&*key.name, key))
        };
        match (self.owners.last(), key(0), key(1)) {
            (Some(&Owner::Node(node)), ("labels", _), _) if value.starts_with(':') => {
                value.split(':').try_for_each(|label| self.graph.set_on_node(node, "labels", label))
            }
            (Some(&Owner::Node(node)), (name, key), _) if !key.is_drawing => {
                self.graph.set_on_node(node, name, key.cell_text(value))
            }
            (Some(&Owner::Edge(edge)), _, (name, key)) if !key.is_drawing => {
                self.graph.set_on_edge(edge, name, key.edge_cell(value, self.graph.is_legacy))
            }
            _ => Ok(()),
        }
    }
}

impl Visitor for GraphMl<'_, '_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        if let Some((_, depth)) = &mut self.open_data {
            *depth += 1;
            return Ok(());
        }
        self.graph_count += usize::from(element.name == "graph" && self.owners.is_empty());
        let is_first_graph = self.graph_count <= 1;
        match element.name {
            "key" => self.declare(element),
            "data" => self.open_data = Some((element.get("key").unwrap_or("").into(), 0)),
            "node" if is_first_graph => {
                self.owners.push(Owner::Node(self.graph.declare_node(element.node_id()?)?));
                self.has_label = self.keys[0].contains_key("label");
                element.get("labels").iter().try_for_each(|labels| self.set("labels", labels))?;
            }
            "edge" if is_first_graph => {
                let edge = self.graph.add_edge(element.ends(), || element.line())?;
                self.owners.push(edge.map_or(Owner::Other, Owner::Edge));
                let is_directed = element.get("directed").and_then(boolean);
                edge.inspect(|&edge| self.graph.set_direction(edge, is_directed));
            }
            "graph" | "node" | "edge" | "hyperedge" | "port" => {
                self.owners.push(Owner::Other);
                if let Some(default) = element.get("edgedefault").filter(|_| is_first_graph) {
                    self.graph.directed.get_or_insert(default == "directed");
                }
                const HYPEREDGE_NOTE: &str = "its hyperedges were left out.";
                if element.name == "hyperedge"
                    && self.graph.notes.last().is_none_or(|last| last != HYPEREDGE_NOTE)
                {
                    self.graph.notes.push(HYPEREDGE_NOTE.into());
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, content: &str) -> Result<()> {
        match (&mut self.open_data, name) {
            (Some((key, 0)), _) => {
                let key = std::mem::take(key);
                self.open_data = None;
                return self.set(&key, content);
            }
            (Some((_, depth)), _) => *depth -= 1,
            (None, "graph" | "node" | "edge" | "hyperedge" | "port") => _ = self.owners.pop(),
            (None, "default") => {
                let (id, classes) = &self.open_key;
                for (keys, _) in self.keys.iter_mut().zip(classes).filter(|&(_, &applies)| applies)
                {
                    keys.entry(id.clone()).and_modify(|key| key.default = Some(content.into()));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// yEd's label stands before the elements that place it.
    fn text(&mut self, parent: &str, content: &str) -> Result<()> {
        match self.owners.last() {
            Some(&Owner::Node(node)) if parent == "NodeLabel" && !self.has_label => {
                self.has_label = true;
                self.graph.set_on_node(node, "label", content)
            }
            Some(&Owner::Edge(edge)) if parent == "EdgeLabel" => {
                self.graph.set_on_edge(edge, "label", content)
            }
            _ => Ok(()),
        }
    }
}
