//! Gleich and Seshadhri's seeds (2012): nodes whose neighbourhoods are good communities.

use crate::error::Result;
use crate::network::Graph;
use crate::network::triangles::shared_neighbours;
use crate::progress::Stage;

/// Orders the linked nodes as seeds. Nodes whose neighbourhood has no more conductance than any
/// neighbour's come first, and otherwise the order is by rising conductance. A node that an earlier
/// seed links to is moved to the end.
pub(super) fn locally_minimal_first(graph: &Graph, stage: Stage) -> Result<Vec<u32>> {
    let conductances = neighbourhood_conductances(graph, &shared_neighbours(graph, stage)?);
    let conductance_of = |node: u32| conductances[node as usize];
    let mut nodes: Vec<u32> = graph.nodes().filter(|&node| graph.degree(node) > 0).collect();
    nodes.sort_by_cached_key(|&node| {
        (
            graph
                .neighbours(node)
                .iter()
                .any(|&other| conductance_of(other) < conductance_of(node)),
            conductance_of(node).to_bits(),
        )
    });
    let mut is_covered = vec![false; graph.node_count()];
    let (seeds, rest): (Vec<u32>, Vec<u32>) = nodes.into_iter().partition(|&node| {
        let is_seed = !is_covered[node as usize];
        if is_seed {
            graph.neighbours(node).iter().for_each(|&other| is_covered[other as usize] = true);
        }
        is_seed
    });
    Ok([seeds, rest].concat())
}

fn neighbourhood_conductances(graph: &Graph, shared: &[u32]) -> Vec<f64> {
    let conductance = |node: u32| {
        let neighbours = graph.neighbours(node);
        let volume_among_neighbours: usize =
            shared[graph.span(node)].iter().map(|&count| count as usize).sum();
        let volume =
            neighbours.len() + neighbours.iter().map(|&other| graph.degree(other)).sum::<usize>();
        let cut = volume - 2 * neighbours.len() - volume_among_neighbours;
        match volume.min(2 * graph.edge_count() - volume) {
            0 => 1.0,
            smaller_side => cut as f64 / smaller_side as f64,
        }
    };
    graph.nodes().map(conductance).collect()
}
