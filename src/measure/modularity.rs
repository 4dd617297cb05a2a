//! Newman's weighted modularity, with a resolution.

use crate::cover::Cover;
use crate::network::Graph;
use crate::parallel::sum_in_chunks;

/// `labels` gives each node's group. A graph without edges scores 0.
fn modularity(graph: &Graph, labels: &[u32], resolution: f64) -> f64 {
    let strengths: Vec<f64> = graph.nodes().map(|node| graph.strength(node)).collect();
    modularity_by_volumes(graph, &strengths, labels, resolution)
}

/// Computes modularity with `node_volumes` in place of the nodes' strengths, as an aggregated graph
/// needs. The weight of self-loops, which no partition changes, is left out.
pub(crate) fn modularity_by_volumes(
    graph: &Graph,
    node_volumes: &[f64],
    labels: &[u32],
    resolution: f64,
) -> f64 {
    let mut volumes = vec![0.0; labels.iter().max().map_or(0, |&max_label| max_label as usize + 1)];
    labels.iter().zip(node_volumes).for_each(|(&label, volume)| volumes[label as usize] += volume);
    let total: f64 = volumes.iter().sum();
    if total == 0.0 {
        return 0.0;
    }
    let inside = sum_in_chunks(graph.node_count(), |nodes| {
        let inner_links = nodes.flat_map(|node| {
            graph
                .links(node as u32)
                .filter(move |&(other, _)| labels[other as usize] == labels[node])
        });
        inner_links.map(|(_, weight)| weight).sum()
    });
    let expected: f64 = volumes.iter().map(|volume| (volume / total) * (volume / total)).sum();
    inside / total - resolution * expected
}

/// Each node counts in its strongest community, and an unassigned node stands alone.
pub(crate) fn of_cover(graph: &Graph, cover: &Cover) -> f64 {
    let singleton_labels = cover.communities().len() as u32..;
    let primary = cover.primary_communities().into_iter().zip(singleton_labels);
    let labels: Vec<u32> =
        primary.map(|(community, singleton)| community.unwrap_or(singleton)).collect();
    modularity(graph, &labels, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, cover};

    #[test]
    fn two_triangles_joined_by_an_edge() {
        let pairs = vec![(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (2, 3)];
        let graph = Graph::unweighted(6, pairs);
        assert_close(modularity(&graph, &[0, 0, 0, 1, 1, 1], 1.0), 6.0 / 7.0 - 0.5, 1e-12);
        assert_close(modularity(&graph, &[0, 0, 0, 1, 1, 1], 2.0), 6.0 / 7.0 - 1.0, 1e-12);
        // The volumes are 7, 3, 2 and 2, out of 14.
        assert_close(of_cover(&graph, &cover(6, &[&[0, 1, 2]])), 3.0 / 7.0 - 66.0 / 196.0, 1e-12);
    }

    #[test]
    fn weights_count() {
        let graph = Graph::weighted(4, vec![(0, 1, 3.0), (1, 2, 1.0), (2, 3, 1.0)]);
        // A weight of 4 out of 5 lies inside groups, whose volumes are 7 and 3 out of 10.
        assert_close(modularity(&graph, &[0, 0, 1, 1], 1.0), 0.8 - 0.49 - 0.09, 1e-12);
    }
}
