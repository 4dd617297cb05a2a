//! Results as files and as text, one module for each format.

pub(crate) mod csv;
pub(crate) mod gexf;
pub(crate) mod graphml;
pub(crate) mod json;
pub(crate) mod links;
mod palette;
mod styled_graph;
pub(crate) mod svg;
pub(crate) mod tables;
mod text;
pub(crate) mod xlsx;
mod xml;
mod zip;

pub(crate) use self::zip::zip_archive;
pub(crate) use styled_graph::StyledGraph;
