//! Reads the labels and attributes on Pajek's lines, and passes over what they say of a drawing.

use super::Pajek;
use crate::error::Result;
use crate::read::columns::cell::is_number;

const SHAPES: [&str; 9] =
    ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];
const DRAWING_PARAMETERS: [&str; 18] = [
    "sh", "s_size", "x_fact", "y_fact", "phi", "r", "q", "ic", "bc", "bw", "lc", "la", "lr",
    "lphi", "fos", "font", "size", "url",
];
const EDGE_DRAWING_PARAMETERS: [&str; 19] = [
    "w", "c", "p", "s", "a", "ap", "lp", "lr", "lphi", "lc", "la", "fos", "font", "h1", "h2", "a1",
    "a2", "k1", "k2",
];

impl<'a> Pajek<'a, '_> {
    /// Reads what follows an edge's weight: its label, its periods, and NetworkX's attributes.
    pub(super) fn read_edge_attributes(&mut self, edge: u32, cells: &[&str]) -> Result<()> {
        let mut cells = cells.iter().copied();
        while let Some(key) = cells.next() {
            let (name, value) = match key {
                _ if key.starts_with('[') => ("time", key.trim_matches(['[', ']'])),
                "l" => ("label", cells.next().unwrap_or("")),
                _ => (key, cells.next().unwrap_or("")),
            };
            if name != "weight"
                && !value.is_empty()
                && !EDGE_DRAWING_PARAMETERS.contains(&&*name.to_lowercase())
            {
                self.graph.set_on_edge(edge, name, value)?;
            }
        }
        Ok(())
    }

    /// Reads a vertex's number, label, coordinates and shape, and then the key-value pairs in which
    /// NetworkX puts attributes.
    pub(super) fn read_vertex(&mut self, cells: &[&'a str]) -> Result<()> {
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
