//! Algorithms 2 and 3: the two steps of EM, over sparse topics and memberships.

use crate::error::Result;
use crate::network::BinaryFeatures;
use crate::numeric::{Lists, Tally};
use crate::parallel::{par_lists, sum_in_chunks};
use crate::progress::Stage;

/// A lighter term is dropped from a topic.
pub(super) const MIN_TERM_WEIGHT: f64 = 1e-4;
/// The probability of a term that no topic has.
pub(super) const MIN_PROBABILITY: f64 = 1e-9;
/// A longer row of expected counts is sorted, so that it can be searched instead of scanned. A hub
/// expects every term, and is in very many communities.
const MAX_UNSORTED_LEN: usize = 4096;

/// Each row holds `(index, value)` pairs in ascending order of index.
pub(super) type SparseRows = Lists<(u32, f32)>;

pub(super) struct Estimate {
    pub term_count: usize,
    /// The paper's x holds each node's terms, weighted by tf-idf.
    pub terms: SparseRows,
    /// The communities that each node may join, which are said to be in its reach.
    upper_bounds: Lists<u32>,
    /// Φ holds each community's distribution over terms.
    pub topics: SparseRows,
    /// Θ holds each node's distribution over the communities in its reach.
    pub memberships: SparseRows,
}

pub(super) fn add_scaled(sum: &mut Tally, row: &[(u32, f32)], factor: f64) {
    row.iter().for_each(|&(index, value)| sum.add(index, factor * f64::from(value)));
}

pub(super) fn total(row: &[(u32, f32)]) -> f64 {
    row.iter().map(|&(_, value)| f64::from(value)).sum()
}

/// Scales a row to a sum of 1, and puts it in order.
pub(super) fn normalise(row: &mut [(u32, f32)]) {
    row.sort_unstable_by_key(|entry| entry.0);
    let sum = total(row) as f32;
    row.iter_mut().for_each(|entry| entry.1 /= sum);
}

impl Estimate {
    /// A topic starts as the sum of its seed's terms.
    pub fn new(
        features: &BinaryFeatures,
        seeds: &Lists<u32>,
        upper_bounds: Lists<u32>,
        stage: Stage,
    ) -> Result<Self> {
        let terms = features.tf_idf();
        let term_count = features.len();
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
        Ok(Self { term_count, terms, upper_bounds, topics, memberships: SparseRows::default() })
    }

    /// Fits the memberships to the topics. Returns the expected counts and the log-likelihood.
    pub fn evaluate(&mut self, stage: Stage) -> Result<(SparseRows, f64)> {
        self.memberships = self.e_step(stage)?;
        let expected = self.expected_counts(stage)?;
        stage.check_cancelled()?;
        let log_likelihood = self.log_likelihood(&expected);
        Ok((expected, log_likelihood))
    }

    /// The E-step (Eq. 12): each of a node's terms is shared out among the topics in its reach, in
    /// proportion to their weights for it. A node with none of their terms is shared evenly.
    pub fn e_step(&self, stage: Stage) -> Result<SparseRows> {
        let new_scratch = || (vec![0.0_f32; self.term_count], vec![0.0_f32; self.term_count]);
        par_lists(self.upper_bounds.len(), stage, new_scratch, |node, scratch, memberships| {
            let (weight_sums, scaled_counts) = scratch;
            let node_terms = &self.terms[node];
            let allowed = &self.upper_bounds[node];
            let topics = || allowed.iter().map(|&community| &self.topics[community as usize]);
            node_terms.iter().for_each(|&(term, _)| weight_sums[term as usize] = 0.0);
            topics().flatten().for_each(|&(term, weight)| weight_sums[term as usize] += weight);
            for &(term, count) in
                node_terms.iter().filter(|&&(term, _)| weight_sums[term as usize] > 0.0)
            {
                scaled_counts[term as usize] = count / weight_sums[term as usize];
            }
            let share = |topic: &[(u32, f32)]| {
                topic.iter().map(|&(term, weight)| weight * scaled_counts[term as usize]).sum()
            };
            memberships.extend(
                allowed.iter().copied().zip(topics().map(share)).filter(|&(_, share)| share > 0.0),
            );
            if memberships.is_empty() {
                memberships.extend(allowed.iter().map(|&community| (community, 1.0)));
            }
            normalise(memberships);
            node_terms.iter().for_each(|&(term, _)| scaled_counts[term as usize] = 0.0);
        })
    }

    /// The M-step (Eq. 1, 2 and 11), with every topic found from the others' old values.
    /// θΦ is the sum of the members' `expected` counts, so θ itself is never needed.
    pub fn m_step(&self, expected: &SparseRows, stage: Stage) -> Result<SparseRows> {
        let members = self.members(stage)?;
        let new_scratch = || (Tally::new(self.term_count), vec![0.0_f32; self.term_count]);
        par_lists(members.len(), stage, new_scratch, |community, (observed, by_others), topic| {
            let old_topic = &self.topics[community];
            let members = &members[community];
            let mut mixture_weight = 0.0;
            for &(node, share) in members {
                add_scaled(observed, &self.terms[node as usize], 1.0);
                mixture_weight += f64::from(share) * total(&self.terms[node as usize]);
            }
            observed.iter().for_each(|(term, _)| by_others[term as usize] = 0.0);
            for &(node, _) in members {
                let (own_terms, other_terms) =
                    expected[node as usize].split_at(self.terms[node as usize].len());
                let mut add = |&(term, count): &(u32, f32)| by_others[term as usize] += count;
                own_terms.iter().for_each(&mut add);
                if other_terms.len() > MAX_UNSORTED_LEN {
                    let find =
                        |term: u32| other_terms.binary_search_by_key(&term, |entry| entry.0).ok();
                    observed
                        .iter()
                        .filter_map(|(term, _)| find(term))
                        .for_each(|index| add(&other_terms[index]));
                } else {
                    other_terms.iter().for_each(add);
                }
            }
            old_topic.iter().for_each(|&(term, weight)| {
                by_others[term as usize] -= mixture_weight as f32 * weight
            });
            let by_others = |term: u32| f64::from(by_others[term as usize].max(0.0));

            let unexplained = observed
                .iter()
                .map(|(term, count)| (term, (count - by_others(term)) / mixture_weight));
            topic.extend(
                unexplained
                    .filter(|&(_, weight)| weight >= MIN_TERM_WEIGHT)
                    .map(|(term, weight)| (term, weight as f32)),
            );
            normalise(topic);
            let length: f64 = observed.iter().map(|(_, count)| count).sum();
            let likelihood = |topic: &[(u32, f32)]| -> f64 {
                let weight = |term: u32| {
                    topic
                        .binary_search_by_key(&term, |entry| entry.0)
                        .map_or(0.0, |index| topic[index].1)
                };
                let probability = |term: u32| {
                    (by_others(term) + mixture_weight * f64::from(weight(term))) / length
                };
                observed
                    .iter()
                    .map(|(term, count)| count * libm::log(probability(term).max(MIN_PROBABILITY)))
                    .sum()
            };
            if topic.is_empty() || likelihood(topic) <= likelihood(old_topic) {
                topic.clear();
                topic.extend(old_topic);
            }
            observed.clear();
        })
    }

    /// Lists for each community the nodes with a share in it.
    pub fn members(&self, stage: Stage) -> Result<SparseRows> {
        let pairs = stage.until_cancelled(self.memberships.iter().zip(0..)).flat_map(
            |(memberships, node)| {
                memberships
                    .iter()
                    .map(move |&(community, share)| (community as usize, (node, share)))
            },
        );
        let members = Lists::grouped(self.topics.len(), pairs);
        stage.check_cancelled().map(|()| members)
    }

    /// Returns the term counts that the model expects of each node: its length times ΘₙΦ.
    pub fn expected_counts(&self, stage: Stage) -> Result<SparseRows> {
        par_lists(
            self.memberships.len(),
            stage,
            || Tally::new(self.term_count),
            |node, sum, row| {
                let length = total(&self.terms[node]);
                for &(community, share) in self.memberships[node].iter().filter(|_| length > 0.0) {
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
                let other_terms = &mut row[self.terms[node].len()..];
                if other_terms.len() > MAX_UNSORTED_LEN {
                    other_terms.sort_unstable_by_key(|entry| entry.0);
                }
            },
        )
    }

    fn log_likelihood(&self, expected: &SparseRows) -> f64 {
        let node_likelihood = |node: usize| -> f64 {
            let node_terms = &self.terms[node];
            let length = total(&self.terms[node]);
            let log =
                |expected: f32| libm::log((f64::from(expected) / length).max(MIN_PROBABILITY));
            node_terms
                .iter()
                .zip(&expected[node])
                .map(|(observed, expected)| f64::from(observed.1) * log(expected.1))
                .sum()
        };
        sum_in_chunks(self.memberships.len(), |nodes| {
            nodes.filter(|&node| !self.upper_bounds[node].is_empty()).map(node_likelihood).sum()
        })
    }
}
