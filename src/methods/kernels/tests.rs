//! The paper's definitions and algorithms, written plainly over the dense matrices E and M.

use super::greedy::Greedy;
use super::*;
use crate::Progress;
use crate::cover::Cover;
use crate::network::Graph;
use crate::testing::{assert_close, generated};

fn networks() -> impl Iterator<Item = Network> {
    (1..=4).map(|seed| {
        generated("planted", "nodes=50 communities=4 degree=5 tags=12 link_noise=0.2", seed).network
    })
}

fn dense(network: &Network) -> [Vec<Vec<f64>>; 2] {
    let nodes = network.graph.nodes();
    let rows = &network.binary_features().node_features;
    let cosine = |u: u32, v: u32| {
        let (x, y) = (&rows[u as usize], &rows[v as usize]);
        x.iter().filter(|feature| y.contains(feature)).count() as f64
            / ((x.len() * y.len()).max(1) as f64).sqrt()
    };
    let matrix = |entry: &dyn Fn(u32, u32) -> f64| {
        nodes.clone().map(|u| nodes.clone().map(|v| entry(u, v)).collect()).collect()
    };
    [matrix(&|u, v| f64::from(network.graph.neighbours(u).contains(&v))), matrix(&cosine)]
}

#[test]
fn greedy_adds_what_a_scan_of_all_nodes_would() {
    for network in networks() {
        let [e, m] = dense(&network);
        let similarity = Similarity::new(network.binary_features());
        let greedy = Greedy::new(&network.graph, &similarity, &(0..50).collect::<Vec<_>>());
        let affinity = |u: usize, set: &[usize]| {
            (set.iter().map(|&t| (e[u][t] + m[u][t]) / 2.0).sum::<f64>() * 1e7).round() as u64
        };
        let all_nodes: Vec<usize> = (0..50).collect();
        for start in 0..50 {
            let mut expected = vec![start];
            while expected.len() < 5 {
                let outside = (0..50).filter(|u| !expected.contains(u));
                expected.push(
                    outside
                        .max_by_key(|&u| (affinity(u, &expected), affinity(u, &all_nodes), u))
                        .unwrap(),
                );
            }
            expected.sort_unstable();
            let mut actual = Vec::new();
            greedy.grow(start as u32, 5, &mut greedy.scratch(), &mut actual);
            assert_eq!(actual.iter().map(|&u| u as usize).collect::<Vec<_>>(), expected);
        }
    }
}

/// The size of a step is ours, so this checks what the paper asks of every step, and of the end.
#[test]
fn weba_relaxes_only_pairs_that_meet_its_conditions_and_always_ascends() {
    let mut steps = 0;
    for network in networks() {
        let [e, m] = dense(&network);
        let similarity = Similarity::new(network.binary_features());
        let eq_5 = |w: &[f64], u: usize| -> f64 {
            (0..50).filter(|&v| e[u][v] == 1.0).map(|v| w[v] * (e[u][v] + m[u][v]) / 2.0).sum()
        };
        let objective = |w: &[f64]| (0..50).map(|u| w[u] * eq_5(w, u)).sum::<f64>();
        for first in (0..45).step_by(5) {
            let mut weba = Weba::new(&network.graph, &similarity);
            (first..first + 4).for_each(|node| weba.add_weight(node, 1.0));
            let weights = |weba: &Weba| Vec::from_iter((0..50).map(|node| weba.weights.get(node)));
            while let Some(step) = weba.best_step() {
                let (w, u, v) = (weights(&weba), step.to as usize, step.from as usize);
                assert!(w[u] < 1.0 && w[v] > 0.0 && eq_5(&w, u) > eq_5(&w, v), "a, b and c");
                weba.add_weight(step.to, step.amount);
                weba.add_weight(step.from, -step.amount);
                let next = weights(&weba);
                assert!(next.iter().all(|weight| (-1e-9..=1.0 + 1e-9).contains(weight)));
                assert!(objective(&next) > objective(&w));
                steps += 1;
            }
            let w = weights(&weba);
            assert_close(w.iter().sum(), 4.0, 1e-9);
            for (u, v) in (0..50).flat_map(|u| (0..50).map(move |v| (u, v))) {
                assert!(w[u] > 0.9 || w[v] < 0.1 || eq_5(&w, u) < eq_5(&w, v) + 0.2, "{u}, {v}");
            }
        }
    }
    assert!(steps > 100, "{steps}");
}

fn directed(node_count: usize, arcs: &[(u32, u32)]) -> Network {
    let mut network = Network::of_links(Graph::unweighted(node_count, arcs.to_vec()), None, None);
    network.arcs = Some(arcs.iter().map(|&(source, target)| (source, target, 1.0)).collect());
    network
}

#[test]
fn equation_1_counts_links_to_a_kernel_and_from_it_apart() {
    // Each of 0, 1 and 2 has one link to their kernel, and one from it. Node 3 has two links there.
    let kernels: Lists<u32> = [vec![0, 1, 2], vec![3, 4]].into_iter().collect();
    let kept = |of_3: [(u32, u32); 2], is_directed: bool| {
        let mut network = directed(5, &[(0, 1), (1, 2), (2, 0), (3, 4), of_3[0], of_3[1]]);
        network.arcs.take_if(|_| !is_directed);
        let similarity = Similarity::new(network.binary_features());
        let links = Adjacency::of(&network);
        strongest_disjoint(&links, &similarity, &kernels, Progress::default().stage())
            .unwrap()
            .len()
    };
    assert_eq!(kept([(3, 0), (3, 1)], true), 1, "|E(v, K)| exceeds |E(u, K)|");
    assert_eq!(kept([(0, 3), (1, 3)], true), 1, "|E(K, v)| exceeds |E(K, u)|");
    assert_eq!(kept([(3, 0), (1, 3)], true), 2);
    assert_eq!(kept([(3, 0), (3, 1)], false), 2, "without direction, all have two");
}

#[test]
fn with_direction_a_follower_joins_those_that_it_links_to() {
    let network = directed(5, &[(0, 1), (2, 3), (4, 0), (2, 4), (3, 4)]);
    let kernels: Lists<u32> = [vec![0, 1], vec![2, 3]].into_iter().collect();
    let largest = |network: &Network| {
        let progress = Progress::default();
        let grown = auxiliary::grow(
            &Adjacency::of(network),
            &kernels,
            Order::Waves,
            true,
            progress.stage(),
        );
        grown.unwrap().cover.communities()[0].members.clone()
    };
    assert_eq!(largest(&network), [0, 1, 4]);
    assert_eq!(largest(&Network::of_links(network.graph, None, None)), [2, 3, 4]);
}

#[test]
fn the_order_of_joining_is_the_same_with_and_without_overlap() {
    // In waves, 4 joins at once by its one link. By popularity it waits for 5, 6 and 7.
    let pairs = [(0, 1), (2, 3), (4, 0)].into_iter();
    let pairs = pairs.chain([5, 6, 7].into_iter().flat_map(|v| [(v, 2), (v, 3), (v, 4)]));
    let network = Network::of_links(Graph::unweighted(8, pairs.collect()), None, None);
    let kernels: Lists<u32> = [vec![0, 1], vec![2, 3]].into_iter().collect();
    for (order, expected) in [(Order::Waves, &[0, 1, 4][..]), (Order::Popularity, &[0, 1])] {
        for overlap in [true, false] {
            let progress = Progress::default();
            let grown = auxiliary::grow(
                &Adjacency::of(&network),
                &kernels,
                order,
                overlap,
                progress.stage(),
            );
            assert_eq!(grown.unwrap().cover.communities()[1].members, expected);
        }
    }
}

#[test]
fn followers_join_as_in_algorithm_3() {
    for network in networks() {
        let [e, _] = dense(&network);
        let mut expected: Vec<Vec<u32>> = vec![vec![0, 1], vec![2, 3], vec![4, 5], vec![6, 7]];
        let kernels: Lists<u32> = expected.iter().cloned().collect();
        loop {
            let links = |v: u32| -> Vec<usize> {
                expected
                    .iter()
                    .map(|c| c.iter().filter(|&&u| e[v as usize][u as usize] == 1.0).count())
                    .collect()
            };
            let unassigned: Vec<_> = (0..50)
                .filter(|v| expected.iter().all(|c| !c.contains(v)))
                .map(|v| (v, links(v)))
                .collect();
            let Some(max_links @ 1..) =
                unassigned.iter().map(|(_, links)| links.iter().sum::<usize>()).max()
            else {
                break;
            };
            for (v, links) in
                unassigned.iter().filter(|(_, links)| links.iter().sum::<usize>() == max_links)
            {
                (0..4)
                    .filter(|&i| Some(&links[i]) == links.iter().max())
                    .for_each(|i| expected[i].push(*v));
            }
        }
        let members = |cover: Cover| {
            cover
                .communities()
                .iter()
                .map(|community| community.members.clone())
                .collect::<Vec<_>>()
        };
        let grown = |overlap| {
            auxiliary::grow(
                &Adjacency::of(&network),
                &kernels,
                Order::Popularity,
                overlap,
                Progress::default().stage(),
            )
            .unwrap()
            .cover
        };
        assert_eq!(
            members(grown(true)),
            members(Cover::of_groups(50, expected.iter().map(|c| &c[..])))
        );
        assert!(grown(false).memberships().iter().all(|communities| communities.len() <= 1));
    }
}

#[test]
fn linked_hubs_lead_and_their_fans_follow() {
    // The network has two groups like the paper's Figure 1: three linked leaders, each with fans of
    // its own.
    let fans = |first: u32| (3..15).map(move |fan| (first + fan, first + fan % 3));
    let leaders = |first: u32| [(first, first + 1), (first + 1, first + 2), (first, first + 2)];
    let pairs =
        [0, 15].into_iter().flat_map(|first| fans(first).chain(leaders(first))).chain([(14, 29)]);
    let network =
        Network::new(vec![String::new(); 30], Graph::unweighted(30, pairs.collect()), Vec::new());
    let cover = Kernels::default().run(&network, 1, Progress::default().stage()).unwrap().cover;
    let found: Vec<_> = cover
        .communities()
        .iter()
        .map(|community| (community.leaders.clone(), community.members.len()))
        .collect();
    // Fans 14 and 29 link to each other, and so tie between the two.
    assert_eq!(found, [(vec![0, 1, 2], 16), (vec![15, 16, 17], 16)]);
}
