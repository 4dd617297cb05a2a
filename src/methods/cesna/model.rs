//! The model's state, and the block coordinate ascent that fits it.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::folds::{Columns, Entry, FOLDS, Part, TrainingData};
use super::likelihood::Likelihood;
use super::memberships::Memberships;
use super::node_step::NodeStep;
use super::weight_step::{Regression, WeightStep};
use crate::error::Result;
use crate::network::LARGE_NETWORK;
use crate::numeric::{Lists, seeded};
use crate::parallel::{PerThread, for_each_unless_cancelled};
use crate::progress::Stage;

/// Nodes in a batch do not see each other's steps, so too large a batch overshoots.
const BATCHES_PER_BLOCK: usize = 8;
/// Nodes are assigned to batches one block at a time, so that the rows in use stay in the cache.
const NODES_PER_BLOCK: usize = LARGE_NETWORK;
const NODES_PER_JOB: usize = 16;

/// The paper's C, α and λ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Hyperparameters {
    pub communities: usize,
    pub alpha: f64,
    pub lambda: f64,
}

#[derive(Clone, Copy)]
pub(super) struct StoppingRule {
    /// The fit ends once a sweep changes the objective by less than this share of it.
    pub tolerance: f64,
    pub max_sweeps: u32,
}

/// Each community's sum over all nodes, and over the nodes of each fold.
pub(super) struct ColumnSums {
    pub total: Vec<f64>,
    pub by_fold: Vec<[f64; FOLDS]>,
}

impl ColumnSums {
    fn zeros(communities: usize) -> Self {
        Self { total: vec![0.0; communities], by_fold: vec![[0.0; FOLDS]; communities] }
    }

    fn add(&mut self, community: u32, fold: usize, amount: f64) {
        self.total[community as usize] += amount;
        self.by_fold[community as usize][fold] += amount;
    }

    pub fn without_fold(&self, community: u32, fold: usize) -> f64 {
        self.total[community as usize] - self.by_fold[community as usize][fold]
    }
}

pub(super) struct Model<'a> {
    pub data: &'a TrainingData<'a>,
    pub hyperparameters: Hyperparameters,
    pub memberships: Memberships,
    /// The column sums of F and of its squares stand in for the non-edges, so that a sweep takes
    /// linear time.
    pub sums: ColumnSums,
    pub square_sums: ColumnSums,
    /// The columns of F, as of the last call of `index_members`.
    pub members: Columns,
    /// Each attribute has a logistic regression, unless α is 0.
    pub regressions: Vec<Regression>,
    /// The columns of W, as of the last call of `index_weights`.
    pub weights: Columns,
}

impl<'a> Model<'a> {
    pub fn new(
        data: &'a TrainingData<'a>,
        hyperparameters: Hyperparameters,
        memberships: Memberships,
    ) -> Self {
        let attributes = if hyperparameters.alpha > 0.0 { data.features.len() as u32 } else { 0 };
        let mut model = Self {
            data,
            hyperparameters,
            memberships,
            sums: ColumnSums::zeros(hyperparameters.communities),
            square_sums: ColumnSums::zeros(hyperparameters.communities),
            members: Columns::default(),
            regressions: (0..attributes)
                .map(|attribute| Regression::at_base_rate(data, attribute))
                .collect(),
            weights: Columns::default(),
        };
        data.graph.nodes().for_each(|node| model.add_row_to_sums(node, 1.0));
        model.index_weights();
        model
    }

    /// Returns the objective after each sweep. `on_sweep` sees the start, and then each sweep.
    pub fn fit(
        &mut self,
        stopping: StoppingRule,
        seed: u64,
        stage: Stage,
        on_sweep: impl Fn(&Self, &[f64]),
    ) -> Result<Vec<f64>> {
        let node_count = self.data.node_count();
        let batch_count = BATCHES_PER_BLOCK * node_count.div_ceil(NODES_PER_BLOCK);
        let initial_batch =
            |node: usize| node / NODES_PER_BLOCK * BATCHES_PER_BLOCK + node % BATCHES_PER_BLOCK;
        let mut node_batches: Vec<usize> = (0..node_count).map(initial_batch).collect();
        let mut batches = Lists::default();
        let mut random = seeded(seed);
        let max_jobs = node_count.min(NODES_PER_BLOCK).div_ceil(BATCHES_PER_BLOCK * NODES_PER_JOB);
        let mut new_rows = vec![Lists::default(); max_jobs];
        let mut node_steps = PerThread::<NodeStep>::new();
        let weight_steps = PerThread::new();
        let mut objective = Vec::<f64>::new();
        let mut share_done = 0.0_f64;
        self.update_weights(&weight_steps, stage)?;
        on_sweep(self, &objective);
        for sweep in 1..=stopping.max_sweeps {
            // Two neighbours in one batch may each leave their edge for the other to explain.
            // Reshuffling parts them in the next sweep, which corrects that.
            node_batches.chunks_mut(NODES_PER_BLOCK).for_each(|block| block.shuffle(&mut random));
            batches.regroup(batch_count, node_batches.iter().copied().zip(0..));
            for batch in batches.iter() {
                self.update_nodes(batch, &mut new_rows, &node_steps, stage)?;
            }
            let attributes = self.update_weights(&weight_steps, stage)?;
            node_steps.iter_mut().for_each(|step| step.take_biases(self));
            objective.push(self.objective(Likelihood {
                links: self.link_likelihood(Part::Training, stage)?,
                attributes,
            }));
            on_sweep(self, &objective);
            let [.., previous, current] = objective[..] else { continue };
            let relative_gain = (current - previous).abs() / previous.abs().max(1.0);
            if relative_gain < stopping.tolerance {
                break;
            }
            // Gains fall about geometrically, so their logarithm tells how near the end is.
            let progress_by_gain =
                libm::log(relative_gain / 0.1) / libm::log(stopping.tolerance / 0.1);
            let progress_by_sweeps = f64::from(sweep) / f64::from(stopping.max_sweeps);
            share_done = share_done
                .max(progress_by_gain.max(0.0) * progress_by_gain)
                .max(progress_by_sweeps);
            stage.report(share_done)?;
        }
        Ok(objective)
    }

    /// Applies Eq. 6 to a batch. All steps are computed from the same F, and then taken.
    fn update_nodes(
        &mut self,
        batch: &[u32],
        new_rows: &mut [Lists<Entry>],
        steps: &PerThread<NodeStep>,
        stage: Stage,
    ) -> Result<()> {
        batch.par_chunks(NODES_PER_JOB).zip(&mut *new_rows).try_for_each(|(nodes, rows)| {
            rows.clear();
            let find_rows = |step: &mut NodeStep| {
                nodes.iter().for_each(|&node| rows.push(step.improved_row(self, node)));
            };
            steps.with(|| NodeStep::new(self), find_rows);
            stage.check_cancelled()
        })?;
        for (&node, row) in batch.iter().zip(new_rows.iter().flat_map(Lists::iter)) {
            self.set_row(node, row);
        }
        Ok(())
    }

    /// Applies Eq. 7 to every attribute, and returns the new L_X.
    fn update_weights(&mut self, steps: &PerThread<WeightStep>, stage: Stage) -> Result<f64> {
        if self.regressions.is_empty() {
            return Ok(0.0);
        }
        self.index_members(stage)?;
        let mut regressions = std::mem::take(&mut self.regressions);
        let mut likelihoods = vec![0.0; regressions.len()];
        let jobs = regressions.iter_mut().zip(&mut likelihoods).enumerate();
        for_each_unless_cancelled(jobs, stage, |(attribute, (regression, likelihood))| {
            let improve = |step: &mut WeightStep| step.improve(self, attribute as u32, regression);
            *likelihood = steps.with(|| WeightStep::new(self), improve);
        })?;
        self.regressions = regressions;
        self.index_weights();
        Ok(likelihoods.iter().sum())
    }

    pub fn set_row(&mut self, node: u32, row: &[Entry]) {
        if row != self.memberships.row(node) {
            self.add_row_to_sums(node, -1.0);
            self.memberships.set_row(node, row);
            self.add_row_to_sums(node, 1.0);
        }
    }

    fn add_row_to_sums(&mut self, node: u32, sign: f64) {
        let fold = self.data.node_fold(node);
        for &(community, strength) in self.memberships.row(node) {
            let strength = f64::from(strength);
            self.sums.add(community, fold, sign * strength);
            self.square_sums.add(community, fold, sign * strength * strength);
        }
    }

    pub fn index_members(&mut self, stage: Stage) -> Result<()> {
        let Self { data, memberships, .. } = self;
        let rows = data.graph.nodes().map(|node| (data.node_fold(node), memberships.row(node)));
        self.members.refill(self.hyperparameters.communities, stage.until_cancelled(rows));
        stage.check_cancelled()
    }

    pub fn index_weights(&mut self) {
        let folds = (0..).map(|attribute| self.data.attribute_fold(attribute));
        let rows = self.regressions.iter().map(|regression| &regression.weights[..]);
        self.weights.refill(self.hyperparameters.communities, folds.zip(rows));
    }
}
