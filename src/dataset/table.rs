//! The user's own node table, cell for cell, to be given back with the communities added.

/// The filled cells of one column, with their text end to end.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Cells {
    nodes: Vec<u32>,
    ends: Vec<usize>,
    text: String,
}

impl Cells {
    pub fn push(&mut self, node: u32, cell: &str) {
        if !cell.is_empty() {
            self.text.push_str(cell);
            self.nodes.push(node);
            self.ends.push(self.text.len());
        }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    fn cell_at(&self, index: usize) -> &str {
        &self.text[index.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        self.nodes.iter().enumerate().map(|(index, &node)| (node, self.cell_at(index)))
    }

    /// Renumbers the nodes and sorts the cells by node. Several values of one node become a list.
    pub fn sorted(&self, number_of: impl Fn(u32) -> u32) -> Self {
        let mut cells: Vec<_> = self.iter().map(|(node, cell)| (number_of(node), cell)).collect();
        cells.sort_unstable();
        cells.dedup();
        let mut sorted = Self::default();
        for node_cells in cells.chunk_by(|a, b| a.0 == b.0) {
            for (_, earlier) in &node_cells[..node_cells.len() - 1] {
                sorted.text.extend([earlier, ";"]);
            }
            sorted.push(node_cells[0].0, node_cells[node_cells.len() - 1].1);
        }
        sorted
    }

    /// Returns the node's cell, if it is filled. The cells must be [`Self::sorted`].
    pub fn get(&self, node: u32) -> Option<&str> {
        self.nodes.binary_search(&node).ok().map(|index| self.cell_at(index))
    }
}

impl<'a> FromIterator<(u32, &'a str)> for Cells {
    fn from_iter<I: IntoIterator<Item = (u32, &'a str)>>(pairs: I) -> Self {
        let mut cells = Self::default();
        pairs.into_iter().for_each(|(node, cell)| cells.push(node, cell));
        cells
    }
}

/// The node table includes columns that no method may see, so it is kept outside the network.
#[derive(Debug, Default)]
pub(crate) struct NodeTable {
    pub id_title: String,
    /// The nodes in the order of the user's rows, and then those without a row.
    pub order: Vec<u32>,
    pub columns: Vec<TableColumn>,
    /// The name of the column that has each node's mode, in a two-mode network.
    pub mode_column: Option<String>,
}

#[derive(Debug)]
pub(crate) struct TableColumn {
    pub name: String,
    pub cells: Cells,
    /// The column's index among the network's, unless it is left out or is the ground truth.
    pub network_column: Option<usize>,
}
