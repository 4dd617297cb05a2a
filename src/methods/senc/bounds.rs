//! The upper bounds: which communities each node may join.

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Lists, Tally};
use crate::parallel::par_lists;
use crate::progress::Stage;
use crate::wording::counted;

/// A node may join at most this many seeds besides its own. A hub's neighbour could otherwise join
/// every one of the hub's cliques.
const MAX_NEARBY_SEEDS: usize = 16;
/// A link brings only this many of its other end's seeds into reach, which bounds its cost.
const MAX_SEEDS_PER_NEIGHBOUR: usize = 256;
/// Links to a node of higher degree do not count. So many nodes could join its seeds that their
/// topics would hold every term.
pub(super) const HUB_DEGREE: usize = 5000;

/// Says so if wide bounds leave out seeds because a node is in too many.
pub(super) fn note_on_limits(graph: &Graph, seeds: &Lists<u32>) -> Option<String> {
    let seeds_by_node = seeds.transposed(graph.node_count());
    let count = seeds_by_node.iter().filter(|seeds| seeds.len() > MAX_SEEDS_PER_NEIGHBOUR).count();
    (count > 0).then(|| {
        format!(
            "A link brings at most the first {MAX_SEEDS_PER_NEIGHBOUR} seeds of its other end into \
             reach. More seeds than that meet at {}.",
            counted(count, "node")
        )
    })
}

/// Lists the seeds that each node may join, in ascending order: its own and, if `is_wide`, those
/// that it links to.
pub(super) fn upper_bounds(
    graph: &Graph,
    seeds: &Lists<u32>,
    is_wide: bool,
    stage: Stage,
) -> Result<Lists<u32>> {
    let seeds_by_node = seeds.transposed(graph.node_count());
    if !is_wide {
        return Ok(seeds_by_node);
    }
    par_lists(
        seeds_by_node.len(),
        stage,
        || Tally::new(seeds.len()),
        |node, links, allowed| {
            let neighbours = graph.neighbours(node as u32).iter();
            for &other in neighbours.filter(|&&other| graph.degree(other) <= HUB_DEGREE) {
                seeds_by_node[other as usize]
                    .iter()
                    .take(MAX_SEEDS_PER_NEIGHBOUR)
                    .for_each(|&seed| links.add(seed, 1.0));
            }
            allowed.extend(
                links
                    .iter()
                    .map(|(seed, _)| seed)
                    .filter(|seed| seeds_by_node[node].binary_search(seed).is_err()),
            );
            if allowed.len() > MAX_NEARBY_SEEDS {
                let most_linked_first =
                    |a: &u32, b: &u32| links.get(*b).total_cmp(&links.get(*a)).then(a.cmp(b));
                allowed.select_nth_unstable_by(MAX_NEARBY_SEEDS, most_linked_first);
                allowed.truncate(MAX_NEARBY_SEEDS);
            }
            allowed.extend(&seeds_by_node[node]);
            allowed.sort_unstable();
            links.clear();
        },
    )
}
