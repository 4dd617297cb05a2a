//! Where two modes use the same ids, a node is named by its mode: "director 3" and "board 3". Other
//! files still say "3", so each is assumed to be about one of the modes.

use super::nodes::Nodes;
use super::titles::{canonical, has_word};
use crate::wording::quoted;

#[derive(Default)]
pub(super) struct ModePrefixes {
    /// The names of the two modes. This is empty unless their ids collide.
    pub names: Vec<String>,
    /// The mode that the file being read is about.
    of_file: Option<usize>,
    /// The mode that the row being read names.
    of_row: Option<usize>,
}

impl ModePrefixes {
    fn prefixed(&self, mode: usize, id: &str) -> String {
        format!("{} {id}", self.names[mode])
    }

    fn has_prefix(&self, id: &str) -> bool {
        let starts =
            |name: &String| id.strip_prefix(name).is_some_and(|rest| rest.starts_with(' '));
        self.names.iter().any(starts)
    }

    /// Returns the whole id that a bare one stands for, if a mode is assumed.
    pub fn assumed(&self, id: &str) -> Option<String> {
        let mode = self.of_row.or(self.of_file).filter(|_| !self.has_prefix(id))?;
        Some(self.prefixed(mode, id))
    }

    /// Yields the whole ids that a bare one may stand for.
    pub fn guesses(&self, id: &str) -> impl Iterator<Item = String> {
        let modes =
            (0..self.names.len()).filter(|&mode| self.of_file.is_none_or(|own| own == mode));
        modes.map(move |mode| self.prefixed(mode, id))
    }

    /// A table of both modes tells them apart by a cell that holds the mode's name.
    pub fn assume_for_row(&mut self, cells: &mut dyn Iterator<Item = &str>) {
        if !self.names.is_empty() {
            let mode = |cell| self.names.iter().position(|name| canonical(name) == canonical(cell));
            self.of_row = cells.filter_map(mode).next();
        }
    }
}

/// Assumes that a file's bare `ids` are of the mode that a title names, or else of the one whose
/// ids they resemble most. Returns a note on that.
pub(super) fn assume(nodes: &mut Nodes, titles: &[&str], ids: &[&str]) -> Option<String> {
    (nodes.prefixes.of_file, nodes.prefixes.of_row) = (None, None);
    let prefixes = &nodes.prefixes;
    if prefixes.names.is_empty() || ids.iter().all(|id| prefixes.has_prefix(id)) {
        return None;
    }
    let named = titles.iter().find_map(|title| {
        let [first, second] = [0, 1].map(|mode| has_word(title, &canonical(&prefixes.names[mode])));
        (first != second).then_some(usize::from(second))
    });
    let similarity = |mode: usize| {
        let found =
            ids.iter().filter(|id| nodes.find_exact(&prefixes.prefixed(mode, id)).is_some());
        let (found, size) = (found.count(), nodes.count_with_prefix(&prefixes.prefixed(mode, "")));
        found as f64 / size.max(ids.len()) as f64
    };
    let mode = named.unwrap_or_else(|| usize::from(similarity(1) > similarity(0)));
    let name = quoted(&prefixes.names[mode]);
    nodes.prefixes.of_file = Some(mode);
    Some(format!("ids were taken for those of {name}, where the file names no mode."))
}
