//! How good a cover is, with and without ground truth.

mod best_match;
mod catalogue;
pub(crate) mod centrality;
mod cohesion;
mod kernel;
mod modularity;
mod overlapping_nmi;
mod partition;
mod volume;

pub(crate) use catalogue::Score;
use catalogue::*;
pub(crate) use modularity::{inner_strength, modularity_by_volumes, of_cover as cover_modularity};
use partition::Contingency;
pub(crate) use volume::{SplitVolume, Volume};

use crate::cover::Cover;
use crate::error::Result;
use crate::network::Network;
use crate::numeric::{Lists, Tally};
use crate::parallel::map_unless_cancelled;
use crate::progress::Stage;

/// Computes every measure that the network and the ground truth, if any, allow.
pub(crate) fn score(
    network: &Network,
    found: &Cover,
    truth: Option<&Cover>,
    stage: Stage,
) -> Result<Vec<Score>> {
    let (graph, features) = (&network.graph, network.binary_features());
    let cohesion = |measure, value: Option<Result<f64>>| {
        Ok(scores(COHESION, value.transpose()?.map(|value| (measure, value))))
    };
    let families: [&(dyn Fn() -> Result<Vec<Score>> + Sync); 6] = [
        &|| Ok(truth.map_or(Vec::new(), |truth| agreement(found, truth))),
        &|| Ok(truth.map_or(Vec::new(), |truth| agreement_where_labelled(found, truth))),
        &|| Ok(quality(network, found)),
        &|| {
            let conductance = || cohesion::conductance(graph, found, stage);
            cohesion(CONDUCTANCE, (graph.edge_count() > 0).then(conductance))
        },
        &|| {
            let entropy = || cohesion::attribute_entropy(features, found, stage);
            cohesion(ATTRIBUTE_ENTROPY, (features.len() > 0).then(entropy))
        },
        &|| {
            let numbers = network.standardised_numbers();
            let inertia = || Ok(cohesion::within_inertia(&numbers, found));
            cohesion(WITHIN_INERTIA, (!numbers.is_empty()).then(inertia))
        },
    ];
    let computed = map_unless_cancelled(&families, stage, |family| Some(family()))?;
    Ok(computed.into_iter().flatten().collect::<Result<Vec<_>>>()?.concat())
}

pub(crate) fn agreement(found: &Cover, truth: &Cover) -> Vec<Score> {
    let overlaps = Overlaps::between(found, truth);
    let table = Contingency::between(found, truth);
    scores(
        TRUTH,
        [
            (F1, best_match::f1(&overlaps)),
            (JACCARD, best_match::jaccard(&overlaps)),
            (OVERLAPPING_NMI, overlapping_nmi::overlapping_nmi(&overlaps)),
            (NMI, table.nmi()),
            (AMI, table.ami()),
            (ARI, table.ari()),
        ],
    )
}

fn agreement_where_labelled(found: &Cover, truth: &Cover) -> Vec<Score> {
    let [found, truth] = found.restricted_to_assigned(truth);
    let overlaps = Overlaps::between(&found, &truth);
    let table = Contingency::between(&found, &truth);
    let matches = kernel::best_matches(&overlaps);
    scores(
        LABELLED,
        [
            (F1_LABELLED, best_match::f1(&overlaps)),
            (JACCARD_LABELLED, best_match::jaccard(&overlaps)),
            (NMI_LABELLED, table.nmi()),
            (AMI_LABELLED, table.ami()),
            (PRECISION, matches.precision),
            (RECALL, matches.recall),
            (F_MEASURE, matches.f_measure),
            (JACCARD_INDEX, matches.jaccard),
            (EQUIVALENCE, matches.equivalence),
        ],
    )
}

fn quality(network: &Network, found: &Cover) -> Vec<Score> {
    let counts = found.membership_counts();
    let share_in = |min_communities: u8| {
        let nodes = counts.iter().filter(|&&count| count >= min_communities).count();
        nodes as f64 / found.node_count().max(1) as f64
    };
    let modularity = (network.graphs().any(|graph| graph.edge_count() > 0))
        .then(|| (modularity_measure(network), modularity::in_matching_form(network, found)));
    scores(QUALITY, modularity.into_iter().chain([(COVERAGE, share_in(1)), (OVERLAP, share_in(2))]))
}

/// For each community of `found`, its best match in `other`, as `(Jaccard index, community)`.
pub(crate) fn best_jaccard_matches(found: &Cover, other: &Cover) -> Vec<Option<(f64, u32)>> {
    let side = Side::of(found, other);
    let best_match = |(size, shared): (&f64, &[(u32, f64)])| {
        let candidates = shared.iter().map(|&(community, shared)| {
            let other_size = other.communities()[community as usize].members.len() as f64;
            (shared / (size + other_size - shared), community)
        });
        candidates.max_by(|a, b| a.0.total_cmp(&b.0))
    };
    side.sizes.iter().zip(side.shared.iter()).map(best_match).collect()
}

/// How many members the communities of two covers share, for the pairs that share any.
struct Overlaps {
    node_count: f64,
    sides: [Side; 2],
}

/// The communities of one cover, and their overlaps with those of the other.
struct Side {
    sizes: Vec<f64>,
    /// For each community: `(community of the other side, members shared)`.
    shared: Lists<(u32, f64)>,
}

impl Overlaps {
    fn between(a: &Cover, b: &Cover) -> Self {
        Self { node_count: a.node_count() as f64, sides: [Side::of(a, b), Side::of(b, a)] }
    }

    /// Returns the two sides in both orders.
    fn both_ways(&self) -> [(&Side, &Side); 2] {
        let [a, b] = &self.sides;
        [(a, b), (b, a)]
    }
}

impl Side {
    fn of(cover: &Cover, other: &Cover) -> Self {
        let other_memberships = other.memberships();
        let mut tally = Tally::new(other.communities().len());
        let mut side = Self { sizes: Vec::new(), shared: Lists::default() };
        for community in cover.communities() {
            for &node in &community.members {
                other_memberships[node as usize]
                    .iter()
                    .for_each(|&(group, _)| tally.add(group, 1.0));
            }
            side.sizes.push(community.members.len() as f64);
            side.shared.push(tally.drain());
        }
        side
    }
}
