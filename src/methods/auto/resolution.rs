//! The groups of the links alone, at the resolution that they call for.
//!
//! Modularity's groups are those that a person would draw, unless its resolution limit has merged
//! some or it has cut noise in two. Both show in Newman's (2016) estimate of the resolution: groups
//! are self-consistent if the resolution that they imply gives them back. Such groups replace
//! modularity's if they have nearly its score and more evidence.

use super::model::{LinkFit, Links};
use crate::error::Result;
use crate::measure::Volume;
use crate::methods::leiden::run_pass;
use crate::network::Network;
use crate::numeric::Random;
use crate::partition::{Level, Objective, Partition};
use crate::progress::{Stage, Step};

/// Modularity is nearly flat around its maximum (Good, de Montjoye and Clauset 2010), so groups with
/// this share of it fit the links as well to the eye.
pub(super) const NEAR_MAXIMUM: f64 = 0.9;
/// Newman's iteration starts from modularity's own resolution, and from half of it.
const FIRST_RESOLUTIONS: [f64; 2] = [1.0, 0.5];
/// Groups that have a scale of their own settle in two or three steps. Others divide without end.
const MAX_STEPS: usize = 4;
/// The iteration has settled once the resolution changes by less than this share.
const TOLERANCE: f64 = 0.05;
/// Small networks get the best of several starts, which together visit this many nodes and links.
const START_BUDGET: usize = 20_000;
const MAX_STARTS: usize = 10;

/// Groups of the links, with their scores.
#[derive(Clone)]
pub(super) struct LinkGroups {
    pub partition: Partition,
    pub modularity: f64,
    pub evidence: f64,
    /// The resolution at which modularity is the likelihood of these groups' rates.
    implied_resolution: f64,
}

impl LinkGroups {
    pub fn scored(links: &Links, partition: Partition) -> Self {
        let fit = LinkFit::new(links, &partition);
        let (within, between) = fit.rates();
        let implied_resolution =
            if within > between { (within - between) / libm::log(within / between) } else { 1.0 };
        let (modularity, evidence) = (fit.modularity(), fit.evidence(&partition));
        Self { partition, modularity, evidence, implied_resolution }
    }
}

/// How many times Leiden is started on this network.
fn start_count(network: &Network) -> usize {
    (START_BUDGET / (network.node_count() + network.graph.edge_count())).clamp(1, MAX_STARTS)
}

/// Maximises modularity, from `start` if there is one and afresh as often as the budget allows.
pub(super) fn best_of_starts(
    network: &Network,
    resolution: f64,
    start: Option<&Partition>,
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    let starts = start.into_iter().map(Some).chain(std::iter::repeat(None));
    maximise(network, resolution, &Vec::from_iter(starts.take(start_count(network))), random, stage)
}

/// Makes one pass of Leiden from each of `starts`, or two from none, and returns the best result.
pub(super) fn maximise(
    network: &Network,
    resolution: f64,
    starts: &[Option<&Partition>],
    random: &mut Random,
    stage: Stage,
) -> Result<Partition> {
    fn on_level<V: Volume>(
        level: &Level<V>,
        starts: &[Option<&Partition>],
        random: &mut Random,
        stage: Stage,
    ) -> Result<Partition> {
        let singletons = || Partition::singletons(level.node_count());
        let mut found = Vec::new();
        for start in starts {
            let mut groups = start.map_or_else(singletons, Partition::clone);
            for _ in 0..if start.is_some() { 1 } else { 2 } {
                groups = run_pass(level, groups, random, stage.silent())?;
            }
            found.push((if starts.len() > 1 { level.modularity(&groups) } else { 0.0 }, groups));
        }
        Ok(found
            .into_iter()
            .min_by(|a, b| b.0.total_cmp(&a.0))
            .map_or_else(singletons, |best| best.1))
    }
    let objective = Objective { resolution };
    match Level::of_network(network, objective) {
        Some(level) => on_level(&level, starts, random, stage),
        None => on_level(&Level::of(&network.graph, objective), starts, random, stage),
    }
}

/// Chooses between `by_modularity` and the self-consistent groups near it.
pub(super) fn choose_resolution(
    links: &Links,
    by_modularity: LinkGroups,
    random: &mut Random,
    stage: Stage,
) -> Result<LinkGroups> {
    let min_modularity = NEAR_MAXIMUM * by_modularity.modularity;
    let mut best = by_modularity.clone();
    // Only in a small network is the noise large enough to hold the iteration above its true end.
    for first in FIRST_RESOLUTIONS.into_iter().take(start_count(links.network)) {
        let mut at_resolution = |resolution: f64, start: &LinkGroups| {
            let start = Some(&start.partition);
            let found = best_of_starts(links.network, resolution, start, random, stage)?;
            Ok::<_, crate::Error>(LinkGroups::scored(links, found))
        };
        let mut groups = if first == 1.0 {
            by_modularity.clone()
        } else {
            at_resolution(first, &by_modularity)?
        };
        for step in 0..MAX_STEPS {
            stage.report(step as f64 / MAX_STEPS as f64)?;
            let resolution = groups.implied_resolution;
            groups = at_resolution(resolution, &groups)?;
            if groups.modularity < min_modularity && groups.implied_resolution > 1.0 {
                break;
            }
            if (groups.implied_resolution / resolution - 1.0).abs() < TOLERANCE {
                if groups.modularity >= min_modularity && groups.evidence > best.evidence {
                    stage.record(|| {
                        let action = "The links call for another resolution, whose groups have more evidence.";
                        Step::of_partition(action, &groups.partition.labels)
                    });
                    best = groups;
                }
                break;
            }
        }
    }
    Ok(best)
}
