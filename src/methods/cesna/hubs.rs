//! Leaves out the links of a node that is linked to most others, as the paper leaves out the ego.
//!
//! The model explains a link only by a shared community. So every node would join some of such a
//! hub's communities, which blurs them all and makes the fit many times slower.

use std::borrow::Cow;

use crate::network::Network;
use crate::wording::examples;

/// A hub also has this many times the median degree, which no member of a dense group has.
const MIN_DEGREE_RATIO: usize = 20;

/// Returns the network to fit, and a note if it lacks any links.
pub(super) fn without_hubs(network: &Network) -> (Cow<'_, Network>, Option<String>) {
    let graph = &network.graph;
    let mut hubs =
        Vec::from_iter(graph.nodes().filter(|&node| 2 * graph.degree(node) > graph.node_count()));
    hubs.retain(|&hub| {
        let is_far_below = |&node: &u32| MIN_DEGREE_RATIO * graph.degree(node) <= graph.degree(hub);
        2 * graph.nodes().filter(is_far_below).count() > graph.node_count()
    });
    if hubs.is_empty() {
        return (Cow::Borrowed(network), None);
    }
    let is_hub = |node: u32| hubs.binary_search(&node).is_ok();
    let rest = graph.filter_edges_unweighted(|a, b| !is_hub(a) && !is_hub(b));
    // In a star, the hub's links are all there is.
    if rest.edge_count() < graph.node_count() / 2 {
        return (Cow::Borrowed(network), None);
    }
    let names = examples(hubs.iter().map(|&hub| network.name_of(hub as usize)));
    let note = format!(
        "The fit left out the links of {names}: links to most of the network say nothing of its \
         communities."
    );
    let mut network = network.clone();
    network.graph = rest;
    (Cow::Owned(network), Some(note))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::network;

    /// A ring of 100 nodes, or only its first link, and a node linked to the first `reach` of them.
    fn with_hub(ring_links: u32, reach: u32) -> Network {
        let ring = (0..ring_links).map(|node| format!("{node},{}\n", (node + 1) % 100));
        let spokes = (0..reach).map(|node| format!("boss,{node}\n"));
        network(&format!("source,target\n{}", String::from_iter(ring.chain(spokes))), "id,x\n0,a\n")
    }

    #[test]
    fn only_links_to_most_of_a_network_that_has_others_are_left_out() {
        let network = with_hub(100, 90);
        let (rest, note) = without_hubs(&network);
        assert_eq!(rest.graph.edge_count(), 100);
        assert!(note.unwrap().contains("\"boss\""));
        assert_eq!(without_hubs(&with_hub(100, 45)).1, None);
        assert_eq!(without_hubs(&with_hub(1, 100)).1, None);
    }
}
