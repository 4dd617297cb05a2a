//! Each community's topic weights, by gradient ascent on its modularity under one topic (Eq. 6).
//!
//! Every weight starts at 1, with all others held there, so each is one thread's own job.

use super::exchange::{Weighing, topic_term};
use super::similarity::vectors;
use crate::error::Result;
use crate::numeric::Lists;
use crate::numeric::simd::{LANES, f32x4, splat};
use crate::parallel::par_lists;
use crate::progress::Stage;

/// These three are the authors'.
pub(super) const PENALTY: f64 = 0.1;
const FIRST_STEP: f64 = 0.05;
const STEP_GROWTH: f64 = 1.2;
const MOST_STEPS: usize = 60;
const LEAST_CHANGE: f64 = 1e-3;

pub(super) fn topic_weights(weighing: &Weighing, stage: Stage) -> Result<Lists<f32>> {
    let Weighing { graph, similarities, groups, link_weight, .. } = weighing;
    let (members, topic_count) = (groups.members(), similarities.topic_count);
    let totals = par_lists(topic_count, stage, Vec::new, |topic, all, total| {
        all.clear();
        all.extend(graph.nodes().flat_map(|node| similarities.at(node).map(|each| each[topic])));
        total.push(2.0 * weigh(all, *link_weight, 1.0)[0]);
    })?;
    let make = || (Vec::new(), Vec::new());
    let weights =
        par_lists(groups.count * topic_count, stage, make, |job, (inner, leaving), weight| {
            let (group, topic) = (job / topic_count, job % topic_count);
            inner.clear();
            leaving.clear();
            for &node in &members[group] {
                for (&other, each) in graph.neighbours(node).iter().zip(similarities.at(node)) {
                    match groups.labels[other as usize] as usize == group {
                        true => inner.extend((node < other).then_some(each[topic])),
                        false => leaving.push(each[topic]),
                    }
                }
            }
            weight
                .push(Problem::new(inner, leaving, *link_weight, totals[topic][0]).ascend() as f32);
        })?;
    let padding = std::iter::repeat_n(0.0, similarities.width() - topic_count);
    Ok(weights
        .items()
        .chunks(topic_count)
        .map(|own| own.iter().copied().chain(padding.clone()))
        .collect())
}

/// The total of Eq. 7 over edges with these similarities, and its derivative.
fn weigh(similarities: &[f32], link_weight: f32, topic_weight: f64) -> [f64; 2] {
    let term = |similarity: f32x4| {
        topic_term(link_weight, similarity, splat(topic_weight as f32)).map(f32x4::to_array)
    };
    let mut sums = [[0.0; LANES]; 2];
    let mut add = |terms: [[f32; LANES]; 2], lanes: usize| {
        for (sums, terms) in sums.iter_mut().zip(terms) {
            sums.iter_mut().zip(terms).take(lanes).for_each(|(sum, term)| *sum += f64::from(term));
        }
    };
    vectors(similarities).for_each(|four| add(term(four), LANES));
    similarities.as_chunks::<LANES>().1.iter().for_each(|&one| add(term(splat(one)), 1));
    sums.map(|lanes| lanes.iter().sum())
}

/// One community under one topic.
pub(super) struct Problem<'a> {
    /// The similarities of the edges inside it, and of those that leave it.
    inner: &'a [f32],
    leaving: &'a [f32],
    link_weight: f32,
    /// What the other ends give the leaving edges, and the sum of all degrees bar this community's
    /// part.
    by_others: f64,
    rest: f64,
    /// All degrees over this community's inner ones, at the start.
    scale: f64,
}

impl<'a> Problem<'a> {
    /// `total` is the sum of all degrees when every weight is 1.
    pub fn new(inner: &'a [f32], leaving: &'a [f32], link_weight: f32, total: f64) -> Self {
        let [inside, by_others] = [inner, leaving].map(|edges| weigh(edges, link_weight, 1.0)[0]);
        let rest = (total - 4.0 * inside - 2.0 * by_others).max(0.0);
        Self {
            inner,
            leaving,
            link_weight,
            by_others,
            rest,
            scale: total / (4 * inner.len().max(1)) as f64,
        }
    }

    /// The community's term of modularity, scaled and penalised, and its derivative.
    pub fn at(&self, weight: f64) -> [f64; 2] {
        let [inside, inside_slope] =
            weigh(self.inner, self.link_weight, weight).map(|each| 4.0 * each);
        let [out, out_slope] = weigh(self.leaving, self.link_weight, weight);
        let (volume, volume_slope) = (inside + out + self.by_others, inside_slope + out_slope);
        let (total, total_slope) = (inside + 2.0 * out + self.rest, inside_slope + 2.0 * out_slope);
        let share =
            |part: f64, slope: f64| (part / total, (slope - part / total * total_slope) / total);
        let ((kept, kept_slope), (size, size_slope)) =
            (share(inside, inside_slope), share(volume, volume_slope));
        [
            self.scale * (kept - size * size) - PENALTY * weight * weight,
            self.scale * (kept_slope - 2.0 * size * size_slope) - 2.0 * PENALTY * weight,
        ]
    }

    pub fn ascend(&self) -> f64 {
        let (mut weight, mut step) = (1.0, FIRST_STEP);
        let [mut value, mut slope] = self.at(weight);
        for _ in 0..MOST_STEPS {
            let next = (weight + step * slope).max(0.0);
            let [next_value, next_slope] = self.at(next);
            let change = (next - weight).abs();
            if next_value > value {
                (weight, value, slope, step) = (next, next_value, next_slope, step * STEP_GROWTH);
            } else {
                step /= 2.0;
            }
            if change < LEAST_CHANGE * step.min(1.0) {
                break;
            }
        }
        // The penalty alone takes a weight towards zero, but never there.
        if weight < 10.0 * LEAST_CHANGE { 0.0 } else { weight }
    }
}
