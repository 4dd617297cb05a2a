//! Adds a graph file to the draft, with the choices that are the same for every format: the ids,
//! the weight, and which attributes only serve a drawing.

use rustc_hash::FxHashSet;

use super::GraphFile;
use crate::dataset::{Cells, ColumnRole};
use crate::error::{Error, Result};
use crate::read::choices::NONE;
use crate::read::columns::cell::id_key;
use crate::read::columns::{Kind, RawColumn};
use crate::read::draft::Draft;
use crate::read::links::weight_fault;
use crate::read::titles::WEIGHTS;
use crate::wording::{counted, examples, quoted};

/// Beside `x` and `y`, these attributes are taken to come from a drawing program.
const DRAWING_ATTRIBUTES: [&str; 13] =
    ["r", "g", "b", "size", "color", "colour", "vx", "vy", "fx", "fy", "index", "shape", "z"];

impl GraphFile<'_> {
    pub fn add_to(mut self, draft: &mut Draft) -> Result<()> {
        self.notes.iter().for_each(|note| draft.note(note));
        self.note_irregularities(draft);
        let ids = self.take_ids(draft);
        let is_drawing = self.drawing_predicate();
        let has_attributes = self.columns.keys().any(|name| !is_drawing(name));
        let add_node =
            |id: &String| if has_attributes { draft.described_node(id) } else { draft.node(id) };
        let nodes: Vec<u32> = ids.iter().map(add_node).collect::<Result<_>>()?;
        let weights = self.weights(draft)?;
        for (index, &(source, target)) in self.edges.iter().enumerate() {
            draft.add_edge(
                nodes[source as usize],
                nodes[target as usize],
                weights.get(index).copied().flatten(),
            )?;
        }
        for (name, cells) in &self.columns {
            // Some programs give every node its id again as a label.
            if name != "label" || cells.iter().any(|(node, label)| label != ids[node as usize]) {
                let cells = cells.iter().map(|(node, cell)| (nodes[node as usize], cell)).collect();
                let kind = is_drawing(name).then_some(Kind::Ignore);
                draft.add_column(name, RawColumn { kind, ..RawColumn::new(cells) })?;
            }
        }
        let drawing: Vec<&str> =
            self.columns.keys().map(String::as_str).filter(|name| is_drawing(name)).collect();
        if !drawing.is_empty() {
            let count = counted(drawing.len(), "column");
            draft.note(format!("left out {count} of a drawing ({}).", examples(drawing)));
        }
        draft.file().has_links = !self.edges.is_empty();
        Ok(())
    }

    fn note_irregularities(&self, draft: &mut Draft) {
        if self.is_directed && !self.edges.is_empty() {
            draft.note("the edges have a direction, which was not used.");
        }
        if self.incomplete_edges > 0 {
            let edges = counted(self.incomplete_edges, "edge");
            let line = self.first_incomplete_line;
            draft.note(format!("dropped {edges} with an end missing, the first on line {line}."));
        }
        let undeclared: Vec<&str> = self
            .nodes
            .iter()
            .filter(|&(_, is_declared)| !is_declared)
            .map(|(id, _)| &**id)
            .collect();
        if (1..self.nodes.len()).contains(&undeclared.len()) {
            let (count, ids) = (counted(undeclared.len(), "node"), examples(undeclared));
            draft.note(format!(
                "added {count} that the edges name and the file does not declare ({ids})."
            ));
        }
    }

    fn drawing_predicate(&self) -> impl Fn(&str) -> bool + use<> {
        let has_column = |name: &&str| self.columns.contains_key(*name);
        let is_drawn = ["x", "y"].iter().all(has_column)
            && DRAWING_ATTRIBUTES[..DRAWING_ATTRIBUTES.len() - 1].iter().any(has_column);
        move |name| is_drawn && (["x", "y"].contains(&name) || DRAWING_ATTRIBUTES.contains(&name))
    }

    /// Returns the file's own ids, or the values of a column that tells all nodes apart.
    fn take_ids(&mut self, draft: &mut Draft) -> Vec<String> {
        let file_ids: Vec<String> = self.nodes.keys().cloned().collect();
        let is_unique_key = |cells: &Cells| {
            let values = || cells.iter().map(|(_, cell)| id_key(cell));
            cells.len() == file_ids.len()
                && cells.iter().map(|(node, _)| node).collect::<FxHashSet<_>>().len()
                    == file_ids.len()
                && values().collect::<FxHashSet<_>>().len() == file_ids.len()
        };
        let options: Vec<String> = self
            .columns
            .iter()
            .filter(|(_, cells)| is_unique_key(cells))
            .map(|(name, _)| name.clone())
            .collect();
        let label_column = || {
            let found = ["label", "name"]
                .iter()
                .find_map(|name| options.iter().position(|option| option == name));
            found.filter(|_| self.prefers_labels)
        };
        let chosen = draft.choices.column("id", self.name, &options).unwrap_or_else(label_column);
        let column = chosen.map_or(NONE.into(), |index| options[index].clone());
        let cells = chosen.and_then(|_| self.columns.shift_remove(&column));
        if !options.is_empty() {
            draft.file().parts.push(ColumnRole { part: "id", column, options });
        }
        cells.map_or(file_ids, |cells| {
            cells.sorted(|node| node).iter().map(|(_, cell)| cell.to_owned()).collect()
        })
    }

    /// Returns a weight for each edge, or an empty list if there are none or all are 1.
    fn weights(&self, draft: &mut Draft) -> Result<Vec<Option<f64>>> {
        let numeric = self.edge_columns.iter().filter(|(_, values)| !values.is_empty());
        let options: Vec<String> = numeric.map(|(name, _)| name.clone()).collect();
        let by_name = || {
            WEIGHTS.iter().find_map(|name| {
                options.iter().position(|option| option.eq_ignore_ascii_case(name))
            })
        };
        let chosen = draft.choices.column("weight", self.name, &options).unwrap_or_else(by_name);
        let column = chosen.map_or(NONE.into(), |index| options[index].clone());
        let unused: Vec<&str> =
            self.edge_columns.keys().filter(|name| **name != column).map(String::as_str).collect();
        if !unused.is_empty() {
            let count = counted(unused.len(), "attribute");
            draft.note(format!("left out {count} of the edges ({}).", examples(unused)));
        }
        let values = chosen.map_or(&[][..], |_| &self.edge_columns[&column]);
        if let Some(fault) = values.iter().find_map(|&(_, weight)| weight_fault(weight)) {
            return Err(Error::in_file(self.name, format!("in {}, {fault}", quoted(&column))));
        }
        let mut weights = Vec::new();
        if values.iter().any(|&(_, weight)| weight != 1.0) {
            weights.resize(self.edges.len(), None);
            values.iter().for_each(|&(edge, weight)| weights[edge as usize] = Some(weight));
        }
        if !options.is_empty() {
            draft.file().parts.push(ColumnRole { part: "weight", column, options });
        }
        Ok(weights)
    }
}
