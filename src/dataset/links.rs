//! The links as the files list them, one a row, with their direction, sign and columns.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::{Cells, Dataset};
use crate::network::Column;

#[derive(Debug, Default)]
pub(crate) struct Links {
    /// The rows are kept only if they say more than the network's graph does.
    pub rows: Option<LinkRows>,
    pub is_directed: bool,
    /// The title of the weights, if they are distances.
    pub distance_title: Option<String>,
    /// The degrees are counted when they are first needed.
    pub degrees: OnceLock<Vec<DirectedDegree>>,
}

/// No row is a self-loop, and a weight is 0 only if it is a distance.
#[derive(Debug, Clone, Default)]
pub(crate) struct LinkRows {
    /// The source and the target of each row.
    pub ends: Vec<(u32, u32)>,
    /// The weight of each row, with its sign. This is empty if the files give no weights.
    pub weights: Vec<f64>,
    pub columns: Vec<LinkColumn>,
}

/// A column of the links, encoded by a dictionary, since kinds and times repeat.
#[derive(Debug, Clone)]
pub(crate) struct LinkColumn {
    /// For each row, the index of its entry in the dictionary. Entry 0 is the empty cell.
    pub codes: Vec<u32>,
    /// The entries as they were written.
    pub entries: Cells,
    /// The column's name and type, with a value for each entry.
    pub typed: Column,
    pub entry_count: usize,
}

impl LinkRows {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn weight(&self, row: usize) -> f64 {
        self.weights.get(row).copied().unwrap_or(1.0)
    }

    /// The dictionary codes of the row's cells.
    pub fn codes(&self, row: usize) -> impl Iterator<Item = u32> {
        self.columns.iter().map(move |column| column.codes[row])
    }

    /// Keeps the rows whose flag is set.
    pub fn retain(&mut self, is_kept: &[bool]) {
        fn retain<T>(values: &mut Vec<T>, is_kept: &[bool]) {
            let mut flags = is_kept.iter();
            values.retain(|_| flags.next() == Some(&true));
        }
        retain(&mut self.ends, is_kept);
        retain(&mut self.weights, is_kept);
        self.columns.iter_mut().for_each(|column| retain(&mut column.codes, is_kept));
    }
}

impl LinkColumn {
    pub fn cell(&self, row: usize) -> Option<&str> {
        self.entries.get(self.codes[row])
    }
}

impl Dataset {
    /// The rows that were kept, or else a row for each edge, with any event as its target.
    pub(crate) fn link_rows(&self) -> Cow<'_, LinkRows> {
        self.links.rows.as_ref().map(Cow::Borrowed).unwrap_or_else(|| {
            let graph = &self.network.graph;
            let is_event = |node: u32| {
                self.network.modes.as_ref().is_some_and(|modes| modes.is_event[node as usize])
            };
            let ends = graph.edges().map(|(a, b)| if is_event(a) { (b, a) } else { (a, b) });
            let weights = graph.weighted_edges().map(|(_, _, weight)| weight);
            let weights = if graph.is_weighted() { weights.collect() } else { Vec::new() };
            Cow::Owned(LinkRows { ends: ends.collect(), weights, columns: Vec::new() })
        })
    }

    /// For each node, how many others link to it and how many it links to, if links have a direction.
    pub(crate) fn directed_degrees(&self) -> Option<&[DirectedDegree]> {
        let rows = self.links.rows.as_ref().filter(|_| self.links.is_directed)?;
        Some(self.links.degrees.get_or_init(|| {
            let mut arcs = rows.ends.clone();
            arcs.sort_unstable();
            arcs.dedup();
            let mut degrees = vec![DirectedDegree::default(); self.network.node_count()];
            for (source, target) in arcs {
                degrees[source as usize].outgoing += 1;
                degrees[target as usize].incoming += 1;
            }
            degrees
        }))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, serde::Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct DirectedDegree {
    pub incoming: u32,
    pub outgoing: u32,
}
