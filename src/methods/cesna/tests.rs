//! The tuned code against the paper's equations, written plainly over dense matrices.

use rand::RngExt;

use super::folds::{Part, partner_fold};
use super::memberships::{MAX_DENSE_COMMUNITIES, Memberships};
use super::model::Hyperparameters;
use super::node_step::NodeStep;
use super::params::{CutOff, Start};
use super::weight_step::WeightStep;
use super::*;
use crate::Progress;
use crate::numeric::{seeded, shuffled};
use crate::testing::{assert_close, generated};

const STEP_SIZE: f64 = 1e-6;

#[derive(Clone)]
struct DenseModel<'a> {
    data: &'a TrainingData<'a>,
    graph: &'a Graph,
    hyperparameters: Hyperparameters,
    f: Vec<Vec<f64>>,
    /// Each row of W ends with the bias.
    w: Vec<Vec<f64>>,
}

impl<'a> DenseModel<'a> {
    fn of(model: &Model<'a>, graph: &'a Graph) -> Self {
        let dense = |entries: &[(u32, f32)], last: f32| {
            let mut row = vec![0.0; model.hyperparameters.communities];
            entries.iter().for_each(|&(community, value)| row[community as usize] = value.into());
            [row, vec![last.into()]].concat()
        };
        let f = graph.nodes().map(|u| dense(model.memberships.row(u), 1.0)).collect();
        let w = model
            .regressions
            .iter()
            .map(|regression| dense(&regression.weights, regression.bias))
            .collect();
        Self { data: model.data, graph, hyperparameters: model.hyperparameters, f, w }
    }

    /// Computes L_G by Eq. 1, with the background probability 1/N.
    fn links(&self, part: Part) -> f64 {
        let mut sum = 0.0;
        for (u, v) in self.graph.nodes().flat_map(|u| (0..u).map(move |v| (u, v))) {
            if (partner_fold(self.data.node_fold(u)) == self.data.node_fold(v))
                == (part == Part::HeldOut)
            {
                let (fu, fv) = (&self.f[u as usize], &self.f[v as usize]);
                let dot: f64 = (0..self.hyperparameters.communities).map(|c| fu[c] * fv[c]).sum();
                let p = 1.0 - (1.0 - 1.0 / self.f.len() as f64) * libm::exp(-dot);
                sum += libm::log(if self.graph.neighbours(u).contains(&v) { p } else { 1.0 - p });
            }
        }
        sum
    }

    /// Computes L_X by Eq. 2.
    fn attributes(&self, part: Part) -> f64 {
        let mut sum = 0.0;
        for (u, k) in self.graph.nodes().flat_map(|u| (0..self.w.len()).map(move |k| (u, k))) {
            if (self.data.node_fold(u) == self.data.attribute_fold(k as u32))
                == (part == Part::HeldOut)
            {
                let dot: f64 = self.f[u as usize].iter().zip(&self.w[k]).map(|(f, w)| f * w).sum();
                let q = 1.0 / (1.0 + libm::exp(-dot));
                sum +=
                    libm::log(if self.data.features.holders[k].contains(&u) { q } else { 1.0 - q });
            }
        }
        sum
    }

    /// Computes the objective of Eq. 4, weighted by α.
    fn objective(&self) -> f64 {
        let Hyperparameters { communities, alpha, lambda } = self.hyperparameters;
        let l1_norm: f64 = self.w.iter().flat_map(|w| &w[..communities]).map(|w| w.abs()).sum();
        (1.0 - alpha) * self.links(Part::Training) + alpha * self.attributes(Part::Training)
            - lambda * l1_norm
    }

    fn slope(&self, function: impl Fn(&Self) -> f64, perturb: impl Fn(&mut Self, f64)) -> f64 {
        let [up, down] = [STEP_SIZE, -STEP_SIZE].map(|delta| {
            let mut perturbed = self.clone();
            perturb(&mut perturbed, delta);
            function(&perturbed)
        });
        (up - down) / (2.0 * STEP_SIZE)
    }
}

/// Checks models with random F and W, on dense rows of several widths and on sparse rows, with and
/// without a hold-out.
fn for_random_models(check: impl Fn(&mut Model, &Graph)) {
    let network = generated("planted", "nodes=30 communities=3 degree=6 tags=12", 1).network;
    let graph = &network.graph;
    let features = BinaryFeatures::of(&network.columns, network.node_count());
    let mut random = seeded(1);
    let splits = [
        TrainingData::without_hold_out(graph, &features),
        TrainingData::holding_out(graph, &features, &mut random),
    ];
    for data in &splits {
        for communities in [3, 10, 18, MAX_DENSE_COMMUNITIES + 3] {
            let mut memberships = Memberships::zeros(&data.graph, communities);
            let mut random_row = |low: f32| {
                let mut chosen = shuffled(communities, &mut random);
                chosen.truncate(random.random_range(0..4));
                chosen.sort_unstable();
                chosen
                    .into_iter()
                    .map(|community| (community, random.random_range(low..1.5)))
                    .collect::<Vec<_>>()
            };
            graph.nodes().for_each(|node| memberships.set_row(node, &random_row(0.1)));
            let mut model = Model::new(
                data,
                Hyperparameters { communities, alpha: 0.3, lambda: 0.2 },
                memberships,
            );
            model
                .regressions
                .iter_mut()
                .for_each(|regression| regression.weights = random_row(-1.5));
            model.index_members(Progress::default().stage()).unwrap();
            model.index_weights();
            check(&mut model, graph);
        }
    }
}

#[test]
fn the_likelihood_is_that_of_the_papers_equations() {
    for_random_models(|model, graph| {
        let reference = DenseModel::of(model, graph);
        for part in [Part::Training, Part::HeldOut] {
            assert_close(
                uncancellable(|stage| model.likelihood(part, stage)).links,
                reference.links(part),
                1e-5,
            );
            assert_close(
                uncancellable(|stage| model.likelihood(part, stage)).attributes,
                reference.attributes(part),
                1e-5,
            );
        }
        assert_close(
            model.objective(uncancellable(|stage| model.likelihood(Part::Training, stage))),
            reference.objective(),
            1e-5,
        );
    });
}

#[test]
fn the_gradient_in_f_matches_finite_differences() {
    for_random_models(|model, graph| {
        let reference = DenseModel::of(model, graph);
        let mut step = NodeStep::new(model);
        for node in graph.nodes().step_by(2) {
            let gradient = step.gradient(model, node);
            assert!(gradient.len() >= model.memberships.row(node).len());
            for coordinate in gradient {
                let perturb = |perturbed: &mut DenseModel, delta| {
                    perturbed.f[node as usize][coordinate.community as usize] += delta
                };
                assert_close(
                    coordinate.slope.into(),
                    reference.slope(DenseModel::objective, perturb),
                    1e-4,
                );
            }
        }
    });
}

#[test]
fn the_gradient_in_w_matches_finite_differences() {
    for_random_models(|model, graph| {
        let reference = DenseModel::of(model, graph);
        let mut step = WeightStep::new(model);
        for (regression, k) in model.regressions.iter().zip(0..) {
            step.likelihood(model, k, regression, Part::Training);
            let bias_derivatives = step.gradient(model, k, regression);
            let fold = model.data.attribute_fold(k);
            let weight_derivatives = (0..model.hyperparameters.communities as u32)
                .map(|c| step.weight_derivatives(model, fold, regression, c));
            for (c, derivatives) in weight_derivatives.chain([bias_derivatives]).enumerate() {
                let perturb =
                    |perturbed: &mut DenseModel, delta| perturbed.w[k as usize][c] += delta;
                assert_close(
                    derivatives.slope.into(),
                    reference.slope(|point| point.attributes(Part::Training), perturb),
                    1e-4,
                );
            }
        }
    });
}

#[test]
fn no_single_step_lowers_the_objective() {
    for_random_models(|model, graph| {
        let mut values = vec![DenseModel::of(model, graph).objective()];
        for node in graph.nodes() {
            let row: Vec<_> = NodeStep::new(model).improved_row(model, node).collect();
            model.set_row(node, &row);
            values.push(DenseModel::of(model, graph).objective());
        }
        model.index_members(Progress::default().stage()).unwrap();
        for k in 0..model.regressions.len() {
            let mut regression = model.regressions[k].clone();
            WeightStep::new(model).improve(model, k as u32, &mut regression);
            model.regressions[k] = regression;
            values.push(DenseModel::of(model, graph).objective());
        }
        assert!(values.is_sorted_by(|a, b| *a <= b + 1e-3), "{values:?}");
        assert!(values[values.len() - 1] > values[0] + 10.0);
    });
}

#[test]
fn a_fit_ends_where_the_plain_objective_is_stationary() {
    let network = generated("planted", "nodes=45 communities=3 degree=8 tags=14", 2).network;
    let graph = &network.graph;
    let features = BinaryFeatures::of(&network.columns, network.node_count());
    let progress = Progress::default();
    let data = TrainingData::without_hold_out(graph, &features);
    let start = Initialiser::new(graph, Start::Leiden, 1, progress.stage())
        .unwrap()
        .memberships(3, progress.stage())
        .unwrap();
    let mut model =
        Model::new(&data, Hyperparameters { communities: 3, alpha: 0.5, lambda: 1.0 }, start);
    let values = model
        .fit(StoppingRule { tolerance: 1e-9, max_sweeps: 500 }, 1, progress.stage(), |_, _| {})
        .unwrap();
    let reference = DenseModel::of(&model, graph);
    assert_close(values[values.len() - 1], reference.objective(), 1e-4);

    for (u, c) in (0..45).flat_map(|u| (0..3).map(move |c| (u, c))) {
        let slope =
            reference.slope(DenseModel::objective, |perturbed, delta| perturbed.f[u][c] += delta);
        assert!(slope < 0.1 && (reference.f[u][c] == 0.0 || slope > -0.1), "F[{u}][{c}]: {slope}");
    }
    let weights = (0..reference.w.len()).flat_map(|k| (0..3).map(move |c| (k, c)));
    for (k, c) in weights.clone() {
        // At zero, a central difference leaves the penalty out.
        let slope =
            reference.slope(DenseModel::objective, |perturbed, delta| perturbed.w[k][c] += delta);
        assert!(
            slope.abs() < if reference.w[k][c] == 0.0 { 1.1 } else { 0.1 },
            "W[{k}][{c}]: {slope}"
        );
    }
    let zeros = weights.clone().filter(|&(k, c)| reference.w[k][c] == 0.0).count();
    assert!((weights.clone().count() / 4..weights.count() - 8).contains(&zeros), "{zeros} zeros");
}

#[test]
fn a_tenth_is_held_out() {
    let network = generated("planted", "nodes=1000", 1).network;
    let features = BinaryFeatures::of(&network.columns, network.node_count());
    let data = TrainingData::holding_out(&network.graph, &features, &mut seeded(1));
    assert_eq!(data.graph.edge_count() + data.held_out_graph.edge_count(), 8000);
    assert!((700..900).contains(&data.held_out_graph.edge_count()));
    assert_eq!(data.observation_count(0, Part::HeldOut), 100.0);
}

#[test]
fn the_papers_start_takes_the_neighbourhoods_of_least_conductance() {
    // Cliques of 4, 5 and 6 nodes, joined in a row by single edges.
    let clique = |from: u32, to: u32| (from..to).flat_map(move |a| (from..a).map(move |b| (a, b)));
    let pairs = clique(0, 4).chain(clique(4, 9)).chain(clique(9, 15)).chain([(3, 4), (8, 9)]);
    let graph = Graph::unweighted(15, pairs.collect());
    let progress = Progress::default();
    let start = Initialiser::new(&graph, Start::Neighbourhoods, 1, progress.stage())
        .unwrap()
        .memberships(3, progress.stage())
        .unwrap();
    let communities_of =
        |node: u32| start.row(node).iter().map(|entry| entry.0).collect::<Vec<_>>();
    // Their conductances are 1/13, 2/22 and 1/31.
    let expected = [vec![vec![1]; 4], vec![vec![2]; 5], vec![vec![0]; 6]].concat();
    assert_eq!(graph.nodes().map(communities_of).collect::<Vec<_>>(), expected);
}

#[test]
fn the_cut_offs_are_the_papers_and_snaps() {
    // With 10 nodes and 8 edges: √(−ln 0.9) = 0.3246, and √16 / 10 = 0.4.
    let graph = Graph::unweighted(10, (1..9).map(|node| (0, node)).collect());
    let features = BinaryFeatures::of([], 10);
    let data = TrainingData::without_hold_out(&graph, &features);
    let mut memberships = Memberships::zeros(&graph, 2);
    for (strength, node) in [0.32, 0.33, 0.39, 0.41, 1.0, 1.0].into_iter().zip(0..) {
        memberships.join(node, 0, strength);
    }
    [8, 9].into_iter().for_each(|node| memberships.join(node, 1, 1.0));
    let model =
        Model::new(&data, Hyperparameters { communities: 2, alpha: 0.0, lambda: 1.0 }, memberships);
    let members = |cut_off| -> Vec<Vec<u32>> {
        uncancellable(|stage| cut_off::cover(&model, cut_off, stage))
            .communities()
            .iter()
            .map(|community| community.members.clone())
            .collect()
    };
    assert_eq!(members(CutOff::Paper), [vec![1, 2, 3, 4, 5], vec![8, 9]]);
    assert_eq!(members(CutOff::Density), [vec![3, 4, 5]]);
}
