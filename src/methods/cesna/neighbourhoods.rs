//! Gleich and Seshadhri's seeds (2012): nodes whose neighbourhoods are good communities.

use crate::network::Graph;
use crate::network::triangles::shared_neighbours;

/// The linked nodes. First come those whose neighbourhood has no more conductance than any
/// neighbour's, then others that no earlier one links to, then the rest; each by rising
/// conductance.
pub(super) fn locally_minimal_first(graph: &Graph) -> Vec<u32> {
    let conductances = neighbourhood_conductances(graph);
    let of = |node: u32| conductances[node as usize];
    let mut nodes: Vec<u32> = graph.nodes().filter(|&node| graph.degree(node) > 0).collect();
    nodes.sort_by_cached_key(|&node| {
        (graph.neighbours(node).iter().any(|&other| of(other) < of(node)), of(node).to_bits())
    });
    let mut is_covered = vec![false; graph.node_count()];
    let (seeds, rest): (Vec<u32>, Vec<u32>) = nodes.into_iter().partition(|&node| {
        let is_seed = !is_covered[node as usize];
        if is_seed {
            graph.neighbours(node).iter().for_each(|&other| is_covered[other as usize] = true);
        }
        is_seed
    });
    [seeds, rest].concat()
}

fn neighbourhood_conductances(graph: &Graph) -> Vec<f64> {
    let shared = shared_neighbours(graph);
    let conductance = |node: u32| {
        let neighbours = graph.neighbours(node);
        let among_neighbours: usize =
            shared[graph.span(node)].iter().map(|&count| count as usize).sum();
        let volume =
            neighbours.len() + neighbours.iter().map(|&other| graph.degree(other)).sum::<usize>();
        let cut = volume - 2 * neighbours.len() - among_neighbours;
        match volume.min(2 * graph.edge_count() - volume) {
            0 => 1.0,
            smaller_side => cut as f64 / smaller_side as f64,
        }
    };
    graph.nodes().map(conductance).collect()
}
