//! GraphML, with the keys that Gephi takes for a drawing.

use std::fmt::Write;

use super::styled_graph::{Node, Sort, StyledGraph};
use super::xml::{Escaped, document};

const DRAWING: [(&str, &str); 6] =
    [("label", "string"), ("x", "float"), ("y", "float"), ("r", "int"), ("g", "int"), ("b", "int")];

pub(crate) fn bytes(drawn: &StyledGraph) -> Vec<u8> {
    document(|out| {
        writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
        let mut key = |id: &str, of: &str, name: &str, sort: &str| {
            writeln!(
                out,
                r#"<key id="{id}" for="{of}" attr.name="{}" attr.type="{sort}"/>"#,
                Escaped(name)
            )
        };
        DRAWING.iter().try_for_each(|(name, sort)| key(name, "node", name, sort))?;
        for (at, attribute) in drawn.attributes.iter().enumerate() {
            let sort = match attribute.sort {
                Sort::Text => "string",
                Sort::Real => "double",
                Sort::Whole => "int",
            };
            key(&format!("d{at}"), "node", &attribute.name, sort)?;
        }
        if drawn.is_weighted() {
            key("weight", "edge", "weight", "double")?;
        }
        writeln!(out, r#"<graph edgedefault="undirected">"#)?;
        for Node { id, label, position: [x, y], colour: [r, g, b], values } in drawn.nodes() {
            write!(out, r#"<node id="{}">"#, Escaped(id))?;
            let drawing: [&dyn std::fmt::Display; 6] = [&Escaped(label), &x, &y, &r, &g, &b];
            for ((key, _), value) in DRAWING.iter().zip(drawing) {
                write!(out, r#"<data key="{key}">{value}</data>"#)?;
            }
            for (at, value) in values {
                write!(out, r#"<data key="d{at}">{}</data>"#, Escaped(&value))?;
            }
            writeln!(out, "</node>")?;
        }
        for (source, target, weight) in drawn.edges() {
            write!(out, r#"<edge source="{}" target="{}""#, Escaped(source), Escaped(target))?;
            match drawn.is_weighted() {
                true => writeln!(out, r#"><data key="weight">{weight}</data></edge>"#)?,
                false => writeln!(out, "/>")?,
            }
        }
        writeln!(out, "</graph>\n</graphml>")
    })
}
