//! GEXF 1.2, the version that both Gephi and NetworkX read.

use std::fmt::Write;

use super::styled_graph::{Node, Sort, StyledGraph};
use super::xml::{Escaped, document};

const NAMESPACE: &str = "http://www.gexf.net/1.2draft";

pub(crate) fn bytes(drawn: &StyledGraph) -> Vec<u8> {
    document(|out| {
        writeln!(out, r#"<gexf xmlns="{NAMESPACE}" xmlns:viz="{NAMESPACE}/viz" version="1.2">"#)?;
        writeln!(out, r#"<graph defaultedgetype="undirected" mode="static">"#)?;
        writeln!(out, r#"<attributes class="node" mode="static">"#)?;
        for (at, attribute) in drawn.attributes.iter().enumerate() {
            let sort = match attribute.sort {
                Sort::Text => "string",
                Sort::Real => "double",
                Sort::Whole => "integer",
            };
            writeln!(
                out,
                r#"<attribute id="{at}" title="{}" type="{sort}"/>"#,
                Escaped(&attribute.name)
            )?;
        }
        writeln!(out, "</attributes>\n<nodes>")?;
        for Node { id, label, position: [x, y], colour: [r, g, b], values } in drawn.nodes() {
            write!(out, r#"<node id="{}" label="{}"><attvalues>"#, Escaped(id), Escaped(label))?;
            for (at, value) in values {
                write!(out, r#"<attvalue for="{at}" value="{}"/>"#, Escaped(&value))?;
            }
            write!(out, r#"</attvalues><viz:color r="{r}" g="{g}" b="{b}"/>"#)?;
            writeln!(out, r#"<viz:position x="{x}" y="{y}" z="0"/></node>"#)?;
        }
        writeln!(out, "</nodes>\n<edges>")?;
        for (at, (source, target, weight)) in drawn.edges().enumerate() {
            write!(
                out,
                r#"<edge id="{at}" source="{}" target="{}""#,
                Escaped(source),
                Escaped(target)
            )?;
            match drawn.is_weighted() {
                true => writeln!(out, r#" weight="{weight}"/>"#)?,
                false => writeln!(out, "/>")?,
            }
        }
        writeln!(out, "</edges>\n</graph>\n</gexf>")
    })
}
