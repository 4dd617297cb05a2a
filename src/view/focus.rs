//! A view of some nodes and their neighbours alone, with the neighbours pulled in close.

use serde::Serialize;

use super::{F32s, U32s};
use crate::layout::{Point, length};
use crate::network::Graph;

/// Positions are unchanged within the core: the circle about the centroid that holds this share of
/// the focused nodes.
const CORE_SHARE: f32 = 0.95;
/// The other focused nodes and the neighbours are pulled within this multiple of the core's radius.
const MAX_RADIUS_RATIO: f32 = 1.7;

#[derive(Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Focus {
    /// The nodes outside that are linked to one inside.
    pub neighbours: U32s,
    /// The x and y of every node. Each node keeps its direction from the centroid.
    pub positions: F32s,
}

impl Focus {
    pub fn new(graph: &Graph, nodes: &[u32], positions: &[Point]) -> Self {
        let mut is_neighbour = vec![false; graph.node_count()];
        let adjacent = nodes.iter().flat_map(|&node| graph.neighbours(node));
        adjacent.for_each(|&other| is_neighbour[other as usize] = true);
        nodes.iter().for_each(|&node| is_neighbour[node as usize] = false);
        let neighbours: U32s = graph.nodes().filter(|&node| is_neighbour[node as usize]).collect();

        let centroid = [0, 1].map(|axis| {
            let sum: f64 =
                nodes.iter().map(|&node| f64::from(positions[node as usize][axis])).sum();
            (sum / nodes.len().max(1) as f64) as f32
        });
        let offset = |[x, y]: Point| [x - centroid[0], y - centroid[1]];
        let distance_of = |&node: &u32| length(offset(positions[node as usize]));
        let mut distances: Vec<f32> = nodes.iter().map(distance_of).collect();
        distances.sort_unstable_by(f32::total_cmp);
        let core_radius =
            distances.get((CORE_SHARE * nodes.len() as f32) as usize).copied().unwrap_or(0.0);
        let farthest = nodes.iter().chain(&neighbours.0).map(distance_of).fold(0.0, f32::max);
        let compressed = |&position: &Point| {
            let offset = offset(position);
            let distance = length(offset);
            if distance <= core_radius
                || core_radius == 0.0
                || farthest <= MAX_RADIUS_RATIO * core_radius
            {
                return offset;
            }
            let excess = ((distance - core_radius) / (farthest - core_radius)).sqrt();
            let new_distance =
                (core_radius * (1.0 + (MAX_RADIUS_RATIO - 1.0) * excess)).min(distance);
            offset.map(|coordinate| coordinate * new_distance / distance)
        };
        Self { positions: positions.iter().flat_map(compressed).collect(), neighbours }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_distant_neighbour_comes_close_on_its_own_side() {
        let graph = Graph::unweighted(4, vec![(0, 1), (1, 2), (2, 3)]);
        let focus = Focus::new(&graph, &[0, 1], &[[4.0, 0.0], [6.0, 0.0], [5.0, 64.0], [9.0; 2]]);
        assert_eq!(focus.neighbours.0, [2]);
        assert_eq!(focus.positions.0[..6], [-1.0, 0.0, 1.0, 0.0, 0.0, MAX_RADIUS_RATIO]);
    }
}
