//! A numeric column by its ranks, which no outlier or unit can sway.

use crate::network::{Column, Network, Values, has_over_two_values};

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
        columns.sort_by_key(|ranks| ranks.name);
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

    /// Tests the members against the other nodes. Returns `None` unless both sides have a value.
    pub fn mann_whitney(&self, members: &[u32]) -> Option<MannWhitney> {
        let known = || members.iter().filter_map(|&node| self.by_node[node as usize]);
        let mut indices: Vec<usize> = known().map(|(index, _)| index as usize).collect();
        indices.sort_unstable();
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
    use super::*;
    use crate::testing::assert_close;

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
