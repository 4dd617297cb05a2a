//! Maximal cliques of three or more nodes, each in ascending order.

use rand::seq::SliceRandom;

use crate::error::Result;
use crate::network::Graph;
use crate::numeric::sorted::intersection;
use crate::numeric::{Lists, seeded};
use crate::progress::Stage;

const MIN_CLIQUE_SIZE: usize = 3;
/// The search may take this many steps for each clique of its budget, and for each edge.
const STEPS_PER_CLIQUE: usize = 3000;
const STEPS_PER_EDGE: usize = 100;

/// Lists the maximal cliques by Bron and Kerbosch's search with a pivot. Returns `None` once there
/// are over `budget` cliques, or the search has run out of steps.
pub(super) fn maximal_cliques(
    graph: &Graph,
    budget: usize,
    stage: Stage,
) -> Result<Option<Lists<u32>>> {
    let steps_left = (budget.saturating_mul(STEPS_PER_CLIQUE))
        .saturating_add(graph.edge_count().saturating_mul(STEPS_PER_EDGE));
    let mut search = BronKerbosch { graph, cliques: Lists::default(), budget, steps_left };
    for node in graph.nodes() {
        stage.check_cancelled()?;
        // Each clique is found from its node of least degree, so that a hub has few candidates.
        let is_later = |&other: &u32| (graph.degree(other), other) > (graph.degree(node), node);
        let (later, earlier) = graph.neighbours(node).iter().copied().partition(is_later);
        if search.extend(&mut vec![node], later, earlier).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(search.cliques))
}

struct BronKerbosch<'a> {
    graph: &'a Graph,
    cliques: Lists<u32>,
    budget: usize,
    steps_left: usize,
}

impl BronKerbosch<'_> {
    fn extend(
        &mut self,
        clique: &mut Vec<u32>,
        mut candidates: Vec<u32>,
        mut excluded: Vec<u32>,
    ) -> Option<()> {
        if clique.len() + candidates.len() < MIN_CLIQUE_SIZE {
            return Some(());
        }
        let graph = self.graph;
        let neighbours_in =
            |set: &[u32], node: u32| intersection(set, graph.neighbours(node)).collect::<Vec<_>>();
        self.steps_left = self.steps_left.checked_sub(
            (candidates.len() + excluded.len()).saturating_mul(candidates.len() + 1),
        )?;
        let linked_candidates =
            |&&node: &&u32| intersection(&candidates, graph.neighbours(node)).count();
        let Some(&pivot) = candidates.iter().chain(&excluded).max_by_key(linked_candidates) else {
            let mut members = clique.clone();
            members.sort_unstable();
            self.cliques.push(members);
            return (self.cliques.len() <= self.budget).then_some(());
        };
        for node in candidates.clone().into_iter().filter(|&node| !graph.has_edge(pivot, node)) {
            clique.push(node);
            self.extend(clique, neighbours_in(&candidates, node), neighbours_in(&excluded, node))?;
            clique.pop();
            candidates.retain(|&other| other != node);
            excluded.insert(excluded.partition_point(|&other| other < node), node);
        }
        Some(())
    }
}

/// Returns enough maximal cliques to cover every edge that is in a triangle. Each grows from an
/// uncovered edge, by the nodes with the most uncovered edges to it.
pub(super) fn greedy_edge_cover(graph: &Graph, seed: u64, stage: Stage) -> Result<Lists<u32>> {
    let edge_index = |a: u32, b: u32| {
        let (low, high) = (a.min(b), a.max(b));
        graph.span(low).start + graph.neighbours(low).partition_point(|&other| other < high)
    };
    let mut edges: Vec<(u32, u32)> = graph.edges().collect();
    stage.check_cancelled()?;
    edges.shuffle(&mut seeded(seed));
    let mut cliques = Lists::default();
    let mut is_covered = vec![false; 2 * graph.edge_count()];
    for (a, b) in edges {
        if is_covered[edge_index(a, b)] {
            continue;
        }
        stage.check_cancelled()?;
        let is_uncovered = |x: u32, y: u32| u32::from(!is_covered[edge_index(x, y)]);
        let shared = intersection(graph.neighbours(a), graph.neighbours(b));
        let mut candidates: Vec<(u32, u32)> =
            shared.map(|node| (node, is_uncovered(node, a) + is_uncovered(node, b))).collect();
        let mut clique = vec![a, b];
        while let Some(&(next, _)) = candidates
            .iter()
            .max_by_key(|&&(node, uncovered_edges)| (uncovered_edges, graph.degree(node)))
        {
            clique.push(next);
            candidates.retain(|&(node, _)| graph.has_edge(next, node));
            candidates
                .iter_mut()
                .for_each(|(node, uncovered_edges)| *uncovered_edges += is_uncovered(*node, next));
        }
        clique.sort_unstable();
        for (index, &node) in clique.iter().enumerate() {
            clique[..index].iter().for_each(|&other| is_covered[edge_index(node, other)] = true);
        }
        if clique.len() >= MIN_CLIQUE_SIZE {
            cliques.push(clique);
        }
    }
    Ok(cliques)
}
