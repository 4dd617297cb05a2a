//! One-way scores: Eq. 8 to 12 of Maccagnola, Fersini, Djennadi and Messina (2015). Each community
//! is compared with the true group that it matches best by Jaccard's index.

use super::Overlaps;

/// All scores but `equivalence` are means over the communities.
#[derive(Debug, Default)]
pub(super) struct Matches {
    pub precision: f64,
    pub recall: f64,
    pub f_measure: f64,
    pub jaccard: f64,
    /// The share of true groups that are some community's best match.
    pub equivalence: f64,
}

pub(super) fn best_matches(overlaps: &Overlaps) -> Matches {
    let [found, truth] = &overlaps.sides;
    let mut means = Matches::default();
    let count = found.sizes.len() as f64;
    let mut is_matched = vec![false; truth.sizes.len()];
    for (size, candidates) in found.sizes.iter().zip(found.shared.iter()) {
        let jaccard =
            |&(group, shared): &(u32, f64)| shared / (size + truth.sizes[group as usize] - shared);
        let best =
            candidates.iter().max_by(|a, b| jaccard(a).total_cmp(&jaccard(b)).then(b.0.cmp(&a.0)));
        if let Some(best @ &(group, shared)) = best {
            let true_size = truth.sizes[group as usize];
            means.precision += shared / size / count;
            means.recall += shared / true_size / count;
            means.f_measure += 2.0 * shared / (size + true_size) / count;
            means.jaccard += jaccard(best) / count;
            is_matched[group as usize] = true;
        }
    }
    let matched = is_matched.iter().filter(|&&is_matched| is_matched).count();
    Matches { equivalence: matched as f64 / is_matched.len().max(1) as f64, ..means }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, cover};

    #[test]
    fn worked_example_on_labelled_nodes() {
        let truth = cover(9, &[&[0, 1, 2, 3], &[4, 5], &[6]]);
        // Nodes 7 and 8 have no label, so these are {0, 1, 2} and {3, 4, 5}.
        let found = cover(9, &[&[0, 1, 2, 7], &[3, 4, 5], &[7, 8]]);
        let [found, truth] = found.restricted_to_assigned(&truth);
        let matches = best_matches(&Overlaps::between(&found, &truth));
        assert_close(matches.precision, (1.0 + 2.0 / 3.0) / 2.0, 1e-12);
        assert_close(matches.recall, (3.0 / 4.0 + 1.0) / 2.0, 1e-12);
        assert_close(matches.f_measure, (6.0 / 7.0 + 4.0 / 5.0) / 2.0, 1e-12);
        assert_close(matches.jaccard, (3.0 / 4.0 + 2.0 / 3.0) / 2.0, 1e-12);
        assert_close(matches.equivalence, 2.0 / 3.0, 1e-12);
    }
}
