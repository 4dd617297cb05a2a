//! Tells a file's format by how it begins, and failing that by its name.

use super::files::text::Text;
use super::files::{is_packed, split_path};
use super::{rdf, snap};

/// How many characters are looked at to tell a format.
const SAMPLE_CHARS: usize = 8192;
/// The names of files that come with data in a folder, but are not data.
const PROSE_NAMES: [&str; 5] = ["readme", "license", "licence", "changelog", "citation"];
const PROSE_EXTENSIONS: [&str; 12] =
    ["md", "rst", "html", "htm", "py", "r", "m", "js", "sh", "ipynb", "bib", "tex"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Format {
    Table,
    Graph(GraphFormat),
    SnapAttributes,
    Circles,
    Rdf,
    /// The JSON of `coterie detect`.
    Result,
    /// A format that is recognised but not read, with its description.
    Other(&'static str),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum GraphFormat {
    GraphMl,
    Gexf,
    Gml,
    Pajek,
    MatrixMarket,
    Json,
}

impl Format {
    pub const PROSE: &str = "a description or a program";

    pub fn of(text: &Text) -> Self {
        use GraphFormat::*;
        let content = text.content.trim_start();
        let start = content.chars().take(SAMPLE_CHARS).collect::<String>().to_lowercase();
        let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
        let first_line = lines.find(|line| !line.starts_with(['#', '%'])).unwrap_or("");
        let opens_with =
            |openings: &[&str]| openings.iter().any(|opening| first_line.starts_with(opening));
        let extension = text.extension();
        match extension.as_str() {
            _ if is_prose(text.name, &extension) => Self::Other(Self::PROSE),
            _ if rdf::is_rdf(text) => Self::Rdf,
            _ if start.starts_with('<') && has_tag(&start, "graphml") => Self::Graph(GraphMl),
            _ if start.starts_with('<') && has_tag(&start, "gexf") => Self::Graph(Gexf),
            _ if opens_with(&["<!doctype html", "<html"]) => Self::Other("a web page"),
            _ if start.starts_with('%')
                && start.trim_start_matches(['%', ' ']).starts_with("matrixmarket") =>
            {
                Self::Graph(MatrixMarket)
            }
            _ if opens_with(&["*vertices", "*network"]) => Self::Graph(Pajek),
            _ if is_json(&start) => json_format(content),
            _ if is_gml(&start, first_line) => Self::Graph(Gml),
            _ if opens_with(&["digraph ", "graph ", "strict "]) && first_line.contains('{') => {
                Self::Other("Graphviz's DOT")
            }
            "dot" | "gv" if start.contains('{') => Self::Other("Graphviz's DOT"),
            "lgl" => Self::Other("LGL"),
            _ if opens_with(&["c ", "p "])
                && start
                    .lines()
                    .any(|line| line.starts_with("p edge ") || line.starts_with("p sp ")) =>
            {
                Self::Other("DIMACS")
            }
            _ if first_line.contains("shared interaction") && !first_line.contains("source") => {
                Self::Other("Cytoscape's table of edges without their ends")
            }
            _ if opens_with(&["nodedef>"]) => Self::Other("GUESS's GDF"),
            _ if opens_with(&["dl n=", "dl n ="]) || first_line == "dl" => {
                Self::Other("UCINET's DL")
            }
            // A long comment or DOCTYPE may stand before the root.
            "graphml" if start.starts_with('<') => Self::Graph(GraphMl),
            "gexf" if start.starts_with('<') => Self::Graph(Gexf),
            _ if opens_with(&["<?xml", "<!doctype"]) => Self::Other("XML, but no GraphML or GEXF"),
            "gml" if start.contains('[') => Self::Graph(Gml),
            "mtx" => Self::Graph(MatrixMarket),
            "json" => Self::Graph(Json),
            "circles" => Self::Circles,
            other if snap::EXTENSIONS.contains(&other) => Self::SnapAttributes,
            _ if start.contains("\n*vertices") => Self::Graph(Pajek),
            _ => Self::Table,
        }
    }
}

fn is_prose(path: &str, extension: &str) -> bool {
    let name = split_path(path).1.to_lowercase();
    PROSE_NAMES.iter().any(|start| name.split(['.', '_', '-', ' ']).next() == Some(start))
        || is_packed(path) && PROSE_EXTENSIONS.contains(&extension)
}

/// Whether `start` has a tag called `name`, with or without a namespace prefix.
fn has_tag(start: &str, name: &str) -> bool {
    let mut tags = start.split('<').filter_map(|tag| tag.split([' ', '>', '\n', '\t']).next());
    tags.any(|tag| tag.rsplit(':').next() == Some(name))
}

fn is_json(start: &str) -> bool {
    let mut symbols = start.chars().filter(|character| !character.is_whitespace());
    matches!(
        (symbols.next(), symbols.next()),
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | ']'))
    )
}

fn json_format(content: &str) -> Format {
    let has_key = |key: &&str| content.contains(&format!("\"{key}\""));
    if ["method", "communities", "unassigned"].iter().all(has_key) {
        Format::Result
    } else {
        Format::Graph(GraphFormat::Json)
    }
}

fn is_gml(start: &str, first_line: &str) -> bool {
    let opens_graph =
        |(offset, word): (usize, &str)| start[offset + word.len()..].trim_start().starts_with('[');
    ["graph", "creator", "version"].iter().any(|key| first_line.starts_with(key))
        && start.match_indices("graph").any(opens_graph)
}
