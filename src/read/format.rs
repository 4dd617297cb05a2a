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
    /// One value a line, for the numbered nodes of a graph file.
    NodeValues,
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
    Dl,
    Vna,
    Dot,
    Gdf,
    Xgmml,
    Konect,
    Sif,
    Tgf,
    Lgl,
}

impl Format {
    pub const PROSE: &str = "a description or a program";

    pub fn of(text: &Text) -> Self {
        Self::in_reading(text, false)
    }

    /// With `is_legacy`, only the formats are read that were for stored work of version 1.
    pub fn in_reading(text: &Text, is_legacy: bool) -> Self {
        use GraphFormat::*;
        let content = text.content.trim_start();
        let start = content.chars().take(SAMPLE_CHARS).collect::<String>().to_lowercase();
        let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
        let first_line = lines.find(|line| !line.starts_with(['#', '%'])).unwrap_or("");
        let opens_with =
            |openings: &[&str]| openings.iter().any(|opening| first_line.starts_with(opening));
        let extension = text.extension();
        if is_prose(text.name, &extension) {
            return Self::Other(Self::PROSE);
        }
        if !is_legacy && let Some(format) = newer_format(text.name, &extension, &start, first_line)
        {
            return format;
        }
        match extension.as_str() {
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
            _ if opens_with(&["<?xml", "<!doctype"]) => {
                Self::Other("XML, but no GraphML, GEXF or XGMML")
            }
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

/// Recognises the formats that version 1 did not read. `start` and `first_line` are in lower case.
fn newer_format(path: &str, extension: &str, start: &str, first_line: &str) -> Option<Format> {
    use GraphFormat::*;
    let opens_with =
        |openings: &[&str]| openings.iter().any(|opening| first_line.starts_with(opening));
    let name = split_path(path).1;
    let root = root_tag(start);
    let first_comment_word =
        start.strip_prefix('%').and_then(|rest| rest.split_whitespace().next());
    Some(Format::Graph(match extension {
        "clu" | "vec" if opens_with(&["*vertices", "*partition", "*vector"]) => {
            return Some(Format::NodeValues);
        }
        _ if name.starts_with("ent.")
            && name.matches('.').count() > 2
            && !opens_with(&["ent "]) =>
        {
            return Some(Format::NodeValues);
        }
        _ if name.starts_with("meta.") && start.lines().any(|line| line.starts_with("code:")) => {
            return Some(Format::Other(Format::PROSE));
        }
        _ if root == Some("svg") => return Some(Format::Other("a picture")),
        _ if root == Some("graph") && (start.contains("xgmml") || has_tag(start, "att")) => Xgmml,
        "xgmml" if start.starts_with('<') && !has_tag(start, "graphml") => Xgmml,
        _ if matches!(first_comment_word, Some("sym" | "asym" | "bip")) => Konect,
        _ if opens_with(&["*node data", "*node properties", "*tie data"]) => Vna,
        _ if opens_with(&["nodedef>", "edgedef>"]) => Gdf,
        _ if is_dl(start, extension) => Dl,
        _ if is_dot(start) => Dot,
        "dot" | "gv" if start.contains('{') => Dot,
        "sif" => Sif,
        "tgf" => Tgf,
        "lgl" => Lgl,
        _ if is_tgf(start) => Tgf,
        _ => return None,
    }))
}

/// The name of the first element, if the text is XML.
fn root_tag(start: &str) -> Option<&str> {
    let mut tags = start.strip_prefix('<')?.split('<').filter(|tag| !tag.starts_with(['?', '!']));
    tags.next()?.split([' ', '>', '\n', '\t']).next()
}

/// DL may also be a node, such as an airline, so a phrase of the language must follow it.
fn is_dl(start: &str, extension: &str) -> bool {
    const KEYWORDS: [&str; 7] = ["n", "nr", "nc", "nm", "format", "labels", "row"];
    let mut words = start.split([' ', '\t', '\n', ',', '=', ':']).filter(|word| !word.is_empty());
    let has_phrase = |word: &str| KEYWORDS.contains(&word) && start.contains(['=', ':']);
    words.next() == Some("dl") && (extension == "dl" || words.next().is_some_and(has_phrase))
}

/// Whether the text opens as `strict digraph name {` does, after any comments.
fn is_dot(mut start: &str) -> bool {
    while let Some((_, end)) = [("//", "\n"), ("#", "\n"), ("/*", "*/")]
        .into_iter()
        .find(|(mark, _)| start.starts_with(mark))
    {
        start = start.split_once(end).map_or("", |(_, rest)| rest.trim_start());
    }
    let Some((head, _)) = start.split_once('{') else { return false };
    let head = head.strip_prefix("strict").unwrap_or(head).trim_start();
    let name = head.strip_prefix("di").unwrap_or(head).strip_prefix("graph").map(str::trim);
    name.is_some_and(|name| {
        name.chars().all(|character| character.is_alphanumeric() || "_-.".contains(character))
            || name
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .is_some_and(|inner| !inner.contains('"'))
    })
}

/// Whether a line with `#` alone parts a list of distinct ids from edges between them.
fn is_tgf(start: &str) -> bool {
    let Some((nodes, edges)) = start.split_once("\n#\n") else { return false };
    let mut ids: Vec<&str> =
        nodes.lines().filter_map(|line| line.split_whitespace().next()).collect();
    ids.sort_unstable();
    let is_edge =
        |line: &str| line.split_whitespace().take(2).filter(|id| ids.contains(id)).count() == 2;
    ids.windows(2).all(|pair| pair[0] != pair[1])
        && !ids.iter().any(|id| id.starts_with('#'))
        && edges.lines().next().is_some_and(is_edge)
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
