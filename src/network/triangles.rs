//! Counts of triangles, which several methods use.

use super::Graph;
use crate::error::Result;
use crate::numeric::sorted::intersection;
use crate::progress::Stage;

pub(crate) fn has_any(graph: &Graph) -> bool {
    graph
        .edges()
        .any(|(a, b)| intersection(graph.neighbours(a), graph.neighbours(b)).next().is_some())
}

/// Counts the common neighbours of the two ends of each link, in the order of [`Graph::span`].
pub(crate) fn shared_neighbours(graph: &Graph, stage: Stage) -> Result<Vec<u32>> {
    let count =
        |a: u32, b: u32| intersection(graph.neighbours(a), graph.neighbours(b)).count() as u32;
    // Each edge is counted once, at its lower end, and then looked up from both ends.
    let at_lower_end = graph.map_links(stage, |a| {
        graph.prefetched(graph.neighbours(a)).map(move |b| if a < b { count(a, b) } else { 0 })
    })?;
    let look_up = |low: u32, high: u32| {
        at_lower_end
            [graph.span(low).start + graph.neighbours(low).partition_point(|&other| other < high)]
    };
    graph.map_links(stage, |a| {
        graph.prefetched(graph.neighbours(a)).map(move |b| look_up(a.min(b), a.max(b)))
    })
}

/// Returns the share of the two-edge paths through `nodes` whose ends are linked. For one node that
/// is its local clustering coefficient, and for all nodes the global one.
pub(crate) fn clustering(graph: &Graph, shared: &[u32], nodes: impl Iterator<Item = u32>) -> f64 {
    let (mut closed, mut paths) = (0.0, 0.0);
    for node in nodes {
        let degree = graph.degree(node) as f64;
        closed += shared[graph.span(node)].iter().map(|&count| f64::from(count)).sum::<f64>();
        paths += degree * (degree - 1.0);
    }
    closed / paths.max(1.0)
}
