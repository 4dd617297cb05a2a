//! Reads GEXF 1.1 to 1.3. The periods of a dynamic network are merged.

use indexmap::IndexMap;

use super::GraphFile;
use crate::error::Result;
use crate::read::columns::list;
use crate::read::files::text::Text;
use crate::read::files::xml::{self, Element, Visitor, as_boolean};

#[derive(Default)]
struct Attribute {
    title: String,
    kind: String,
    default: Option<String>,
}

impl Attribute {
    fn cell_text(&self, value: &str) -> String {
        match &*self.kind {
            "boolean" => as_boolean(value).into(),
            kind if kind.starts_with("list") && !list::is_list(value) => value.replace(',', ";"),
            _ => value.into(),
        }
    }
}

struct Gexf<'a, 'g> {
    graph: &'a mut GraphFile<'g>,
    /// The attributes of nodes and those of edges, each by id.
    attributes: [IndexMap<String, Attribute>; 2],
    /// The index in `attributes` of the class that is being declared.
    class: Option<usize>,
    /// The stack of open nodes, since nodes may be nested.
    open_nodes: Vec<u32>,
    /// The open edge, which is `Some(None)` if it lacks an end.
    edge: Option<Option<u32>>,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let mut parser = Gexf {
        graph,
        attributes: Default::default(),
        class: None,
        open_nodes: Vec::new(),
        edge: None,
    };
    xml::walk(text, &mut parser)?;
    let [node_attributes, edge_attributes] = parser.attributes;
    for attribute in node_attributes.values() {
        attribute.default.iter().try_for_each(|value| {
            graph.set_default(&attribute.title, &attribute.cell_text(value))
        })?;
    }
    for attribute in edge_attributes.values() {
        attribute
            .default
            .iter()
            .for_each(|value| graph.set_default_on_edges(&attribute.title, value));
    }
    Ok(())
}

impl Gexf<'_, '_> {
    fn set(&mut self, id: &str, value: &str) -> Result<()> {
        let undeclared = Attribute { title: id.into(), ..Attribute::default() };
        let attribute =
            self.attributes[usize::from(self.edge.is_some())].get(id).unwrap_or(&undeclared);
        match (self.edge, self.open_nodes.last()) {
            (Some(Some(edge)), _) => self.graph.set_on_edge(edge, &attribute.title, value),
            (None, Some(&node)) => {
                self.graph.set_on_node(node, &attribute.title, &attribute.cell_text(value))
            }
            _ => Ok(()),
        }
    }
}

impl Visitor for Gexf<'_, '_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        let get = |name| element.get(name).unwrap_or("");
        match element.name {
            "graph" => {
                self.graph.is_directed |= get("defaultedgetype") == "directed";
                if get("mode") == "dynamic" && self.graph.notes.is_empty() {
                    self.graph
                        .notes
                        .push("its times were left out, and all periods merged.".into());
                }
            }
            "attributes" => {
                self.class = ["node", "edge"].iter().position(|&class| class == get("class"))
            }
            "attribute" => {
                let title = element.get("title").unwrap_or(get("id")).into();
                let attribute = Attribute { title, kind: get("type").into(), default: None };
                if let Some(class) = self.class {
                    self.attributes[class].insert(get("id").into(), attribute);
                }
            }
            "node" => {
                let node = self.graph.declare_node(element.node_id()?)?;
                self.open_nodes.push(node);
                self.graph.set_on_node(node, "label", get("label"))?;
            }
            "edge" => {
                self.edge = Some(self.graph.add_edge(element.ends(), || element.line())?);
                self.graph.is_directed |= get("type") == "directed";
                if let Some(Some(edge)) = self.edge {
                    self.graph.set_on_edge(edge, "weight", element.get("weight").unwrap_or("1"))?;
                }
            }
            "attvalue" => self.set(element.get("for").unwrap_or(get("id")), get("value"))?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, content: &str) -> Result<()> {
        match name {
            "node" => _ = self.open_nodes.pop(),
            "edge" => self.edge = None,
            "default" => {
                if let Some((_, last)) =
                    self.class.and_then(|class| self.attributes[class].last_mut())
                {
                    last.default = Some(content.into());
                }
            }
            _ => {}
        }
        Ok(())
    }
}
