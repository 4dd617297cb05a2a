//! The upper bounds: which communities each node may join.

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Lists, Tally};
use crate::parallel::par_lists;
use crate::progress::Stage;

/// A node beside a hub would otherwise be in reach of every one of the hub's cliques.
pub(super) const MOST_NEARBY_SEEDS: usize = 16;
const MOST_SEEDS_OF_A_NEIGHBOUR: usize = 256;
/// The seeds of a node with more links would be in so many nodes' reach that they held every term.
pub(super) const HUB_DEGREE: usize = 5000;

/// For each node, in ascending order: its own seeds and, if `is_wide`, those that it links to.
pub(super) fn reach(
    graph: &Graph,
    seeds: &Lists<u32>,
    is_wide: bool,
    stage: Stage,
) -> Result<Lists<u32>> {
    let own = seeds.transposed(graph.node_count());
    if !is_wide {
        return Ok(own);
    }
    par_lists(
        own.len(),
        stage,
        || Tally::new(seeds.len()),
        |node, links, reach| {
            let neighbours = graph.neighbours(node as u32).iter();
            for &other in neighbours.filter(|&&other| graph.degree(other) <= HUB_DEGREE) {
                own[other as usize]
                    .iter()
                    .take(MOST_SEEDS_OF_A_NEIGHBOUR)
                    .for_each(|&seed| links.add(seed, 1.0));
            }
            reach.extend(
                links
                    .iter()
                    .map(|(seed, _)| seed)
                    .filter(|seed| own[node].binary_search(seed).is_err()),
            );
            if reach.len() > MOST_NEARBY_SEEDS {
                let closer =
                    |a: &u32, b: &u32| links.get(*b).total_cmp(&links.get(*a)).then(a.cmp(b));
                reach.select_nth_unstable_by(MOST_NEARBY_SEEDS, closer);
                reach.truncate(MOST_NEARBY_SEEDS);
            }
            reach.extend(&own[node]);
            reach.sort_unstable();
            links.clear();
        },
    )
}
