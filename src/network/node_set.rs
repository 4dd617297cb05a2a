//! A reusable bit set that holds the members of one community at a time.

use super::Graph;

/// When a node has over this many links per member, a binary search for each member replaces the
/// scan of the node's links.
const HUB_RATIO: usize = 16;

pub(crate) struct NodeSet {
    bits: Vec<u64>,
    members: Vec<u32>,
}

impl NodeSet {
    pub fn new(node_count: usize) -> Self {
        Self { bits: vec![0; node_count.div_ceil(64)], members: Vec::new() }
    }

    /// Replaces the contents of the set by `members`, which must be in ascending order.
    pub fn fill(&mut self, members: &[u32]) {
        self.members.drain(..).for_each(|node| self.bits[node as usize / 64] = 0);
        self.members.extend_from_slice(members);
        members.iter().for_each(|&node| self.bits[node as usize / 64] |= 1 << (node % 64));
    }

    pub fn members(&self) -> &[u32] {
        &self.members
    }

    pub fn contains(&self, node: u32) -> bool {
        self.bits[node as usize / 64] >> (node % 64) & 1 == 1
    }

    /// Returns the number and the total weight of the links from `node` to members.
    pub fn links_from(&self, graph: &Graph, node: u32) -> (u32, f64) {
        let add = |(count, total): (u32, f64), weight: f64| (count + 1, total + weight);
        if graph.degree(node) > HUB_RATIO * self.members.len() {
            self.members.iter().filter_map(|&other| graph.weight(node, other)).fold((0, 0.0), add)
        } else {
            graph.links_to(node, |other| self.contains(other))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_are_counted_alike_for_a_hub_and_for_others() {
        let star = Graph::weighted(100, (1..99).map(|leaf| (0, leaf, leaf.into())).collect());
        let mut set = NodeSet::new(100);
        set.fill(&Vec::from_iter(0..70));
        assert_eq!([0, 80].map(|node| set.links_from(&star, node)), [(69, 2415.0), (1, 80.0)]);
        set.fill(&[3, 64, 99]);
        assert_eq!([0, 80].map(|node| set.links_from(&star, node)), [(2, 67.0), (0, 0.0)]);
    }
}
