//! Reads Pajek's `.net`, and the first network of a `.paj` with its partitions and vectors.

use rustc_hash::FxHashMap;

use super::GraphFile;
use crate::error::{Error, Result};
use crate::read::columns::cell::is_number;
use crate::read::files::text::Text;
use crate::read::limits;
use crate::wording::quoted;

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];
const DRAWING_PARAMETERS: [&str; 18] = [
    "sh", "s_size", "x_fact", "y_fact", "phi", "r", "q", "ic", "bc", "bw", "lc", "la", "lr",
    "lphi", "fos", "font", "size", "url",
];

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Edges,
    Lists,
    /// A matrix, with the index of its next entry.
    Matrix(usize),
    /// The values of a partition or a vector, with the number of the next node.
    Values(usize),
    Skipped,
}

struct Pajek<'a, 'g> {
    text: &'a Text<'a>,
    graph: &'a mut GraphFile<'g>,
    section: Section,
    /// The number of vertices declared, and how many of them are in a two-mode network's first
    /// mode.
    vertex_counts: Option<(usize, usize)>,
    by_label: FxHashMap<&'a str, u32>,
    /// The name of the partition or vector that is being read.
    column: Option<&'a str>,
    is_past_network: bool,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    graph.prefers_labels = true;
    let by_label = FxHashMap::default();
    let mut parser = Pajek {
        text,
        graph,
        section: Section::Skipped,
        vertex_counts: None,
        by_label,
        column: None,
        is_past_network: false,
    };
    let mut cells = Vec::new();
    for (line, content) in text.lines().filter(|(_, content)| !content.starts_with(['%', '#'])) {
        cells.clear();
        cells.extend(words(content));
        if content.starts_with('*') {
            parser.end_section(line)?;
            parser.begin_section(line, content, &cells)?;
        } else {
            parser.read_line(line, &cells)?;
        }
    }
    parser.end_section(text.line_at(text.content.trim_end().len()))?;
    graph.deduplicate_symmetric();
    Ok(())
}

fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = Some(rest.trim_start()).filter(|rest| !rest.is_empty())?;
        let word;
        (word, rest) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        Some(word)
    })
}

impl<'a> Pajek<'a, '_> {
    fn begin_section(&mut self, line: usize, content: &'a str, cells: &[&str]) -> Result<()> {
        let name = cells[0].split(':').next().unwrap_or("").to_lowercase();
        let number = |index: usize| cells.get(index).and_then(|cell| cell.parse::<usize>().ok());
        self.section = match (name.as_str(), self.vertex_counts) {
            ("*vertices", Some(_)) if self.column.is_some() => Section::Values(1),
            ("*vertices", None) if self.column.is_none() => {
                let count = match cells.get(1) {
                    Some(cell) if cell.bytes().all(|byte| byte.is_ascii_digit()) => {
                        number(1).unwrap_or(usize::MAX)
                    }
                    Some(_) => return Err(self.text.error(line, "*Vertices needs their number.")),
                    None => 0,
                };
                limits::NODES.check(count, self.text.name)?;
                self.vertex_counts =
                    Some((count, number(2).filter(|&first_mode| first_mode < count).unwrap_or(0)));
                Section::Vertices
            }
            ("*partition" | "*vector", _) => {
                self.column = Some(content[cells[0].len()..].trim().trim_matches('"'))
                    .map(|title| if title.is_empty() { &content[1..] } else { title });
                Section::Skipped
            }
            ("*network" | "*vertices", Some(_)) if !self.is_past_network => {
                self.graph.notes.push("only its first network was read.".into());
                (self.is_past_network, self.column) = (true, None);
                Section::Skipped
            }
            _ if self.is_past_network => Section::Skipped,
            ("*edges" | "*arcs", _) => Section::Edges,
            ("*edgeslist" | "*arcslist", _) => Section::Lists,
            ("*matrix", _) => Section::Matrix(0),
            _ => Section::Skipped,
        };
        if !["*partition", "*vector", "*vertices"].contains(&&*name) {
            self.column = None;
        }
        self.graph.is_directed |= name.starts_with("*arcs") && self.section != Section::Skipped;
        Ok(())
    }

    /// Returns the numbers of rows and columns, and how many nodes come before the first column.
    fn matrix_shape(&self) -> (usize, usize, usize) {
        match self.vertex_counts.unwrap_or_default() {
            (count, 0) => (count, count, 0),
            (count, first_mode) => (first_mode, count - first_mode, first_mode),
        }
    }

    fn end_section(&mut self, line: usize) -> Result<()> {
        let (count, _) = self.vertex_counts.unwrap_or_default();
        let (rows, columns, _) = self.matrix_shape();
        match self.section {
            // Vertices without a line exist too.
            Section::Vertices if self.graph.node_count() < count => (1..=count)
                .try_for_each(|number| self.graph.declare_node(&number.to_string()).map(drop)),
            Section::Matrix(entries) if Some(entries) != rows.checked_mul(columns) => {
                Err(self.text.error(
                    line,
                    format!("the matrix above has {entries} entries, and not {rows} × {columns}."),
                ))
            }
            _ => Ok(()),
        }
    }

    fn endpoint(&mut self, id: &str) -> Result<u32> {
        let known = self.graph.find(id).or_else(|| self.by_label.get(id).copied());
        known.map_or_else(|| self.graph.endpoint(id), Ok)
    }

    fn read_line(&mut self, line: usize, cells: &[&'a str]) -> Result<()> {
        let line_error = |cause: String| -> Error { self.text.error(line, cause) };
        // A number and a colon name the edge's relation.
        let ends = if cells[0].ends_with(':') { &cells[1..] } else { cells };
        match (self.section, ends) {
            (Section::Skipped, _) => {}
            _ if ends.iter().take(1).any(|id| id.trim().is_empty()) => {
                return Err(line_error("an id is missing.".into()));
            }
            (Section::Vertices, _) => self.read_vertex(cells)?,
            (Section::Edges, [source, target, rest @ ..]) if !target.trim().is_empty() => {
                let (source, target) = (self.endpoint(source)?, self.endpoint(target)?);
                let edge = self.graph.add_edge_between(source, target)?;
                let weight = rest.first().filter(|cell| is_number(cell));
                self.graph.set_on_edge(edge, "weight", weight.unwrap_or(&"1"))?;
            }
            (Section::Lists, [source, targets @ ..]) => {
                for target in targets.iter().filter(|id| !id.trim().is_empty()) {
                    let (source, target) =
                        (self.endpoint(source)?, self.endpoint(target.trim_start_matches('-'))?);
                    self.graph.add_matrix_entry(source, target, 1.0)?;
                }
            }
            (Section::Edges | Section::Lists, _) => {
                return Err(line_error("an edge needs two nodes.".into()));
            }
            (Section::Matrix(next), _) => {
                let (rows, columns, column_offset) = self.matrix_shape();
                for (cell, index) in cells.iter().zip(next..) {
                    let weight = cell.parse().ok().filter(|weight: &f64| weight.is_finite());
                    let weight = weight.ok_or_else(|| {
                        self.text.error(line, format!("{} is not a number.", quoted(cell)))
                    })?;
                    if weight != 0.0 && index < rows.saturating_mul(columns) {
                        let [source, target] = [index / columns, column_offset + index % columns]
                            .map(|index| (index + 1).to_string());
                        let (source, target) = (self.endpoint(&source)?, self.endpoint(&target)?);
                        self.graph.add_matrix_entry(source, target, weight)?;
                    }
                }
                self.section = Section::Matrix(next + cells.len());
            }
            (Section::Values(number), _) => {
                if let Some((node, column)) = self.graph.find(&number.to_string()).zip(self.column)
                {
                    self.graph.set_on_node(node, column, cells[0])?;
                }
                self.section = Section::Values(number + 1);
            }
        }
        Ok(())
    }

    /// Reads a vertex's number, label, coordinates and shape, and then the key-value pairs in which
    /// NetworkX puts attributes.
    fn read_vertex(&mut self, cells: &[&'a str]) -> Result<()> {
        let node = self.graph.declare_node(cells[0])?;
        let Some(&label) = cells.get(1) else { return Ok(()) };
        self.by_label.insert(label, node);
        self.graph.set_on_node(node, "label", label)?;
        let is_before_pairs =
            |cell: &&&str| is_number(cell) || SHAPES.contains(cell) || cell.starts_with('[');
        let pairs = &cells[2 + cells[2..].iter().take_while(is_before_pairs).count()..];
        let mut attributes = pairs
            .chunks_exact(2)
            .filter(|pair| !DRAWING_PARAMETERS.contains(&&*pair[0].to_lowercase()));
        attributes.try_for_each(|pair| self.graph.set_on_node(node, pair[0], pair[1]))
    }
}
