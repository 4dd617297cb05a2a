//! The links of one sign, as quasi-Poisson counts, and their rates within and between groups.

use libm::{lgamma, log};
use rayon::prelude::*;

use crate::network::Graph;
use crate::parallel::sum_in_chunks;
use crate::partition::Partition;

/// The shape of the gamma prior that holds each group's rate near that of all groups. 2 is the
/// least whole number that rules out a rate of zero.
const PRIOR_SHAPE: f64 = 2.0;
/// Rounds of iterative proportional fitting. The error falls by the largest node's share each time.
const FITTING_ROUNDS: usize = 8;

pub(super) struct Layer<'a> {
    pub graph: &'a Graph,
    pub sign: f64,
    /// Turns weights into the number of independent links that they are worth.
    pub scale: f64,
    /// Chance gives two nodes the weight out₁·in₂ + out₂·in₁. With two modes, actors have only the
    /// first propensity and events only the second.
    propensities: Vec<[f64; 2]>,
    pub total_weight: f64,
}

impl<'a> Layer<'a> {
    pub fn new(graph: &'a Graph, sign: f64, strengths: Vec<[f64; 2]>) -> Self {
        // No node links to itself, so the propensities are those of Goodman's quasi-independence.
        let mut propensities = strengths.clone();
        let mut total: f64 = strengths.iter().map(|strength| strength[1]).sum();
        for side in (0..2 * FITTING_ROUNDS).map(|step| step % 2) {
            let fit = |(each, strength): (&mut [f64; 2], &[f64; 2])| {
                each[side] = strength[side] / (total - each[1 - side]).max(f64::MIN_POSITIVE);
                each[side]
            };
            total = propensities.iter_mut().zip(&strengths).map(fit).sum();
        }
        let total_weight = strengths.iter().map(|strength| strength[0]).sum();
        let mut layer = Self { graph, sign, scale: 1.0, propensities, total_weight };
        if graph.edge_count() > 0 {
            layer.scale = 1.0 / layer.dispersion();
        }
        layer
    }

    /// The variance of the pairs' weights about chance, over their mean (Wedderburn 1974). It is 1
    /// for sparse links, more for uneven weights, and less where most pairs are linked.
    fn dispersion(&self) -> f64 {
        let graph = self.graph;
        let squares_at = |node| graph.links(node as u32).map(|link| link.1 * link.1).sum::<f64>();
        let products_at = |node: usize| {
            let product =
                |(other, weight): (u32, f64)| weight * self.propensities[other as usize][1];
            self.propensities[node][0] * graph.links(node as u32).map(product).sum::<f64>()
        };
        let squares = sum_in_chunks(graph.node_count(), |nodes| nodes.map(squares_at).sum()) / 2.0;
        let products = sum_in_chunks(graph.node_count(), |nodes| nodes.map(products_at).sum());
        let sum = |term: fn(f64, f64) -> f64| -> f64 {
            self.propensities.iter().map(|&[out, into]| term(out, into)).sum()
        };
        let both = sum(|out, into| out * into);
        let expected_squares = sum(|out, _| out * out) * sum(|_, into| into * into) + both * both
            - 2.0 * sum(|out, into| out * into * out * into);
        // One link's worth of error keeps a perfect fit from being infinitely sure.
        let residual = (squares - 2.0 * products + expected_squares).max(0.0)
            + squares / self.graph.edge_count() as f64;
        residual.min(squares) / self.total_weight
    }
}

/// The sums over one group's members.
#[derive(Clone, Copy, Default)]
struct Block {
    weight_within: f64,
    propensities: [f64; 2],
    /// What the product of the two propensities counts for nodes paired with themselves.
    diagonal: f64,
}

impl Block {
    fn expected_within(self) -> f64 {
        (self.propensities[0] * self.propensities[1] - self.diagonal).max(0.0)
    }

    fn joined(self, other: Self, weight_between: f64) -> Self {
        Self {
            weight_within: self.weight_within + other.weight_within + weight_between,
            propensities: [0, 1].map(|side| self.propensities[side] + other.propensities[side]),
            diagonal: self.diagonal + other.diagonal,
        }
    }
}

pub(super) struct LayerFit<'a> {
    pub layer: &'a Layer<'a>,
    blocks: Vec<Block>,
    /// For each group, its rate and the logarithm of that over `rate_between`.
    rates: Vec<(f64, f64)>,
    pub rate_within: f64,
    pub rate_between: f64,
    /// The weight within groups, less what chance puts there.
    pub excess_weight: f64,
    /// It is 0 if the rates differ the wrong way.
    pub log_ratio: f64,
}

impl<'a> LayerFit<'a> {
    pub fn new(layer: &'a Layer, Partition { labels, count }: &Partition) -> Self {
        let inner_strength = |node: u32| {
            layer.graph.links_to(node, |other| labels[other as usize] == labels[node as usize]).1
        };
        let inner: Vec<f64> =
            layer.graph.nodes().into_par_iter().with_min_len(4096).map(inner_strength).collect();
        let mut blocks = vec![Block::default(); *count];
        for ((&label, inner), &propensities) in labels.iter().zip(inner).zip(&layer.propensities) {
            let diagonal = propensities[0] * propensities[1];
            let node = Block { weight_within: 0.0, propensities, diagonal };
            blocks[label as usize] = blocks[label as usize].joined(node, inner / 2.0);
        }
        let within: f64 = blocks.iter().map(|block| block.weight_within).sum();
        let expected: f64 = blocks.iter().map(|block| block.expected_within()).sum();
        let rate = |found: f64, expected: f64| {
            (layer.scale * found.max(0.0) + 1.0) / (layer.scale * expected.max(0.0) + 1.0)
        };
        let mut fit = Self {
            layer,
            blocks,
            rates: Vec::new(),
            rate_within: rate(within, expected),
            rate_between: rate(layer.total_weight - within, layer.total_weight - expected),
            excess_weight: within - expected,
            log_ratio: 0.0,
        };
        if layer.sign * (fit.rate_within - fit.rate_between) > 0.0 {
            let of_groups: f64 = fit.blocks.iter().map(|&block| fit.log_ratio_of(block)).sum();
            let of_each_link = log(fit.rate_between) - fit.rate_between + 1.0;
            fit.log_ratio = (of_groups + layer.scale * layer.total_weight * of_each_link).max(0.0);
        }
        fit.rates = fit.blocks.iter().map(|&block| fit.rates_of(block)).collect();
        fit
    }

    /// The links within a block, and those that chance would put there.
    fn counts(&self, block: Block) -> [f64; 2] {
        [block.weight_within, block.expected_within()].map(|weight| self.layer.scale * weight)
    }

    fn rates_of(&self, block: Block) -> (f64, f64) {
        let [within, expected] = self.counts(block);
        let rate = (within + PRIOR_SHAPE) / (expected + PRIOR_SHAPE / self.rate_within);
        let is_assortative = self.layer.sign * (rate - self.rate_between) > 0.0;
        let rate = if is_assortative { rate } else { self.rate_between };
        (rate, log(rate / self.rate_between))
    }

    /// Compares a rate of the group's own, which is integrated out, with `rate_between`.
    fn log_ratio_of(&self, block: Block) -> f64 {
        let ([within, expected], prior) = (self.counts(block), PRIOR_SHAPE / self.rate_within);
        lgamma(PRIOR_SHAPE + within) - lgamma(PRIOR_SHAPE) + PRIOR_SHAPE * log(prior)
            - (PRIOR_SHAPE + within) * log(prior + expected)
            - (within * log(self.rate_between) - expected * self.rate_between)
    }

    /// What merging two groups, with `weight_between` them, adds to `log_ratio`.
    pub fn merge_ratio(&self, a: u32, b: u32, weight_between: f64) -> f64 {
        let (a, b) = (self.blocks[a as usize], self.blocks[b as usize]);
        self.log_ratio_of(a.joined(b, weight_between)) - self.log_ratio_of(a) - self.log_ratio_of(b)
    }

    /// `weights_to` are the node's links, by the groups of their other ends.
    pub fn score(
        &self,
        node: u32,
        weights_to: impl Iterator<Item = (u32, f64)>,
        scores: &mut [f64],
        (own, candidates): (u32, &[u32]),
        power: f64,
    ) {
        let [out, into] = self.layer.propensities[node as usize];
        let scale = if self.log_ratio > 0.0 { power * self.layer.scale } else { return };
        for (group, weight) in weights_to {
            scores[group as usize] += scale * weight * self.rates[group as usize].1;
        }
        for &group in candidates {
            let [all_out, all_in] = self.blocks[group as usize].propensities;
            let with_itself = if group == own { 2.0 * out * into } else { 0.0 };
            let expected = out * all_in + into * all_out - with_itself;
            scores[group as usize] -=
                scale * expected * (self.rates[group as usize].0 - self.rate_between);
        }
    }
}
