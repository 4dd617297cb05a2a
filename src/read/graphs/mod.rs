//! The formats that hold a whole network. Each has a parser, and all fill in a [`GraphFile`].

mod gexf;
mod gml;
mod graph_file;
mod graphml;
pub(super) mod json;
mod matrix_market;
mod pajek;

pub(super) use graph_file::GraphFile;

use super::files::text::Text;
use super::format::GraphFormat;
use crate::error::Result;

/// Parses a graph file. Returns `None` for JSON that holds no nodes.
pub(super) fn parse<'a>(text: &Text<'a>, format: GraphFormat) -> Result<Option<GraphFile<'a>>> {
    let mut graph = GraphFile::new(text.name);
    match format {
        GraphFormat::GraphMl => graphml::read(text, &mut graph)?,
        GraphFormat::Gexf => gexf::read(text, &mut graph)?,
        GraphFormat::Gml => gml::read(text, &mut graph)?,
        GraphFormat::Pajek => pajek::read(text, &mut graph)?,
        GraphFormat::MatrixMarket => matrix_market::read(text, &mut graph)?,
        GraphFormat::Json => json::read(text, &mut graph)?,
    }
    Ok((format != GraphFormat::Json || graph.node_count() > 0).then_some(graph))
}

pub(super) fn title(format: GraphFormat) -> &'static str {
    match format {
        GraphFormat::GraphMl => "a network in GraphML",
        GraphFormat::Gexf => "a network in GEXF",
        GraphFormat::Gml => "a network in GML",
        GraphFormat::Pajek => "a network in Pajek's format",
        GraphFormat::MatrixMarket => "a network in Matrix Market's format",
        GraphFormat::Json => "a network in JSON",
    }
}
