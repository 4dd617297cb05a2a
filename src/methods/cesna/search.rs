//! Chooses the parameters set to `auto`, by the likelihood of held-out data.
//!
//! The number of communities is chosen first. The search starts at the number of Leiden's groups,
//! and moves up and down a geometric grid until the likelihood stops rising by more than noise.
//! Then α and λ are tried at that count.

use std::iter::successors;

use rayon::prelude::*;

use super::folds::{Part, TrainingData};
use super::model::{Hyperparameters, Model, StoppingRule};
use super::params::{Cesna, DEFAULT_ALPHA, DEFAULT_LAMBDA, MAX_COMMUNITIES};
use super::start::Initialiser;
use crate::cover::HeldOutTrial;
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{rounded, seeded};
use crate::params::{Auto, Setting, Settings};
use crate::progress::Stage;

/// These grids for α and λ are the paper's.
const ALPHAS: [f64; 3] = [0.25, 0.5, 0.75];
const LAMBDAS: [f64; 2] = [0.1, 1.0];
/// The ratio between neighbouring counts.
const COUNT_RATIO: f64 = 1.4;
/// This many counts are tried on each side of the best.
const PATIENCE: usize = 2;
/// A tenth of a small network gives a noisy estimate, so splits are repeated until about this many
/// edges have been held out.
const EDGES_TO_HOLD_OUT: usize = 2000;
const MAX_SPLITS: usize = 5;
/// One fit's serial steps leave threads free for another. More would only take more memory.
const CONCURRENT_FITS: usize = 2;
/// Ranking fits takes less precision than the final fit does.
const TRIAL_STOPPING: StoppingRule = StoppingRule { tolerance: 1e-3, max_sweeps: 50 };
/// From this many node–attribute pairs on, a sweep with the attributes takes a tenth of a second.
const MANY_PAIRS: f64 = 1e7;
/// With fewer links at a node, as in citation networks, the links alone choose too few communities.
const MIN_MEAN_DEGREE: usize = 8;

/// Whether the links should do what they can alone, since the attributes would take far longer.
pub(super) fn are_attributes_dear(TrainingData { graph, features, .. }: &TrainingData) -> bool {
    graph.node_count() as f64 * features.len() as f64 >= MANY_PAIRS
        && 2 * graph.edge_count() >= MIN_MEAN_DEGREE * graph.node_count()
}

pub(super) fn is_needed(params: &Cesna) -> bool {
    params.count.communities == Auto::Choose
        || [params.alpha, params.lambda].contains(&Auto::Choose)
}

/// The search goes no higher than a community for every three nodes.
pub(super) fn max_count(graph: &Graph) -> usize {
    (graph.node_count() / 3).clamp(1, MAX_COMMUNITIES as usize)
}

/// Returns the best hyperparameters, and every trial in the order of its settings.
pub(super) fn choose(
    params: &Cesna,
    all_data: &TrainingData,
    initialiser: &Initialiser,
    seed: u64,
    stage: Stage,
) -> Result<(Hyperparameters, Vec<HeldOutTrial>)> {
    let graph = &all_data.graph;
    let features = all_data.features;
    let given_count = params.count.communities.given().map(|count| count as usize);
    let max_count = max_count(graph);
    let initial = Hyperparameters {
        communities: given_count.unwrap_or(initialiser.initial_count().min(max_count)),
        alpha: params.alpha.given().unwrap_or(DEFAULT_ALPHA),
        lambda: params.lambda.given().unwrap_or(DEFAULT_LAMBDA),
    };
    if !is_needed(params) {
        return Ok((initial, Vec::new()));
    }

    stage.report(0.0)?;
    let mut random = seeded(seed);
    let split_count = (10 * EDGES_TO_HOLD_OUT).div_ceil(graph.edge_count().max(1)).min(MAX_SPLITS);
    let splits: Vec<TrainingData> =
        (0..split_count).map(|_| TrainingData::holding_out(graph, features, &mut random)).collect();
    let splits = splits
        .par_iter()
        .map(|data| Ok((data, Initialiser::new(&data.graph, params.fitting.start, seed, stage)?)))
        .collect::<Result<_>>()?;
    let mut search = Search { splits, seed, stage, trials: Vec::new() };

    if are_attributes_dear(all_data) && ![params.alpha, params.lambda].contains(&Auto::Choose) {
        search.run_trials(vec![Hyperparameters { alpha: 0.0, ..initial }])?;
        search.search_counts(max_count)?;
        let communities = search.best().communities;
        return Ok((Hyperparameters { communities, ..initial }, search.curve(params)));
    }
    search.run_trials(vec![initial])?;
    if given_count.is_none() {
        search.search_counts(max_count)?;
    }
    let best = search.best();
    let options = |setting: Auto<f64>, values: &[f64]| {
        setting.given().map_or(values.to_vec(), |value| vec![value])
    };
    let lambdas = options(params.lambda, &LAMBDAS);
    let with_alpha =
        |alpha: f64| lambdas.iter().map(move |&lambda| Hyperparameters { alpha, lambda, ..best });
    search.run_trials(options(params.alpha, &ALPHAS).into_iter().flat_map(with_alpha).collect())?;
    Ok((search.best(), search.curve(params)))
}

/// The values of the parameters that were set to `auto`.
pub(super) fn chosen(params: &Cesna, hyperparameters: Hyperparameters) -> Settings {
    let chosen_float = |setting: Auto<f64>, value: f64| setting.chosen(Setting::Float(value));
    Settings::of([
        (
            "communities",
            params.count.communities.chosen(Setting::Integer(hyperparameters.communities as u32)),
        ),
        ("alpha", chosen_float(params.alpha, hyperparameters.alpha)),
        ("lambda", chosen_float(params.lambda, hyperparameters.lambda)),
    ])
}

/// Returns the held-out L_G + L_X. It is not weighted by α, so that models with different α are
/// compared by one measure.
fn held_out_likelihood(mut model: Model, seed: u64, stage: Stage) -> Result<f64> {
    model.fit(TRIAL_STOPPING, seed, stage, |_, _| {})?;
    let likelihood = model.likelihood(Part::HeldOut, stage)?;
    Ok(likelihood.links + likelihood.attributes)
}

struct Search<'a> {
    splits: Vec<(&'a TrainingData<'a>, Initialiser<'a>)>,
    seed: u64,
    stage: Stage<'a>,
    trials: Vec<Trial>,
}

struct Trial {
    hyperparameters: Hyperparameters,
    /// The held-out log-likelihood, averaged over the splits.
    log_likelihood: f64,
}

impl Search<'_> {
    /// Among the trials within noise of the highest likelihood, takes the one whose count is
    /// nearest the initial count. The likelihood breaks ties.
    fn best(&self) -> Hyperparameters {
        let max_likelihood =
            self.trials.iter().map(|trial| trial.log_likelihood).fold(f64::MIN, f64::max);
        // Each held-out edge moves the log-likelihood by about 1, and the splits are averaged.
        let edges: usize =
            self.splits.iter().map(|(data, _)| data.held_out_graph.edge_count()).sum();
        let noise = (edges as f64).sqrt() / self.splits.len() as f64;
        let near_best =
            self.trials.iter().filter(|trial| trial.log_likelihood >= max_likelihood - noise);
        let initial_count = self.trials[0].hyperparameters.communities;
        let distance = |trial: &Trial| trial.hyperparameters.communities.abs_diff(initial_count);
        let nearest = near_best.min_by(|a, b| {
            distance(a).cmp(&distance(b)).then(b.log_likelihood.total_cmp(&a.log_likelihood))
        });
        nearest.unwrap_or(&self.trials[0]).hyperparameters
    }

    /// Tries counts until there are `PATIENCE` on each side of the best, or the grid ends.
    fn search_counts(&mut self, max_count: usize) -> Result<()> {
        let origin = self.best();
        let smaller = |&count: &usize| {
            (count > 2).then(|| ((count as f64 / COUNT_RATIO).round() as usize).min(count - 1))
        };
        let larger = |&count: &usize| {
            (count < max_count).then(|| {
                ((count as f64 * COUNT_RATIO).round() as usize).clamp(count + 1, max_count)
            })
        };
        let mut grid: Vec<usize> = successors(Some(origin.communities), smaller).collect();
        grid.reverse();
        grid.extend(successors(larger(&origin.communities), larger));
        loop {
            let best = self.best();
            let position = grid.partition_point(|&count| count < best.communities);
            let nearby_counts =
                &grid[position.saturating_sub(PATIENCE)..grid.len().min(position + PATIENCE + 1)];
            self.run_trials(
                nearby_counts
                    .iter()
                    .map(|&communities| Hyperparameters { communities, ..best })
                    .collect(),
            )?;
            if self.best() == best {
                return Ok(());
            }
        }
    }

    fn run_trials(&mut self, mut candidates: Vec<Hyperparameters>) -> Result<()> {
        candidates.retain(|&new| self.trials.iter().all(|trial| trial.hyperparameters != new));
        let seed = self.seed;
        let stage = self.stage.silent();
        for candidates in candidates.chunks(CONCURRENT_FITS) {
            let fit_split =
                |(data, initialiser): &mut (&TrainingData, Initialiser)| -> Result<Vec<f64>> {
                    let model = |&hyperparameters: &Hyperparameters| {
                        Ok(Model::new(
                            data,
                            hyperparameters,
                            initialiser.memberships(hyperparameters.communities, stage)?,
                        ))
                    };
                    let models: Vec<Model> = candidates.iter().map(model).collect::<Result<_>>()?;
                    models
                        .into_par_iter()
                        .map(|model| held_out_likelihood(model, seed, stage))
                        .collect()
                };
            let by_split: Vec<Vec<f64>> =
                self.splits.par_iter_mut().map(fit_split).collect::<Result<_>>()?;
            for (index, &hyperparameters) in candidates.iter().enumerate() {
                let total: f64 = by_split.iter().map(|likelihoods| likelihoods[index]).sum();
                let log_likelihood = total / by_split.len() as f64;
                self.trials.push(Trial { hyperparameters, log_likelihood });
            }
            // How many trials there will be is not known; about eight is usual.
            self.stage.report(1.0 - libm::exp(-(self.trials.len() as f64) / 5.0))?;
        }
        Ok(())
    }

    fn curve(mut self, params: &Cesna) -> Vec<HeldOutTrial> {
        self.trials.sort_by_key(|trial| {
            let Hyperparameters { communities, alpha, lambda } = trial.hyperparameters;
            (communities, alpha.to_bits(), lambda.to_bits())
        });
        let point = |trial: &Trial| HeldOutTrial {
            params: chosen(params, trial.hyperparameters),
            log_likelihood: rounded(trial.log_likelihood),
        };
        self.trials.iter().map(point).collect()
    }
}
