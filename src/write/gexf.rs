//! GEXF 1.2, the version that both Gephi and NetworkX read.

use std::fmt::Write;

use super::styled_graph::{AttributeType, Node, StyledGraph};
use super::xml::{Escaped, document};

const NAMESPACE: &str = "http://www.gexf.net/1.2draft";

pub(crate) fn bytes(graph: &StyledGraph) -> Vec<u8> {
    document(|out| {
        writeln!(out, r#"<gexf xmlns="{NAMESPACE}" xmlns:viz="{NAMESPACE}/viz" version="1.2">"#)?;
        writeln!(out, r#"<graph defaultedgetype="undirected" mode="static">"#)?;
        writeln!(out, r#"<attributes class="node" mode="static">"#)?;
        for (index, attribute) in graph.attributes.iter().enumerate() {
            let attribute_type = match attribute.attribute_type {
                AttributeType::Text => "string",
                AttributeType::Real => "double",
                AttributeType::Integer => "integer",
            };
            writeln!(
                out,
                r#"<attribute id="{index}" title="{}" type="{attribute_type}"/>"#,
                Escaped(&attribute.name)
            )?;
        }
        writeln!(out, "</attributes>\n<nodes>")?;
        for Node { id, label, position: [x, y], colour: [r, g, b], values } in graph.nodes() {
            write!(out, r#"<node id="{}" label="{}"><attvalues>"#, Escaped(id), Escaped(label))?;
            for (index, value) in values {
                write!(out, r#"<attvalue for="{index}" value="{}"/>"#, Escaped(&value))?;
            }
            write!(out, r#"</attvalues><viz:color r="{r}" g="{g}" b="{b}"/>"#)?;
            writeln!(out, r#"<viz:position x="{x}" y="{y}" z="0"/></node>"#)?;
        }
        writeln!(out, "</nodes>\n<edges>")?;
        for (index, (source, target, weight)) in graph.edges().enumerate() {
            write!(
                out,
                r#"<edge id="{index}" source="{}" target="{}""#,
                Escaped(source),
                Escaped(target)
            )?;
            match graph.is_weighted() {
                true => writeln!(out, r#" weight="{weight}"/>"#)?,
                false => writeln!(out, "/>")?,
            }
        }
        writeln!(out, "</edges>\n</graph>\n</gexf>")
    })
}
