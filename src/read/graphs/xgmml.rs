//! Reads XGMML, as Cytoscape writes it. Groups are flattened.

use super::GraphFile;
use super::words::boolean;
use crate::error::Result;
use crate::read::files::text::Text;
use crate::read::files::xml::{self, Element, Visitor, as_boolean};

/// Cytoscape adds these to every node and edge, and they repeat its label or its interaction.
const BOOKKEEPING: [&str; 5] =
    ["SUID", "selected", "shared name", "shared interaction", "canonicalName"];

/// An open element.
#[derive(Clone)]
enum Open {
    Node(u32),
    Edge(u32),
    /// A list of values, with the attribute's name and the depth of its node or edge.
    List(String, usize),
    Other,
}

struct Xgmml<'a, 'g> {
    graph: &'a mut GraphFile<'g>,
    open: Vec<Open>,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    graph.prefers_labels = true;
    xml::walk(text, &mut Xgmml { graph, open: Vec::new() })
}

impl Xgmml<'_, '_> {
    fn read_attribute(&mut self, element: &Element) -> Result<Open> {
        let (name, depth) = match self.open.last() {
            Some(Open::List(name, depth)) => (&**name, *depth),
            Some(Open::Node(_) | Open::Edge(_)) => {
                (element.get("name").unwrap_or(""), self.open.len() - 1)
            }
            _ => return Ok(Open::Other),
        };
        if name.is_empty() || name.starts_with("__") || BOOKKEEPING.contains(&name) {
            return Ok(Open::Other);
        }
        let value = element.get("value").unwrap_or("");
        let value = if element.get("type") == Some("boolean") { as_boolean(value) } else { value };
        match self.open[depth] {
            _ if element.get("type") == Some("list") => return Ok(Open::List(name.into(), depth)),
            Open::Node(node) => self.graph.set_on_node(node, name, value)?,
            Open::Edge(edge) => self.graph.set_on_edge(edge, name, value)?,
            _ => {}
        }
        Ok(Open::Other)
    }

    fn read_edge(&mut self, element: &Element) -> Result<Open> {
        let Some(edge) = self.graph.add_edge(element.ends(), || element.line())? else {
            return Ok(Open::Other);
        };
        self.graph.set_direction(edge, element.get("directed").and_then(boolean));
        for name in ["label", "weight"] {
            element.get(name).map_or(Ok(()), |value| self.graph.set_on_edge(edge, name, value))?;
        }
        Ok(Open::Edge(edge))
    }
}

impl Visitor for Xgmml<'_, '_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        let opened = match element.name {
            "graph" if self.open.is_empty() => {
                self.graph.directed = element.get("directed").and_then(boolean).or(Some(false));
                Open::Other
            }
            // A group refers to members that are declared elsewhere.
            _ if element.get("href").is_some() => Open::Other,
            "node" => {
                let node = self.graph.declare_node(element.node_id()?)?;
                self.graph.set_on_node(node, "label", element.get("label").unwrap_or(""))?;
                Open::Node(node)
            }
            "edge" => self.read_edge(element)?,
            "att" => self.read_attribute(element)?,
            _ => Open::Other,
        };
        self.open.push(opened);
        Ok(())
    }

    fn close(&mut self, _name: &str, _content: &str) -> Result<()> {
        self.open.pop();
        Ok(())
    }
}
