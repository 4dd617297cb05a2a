//! What sets each community apart, whatever method found it.

mod bridges;
mod columns;
pub(crate) mod facts;
mod label;
mod ranks;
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
use ranks::Ranks;

/// The chance that a result shows any fact, or any related column, that is mere chance.
const FALSE_ALARMS: f64 = 0.05;
const NEARLY_ALL: f64 = 0.9;

pub(crate) struct Explanation {
    /// Short, and unlike every other community's.
    pub label: String,
    pub within: Option<u32>,
    /// The most telling first.
    pub attributes: Vec<Fact>,
    /// The most central first.
    pub central: Vec<u32>,
    pub bridges: Vec<Bridge>,
    /// One for each member.
    pub reasons: Vec<Reason>,
}

/// An explanation for each community, and how each column bears on them all.
pub(crate) fn explain(
    network: &Network,
    cover: &Cover,
    stage: Stage,
) -> Result<(Vec<Explanation>, Vec<ColumnAssociation>)> {
    let (graph, count) = (&network.graph, cover.communities().len());
    let attributes = Attributes::new(network.binary_features(), Ranks::of_numbers(network));
    // e^−evidence bounds a p-value (Chernoff), and each attribute in each community is one test
    // (Bonferroni).
    let least_evidence = libm::log(attributes.test_count() as f64 * count as f64 / FALSE_ALARMS);
    let (bridges, scratch) =
        (bridges::Bridges::new(graph, cover.primary_communities(), count), PerThread::new());
    let memberships = cover.memberships();
    let explain_one = |Community { members, .. }: &Community,
                       (tally, set): &mut (Tally, NodeSet)| {
        set.fill(members);
        let contrasts = attributes.telling(members, least_evidence, tally);
        let reason = |&node: &u32| Reason::of(node, set, graph, &attributes, &contrasts);
        let reasons: Vec<Reason> = members.iter().map(reason).collect();
        Explanation {
            label: String::new(),
            within: within(members, cover, &memberships, tally),
            attributes: contrasts,
            central: roles::central(members, &reasons),
            bridges: bridges.among(set, tally),
            reasons,
        }
    };
    let make =
        || (Tally::new(attributes.binary.len().max(count)), NodeSet::new(graph.node_count()));
    let unless_cancelled =
        |each| stage.check_cancelled().map(|()| scratch.with(make, |own| explain_one(each, own)));
    let mut explanations: Vec<_> =
        cover.par_communities().map(unless_cancelled).collect::<Result<_>>()?;
    label::name_each(network, &mut explanations);
    stage.check_cancelled()?;
    Ok((explanations, columns::associations(graph, &attributes, cover)))
}

/// The smallest of the larger communities that hold nearly all of `members`.
fn within(
    members: &[u32],
    cover: &Cover,
    memberships: &Lists<(u32, f32)>,
    shared: &mut Tally,
) -> Option<u32> {
    let held = members.iter().flat_map(|&node| &memberships[node as usize]);
    held.for_each(|&(community, _)| shared.add(community, 1.0));
    let holds = |&(other, count): &(u32, f64)| {
        cover.communities()[other as usize].members.len() > members.len()
            && count >= NEARLY_ALL * members.len() as f64
    };
    shared.drain().filter(holds).map(|(other, _)| other).max()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cover, network};

    #[test]
    fn a_community_lies_within_the_smallest_that_holds_it() {
        let network = network("source,target\n0,1\n2,3\n4,5\n", "id,x\n0,a\n");
        let cover = cover(6, &[&[0, 1, 2, 3, 4], &[0, 1, 2, 3], &[3, 4, 5], &[0, 1]]);
        let explained = explain(&network, &cover, crate::Progress::default().stage()).unwrap();
        let found: Vec<_> = explained.0.iter().map(|each| each.within).collect();
        assert_eq!(found, [None, Some(0), None, Some(1)]);
    }
}
