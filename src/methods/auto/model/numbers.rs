//! Numbers: each column is Gaussian, with a mean for each group and one variance within them all.
//!
//! The means are drawn around the column's own, so those of small groups shrink towards it.

use libm::{exp, log, log1p};

use super::Scores;
use crate::numeric::x_ln_x;
use crate::partition::Partition;

/// What a column must gain to count: the price of saying its variance.
const LEAST_GAIN: f64 = 3.0;

/// A column with mean 0 and variance 1. A missing value is NaN.
pub(crate) struct Numbers {
    pub values: Vec<f32>,
    /// Ties set a floor, or groups of equal values would gain without limit.
    least_variance: f64,
}

impl Numbers {
    pub fn of(values: Vec<f32>) -> Self {
        let mut known: Vec<f32> = values.iter().copied().filter(|each| !each.is_nan()).collect();
        known.sort_unstable_by(f32::total_cmp);
        let share = |ties: &[f32]| ties.len() as f64 / known.len() as f64;
        let entropy: f64 = known.chunk_by(|a, b| a == b).map(|ties| -x_ln_x(share(ties))).sum();
        Self { values, least_variance: exp(1.0 - 2.0 * entropy).clamp(1e-3, 0.5) }
    }
}

#[derive(Clone, Copy, Default)]
struct Sums {
    count: f64,
    total: f64,
}

impl Sums {
    /// The part of the sum of squares that the mean accounts for.
    fn explained(self) -> f64 {
        self.total * self.total / self.count.max(1.0)
    }
}

struct ColumnFit<'a> {
    numbers: &'a Numbers,
    groups: Vec<Sums>,
    means: Vec<f64>,
    known: f64,
    /// The sum of squares within groups.
    residue: f64,
    variance: f64,
}

impl<'a> ColumnFit<'a> {
    fn new(numbers: &'a Numbers, Partition { labels, count }: &Partition) -> Self {
        let mut groups = vec![Sums::default(); *count];
        for (&value, &label) in numbers.values.iter().zip(labels).filter(|pair| !pair.0.is_nan()) {
            groups[label as usize].count += 1.0;
            groups[label as usize].total += f64::from(value);
        }
        let known: f64 = groups.iter().map(|sums| sums.count).sum();
        let residue = known - groups.iter().map(|sums| sums.explained()).sum::<f64>();
        let free = known - groups.iter().filter(|sums| sums.count > 0.0).count() as f64;
        let variance = ((residue + 1.0) / (free + 1.0)).clamp(numbers.least_variance, 0.999);
        let mut fit = Self { numbers, groups, means: Vec::new(), known, residue, variance };
        fit.means = fit.groups.iter().map(|&sums| fit.mean_of(sums)).collect();
        fit
    }

    /// How many members at the column's mean the prior is worth.
    fn prior_count(&self) -> f64 {
        self.variance / (1.0 - self.variance)
    }

    fn mean_of(&self, Sums { count, total }: Sums) -> f64 {
        total / (count + self.prior_count())
    }

    /// The price of a group's mean, once it is integrated out.
    fn price_of(&self, sums: Sums) -> f64 {
        let spread = self.variance + sums.count * (1.0 - self.variance);
        (log1p(sums.count / self.prior_count()) + sums.explained() / spread) / 2.0
    }

    fn gain(&self) -> f64 {
        (self.known * (1.0 - log(self.variance)) - self.residue / self.variance) / 2.0
            - self.groups.iter().map(|&sums| self.price_of(sums)).sum::<f64>()
            - LEAST_GAIN
    }

    fn gain_of_merging(&self, a: u32, b: u32) -> f64 {
        let (a, b) = (self.groups[a as usize], self.groups[b as usize]);
        let both = Sums { count: a.count + b.count, total: a.total + b.total };
        let lost = a.explained() + b.explained() - both.explained();
        self.price_of(a) + self.price_of(b)
            - self.price_of(both)
            - self.known / 2.0 * log1p(lost / (self.known * self.variance))
    }
}

pub(crate) struct NumberFit<'a> {
    /// Only those that tell the groups apart.
    columns: Vec<ColumnFit<'a>>,
    /// The log-likelihood over one mean for all.
    pub gain: f64,
}

impl<'a> NumberFit<'a> {
    pub fn new(columns: &'a [Numbers], groups: &Partition) -> Self {
        let fits = columns.iter().map(|numbers| ColumnFit::new(numbers, groups));
        let columns: Vec<_> = fits.filter(|fit| fit.gain() > 0.0).collect();
        Self { gain: columns.iter().map(ColumnFit::gain).sum(), columns }
    }

    pub fn score(&self, node: u32, scores: &mut Scores, trust: f64) {
        for column in &self.columns {
            let value = f64::from(column.numbers.values[node as usize]);
            if value.is_nan() {
                continue;
            }
            let Sums { count, total } = column.groups[scores.own as usize];
            let own_mean = column.mean_of(Sums { count: count - 1.0, total: total - value });
            let weight = trust / (2.0 * column.variance);
            for &group in &scores.candidates {
                let mean =
                    if group == scores.own { own_mean } else { column.means[group as usize] };
                scores.of_group[group as usize] -= weight * (value - mean) * (value - mean);
            }
        }
    }

    pub fn gain_of_merging(&self, a: u32, b: u32) -> f64 {
        self.columns.iter().map(|column| column.gain_of_merging(a, b)).sum()
    }
}
