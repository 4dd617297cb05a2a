//! A numeric column by its ranks, which no outlier or unit can sway.

use super::counts::Counts;
use crate::network::{Column, Network, Values, has_over_two_values};
use crate::numeric::CompactSort;

pub(super) struct Ranks<'a> {
    pub name: &'a str,
    /// The known values, in ascending order.
    sorted: Vec<f64>,
    /// For each node with a value, its index in `sorted` and its rank less the mean rank. Ties
    /// share a rank.
    by_node: Vec<Option<(u32, f64)>>,
    /// The variance of the ranks.
    pub variance: f64,
}

/// The Mann–Whitney test of a community's members against all other nodes.
pub(super) struct MannWhitney {
    /// The median of the members, and that of the other nodes.
    pub medians: [f64; 2],
    /// Cliff's delta: the probability that a member is above a non-member, less the probability
    /// that it is below.
    pub effect: f64,
    /// Half the square of the z-score: the log-likelihood ratio in the normal approximation.
    pub log_likelihood_ratio: f64,
}

/// The range of values that best tells a community's members from the other nodes.
pub(super) struct BestRange {
    pub bounds: [f64; 2],
    /// The median of the members in the range.
    pub median: f64,
    /// All members are counted, but of the other nodes only those that have a value.
    pub counts: Counts,
    /// The number of distinct values that the members have.
    pub value_count: usize,
}

impl<'a> Ranks<'a> {
    /// Ranks every numeric column, and sorts the columns by name. A column of two values is left
    /// out, since it is read as a category.
    pub fn of_numbers(network: &'a Network) -> Vec<Self> {
        let column_ranks = |column: &'a Column| match &column.values {
            Values::Number(values) if has_over_two_values(values) => {
                Some(Self::of(&column.name, values))
            }
            _ => None,
        };
        let mut columns: Vec<Self> = network.columns.iter().filter_map(column_ranks).collect();
        columns.compact_sort_by_key(|ranks| ranks.name);
        columns
    }

    pub fn of(name: &'a str, values: &[Option<f64>]) -> Self {
        let mut known: Vec<(f64, usize)> =
            values.iter().zip(0..).filter_map(|(value, node)| Some(((*value)?, node))).collect();
        known.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut by_node = vec![None; values.len()];
        let mut start = 0;
        let mut sum_of_squares = 0.0;
        for ties in known.chunk_by(|a, b| a.0 == b.0) {
            let rank = start as f64 + (ties.len() as f64 - known.len() as f64) / 2.0;
            for (&(_, node), index) in ties.iter().zip(start..) {
                by_node[node] = Some((index, rank));
            }
            sum_of_squares += rank * rank * ties.len() as f64;
            start += ties.len() as u32;
        }
        let variance = sum_of_squares / known.len() as f64;
        Self {
            name,
            sorted: known.into_iter().map(|(value, _)| value).collect(),
            by_node,
            variance,
        }
    }

    pub fn rank(&self, node: u32) -> Option<f64> {
        Some(self.by_node[node as usize]?.1)
    }

    pub fn value(&self, node: u32) -> Option<f64> {
        Some(self.sorted[self.by_node[node as usize]?.0 as usize])
    }

    /// The indices in `sorted` of the members that have a value, in ascending order.
    fn sorted_indices(&self, members: &[u32]) -> Vec<usize> {
        let known = members.iter().filter_map(|&node| self.by_node[node as usize]);
        let mut indices: Vec<usize> = known.map(|(index, _)| index as usize).collect();
        indices.sort_unstable();
        indices
    }

    /// Finds the range in which the share of the members most exceeds that of the other nodes
    /// (Kuiper's statistic), in one pass. With `in_whole_units`, fractions are dropped first.
    pub fn best_range(&self, members: &[u32], in_whole_units: bool) -> Option<BestRange> {
        let unit = |value: f64| if in_whole_units { value.floor() } else { value };
        let value_at = |index: usize| unit(self.sorted[index]);
        let indices = self.sorted_indices(members);
        let outsiders = self.sorted.len() - indices.len();
        // A cut between two values is the number of members below it, and the number of all nodes.
        let excess = |[inside, all]: [usize; 2]| {
            inside as f64 / members.len() as f64 - (all - inside) as f64 / outsiders as f64
        };
        let (mut lowest_cut, mut best, mut max_effect) = (None, None, 0.0);
        let (mut members_below, mut value_count) = (0, 0);
        for ties in indices.chunk_by(|&a, &b| value_at(a) == value_at(b)) {
            let [first, last] = [ties[0], ties[ties.len() - 1]];
            let value = value_at(first);
            // Searching the whole column is slow, and needless where no other node ties.
            let start = match first.checked_sub(1).map(value_at) == Some(value) {
                true => self.sorted.partition_point(|&other| unit(other) < value),
                false => first,
            };
            let end = match self.sorted.get(last + 1).map(|&next| unit(next)) == Some(value) {
                true => self.sorted.partition_point(|&other| unit(other) <= value),
                false => last + 1,
            };
            let (below, above) = ([members_below, start], [members_below + ties.len(), end]);
            let from = lowest_cut.filter(|&cut| excess(cut) < excess(below)).unwrap_or(below);
            if excess(above) - excess(from) > max_effect {
                (best, max_effect) = (Some([from, above]), excess(above) - excess(from));
            }
            (lowest_cut, members_below, value_count) = (Some(from), above[0], value_count + 1);
        }
        let [from, to] = best?;
        Some(BestRange {
            bounds: [from[1], to[1] - 1].map(value_at),
            median: value_at(indices[from[0].midpoint(to[0])]),
            counts: Counts {
                both: (to[0] - from[0]) as f64,
                members: members.len() as f64,
                holders: (to[1] - from[1]) as f64,
                nodes: (members.len() + outsiders) as f64,
            },
            value_count,
        })
    }

    /// Tests the members against the other nodes. Returns `None` unless both sides have a value.
    pub fn mann_whitney(&self, members: &[u32]) -> Option<MannWhitney> {
        let known = || members.iter().filter_map(|&node| self.by_node[node as usize]);
        let indices = self.sorted_indices(members);
        let (inside_count, outside_count) = (indices.len(), self.sorted.len() - indices.len());
        if inside_count == 0 || outside_count == 0 {
            return None;
        }
        let median = |count: usize, index: &dyn Fn(usize) -> usize| {
            self.sorted[index((count - 1) / 2)].midpoint(self.sorted[index(count / 2)])
        };
        let outsider_index = |nth: usize| {
            indices.iter().fold(nth, |index, &member| index + usize::from(member <= index))
        };
        let centred_rank_sum = known().map(|(_, rank)| rank).sum::<f64>();
        let pairs = inside_count as f64 * outside_count as f64;
        let variance = self.variance * pairs / (self.sorted.len() - 1) as f64;
        Some(MannWhitney {
            medians: [
                median(inside_count, &|nth| indices[nth]),
                median(outside_count, &outsider_index),
            ],
            effect: 2.0 * centred_rank_sum / pairs,
            log_likelihood_ratio: centred_rank_sum * centred_rank_sum / variance / 2.0,
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_best_range_agrees_with_trying_every_range() {
        let mut random = crate::numeric::seeded(1);
        for _ in 0..200 {
            let mut value = || random.random_bool(0.9).then(|| random.random_range(0..12).into());
            let values: Vec<Option<f64>> = (0..30).map(|_| value()).collect();
            let (members, others) = values.split_at(10);
            let effect = |[low, high]: [f64; 2]| {
                let count = |values: &[Option<f64>]| {
                    values.iter().flatten().filter(|value| (low..=high).contains(value)).count()
                        as f64
                };
                count(members) / 10.0 - count(others) / others.iter().flatten().count() as f64
            };
            let all = (0..144).map(|pair| effect([pair / 12, pair % 12].map(f64::from)));
            let found = Ranks::of("x", &values).best_range(&Vec::from_iter(0..10), false).unwrap();
            assert_close(effect(found.bounds), all.fold(0.0, f64::max), 1e-12);
            assert_close(found.counts.effect(), effect(found.bounds), 1e-12);
        }
    }

    #[test]
    fn the_test_agrees_with_counting_all_pairs() {
        let values = [5.0, 1.0, 9.0, 5.0, 2.0, 7.0, 3.0].map(Some);
        let ranks = Ranks::of("x", &[&values[..], &[None]].concat());
        let test = ranks.mann_whitney(&[0, 2, 5, 7]).unwrap();
        assert_eq!(test.medians, [7.0, 2.5]);
        // Of 12 pairs, the member is higher in 11 and tied in 1: U is 11.5, where chance gives 6.
        assert_close(test.effect, 11.0 / 12.0, 1e-12);
        // With one tie of two values, the variance of U is 12/12 · (8 − 6/42).
        assert_close(test.log_likelihood_ratio, 5.5 * 5.5 / (8.0 - 6.0 / 42.0) / 2.0, 1e-12);
    }
}
