//! The model's state, and the block coordinate ascent that fits it.

use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::folds::{Columns, Entry, FOLDS, Part, Training};
use super::likelihood::Likelihood;
use super::memberships::Memberships;
use super::node_step::NodeStep;
use super::weight_step::{Regression, WeightStep};
use crate::error::Result;
use crate::network::LARGE_NETWORK;
use crate::numeric::{Lists, seeded};
use crate::parallel::PerThread;
use crate::progress::Stage;

/// Nodes in a batch do not see each other's steps, so too large a batch overshoots.
const BATCHES_IN_A_STRETCH: usize = 8;
/// Nodes are dealt into batches a stretch at a time, so that the rows at hand stay in the cache.
const NODES_IN_A_STRETCH: usize = LARGE_NETWORK;
const NODES_IN_A_JOB: usize = 16;

/// The hyperparameters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Shape {
    pub communities: usize,
    pub alpha: f64,
    pub lambda: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Stopping {
    /// The share of the objective that a sweep must gain.
    pub tolerance: f64,
    pub most_sweeps: u32,
}

/// A sum for each community: over all nodes, and over each fold.
pub(super) struct ColumnSums {
    pub all: Vec<f64>,
    pub by_fold: Vec<[f64; FOLDS]>,
}

impl ColumnSums {
    fn zeros(communities: usize) -> Self {
        Self { all: vec![0.0; communities], by_fold: vec![[0.0; FOLDS]; communities] }
    }

    fn add(&mut self, community: u32, fold: usize, amount: f64) {
        self.all[community as usize] += amount;
        self.by_fold[community as usize][fold] += amount;
    }

    pub fn without_fold(&self, community: u32, fold: usize) -> f64 {
        self.all[community as usize] - self.by_fold[community as usize][fold]
    }
}

pub(super) struct Model<'a> {
    pub data: &'a Training<'a>,
    pub shape: Shape,
    pub memberships: Memberships,
    /// Of F and of its squares. They stand in for the non-edges, which makes a sweep linear.
    pub sums: ColumnSums,
    pub square_sums: ColumnSums,
    /// The columns of F, as of the last call of `index_members`.
    pub members: Columns,
    /// One for each attribute; none when α is 0.
    pub regressions: Vec<Regression>,
    /// The columns of W, as of the last call of `index_weights`.
    pub weights: Columns,
}

impl<'a> Model<'a> {
    pub fn new(data: &'a Training<'a>, shape: Shape, memberships: Memberships) -> Self {
        let attributes = if shape.alpha > 0.0 { data.features.len() as u32 } else { 0 };
        let mut model = Self {
            data,
            shape,
            memberships,
            sums: ColumnSums::zeros(shape.communities),
            square_sums: ColumnSums::zeros(shape.communities),
            members: Columns::default(),
            regressions: (0..attributes).map(|each| Regression::at_base_rate(data, each)).collect(),
            weights: Columns::default(),
        };
        data.graph.nodes().for_each(|node| model.count_row(node, 1.0));
        model.index_members();
        model.index_weights();
        model
    }

    /// Returns the objective after each sweep. `watch` sees the start, and then each sweep.
    pub fn fit(
        &mut self,
        stopping: Stopping,
        seed: u64,
        stage: Stage,
        watch: impl Fn(&Self, &[f64]),
    ) -> Result<Vec<f64>> {
        let node_count = self.data.node_count();
        let batch_count = BATCHES_IN_A_STRETCH * node_count.div_ceil(NODES_IN_A_STRETCH);
        let first_batch = |node: usize| {
            node / NODES_IN_A_STRETCH * BATCHES_IN_A_STRETCH + node % BATCHES_IN_A_STRETCH
        };
        let mut batch_of: Vec<usize> = (0..node_count).map(first_batch).collect();
        let (mut batches, mut random) = (Lists::default(), seeded(seed));
        let most_jobs =
            node_count.min(NODES_IN_A_STRETCH).div_ceil(BATCHES_IN_A_STRETCH * NODES_IN_A_JOB);
        let mut new_rows = vec![Lists::default(); most_jobs];
        let (node_steps, weight_steps) = (PerThread::new(), PerThread::new());
        let (mut objective, mut share_done) = (Vec::<f64>::new(), 0.0_f64);
        self.update_weights(&weight_steps, stage)?;
        watch(self, &objective);
        for sweep in 1..=stopping.most_sweeps {
            // Two neighbours in one batch may each leave their edge for the other to explain. Dealt
            // anew, they are parted in the next sweep, and mend it.
            batch_of.chunks_mut(NODES_IN_A_STRETCH).for_each(|own| own.shuffle(&mut random));
            batches.regroup(batch_count, batch_of.iter().copied().zip(0..));
            for batch in batches.iter() {
                self.update_nodes(batch, &mut new_rows, &node_steps, stage)?;
            }
            let attributes = self.update_weights(&weight_steps, stage)?;
            objective
                .push(self.objective(Likelihood { links: self.links(Part::Seen), attributes }));
            watch(self, &objective);
            let [.., before, now] = objective[..] else { continue };
            let gain = (now - before).abs() / before.abs().max(1.0);
            if gain < stopping.tolerance {
                break;
            }
            // Gains fall about geometrically, so their logarithm tells how near the end is.
            let by_gain = libm::log(gain / 0.1) / libm::log(stopping.tolerance / 0.1);
            let by_sweeps = f64::from(sweep) / f64::from(stopping.most_sweeps);
            share_done = share_done.max(by_gain.max(0.0) * by_gain).max(by_sweeps);
            stage.report(share_done)?;
        }
        Ok(objective)
    }

    /// Eq. 6 for a batch: all steps are found against the same F, and then made.
    fn update_nodes(
        &mut self,
        batch: &[u32],
        new_rows: &mut [Lists<Entry>],
        steps: &PerThread<NodeStep>,
        stage: Stage,
    ) -> Result<()> {
        batch.par_chunks(NODES_IN_A_JOB).zip(&mut *new_rows).try_for_each(|(nodes, rows)| {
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

    /// Eq. 7 for every attribute. Returns L_X as it then is.
    fn update_weights(&mut self, steps: &PerThread<WeightStep>, stage: Stage) -> Result<f64> {
        if self.regressions.is_empty() {
            return Ok(0.0);
        }
        self.index_members();
        let mut regressions = std::mem::take(&mut self.regressions);
        let mut likelihoods = vec![0.0; regressions.len()];
        let jobs = regressions.par_iter_mut().zip(&mut likelihoods).enumerate();
        jobs.try_for_each(|(attribute, (regression, likelihood))| {
            let improve = |step: &mut WeightStep| step.improve(self, attribute as u32, regression);
            *likelihood = steps.with(|| WeightStep::new(self), improve);
            stage.check_cancelled()
        })?;
        self.regressions = regressions;
        self.index_weights();
        Ok(likelihoods.iter().sum())
    }

    pub fn set_row(&mut self, node: u32, row: &[Entry]) {
        if row != self.memberships.row(node) {
            self.count_row(node, -1.0);
            self.memberships.set_row(node, row);
            self.count_row(node, 1.0);
        }
    }

    fn count_row(&mut self, node: u32, sign: f64) {
        let fold = self.data.node_fold(node);
        for &(community, strength) in self.memberships.row(node) {
            let strength = f64::from(strength);
            self.sums.add(community, fold, sign * strength);
            self.square_sums.add(community, fold, sign * strength * strength);
        }
    }

    pub fn index_members(&mut self) {
        let Self { data, memberships, .. } = self;
        let rows = data.graph.nodes().map(|node| (data.node_fold(node), memberships.row(node)));
        self.members.refill(self.shape.communities, rows);
    }

    pub fn index_weights(&mut self) {
        let folds = (0..).map(|attribute| self.data.attribute_fold(attribute));
        let rows = self.regressions.iter().map(|regression| &regression.weights[..]);
        self.weights.refill(self.shape.communities, folds.zip(rows));
    }
}
