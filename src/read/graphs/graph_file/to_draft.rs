//! Adds a graph file to the draft, with the choices that are the same for every format: the ids,
//! the modes, and which attributes only serve a drawing.

use rustc_hash::FxHashSet;

use super::{GraphFile, ROWS_AND_COLUMNS};
use crate::dataset::{Cells, ColumnRole};
use crate::error::Result;
use crate::read::choices::NONE;
use crate::read::columns::cell::id_key;
use crate::read::columns::{Kind, RawColumn};
use crate::read::draft::Draft;
use crate::wording::{counted, examples};

/// Beside `x` and `y`, these attributes are taken to come from a drawing program.
const DRAWING_ATTRIBUTES: [&str; 13] =
    ["r", "g", "b", "size", "color", "colour", "vx", "vy", "fx", "fy", "index", "shape", "z"];

impl GraphFile<'_> {
    pub fn add_to(mut self, draft: &mut Draft) -> Result<()> {
        self.is_legacy = draft.choices.is_legacy();
        self.notes.iter().for_each(|note| draft.note(note));
        self.note_irregularities(draft);
        let ids = self.take_ids(draft);
        let is_drawing = self.drawing_predicate();
        let has_attributes = self.columns.keys().any(|name| !is_drawing(name));
        let add_node =
            |id: &String| if has_attributes { draft.described_node(id) } else { draft.node(id) };
        let nodes: Vec<u32> = ids.iter().map(add_node).collect::<Result<_>>()?;
        self.add_links(&nodes, draft)?;
        for (name, cells) in &self.columns {
            // Some programs give every node its id again as a label.
            if name != "label" || cells.iter().any(|(node, label)| label != ids[node as usize]) {
                let cells = cells.iter().map(|(node, cell)| (nodes[node as usize], cell)).collect();
                let kind =
                    is_drawing(name).then_some(Kind::Ignore).or(self.kinds.get(name).copied());
                draft.add_column(name, RawColumn { kind, ..RawColumn::new(cells) })?;
            }
        }
        if !self.second_mode.is_empty() && !self.is_legacy {
            self.add_modes(&nodes, draft)?;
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

    fn add_modes(&self, nodes: &[u32], draft: &mut Draft) -> Result<()> {
        let mode = |node: u32| usize::from(self.second_mode.contains(&node));
        let within = self.edges.iter().filter(|&&(a, b)| mode(a) == mode(b)).count();
        if within > 0 {
            let edges = counted(within, "edge");
            draft.note(format!(
                "it declares two modes, but has {edges} within a mode, so it was read as one."
            ));
            return Ok(());
        }
        let names = self.mode_names.unwrap_or(ROWS_AND_COLUMNS);
        draft.add_modes((0..).zip(nodes).map(|(own, &node)| (node, names[mode(own)])).collect())
    }

    fn note_irregularities(&self, draft: &mut Draft) {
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
        let of_format = self.drawing_attributes;
        move |name| {
            of_format.contains(&name)
                || is_drawn && (["x", "y"].contains(&name) || DRAWING_ATTRIBUTES.contains(&name))
        }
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
}
