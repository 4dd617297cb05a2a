//! Counts of triangles, which several methods lean on.

use super::Graph;
use crate::numeric::sorted::intersection;

pub(crate) fn has_any(graph: &Graph) -> bool {
    graph
        .edges()
        .any(|(a, b)| intersection(graph.neighbours(a), graph.neighbours(b)).next().is_some())
}

/// For each link of each node in turn, how many neighbours its two ends share.
pub(crate) fn shared_neighbours(graph: &Graph) -> Vec<u32> {
    let count =
        |a: u32, b: u32| intersection(graph.neighbours(a), graph.neighbours(b)).count() as u32;
    let upward = graph.map_links(|a, b| if a < b { count(a, b) } else { 0 });
    graph.map_links(|a, b| {
        let (low, high) = (a.min(b), a.max(b));
        upward[graph.span(low).start + graph.neighbours(low).partition_point(|&other| other < high)]
    })
}

/// The share of the paths of two edges through `nodes` whose ends are linked: for one node its
/// clustering coefficient, and for all the network's.
pub(crate) fn clustering(graph: &Graph, shared: &[u32], nodes: impl Iterator<Item = u32>) -> f64 {
    let (mut closed, mut paths) = (0.0, 0.0);
    for node in nodes {
        let degree = graph.degree(node) as f64;
        closed += shared[graph.span(node)].iter().map(|&count| f64::from(count)).sum::<f64>();
        paths += degree * (degree - 1.0);
    }
    closed / paths.max(1.0)
}
