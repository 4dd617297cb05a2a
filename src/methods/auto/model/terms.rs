//! Categories, tags and words: each column is a Dirichlet-multinomial.
//!
//! A group's frequencies are drawn around those of the whole column, the closer the higher the
//! column's concentration. That is fitted, so a column that ignores the groups drops out.

use std::ops::Range;

use libm::{lgamma, log, log1p};

use super::{MOST_CANDIDATES, Scores};
use crate::error::Result;
use crate::network::BinaryFeatures;
use crate::numeric::sorted::matching_entries;
use crate::numeric::{Lists, Tally};
use crate::parallel::{par_lists, sum_in_chunks};
use crate::partition::Partition;
use crate::progress::Stage;

/// What a column must gain to count: the price of saying its concentration.
const LEAST_GAIN: f64 = 3.0;
const CONCENTRATIONS: Range<f64> = 3.0..1e7;
const CONCENTRATION_STEP: f64 = 2.0;
/// A feature is ignored unless its χ² is this many times what chance gives.
const SHRINKAGE: f64 = 1.5;
/// A feature with this share of its column is one of few, which cannot drown each other.
const ONE_OF_FEW: f64 = 0.05;
const MOST_PULLS: usize = 4_000_000;

pub(crate) struct Terms {
    pub features: BinaryFeatures,
    /// The features of each column.
    columns: Vec<Range<usize>>,
    /// For each feature, its column and its share of that column's entries.
    shares: Vec<(u32, f64)>,
    /// For each node, how many terms it has in each column where it has any.
    lengths: Lists<(u32, f64)>,
}

impl Terms {
    pub fn of(features: BinaryFeatures) -> Self {
        let (mut columns, mut shares) = (Vec::new(), Vec::new());
        for (of_column, column) in features.features.chunk_by(|a, b| a.column == b.column).zip(0..)
        {
            let span = shares.len()..shares.len() + of_column.len();
            let entries = features.holders.items_in(span.clone()).len() as f64;
            shares.extend(
                span.clone().map(|at| (column, features.holders[at].len() as f64 / entries)),
            );
            columns.push(span);
        }
        let column_of = |feature: &u32| shares[*feature as usize].0;
        let lengths = features.node_features.iter().map(|own| {
            let runs = own.chunk_by(|a, b| column_of(a) == column_of(b));
            runs.map(|run| (column_of(&run[0]), run.len() as f64))
        });
        Self { lengths: lengths.collect(), features, columns, shares }
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }
}

/// ln Π (1 + j/prior) for j below `count`: how much likelier repeats make themselves.
fn repeats(prior: f64, count: f64) -> f64 {
    if count < 2.0 {
        0.0
    } else if count < 12.0 {
        let step = 1.0 / prior;
        log((1..count as u32).map(|before| 1.0 + f64::from(before) * step).product())
    } else {
        lgamma(prior + count) - lgamma(prior) - count * log(prior)
    }
}

/// The column's frequencies come from these very groups, so they stray from them less than the
/// prior expects. This makes up for that, for one feature, as restricted maximum likelihood does.
fn for_fitted_centre(concentration: f64, entries: &[f64]) -> f64 {
    let worth: f64 = entries.iter().map(|count| count / (1.0 + count / concentration)).sum();
    log(entries.iter().sum::<f64>() / worth) / 2.0
}

/// How much a feature counts in placing a node: nothing if it is spread over the groups as chance
/// would spread it (James and Stein's rule). Or the many common words that mean nothing would
/// drown the few that do. A rare feature cannot be judged, and counts in full.
fn relevance(holders: &[Holder], entries: &[f64], share: f64) -> f32 {
    let total: f64 = holders.iter().map(|holder| f64::from(holder.count)).sum();
    let over_expected = |&Holder { group, count, .. }: &Holder| {
        f64::from(count * count) / (entries[group as usize] * share)
    };
    let chi_square = holders.iter().map(over_expected).sum::<f64>() - total;
    let groups = entries.len() as f64;
    if total < groups || share > ONE_OF_FEW {
        return 1.0;
    }
    (1.0 - SHRINKAGE * (groups - 1.0) / chi_square.max(1e-9)).max(0.0) as f32
}

/// A group whose members have a feature.
#[derive(Clone, Copy)]
struct Holder {
    group: u32,
    count: f32,
    /// What having the feature adds to the score of an outsider, and of a member.
    pull: [f32; 2],
}

struct ColumnFit {
    concentration: f64,
    is_telling: bool,
    /// For each group, its entries in this column, and ln(1 + entries/concentration).
    entries: Vec<(f64, f64)>,
}

pub(crate) struct TermFit<'a> {
    terms: &'a Terms,
    /// For each feature, by ascending group.
    holders: Lists<Holder>,
    /// The [`relevance`] of each feature.
    weights: Vec<f32>,
    columns: Vec<ColumnFit>,
    /// The holders' pulls by group and then by feature, where that is small enough to be quicker.
    pulls: Vec<[f32; 2]>,
    /// The log-likelihood over one set of frequencies for all.
    pub gain: f64,
}

impl<'a> TermFit<'a> {
    /// The search for the concentrations starts from those of `earlier`.
    pub fn new(
        terms: &'a Terms,
        groups: &Partition,
        earlier: Option<&Self>,
        stage: Stage,
    ) -> Result<Self> {
        let count_holders = |feature: usize, tally: &mut Tally, found: &mut Vec<Holder>| {
            let nodes = terms.features.holders[feature].iter();
            nodes.for_each(|&node| tally.add(groups.labels[node as usize], 1.0));
            let holder = |(group, count)| Holder { group, count: count as f32, pull: [0.0; 2] };
            found.extend(tally.drain().map(holder));
            found.sort_unstable_by_key(|holder| holder.group);
        };
        let holders =
            par_lists(terms.features.len(), stage, || Tally::new(groups.count), count_holders)?;
        let mut fit = Self {
            terms,
            weights: vec![0.0; holders.len()],
            holders,
            columns: Vec::new(),
            pulls: Vec::new(),
            gain: 0.0,
        };
        for (at, span) in terms.columns.iter().enumerate() {
            let start = earlier.map_or(CONCENTRATIONS.start + span.len() as f64, |fit| {
                fit.columns[at].concentration
            });
            fit.add_column(span.clone(), groups.count, start);
        }
        let cells = groups.count.saturating_mul(fit.holders.len());
        if groups.count > MOST_CANDIDATES && cells <= MOST_PULLS {
            fit.pulls = vec![[0.0; 2]; cells];
            for (feature, holders) in fit.holders.iter().enumerate() {
                for holder in holders {
                    fit.pulls[holder.group as usize * fit.holders.len() + feature] = holder.pull;
                }
            }
        }
        Ok(fit)
    }

    fn add_column(&mut self, span: Range<usize>, group_count: usize, start: f64) {
        let mut entries = vec![0.0; group_count];
        for holder in self.holders.items_in(span.clone()) {
            entries[holder.group as usize] += f64::from(holder.count);
        }
        let (concentration, gain) = climb(start, |concentration| {
            let of_feature = |at: usize| {
                let prior = concentration * self.terms.shares[span.start + at].1;
                let holders = self.holders[span.start + at].iter();
                holders.map(|holder| repeats(prior, holder.count.into())).sum::<f64>()
            };
            sum_in_chunks(span.len(), |features| features.map(of_feature).sum())
                - entries.iter().map(|&count| repeats(concentration, count)).sum::<f64>()
                + (span.len() - 1) as f64 * for_fitted_centre(concentration, &entries)
        });
        let is_telling = gain > LEAST_GAIN;
        for feature in span.filter(|_| is_telling) {
            let (prior, place) =
                (concentration * self.terms.shares[feature].1, self.holders.span(feature));
            let weight = relevance(&self.holders[feature], &entries, self.terms.shares[feature].1);
            self.weights[feature] = weight;
            for Holder { count, pull, .. } in &mut self.holders.items_mut()[place] {
                let pull_of = |others: f32| weight * libm::logf(1.0 + others / prior as f32);
                *pull = [*count, *count - 1.0].map(pull_of);
            }
        }
        let entries = entries.iter().map(|&count| (count, log1p(count / concentration))).collect();
        self.columns.push(ColumnFit { concentration, is_telling, entries });
        self.gain += (gain - LEAST_GAIN).max(0.0);
    }

    pub fn score(&self, node: u32, scores: &mut Scores, trust: f64) {
        let Scores { own, candidates, of_group, covers_all, .. } = scores;
        let mut features = &self.terms.features.node_features[node as usize];
        for &feature in features.iter().filter(|&&feature| self.weights[feature as usize] > 0.0) {
            let holders = &self.holders[feature as usize];
            let add_pull = |of_group: &mut [f64], group: u32, pull: [f32; 2]| {
                of_group[group as usize] += trust * f64::from(pull[usize::from(group == *own)]);
            };
            let add = |holder: &Holder| add_pull(of_group, holder.group, holder.pull);
            if *covers_all {
                holders.iter().for_each(add);
            } else if !self.pulls.is_empty() {
                for &group in candidates.iter() {
                    let pull = self.pulls[group as usize * self.holders.len() + feature as usize];
                    add_pull(of_group, group, pull);
                }
            } else {
                let place = |group| holders.binary_search_by_key(group, |each| each.group).ok();
                candidates.iter().filter_map(place).map(|at| &holders[at]).for_each(add);
            }
        }
        for &(column, length) in &self.terms.lengths[node as usize] {
            let ColumnFit { concentration, is_telling, entries } = &self.columns[column as usize];
            let in_column = features.split_off(..length as usize).unwrap_or_default();
            let weight: f32 = in_column.iter().map(|&feature| self.weights[feature as usize]).sum();
            for group in candidates.iter().filter(|_| *is_telling) {
                let (mut count, mut crowding) = entries[*group as usize];
                if group == own {
                    count -= length;
                    crowding = log1p(count / concentration);
                }
                // The node's own terms crowd each other too; this is that to second order.
                let by_itself = (length - 1.0) / (2.0 * (concentration + count) + length / 2.0);
                of_group[*group as usize] -= trust * f64::from(weight) * (crowding + by_itself);
            }
        }
    }

    /// For each group, its `(feature, count)` pairs in the telling columns.
    pub fn profiles(&self, group_count: usize) -> Lists<(u32, f32)> {
        let telling = (0..self.holders.len())
            .filter(|&feature| self.columns[self.terms.shares[feature].0 as usize].is_telling);
        let entries = telling.flat_map(|feature| {
            let holders = self.holders[feature].iter();
            holders.map(move |holder| (holder.group as usize, (feature as u32, holder.count)))
        });
        Lists::grouped(group_count, entries)
    }

    pub fn gain_of_merging(&self, a: u32, b: u32, profiles: &Lists<(u32, f32)>) -> f64 {
        let joined = |prior: f64, a: f64, b: f64| {
            repeats(prior, a + b) - repeats(prior, a) - repeats(prior, b)
        };
        let (a, b) = (a as usize, b as usize);
        let by_shared =
            matching_entries(&profiles[a], &profiles[b]).map(|(feature, in_a, in_b)| {
                let (column, share) = self.terms.shares[feature as usize];
                joined(
                    self.columns[column as usize].concentration * share,
                    in_a.into(),
                    in_b.into(),
                )
            });
        let by_crowding =
            self.columns.iter().filter(|column| column.is_telling).map(|column| {
                joined(column.concentration, column.entries[a].0, column.entries[b].0)
            });
        by_shared.sum::<f64>() - by_crowding.sum::<f64>()
    }
}

/// The concentration at the top of the hill that `start` is on, and `gain` there.
fn climb(start: f64, gain: impl Fn(f64) -> f64) -> (f64, f64) {
    let mut best = (start, gain(start));
    for step in [1.0 / CONCENTRATION_STEP, CONCENTRATION_STEP] {
        while CONCENTRATIONS.contains(&(best.0 * step)) {
            let next = (best.0 * step, gain(best.0 * step));
            if next.1 <= best.1 {
                break;
            }
            best = next;
        }
        if best.0 != start {
            break;
        }
    }
    best
}
