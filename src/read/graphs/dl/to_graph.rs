//! Turns the entries of DL's matrices into nodes and edges.

use super::header::Layout;
use super::{Dl, Entry};
use crate::error::Result;
use crate::read::graphs::GraphFile;
use crate::read::graphs::graph_file::ROWS_AND_COLUMNS;
use crate::wording::counted;

impl Dl<'_> {
    /// Declares the nodes of one mode, and returns them in order.
    fn declare_nodes(&self, graph: &mut GraphFile, mode: Option<usize>) -> Result<Vec<u32>> {
        let axes = &self.header.axes;
        let axis = &axes[mode.unwrap_or(usize::from(axes[0].labels.is_empty()))];
        let used = self.entries.iter().map(|Entry { position: [row, column], .. }| match mode {
            Some(mode) => [row, column][mode] + 1,
            None => row.max(column) + 1,
        });
        // A list with embedded labels has no name for any node that it leaves out.
        let declared =
            axis.size.filter(|_| !axis.is_embedded || axis.labels.is_empty()).unwrap_or(0);
        let size = declared.max(axis.labels.len()).max(used.max().unwrap_or(0) as usize);
        let has_labels = axes.iter().any(|axis| !axis.labels.is_empty());
        let declare = |index: usize| {
            let prefix = mode.map_or(String::new(), |mode| format!("{} ", ROWS_AND_COLUMNS[mode]));
            let label = axis.labels.get(index).copied();
            // Labels that are numbers must not be taken for the positions of other nodes.
            let id = match label.filter(|_| axis.is_embedded && mode.is_some()) {
                Some(label) => format!("{prefix}{label}"),
                None => format!("{prefix}{}", index + 1),
            };
            let node = graph.declare_in_mode(&id, mode.unwrap_or(0))?;
            graph.set_on_node(node, "label", label.unwrap_or(if has_labels { &id } else { "" }))?;
            Ok(node)
        };
        (0..size).map(declare).collect()
    }

    pub(super) fn add_to(&self, graph: &mut GraphFile, has_two_modes: bool) -> Result<()> {
        graph.prefers_labels = true;
        let rows = self.declare_nodes(graph, has_two_modes.then_some(0))?;
        let columns = if has_two_modes { &self.declare_nodes(graph, Some(1))? } else { &rows };
        let sizes = self
            .header
            .axes
            .iter()
            .take(1 + usize::from(has_two_modes))
            .filter_map(|axis| axis.size);
        let unnamed = sizes.sum::<usize>().saturating_sub(graph.node_count());
        graph.notes.extend((unnamed > 0).then(|| {
            format!(
                "left out {} that the header counts and the data never names.",
                counted(unnamed, "node")
            )
        }));
        let has_kinds = self.entries.iter().any(|entry| entry.matrix > 0);
        for &Entry { position: [row, column], matrix, value } in &self.entries {
            let edge = graph.add_edge_between(rows[row as usize], columns[column as usize])?;
            graph.set_weight(edge, value);
            match self.header.matrix_labels.get(matrix as usize) {
                _ if !has_kinds => {}
                Some(label) => graph.set_on_edge(edge, "relation", label)?,
                None => graph.set_on_edge(edge, "relation", &format!("matrix {}", matrix + 1))?,
            }
        }
        graph.notes.extend((self.missing_count > 0).then(|| {
            format!("{} counted as no link.", counted(self.missing_count, "missing value"))
        }));
        match self.header.layout {
            Layout::UpperHalf | Layout::LowerHalf => graph.directed = Some(false),
            _ => graph.direct_unless_symmetric(),
        }
        Ok(())
    }
}
