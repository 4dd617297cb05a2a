//! Adds the nodes of a table whose links join two kinds of thing.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::edge_columns::EdgeColumns;
use super::{Table, end_titles, header};
use crate::dataset::Cells;
use crate::error::Result;
use crate::read::columns::{Kind, cell};
use crate::read::draft::Draft;
use crate::read::files::split_path;
use crate::read::mode_prefixes;
use crate::read::titles::{head_word, is_foreign_id};
use crate::wording::quoted;

pub(super) struct TwoModes {
    names: [String; 2],
    /// Whether ids get the name of their mode before them.
    is_prefixed: bool,
    /// The mode of each node so far.
    cells: Cells,
    seen: FxHashSet<u32>,
}

/// Returns "director" and "board" for `director_id` and `board_id`.
pub(super) fn mode_names(titles: [&str; 2]) -> [String; 2] {
    let names = titles.map(|title| if is_foreign_id(title) { head_word(title) } else { title });
    if names[0] == names[1] { titles } else { names }.map(String::from)
}

/// Returns the ids that both lists have.
pub(super) fn collisions<'a>(first: &[&'a str], second: &[&'a str]) -> Vec<&'a str> {
    let keys: FxHashSet<_> = first.iter().map(|id| cell::id_key(id)).collect();
    second.iter().copied().filter(|id| !id.is_empty() && keys.contains(&cell::id_key(id))).collect()
}

impl TwoModes {
    pub fn new(names: [String; 2], ids_collide: bool, draft: &mut Draft) -> Self {
        let is_prefixed = ids_collide || draft.nodes.prefixes.names == names;
        if is_prefixed {
            let [first, second] = names.each_ref().map(|name| quoted(name));
            draft.note(format!(
                "{first} and {second} use the same ids for different things, so each id begins with its mode."
            ));
            draft.nodes.prefixes.names = names.to_vec();
        }
        Self { names, is_prefixed, cells: Cells::default(), seen: FxHashSet::default() }
    }

    /// Returns the modes of an edge table, if its titles or the user say that it has two.
    pub fn of_ends(table: &Table, columns: &EdgeColumns, draft: &mut Draft) -> Option<Self> {
        let titles = columns.end_titles().filter(|[a, b]| a != b);
        let is_titled = titles.is_some_and(end_titles::are_two_kinds);
        (!columns.is_legacy && draft.choices.has_two_modes().unwrap_or(is_titled)).then_some(())?;
        let body = table.rows().skip(columns.has_header.into());
        let [sources, targets] =
            columns.ends.map(|end| body.clone().map(|row| row.cell(end)).collect::<Vec<_>>());
        let shared = collisions(&sources, &targets);
        // Under "source" and "target", a name at both ends is one node, whose mode a node table
        // may give.
        let is_generic = titles.is_none() || header::endpoints(table.row(0)).is_some();
        let are_codes = !shared.is_empty() && shared.iter().all(|id| cell::is_number(id));
        (is_titled || !is_generic || are_codes).then_some(())?;
        let names = mode_names(titles.unwrap_or(["source", "target"]));
        Some(Self::new(names, !shared.is_empty(), draft))
    }

    pub fn id<'a>(&self, mode: usize, id: &'a str) -> Cow<'a, str> {
        match self.is_prefixed {
            true => format!("{} {}", self.names[mode], cell::id_key(id)).into(),
            false => id.into(),
        }
    }

    pub fn node(&mut self, mode: usize, id: &str, draft: &mut Draft) -> Result<u32> {
        let node = draft.node(&self.id(mode, id))?;
        if self.seen.insert(node) {
            self.cells.push(node, &self.names[mode]);
        }
        Ok(node)
    }

    pub fn declare(self, draft: &mut Draft) -> Result<()> {
        if draft.choices.has_two_modes() == Some(false) {
            Ok(())
        } else {
            draft.add_modes(self.cells)
        }
    }
}

/// Decides which mode a table of attributes is about, if the modes' ids collide.
pub(super) fn assume_mode(table: &Table, draft: &mut Draft) {
    if draft.nodes.prefixes.names.is_empty() {
        return;
    }
    let first_row = table.row(0);
    let first = usize::from(header::is_row_number(first_row.cell(0)));
    let column = header::id(first_row).unwrap_or(first);
    let ids: Vec<&str> = table.rows().skip(1).map(|row| row.cell(column)).collect();
    let titles = [first_row.cell(column), split_path(table.text.name).1];
    mode_prefixes::assume(&mut draft.nodes, &titles, &ids)
        .into_iter()
        .for_each(|note| draft.note(note));
}

/// If all of a table's linked `nodes` are of one mode, its nodes without links are too.
pub(super) fn extend_to(nodes: &[u32], draft: &mut Draft) {
    let mut columns = draft.columns.0.values_mut();
    let Some(column) = columns.find(|column| column.kind == Some(Kind::Mode)) else { return };
    let known = column.cells.sorted(|node| node);
    let mut modes = nodes.iter().filter_map(|&node| known.get(node));
    if let Some(mode) = modes.next().filter(|&first| modes.all(|mode| mode == first)) {
        nodes.iter().for_each(|&node| column.cells.push(node, mode));
    }
}
