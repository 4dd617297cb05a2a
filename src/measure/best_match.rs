//! Two-sided best-match scores: Eq. 8 of Yang, McAuley and Leskovec (2013).

use super::Overlaps;

pub(super) fn f1(overlaps: &Overlaps) -> f64 {
    best_match(overlaps, |shared, size_sum| 2.0 * shared / size_sum)
}

pub(super) fn jaccard(overlaps: &Overlaps) -> f64 {
    best_match(overlaps, |shared, size_sum| shared / (size_sum - shared))
}

fn best_match(overlaps: &Overlaps, similarity: fn(f64, f64) -> f64) -> f64 {
    let means = overlaps.both_ways().map(|(side, other)| {
        let best = side.sizes.iter().zip(side.shared.iter()).map(|(size, matches)| {
            let similarity_to = |&(group, shared): &(u32, f64)| {
                similarity(shared, size + other.sizes[group as usize])
            };
            matches.iter().map(similarity_to).fold(0.0, f64::max)
        });
        best.sum::<f64>() / side.sizes.len().max(1) as f64
    });
    (means[0] + means[1]) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, cover};

    #[test]
    fn worked_example() {
        let truth = cover(8, &[&[0, 1, 2, 3], &[4, 5]]);
        let found = cover(8, &[&[0, 1, 2], &[3, 4, 5], &[6, 7]]);
        let overlaps = Overlaps::between(&found, &truth);
        // The first two match with F1 6/7 and 4/5, and Jaccard 3/4 and 2/3. The third matches
        // nothing.
        let (f1s, jaccards) = (6.0 / 7.0 + 4.0 / 5.0, 3.0 / 4.0 + 2.0 / 3.0);
        assert_close(f1(&overlaps), (f1s / 2.0 + f1s / 3.0) / 2.0, 1e-12);
        assert_close(jaccard(&overlaps), (jaccards / 2.0 + jaccards / 3.0) / 2.0, 1e-12);
    }

    #[test]
    fn finding_nothing_scores_zero() {
        assert_eq!(f1(&Overlaps::between(&cover(3, &[]), &cover(3, &[&[0, 1]]))), 0.0);
    }
}
