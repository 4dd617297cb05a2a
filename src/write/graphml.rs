//! GraphML, with the keys that Gephi takes for a drawing.

use std::fmt::Write;

use super::styled_graph::{AttributeType, Node, StyledGraph};
use super::xml::{Escaped, document};
use crate::read::result_columns::DISTANCE_ID;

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
        for attribute in &graph.attributes {
            let attribute_type = match attribute.attribute_type {
                AttributeType::Text => "string",
                AttributeType::Real => "double",
                AttributeType::Integer => "int",
            };
            key(&attribute.id, "node", &attribute.name, attribute_type)?;
        }
        let links = &graph.links;
        let weight_id = if links.are_distances() { DISTANCE_ID } else { "weight" };
        links.weight_title.map_or(Ok(()), |title| key(weight_id, "edge", title, "double"))?;
        for (index, (title, is_numeric)) in links.columns.iter().enumerate() {
            key(
                &format!("e{index}"),
                "edge",
                title,
                if *is_numeric { "double" } else { "string" },
            )?;
        }
        writeln!(out, r#"<graph edgedefault="{}">"#, graph.direction())?;
        for Node { id, label, position: [x, y], colour: [r, g, b], values } in graph.nodes() {
            write!(out, r#"<node id="{}">"#, Escaped(id))?;
            let drawing: [&dyn std::fmt::Display; 6] = [&Escaped(label), &x, &y, &r, &g, &b];
            for ((key, _), value) in DRAWING_KEYS.iter().zip(drawing) {
                write!(out, r#"<data key="{key}">{value}</data>"#)?;
            }
            for (index, value) in values {
                let id = &graph.attributes[index].id;
                write!(out, r#"<data key="{id}">{}</data>"#, Escaped(&value))?;
            }
            writeln!(out, "</node>")?;
        }
        for link in links.iter() {
            let ([source, target], values) = (link.ends.map(Escaped), links.values(&link));
            write!(out, r#"<edge source="{source}" target="{target}""#)?;
            if links.weight_title.is_none() && values.is_empty() {
                writeln!(out, "/>")?;
                continue;
            }
            out.push('>');
            if links.weight_title.is_some() {
                write!(out, r#"<data key="{weight_id}">{}</data>"#, link.weight)?;
            }
            for (index, value) in values {
                write!(out, r#"<data key="e{index}">{}</data>"#, Escaped(&value))?;
            }
            writeln!(out, "</edge>")?;
        }
        writeln!(out, "</graph>\n</graphml>")
    })
}
