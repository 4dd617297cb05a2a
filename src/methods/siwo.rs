//! SIWO, "strong in, weak out": keep the links with many shared neighbours inside communities.
//!
//! Zamani Gharaghooshi, Zaïane, Largeron, Zafarmand and Liu (2020). A link whose ends share s
//! neighbours weighs −1 + (2s + 1)/(S_max + 1), where S_max is the largest s at the end with the
//! higher clustering coefficient. Of equal ends, the larger S_max counts here.
//!
//! With weights, as in the authors' program, a link of strength x gets (x + 1)·w − 1, where w is its
//! weight on a scale from the lightest link at that end (0) to the heaviest (1). Departures: where
//! all of those weigh the same, w is 1; and the final merge can be skipped.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::louvain::louvain;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::Detection;
use crate::error::Result;
use crate::network::triangles::{clustering, shared_neighbours};
use crate::network::{Graph, Network};
use crate::partition::{Level, Objective, Partition, merge_small_groups};
use crate::progress::{Stage, Step};

#[derive(Serialize, Deserialize, JsonSchema)]
pub(super) struct Siwo {
    /// Whether a community with too many links outside joins a neighbour, as in the paper. Where
    /// many links stray, that can merge everything.
    #[schemars(title = "Merge loose communities")]
    merge: bool,
    /// Whether a light link counts as a weak one, whatever neighbours its ends share.
    #[schemars(title = "Use the weights")]
    weights: bool,
}

impl Default for Siwo {
    fn default() -> Self {
        Self { merge: true, weights: true }
    }
}

impl Method for Siwo {
    const ABOUT: About = About {
        id: "siwo",
        title: "SIWO",
        summary: "Separate groups from the links alone, where friends of friends are friends. It \
                  finds small groups beside large ones.",
        reference: "Zamani Gharaghooshi, Zaïane, Largeron, Zafarmand and Liu (2020). Addressing \
                    the resolution limit and the field of view limit in community mining.",
        needs: &[Need::Links, Need::Triangles],
        uses_weights: true,
        uses_signs_and_modes: false,
        uses_direction: false,
        remedies: Remedies {
            too_large: "merge=false, or the method leiden",
            too_small: "merge=true, or the method leiden",
        },
        bytes_per_item: 100,
        captions: Captions { objective: "Strength inside communities", step: "Level", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let (partition, objective) = self.split(&network.graph, seed, stage)?;
        Ok(Detection::of_partition(&partition.labels, objective))
    }
}

impl Siwo {
    /// Returns the partition, and after each level the weight inside communities per edge.
    pub fn split(&self, graph: &Graph, seed: u64, stage: Stage) -> Result<(Partition, Vec<f64>)> {
        let signed = signed_core(graph, self.weights, stage)?;
        stage.report(0.5)?;
        // At resolution 0, modularity is the plain weight inside communities.
        let degrees = signed.nodes().map(|node| signed.degree(node) as f64).collect();
        let level = Level::with_volumes(&signed, degrees, Objective { resolution: 0.0 });
        let (mut groups, objective) =
            louvain(&level, Partition::singletons(graph.node_count()), seed, stage.silent())?;
        stage.record(|| Step::singletons(graph.node_count()).with_objective(0.0));
        stage.record(|| {
        let action = "Links with many shared neighbours count as strong, and others as weak. Nodes \
                      gather so that strong links lie inside, and weak ones between.";
        Step::of_partition(action, &groups.labels).with_objective(level.modularity(&groups))
    });
        if self.merge {
            groups = merge_unqualified(&signed, groups, stage)?;
            stage.record(|| {
                let action =
                    "A group with more links outside than inside joins a neighbouring one.";
                Step::of_partition(action, &groups.labels).with_objective(level.modularity(&groups))
            });
        }
        stage.report(0.9)?;
        // Single nodes join their most-linked community, and dangling ones their parent's.
        let unweighted = graph.filter_edges_unweighted(|_, _| true);
        Ok((merge_small_groups(&unweighted, groups, 2, stage)?, objective))
    }
}

/// Weighs the links by their strengths, and then peels nodes of degree 1 until there are none.
fn signed_core(graph: &Graph, uses_weights: bool, stage: Stage) -> Result<Graph> {
    let mut degrees: Vec<usize> = graph.nodes().map(|node| graph.degree(node)).collect();
    let mut dangling: Vec<u32> = graph.nodes().filter(|&node| graph.degree(node) == 1).collect();
    while let Some(node) = dangling.pop() {
        for &other in graph.neighbours(node) {
            degrees[other as usize] -= 1;
            dangling.extend((degrees[other as usize] == 1).then_some(other));
        }
    }
    let is_in_core = |a: u32, b: u32| degrees[a as usize].min(degrees[b as usize]) > 1;
    let signed = graph.with_weights(link_strengths(graph, uses_weights, stage)?);
    stage.check_cancelled().map(|()| signed.filter_edges(is_in_core))
}

/// Returns the strength of every link, in the order of the adjacency lists.
fn link_strengths(graph: &Graph, uses_weights: bool, stage: Stage) -> Result<Vec<f64>> {
    let shared = shared_neighbours(graph, stage)?;
    let end = |node: u32| {
        let max_shared = shared[graph.span(node)].iter().copied().max().unwrap_or(0);
        // Positive floats are in the order of their bits.
        let weights = || graph.links(node).map(|(_, weight)| weight.to_bits());
        let extremes = [weights().max(), weights().min()].map(Option::unwrap_or_default);
        (clustering(graph, &shared, [node].into_iter()).to_bits(), max_shared, extremes)
    };
    let ends = Vec::from_iter(graph.nodes().map(end));
    let strength = |node: u32, (other, weight): (u32, f64), count: u32| {
        let (_, max_shared, extremes) = ends[node as usize].max(ends[other as usize]);
        let [heaviest, lightest] = extremes.map(f64::from_bits);
        let scaled = match uses_weights && lightest < heaviest {
            true => (weight - lightest) / (heaviest - lightest),
            false => 1.0,
        };
        scaled * f64::from(2 * count + 1) / f64::from(max_shared + 1) - 1.0
    };
    let mut strengths = Vec::with_capacity(shared.len());
    for node in graph.nodes() {
        stage.check_cancelled()?;
        let links = graph.links(node).zip(&shared[graph.span(node)]);
        strengths.extend(links.map(|(link, &count)| strength(node, link, count)));
    }
    Ok(strengths)
}

/// A community stays if twice its inner edges exceed its outgoing ones, and its inner edges exceed
/// those to any one neighbour. Any other joins its most-linked neighbour, the smallest first.
fn merge_unqualified(graph: &Graph, mut groups: Partition, stage: Stage) -> Result<Partition> {
    let members = groups.members();
    let is_grouped = |node: u32| members[groups.labels[node as usize] as usize].len() > 1;
    let graph = graph.filter_edges_unweighted(|a, b| is_grouped(a) && is_grouped(b));
    let mut level = Level::of(&graph, Objective::default()).aggregate(&groups, stage)?;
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
        level = level.aggregate(&merges, stage)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Progress;
    use crate::testing::{assert_close, generated};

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
        let weight = |a: u32, b: u32| {
            let end = if (coefficient(a), max_shared(a)) > (coefficient(b), max_shared(b)) {
                a
            } else {
                b
            };
            -1.0 + (2 * shared(a, b) + 1) as f64 / (max_shared(end) + 1) as f64
        };
        let expected = graph.map_links(crate::Progress::default().stage(), |a| {
            graph.neighbours(a).iter().map(move |&b| weight(a, b))
        });
        assert_eq!(
            link_strengths(&graph, true, crate::Progress::default().stage()).unwrap(),
            expected.unwrap()
        );
    }

    #[test]
    fn strengths_are_computed_before_peeling() {
        // Two leaves lower the clustering coefficient of node 0 from 1 to 1/6. So the edge 0–1 takes
        // S_max = 2 from node 1, which is in a clique of four, and not S_max = 1 from node 0.
        let clique = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4)];
        let pairs = clique.into_iter().chain([(0, 1), (0, 5), (1, 5), (0, 6), (0, 7)]);
        let graph = Graph::unweighted(8, pairs.collect());
        let signed = signed_core(&graph, true, crate::Progress::default().stage()).unwrap();
        assert_eq!((signed.weight(0, 1), signed.weight(0, 6)), (Some(0.0), None));
    }

    #[test]
    fn a_weight_scales_the_strength_between_the_lightest_link_and_the_heaviest() {
        // In a clique of four every link has the strength 2/3. Node 0 has the heaviest link, and its
        // weights of 1, 3 and 5 are 0, ½ and 1 on its scale.
        let of_0 = [(0, 1, 1.0), (0, 2, 3.0), (0, 3, 5.0)];
        let graph = Graph::weighted(4, [of_0, [(1, 2, 2.0), (1, 3, 2.0), (2, 3, 2.0)]].concat());
        for (uses_weights, expected) in
            [(true, [-1.0, -1.0 / 6.0, 2.0 / 3.0]), (false, [2.0 / 3.0; 3])]
        {
            let strengths =
                link_strengths(&graph, uses_weights, crate::Progress::default().stage()).unwrap();
            (0..3).for_each(|link| assert_close(strengths[link], expected[link], 1e-12));
        }
    }

    #[test]
    fn a_ring_of_small_cliques_is_resolved_and_a_tail_follows_its_clique() {
        let cliques = (0..150).flat_map(|a| (a - a % 5..a).map(move |b| (a, b)));
        let ring = (0..150).step_by(5).map(|a| (a, (a + 6) % 150));
        let graph =
            Graph::unweighted(152, cliques.chain(ring).chain([(7, 150), (150, 151)]).collect());
        let (found, _) = Siwo::default().split(&graph, 1, Progress::default().stage()).unwrap();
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
