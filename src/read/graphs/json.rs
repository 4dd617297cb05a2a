//! Reads node-link JSON, as NetworkX, D3, graphology, Cytoscape and vis.js write it.
//!
//! Only one record at a time is parsed in full: a whole tree would take ten times the file's size.

use std::borrow::Cow;

use indexmap::IndexMap;
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::GraphFile;
use crate::error::Result;
use crate::read::files::text::Text;

const END_KEYS: [[&str; 2]; 2] = [["source", "target"], ["from", "to"]];
const ID_KEYS: [&str; 2] = ["id", "key"];
/// The keys that Cytoscape adds to every record.
const CYTOSCAPE_KEYS: [&str; 3] = ["SUID", "selected", "shared_name"];

type Record = Map<String, Value>;

pub(in crate::read) fn may_have_links(text: &Text) -> bool {
    let has_key = |key: &&str| text.content.contains(&format!("\"{key}\""));
    has_key(&"adjacency") || END_KEYS.iter().any(|ends| ends.iter().all(has_key))
}

struct Json<'a, 'g> {
    text: &'a Text<'a>,
    content: &'a str,
    graph: &'a mut GraphFile<'g>,
    /// The nodes in the order of their records, since D3's links may name a node by its index.
    nodes: Vec<u32>,
    has_ids: bool,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let content = without_nan(&text.content);
    let root = serde_json::from_str(&content)
        .map_err(|cause| text.error(cause.line(), format!("this is not valid JSON: {cause}.")))?;
    Json { text, content: &content, graph, nodes: Vec::new(), has_ids: false }.read_graph(root, 0)
}

/// Replaces NaN and Infinity, which Python writes but JSON lacks, with null.
fn without_nan(content: &str) -> Cow<'_, str> {
    if !content.contains("NaN") && !content.contains("Infinity") {
        return content.into();
    }
    let mut replaced = String::new();
    let mut in_string = false;
    for part in content.split_inclusive('"') {
        match in_string {
            true => replaced.push_str(part),
            false => replaced.push_str(
                &["NaN", "-Infinity", "Infinity"]
                    .iter()
                    .fold(part.to_owned(), |part, word| part.replace(word, "null")),
            ),
        }
        let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        in_string ^= backslashes % 2 == 0;
    }
    replaced.into()
}

fn parse_shallow<'a, T: Deserialize<'a>>(raw: &'a RawValue) -> Option<T> {
    serde_json::from_str(raw.get()).ok()
}

/// Returns a value as the text of a cell. An object that stands for a node gives its id.
fn cell_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        Value::Null => "".into(),
        Value::Object(node) => ID_KEYS
            .iter()
            .chain(&["name"])
            .find_map(|key| node.get(*key))
            .map_or("".into(), cell_text),
        other => other.to_string().into(),
    }
}

/// Returns the line on which `raw` starts. It must be a slice of `content`.
fn line_of(raw: &RawValue, content: &str) -> usize {
    1 + content[..raw.get().as_ptr().addr() - content.as_ptr().addr()].matches('\n').count()
}

fn end_keys_of(record: &Record) -> Option<[&'static str; 2]> {
    END_KEYS.into_iter().find(|ends| ends.iter().all(|end| record.contains_key(*end)))
}

impl<'a> Json<'a, '_> {
    /// Parses a record, and flattens the fields that Cytoscape and graphology nest one level down.
    fn record(&self, raw: &RawValue) -> Result<Record> {
        let invalid = |cause| {
            self.text
                .error(line_of(raw, self.content), format!("this record cannot be read: {cause}."))
        };
        Ok(match serde_json::from_str(raw.get()).map_err(invalid)? {
            Value::Object(mut record) => match record.get("data") {
                Some(Value::Object(data))
                    if !record.contains_key("id") && end_keys_of(&record).is_none() =>
                {
                    data.clone()
                }
                _ => {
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
                record if end_keys_of(&record).is_some() => self.add_edge(raw, record),
                record if record.contains_key("id") => self.add_node(record),
                _ => Ok(()),
            });
        };
        let field = |names: &[&str]| names.iter().find_map(|name| fields.get(*name).copied());
        let (nodes, edges) = (field(&["nodes", "vertices"]), field(&["links", "edges"]));
        if let Some(inner) =
            field(&["elements", "graph"]).filter(|_| nodes.or(edges).is_none() && depth < 2)
        {
            return self.read_graph(inner, depth + 1);
        }
        let is_directed =
            |raw: &RawValue| raw.get() == "true" || raw.get().contains("\"directed\"");
        self.graph.is_directed = field(&["directed", "options"]).is_some_and(is_directed);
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
                self.set_edge_attributes(edge, &record, &[])?;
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
        for (name, value) in record
            .iter()
            .filter(|(key, _)| !is_from_cytoscape || !CYTOSCAPE_KEYS.contains(&key.as_str()))
        {
            match value {
                Value::Array(items) => items
                    .iter()
                    .try_for_each(|item| self.graph.set_on_node(node, name, &cell_text(item)))?,
                Value::Object(inner) => inner.iter().try_for_each(|(key, value)| {
                    self.graph.set_on_node(node, &format!("{name}.{key}"), &cell_text(value))
                })?,
                _ => self.graph.set_on_node(node, name, &cell_text(value))?,
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, raw: &RawValue, record: Record) -> Result<()> {
        let keys = end_keys_of(&record).unwrap_or(END_KEYS[0]);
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
        edge.map_or(Ok(()), |edge| self.set_edge_attributes(edge, &record, &keys))
    }

    fn set_edge_attributes(&mut self, edge: u32, record: &Record, ends: &[&str]) -> Result<()> {
        let is_attribute = |name: &str| {
            ![ends, &ID_KEYS, &CYTOSCAPE_KEYS, &["undirected"]]
                .iter()
                .any(|names| names.contains(&name))
        };
        let mut attributes = record.iter().filter(|(name, _)| is_attribute(name));
        attributes
            .try_for_each(|(name, value)| self.graph.set_on_edge(edge, name, &cell_text(value)))
    }
}
