//! Reads Pajek's `.net`, and the first network of a `.paj` with its partitions and vectors.

mod attributes;

use rustc_hash::FxHashMap;

use super::GraphFile;
use super::graph_file::parse_number;
use super::words::{Words, count};
use crate::error::{Error, Result};
use crate::read::files::text::Text;
use crate::read::limits;
use crate::wording::quoted;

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
    /// Whether the section's edges have a direction. A matrix does not say.
    is_directed: Option<bool>,
    /// The number of the section's relation, in a network that has several.
    relation: &'a str,
    relation_names: FxHashMap<&'a str, &'a str>,
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    (graph.prefers_labels, graph.mode_names) = (true, Some(["first mode", "second mode"]));
    let by_label = FxHashMap::default();
    let mut parser = Pajek {
        text,
        graph,
        section: Section::Skipped,
        vertex_counts: None,
        by_label,
        column: None,
        is_past_network: false,
        is_directed: None,
        relation: "",
        relation_names: FxHashMap::default(),
    };
    let mut cells = Vec::new();
    for (line, content) in text.lines().filter(|(_, content)| !content.starts_with(['%', '#'])) {
        cells.clear();
        cells.extend(Words::new(content, ""));
        if content.starts_with('*') {
            parser.end_section(line)?;
            parser.begin_section(line, content, &cells)?;
        } else {
            parser.read_line(line, &cells)?;
        }
    }
    parser.end_section(text.line_at(text.content.trim_end().len()))?;
    graph.deduplicate_symmetric();
    graph.direct_unless_symmetric();
    Ok(())
}

impl<'a> Pajek<'a, '_> {
    fn begin_section(&mut self, line: usize, content: &'a str, cells: &[&str]) -> Result<()> {
        let name = cells[0].split(':').next().unwrap_or("").to_lowercase();
        let number = |index: usize| cells.get(index).and_then(|cell| cell.parse::<usize>().ok());
        self.section = match (name.as_str(), self.vertex_counts) {
            ("*vertices", Some(_)) if self.column.is_some() => Section::Values(1),
            ("*vertices", None) if self.column.is_none() => {
                let count = cells.get(1).map_or(Some(0), |cell| count(cell));
                let count = count.ok_or_else(|| {
                    self.text.error(line, "*Vertices must be followed by the number of vertices.")
                })?;
                limits::NODES.check(count, self.text.name)?;
                self.vertex_counts =
                    Some((count, number(2).filter(|&first_mode| first_mode < count).unwrap_or(0)));
                Section::Vertices
            }
            ("*partition" | "*vector", _) => {
                self.column = Some(content[cells[0].len()..].trim().trim_matches('"'))
                    .map(|title| if title.is_empty() { &content[1..] } else { title });
                if let Some(column) = self.column.filter(|_| name == "*partition") {
                    self.graph.declare_partition(column);
                }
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
        self.is_directed = (name != "*matrix").then(|| name.starts_with("*arcs"));
        // A heading such as `*Arcs :2 "advice"` numbers and names a relation.
        let mut relation = Words::new(content.split_once(':').map_or("", |(_, rest)| rest), "");
        self.relation = relation.next().unwrap_or("");
        if let Some(name) = relation.next().filter(|_| self.section != Section::Skipped) {
            self.relation_names.insert(self.relation, name);
        }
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
        let (count, first_mode) = self.vertex_counts.unwrap_or_default();
        let (rows, columns, _) = self.matrix_shape();
        match self.section {
            // Vertices without a line exist too.
            Section::Vertices => {
                let is_complete = self.graph.node_count() >= count;
                for number in 1..=count {
                    let id = number.to_string();
                    if !is_complete || self.graph.find(&id).is_some() {
                        self.graph.declare_in_mode(
                            &id,
                            usize::from(0 < first_mode && first_mode < number),
                        )?;
                    }
                }
                Ok(())
            }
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

    fn add_edge(
        &mut self,
        [source, target]: [&str; 2],
        weight: f64,
        relation: &str,
    ) -> Result<u32> {
        let (source, target) = (self.endpoint(source)?, self.endpoint(target)?);
        let edge = self.graph.add_edge_between(source, target)?;
        self.graph.set_weight(edge, weight);
        self.graph.set_direction(edge, self.is_directed);
        if !relation.is_empty() {
            let name = self.relation_names.get(relation).unwrap_or(&relation);
            self.graph.set_on_edge(edge, "relation", name)?;
        }
        Ok(edge)
    }

    fn read_line(&mut self, line: usize, cells: &[&'a str]) -> Result<()> {
        let line_error = |cause: String| -> Error { self.text.error(line, cause) };
        // A number and a colon name the edge's relation.
        let (relation, ends) = cells[0]
            .strip_suffix(':')
            .map_or((self.relation, cells), |number| (number, &cells[1..]));
        match (self.section, ends) {
            (Section::Skipped, _) => {}
            _ if ends.iter().take(1).any(|id| id.trim().is_empty()) => {
                return Err(line_error("an id is missing.".into()));
            }
            (Section::Vertices, _) => self.read_vertex(cells)?,
            (Section::Edges, [source, target, rest @ ..]) if !target.trim().is_empty() => {
                let weight = rest.first().and_then(|cell| parse_number(cell));
                let edge = self.add_edge([source, target], weight.unwrap_or(1.0), relation)?;
                self.read_edge_attributes(edge, &rest[usize::from(weight.is_some())..])?;
            }
            (Section::Lists, [source, targets @ ..]) => {
                for target in targets.iter().filter(|id| !id.trim().is_empty()) {
                    self.add_edge([source, target.trim_start_matches('-')], 1.0, relation)?;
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
                        self.add_edge([&source, &target], weight, relation)?;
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
}
