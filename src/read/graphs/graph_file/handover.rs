//! The choices that are the same for every format: ids, the weight, and which attributes only
//! serve a drawing.

use rustc_hash::FxHashSet;

use super::GraphFile;
use crate::dataset::{Cells, ColumnRole};
use crate::error::{Error, Result};
use crate::read::choices::NONE;
use crate::read::columns::cell::id_key;
use crate::read::columns::{Kind, RawColumn};
use crate::read::draft::Draft;
use crate::read::links::weight_fault;
use crate::read::tables::header::WEIGHTS;
use crate::wording::{counted, examples, quoted};

/// With `x` and `y`, these are the marks of a drawing program.
const DRAWING: [&str; 13] =
    ["r", "g", "b", "size", "color", "colour", "vx", "vy", "fx", "fy", "index", "shape", "z"];

impl GraphFile<'_> {
    pub fn add_to(mut self, draft: &mut Draft) -> Result<()> {
        self.notes.iter().for_each(|note| draft.note(note));
        self.note_oddities(draft);
        let ids = self.take_ids(draft);
        let is_drawing = self.drawing_test();
        let has_attributes = self.columns.keys().any(|name| !is_drawing(name));
        let add =
            |id: &String| if has_attributes { draft.described_node(id) } else { draft.node(id) };
        let nodes: Vec<u32> = ids.iter().map(add).collect::<Result<_>>()?;
        let weights = self.weights(draft)?;
        for (at, &(a, b)) in self.edges.iter().enumerate() {
            draft.add_edge(
                nodes[a as usize],
                nodes[b as usize],
                weights.get(at).copied().flatten(),
            )?;
        }
        for (name, cells) in &self.columns {
            // Some programs give every node its id again as a label.
            if name != "label" || cells.iter().any(|(node, label)| label != ids[node as usize]) {
                let cells = cells.iter().map(|(node, cell)| (nodes[node as usize], cell)).collect();
                let kind = is_drawing(name).then_some(Kind::Ignore);
                draft.add_column(name, RawColumn { kind, ..RawColumn::of(cells) })?;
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

    fn note_oddities(&self, draft: &mut Draft) {
        if self.is_directed && !self.edges.is_empty() {
            draft.note("the edges have a direction, which was not used.");
        }
        if let (count @ 1.., line) = self.endless {
            let edges = counted(count, "edge");
            draft.note(format!("dropped {edges} with an end missing, the first on line {line}."));
        }
        let undeclared: Vec<&str> =
            self.nodes.iter().filter(|node| !node.1).map(|node| &**node.0).collect();
        if (1..self.nodes.len()).contains(&undeclared.len()) {
            let (count, ids) = (counted(undeclared.len(), "node"), examples(undeclared));
            draft.note(format!(
                "added {count} that the edges name and the file does not declare ({ids})."
            ));
        }
    }

    fn drawing_test(&self) -> impl Fn(&str) -> bool + use<> {
        let has = |name: &&str| self.columns.contains_key(*name);
        let is_drawn = ["x", "y"].iter().all(has) && DRAWING[..DRAWING.len() - 1].iter().any(has);
        move |name| is_drawn && (["x", "y"].contains(&name) || DRAWING.contains(&name))
    }

    /// The file's own, or the values of a column that tells all nodes apart.
    fn take_ids(&mut self, draft: &mut Draft) -> Vec<String> {
        let own: Vec<String> = self.nodes.keys().cloned().collect();
        let tells_apart = |cells: &Cells| {
            let values = || cells.iter().map(|cell| id_key(cell.1));
            cells.len() == own.len()
                && cells.iter().map(|cell| cell.0).collect::<FxHashSet<_>>().len() == own.len()
                && values().collect::<FxHashSet<_>>().len() == own.len()
        };
        let options: Vec<String> = self
            .columns
            .iter()
            .filter(|each| tells_apart(each.1))
            .map(|each| each.0.clone())
            .collect();
        let labels = || {
            let found = ["label", "name"]
                .iter()
                .find_map(|name| options.iter().position(|each| each == name));
            found.filter(|_| self.prefers_labels)
        };
        let chosen = draft.choices.column("id", self.name, &options).unwrap_or_else(labels);
        let column = chosen.map_or(NONE.into(), |at| options[at].clone());
        let cells = chosen.and_then(|_| self.columns.shift_remove(&column));
        if !options.is_empty() {
            draft.file().parts.push(ColumnRole { part: "id", column, options });
        }
        cells.map_or(own, |cells| {
            cells.sorted(|node| node).iter().map(|cell| cell.1.to_owned()).collect()
        })
    }

    /// One for each edge, or none at all. Weights that are all 1 are none.
    fn weights(&self, draft: &mut Draft) -> Result<Vec<Option<f64>>> {
        let numeric = self.edge_columns.iter().filter(|each| !each.1.is_empty());
        let options: Vec<String> = numeric.map(|each| each.0.clone()).collect();
        let by_name = || {
            WEIGHTS
                .iter()
                .find_map(|name| options.iter().position(|each| each.eq_ignore_ascii_case(name)))
        };
        let chosen = draft.choices.column("weight", self.name, &options).unwrap_or_else(by_name);
        let column = chosen.map_or(NONE.into(), |at| options[at].clone());
        let unused: Vec<&str> =
            self.edge_columns.keys().filter(|name| **name != column).map(String::as_str).collect();
        if !unused.is_empty() {
            let count = counted(unused.len(), "attribute");
            draft.note(format!("left out {count} of the edges ({}).", examples(unused)));
        }
        let values = chosen.map_or(&[][..], |_| &self.edge_columns[&column]);
        if let Some(fault) = values.iter().find_map(|value| weight_fault(value.1)) {
            return Err(Error::in_file(self.name, format!("in {}, {fault}", quoted(&column))));
        }
        let mut weights = Vec::new();
        if values.iter().any(|value| value.1 != 1.0) {
            weights.resize(self.edges.len(), None);
            values.iter().for_each(|&(edge, weight)| weights[edge as usize] = Some(weight));
        }
        if !options.is_empty() {
            draft.file().parts.push(ColumnRole { part: "weight", column, options });
        }
        Ok(weights)
    }
}
