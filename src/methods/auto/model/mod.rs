//! One model of links and attributes together, given a partition.
//!
//! Each source has a log-likelihood ratio against chance, and saying who is in which group has a
//! description length. All are in nats, so a source that says nothing counts for nothing.

mod dirichlet;
mod layer;
mod links;
mod numbers;
mod observed;
mod posterior;
mod terms;
#[cfg(test)]
mod tests;

use libm::{exp, lgamma, log};
use rayon::prelude::*;

pub(super) use links::{LinkFit, Links};
use numbers::{NumberFit, Numbers};
pub(super) use observed::{Observed, Table, Tempering};
pub(super) use posterior::Posterior;
use posterior::Scores;
use terms::{TermFit, Terms};

use crate::error::Result;
pub(super) use crate::numeric::DECISIVE;
use crate::numeric::{Random, Tally, x_ln_x};
use crate::parallel::PerThread;
use crate::partition::Partition;
use crate::progress::Stage;

/// The customary 5%, for what is decided about one node.
pub(super) const NODE_ERROR_RATE: f64 = 0.05;
/// What a column pays for its one fitted parameter: a Bayes factor of 20, which Kass and Raftery
/// (1995) call strong. A column that tells less is left out.
const PARAMETER_COST: f64 = 3.0;
/// From this compression on, nodes are sure of their groups, and greedy moves do not fit noise. On
/// generated networks, groups that are pure chance reach 0.9, and sampling stops helping near 1.3.
const MIN_CRISP_COMPRESSION: f64 = 1.3;
/// With more groups than this, a node with links weighs only the groups that they lead to. One
/// without weighs all, unless that would cost more than so many for every node. It bounds the time.
const MAX_CANDIDATES: usize = 128;

/// −ln of a partition's probability, if all sizes are equally likely and groups have no names.
fn description_length(sizes: &[usize]) -> f64 {
    let nodes = sizes.iter().sum::<usize>() as f64;
    let count = sizes.iter().filter(|&&size| size > 0).count().max(1) as f64;
    let orders: f64 = sizes.iter().map(|&size| lgamma(size as f64 + 1.0)).sum();
    lgamma(nodes + count) - lgamma(count) - orders - lgamma(count + 1.0)
}

/// The perplexity of the sizes: a count of the groups in which tiny ones hardly count.
pub(super) fn effective_count(sizes: &[usize]) -> usize {
    let nodes = sizes.iter().sum::<usize>() as f64;
    exp(-sizes.iter().map(|&size| x_ln_x(size as f64 / nodes)).sum::<f64>()).round() as usize
}

pub(super) struct Fit<'a> {
    pub observed: Observed<'a>,
    pub groups: Partition,
    sizes: Vec<usize>,
    pub links: LinkFit<'a>,
    terms: TermFit<'a>,
    numbers: NumberFit<'a>,
    pub posteriors: Vec<Posterior>,
}

impl<'a> Fit<'a> {
    /// `earlier` is a fit to a similar partition, which saves time.
    pub fn new(
        observed: Observed<'a>,
        groups: Partition,
        earlier: Option<&Self>,
        random: &mut Random,
        stage: Stage,
    ) -> Result<Self> {
        let earlier_terms = earlier.map(|fit| &fit.terms);
        let mut fit = Self {
            observed,
            sizes: groups.sizes(),
            links: LinkFit::new(observed.links, &groups),
            terms: TermFit::new(&observed.table.terms, &groups, earlier_terms, stage)?,
            numbers: NumberFit::new(&observed.table.numbers, &groups),
            groups,
            posteriors: Vec::new(),
        };
        fit.posteriors = fit.all_posteriors(random, stage)?;
        Ok(fit)
    }

    pub fn effective_count(&self) -> usize {
        effective_count(&self.sizes)
    }

    pub fn link_log_ratio(&self) -> f64 {
        self.observed.link_power * self.links.log_ratio
    }

    pub fn attribute_log_ratio(&self) -> f64 {
        self.terms.log_ratio + self.numbers.log_ratio
    }

    /// The log-likelihood ratio of both sources against chance.
    pub fn log_ratio(&self) -> f64 {
        self.link_log_ratio() + self.attribute_log_ratio()
    }

    pub fn description_length(&self) -> f64 {
        description_length(&self.sizes)
    }

    /// How many nats of the data each nat of the partition explains.
    pub fn compression(&self) -> f64 {
        self.log_ratio() / self.description_length().max(1.0)
    }

    pub fn is_crisp(&self) -> bool {
        self.compression() >= MIN_CRISP_COMPRESSION
    }

    pub fn are_links_crisp(&self) -> bool {
        self.links.log_ratio >= MIN_CRISP_COMPRESSION * self.description_length()
    }

    /// Estimates the log Bayes factor of groups like these against chance. Nodes that might as well
    /// be elsewhere need not be placed exactly, so their surprisal is given back.
    pub fn evidence(&self) -> f64 {
        self.log_ratio() - self.description_length() + self.surprisal()
    }

    /// A node that is plainly misplaced counts for no more than it costs to point it out.
    pub fn surprisal(&self) -> f64 {
        let most = log(self.posteriors.len() as f64);
        self.posteriors.iter().map(|each| each.surprisal.min(most)).sum()
    }

    /// What merging each pair would add to the evidence. Pairs must be in ascending order.
    pub fn merge_ratios(&self, pairs: &[(u32, u32)]) -> Vec<f64> {
        let Partition { labels, count } = &self.groups;
        let (members, profiles) = (self.groups.members(), self.terms.profiles(*count));
        let for_one_fewer =
            log((labels.len() + count - 1) as f64 / (count - 1) as f64 / *count as f64);
        let merge_ratio = |(a, b): (u32, u32), between: [f64; 2]| {
            let by_links = self.observed.link_power * self.links.merge_ratio(a, b, between);
            let by_attributes =
                self.terms.merge_ratio(a, b, &profiles) + self.numbers.merge_ratio(a, b);
            let [a, b] = [a, b].map(|group| self.sizes[group as usize] as f64);
            let saved = lgamma(a + b + 1.0) - lgamma(a + 1.0) - lgamma(b + 1.0) + for_one_fewer;
            by_links + by_attributes + saved
        };
        let scratch = PerThread::new();
        let with_one_group = |pairs: &[(u32, u32)]| {
            scratch.with(
                || [Tally::new(*count), Tally::new(*count)],
                |weights_to| {
                    for (graph, tally) in self.observed.links.network.graphs().zip(&mut *weights_to)
                    {
                        tally.clear();
                        let links =
                            members[pairs[0].0 as usize].iter().flat_map(|&node| graph.links(node));
                        links.for_each(|(other, weight)| tally.add(labels[other as usize], weight));
                    }
                    let between = |other| weights_to.each_ref().map(|tally| tally.get(other));
                    pairs.iter().map(|&pair| merge_ratio(pair, between(pair.1))).collect()
                },
            )
        };
        let by_group = pairs.par_chunk_by(|a, b| a.0 == b.0);
        by_group.map(with_one_group).collect::<Vec<Vec<f64>>>().concat()
    }
}
