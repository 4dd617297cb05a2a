//! What sets each community apart, whatever method found it.

mod bridges;
mod columns;
mod counts;
mod descriptions;
pub(crate) mod facts;
mod label;
mod leaders;
mod name_parts;
mod profile;
mod ranks;
mod restated_degree;
mod roles;

use rayon::prelude::*;

pub(crate) use bridges::Bridge;
pub(crate) use columns::{ColumnAssociation, Relation};
pub use facts::{Fact, Statistic};
pub(crate) use roles::Reason;

use crate::cover::{Community, Cover};
use crate::error::Result;
use crate::network::{Network, NodeSet};
use crate::numeric::{Lists, Tally};
use crate::parallel::PerThread;
use crate::progress::Stage;
use facts::Attributes;

/// The family-wise error rate: the probability that a result shows any fact, or any related column,
/// that is due to chance.
const SIGNIFICANCE_LEVEL: f64 = 0.05;
/// A community is nested in a larger one that holds this share of its members.
const MIN_NESTED_SHARE: f64 = 0.9;

pub(crate) struct Explanation {
    /// A short name that no other community has.
    pub label: String,
    /// The index of the smallest of the larger communities that hold nearly all the members.
    pub within: Option<u32>,
    /// The significant facts, in descending order of effect.
    pub attributes: Vec<Fact>,
    /// The most central members, in descending order. With two modes they are actors, if any is.
    pub central: Vec<u32>,
    pub bridges: Vec<Bridge>,
    /// Why each member is in the community, in the order of the members.
    pub reasons: Vec<Reason>,
}

/// Explains each community, and tests how each column is associated with the cover.
pub(crate) fn explain(
    network: &Network,
    cover: &Cover,
    stage: Stage,
) -> Result<(Vec<Explanation>, Vec<ColumnAssociation>)> {
    let graph = &network.graph;
    let community_count = cover.communities().len();
    let attributes = Attributes::of(network);
    let min_log_likelihood_ratio = attributes.min_log_likelihood_ratio(cover);
    stage.check_cancelled()?;
    let bridges = bridges::Bridges::new(graph, cover.primary_communities(), community_count);
    let scratch = PerThread::new();
    stage.check_cancelled()?;
    let overlaps = cover.membership_counts().iter().any(|&count| count > 1);
    stage.check_cancelled()?;
    let memberships = overlaps.then(|| cover.memberships());
    let explain_one = |Community { members, .. }: &Community,
                       (tally, set): &mut (Tally, NodeSet)| {
        set.fill(members);
        let facts = attributes.significant_facts(members, min_log_likelihood_ratio, tally);
        let reason = |node: u32| Reason::of(node, set, network, &attributes, &facts);
        let reasons: Vec<Reason> = graph.prefetched(members).map(reason).collect();
        let nested = (memberships.as_ref()).map_or(Vec::new(), |memberships| {
            nested_communities(members, cover, memberships, tally)
        });
        let is_larger =
            |&other: &u32| cover.communities()[other as usize].members.len() > members.len();
        Explanation {
            label: String::new(),
            within: nested.iter().copied().filter(is_larger).max(),
            attributes: facts,
            central: roles::central(network, set, &reasons),
            bridges: bridges.strongest(set, &reasons, &nested, tally),
            reasons,
        }
    };
    let new_scratch = || {
        (Tally::new(attributes.binary.len().max(community_count)), NodeSet::new(graph.node_count()))
    };
    let unless_cancelled = |community| {
        stage
            .check_cancelled()
            .map(|()| scratch.with(new_scratch, |buffers| explain_one(community, buffers)))
    };
    let mut explanations: Vec<_> =
        cover.par_communities().map(unless_cancelled).collect::<Result<_>>()?;
    let labels = label::labels(network, &attributes, cover, stage)?;
    explanations.iter_mut().zip(labels).for_each(|(explanation, label)| explanation.label = label);
    stage.check_cancelled()?;
    Ok((explanations, columns::associations(graph, &attributes, cover)))
}

/// Names the communities, for a cover of which nothing else is to be said.
pub(crate) fn labels(network: &Network, cover: &Cover, stage: Stage) -> Result<Vec<String>> {
    label::labels(network, &Attributes::of(network), cover, stage)
}

/// Lists the communities that hold nearly all of `members`, or that `members` hold nearly all of.
fn nested_communities(
    members: &[u32],
    cover: &Cover,
    memberships: &Lists<(u32, f32)>,
    shared: &mut Tally,
) -> Vec<u32> {
    let member_communities = members.iter().flat_map(|&node| &memberships[node as usize]);
    member_communities.for_each(|&(community, _)| shared.add(community, 1.0));
    let is_nested = |&(other, count): &(u32, f64)| {
        let smaller_size = cover.communities()[other as usize].members.len().min(members.len());
        count >= MIN_NESTED_SHARE * smaller_size as f64
    };
    let mut nested: Vec<u32> = shared.drain().filter(is_nested).map(|(other, _)| other).collect();
    nested.sort_unstable();
    nested
}

/// Adds `item` to a list of the `max_count` items of lowest rank, behind any of equal rank.
fn keep_best<T, Rank: PartialOrd>(
    best: &mut Vec<T>,
    max_count: usize,
    item: T,
    rank: impl Fn(&T) -> Rank,
) {
    let place = best.iter().rposition(|other| rank(other) <= rank(&item)).map_or(0, |at| at + 1);
    if place < max_count {
        best.truncate(max_count - 1);
        best.insert(place, item);
    }
}

/// Takes at most `count` of the members, from all parts of their list.
fn evenly_spaced(members: &[u32], count: usize) -> impl Iterator<Item = u32> {
    let count = count.min(members.len());
    (0..count).map(move |index| members[index * members.len() / count])
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::{cover, network};

    #[test]
    fn a_community_lies_within_the_smallest_that_holds_it() {
        let network = network("source,target\n0,1\n2,3\n4,5\n", "id,x\n0,a\n");
        let cover = cover(6, &[&[0, 1, 2, 3, 4], &[0, 1, 2, 3], &[3, 4, 5], &[0, 1]]);
        let explained = explain(&network, &cover, crate::Progress::default().stage()).unwrap();
        let found: Vec<_> = explained.0.iter().map(|explanation| explanation.within).collect();
        assert_eq!(found, [None, Some(0), None, Some(1)]);
    }

    #[test]
    fn no_bridge_leads_to_a_parent_or_to_a_child() {
        // The child is 0 to 8 and 20, the parent 0 to 19, and the stranger 21 to 23.
        let edges = "source,target\n0,10\n0,11\n0,12\n0,21\n1,13\n14,20\n15,22\n";
        let rows: String = (0..24).map(|node| format!("{node},a\n")).collect();
        let network = network(edges, &format!("id,x\n{rows}"));
        let child: Vec<u32> = (0..9).chain([20]).collect();
        let cover = cover(24, &[&Vec::from_iter(0..20), &child, &[21, 22, 23]]);
        let explained = explain(&network, &cover, crate::Progress::default().stage()).unwrap().0;
        let bridges = |index: usize| -> Vec<_> {
            explained[index].bridges.iter().map(|bridge| (bridge.node, bridge.to)).collect()
        };
        assert_eq!(bridges(0), [(0, 2), (15, 2)]);
        assert_eq!(bridges(1), [(0, 2)]);
    }

    #[test]
    fn every_subset_of_a_clique_has_a_name_of_its_own_with_or_without_the_explanation() {
        let pairs = (0..7).flat_map(|a| (0..a).map(move |b| format!("n{a},n{b}\n")));
        let network =
            network(&format!("source,target\n{}", String::from_iter(pairs)), "id,x\nn0,a\n");
        let subset =
            |bits: u32| Community::of((0..7).filter(|node| bits >> node & 1 == 1).collect());
        let cover = Cover::new(7, (1..128).map(subset).collect());
        let progress = crate::Progress::default();
        let names = labels(&network, &cover, progress.stage()).unwrap();
        let in_any_order = names.iter().map(|name| BTreeSet::from_iter(name.split(", ")));
        assert_eq!(BTreeSet::from_iter(in_any_order).len(), 127);
        assert!(names.iter().all(|name| !name.is_empty() && !name.contains('(')));
        let explained = explain(&network, &cover, progress.stage()).unwrap().0;
        assert!(explained.iter().map(|each| &each.label).eq(&names));
    }
}
