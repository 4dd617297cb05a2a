//! The adjacency matrix, sorted by community, as a picture of bounded size.

use std::cmp::Reverse;

use serde::Serialize;

use super::{Shares, U8s, U32s};
use crate::network::Graph;

const MOST_CELLS_ACROSS: usize = 400;
/// A cell with any link is at least this dark.
const FAINTEST: f32 = 0.25;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Matrix {
    /// The nodes, from the top: by strongest community, and then by falling degree.
    pub order: U32s,
    /// Where each community starts in `order`; then the unassigned nodes; and then the end.
    pub starts: U32s,
    /// In cells. Each stands for one node, or for several that follow each other.
    pub side: usize,
    /// Row by row, from 0 for no link to 255 for the densest.
    pub shades: U8s,
}

impl Matrix {
    pub fn of(graph: &Graph, shares: &Shares) -> Self {
        let (homes, count) = (shares.primary_communities(), graph.node_count());
        let mut order: Vec<u32> = graph.nodes().collect();
        order.sort_by_key(|&node| (homes[node as usize], Reverse(graph.degree(node))));
        let start = |at: u32| order.partition_point(|&node| homes[node as usize] < at) as u32;
        // A whole number of nodes to a cell, or the picture would have stripes.
        let per_cell = count.div_ceil(MOST_CELLS_ACROSS).max(1);
        let side = count.div_ceil(per_cell);
        let mut cell_of = vec![0; count];
        order.iter().enumerate().for_each(|(at, &node)| cell_of[node as usize] = at / per_cell);
        let mut links = vec![0_u32; side * side];
        for node in graph.nodes() {
            let row = &mut links[side * cell_of[node as usize]..];
            graph.neighbours(node).iter().for_each(|&other| row[cell_of[other as usize]] += 1);
        }
        let most = links.iter().copied().max().unwrap_or(0) as f32;
        // The more cells hold a link, the less a single one says.
        let faintest = FAINTEST * links.iter().filter(|&&each| each == 0).count() as f32
            / links.len().max(1) as f32;
        let shade = |&links: &u32| match links {
            0 => 0,
            _ => {
                (255.0 * (faintest + (1.0 - faintest) * (links as f32 / most).sqrt())).round() as u8
            }
        };
        Self {
            starts: (0..shares.count as u32 + 2).map(start).collect(),
            order: order.iter().copied().collect(),
            side,
            shades: links.iter().map(shade).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn a_small_matrix_has_a_cell_for_each_pair() {
        let graph = Graph::unweighted(4, vec![(1, 3), (3, 0)]);
        let matrix = Matrix::of(&graph, &Shares::of(&cover(4, &[&[1, 3], &[2]])));
        assert_eq!((matrix.order.0, matrix.starts.0), (vec![3, 1, 2, 0], vec![0, 2, 3, 4]));
        let dark: Vec<usize> = (0..16).filter(|&at| matrix.shades.0[at] == 255).collect();
        assert_eq!(dark, [1, 3, 4, 12]);
    }

    #[test]
    fn a_large_matrix_keeps_its_blocks() {
        let graph = Graph::unweighted(1000, (2..1000).map(|node| (node - 2, node)).collect());
        let halves = [0, 1].map(|first| Vec::from_iter((first..1000).step_by(2)));
        let matrix = Matrix::of(&graph, &Shares::of(&cover(1000, &[&halves[0], &halves[1]])));
        assert_eq!(matrix.side, 334);
        let corner = matrix.shades.0.chunks(334).take(166).flat_map(|row| &row[167..]);
        assert!(corner.copied().max() == Some(0) && matrix.shades.0[334 + 1] > 0);
    }
}
