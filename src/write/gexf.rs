//! GEXF 1.2, the version that both Gephi and NetworkX read.

use std::fmt::{self, Write};

use super::links::Links;
use super::styled_graph::{AttributeType, Node, StyledGraph};
use super::xml::{Escaped, document};
use crate::read::result_columns::DISTANCE_ID;

const NAMESPACE: &str = "http://www.gexf.net/1.2draft";

pub(crate) fn bytes(graph: &StyledGraph) -> Vec<u8> {
    document(|out| {
        writeln!(out, r#"<gexf xmlns="{NAMESPACE}" xmlns:viz="{NAMESPACE}/viz" version="1.2">"#)?;
        writeln!(out, r#"<graph defaultedgetype="{}" mode="static">"#, graph.direction())?;
        writeln!(out, r#"<attributes class="node" mode="static">"#)?;
        for attribute in &graph.attributes {
            let attribute_type = match attribute.attribute_type {
                AttributeType::Text => "string",
                AttributeType::Real => "double",
                AttributeType::Integer => "integer",
            };
            declare(out, numeric(&attribute.id), &attribute.name, attribute_type)?;
        }
        writeln!(out, "</attributes>")?;
        declare_link_attributes(out, &graph.links)?;
        writeln!(out, "<nodes>")?;
        for Node { id, label, position: [x, y], colour: [r, g, b], values } in graph.nodes() {
            write!(out, r#"<node id="{}" label="{}"><attvalues>"#, Escaped(id), Escaped(label))?;
            for (index, value) in values {
                write_value(out, numeric(&graph.attributes[index].id), &value)?;
            }
            write!(out, r#"</attvalues><viz:color r="{r}" g="{g}" b="{b}"/>"#)?;
            writeln!(out, r#"<viz:position x="{x}" y="{y}" z="0"/></node>"#)?;
        }
        writeln!(out, "</nodes>\n<edges>")?;
        write_links(out, &graph.links)?;
        writeln!(out, "</edges>\n</graph>\n</gexf>")
    })
}

/// Drops the letter of an id such as `a1`, since graphology names an attribute by its title only if
/// its id is a number.
fn numeric(id: &str) -> &str {
    id.strip_prefix('a').filter(|rest| rest.parse::<u32>().is_ok()).unwrap_or(id)
}

fn declare(out: &mut String, id: &str, title: &str, attribute_type: &str) -> fmt::Result {
    writeln!(out, r#"<attribute id="{id}" title="{}" type="{attribute_type}"/>"#, Escaped(title))
}

fn write_value(out: &mut String, id: &str, value: &str) -> fmt::Result {
    write!(out, r#"<attvalue for="{id}" value="{}"/>"#, Escaped(value))
}

/// Distances are an attribute, because every reader takes an edge's own weight for a strength.
fn declare_link_attributes(out: &mut String, links: &Links) -> fmt::Result {
    if links.columns.is_empty() && !links.are_distances() {
        return Ok(());
    }
    writeln!(out, r#"<attributes class="edge" mode="static">"#)?;
    if let Some(title) = links.weight_title.filter(|_| links.are_distances()) {
        declare(out, DISTANCE_ID, title, "double")?;
    }
    for (index, (title, is_numeric)) in links.columns.iter().enumerate() {
        declare(out, &index.to_string(), title, if *is_numeric { "double" } else { "string" })?;
    }
    writeln!(out, "</attributes>")
}

fn write_links(out: &mut String, links: &Links) -> fmt::Result {
    for (index, link) in links.iter().enumerate() {
        let ([source, target], values) = (link.ends.map(Escaped), links.values(&link));
        write!(out, r#"<edge id="{index}" source="{source}" target="{target}""#)?;
        if links.weight_title.is_some() && !links.are_distances() {
            write!(out, r#" weight="{}""#, link.weight)?;
        }
        if values.is_empty() && !links.are_distances() {
            writeln!(out, "/>")?;
            continue;
        }
        out.push_str("><attvalues>");
        if links.are_distances() {
            write_value(out, DISTANCE_ID, &link.weight.to_string())?;
        }
        for (index, value) in values {
            write_value(out, &index.to_string(), &value)?;
        }
        writeln!(out, "</attvalues></edge>")?;
    }
    Ok(())
}
