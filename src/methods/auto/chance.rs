//! How far the groups stand out from those of networks with the same degrees and shuffled
//! attributes.

use rand::RngExt;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::model::Fit;
use super::observed::Observed;
use super::views::View;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Random, seeded};
use crate::progress::Stage;

const SWAPS_PER_EDGE: usize = 4;
/// Small networks vary more, so they get more copies: as many as come to this many nodes.
const NODES_IN_ALL_COPIES: usize = 4000;
const MOST_COPIES: usize = 16;
/// Few copies cannot show their own spread. It is taken to be at least this, over √nodes.
const LEAST_SPREAD: f64 = 0.4;

/// How a figure compares with the same figure in the copies.
#[derive(Debug, Clone, Copy)]
pub(super) struct Excess {
    pub amount: f64,
    /// In standard deviations.
    pub score: f64,
}

impl Excess {
    pub fn over(real: f64, copies: &[f64], node_count: usize) -> Self {
        let count = copies.len() as f64;
        let mean = copies.iter().sum::<f64>() / count;
        let squares: f64 = copies.iter().map(|copy| (copy - mean) * (copy - mean)).sum();
        let least = LEAST_SPREAD * LEAST_SPREAD / node_count as f64;
        let variance = (squares / (count - 1.0).max(1.0)).max(least) * (1.0 + 1.0 / count);
        Self { amount: real - mean, score: (real - mean) / variance.sqrt() }
    }
}

/// Runs `work` on a copy with rewired links and shuffled attributes, and a seed of its own.
pub(super) fn on_copy<T>(
    observed: &Observed,
    seed: u64,
    stage: Stage,
    work: impl FnOnce(&Observed, u64) -> Result<T>,
) -> Result<T> {
    let mut random = seeded(seed + (1 << 34));
    let graph = rewired(observed.links.graph, &mut random, stage)?;
    work(&observed.shuffled(&graph, &mut random), random.random::<u32>().into())
}

/// Of the efficiency of the groups that the links alone give.
pub(super) fn excess_of_links(observed: &Observed, seed: u64, stage: Stage) -> Result<Excess> {
    let efficiency = |graph: &Graph| {
        let (links, outline) =
            (Observed::of(graph, &[], observed.trust), View::Links(graph).outline(seed, stage)?);
        Ok(Fit::new(&links, outline, None, &mut seeded(seed), stage)?.efficiency())
    };
    let (graph, nodes) = (observed.links.graph, observed.node_count());
    let of_copy = |copy: usize| {
        efficiency(&rewired(graph, &mut seeded(seed + ((copy as u64 + 1) << 36)), stage)?)
    };
    let count = (NODES_IN_ALL_COPIES / nodes).clamp(1, MOST_COPIES);
    let copies: Vec<_> = (0..count).into_par_iter().map(of_copy).collect::<Result<_>>()?;
    Ok(Excess::over(efficiency(graph)?, &copies, nodes))
}

/// Pairs of edges swap ends, which keeps every degree.
pub(super) fn rewired(graph: &Graph, random: &mut Random, stage: Stage) -> Result<Graph> {
    let mut edges: Vec<_> = graph.weighted_edges().collect();
    let mut present: FxHashSet<(u32, u32)> = graph.edges().collect();
    let ordered = |a: u32, b: u32| (a.min(b), a.max(b));
    for first in (0..SWAPS_PER_EDGE).flat_map(|_| 0..graph.edge_count()) {
        stage.check_cancelled()?;
        let second = random.random_range(0..edges.len() as u32) as usize;
        let ((a, b, _), (c, d, _)) = (edges[first], edges[second]);
        let (c, d) = if random.random() { (c, d) } else { (d, c) };
        let swapped = [ordered(a, d), ordered(c, b)];
        if swapped.iter().all(|pair| pair.0 != pair.1 && !present.contains(pair)) {
            for (at, pair) in [first, second].into_iter().zip(swapped) {
                present.remove(&(edges[at].0, edges[at].1));
                present.insert(pair);
                (edges[at].0, edges[at].1) = pair;
            }
        }
    }
    Ok(graph.with_edges(edges))
}
