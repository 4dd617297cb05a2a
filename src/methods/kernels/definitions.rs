//! Section 3.1: what makes a set of nodes a kernel, and others its followers.

use super::adjacency::Adjacency;
use super::similarity::Similarity;
use crate::cover::Community;
use crate::error::Result;
use crate::numeric::sorted::intersection;
use crate::numeric::{Lists, Tally};
use crate::parallel::map_in_chunks;
use crate::progress::Stage;

const KERNELS_PER_JOB: usize = 64;

/// The third condition: followers have as many links to the kernel as it has inside. A kernel to
/// which no outsider links has nobody else to win, and passes too.
pub(super) fn has_enough_followers(links: &Adjacency, community: &Community) -> bool {
    let sources = || community.leaders.iter().map(|&leader| links.sources(leader));
    let links_from = |nodes: &[u32]| -> usize {
        sources().map(|sources| intersection(sources, nodes).count()).sum()
    };
    let from_members = links_from(&community.members);
    from_members >= 2 * links_from(&community.leaders)
        || from_members == sources().map(<[u32]>::len).sum::<usize>()
}

/// Keeps disjoint kernels, strongest first: by the couplings among the leaders, and then by their
/// degrees. A kernel with no link inside is dropped. So is one with a leader that has more links to
/// a stronger kernel, or from it, than one of that kernel's own members has (Eq. 1).
pub(super) fn strongest_disjoint(
    links: &Adjacency,
    similarity: &Similarity,
    kernels: &Lists<u32>,
    stage: Stage,
) -> Result<Lists<u32>> {
    let graph = links.graph;
    let rank = |kernel: &[u32]| {
        let pairs = kernel.iter().flat_map(|&a| kernel.iter().map(move |&b| (a, b)));
        let inner_coupling: f32 = pairs
            .filter(|&(a, b)| a < b && graph.has_edge(a, b))
            .map(|(a, b)| similarity.coupling(a, b))
            .sum();
        let followers: usize = kernel.iter().map(|&node| links.sources(node).len()).sum();
        (inner_coupling.to_bits(), followers)
    };
    let with_rank = |index: usize| (rank(&kernels[index]), &kernels[index]);
    let mut ranked = map_in_chunks(kernels.len(), KERNELS_PER_JOB, stage, with_rank)?;
    ranked.retain(|((inner_coupling, _), _)| f32::from_bits(*inner_coupling) > 0.0);
    ranked.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
    let mut kept = Lists::default();
    let mut counts = Tally::new(graph.node_count());
    let mut is_taken = vec![false; graph.node_count()];
    for (_, kernel) in ranked {
        stage.check_cancelled()?;
        if kernel.iter().any(|&node| is_taken[node as usize]) {
            continue;
        }
        for ends in [Adjacency::sources, Adjacency::targets] {
            let others = kernel.iter().flat_map(|&node| ends(links, node));
            others.for_each(|&other| counts.add(other, 1.0));
            let min_inside = kernel.iter().map(|&node| counts.get(node)).fold(f64::MAX, f64::min);
            // A single link never rules a node out, or no two kernels could be linked at all.
            let followers = counts.drain().filter(|&(_, count)| count > min_inside.max(1.0));
            followers.for_each(|(node, _)| is_taken[node as usize] = true);
        }
        kernel.iter().for_each(|&node| is_taken[node as usize] = true);
        kept.push(kernel.iter().copied());
    }
    Ok(kept)
}
