//! Each part against the paper's equations, written plainly.

use super::ascent::{L2_PENALTY, TopicObjective};
use super::exchange::{Degrees, MIN_EDGE_WEIGHT};
use super::*;
use crate::numeric::Tally;
use crate::progress::uncancellable;
use crate::testing::{assert_close, generated};
use crate::{Input, Progress};

/// The cities of Section 3.2: alike as populated places, and unlike by location.
fn cities() -> Network {
    let hierarchy = "child,parent\nNew York,Metropolitan;East Coast\n\
                     San Francisco,Metropolitan;West Coast\n\
                     Boston,East Coast\nMetropolitan,Populated places\n\
                     East Coast,Locations\nWest Coast,Locations\n";
    let input = Input::new()
        .file("hierarchy.csv", hierarchy.as_bytes())
        .file("edges.csv", &b"a,b\na,c\n"[..]);
    let nodes = "id,city\na,New York\nb,San Francisco\nc,Boston;Boston\n";
    input.file("nodes.csv", nodes.as_bytes()).read().unwrap().network
}

fn topics_of(network: &Network) -> Topics {
    Topics::new(&Kgcd::default(), network, &mut Vec::new(), Progress::default().stage()).unwrap()
}

#[test]
fn the_kernel_scores_the_papers_cities_as_the_equations_do() {
    let topics = topics_of(&cities());
    assert_eq!(topics.labels, ["Locations", "Populated places"]);
    let score = |topic: usize, other: usize| {
        f64::from(Kernel::Pairs.between(&topics.profiles[topic][0], &topics.profiles[topic][other]))
    };
    // Eq. 8 for a city, its parent and the root: 1/(1·3), 1/(2·2) and 1/(3·1).
    let concept_scores = [1.0 / 3.0, 1.0 / 4.0, 1.0 / 3.0];
    let weighted_jaccard = |x: f64, y: f64| x.min(y) * (1.0 - ((x - y) / (x + y)).abs());
    let eq_10 = |common: &[usize], count: f64| {
        let all_pairs: f64 = concept_scores
            .iter()
            .flat_map(|&x| concept_scores.iter().map(move |&y| weighted_jaccard(x, count * y)))
            .sum();
        common
            .iter()
            .map(|&concept| {
                weighted_jaccard(concept_scores[concept], count * concept_scores[concept])
            })
            .sum::<f64>()
            / all_pairs
    };
    assert_close(score(1, 1), eq_10(&[1, 2], 1.0), 1e-6);
    assert_close(score(0, 1), eq_10(&[2], 1.0), 1e-6);
    assert_close(score(0, 2), eq_10(&[1, 2], 2.0), 1e-6);
    // Over the union: the parent and the root are shared, and each has a city of its own.
    let populated_places = &topics.profiles[1];
    assert_close(
        Kernel::Union.between(&populated_places[0], &populated_places[1]).into(),
        7.0 / 15.0,
        1e-6,
    );
    assert_eq!(score(1, 2), 0.0);
    assert!(score(1, 1) > score(0, 1));
}

/// Checks a weighting with uneven topic weights. It has five topics, so that they do not fill their
/// SIMD vectors.
fn with_weighting(
    link_weight: f32,
    check: impl Fn(&EdgeWeighting, &dyn Fn(u32, u32, usize, f64) -> f64),
) {
    let data = generated("lfr", "nodes=60 degree=6 smallest=15 largest=25 attributes=5", 1);
    let network = data.network;
    let truth = data.truth.unwrap().cover.primary_communities();
    let graph = &network.graph;
    let topics = topics_of(&network);
    let nodes: Vec<u32> = graph.nodes().collect();
    let similarities =
        Similarities::new(graph, &nodes, &topics, Progress::default().stage()).unwrap();
    let mut weighting =
        EdgeWeighting::uniform(graph, &similarities, link_weight, Kgcd::default().resolution);
    weighting.groups = Partition::renumbered(
        nodes
            .iter()
            .map(|&node| if node % 4 == 0 { node % 3 } else { truth[node as usize].unwrap() })
            .collect(),
    );
    weighting.topic_weights = (0..weighting.groups.count)
        .map(|c| (0..8).map(move |t| ((c + t) % 4) as f32 / 2.0))
        .collect();

    // With one value in each column, Jaccard's index is 1 or 0.
    let same = |a: u32, b: u32, t: usize| {
        f64::from(topics.profiles[t][a as usize] == topics.profiles[t][b as usize])
    };
    let means: Vec<f64> = (0..5)
        .map(|t| graph.edges().map(|(a, b)| same(a, b, t)).sum::<f64>() / graph.edge_count() as f64)
        .collect();
    let eq_7 = |a: u32, b: u32, t: usize, weight: f64| {
        let z = (same(a, b, t) - means[t]) / (means[t] * (1.0 - means[t])).sqrt();
        (f64::from(link_weight) - libm::exp(-z * weight)).max(MIN_EDGE_WEIGHT.into())
    };
    check(&weighting, &eq_7);
}

/// Eq. 3 is ΔQ = 2·Σ w(i, j, c) / m − kᵢ·a / 2m², and Eq. 5 makes m the sum of all degrees.
#[test]
fn a_node_goes_where_equations_2_to_5_send_it() {
    for link_weight in [0.8, 2.0] {
        with_weighting(link_weight, |weighting, eq_7| {
            let graph = weighting.graph;
            let label = |node: u32| weighting.groups.labels[node as usize];
            let w = |i, j, c: u32| {
                (0..5)
                    .map(|t| eq_7(i, j, t, weighting.topic_weights[c as usize][t].into()))
                    .sum::<f64>()
            };
            let k = |i: u32| {
                graph
                    .neighbours(i)
                    .iter()
                    .map(|&j| w(i, j, label(j)) + w(i, j, label(i)))
                    .sum::<f64>()
            };
            let m: f64 = graph.nodes().map(k).sum();
            let weighted = uncancellable(|stage| weighting.weighted_graph(stage));
            let degrees = uncancellable(|stage| Degrees::of(weighting, stage));
            let mut moves = 0;
            for i in graph.nodes() {
                assert_close(weighted.strength(i), k(i), 1e-5);
                let gain = |c: u32| {
                    let weight_to_group: f64 = graph
                        .neighbours(i)
                        .iter()
                        .filter(|&&j| label(j) == c)
                        .map(|&j| w(i, j, c))
                        .sum();
                    let a: f64 = graph.nodes().filter(|&j| j != i && label(j) == c).map(k).sum();
                    2.0 * weight_to_group / m - k(i) * a / (2.0 * m * m)
                };
                let best = graph
                    .neighbours(i)
                    .iter()
                    .map(|&j| gain(label(j)))
                    .fold(gain(label(i)), f64::max);
                let chosen = weighting.best_group(i, &degrees, &mut Tally::new(60));
                assert_close(gain(chosen), best, 1e-7);
                moves += usize::from(chosen != label(i));
            }
            assert!(moves > 5);
        });
    }
}

/// Eq. 6 is 1/2m · Σ (w − kᵢ·kⱼ / 2m), with m the sum of all degrees. The penalty is the authors',
/// and the scale is ours.
#[test]
fn a_topic_weight_is_a_peak_of_equation_6() {
    with_weighting(2.0, |weighting, eq_7| {
        let graph = weighting.graph;
        let label = |node: u32| weighting.groups.labels[node as usize];
        let learned = ascent::topic_weights(weighting, Progress::default().stage()).unwrap();
        assert!(learned.items().iter().any(|&weight| weight > 0.05));
        for (c, t) in (0..weighting.groups.count as u32).flat_map(|c| (0..5).map(move |t| (c, t))) {
            let edge = |i: u32, j: u32, topic_weight: f64| -> f64 {
                let weight_at =
                    |end: u32| eq_7(i, j, t, if label(end) == c { topic_weight } else { 1.0 });
                if graph.has_edge(i, j) { weight_at(i) + weight_at(j) } else { 0.0 }
            };
            let k = |i: u32, topic_weight: f64| {
                graph.neighbours(i).iter().map(|&j| edge(i, j, topic_weight)).sum::<f64>()
            };
            let m = |topic_weight: f64| graph.nodes().map(|i| k(i, topic_weight)).sum::<f64>();
            let members: Vec<u32> = graph.nodes().filter(|&i| label(i) == c).collect();
            let inner_edges =
                graph.edges().filter(|&(i, j)| label(i) == c && label(j) == c).count();
            let objective = |topic_weight: f64| {
                let total = 2.0 * m(topic_weight);
                let pairs = members.iter().flat_map(|&i| members.iter().map(move |&j| (i, j)));
                let modularity = pairs
                    .map(|(i, j)| {
                        edge(i, j, topic_weight) - k(i, topic_weight) * k(j, topic_weight) / total
                    })
                    .sum::<f64>()
                    / total;
                modularity * m(1.0) / (2 * inner_edges) as f64
                    - L2_PENALTY * topic_weight * topic_weight
            };
            let found = f64::from(learned[c as usize][t]);
            assert!(
                [found + 0.05, (found - 0.05).max(0.0)]
                    .iter()
                    .all(|&near| objective(near) <= objective(found) + 1e-4)
            );
        }
    });
}

#[test]
fn the_slope_matches_finite_differences() {
    let objective =
        TopicObjective::new(&[1.5, -0.3, 0.2, 2.0, -0.6], &[-0.5, 0.4, -1.0], 2.0, 0.5, 300.0);
    for weight in [0.1, 0.6, 1.0] {
        let [up, down] = [1e-2, -1e-2].map(|delta| objective.value_and_slope(weight + delta)[0]);
        assert_close(objective.value_and_slope(weight)[1], (up - down) / 2e-2, 1e-3);
    }
}

#[test]
fn islands_change_nothing_on_the_mainland() {
    // Section 5.2.3: islands of 10 nodes, each with two communities, are added one by one.
    let mainland =
        generated("planted", "nodes=30 communities=3 degree=6 link_noise=0.3", 1).network.graph;
    let run = |islands: u32| {
        let halves = (30..30 + 10 * islands).flat_map(|a| {
            (a - a % 5..a).chain((a % 10 == 5).then_some(a - 1)).map(move |b| (a, b))
        });
        let edges: String =
            mainland.edges().chain(halves).map(|(a, b)| format!("{a},{b}\n")).collect();
        let rows: String =
            (0..30 + 10 * islands).map(|node| format!("{node},t{}\n", node % 3)).collect();
        let network = crate::testing::network(&edges, &format!("id,team\n{rows}"));
        let cover = Kgcd::default().run(&network, 1, Progress::default().stage()).unwrap().cover;
        cover
            .communities()
            .iter()
            .cloned()
            .partition::<Vec<_>, _>(|community| community.members[0] < 30)
    };
    for islands in [1, 8] {
        assert_eq!(run(islands).0, run(0).0);
        assert_eq!(run(islands).1.len(), 2 * islands as usize);
    }
}

#[test]
fn communities_merge_by_their_top_topic() {
    let found = [
        (vec![0], vec![0.5, 0.1]),
        (vec![1], vec![0.0, 0.0]),
        (vec![2], vec![0.1, 0.2]),
        (vec![3], vec![0.3, 0.2]),
        (vec![4], vec![0.0, 0.0]),
    ]
    .map(|(members, topic_weights)| FittedCommunity { members, topic_weights })
    .to_vec();
    let members: Vec<Vec<u32>> =
        merged_by_top_topic(found).into_iter().map(|community| community.members).collect();
    assert_eq!(members, [vec![1], vec![4], vec![0, 3], vec![2]]);
}
