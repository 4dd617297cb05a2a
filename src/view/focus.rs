//! Some nodes and their neighbours alone, with the neighbours drawn in close.

use serde::Serialize;

use super::{F32s, U32s};
use crate::layout::{Point, length};
use crate::network::Graph;

/// The nodes keep their shape within the distance from their middle that holds this share of them.
const KEPT_SHARE: f32 = 0.95;
/// All else comes within this many times that distance.
const REACH: f32 = 1.7;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Focus {
    /// The nodes outside that are linked to one inside.
    pub neighbours: U32s,
    /// x and y for every node. Each keeps its direction from the middle.
    pub positions: F32s,
}

impl Focus {
    pub fn on(graph: &Graph, nodes: &[u32], positions: &[Point]) -> Self {
        let mut is_beside = vec![false; graph.node_count()];
        let around = nodes.iter().flat_map(|&node| graph.neighbours(node));
        around.for_each(|&other| is_beside[other as usize] = true);
        nodes.iter().for_each(|&node| is_beside[node as usize] = false);
        let neighbours: U32s = graph.nodes().filter(|&node| is_beside[node as usize]).collect();

        let middle = [0, 1].map(|axis| {
            let sum: f64 =
                nodes.iter().map(|&node| f64::from(positions[node as usize][axis])).sum();
            (sum / nodes.len().max(1) as f64) as f32
        });
        let offset = |[x, y]: Point| [x - middle[0], y - middle[1]];
        let away = |&node: &u32| length(offset(positions[node as usize]));
        let mut distances: Vec<f32> = nodes.iter().map(away).collect();
        distances.sort_by(f32::total_cmp);
        let kept =
            distances.get((KEPT_SHARE * nodes.len() as f32) as usize).copied().unwrap_or(0.0);
        let farthest = nodes.iter().chain(&neighbours.0).map(away).fold(0.0, f32::max);
        let drawn_in = |&at: &Point| {
            let (offset, distance) = (offset(at), length(offset(at)));
            if distance <= kept || kept == 0.0 || farthest <= REACH * kept {
                return offset;
            }
            let beyond = ((distance - kept) / (farthest - kept)).sqrt();
            let nearer = (kept * (1.0 + (REACH - 1.0) * beyond)).min(distance);
            offset.map(|along| along * nearer / distance)
        };
        Self { positions: positions.iter().flat_map(drawn_in).collect(), neighbours }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distant_neighbour_comes_close_on_its_own_side() {
        let graph = Graph::unweighted(4, vec![(0, 1), (1, 2), (2, 3)]);
        let focus = Focus::on(&graph, &[0, 1], &[[4.0, 0.0], [6.0, 0.0], [5.0, 64.0], [9.0; 2]]);
        assert_eq!(focus.neighbours.0, [2]);
        assert_eq!(focus.positions.0[..6], [-1.0, 0.0, 1.0, 0.0, 0.0, REACH]);
    }
}
