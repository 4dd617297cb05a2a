//! Each algorithm against the paper's, written plainly over the dense matrices E and M.

use super::greedy::Greedy;
use super::weba::MIN_STEP;
use super::*;
use crate::Progress;
use crate::cover::Cover;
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

#[test]
fn weba_takes_the_largest_step_and_always_ascends() {
    let mut steps = 0;
    for (network, first) in networks().flat_map(|network| {
        let network = std::rc::Rc::new(network);
        (0..45).step_by(5).map(move |first| (network.clone(), first))
    }) {
        let [e, m] = dense(&network);
        let similarity = Similarity::new(network.binary_features());
        let nw = |w: &[f64], u: usize| {
            (0..50).map(|v| e[u][v] * w[v] * (e[u][v] + m[u][v]) / 2.0).sum::<f64>()
        };
        let objective = |w: &[f64]| (0..50).map(|u| w[u] * nw(w, u)).sum::<f64>();
        let mut weba = Weba::new(&network.graph, &similarity);
        let mut w = vec![0.0; 50];
        for node in first..first + 4 {
            weba.add_weight(node, 1.0);
            w[node as usize] = 1.0;
        }
        loop {
            let delta = |(u, v): (usize, usize)| {
                let gamma = if e[u][v] == 1.0 { (nw(&w, u) - nw(&w, v)) / 2.0 } else { 1.0 };
                if nw(&w, u) > nw(&w, v) + 1e-6 { (1.0 - w[u]).min(w[v]).min(gamma) } else { 0.0 }
            };
            let largest =
                (0..50).flat_map(|u| (0..50).map(move |v| (u, v))).map(delta).fold(0.0, f64::max);
            let Some(step) = weba.best_step() else { break assert!(largest < MIN_STEP + 1e-6) };
            assert_close(step.amount, largest, 1e-6);
            let before = objective(&w);
            for (node, amount) in [(step.to, step.amount), (step.from, -step.amount)] {
                weba.add_weight(node, amount);
                w[node as usize] += amount;
            }
            assert!(objective(&w) > before);
            steps += 1;
        }
    }
    assert!(steps > 100, "{steps}");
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
            auxiliary::grow(&network.graph, &kernels, overlap, Progress::default().stage())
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
    assert_eq!(found, [(vec![0, 1, 2], 15), (vec![15, 16, 17], 15)]);
}
