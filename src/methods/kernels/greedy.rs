//! Algorithm 1: from a start, add the node with the most links and similarity to the kernel.

use super::similarity::Similarity;
use crate::error::Result;
use crate::network::{Graph, LARGE_NETWORK};
use crate::numeric::{Lists, Tally, seeded, shuffled};
use crate::parallel::par_lists;
use crate::progress::Stage;

/// How many of a member's neighbours, and how many holders of its attributes, are candidates.
const MOST_CANDIDATES: usize = 2000;
/// Starts are grown side by side in this many batches, and those covered meanwhile are dropped.
const BATCHES: usize = 16;
/// Scores are compared in whole multiples of this, so that rounding breaks no tie.
const PRECISION: f64 = 1e-9;

/// Distinct kernels, each in ascending order, that between them hold every linked node.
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
            // Starts that follow each other then read the same memory.
            starts.sort_unstable();
        }
        let grow = |at: usize, scratch: &mut Scratch, kernel: &mut Vec<u32>| {
            greedy.grow(starts[at], size, scratch, kernel)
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
    /// For each node, what settles a tie: its importance p (Eq. 4), and then a random rank.
    tie_breaks: Vec<(u64, u32)>,
}

pub(super) struct Scratch {
    /// The sum of the kernel's unit rows.
    rows: Tally,
    /// For each node, its links to the kernel, hubs aside.
    links: Tally,
    rarest_first: Vec<(u32, f64)>,
}

fn rounded(score: f64) -> u64 {
    (score / PRECISION).round() as u64
}

impl<'a> Greedy<'a> {
    pub fn new(graph: &'a Graph, similarity: &'a Similarity, ranks: &[u32]) -> Self {
        let mut all_rows = Tally::new(similarity.features.len());
        graph.nodes().for_each(|node| similarity.add_row(node, &mut all_rows));
        let importance =
            |node: u32| (graph.degree(node) as f64 + similarity.to_sum(node, &all_rows)) / 2.0;
        let tie_breaks = graph
            .nodes()
            .zip(ranks)
            .map(|(node, &rank)| (rounded(importance(node)), rank))
            .collect();
        Self { graph, similarity, tie_breaks }
    }

    pub fn scratch(&self) -> Scratch {
        let (rows, links) =
            (Tally::new(self.similarity.features.len()), Tally::new(self.graph.node_count()));
        Scratch { rows, links, rarest_first: Vec::new() }
    }

    /// The kernel stays smaller than `size` if no other node is linked or similar to it.
    pub fn grow(&self, start: u32, size: usize, scratch: &mut Scratch, kernel: &mut Vec<u32>) {
        let mut next = Some(start);
        while let Some(node) = next {
            kernel.push(node);
            self.similarity.add_row(node, &mut scratch.rows);
            let counted = if self.is_hub(node) { 0.0 } else { 1.0 };
            let neighbours = self.graph.neighbours(node).iter().take(MOST_CANDIDATES);
            neighbours.for_each(|&other| scratch.links.add(other, counted));
            next = if kernel.len() < size { self.best_addition(kernel, scratch) } else { None };
        }
        kernel.sort_unstable();
        scratch.rows.clear();
        scratch.links.clear();
    }

    fn is_hub(&self, node: u32) -> bool {
        self.graph.degree(node) > MOST_CANDIDATES
    }

    fn best_addition(
        &self,
        kernel: &[u32],
        Scratch { rows, links, rarest_first }: &mut Scratch,
    ) -> Option<u32> {
        let has_hubs = kernel.iter().any(|&node| self.is_hub(node));
        // A node that has been tried with its `links` may come again with none, and loses.
        let better = |best: Option<(u64, _, u32)>, (node, links): (u32, f64)| {
            let is_linked_hub = |&&hub: &&u32| self.is_hub(hub) && self.graph.has_edge(node, hub);
            let to_hubs = if has_hubs { kernel.iter().filter(is_linked_hub).count() } else { 0 };
            let score = rounded(links + to_hubs as f64 + self.similarity.to_sum(node, rows));
            if best.is_some_and(|best| score < best.0) || kernel.contains(&node) {
                return best;
            }
            best.max(Some((score, self.tie_breaks[node as usize], node)))
        };
        let mut best = links.iter().fold(None, better);

        let holders = |feature: u32| &self.similarity.features.holders[feature as usize];
        rarest_first.clear();
        rarest_first.extend(rows.iter());
        rarest_first.sort_unstable_by_key(|&(feature, _)| (holders(feature).len(), feature));
        let mut unseen_squares: f64 = rarest_first.iter().map(|(_, sum)| sum * sum).sum();
        let mut budget = MOST_CANDIDATES;
        for &(feature, sum) in rarest_first.iter() {
            // A unit row with only the remaining features scores at most their length.
            if budget == 0
                || best.is_some_and(|(score, ..)| score > rounded(unseen_squares.sqrt()) + 1)
            {
                break;
            }
            let some = &holders(feature)[..holders(feature).len().min(budget)];
            best = some.iter().map(|&node| (node, 0.0)).fold(best, better);
            budget -= some.len();
            unseen_squares -= sum * sum;
        }
        best.map(|(.., node)| node)
    }
}
