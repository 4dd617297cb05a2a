//! Algorithm 1: from a start, add the node with the most links and similarity to the kernel.

use super::similarity::Similarity;
use crate::error::Result;
use crate::network::{Graph, LARGE_NETWORK};
use crate::numeric::{Lists, Tally, seeded, shuffled};
use crate::parallel::par_lists;
use crate::progress::Stage;

/// At most this many of a member's neighbours, and of the holders of the kernel's attributes, are
/// candidates.
const MAX_CANDIDATES: usize = 2000;
/// Start nodes are grown in parallel, in this many batches. A kernel is dropped if an earlier one
/// has covered its start node.
const BATCHES: usize = 16;
/// Scores are compared in whole multiples of this, so that rounding breaks no tie.
const PRECISION: f64 = 1e-9;

/// Returns distinct kernels, each in ascending order, that between them hold every linked node.
pub(super) fn kernels(
    graph: &Graph,
    similarity: &Similarity,
    size: usize,
    seed: u64,
    stage: Stage,
) -> Result<Lists<u32>> {
    let order = shuffled(graph.node_count(), &mut seeded(seed));
    let greedy = Greedy::new(graph, similarity, &order);
    let mut is_covered: Vec<bool> = graph.nodes().map(|node| graph.degree(node) == 0).collect();
    let mut kernels = Lists::default();
    for batch in order.chunks(order.len().div_ceil(BATCHES)) {
        let mut starts: Vec<u32> =
            batch.iter().copied().filter(|&node| !is_covered[node as usize]).collect();
        if graph.node_count() >= LARGE_NETWORK {
            // Consecutive start nodes then read nearby memory.
            starts.sort_unstable();
        }
        let grow = |index: usize, scratch: &mut Scratch, kernel: &mut Vec<u32>| {
            greedy.grow(starts[index], size, scratch, kernel)
        };
        let grown = par_lists(starts.len(), stage, || greedy.scratch(), grow)?;
        for (&start, kernel) in starts.iter().zip(grown.iter()) {
            if !is_covered[start as usize] {
                kernel.iter().for_each(|&node| is_covered[node as usize] = true);
                kernels.push(kernel.iter().copied());
            }
        }
    }
    Ok(kernels)
}

pub(super) struct Greedy<'a> {
    graph: &'a Graph,
    similarity: &'a Similarity<'a>,
    /// A tie between nodes is settled by their importance p (Eq. 4), and then by a random rank.
    tie_breaks: Vec<(u64, u32)>,
}

pub(super) struct Scratch {
    /// The sum of the kernel's unit rows.
    row_sum: Tally,
    /// Each node's number of links to the kernel's members that are not hubs.
    links: Tally,
    /// The entries of `row_sum`, ordered by how few nodes have the feature.
    rarest_first: Vec<(u32, f64)>,
}

fn quantised(score: f64) -> u64 {
    (score / PRECISION).round() as u64
}

impl<'a> Greedy<'a> {
    pub fn new(graph: &'a Graph, similarity: &'a Similarity, ranks: &[u32]) -> Self {
        let mut all_rows = Tally::new(similarity.features.len());
        graph.nodes().for_each(|node| similarity.add_row(node, &mut all_rows));
        let importance = |node: u32| {
            (graph.degree(node) as f64 + similarity.total_similarity(node, &all_rows)) / 2.0
        };
        let tie_breaks = graph
            .nodes()
            .zip(ranks)
            .map(|(node, &rank)| (quantised(importance(node)), rank))
            .collect();
        Self { graph, similarity, tie_breaks }
    }

    pub fn scratch(&self) -> Scratch {
        let row_sum = Tally::new(self.similarity.features.len());
        let links = Tally::new(self.graph.node_count());
        Scratch { row_sum, links, rarest_first: Vec::new() }
    }

    /// The kernel stays smaller than `size` if no other node is linked or similar to it.
    pub fn grow(&self, start: u32, size: usize, scratch: &mut Scratch, kernel: &mut Vec<u32>) {
        let mut next = Some(start);
        while let Some(node) = next {
            kernel.push(node);
            self.similarity.add_row(node, &mut scratch.row_sum);
            let link_count = if self.is_hub(node) { 0.0 } else { 1.0 };
            let neighbours = self.graph.neighbours(node).iter().take(MAX_CANDIDATES);
            neighbours.for_each(|&other| scratch.links.add(other, link_count));
            next = if kernel.len() < size { self.best_addition(kernel, scratch) } else { None };
        }
        kernel.sort_unstable();
        scratch.row_sum.clear();
        scratch.links.clear();
    }

    fn is_hub(&self, node: u32) -> bool {
        self.graph.degree(node) > MAX_CANDIDATES
    }

    fn best_addition(
        &self,
        kernel: &[u32],
        Scratch { row_sum, links, rarest_first }: &mut Scratch,
    ) -> Option<u32> {
        let has_hubs = kernel.iter().any(|&node| self.is_hub(node));
        // A linked node may be scored again with `links` at 0, but that lower score cannot win.
        let keep_better = |best: Option<(u64, _, u32)>, (node, links): (u32, f64)| {
            let is_linked_hub = |&&hub: &&u32| self.is_hub(hub) && self.graph.has_edge(node, hub);
            let hub_links = if has_hubs { kernel.iter().filter(is_linked_hub).count() } else { 0 };
            let score = quantised(
                links + hub_links as f64 + self.similarity.total_similarity(node, row_sum),
            );
            if best.is_some_and(|best| score < best.0) || kernel.contains(&node) {
                return best;
            }
            best.max(Some((score, self.tie_breaks[node as usize], node)))
        };
        let mut best = links.iter().fold(None, keep_better);

        let holders = |feature: u32| &self.similarity.features.holders[feature as usize];
        rarest_first.clear();
        rarest_first.extend(row_sum.iter());
        rarest_first.sort_unstable_by_key(|&(feature, _)| (holders(feature).len(), feature));
        let mut remaining_squares: f64 = rarest_first.iter().map(|(_, sum)| sum * sum).sum();
        let mut budget = MAX_CANDIDATES;
        for &(feature, sum) in rarest_first.iter() {
            // A unit row with only the remaining features scores at most their length.
            if budget == 0
                || best.is_some_and(|(score, ..)| score > quantised(remaining_squares.sqrt()) + 1)
            {
                break;
            }
            let candidates = &holders(feature)[..holders(feature).len().min(budget)];
            best = candidates.iter().map(|&node| (node, 0.0)).fold(best, keep_better);
            budget -= candidates.len();
            remaining_squares -= sum * sum;
        }
        best.map(|(.., node)| node)
    }
}
