//! One model of links and attributes together, given a partition.
//!
//! Each source gains some log-likelihood over chance, and saying who is in which group has a
//! price. Both are in nats, so no source needs a weight: one that says nothing gains nothing.

mod links;
mod numbers;
mod terms;

use libm::{exp, lgamma, log};
use rand::RngExt;
use rayon::prelude::*;

pub(super) use links::Links;
pub(super) use numbers::Numbers;
pub(super) use terms::Terms;

use super::observed::Observed;
use crate::error::Result;
use crate::network::GatheredLinks;
use crate::numeric::{Random, Tally, x_ln_x};
use crate::parallel::PerThread;
use crate::partition::Partition;
use crate::progress::Stage;
use links::LinkFit;
use numbers::NumberFit;
use terms::TermFit;

/// With more groups than this, a node with links weighs only the groups that they lead to. One
/// without weighs all, unless that would cost more than so many for every node.
const MOST_CANDIDATES: usize = 128;
const LEAST_EFFICIENCY: f64 = 0.15;
const NODES_IN_A_JOB: usize = 64;

/// How well one node fits each of some groups, as log-likelihoods that leave the node itself out.
pub(crate) struct Scores {
    own: u32,
    candidates: Vec<u32>,
    covers_all: bool,
    links_to: Tally,
    of_group: Vec<f64>,
}

/// Where a node belongs, with all others staying where they are.
#[derive(Clone, Copy, Default)]
pub(super) struct Placing {
    pub best: u32,
    /// The best group other than its own, if there is one.
    pub rival: Option<u32>,
    /// A group drawn at random, each with its probability.
    pub drawn: u32,
    /// −ln of the probability of its own group.
    pub doubt: f64,
}

impl Scores {
    /// `lot` is from 0 to 1.
    fn placing(&mut self, lot: f64) -> Placing {
        let Self { own, ref candidates, ref mut of_group, .. } = *self;
        let score = |group: u32| of_group[group as usize];
        let others = candidates.iter().copied().filter(|&group| group != own);
        let rival = others.max_by(|&a, &b| score(a).total_cmp(&score(b)));
        let best = rival.filter(|&rival| score(rival) > score(own)).unwrap_or(own);
        let (top, own_score, mut odds) = (score(best), score(own), 0.0);
        for &group in candidates {
            let behind = of_group[group as usize] - top;
            odds += if behind > -12.0 { exp(behind) } else { 0.0 };
            of_group[group as usize] = odds;
        }
        let drawn = candidates.iter().copied().find(|&group| of_group[group as usize] > lot * odds);
        Placing { best, rival, drawn: drawn.unwrap_or(best), doubt: log(odds) + top - own_score }
    }
}

pub(super) struct Fit<'a> {
    pub observed: &'a Observed<'a>,
    pub groups: Partition,
    /// For each group, its size and the logarithm of one more.
    sizes: Vec<(f64, f64)>,
    links: LinkFit<'a>,
    terms: TermFit<'a>,
    numbers: NumberFit<'a>,
    pub placings: Vec<Placing>,
}

impl<'a> Fit<'a> {
    /// `earlier` is a fit to a similar partition, which saves time.
    pub fn new(
        observed: &'a Observed,
        groups: Partition,
        earlier: Option<&Self>,
        random: &mut Random,
        stage: Stage,
    ) -> Result<Self> {
        let mut fit = Self {
            observed,
            sizes: groups
                .sizes()
                .iter()
                .map(|&size| (size as f64, log(size as f64 + 1.0)))
                .collect(),
            links: LinkFit::new(&observed.links, &groups),
            terms: TermFit::new(&observed.terms, &groups, earlier.map(|fit| &fit.terms), stage)?,
            numbers: NumberFit::new(&observed.numbers, &groups),
            groups,
            placings: Vec::new(),
        };
        let (count, scratch) = (fit.groups.count, PerThread::new());
        let new_scores = || Scores {
            own: 0,
            candidates: Vec::new(),
            covers_all: false,
            links_to: Tally::new(count),
            of_group: vec![0.0; count],
        };
        let lots: Vec<f32> = (0..observed.node_count()).map(|_| random.random()).collect();
        let nodes: Vec<u32> = observed.links.graph.nodes().collect();
        let mut placings = vec![Placing::default(); nodes.len()];
        let jobs = nodes.par_chunks(NODES_IN_A_JOB).zip(placings.par_chunks_mut(NODES_IN_A_JOB));
        jobs.try_for_each(|(nodes, placings)| {
            let make = || (GatheredLinks::default(), new_scores());
            scratch.with(make, |(gathered, scores)| {
                observed.links.gather(nodes, &fit.groups.labels, gathered);
                for (at, (&node, placing)) in nodes.iter().zip(placings).enumerate() {
                    let own = fit.groups.labels[node as usize];
                    let links = || gathered.links_at(at..at + 1);
                    *placing = if !fit.weighs_all(node) && links().all(|link| link.0 == own) {
                        Placing { best: own, rival: None, drawn: own, doubt: 0.0 }
                    } else {
                        fit.score(node, links(), scores);
                        scores.placing(lots[node as usize].into())
                    };
                }
            });
            stage.check_cancelled()
        })?;
        fit.placings = placings;
        Ok(fit)
    }

    /// Whether a node weighs every group, and not only those that its links lead to.
    fn weighs_all(&self, node: u32) -> bool {
        let (links, count) = (&self.observed.links, self.groups.count);
        let are_few_unlinked = || {
            links.unlinked as u64 * count as u64
                <= (MOST_CANDIDATES * self.groups.labels.len()) as u64
        };
        count <= MOST_CANDIDATES
            || self.links.gain == 0.0
            || links.graph.degree(node) == 0 && are_few_unlinked()
    }

    /// `links` are the node's, by the other ends' groups.
    fn score(&self, node: u32, links: impl Iterator<Item = (u32, f64)>, scores: &mut Scores) {
        let (trust, Partition { labels, count }) = (self.observed.trust, &self.groups);
        let own = labels[node as usize];
        scores.own = own;
        scores.links_to.clear();
        scores.links_to.add(own, 0.0);
        links.for_each(|(group, count)| scores.links_to.add(group, count));
        scores.covers_all = self.weighs_all(node);
        scores.candidates.clear();
        if scores.covers_all {
            scores.candidates.extend(0..*count as u32);
        } else {
            scores.candidates.extend(scores.links_to.iter().map(|(group, _)| group));
        }
        for &group in &scores.candidates {
            scores.of_group[group as usize] = self.sizes[group as usize].1;
        }
        scores.of_group[own as usize] = log(self.sizes[own as usize].0);
        self.links.score(node, scores, trust.links);
        self.terms.score(node, scores, trust.attributes);
        self.numbers.score(node, scores, trust.attributes);
    }

    /// How many groups of one size would be as hard to tell apart: tiny ones hardly count.
    pub fn effective_count(&self) -> usize {
        let nodes = self.groups.labels.len() as f64;
        exp(-self.sizes.iter().map(|size| x_ln_x(size.0 / nodes)).sum::<f64>()).round() as usize
    }

    /// What the links, the terms and the numbers gain.
    pub fn gains(&self) -> [f64; 3] {
        let trust = self.observed.trust;
        [
            trust.links * self.links.gain,
            trust.attributes * self.terms.gain,
            trust.attributes * self.numbers.gain,
        ]
    }

    pub fn gain(&self) -> f64 {
        self.gains().iter().sum()
    }

    /// −ln of the partition's probability, if all sizes are equally likely.
    pub fn price(&self) -> f64 {
        let (nodes, count) = (self.groups.labels.len() as f64, self.groups.count as f64);
        lgamma(nodes + count)
            - lgamma(count)
            - self.sizes.iter().map(|size| lgamma(size.0 + 1.0)).sum::<f64>()
    }

    /// How much is gained for each nat that the partition costs.
    pub fn efficiency(&self) -> f64 {
        self.gain() / self.price().max(1.0)
    }

    /// Whether the groups say next to nothing of the data.
    pub fn has_dissolved(&self) -> bool {
        self.efficiency() < LEAST_EFFICIENCY
    }

    /// The log-odds of groups like these against chance. Nodes that might as well be elsewhere
    /// need not be placed exactly, which gives some of the price back.
    pub fn evidence(&self) -> f64 {
        self.gain() - self.price() + self.doubt()
    }

    /// A node that is plainly misplaced counts for no more than it costs to point it out.
    pub fn doubt(&self) -> f64 {
        let most = log(self.placings.len() as f64);
        self.placings.iter().map(|each| each.doubt.min(most)).sum()
    }

    /// What merging each pair would add to the gains and save of the price.
    pub fn gains_of_merging(&self, pairs: &[(u32, u32)]) -> Vec<f64> {
        let Observed { links, trust, .. } = self.observed;
        let (members, profiles) = (self.groups.members(), self.terms.profiles(self.groups.count));
        let (nodes, count) = (self.groups.labels.len() as f64, self.groups.count as f64);
        let for_one_fewer = log((nodes + count - 1.0) / (count - 1.0));
        let gain = |(a, b): (u32, u32), between: f64| {
            let by_links = self.links.gain_of_merging(a, b, between);
            let by_attributes =
                self.terms.gain_of_merging(a, b, &profiles) + self.numbers.gain_of_merging(a, b);
            let [a, b] = [a, b].map(|group| self.sizes[group as usize].0);
            let saved = lgamma(a + b + 1.0) - lgamma(a + 1.0) - lgamma(b + 1.0) + for_one_fewer;
            trust.links * by_links + trust.attributes * by_attributes + saved
        };
        let scratch = PerThread::new();
        let with_one_group = |pairs: &[(u32, u32)]| {
            let make = || (GatheredLinks::default(), Tally::new(self.groups.count));
            scratch.with(make, |(gathered, links_to)| {
                for nodes in members[pairs[0].0 as usize].chunks(NODES_IN_A_JOB) {
                    links.gather(nodes, &self.groups.labels, gathered);
                    gathered
                        .links_at(0..nodes.len())
                        .for_each(|(to, count)| links_to.add(to, count));
                }
                let gains = pairs.iter().map(|&pair| gain(pair, links_to.get(pair.1))).collect();
                links_to.clear();
                gains
            })
        };
        let by_group = pairs.par_chunk_by(|a, b| a.0 == b.0);
        by_group.map(with_one_group).collect::<Vec<Vec<f64>>>().concat()
    }
}
