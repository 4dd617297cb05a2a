//! Looks for the partition that the model supports best, at a scale that a person can read.

use std::ops::Range;

use super::model::Fit;
use super::observed::Observed;
use super::settle::{Pace, Settler, merges_per_group};
use super::views::{View, cut_within};
use crate::error::Result;
use crate::numeric::seeded;
use crate::partition::Partition;
use crate::progress::Stage;
use crate::progress::Step;

/// From this efficiency on, nodes are sure of their groups.
const CRISP: f64 = 1.3;
/// Groups are cut this much finer, to see whether they hold more.
const FINER: usize = 3;
const FEWEST_PIECES: usize = 12;
const FEW_PIECES: [usize; 3] = [2, 3, 5];
const MOST_CUTS: usize = 3;
/// Pieces of true groups want to merge again. With fewer such pairs, the pieces are groups too.
const FEW_MERGES: f64 = 0.2;
const LESS_EFFICIENT: f64 = 0.97;
/// So many times the broad groups must keep such a share of their efficiency.
const WORTH_MORE_GROUPS: [(usize, f64); 2] = [(2, 0.85), (4, 1.0)];
/// In a larger network, only the leading view is followed up.
const MOST_NODES_FOR_ALL_VIEWS: usize = 10_000;
/// Of the progress bar.
const SHARE_FOR_VIEWS: f64 = 0.25;

pub(super) struct Search<'a> {
    pub settler: Settler<'a>,
    views: Vec<View<'a>>,
    outlines: Vec<Partition>,
    /// The view with the most efficient outline.
    lead: usize,
    /// Whether the groups hold smaller ones, which were passed over.
    pub is_nested: bool,
    pub seed: u64,
}

impl<'a> Search<'a> {
    /// `of_links` is their outline, if it is made already.
    pub fn new(
        observed: &'a Observed,
        of_links: Option<&Partition>,
        seed: u64,
        stage: Stage<'a>,
    ) -> Result<Self> {
        let mut settler = Settler {
            observed,
            pace: Pace::CAUTIOUS,
            random: seeded(seed),
            stage: stage.slice(SHARE_FOR_VIEWS, 1.0),
            trace: Vec::new(),
            fits_made: 0,
        };
        let views = View::all(observed, seed, stage.slice(0.0, SHARE_FOR_VIEWS))?;
        let (mut outlines, mut efficiencies) = (Vec::new(), Vec::new());
        for view in &views {
            let ready = of_links.filter(|_| matches!(view, View::Links(_))).cloned();
            let fit = settler.fit(ready.map_or_else(|| view.outline(seed, stage), Ok)?)?;
            stage.record(|| {
                let action = match view {
                    View::Links(_) => "A first outline comes from the links alone.",
                    View::Space { .. } => "A first outline comes from the attributes.",
                };
                Step::of_partition(action, &fit.groups.labels).with_objective(fit.evidence())
            });
            efficiencies.push(fit.efficiency());
            outlines.push(fit.groups);
        }
        let lead = highest(efficiencies.iter().copied());
        Ok(Self { settler, views, outlines, lead, is_nested: false, seed })
    }

    pub fn run(&mut self) -> Result<Fit<'a>> {
        let found = self.most_readable();
        self.settler.stage = self.settler.stage.without_progress();
        found
    }

    /// The broad groups if they are nested, and else the groups with the most evidence.
    fn most_readable(&mut self) -> Result<Fit<'a>> {
        let broad = self.settler.settle(self.outlines[self.lead].clone(), 1)?;
        if broad.efficiency() < CRISP {
            self.settler.pace = Pace::WANDERING;
            return self.most_evident(None);
        }
        self.settler.pace = Pace::GREEDY;
        let finer = self.finer(self.lead, &broad)?;
        let keeps_dividing = finer.evidence() > broad.evidence()
            && finer.efficiency() < LESS_EFFICIENT * broad.efficiency()
            && merges_per_group(&finer) < FEW_MERGES;
        if !keeps_dividing {
            let best = self.most_evident(Some(finer))?;
            let is_worth_it = |&(times, share): &(usize, f64)| {
                best.effective_count() < times * broad.effective_count()
                    || best.efficiency() >= share * broad.efficiency()
            };
            if WORTH_MORE_GROUPS.iter().all(is_worth_it) {
                return Ok(best);
            }
        }
        (self.is_nested, self.settler.pace) = (true, Pace::CAUTIOUS);
        Ok(broad)
    }

    /// The links are the first view, where there are any.
    pub fn outline_of_links(&self) -> Partition {
        self.outlines[0].clone()
    }

    fn is_large(&self) -> bool {
        self.settler.observed.node_count() > MOST_NODES_FOR_ALL_VIEWS
    }

    fn followed_views(&self) -> Range<usize> {
        if self.is_large() { self.lead..self.lead + 1 } else { 0..self.views.len() }
    }

    /// More groups than `fit` has, as a view would cut them.
    fn finer(&mut self, view: usize, fit: &Fit) -> Result<Fit<'a>> {
        let Settler { observed, stage, .. } = self.settler;
        let count = (FINER * fit.effective_count()).max(FEWEST_PIECES);
        let pieces = match &self.views[view] {
            View::Links(graph) if self.is_large() => {
                cut_within(graph, &fit.groups, self.seed, stage)?
            }
            view => {
                view.pieces(count.min(observed.node_count() / FINER).max(2), self.seed, stage)?
            }
        };
        self.settler.settle(pieces, 2)
    }

    /// Merges down from the outlines, and then from finer cuts while the groups grow in number.
    /// `finer` is the first cut of the leading view, if that is made already.
    fn most_evident(&mut self, mut finer: Option<Fit<'a>>) -> Result<Fit<'a>> {
        let mut fits = Vec::new();
        for view in self.followed_views() {
            let settled = self.settler.settle(self.outlines[view].clone(), 2)?;
            fits.push(self.settler.simplify(settled)?);
            // Many faint groups may dissolve before they have merged into the few true ones.
            for count in FEW_PIECES.into_iter().filter(|_| finer.is_none()) {
                if let space @ View::Space { .. } = &self.views[view] {
                    let pieces = space.pieces(count, self.seed, self.settler.stage)?;
                    fits.push(self.settler.settle(pieces, 2)?);
                }
            }
        }
        let mut best = best_of(fits);
        for _ in 0..MOST_CUTS {
            let before = best.effective_count();
            let mut merged = Vec::new();
            for view in self.followed_views() {
                let ready = finer.take_if(|_| self.is_large());
                let pieces = ready.map_or_else(|| self.finer(view, &best), Ok)?;
                merged.push(self.settler.simplify(pieces)?);
            }
            best = best_of([best].into_iter().chain(merged).collect());
            if 2 * best.effective_count() < 3 * before {
                break;
            }
        }
        Ok(best)
    }

    /// The best partition into `count` groups, or as near below that as the network can be cut.
    pub fn with_count(&mut self, found: Fit<'a>, count: usize) -> Result<Fit<'a>> {
        let (stage, mut starts) = (self.settler.stage, vec![found.groups]);
        for view in self.followed_views() {
            for pieces in [count, 2 * count] {
                starts.push(self.views[view].pieces(pieces, self.seed, stage)?);
            }
        }
        let count = starts.iter().map(|start| start.count).max().unwrap_or(1).min(count);
        let mut fits = Vec::new();
        for start in starts.into_iter().filter(|start| start.count >= count) {
            let settled = self.settler.settle(start, count)?;
            fits.push(self.settler.merge_down(settled, count)?);
        }
        self.settler.conclude(best_of(fits), count)
    }
}

/// Groups that have dissolved into chance cost next to nothing, but are no answer.
fn best_of(mut fits: Vec<Fit>) -> Fit {
    let merit = |fit: &Fit| if fit.has_dissolved() { f64::MIN } else { fit.evidence() };
    fits.swap_remove(highest(fits.iter().map(merit)))
}

/// The place of the highest value; of equals, the first.
fn highest(values: impl Iterator<Item = f64>) -> usize {
    values.enumerate().min_by(|a, b| b.1.total_cmp(&a.1)).map_or(0, |best| best.0)
}
