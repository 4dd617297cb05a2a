//! The formats that hold a whole network. Each has a parser, and all fill in a [`GraphFile`].

mod dl;
mod dot;
mod entities;
mod gdf;
mod gexf;
mod gml;
mod graph_file;
mod graphml;
pub(super) mod json;
mod konect;
mod line_formats;
mod matrix_market;
pub(super) mod node_values;
mod pajek;
pub(super) mod vna;
mod words;
mod xgmml;

pub(super) use graph_file::GraphFile;

use super::files::text::Text;
use super::format::GraphFormat;
use crate::error::Result;

type Parser = fn(&Text, &mut GraphFile) -> Result<()>;

/// Parses a graph file, and says in words what it was read as. JSON that holds no nodes gives
/// `None`.
pub(super) fn parse<'a>(
    text: &Text<'a>,
    format: GraphFormat,
    is_legacy: bool,
) -> Result<Option<(GraphFile<'a>, &'static str)>> {
    let (title, parser): (_, Parser) = match format {
        GraphFormat::GraphMl => ("a network in GraphML", graphml::read),
        GraphFormat::Gexf => ("a network in GEXF", gexf::read),
        GraphFormat::Gml => ("a network in GML", gml::read),
        GraphFormat::Pajek => ("a network in Pajek's format", pajek::read),
        GraphFormat::MatrixMarket => ("a network in Matrix Market's format", matrix_market::read),
        GraphFormat::Json => ("a network in JSON", json::read),
        GraphFormat::Dl => ("a network in UCINET's DL", dl::read),
        GraphFormat::Vna => ("a network in NetDraw's VNA", vna::read),
        GraphFormat::Dot => ("a network in Graphviz's DOT", dot::read),
        GraphFormat::Gdf => ("a network in GDF", gdf::read),
        GraphFormat::Xgmml => ("a network in XGMML", xgmml::read),
        GraphFormat::Konect => ("a network in KONECT's format", konect::read),
        GraphFormat::Sif => ("a network in SIF", line_formats::read_sif),
        GraphFormat::Tgf => ("a network in TGF", line_formats::read_tgf),
        GraphFormat::Lgl => ("a network in LGL", line_formats::read_lgl),
    };
    let mut graph = GraphFile::new(text.name);
    graph.is_legacy = is_legacy;
    parser(text, &mut graph)?;
    Ok((format != GraphFormat::Json || graph.node_count() > 0).then_some((graph, title)))
}
