//! Weighted modularity with a resolution, in its plain, signed, two-mode and directed forms.

use super::volume::{SplitVolume, Volume};
use crate::cover::Cover;
use crate::network::{Graph, Network};
use crate::parallel::sum_in_chunks;

/// `labels` gives each node's group. A graph without edges scores 0.
fn modularity(graph: &Graph, labels: &[u32], resolution: f64) -> f64 {
    let strengths: Vec<f64> = graph.nodes().map(|node| graph.strength(node)).collect();
    modularity_by_volumes(inner_strength(graph, labels), &strengths, labels, resolution)
}

/// Computes modularity from the net [`inner_strength`] and the nodes' volumes. In an aggregated
/// graph the weight of self-loops, which no partition changes, is left out.
pub(crate) fn modularity_by_volumes<V: Volume>(
    inner_strength: f64,
    node_volumes: &[V],
    labels: &[u32],
    resolution: f64,
) -> f64 {
    let count = labels.iter().max().map_or(0, |&max_label| max_label as usize + 1);
    let volumes = V::by_label(node_volumes, labels, count);
    let total = V::total(volumes.iter().copied()).size();
    if total == 0.0 {
        return 0.0;
    }
    inner_strength / total - V::expected_share(&volumes, resolution)
}

/// The weight of the links inside groups, counted at both ends.
pub(crate) fn inner_strength(graph: &Graph, labels: &[u32]) -> f64 {
    sum_in_chunks(graph.node_count(), |nodes| {
        let inside =
            |node| graph.links_to(node as u32, |other| labels[other as usize] == labels[node]);
        nodes.map(|node| inside(node).1).sum()
    })
}

/// Newman's modularity of a cover.
pub(crate) fn of_cover(graph: &Graph, cover: &Cover) -> f64 {
    modularity(graph, &primary_labels(cover), 1.0)
}

/// The modularity of a cover, in the form that the network's signs, direction and modes call for.
pub(super) fn in_matching_form(network: &Network, cover: &Cover) -> f64 {
    let Some(volumes) = SplitVolume::of_nodes(network) else {
        return of_cover(&network.graph, cover);
    };
    let labels = primary_labels(cover);
    let by_sign = network.graphs().zip([1.0, -1.0]);
    let inside = by_sign.map(|(graph, sign)| sign * inner_strength(graph, &labels)).sum();
    modularity_by_volumes(inside, &volumes, &labels, 1.0)
}

/// Each node counts in its strongest community, and an unassigned node stands alone.
fn primary_labels(cover: &Cover) -> Vec<u32> {
    let singleton_labels = cover.communities().len() as u32..;
    let primary = cover.primary_communities().into_iter().zip(singleton_labels);
    primary.map(|(community, singleton)| community.unwrap_or(singleton)).collect()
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
