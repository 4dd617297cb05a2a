//! SIWO, "strong in, weak out": keep the links with many shared neighbours inside communities.
//!
//! Zamani Gharaghooshi, Zaïane, Largeron, Zafarmand and Liu (2020). A link whose ends share s
//! neighbours weighs −1 + (2s + 1)/(S_max + 1), where S_max is the largest s at the end with the
//! higher clustering coefficient. Of equal ends, the larger S_max counts here.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::louvain::louvain;
use super::{About, Captions, Method, Need};
use crate::cover::Detection;
use crate::error::Result;
use crate::network::triangles::{clustering, shared_neighbours};
use crate::network::{Graph, Network};
use crate::partition::{Level, Objective, Partition, merge_small_groups};
use crate::progress::Stage;
use crate::progress::Step;

#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(super) struct Siwo {}

impl Method for Siwo {
    const ABOUT: About = About {
        id: "siwo",
        title: "SIWO",
        summary: "Separate groups from the links alone, where friends of friends are friends. It \
                  finds small groups beside large ones.",
        reference: "Zamani Gharaghooshi, Zaïane, Largeron, Zafarmand and Liu (2020). Addressing \
                    the resolution limit and the field of view limit in community mining.",
        needs: &[Need::Links, Need::Triangles],
        uses_weights: false,
        uses_signs_modes_and_direction: false,
        bytes_per_item: 100,
        captions: Captions { objective: "Strength inside communities", step: "Level", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let (partition, objective) = siwo(&network.graph, seed, stage)?;
        Ok(Detection::of_partition(&partition.labels, objective))
    }
}

/// Returns the partition, and after each level the weight inside communities per edge.
pub(super) fn siwo(graph: &Graph, seed: u64, stage: Stage) -> Result<(Partition, Vec<f64>)> {
    let core = without_dangling_nodes(graph);
    stage.report(0.1)?;
    let signed = core.with_weights(link_strengths(&core));
    stage.report(0.5)?;
    // At resolution 0, modularity is the plain weight inside communities.
    let degrees = core.nodes().map(|node| core.degree(node) as f64).collect();
    let level = Level::with_volumes(&signed, degrees, Objective { resolution: 0.0 });
    let (groups, objective) =
        louvain(&level, Partition::singletons(graph.node_count()), seed, stage.silent())?;
    stage.record(|| Step::singletons(graph.node_count()).with_objective(0.0));
    stage.record(|| {
        let action = "Links with many shared neighbours count as strong, and others as weak. Nodes \
                      gather so that strong links lie inside, and weak ones between.";
        Step::of_partition(action, &groups.labels).with_objective(level.modularity(&groups))
    });
    let qualified = merge_unqualified(&core, groups, stage)?;
    stage.record(|| {
        let action = "A group with more links outside than inside joins a neighbouring one.";
        Step::of_partition(action, &qualified.labels).with_objective(level.modularity(&qualified))
    });
    stage.report(0.9)?;
    // Single nodes join their most-linked community, and dangling ones their parent's.
    Ok((merge_small_groups(&graph.filter_edges_unweighted(|_, _| true), qualified, 2), objective))
}

/// Peels nodes of degree 1 until there are none.
fn without_dangling_nodes(graph: &Graph) -> Graph {
    let mut degrees: Vec<usize> = graph.nodes().map(|node| graph.degree(node)).collect();
    let mut dangling: Vec<u32> = graph.nodes().filter(|&node| graph.degree(node) == 1).collect();
    while let Some(node) = dangling.pop() {
        for &other in graph.neighbours(node) {
            degrees[other as usize] -= 1;
            dangling.extend((degrees[other as usize] == 1).then_some(other));
        }
    }
    graph.filter_edges_unweighted(|a, b| degrees[a as usize].min(degrees[b as usize]) > 1)
}

/// Returns the strength of every link, in the order of the adjacency lists.
fn link_strengths(graph: &Graph) -> Vec<f64> {
    let shared = shared_neighbours(graph);
    let clustering_and_max_shared = |node: u32| {
        let max_shared = shared[graph.span(node)].iter().copied().max().unwrap_or(0);
        (clustering(graph, &shared, [node].into_iter()).to_bits(), max_shared)
    };
    let ends: Vec<(u64, u32)> = graph.nodes().map(clustering_and_max_shared).collect();
    let max_shared = graph.map_links(|a, b| ends[a as usize].max(ends[b as usize]).1);
    shared
        .iter()
        .zip(max_shared)
        .map(|(&count, max_shared)| f64::from(2 * count + 1) / f64::from(max_shared + 1) - 1.0)
        .collect()
}

/// A community stays if twice its inner edges exceed its outgoing ones, and its inner edges exceed
/// those to any one neighbour. Any other joins its most-linked neighbour, the smallest first.
fn merge_unqualified(graph: &Graph, mut groups: Partition, stage: Stage) -> Result<Partition> {
    let members = groups.members();
    let is_grouped = |node: u32| members[groups.labels[node as usize] as usize].len() > 1;
    let graph = graph.filter_edges_unweighted(|a, b| is_grouped(a) && is_grouped(b));
    let mut level = Level::of(&graph, Objective::default()).aggregate(&groups);
    loop {
        stage.check_cancelled()?;
        let mut order: Vec<u32> = level.graph.nodes().collect();
        order.sort_by_key(|&group| level.volumes[group as usize].to_bits());
        let mut target: Vec<u32> = level.graph.nodes().collect();
        // A group that has grown is judged again in the next round.
        let mut has_grown = vec![false; order.len()];
        for group in order {
            let most_linked =
                level.graph.links(group).max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0)));
            let Some((neighbour, to_neighbour)) = most_linked else { continue };
            let outgoing = level.graph.strength(group);
            let inner = (level.volumes[group as usize] - outgoing) / 2.0;
            if !has_grown[group as usize] && (2.0 * inner <= outgoing || inner <= to_neighbour) {
                let destination = target[neighbour as usize];
                (target[group as usize], has_grown[destination as usize]) = (destination, true);
            }
        }
        let merges = Partition::renumbered(target);
        if merges.count == level.node_count() {
            return Ok(groups);
        }
        groups = groups.compose(&merges);
        level = level.aggregate(&merges);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::testing::generated;

    #[test]
    fn strengths_are_those_of_the_formula() {
        let graph = generated("planted", "nodes=60 communities=3 degree=7", 1).network.graph;
        let shared = |a: u32, b: u32| {
            graph.nodes().filter(|&c| graph.has_edge(a, c) && graph.has_edge(b, c)).count()
        };
        let coefficient = |a: u32| {
            let pairs = graph
                .neighbours(a)
                .iter()
                .flat_map(|&b| graph.neighbours(a).iter().map(move |&c| (b, c)));
            let degree = graph.degree(a);
            pairs.filter(|&(b, c)| graph.has_edge(b, c)).count() as f64
                / (degree * (degree - 1)).max(1) as f64
        };
        let max_shared = |a: u32| graph.neighbours(a).iter().map(|&b| shared(a, b)).max().unwrap();
        let expected = graph.map_links(|a, b| {
            let end = if (coefficient(a), max_shared(a)) > (coefficient(b), max_shared(b)) {
                a
            } else {
                b
            };
            -1.0 + (2 * shared(a, b) + 1) as f64 / (max_shared(end) + 1) as f64
        });
        assert_eq!(link_strengths(&graph), expected);
    }

    #[test]
    fn a_ring_of_small_cliques_is_resolved_and_a_tail_follows_its_clique() {
        let cliques = (0..150).flat_map(|a| (a - a % 5..a).map(move |b| (a, b)));
        let ring = (0..150).step_by(5).map(|a| (a, (a + 6) % 150));
        let graph =
            Graph::unweighted(152, cliques.chain(ring).chain([(7, 150), (150, 151)]).collect());
        let (found, _) = siwo(&graph, 1, Progress::default().stage()).unwrap();
        assert_eq!(found.labels, (0..150).map(|node| node / 5).chain([1, 1]).collect::<Vec<_>>());
    }

    #[test]
    fn every_community_that_is_left_qualifies() {
        let graph = generated("planted", "nodes=200 degree=8 overlap=0", 1).network.graph;
        // At this resolution, most groups are mere fragments.
        let level = Level::of(&graph, Objective { resolution: 8.0 });
        let (fragments, _) =
            louvain(&level, Partition::singletons(200), 1, Progress::default().stage()).unwrap();
        assert!(fragments.count > 20);
        let found = merge_unqualified(&graph, fragments, Progress::default().stage()).unwrap();
        assert!(found.count > 1);
        let edges_between = |x: u32, y: u32| {
            let ends = |&(a, b): &(u32, u32)| [found.labels[a as usize], found.labels[b as usize]];
            graph.edges().filter(|edge| ends(edge) == [x, y] || ends(edge) == [y, x]).count()
        };
        // Single nodes are left out, since a later step places them.
        let members = found.members();
        let groups = || (0..found.count as u32).filter(|&group| members[group as usize].len() > 1);
        for group in groups() {
            let outgoing =
                groups().filter(|&other| other != group).map(|other| edges_between(group, other));
            assert!(
                2 * edges_between(group, group) > outgoing.clone().sum()
                    && Some(edges_between(group, group)) > outgoing.max()
            );
        }
    }
}
