//! The adjacency matrix, sorted by community, as a picture of bounded size.

use std::cmp::Reverse;

use serde::Serialize;

use super::{Memberships, U8s, U32s};
use crate::network::Graph;

const MAX_SIDE: usize = 400;
/// In a sparse matrix, a cell with any link is about this dark or darker.
const MIN_SHADE: f32 = 0.25;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Matrix {
    /// The nodes from top to bottom, sorted by primary community and then by descending degree.
    pub order: U32s,
    /// Where each community starts in `order`, then where the unassigned nodes start, then the end.
    pub starts: U32s,
    /// The number of cells along a side. Each cell stands for one node or several consecutive ones.
    pub side: usize,
    /// The cells' shades row by row, from 0 for no link to 255 for the densest.
    pub shades: U8s,
}

impl Matrix {
    pub fn of(graph: &Graph, shares: &Memberships) -> Self {
        let primary_communities = shares.primary_communities();
        let node_count = graph.node_count();
        let mut order: Vec<u32> = graph.nodes().collect();
        order
            .sort_by_key(|&node| (primary_communities[node as usize], Reverse(graph.degree(node))));
        let start = |community: u32| {
            order.partition_point(|&node| primary_communities[node as usize] < community) as u32
        };
        // Each cell has a whole number of nodes, or the picture would have stripes.
        let nodes_per_cell = node_count.div_ceil(MAX_SIDE).max(1);
        let side = node_count.div_ceil(nodes_per_cell);
        let mut cell_of = vec![0; node_count];
        order
            .iter()
            .enumerate()
            .for_each(|(index, &node)| cell_of[node as usize] = index / nodes_per_cell);
        let mut links = vec![0_u32; side * side];
        for node in graph.nodes() {
            let row = &mut links[side * cell_of[node as usize]..];
            graph.neighbours(node).iter().for_each(|&other| row[cell_of[other as usize]] += 1);
        }
        let max_links = links.iter().copied().max().unwrap_or(0) as f32;
        // The more cells hold a link, the less a single one says.
        let min_shade = MIN_SHADE * links.iter().filter(|&&links| links == 0).count() as f32
            / links.len().max(1) as f32;
        let shade = |&links: &u32| match links {
            0 => 0,
            _ => (255.0 * (min_shade + (1.0 - min_shade) * (links as f32 / max_links).sqrt()))
                .round() as u8,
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
        let matrix = Matrix::of(&graph, &Memberships::of(&cover(4, &[&[1, 3], &[2]])));
        assert_eq!((matrix.order.0, matrix.starts.0), (vec![3, 1, 2, 0], vec![0, 2, 3, 4]));
        let dark: Vec<usize> = (0..16).filter(|&index| matrix.shades.0[index] == 255).collect();
        assert_eq!(dark, [1, 3, 4, 12]);
    }

    #[test]
    fn a_large_matrix_keeps_its_blocks() {
        let graph = Graph::unweighted(1000, (2..1000).map(|node| (node - 2, node)).collect());
        let halves = [0, 1].map(|first| Vec::from_iter((first..1000).step_by(2)));
        let matrix = Matrix::of(&graph, &Memberships::of(&cover(1000, &[&halves[0], &halves[1]])));
        assert_eq!(matrix.side, 334);
        let corner = matrix.shades.0.chunks(334).take(166).flat_map(|row| &row[167..]);
        assert!(corner.copied().max() == Some(0) && matrix.shades.0[334 + 1] > 0);
    }
}
