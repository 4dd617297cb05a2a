//! Who is in what, and how strongly: the one shape of every result and of ground truth.

mod detection;

use rayon::prelude::*;

pub(crate) use detection::{Detection, HeldOutTrial, Term};
pub use detection::{Structure, Verdict};

use crate::numeric::Lists;

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Community {
    /// In ascending order.
    pub members: Vec<u32>,
    /// One for each member, on the method's own scale.
    pub strengths: Vec<f32>,
    /// The members that the others follow, if the method tells such roles apart.
    pub leaders: Vec<u32>,
    /// The method's own description of the community, heaviest first.
    pub terms: Vec<Term>,
    /// What the user's file calls it; empty for one that a method found.
    pub name: String,
}

impl Community {
    /// Members of equal strength, given in any order.
    pub fn of(mut members: Vec<u32>) -> Self {
        members.sort_unstable();
        members.dedup();
        Self { strengths: vec![1.0; members.len()], members, ..Self::default() }
    }

    /// From `(member, strength)` pairs in any order. A repeated member keeps its highest strength.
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

    /// From a label below the node count for each node. A node alone in its group is unassigned.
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

    /// Each is a job of its own, or one thread would get all the largest.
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

    /// This cover and `other`, on only the nodes that `other` assigns, which are numbered anew.
    pub fn restricted_to_assigned(&self, other: &Self) -> [Self; 2] {
        let mut numbers = 0..;
        let number_of: Vec<Option<u32>> = other
            .primary_communities()
            .iter()
            .map(|own| own.and_then(|_| numbers.next()))
            .collect();
        let narrowed = |community: &Community| {
            let kept = community
                .entries()
                .filter_map(|(node, strength)| Some((number_of[node as usize]?, strength)));
            Community::weighted(kept.collect())
        };
        [self, other].map(|cover| {
            Self::new(numbers.start as usize, cover.communities.iter().map(narrowed).collect())
        })
    }

    /// Each node's strongest community; of equals, the largest.
    pub fn primary_communities(&self) -> Vec<Option<u32>> {
        let mut best = vec![None::<(u32, f32)>; self.node_count];
        for (community, index) in self.communities.iter().zip(0..) {
            for (node, strength) in community.entries() {
                let own = &mut best[node as usize];
                if own.is_none_or(|(_, so_far)| strength > so_far) {
                    *own = Some((index, strength));
                }
            }
        }
        best.iter().map(|own| own.map(|(community, _)| community)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn empty_and_repeated_communities_are_dropped_and_the_largest_leads() {
        let tidy = cover(5, &[&[4, 3], &[], &[0, 1, 2], &[3, 4]]);
        let members: Vec<_> = tidy.communities().iter().map(|found| &found.members[..]).collect();
        assert_eq!(members, [&[0, 1, 2][..], &[3, 4]]);
    }

    #[test]
    fn the_strongest_membership_wins() {
        let small = Community { strengths: vec![2.0, 0.1], ..Community::of(vec![1, 2]) };
        let both = Cover::new(4, vec![Community::of(vec![0, 1, 2]), small]);
        assert_eq!(both.primary_communities(), [Some(0), Some(1), Some(0), None]);
    }
}
