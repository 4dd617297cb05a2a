//! Links as a degree-corrected planted partition (Karrer and Newman 2011).
//!
//! Two nodes are linked in proportion to their degrees, times a rate: each group's own within it,
//! and one rate between all groups. With every rate 1, this is chance with the same degrees.

use libm::{lgamma, log};
use rayon::prelude::*;

use super::Scores;
use crate::network::{GatheredLinks, Graph};
use crate::partition::Partition;

/// The shape of the gamma prior that holds each group's rate near the rate of all groups.
const PRIOR_LINKS: f64 = 2.0;

pub(crate) struct Links<'a> {
    pub graph: &'a Graph,
    /// Turns weights into counts. The more uneven they are, the fewer links they are worth.
    scale: f64,
    degrees: Vec<f64>,
    /// 2m.
    pub volume: f64,
    /// How many nodes have none.
    pub unlinked: usize,
}

impl<'a> Links<'a> {
    pub fn of(graph: &'a Graph) -> Self {
        let weights = || graph.nodes().flat_map(|node| graph.links(node)).map(|link| link.1);
        let largest = weights().fold(f64::MIN_POSITIVE, f64::max);
        let squares: f64 = weights().map(|each| (each / largest) * (each / largest)).sum();
        let scale = weights().map(|each| each / largest).sum::<f64>() / squares.max(1.0) / largest;
        let degrees: Vec<f64> = graph.nodes().map(|node| scale * graph.strength(node)).collect();
        let unlinked = graph.nodes().filter(|&node| graph.degree(node) == 0).count();
        Self { graph, scale, volume: degrees.iter().sum::<f64>().max(1.0), unlinked, degrees }
    }

    pub fn degree(&self, node: u32) -> f64 {
        self.degrees[node as usize]
    }

    /// The links of `node`, as counts.
    pub fn at(&self, node: u32) -> impl Iterator<Item = (u32, f64)> {
        self.graph.links(node).map(|(other, weight)| (other, self.scale * weight))
    }

    /// The same for some nodes, by the other ends' labels.
    pub fn gather(&self, nodes: &[u32], labels: &[u32], into: &mut GatheredLinks) {
        into.fill(self.graph, nodes);
        into.map_through(labels);
        into.weights.iter_mut().for_each(|weight| *weight *= self.scale);
    }

    /// How many links chance would put within a group of this volume.
    fn expected_within(&self, volume: f64) -> f64 {
        volume * volume / (2.0 * self.volume)
    }
}

pub(crate) struct LinkFit<'a> {
    links: &'a Links<'a>,
    /// For each group, the links within it and the sum of its degrees.
    groups: Vec<(f64, f64)>,
    /// For each group, its rate and the logarithm of that over `rate_between`.
    rates: Vec<(f64, f64)>,
    rate_within: f64,
    rate_between: f64,
    /// The log-likelihood over chance; 0 if links are no commoner within groups than between.
    pub gain: f64,
}

impl<'a> LinkFit<'a> {
    pub fn new(links: &'a Links, Partition { labels, count }: &Partition) -> Self {
        let inner_degree = |node: u32| {
            let own = labels[node as usize];
            let is_inner = |other: u32| labels[other as usize] == own;
            if links.graph.is_weighted() {
                links.at(node).filter(|link| is_inner(link.0)).map(|link| link.1).sum()
            } else {
                links.graph.neighbours(node).iter().filter(|&&other| is_inner(other)).count() as f64
            }
        };
        let inner: Vec<f64> =
            links.graph.nodes().into_par_iter().with_min_len(256).map(inner_degree).collect();
        let mut groups = vec![(0.0, 0.0); *count];
        for ((&label, inner), degree) in labels.iter().zip(inner).zip(&links.degrees) {
            groups[label as usize].0 += inner / 2.0;
            groups[label as usize].1 += degree;
        }
        let within: f64 = groups.iter().map(|group| group.0).sum();
        let expected: f64 = groups.iter().map(|group| links.expected_within(group.1)).sum();
        let all = links.volume / 2.0;
        let mut fit = Self {
            links,
            groups,
            rates: Vec::new(),
            rate_within: (within + 1.0) / (expected + 1.0),
            rate_between: (all - within + 1.0) / (all - expected + 1.0),
            gain: 0.0,
        };
        if fit.rate_within > fit.rate_between {
            let of_groups: f64 = fit.groups.iter().map(|&group| fit.gain_of(group)).sum();
            fit.gain =
                (of_groups + all * (log(fit.rate_between) - fit.rate_between + 1.0)).max(0.0);
        }
        fit.rates = fit.groups.iter().map(|&group| fit.rates_of(group)).collect();
        fit
    }

    fn rates_of(&self, (within, volume): (f64, f64)) -> (f64, f64) {
        let exposure = self.links.expected_within(volume) + PRIOR_LINKS / self.rate_within;
        let rate = ((within + PRIOR_LINKS) / exposure).max(self.rate_between);
        (rate, log(rate / self.rate_between))
    }

    /// What a rate of its own gains a group over `rate_between`, with that rate integrated out.
    fn gain_of(&self, (within, volume): (f64, f64)) -> f64 {
        let (expected, prior) =
            (self.links.expected_within(volume), PRIOR_LINKS / self.rate_within);
        lgamma(PRIOR_LINKS + within) - lgamma(PRIOR_LINKS) + PRIOR_LINKS * log(prior)
            - (PRIOR_LINKS + within) * log(prior + expected)
            - (within * log(self.rate_between) - expected * self.rate_between)
    }

    /// How many links `node` would have to the others of `group`, as an outsider and as a member.
    fn expected_links(&self, node: u32, group: u32, is_counted_in: bool) -> [f64; 2] {
        let degree = self.links.degrees[node as usize];
        let others = self.groups[group as usize].1 - if is_counted_in { degree } else { 0.0 };
        [self.rate_between, self.rates[group as usize].0]
            .map(|rate| rate * degree * others / self.links.volume)
    }

    pub fn score(&self, node: u32, scores: &mut Scores, trust: f64) {
        if self.gain > 0.0 {
            for &group in &scores.candidates {
                let [outsider, member] = self.expected_links(node, group, group == scores.own);
                let by_links = scores.links_to.get(group) * self.rates[group as usize].1;
                scores.of_group[group as usize] += trust * (by_links - member + outsider);
            }
        }
    }

    pub fn gain_of_merging(&self, a: u32, b: u32, links_between: f64) -> f64 {
        let (a, b) = (self.groups[a as usize], self.groups[b as usize]);
        let both = (a.0 + b.0 + links_between, a.1 + b.1);
        if self.gain > 0.0 { self.gain_of(both) - self.gain_of(a) - self.gain_of(b) } else { 0.0 }
    }
}
