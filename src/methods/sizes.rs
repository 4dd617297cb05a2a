//! Warns of a result that is nearly one community, or mostly tiny ones.

use crate::cover::Cover;
use crate::network::Graph;
use crate::progress::uncancellable;
use crate::wording::with_commas;

/// Beyond this share of the nodes in one community, the others are only its fringe.
const MAX_SHARE_IN_ONE: f64 = 0.8;
/// A community is tiny with fewer members than this, which is a family or a table at lunch.
const MIN_SIZE: usize = 5;
/// A smaller network can be taken in at a glance, and may rightly have only tiny communities.
const MIN_NODES: usize = 20;

/// What to try with a method whose communities are too large, or too small.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Remedies {
    pub too_large: &'static str,
    pub too_small: &'static str,
}

impl Remedies {
    pub const RESOLUTION: Self =
        Self { too_large: "a higher resolution", too_small: "a lower resolution" };

    pub fn warning(self, graph: &Graph, cover: &Cover) -> Option<String> {
        let mut largest_of_node = vec![0; graph.node_count()];
        for community in cover.communities().iter().rev() {
            let members = &community.members;
            members.iter().for_each(|&node| largest_of_node[node as usize] = members.len());
        }
        let is_placeable = |&node: &u32| graph.degree(node) + largest_of_node[node as usize] > 0;
        let node_count = graph.nodes().filter(is_placeable).count();
        if node_count < MIN_NODES {
            return None;
        }
        let largest = cover.communities().first().map_or(0, |first| first.members.len());
        let share = |count: usize| {
            format!("{} of the {} nodes", with_commas(count), with_commas(graph.node_count()))
        };
        if largest as f64 > MAX_SHARE_IN_ONE * node_count as f64 {
            let (share, remedy) = (share(largest), self.too_large);
            return Some(format!("One community holds nearly everything: {share}. Try {remedy}."));
        }
        let is_in_tiny = |&node: &u32| largest_of_node[node as usize] < MIN_SIZE;
        if 2 * graph.nodes().filter(is_placeable).filter(is_in_tiny).count() <= node_count {
            return None;
        }
        // A tiny component can only give a tiny community.
        let components = uncancellable(|stage| graph.components(stage));
        let large_enough = components.iter().filter(|nodes| nodes.len() >= MIN_SIZE);
        let in_tiny = large_enough.flatten().copied().filter(is_in_tiny).count();
        (2 * in_tiny > node_count).then(|| {
            let (share, remedy) = (share(in_tiny), self.too_small);
            format!("The communities are tiny: {share} are in none with {MIN_SIZE} members or more. Try {remedy}.")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The warning for 40 nodes in paths of `path_size`, cut into communities of `size`.
    fn warning(path_size: u32, size: u32) -> Option<String> {
        let edges = (1..40).filter(|node| node % path_size > 0).map(|node| (node - 1, node));
        let labels = Vec::from_iter((0..40).map(|node| node / size));
        Remedies::RESOLUTION
            .warning(&Graph::unweighted(40, edges.collect()), &Cover::of_partition(&labels))
    }

    #[test]
    fn only_extreme_sizes_get_a_warning_and_each_has_its_remedy() {
        assert!(warning(40, 33).unwrap().ends_with("33 of the 40 nodes. Try a higher resolution."));
        assert_eq!([32, 5].map(|size| warning(40, size)), [None, None]);
        for size in [4, 1] {
            assert!(warning(40, size).unwrap().ends_with("Try a lower resolution."));
        }
    }

    #[test]
    fn tiny_components_are_no_fault_of_the_method() {
        assert_eq!(warning(4, 4), None);
    }
}
