//! Algorithms 1 to 3: EM over sparse topics and memberships.

use crate::error::Result;
use crate::network::BinaryFeatures;
use crate::numeric::{Lists, Tally};
use crate::parallel::{par_lists, sum_in_chunks};
use crate::progress::Stage;

/// A lighter term is dropped from a topic.
pub(super) const LEAST_WEIGHT: f64 = 1e-4;
/// The probability of a term that no topic has.
pub(super) const LEAST_PROBABILITY: f64 = 1e-9;
const TOLERANCE: f64 = 1e-4;
/// A hub expects every term, and is in very many communities. So a longer row is sorted, and searched.
const LONG_ROW: usize = 4096;

/// `(index, value)` in ascending order of index.
type Rows = Lists<(u32, f32)>;

pub(super) struct Estimate {
    term_count: usize,
    /// x: for each node, its terms.
    pub terms: Rows,
    reach: Lists<u32>,
    /// Φ: for each community, a distribution over terms.
    pub topics: Rows,
    /// Θ: for each node, a distribution over the communities in its reach.
    pub shares: Rows,
}

fn add_scaled(sum: &mut Tally, row: &[(u32, f32)], factor: f64) {
    row.iter().for_each(|&(index, value)| sum.add(index, factor * f64::from(value)));
}

fn total(row: &[(u32, f32)]) -> f64 {
    row.iter().map(|&(_, value)| f64::from(value)).sum()
}

/// Scales a row to a sum of 1, and puts it in order.
fn normalise(row: &mut [(u32, f32)]) {
    row.sort_unstable_by_key(|entry| entry.0);
    let sum = total(row) as f32;
    row.iter_mut().for_each(|entry| entry.1 /= sum);
}

impl Estimate {
    /// A topic starts as the sum of its seed's terms.
    pub fn new(
        features: &BinaryFeatures,
        seeds: &Lists<u32>,
        reach: Lists<u32>,
        stage: Stage,
    ) -> Result<Self> {
        let (terms, term_count) = (features.tf_idf(), features.len());
        let topics = par_lists(
            seeds.len(),
            stage,
            || Tally::new(term_count),
            |seed, sum, topic| {
                seeds[seed].iter().for_each(|&node| add_scaled(sum, &terms[node as usize], 1.0));
                topic.extend(sum.drain().map(|(term, weight)| (term, weight as f32)));
                normalise(topic);
            },
        )?;
        Ok(Self { term_count, terms, reach, topics, shares: Rows::default() })
    }

    /// Returns the log-likelihood of all nodes' terms after each round. `watch` sees the start, and then each round.
    pub fn fit(
        &mut self,
        most_rounds: u32,
        stage: Stage,
        watch: impl Fn(&Self, &[f64]),
    ) -> Result<Vec<f64>> {
        let mut values: Vec<f64> = Vec::new();
        self.shares = self.expected_shares(stage)?;
        let mut expected = self.expected_counts(stage)?;
        watch(self, &values);
        for round in 1..=most_rounds {
            self.topics = self.likelier_topics(&expected, stage)?;
            // By far the largest table, so two must not be alive at once.
            drop(expected);
            self.shares = self.expected_shares(stage)?;
            expected = self.expected_counts(stage)?;
            values.push(self.log_likelihood(&expected));
            watch(self, &values);
            stage.report(f64::from(round) / f64::from(most_rounds))?;
            if matches!(values[..], [.., before, now] if (now - before).abs() <= TOLERANCE * before.abs())
            {
                break;
            }
        }
        Ok(values)
    }

    /// The E-step (Eq. 12): each of a node's terms is shared out among the topics in its reach, in
    /// proportion to their weights for it. A node with none of their terms is shared evenly.
    pub fn expected_shares(&self, stage: Stage) -> Result<Rows> {
        let make = || (vec![0.0_f32; self.term_count], vec![0.0_f32; self.term_count]);
        par_lists(self.reach.len(), stage, make, |node, (sums, worth), shares| {
            let (own, reach) = (&self.terms[node], &self.reach[node]);
            let topics = || reach.iter().map(|&community| &self.topics[community as usize]);
            own.iter().for_each(|&(term, _)| sums[term as usize] = 0.0);
            topics().flatten().for_each(|&(term, weight)| sums[term as usize] += weight);
            for &(term, count) in own.iter().filter(|&&(term, _)| sums[term as usize] > 0.0) {
                worth[term as usize] = count / sums[term as usize];
            }
            let share = |topic: &[(u32, f32)]| {
                topic.iter().map(|&(term, weight)| weight * worth[term as usize]).sum()
            };
            shares.extend(
                reach.iter().copied().zip(topics().map(share)).filter(|&(_, share)| share > 0.0),
            );
            if shares.is_empty() {
                shares.extend(reach.iter().map(|&community| (community, 1.0)));
            }
            normalise(shares);
            own.iter().for_each(|&(term, _)| worth[term as usize] = 0.0);
        })
    }

    /// The M-step (Eq. 1, 2 and 11), with every topic found from the others' old values.
    /// θΦ is the sum of the members' `expected` counts, so θ itself is never needed.
    pub fn likelier_topics(&self, expected: &Rows, stage: Stage) -> Result<Rows> {
        let members = self.members();
        let make = || (Tally::new(self.term_count), vec![0.0_f32; self.term_count]);
        par_lists(members.len(), stage, make, |community, (observed, by_others), topic| {
            let (old, members) = (&self.topics[community], &members[community]);
            let mut own_part = 0.0;
            for &(node, share) in members {
                add_scaled(observed, &self.terms[node as usize], 1.0);
                own_part += f64::from(share) * total(&self.terms[node as usize]);
            }
            observed.iter().for_each(|(term, _)| by_others[term as usize] = 0.0);
            for &(node, _) in members {
                let (own, others) =
                    expected[node as usize].split_at(self.terms[node as usize].len());
                let mut add = |&(term, count): &(u32, f32)| by_others[term as usize] += count;
                own.iter().for_each(&mut add);
                if others.len() > LONG_ROW {
                    let find = |term: u32| others.binary_search_by_key(&term, |entry| entry.0).ok();
                    observed
                        .iter()
                        .filter_map(|(term, _)| find(term))
                        .for_each(|at| add(&others[at]));
                } else {
                    others.iter().for_each(add);
                }
            }
            old.iter()
                .for_each(|&(term, weight)| by_others[term as usize] -= own_part as f32 * weight);
            let by_others = |term: u32| f64::from(by_others[term as usize].max(0.0));

            let unexplained =
                observed.iter().map(|(term, count)| (term, (count - by_others(term)) / own_part));
            topic.extend(
                unexplained
                    .filter(|&(_, weight)| weight >= LEAST_WEIGHT)
                    .map(|(term, weight)| (term, weight as f32)),
            );
            normalise(topic);
            let length: f64 = observed.iter().map(|(_, count)| count).sum();
            let likelihood = |topic: &[(u32, f32)]| -> f64 {
                let weight = |term: u32| {
                    topic.binary_search_by_key(&term, |entry| entry.0).map_or(0.0, |at| topic[at].1)
                };
                let probability =
                    |term: u32| (by_others(term) + own_part * f64::from(weight(term))) / length;
                observed
                    .iter()
                    .map(|(term, count)| {
                        count * libm::log(probability(term).max(LEAST_PROBABILITY))
                    })
                    .sum()
            };
            if topic.is_empty() || likelihood(topic) <= likelihood(old) {
                topic.clear();
                topic.extend(old);
            }
            observed.clear();
        })
    }

    /// For each community, the nodes with a share in it.
    fn members(&self) -> Rows {
        let pairs = self.shares.iter().zip(0..).flat_map(|(shares, node)| {
            shares.iter().map(move |&(community, share)| (community as usize, (node, share)))
        });
        Lists::grouped(self.topics.len(), pairs)
    }

    /// For each node, its length times ΘₙΦ: the counts that the model expects.
    pub fn expected_counts(&self, stage: Stage) -> Result<Rows> {
        par_lists(
            self.shares.len(),
            stage,
            || Tally::new(self.term_count),
            |node, sum, row| {
                let length = total(&self.terms[node]);
                for &(community, share) in self.shares[node].iter().filter(|_| length > 0.0) {
                    add_scaled(sum, &self.topics[community as usize], length * f64::from(share));
                }
                // The node's own terms come first, in their order.
                row.extend(self.terms[node].iter().map(|&(term, _)| (term, sum.get(term) as f32)));
                self.terms[node].iter().for_each(|&(term, _)| sum.add(term, -sum.get(term)));
                row.extend(
                    sum.drain()
                        .filter(|&(_, count)| count > 0.0)
                        .map(|(term, count)| (term, count as f32)),
                );
                let others = &mut row[self.terms[node].len()..];
                if others.len() > LONG_ROW {
                    others.sort_unstable_by_key(|entry| entry.0);
                }
            },
        )
    }

    fn log_likelihood(&self, expected: &Rows) -> f64 {
        let of_node = |node: usize| -> f64 {
            let (own, length) = (&self.terms[node], total(&self.terms[node]));
            let log =
                |expected: f32| libm::log((f64::from(expected) / length).max(LEAST_PROBABILITY));
            own.iter()
                .zip(&expected[node])
                .map(|(seen, expected)| f64::from(seen.1) * log(expected.1))
                .sum()
        };
        sum_in_chunks(self.shares.len(), |nodes| {
            nodes.filter(|&node| !self.reach[node].is_empty()).map(of_node).sum()
        })
    }
}
