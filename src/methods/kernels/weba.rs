//! Algorithm 2: move weight from a kernel's members to nodes of higher neighbouring weight nw.
//!
//! The aim is to raise L(w) = Σ w(u)·w(v)·c(u, v) over the edges, c being the coupling. Moving δ
//! from v to u gains δ·(nw(u) − nw(v)), less δ²·c(u, v) if they are linked. With
//! δ = min(1 − w(u), w(v)), and at most half that difference for a linked pair, every step gains.
//! Steps under `MIN_STEP` are not taken, so the loop ends. The weight may be left spread over a
//! larger clique, with no node at 1, so the kernel is the heaviest nodes.

use super::similarity::Similarity;
use crate::network::Graph;
use crate::numeric::Tally;

const MIN_STEP: f64 = 0.05;
const MAX_STEPS_PER_LEADER: usize = 10;
/// A node's weight counts towards the neighbouring weight of at most this many neighbours.
const MAX_NEIGHBOURS: usize = 1000;
/// Weights that differ by less than this count as equal, since the difference is rounding error.
const PRECISION: f64 = 1e-6;

/// A thread's scratch space.
pub(super) struct Weba<'a> {
    graph: &'a Graph,
    similarity: &'a Similarity<'a>,
    pub weights: Tally,
    /// Each node's nw* of Eq. 5.
    neighbouring_weights: Tally,
    /// The nodes that have enough weight to give a step, with their weights.
    donors: Vec<(u32, f64)>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub amount: f64,
    pub to: u32,
    pub from: u32,
}

impl<'a> Weba<'a> {
    pub fn new(graph: &'a Graph, similarity: &'a Similarity) -> Self {
        let [weights, neighbouring_weights] = [(); 2].map(|()| Tally::new(graph.node_count()));
        Self { graph, similarity, weights, neighbouring_weights, donors: Vec::new() }
    }

    /// Writes the refined kernel to `out`, in ascending order.
    pub fn refine(&mut self, kernel: &[u32], out: &mut Vec<u32>) {
        kernel.iter().for_each(|&node| self.add_weight(node, 1.0));
        for _ in 0..MAX_STEPS_PER_LEADER * kernel.len() {
            let Some(Step { amount, to, from }) = self.best_step() else { break };
            self.add_weight(to, amount);
            self.add_weight(from, -amount);
        }
        out.extend(self.weights.iter().map(|(node, _)| node));
        let rank = |node: u32| {
            ((self.weights.get(node) / PRECISION).round() as i64, self.graph.degree(node), node)
        };
        out.sort_unstable_by_key(|&node| std::cmp::Reverse(rank(node)));
        out.truncate(kernel.len());
        out.sort_unstable();
        self.weights.clear();
        self.neighbouring_weights.clear();
    }

    pub fn add_weight(&mut self, node: u32, amount: f64) {
        self.weights.add(node, amount);
        for &other in self.graph.neighbours(node).iter().take(MAX_NEIGHBOURS) {
            self.neighbouring_weights
                .add(other, amount * f64::from(self.similarity.coupling(node, other)));
        }
    }

    /// Finds the largest step. Ties go to the greatest difference in neighbouring weight, and then
    /// to the receiving node of the highest degree.
    pub fn best_step(&mut self) -> Option<Step> {
        self.donors.clear();
        self.donors.extend(self.weights.iter().filter(|&(_, weight)| weight >= MIN_STEP));
        let mut best: Option<((f64, f64, usize), Step)> = None;
        for &(from, from_weight) in &self.donors {
            let from_nw = self.neighbouring_weights.get(from);
            for (to, to_nw) in
                self.neighbouring_weights.iter().filter(|&(_, to_nw)| to_nw > from_nw + PRECISION)
            {
                let max_amount = from_weight.min(1.0 - self.weights.get(to));
                let difference = to_nw - from_nw;
                let rank = |amount: f64| (amount, difference, self.graph.degree(to));
                let is_better = |amount: f64| {
                    amount >= MIN_STEP && best.is_none_or(|(best_rank, _)| rank(amount) > best_rank)
                };
                if is_better(max_amount) {
                    let amount = if self.graph.has_edge(from, to) {
                        max_amount.min(difference / 2.0)
                    } else {
                        max_amount
                    };
                    if is_better(amount) {
                        best = Some((rank(amount), Step { amount, to, from }));
                    }
                }
            }
        }
        best.map(|(_, step)| step)
    }
}
