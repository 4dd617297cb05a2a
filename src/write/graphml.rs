//! GraphML, with the keys that Gephi takes for a drawing.

use std::fmt::Write;

use super::styled_graph::{AttributeType, Node, StyledGraph};
use super::xml::{Escaped, document};

const DRAWING_KEYS: [(&str, &str); 6] =
    [("label", "string"), ("x", "float"), ("y", "float"), ("r", "int"), ("g", "int"), ("b", "int")];

pub(crate) fn bytes(graph: &StyledGraph) -> Vec<u8> {
    document(|out| {
        writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
        let mut key = |id: &str, domain: &str, name: &str, attribute_type: &str| {
            writeln!(
                out,
                r#"<key id="{id}" for="{domain}" attr.name="{}" attr.type="{attribute_type}"/>"#,
                Escaped(name)
            )
        };
        DRAWING_KEYS
            .iter()
            .try_for_each(|(name, attribute_type)| key(name, "node", name, attribute_type))?;
        for (index, attribute) in graph.attributes.iter().enumerate() {
            let attribute_type = match attribute.attribute_type {
                AttributeType::Text => "string",
                AttributeType::Real => "double",
                AttributeType::Integer => "int",
            };
            key(&format!("d{index}"), "node", &attribute.name, attribute_type)?;
        }
        if graph.is_weighted() {
            key("weight", "edge", "weight", "double")?;
        }
        writeln!(out, r#"<graph edgedefault="undirected">"#)?;
        for Node { id, label, position: [x, y], colour: [r, g, b], values } in graph.nodes() {
            write!(out, r#"<node id="{}">"#, Escaped(id))?;
            let drawing: [&dyn std::fmt::Display; 6] = [&Escaped(label), &x, &y, &r, &g, &b];
            for ((key, _), value) in DRAWING_KEYS.iter().zip(drawing) {
                write!(out, r#"<data key="{key}">{value}</data>"#)?;
            }
            for (index, value) in values {
                write!(out, r#"<data key="d{index}">{}</data>"#, Escaped(&value))?;
            }
            writeln!(out, "</node>")?;
        }
        for (source, target, weight) in graph.edges() {
            write!(out, r#"<edge source="{}" target="{}""#, Escaped(source), Escaped(target))?;
            match graph.is_weighted() {
                true => writeln!(out, r#"><data key="weight">{weight}</data></edge>"#)?,
                false => writeln!(out, "/>")?,
            }
        }
        writeln!(out, "</graph>\n</graphml>")
    })
}
