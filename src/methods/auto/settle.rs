//! Improves a partition under the model: nodes move, and groups merge.

use rand::RngExt;

use super::model::{Fit, Placing};
use super::observed::Observed;
use crate::error::Result;
use crate::numeric::{Random, Tally};
use crate::partition::Partition;
use crate::progress::Stage;
use crate::progress::Step;

/// All nodes choose at once. If all moved, neighbours could swap places for ever.
const MOVING_SHARE: f64 = 0.75;
/// Sweeps end once fewer than this share of the nodes would move.
const RESTLESS_SHARE: f64 = 0.002;
/// Each group is tried with this many others.
const PARTNERS: usize = 3;
const VOTES: usize = 30;
/// How many fits a search will take is not known. The progress bar is two thirds full after these.
const USUAL_FITS: f64 = 16.0;

/// How nodes choose their groups, and for how long.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    draws: bool,
    /// A node stays unless the doubt about its group is above this.
    least_doubt: f64,
    sweeps: usize,
    sweeps_after_merging: usize,
    /// Merging goes on for this many rounds past the best evidence so far.
    patience: usize,
}

impl Pace {
    /// Each node takes its best group.
    pub const GREEDY: Self =
        Self { draws: false, least_doubt: 0.0, sweeps: 10, sweeps_after_merging: 2, patience: 2 };
    /// A node moves only if the odds against its group are 20 to 1. A view sees farther along the
    /// links than the model does, and is not lightly overruled.
    pub const CAUTIOUS: Self = Self { least_doubt: 3.0, ..Self::GREEDY };
    /// Gibbs sampling. Where the signal is faint, greedy moves would fit the noise.
    pub const WANDERING: Self =
        Self { draws: true, least_doubt: 0.0, sweeps: 30, sweeps_after_merging: 6, patience: 4 };

    fn choice(self, placing: &Placing, own: u32) -> u32 {
        if self.draws {
            placing.drawn
        } else if placing.doubt > self.least_doubt {
            placing.best
        } else {
            own
        }
    }
}

pub(super) struct Settler<'a> {
    pub observed: &'a Observed<'a>,
    pub pace: Pace,
    pub random: Random,
    pub stage: Stage<'a>,
    /// The most evidence so far, after each partition that has been swept.
    pub trace: Vec<f64>,
    pub fits_made: usize,
}

impl<'a> Settler<'a> {
    pub fn fit(&mut self, groups: Partition) -> Result<Fit<'a>> {
        self.fit_from(groups, None)
    }

    fn refit(&mut self, groups: Partition, earlier: &Fit<'a>) -> Result<Fit<'a>> {
        self.fit_from(groups, Some(earlier))
    }

    fn fit_from(&mut self, groups: Partition, earlier: Option<&Fit<'a>>) -> Result<Fit<'a>> {
        self.stage.report(1.0 - libm::exp(-(self.fits_made as f64) / USUAL_FITS))?;
        self.fits_made += 1;
        Fit::new(self.observed, groups, earlier, &mut self.random, self.stage)
    }

    /// Lets the nodes move, and leaves at least `fewest` groups.
    pub fn settle(&mut self, groups: Partition, fewest: usize) -> Result<Fit<'a>> {
        let fit = self.fit(groups)?;
        self.sweep(fit, self.pace.sweeps, fewest)
    }

    fn sweep(&mut self, mut fit: Fit<'a>, sweeps: usize, fewest: usize) -> Result<Fit<'a>> {
        for _ in 0..sweeps {
            let Partition { mut labels, mut count } = fit.groups.clone();
            let choices = fit
                .placings
                .iter()
                .zip(&fit.groups.labels)
                .map(|(placing, &own)| self.pace.choice(placing, own));
            let restless = labels.iter().zip(choices.clone()).filter(|&(&own, to)| to != own);
            if self.pace.draws && fit.has_dissolved()
                || restless.count() as f64 <= RESTLESS_SHARE * labels.len() as f64
            {
                break;
            }
            let mut sizes = fit.groups.sizes();
            for (label, to) in labels.iter_mut().zip(choices) {
                let is_last = sizes[*label as usize] == 1;
                let may_move = sizes[to as usize] > 0 && !(is_last && count <= fewest);
                if to != *label && may_move && self.random.random_bool(MOVING_SHARE) {
                    count -= usize::from(is_last);
                    sizes[*label as usize] -= 1;
                    sizes[to as usize] += 1;
                    *label = to;
                }
            }
            // While no group empties, each keeps its label, so that votes can be counted.
            let is_whole = count == fit.groups.count;
            let groups =
                if is_whole { Partition { labels, count } } else { Partition::renumbered(labels) };
            fit = self.refit(groups, &fit)?;
        }
        let action = "Nodes move to the groups that explain them best, and groups are cut or merged. \
                      Each try is weighed by its evidence.";
        self.stage.record(|| {
            Step::of_partition(action, &fit.groups.labels).with_objective(fit.evidence())
        });
        self.trace.push(fit.evidence().max(self.trace.last().copied().unwrap_or(f64::MIN)));
        Ok(fit)
    }

    /// After wandering, each node goes where it most often fits best.
    pub fn conclude(&mut self, mut fit: Fit<'a>, fewest: usize) -> Result<Fit<'a>> {
        if !self.pace.draws {
            return Ok(fit);
        }
        let (count, mut votes) = (fit.groups.count, Vec::new());
        for _ in 0..VOTES {
            fit = self.sweep(fit, 1, count)?;
            votes.push(fit.placings.iter().map(|placing| placing.best).collect::<Vec<_>>());
        }
        let mut tally = Tally::new(count);
        let winner = |node: usize| {
            votes.iter().for_each(|round| tally.add(round[node], 1.0));
            tally.take_largest().unwrap_or_default().0
        };
        let groups = Partition::renumbered((0..fit.placings.len()).map(winner).collect());
        if groups.count < fewest { Ok(fit) } else { self.refit(groups, &fit) }
    }

    /// The partition with the most evidence on the way down from `fit`.
    pub fn simplify(&mut self, mut fit: Fit<'a>) -> Result<Fit<'a>> {
        let (mut best, mut fruitless) = ((fit.evidence(), fit.groups.clone()), 0);
        while fit.groups.count > 2 && !fit.has_dissolved() && fruitless < self.pace.patience {
            fit = self.merge_some(&fit, 2)?;
            fruitless += 1;
            if fit.evidence() > best.0 {
                (best, fruitless) = ((fit.evidence(), fit.groups.clone()), 0);
            }
        }
        self.settle(best.1, 2)
    }

    pub fn merge_down(&mut self, mut fit: Fit<'a>, count: usize) -> Result<Fit<'a>> {
        while fit.groups.count > count {
            fit = self.merge_some(&fit, count)?;
        }
        self.sweep(fit, self.pace.sweeps, count)
    }

    /// Merges the pairs that gain by it or, if none does, the few that lose least.
    fn merge_some(&mut self, fit: &Fit<'a>, fewest: usize) -> Result<Fit<'a>> {
        let (count, pairs) = (fit.groups.count, likely_pairs(fit));
        let mut ranked: Vec<_> = fit.gains_of_merging(&pairs).into_iter().zip(pairs).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let gaining = ranked.partition_point(|pair| pair.0 > 0.0);
        let spare = count - fewest;
        let (tried, most) = match gaining {
            0 => (ranked.len(), (spare / 8).max(1)),
            _ => (gaining, spare.div_ceil(3)),
        };
        let mut is_taken = vec![false; count];
        let disjoint = ranked[..tried].iter().filter(|&&(_, (a, b))| {
            let is_free = !is_taken[a as usize] && !is_taken[b as usize];
            [a, b].iter().for_each(|&group| is_taken[group as usize] |= is_free);
            is_free
        });
        let mut joined: Vec<u32> = (0..count as u32).collect();
        disjoint.take(most).for_each(|&(_, (a, b))| joined[b as usize] = a);
        let merged = fit.groups.clone().compose(&Partition::renumbered(joined));
        let merged = self.refit(merged, fit)?;
        self.sweep(merged, self.pace.sweeps_after_merging, fewest)
    }
}

/// For each group, how many pairs of groups would be better as one.
pub(super) fn merges_per_group(fit: &Fit) -> f64 {
    let gains = fit.gains_of_merging(&likely_pairs(fit));
    gains.iter().filter(|&&gain| gain > 0.0).count() as f64 / fit.groups.count as f64
}

/// Each group with those that its members would most often choose instead, or else with the next.
fn likely_pairs(fit: &Fit) -> Vec<(u32, u32)> {
    let count = fit.groups.count;
    let (mut pairs, mut tally) = (Vec::new(), Tally::new(count));
    for (members, group) in fit.groups.members().iter().zip(0..).filter(|_| count > 1) {
        tally.add((group + 1) % count as u32, 0.5);
        let rivals = members.iter().filter_map(|&node| fit.placings[node as usize].rival);
        rivals.for_each(|rival| tally.add(rival, 1.0));
        let mut partners: Vec<_> = tally.drain().collect();
        partners.sort_by(|a, b| b.1.total_cmp(&a.1));
        let nearest = partners.iter().take(PARTNERS);
        pairs.extend(nearest.map(|&(other, _)| (other.min(group), other.max(group))));
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
