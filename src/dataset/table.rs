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

    fn at(&self, place: usize) -> &str {
        &self.text[place.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[place]]
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        self.nodes.iter().enumerate().map(|(place, &node)| (node, self.at(place)))
    }

    /// In the order of the nodes' new numbers. Several values of one node become a list.
    pub fn sorted(&self, number_of: impl Fn(u32) -> u32) -> Self {
        let mut cells: Vec<_> = self.iter().map(|(node, cell)| (number_of(node), cell)).collect();
        cells.sort_unstable();
        cells.dedup();
        let mut sorted = Self::default();
        for of_node in cells.chunk_by(|a, b| a.0 == b.0) {
            for (_, earlier) in &of_node[..of_node.len() - 1] {
                sorted.text.extend([earlier, ";"]);
            }
            sorted.push(of_node[0].0, of_node[of_node.len() - 1].1);
        }
        sorted
    }

    /// The cells must be [`Self::sorted`].
    pub fn get(&self, node: u32) -> Option<&str> {
        self.nodes.binary_search(&node).ok().map(|place| self.at(place))
    }
}

impl<'a> FromIterator<(u32, &'a str)> for Cells {
    fn from_iter<I: IntoIterator<Item = (u32, &'a str)>>(pairs: I) -> Self {
        let mut cells = Self::default();
        pairs.into_iter().for_each(|(node, cell)| cells.push(node, cell));
        cells
    }
}

/// It has the columns that no method may see too, so it is no part of the network.
#[derive(Debug, Default)]
pub(crate) struct NodeTable {
    pub id_title: String,
    /// The nodes in the order of the user's rows, and then those without a row.
    pub order: Vec<u32>,
    pub columns: Vec<TableColumn>,
}

#[derive(Debug)]
pub(crate) struct TableColumn {
    pub name: String,
    pub cells: Cells,
    /// Its place among the network's columns, unless it is left out or is the ground truth.
    pub network_column: Option<usize>,
}
