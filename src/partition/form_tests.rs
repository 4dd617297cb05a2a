//! Tests of the signed, two-mode and directed forms against their papers' sums over dense matrices.

use rand::RngExt;

use super::*;
use crate::cover::Cover;
use crate::dataset::graphs_by_sign;
use crate::measure::score;
use crate::network::{Modes, Network};
use crate::progress::uncancellable;
use crate::testing::assert_close;
use crate::{Progress, Request};

#[derive(Debug, Clone, Copy, PartialEq)]
enum Form {
    Undirected,
    TwoMode,
    Directed,
    DirectedTwoMode,
}

/// Each form, with the share of its links that are negative.
fn forms() -> impl Iterator<Item = (Form, f64)> {
    let forms = [Form::Undirected, Form::TwoMode, Form::Directed, Form::DirectedTwoMode];
    forms.into_iter().flat_map(|form| [(form, 0.0), (form, 0.35)]).skip(1)
}

struct Sample {
    form: Form,
    network: Network,
    /// The matrix of each sign, with the weight from a row's node to a column's.
    matrices: [Vec<Vec<f64>>; 2],
}

impl Sample {
    /// With two modes, the odd nodes are the events. A pair may have several links, of either sign.
    fn new((form, negative_share): (Form, f64), nodes: usize, links: usize, seed: u64) -> Self {
        let has_modes = matches!(form, Form::TwoMode | Form::DirectedTwoMode);
        let is_directed = matches!(form, Form::Directed | Form::DirectedTwoMode);
        let mut random = seeded(seed);
        let mut matrices = [(); 2].map(|()| vec![vec![0.0; nodes]; nodes]);
        let mut arcs = Vec::new();
        while arcs.len() < links {
            let [a, b] = [(); 2].map(|()| random.random_range(0..nodes));
            if a == b || has_modes && a % 2 == b % 2 {
                continue;
            }
            let is_negative = (arcs.len() as f64) < negative_share * links as f64;
            let weight: f64 = random.random_range(0.1..3.0);
            matrices[usize::from(is_negative)][a][b] += weight;
            if !is_directed {
                matrices[usize::from(is_negative)][b][a] += weight;
            }
            arcs.push((a as u32, b as u32, if is_negative { -weight } else { weight }));
        }
        let (graph, negative) = graphs_by_sign(nodes, arcs.clone());
        let ids = (0..nodes).map(|node| node.to_string()).collect();
        let mut network = Network::new(ids, graph, Vec::new());
        network.negative = negative;
        network.arcs = is_directed.then_some(arcs);
        network.modes = has_modes.then(|| Modes {
            names: ["actor", "event"].map(String::from),
            is_event: (0..nodes).map(|node| node % 2 == 1).collect(),
        });
        Self { form, network, matrices }
    }

    /// Returns Σ (A_ij − γ k_i d_j / Σ A) δ(c_i, c_j) and Σ A, where k and d are the sums of the rows
    /// and columns. Over a symmetric matrix that is Newman's sum, over a directed one Leicht and
    /// Newman's, and over the block of actors by events Barber's.
    fn double_sum(&self, matrix: &[Vec<f64>], labels: &[u32], resolution: f64) -> [f64; 2] {
        let step = if self.form == Form::TwoMode { 2 } else { 1 };
        let rows = (0..labels.len()).step_by(step);
        let columns = (step - 1..labels.len()).step_by(step);
        let k = |i: usize| columns.clone().map(|j| matrix[i][j]).sum::<f64>();
        let d = |j: usize| rows.clone().map(|i| matrix[i][j]).sum::<f64>();
        let total: f64 = rows.clone().map(k).sum();
        let mut sum = 0.0;
        for i in rows.clone() {
            for j in columns.clone().filter(|&j| labels[i] == labels[j] && total > 0.0) {
                sum += matrix[i][j] - resolution * k(i) * d(j) / total;
            }
        }
        [sum, total]
    }

    /// Gómez, Jensen and Arenas subtract the negative links' sum, and divide by all the weight.
    fn modularity(&self, labels: &[u32], resolution: f64) -> f64 {
        let [positive, positive_total] = self.double_sum(&self.matrices[0], labels, resolution);
        let [negative, negative_total] = self.double_sum(&self.matrices[1], labels, 1.0);
        (positive - negative) / (positive_total + negative_total)
    }

    fn random_groups(&self, count: u32, seed: u64) -> Partition {
        let mut random = seeded(seed);
        let labels = self.network.graph.nodes().map(|_| random.random_range(0..count));
        Partition::renumbered(labels.collect())
    }

    fn is_held_by_positive_links(&self, groups: &Partition) -> bool {
        uncancellable(|stage| groups.clone().split_where_disconnected(&self.network.graph, stage))
            .count
            == groups.count
    }

    fn detect(&self, method: &str) -> (Partition, f64) {
        let request = Request::new(method).unwrap();
        let found = request.run(&self.network, Progress::default().stage()).unwrap();
        let mut labels: Vec<u32> = self.network.graph.nodes().collect();
        for members in found.cover.communities().iter().map(|community| &community.members) {
            members.iter().for_each(|&node| labels[node as usize] = members[0]);
        }
        (Partition::renumbered(labels), *found.objective.last().unwrap())
    }
}

#[test]
fn the_score_is_the_papers_double_sum() {
    let titles = [
        "Signed modularity",
        "Two-mode modularity",
        "Signed two-mode modularity",
        "Directed modularity",
        "Signed directed modularity",
        "Directed modularity",
        "Signed directed modularity",
    ];
    for (form, title) in forms().zip(titles) {
        for seed in 0..5 {
            let sample = Sample::new(form, 25, 90, seed);
            let groups = sample.random_groups(8, seed);
            let scores = score(
                &sample.network,
                &Cover::of_partition(&groups.labels),
                None,
                crate::Progress::default().stage(),
            )
            .unwrap();
            assert_eq!((scores[0].id, scores[0].title), ("modularity", title));
            assert_close(scores[0].value, sample.modularity(&groups.labels, 1.0), 1e-6);
        }
    }
}

#[test]
fn a_gain_is_the_change_in_the_double_sum_on_any_level() {
    for (form, seed) in forms().zip(0..) {
        for resolution in [1.0, 2.5] {
            let sample = Sample::new(form, 30, 120, seed);
            let base = Level::of_network(&sample.network, Objective { resolution }).unwrap();
            let parts = sample.random_groups(12, seed);
            let want = sample.modularity(&parts.labels, resolution);
            assert_close(base.modularity(&parts), want, 1e-12);

            // Node 0 of the next level leaves node 1, and joins each other node in turn.
            let level = base.aggregate(&parts, crate::Progress::default().stage()).unwrap();
            let beside = |other: u32| {
                let joined = parts.labels.iter().map(|&part| if part == 0 { other } else { part });
                let weight =
                    level.graph.links(0).find(|link| link.0 == other).unwrap_or_default().1;
                let [own, others] = [0, other as usize].map(|node| level.volumes[node]);
                let gain = level.modularity_gain(weight, own, others);
                (gain, sample.modularity(&joined.collect::<Vec<_>>(), resolution))
            };
            let edges = sample.network.graphs().flat_map(Graph::weighted_edges);
            let total_weight: f64 = edges.map(|edge| edge.2).sum();
            let (staying_gain, before) = beside(1);
            for (joining_gain, after) in (2..parts.count as u32).map(beside) {
                assert_close((joining_gain - staying_gain) / total_weight, after - before, 1e-12);
            }
        }
    }
}

#[test]
fn positive_links_hold_each_group_together_and_the_objective_is_the_double_sum() {
    for (form, seed) in forms().zip(0..) {
        // With so few positive links, many enemies would gain from being together.
        let sample = Sample::new((form.0, 2.0 * form.1), 60, 200, seed);
        for method in ["leiden", "louvain"] {
            let (groups, objective) = sample.detect(method);
            assert!(sample.is_held_by_positive_links(&groups), "{method} on {form:?}");
            assert_close(objective, sample.modularity(&groups.labels, 1.0), 1e-12);
        }
    }
}

#[test]
fn leiden_reaches_the_optimum_of_tiny_networks_in_every_form() {
    // The partitions of 7 nodes are listed as restricted growth strings.
    let grow = |prefixes: Vec<Vec<u32>>, _| {
        let extensions = |labels: Vec<u32>| {
            (0..=labels.iter().max().unwrap() + 1).map(move |next| [&labels[..], &[next]].concat())
        };
        prefixes.into_iter().flat_map(extensions).collect()
    };
    let partitions = (1..7).fold(vec![vec![0]], grow).into_iter().map(Partition::renumbered);
    for form in forms() {
        let is_optimal = |&seed: &u64| {
            let sample = Sample::new(form, 7, 13, seed);
            let allowed = partitions.clone().filter(|all| sample.is_held_by_positive_links(all));
            let best = allowed.map(|groups| sample.modularity(&groups.labels, 1.0));
            sample.detect("leiden").1 > best.fold(f64::MIN, f64::max) - 1e-12
        };
        let optimal = (0..20).filter(is_optimal).count();
        assert!(optimal >= 18, "{form:?}: {optimal} of 20");
    }
}
