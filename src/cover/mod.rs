//! Covers: communities with weighted memberships. Every result and all ground truth is one.

mod detection;

use rayon::prelude::*;

pub use detection::{Basis, Structure, Verdict};
pub(crate) use detection::{Detection, HeldOutTrial, Levels, Term};

use crate::numeric::Lists;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Community {
    /// The member nodes, in ascending order.
    pub members: Vec<u32>,
    /// The strength of each membership, on the method's own scale.
    pub strengths: Vec<f32>,
    /// The members that the others follow, if the method tells such roles apart.
    pub leaders: Vec<u32>,
    /// The method's own description of the community, heaviest first.
    pub terms: Vec<Term>,
    /// The community's name in the user's file. It is empty if a method found the community.
    pub name: String,
}

impl Community {
    /// Makes a community whose members, given in any order, all have strength 1.
    pub fn of(mut members: Vec<u32>) -> Self {
        members.sort_unstable();
        members.dedup();
        Self { strengths: vec![1.0; members.len()], members, ..Self::default() }
    }

    /// Takes `(member, strength)` pairs in any order. A repeated member keeps its highest strength.
    pub fn weighted(mut members: Vec<(u32, f32)>) -> Self {
        members.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        members.dedup_by_key(|member| member.0);
        let (members, strengths) = members.into_iter().unzip();
        Self { members, strengths, ..Self::default() }
    }

    pub fn entries(&self) -> impl Iterator<Item = (u32, f32)> + Clone {
        self.members.iter().copied().zip(self.strengths.iter().copied())
    }
}

/// Communities that may overlap and may leave nodes out: none empty, no two alike, largest first.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Cover {
    node_count: usize,
    communities: Vec<Community>,
}

impl Cover {
    pub fn new(node_count: usize, mut communities: Vec<Community>) -> Self {
        communities.retain(|community| !community.members.is_empty());
        communities.sort_by(|a, b| {
            b.members.len().cmp(&a.members.len()).then_with(|| a.members.cmp(&b.members))
        });
        communities.dedup_by(|a, b| a.members == b.members);
        Self { node_count, communities }
    }

    pub fn of_groups<'a>(node_count: usize, groups: impl Iterator<Item = &'a [u32]>) -> Self {
        Self::new(node_count, groups.map(|members| Community::of(members.to_vec())).collect())
    }

    /// Groups nodes by their labels, which must be below the node count. A node that is alone in
    /// its group is left unassigned.
    pub fn of_partition(labels: &[u32]) -> Self {
        let groups = Lists::of_labels(labels.len(), labels);
        Self::of_groups(labels.len(), groups.iter().filter(|members| members.len() > 1))
    }

    pub fn node_count(&self) -> usize {
        self.node_count
    }

    pub fn communities(&self) -> &[Community] {
        &self.communities
    }

    /// Makes each community a job of its own, or else one thread would get all the largest.
    pub fn par_communities(&self) -> impl IndexedParallelIterator<Item = &Community> {
        self.communities.par_iter().with_max_len(1)
    }

    /// For each node, its `(community, strength)` pairs.
    pub fn memberships(&self) -> Lists<(u32, f32)> {
        let pairs = self.communities.iter().zip(0..).flat_map(|(community, index)| {
            community.entries().map(move |(node, strength)| (node as usize, (index, strength)))
        });
        Lists::grouped(self.node_count, pairs)
    }

    /// Restricts this cover and `other` to the nodes that `other` assigns, and renumbers those.
    pub fn restricted_to_assigned(&self, other: &Self) -> [Self; 2] {
        let primary = (0..).zip(other.primary_communities());
        let assigned: Vec<u32> =
            primary.filter_map(|(node, community)| community.and(Some(node))).collect();
        [self, other].map(|cover| cover.restricted_to(&assigned))
    }

    /// Keeps `nodes`, which are in ascending order and are numbered by their indices there.
    pub fn restricted_to(&self, nodes: &[u32]) -> Self {
        let mut new_numbers = vec![None; self.node_count];
        nodes.iter().zip(0..).for_each(|(&node, number)| new_numbers[node as usize] = Some(number));
        self.renumbered(nodes.len(), |node| new_numbers[node as usize])
    }

    /// Gives the nodes new numbers below `node_count`, and drops those that get none.
    pub fn renumbered(
        &self,
        node_count: usize,
        new_number: impl Fn(u32) -> Option<u32> + Sync,
    ) -> Self {
        let renumber = |community: &Community| {
            let members = community
                .entries()
                .filter_map(|(node, strength)| Some((new_number(node)?, strength)));
            let mut leaders: Vec<u32> =
                community.leaders.iter().filter_map(|&node| new_number(node)).collect();
            leaders.sort_unstable();
            Community {
                leaders,
                terms: community.terms.clone(),
                name: community.name.clone(),
                ..Community::weighted(members.collect())
            }
        };
        Self::new(node_count, self.par_communities().map(renumber).collect())
    }

    /// Returns each node's strongest community. A tie goes to the largest.
    pub fn primary_communities(&self) -> Vec<Option<u32>> {
        const NONE: u32 = u32::MAX;
        let mut best = vec![(NONE, 0.0); self.node_count];
        for (community, index) in self.communities.iter().zip(0..) {
            for (node, strength) in community.entries() {
                let primary = &mut best[node as usize];
                if primary.0 == NONE || strength > primary.1 {
                    *primary = (index, strength);
                }
            }
        }
        best.into_iter().map(|(index, _)| (index != NONE).then_some(index)).collect()
    }

    /// Counts each node's communities, up to 255.
    pub fn membership_counts(&self) -> Vec<u8> {
        let mut counts = vec![0_u8; self.node_count];
        for &node in self.communities.iter().flat_map(|community| &community.members) {
            counts[node as usize] = counts[node as usize].saturating_add(1);
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn empty_and_repeated_communities_are_dropped_and_the_largest_leads() {
        let normalised = cover(5, &[&[4, 3], &[], &[0, 1, 2], &[3, 4]]);
        let members: Vec<_> =
            normalised.communities().iter().map(|found| &found.members[..]).collect();
        assert_eq!(members, [&[0, 1, 2][..], &[3, 4]]);
    }

    #[test]
    fn the_strongest_membership_wins() {
        let small = Community { strengths: vec![2.0, 0.1], ..Community::of(vec![1, 2]) };
        let both = Cover::new(4, vec![Community::of(vec![0, 1, 2]), small]);
        assert_eq!(both.primary_communities(), [Some(0), Some(1), Some(0), None]);
    }
}
