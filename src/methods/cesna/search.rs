//! Chooses the parameters set to `auto`, by the likelihood of held-out data.
//!
//! The count comes first. It starts at the number of Leiden's groups, and walks up and down a
//! geometric ladder until the likelihood stops rising by more than noise. Then α and λ are tried at
//! that count.

use std::iter::successors;

use rayon::prelude::*;

use super::folds::{Part, Training};
use super::model::{Model, Shape, Stopping};
use super::params::{Cesna, DEFAULT_ALPHA, DEFAULT_LAMBDA, MOST_COMMUNITIES};
use super::start::Starts;
use crate::cover::HeldOutTrial;
use crate::error::Result;
use crate::numeric::{rounded, seeded};
use crate::params::{Auto, Setting, Settings};
use crate::progress::Stage;

const ALPHAS: [f64; 3] = [0.25, 0.5, 0.75];
const LAMBDAS: [f64; 2] = [0.1, 1.0];
/// The ratio between neighbouring counts.
const RUNG: f64 = 1.4;
/// How many counts beyond the best are tried, each way.
const PATIENCE: usize = 2;
/// A tenth of a small network is a noisy judge, so splits are repeated to hold out this many edges.
const EDGES_TO_HOLD_OUT: usize = 2000;
const MOST_SPLITS: usize = 5;
/// One fit's serial steps leave threads free for another. More would only take more memory.
const FITS_AT_ONCE: usize = 2;
/// Ranking fits takes less precision than the final fit does.
const TRIAL_STOPPING: Stopping = Stopping { tolerance: 1e-3, most_sweeps: 50 };

pub(super) fn is_needed(params: &Cesna) -> bool {
    params.count.communities == Auto::Choose
        || [params.alpha, params.lambda].contains(&Auto::Choose)
}

/// The best shape, and every trial in the order of its settings.
pub(super) fn choose(
    params: &Cesna,
    all_data: &Training,
    starts: &Starts,
    seed: u64,
    stage: Stage,
) -> Result<(Shape, Vec<HeldOutTrial>)> {
    let (graph, features) = (&all_data.graph, all_data.features);
    let given_count = params.count.communities.given().map(|count| count as usize);
    let most = (graph.node_count() / 3).clamp(1, MOST_COMMUNITIES as usize);
    let first = Shape {
        communities: given_count.unwrap_or(starts.likely_count().min(most)),
        alpha: params.alpha.given().unwrap_or(DEFAULT_ALPHA),
        lambda: params.lambda.given().unwrap_or(DEFAULT_LAMBDA),
    };
    if !is_needed(params) {
        return Ok((first, Vec::new()));
    }

    stage.report(0.0)?;
    let mut random = seeded(seed);
    let split_count = (10 * EDGES_TO_HOLD_OUT).div_ceil(graph.edge_count().max(1)).min(MOST_SPLITS);
    let splits: Vec<Training> =
        (0..split_count).map(|_| Training::holding_out(graph, features, &mut random)).collect();
    let splits = splits
        .par_iter()
        .map(|data| Ok((data, Starts::new(&data.graph, params.fitting.start, seed, stage)?)))
        .collect::<Result<_>>()?;
    let mut search = Search { splits, seed, stage, trials: Vec::new() };

    search.try_shapes(vec![first])?;
    if given_count.is_none() {
        search.walk_counts(most)?;
    }
    let best = search.best();
    let options =
        |setting: Auto<f64>, all: &[f64]| setting.given().map_or(all.to_vec(), |one| vec![one]);
    let lambdas = options(params.lambda, &LAMBDAS);
    let with_alpha =
        |alpha: f64| lambdas.iter().map(move |&lambda| Shape { alpha, lambda, ..best });
    search.try_shapes(options(params.alpha, &ALPHAS).into_iter().flat_map(with_alpha).collect())?;
    Ok((search.best(), search.curve(params)))
}

/// The values of the parameters that were set to `auto`.
pub(super) fn chosen(params: &Cesna, shape: Shape) -> Settings {
    let real = |setting: Auto<f64>, value: f64| setting.chosen(Setting::Float(value));
    Settings::of([
        (
            "communities",
            params.count.communities.chosen(Setting::Integer(shape.communities as u32)),
        ),
        ("alpha", real(params.alpha, shape.alpha)),
        ("lambda", real(params.lambda, shape.lambda)),
    ])
}

/// L_G + L_X, not weighted by α: else a change of α would change the measure with the model.
fn held_out_likelihood(mut model: Model, seed: u64, stage: Stage) -> Result<f64> {
    model.fit(TRIAL_STOPPING, seed, stage, |_, _| {})?;
    let likelihood = model.likelihood(Part::HeldOut);
    Ok(likelihood.links + likelihood.attributes)
}

struct Search<'a> {
    splits: Vec<(&'a Training<'a>, Starts<'a>)>,
    seed: u64,
    stage: Stage<'a>,
    trials: Vec<(Shape, f64)>,
}

impl Search<'_> {
    /// Of the shapes that noise cannot tell from the likeliest, the one whose count is nearest
    /// the first guess, and then the likeliest.
    fn best(&self) -> Shape {
        let top = self.trials.iter().map(|trial| trial.1).fold(f64::MIN, f64::max);
        // Each held-out edge moves the log-likelihood by about 1, and the splits are averaged.
        let edges: usize =
            self.splits.iter().map(|(data, _)| data.held_out_graph.edge_count()).sum();
        let noise = (edges as f64).sqrt() / self.splits.len() as f64;
        let close = self.trials.iter().filter(|trial| trial.1 >= top - noise);
        let away = |shape: Shape| shape.communities.abs_diff(self.trials[0].0.communities);
        let nearest = close.min_by(|a, b| away(a.0).cmp(&away(b.0)).then(b.1.total_cmp(&a.1)));
        nearest.unwrap_or(&self.trials[0]).0
    }

    /// Tries rungs until there are `PATIENCE` on each side of the best, or the ladder ends.
    fn walk_counts(&mut self, most: usize) -> Result<()> {
        let origin = self.best();
        let down = |&count: &usize| {
            (count > 2).then(|| ((count as f64 / RUNG).round() as usize).min(count - 1))
        };
        let up = |&count: &usize| {
            (count < most).then(|| ((count as f64 * RUNG).round() as usize).clamp(count + 1, most))
        };
        let mut ladder: Vec<usize> = successors(Some(origin.communities), down).collect();
        ladder.reverse();
        ladder.extend(successors(up(&origin.communities), up));
        loop {
            let best = self.best();
            let rung = ladder.partition_point(|&count| count < best.communities);
            let around =
                &ladder[rung.saturating_sub(PATIENCE)..ladder.len().min(rung + PATIENCE + 1)];
            self.try_shapes(
                around.iter().map(|&communities| Shape { communities, ..best }).collect(),
            )?;
            if self.best() == best {
                return Ok(());
            }
        }
    }

    fn try_shapes(&mut self, mut shapes: Vec<Shape>) -> Result<()> {
        shapes.retain(|shape| self.trials.iter().all(|(tried, _)| tried != shape));
        let (seed, stage) = (self.seed, self.stage.silent());
        for shapes in shapes.chunks(FITS_AT_ONCE) {
            let on_split = |(data, starts): &mut (&Training, Starts)| -> Result<Vec<f64>> {
                let model = |&shape: &Shape| {
                    Ok(Model::new(data, shape, starts.memberships(shape.communities, stage)?))
                };
                let models: Vec<Model> = shapes.iter().map(model).collect::<Result<_>>()?;
                models
                    .into_par_iter()
                    .map(|model| held_out_likelihood(model, seed, stage))
                    .collect()
            };
            let by_split: Vec<Vec<f64>> =
                self.splits.par_iter_mut().map(on_split).collect::<Result<_>>()?;
            for (at, &shape) in shapes.iter().enumerate() {
                let total: f64 = by_split.iter().map(|likelihoods| likelihoods[at]).sum();
                self.trials.push((shape, total / by_split.len() as f64));
            }
            // How many trials there will be is not known; about eight is usual.
            self.stage.report(1.0 - libm::exp(-(self.trials.len() as f64) / 5.0))?;
        }
        Ok(())
    }

    fn curve(mut self, params: &Cesna) -> Vec<HeldOutTrial> {
        self.trials.sort_by_key(|(shape, _)| {
            (shape.communities, shape.alpha.to_bits(), shape.lambda.to_bits())
        });
        let trial = |&(shape, likelihood): &(Shape, f64)| HeldOutTrial {
            params: chosen(params, shape),
            log_likelihood: rounded(likelihood),
        };
        self.trials.iter().map(trial).collect()
    }
}
