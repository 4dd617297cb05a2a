//! Reads node-link JSON, as NetworkX, D3, graphology, Cytoscape, vis.js and VOSviewer write it.
//!
//! Only one record at a time is parsed in full: a whole tree would take ten times the file's size.

mod values;

use indexmap::IndexMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::GraphFile;
use crate::error::Result;
use crate::read::files::text::Text;
use values::{
    ID_KEYS, Record, cell_text, direction, for_each_cell, line_of, parse_shallow, without_nan,
};

const END_KEYS: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["source_id", "target_id"]];
/// The keys that Cytoscape adds to every record.
const CYTOSCAPE_KEYS: [&str; 3] = ["SUID", "selected", "shared_name"];
/// VOSviewer places and colours each item, and sizes it by its links.
const VOSVIEWER_DRAWING: &[&str] =
    &["x", "y", "cluster", "weights.Links", "weights.Total link strength"];

/// Version 1 did not know VOSviewer's keys.
fn end_keys(is_legacy: bool) -> &'static [[&'static str; 2]] {
    &END_KEYS[..END_KEYS.len() - usize::from(is_legacy)]
}

pub(in crate::read) fn may_have_links(text: &Text, is_legacy: bool) -> bool {
    let has_key = |key: &&str| text.content.contains(&format!("\"{key}\""));
    has_key(&"adjacency") || end_keys(is_legacy).iter().any(|ends| ends.iter().all(has_key))
}

struct Json<'a, 'g> {
    text: &'a Text<'a>,
    content: &'a str,
    graph: &'a mut GraphFile<'g>,
    /// The nodes in the order of their records, since D3's links may name a node by its index.
    nodes: Vec<u32>,
    has_ids: bool,
    is_from_networkx: bool,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let content = without_nan(&text.content);
    let root = serde_json::from_str(&content)
        .map_err(|cause| text.error(cause.line(), format!("this is not valid JSON: {cause}.")))?;
    Json {
        text,
        content: &content,
        graph,
        nodes: Vec::new(),
        has_ids: false,
        is_from_networkx: false,
    }
    .read_graph(root, 0)
}

impl<'a> Json<'a, '_> {
    fn end_keys_of(&self, record: &Record) -> Option<[&'static str; 2]> {
        let mut known = end_keys(self.graph.is_legacy).iter().copied();
        known.find(|ends| ends.iter().all(|end| record.contains_key(*end)))
    }

    /// Parses a record, and flattens the fields that Cytoscape and graphology nest one level down.
    fn record(&self, raw: &RawValue) -> Result<Record> {
        let invalid = |cause| {
            self.text
                .error(line_of(raw, self.content), format!("this record cannot be read: {cause}."))
        };
        Ok(match serde_json::from_str(raw.get()).map_err(invalid)? {
            Value::Object(mut record) => match record.get("data") {
                Some(Value::Object(data))
                    if !record.contains_key("id") && self.end_keys_of(&record).is_none() =>
                {
                    data.clone()
                }
                _ => {
                    // Beside an id, as NetworkX writes it, a key is an attribute.
                    if let Some(id) = record.get("id").filter(|_| !self.graph.is_legacy).cloned() {
                        record.shift_insert(0, "id".into(), id);
                    }
                    for wrapper in ["attributes", "metadata", "properties", "data"] {
                        if let Some(Value::Object(inner)) = record.get(wrapper).cloned() {
                            record.shift_remove(wrapper);
                            inner
                                .into_iter()
                                .for_each(|(key, value)| _ = record.entry(key).or_insert(value));
                        }
                    }
                    record
                }
            },
            Value::Array(items) if items.len() > 1 => {
                ["source", "target", "weight"].map(String::from).into_iter().zip(items).collect()
            }
            id => [("id".to_owned(), id)].into_iter().collect(),
        })
    }

    fn read_graph(&mut self, raw: &'a RawValue, depth: usize) -> Result<()> {
        let Some(fields) = parse_shallow::<IndexMap<String, &RawValue>>(raw) else {
            let records: Vec<&RawValue> = parse_shallow(raw).unwrap_or_default();
            return records.into_iter().try_for_each(|raw| match self.record(raw)? {
                record if self.end_keys_of(&record).is_some() => self.add_edge(raw, record),
                record if record.contains_key("id") => self.add_node(record),
                _ => Ok(()),
            });
        };
        let field = |names: &[&str]| names.iter().find_map(|name| fields.get(*name).copied());
        let is_current = !self.graph.is_legacy;
        let items =
            field(&["items"]).filter(|_| is_current && (depth > 0 || fields.contains_key("links")));
        let (nodes, edges) = (field(&["nodes", "vertices"]).or(items), field(&["links", "edges"]));
        if let Some(raw) = field(&["directed", "options"]) {
            self.graph.directed = direction(&parse_shallow(raw).unwrap_or_default());
        }
        let inner = field(&["elements", "graph"]).or(field(&["network"]).filter(|_| is_current));
        if let Some(inner) = inner.filter(|_| nodes.or(edges).is_none() && depth < 2) {
            return self.read_graph(inner, depth + 1);
        }
        if items.is_some() {
            (self.graph.directed, self.graph.drawing_attributes) = (Some(false), VOSVIEWER_DRAWING);
        }
        let multigraph = field(&["multigraph"]).and_then(parse_shallow::<bool>);
        (self.is_from_networkx, self.graph.is_multigraph) =
            (multigraph.is_some(), multigraph == Some(true));
        for raw in nodes.and_then(parse_shallow::<Vec<_>>).unwrap_or_default() {
            self.add_node(self.record(raw)?)?;
        }
        for (id, raw) in nodes.and_then(parse_shallow::<IndexMap<String, _>>).unwrap_or_default() {
            let mut record = self.record(raw)?;
            record.insert("id".into(), id.into());
            self.add_node(record)?;
        }
        self.graph.prefers_labels = !self.has_ids;
        for raw in edges.and_then(parse_shallow::<Vec<_>>).unwrap_or_default() {
            self.add_edge(raw, self.record(raw)?)?;
        }
        let lists: Vec<Vec<&RawValue>> =
            field(&["adjacency"]).and_then(parse_shallow).unwrap_or_default();
        for (source, list) in self.nodes.clone().into_iter().zip(&lists) {
            for raw in list {
                let record = self.record(raw)?;
                let target =
                    self.graph.endpoint(&record.get("id").map(cell_text).unwrap_or_default())?;
                let edge = self.graph.add_edge_between(source, target)?;
                self.set_edge_attributes(edge, record, &[])?;
            }
        }
        if !lists.is_empty() {
            self.graph.deduplicate_symmetric();
        }
        Ok(())
    }

    /// Adds a node. Without an id, it goes by its name, or else by its index in the list.
    fn add_node(&mut self, mut record: Record) -> Result<()> {
        // graphology's attributes may have an id of their own.
        let keys = if record.keys().next().is_some_and(|first| first == "key") {
            ["key", "id"]
        } else {
            ID_KEYS
        };
        let id = keys
            .iter()
            .find_map(|key| record.shift_remove(*key))
            .filter(|id| !cell_text(id).trim().is_empty());
        self.has_ids |= id.is_some();
        let id = id.or_else(|| {
            record.get("name").cloned().filter(|name| {
                !cell_text(name).trim().is_empty() && self.graph.find(&cell_text(name)).is_none()
            })
        });
        let node = self.graph.declare_node(&cell_text(&id.unwrap_or(self.nodes.len().into())))?;
        self.nodes.push(node);
        let is_from_cytoscape = record.contains_key("SUID");
        record.retain(|key, _| !is_from_cytoscape || !CYTOSCAPE_KEYS.contains(&key.as_str()));
        for_each_cell(&record, &mut |name, cell| self.graph.set_on_node(node, name, cell))
    }

    fn add_edge(&mut self, raw: &RawValue, record: Record) -> Result<()> {
        let keys = self.end_keys_of(&record).unwrap_or(END_KEYS[0]);
        let values = keys.map(|key| record.get(key).unwrap_or(&Value::Null));
        let ids = values.map(cell_text);
        let node_by_index = |side: usize| {
            let is_index = !self.has_ids
                || self.graph.find(&ids[side]).is_none()
                    && self.graph.find("0").or(self.graph.find("1")).is_none();
            self.nodes
                .get(usize::try_from(values[side].as_u64().filter(|_| is_index)?).ok()?)
                .copied()
        };
        let edge = match node_by_index(0).zip(node_by_index(1)) {
            Some((source, target)) => Some(self.graph.add_edge_between(source, target)?),
            None => self.graph.add_edge([&ids[0], &ids[1]], || line_of(raw, self.content))?,
        };
        edge.map_or(Ok(()), |edge| self.set_edge_attributes(edge, record, &keys))
    }

    fn set_edge_attributes(&mut self, edge: u32, mut record: Record, ends: &[&str]) -> Result<()> {
        let flag = |key: &str| record.get(key).and_then(Value::as_bool);
        self.graph.set_direction(edge, flag("directed").or(flag("undirected").map(|flag| !flag)));
        // NetworkX's key may be a kind of link, whereas graphology's is an id.
        let ids = &ID_KEYS[..ID_KEYS.len() - usize::from(self.is_from_networkx)];
        let not_attributes =
            [ends, ids, &CYTOSCAPE_KEYS, &["directed", "undirected", "shared_interaction"]];
        record.retain(|name, _| !not_attributes.iter().any(|names| names.contains(&&**name)));
        for_each_cell(&record, &mut |name, cell| self.graph.set_on_edge(edge, name, cell))
    }
}
