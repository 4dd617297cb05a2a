//! Algorithm 1: rounds of EM, in the paper's form or in one whose likelihood only rises.
//!
//! Topics that share their members all correct the same error under Eq. 11, so it overshoots. By
//! default a topic goes only a part of the way, and a round counts only if the likelihood rises.
//! Where Eq. 11 never raises it, as can happen with tight bounds, the topics go towards the M-step
//! of PLSA (Hofmann 1999) instead. That is no better elsewhere, since it can give a topic no new term.

use super::Update;
use super::estimate::{Estimate, SparseRows, add_scaled, normalise, total};
use crate::error::Result;
use crate::numeric::Tally;
use crate::parallel::par_lists;
use crate::progress::Stage;

/// EM ends once a round changes the log-likelihood by at most this share of it.
const TOLERANCE: f64 = 1e-4;
/// The shares of the way to Eq. 11's topics. Each is used until it fails to raise the likelihood.
/// Half the way already passes the peak on text.
const STEP_SIZES: [f64; 2] = [0.25, 0.0625];

impl Estimate {
    /// Returns the log-likelihood of all nodes' terms after each round's E-step, at which point
    /// `on_round` is called.
    pub fn fit(
        &mut self,
        update: Update,
        max_rounds: u32,
        stage: Stage,
        on_round: impl Fn(&Self, &[f64]),
    ) -> Result<Vec<f64>> {
        let (mut expected, mut previous) = self.evaluate(stage)?;
        let (mut log_likelihoods, mut failures) = (vec![previous], 0);
        on_round(self, &log_likelihoods);
        while log_likelihoods.len() < max_rounds as usize {
            let topics = match (update, STEP_SIZES.get(failures)) {
                (Update::Paper, _) => self.m_step(&expected, stage)?,
                (_, Some(&size)) => self.towards(&self.m_step(&expected, stage)?, size, stage)?,
                (_, None) => {
                    self.towards(&self.plsa_step(&expected, stage)?, STEP_SIZES[0], stage)?
                }
            };
            // The expected counts are by far the largest table, so two must not be alive at once.
            drop(expected);
            let old_topics = std::mem::replace(&mut self.topics, topics);
            let current;
            (expected, current) = self.evaluate(stage)?;
            if update == Update::Monotone && current <= previous {
                drop(expected);
                self.topics = old_topics;
                expected = self.evaluate(stage)?.0;
                failures += 1;
                if failures >= STEP_SIZES.len() + usize::from(log_likelihoods.len() == 1) {
                    break;
                }
                continue;
            }
            log_likelihoods.push(current);
            on_round(self, &log_likelihoods);
            stage.report(log_likelihoods.len() as f64 / f64::from(max_rounds))?;
            if (current - previous).abs() <= TOLERANCE * previous.abs() {
                break;
            }
            previous = current;
        }
        Ok(log_likelihoods)
    }

    fn towards(&self, proposed: &SparseRows, size: f64, stage: Stage) -> Result<SparseRows> {
        par_lists(
            proposed.len(),
            stage,
            || Tally::new(self.term_count),
            |community, sum, topic| {
                add_scaled(sum, &self.topics[community], 1.0 - size);
                add_scaled(sum, &proposed[community], size);
                topic.extend(sum.drain().map(|(term, weight)| (term, weight as f32)));
                normalise(topic);
            },
        )
    }

    /// A topic becomes the sum of those parts of its members' terms that it is responsible for.
    pub fn plsa_step(&self, expected: &SparseRows, stage: Stage) -> Result<SparseRows> {
        let members = self.members(stage)?;
        par_lists(
            members.len(),
            stage,
            || Tally::new(self.term_count),
            |community, ratios, topic| {
                for &(node, share) in &members[community] {
                    let terms = &self.terms[node as usize];
                    let scale = f64::from(share) * total(terms);
                    let counts = terms.iter().zip(&expected[node as usize]);
                    for (&(term, count), &(_, expected)) in counts.filter(|pair| pair.1.1 > 0.0) {
                        ratios.add(term, scale * f64::from(count) / f64::from(expected));
                    }
                }
                let scaled = |&(term, weight): &(u32, f32)| {
                    (term, (f64::from(weight) * ratios.get(term)) as f32)
                };
                topic.extend(
                    self.topics[community].iter().map(scaled).filter(|entry| entry.1 > 0.0),
                );
                normalise(topic);
                ratios.clear();
            },
        )
    }
}
