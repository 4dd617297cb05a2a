//! NMI and ARI. Each node counts in its strongest community, and unassigned nodes form one group.

use crate::cover::Cover;
use crate::numeric::x_ln_x;

/// The group sizes of two partitions, and of their intersection.
pub(super) struct Contingency {
    node_count: f64,
    sizes: [Vec<f64>; 3],
}

impl Contingency {
    pub fn between(a: &Cover, b: &Cover) -> Self {
        let (a, b) = (a.primary_communities(), b.primary_communities());
        let joint: Vec<_> = a.iter().copied().zip(b.iter().copied()).collect();
        Self { node_count: a.len() as f64, sizes: [sizes(a), sizes(b), sizes(joint)] }
    }

    fn sums(&self, of_size: impl Fn(f64) -> f64) -> [f64; 3] {
        self.sizes.each_ref().map(|sizes| sizes.iter().map(|&size| of_size(size)).sum())
    }

    /// Mutual information over the arithmetic mean of the two entropies.
    pub fn nmi(&self) -> f64 {
        let [a, b, joint] = self.sums(|size| -x_ln_x(size / self.node_count));
        if a + b == 0.0 { 1.0 } else { 2.0 * (a + b - joint) / (a + b) }
    }

    /// The adjusted Rand index of Hubert and Arabie (1985).
    pub fn ari(&self) -> f64 {
        let pairs = |size: f64| size * (size - 1.0) / 2.0;
        let [a, b, joint] = self.sums(pairs);
        if a == joint && b == joint {
            return 1.0;
        }
        let expected = a * b / pairs(self.node_count);
        (joint - expected) / ((a + b) / 2.0 - expected)
    }
}

fn sizes<Label: Ord>(mut labels: Vec<Label>) -> Vec<f64> {
    labels.sort_unstable();
    labels.chunk_by(|a, b| a == b).map(|group| group.len() as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, cover};

    #[test]
    fn worked_example() {
        let halves = cover(6, &[&[0, 1, 2], &[3, 4, 5]]);
        let thirds = cover(6, &[&[0, 1], &[2, 3], &[4, 5]]);
        let table = Contingency::between(&halves, &thirds);
        // The middle third hides one bit, so 2/3 of a bit is shared; the entropies are 1 and log₂3.
        assert_close(table.nmi(), (2.0 / 3.0) / ((1.0 + libm::log2(3.0)) / 2.0), 1e-12);
        // Of 15 pairs, 6 and 3 are together and 2 in both: (2 − 18/15) / (9/2 − 18/15).
        assert_close(table.ari(), 8.0 / 33.0, 1e-12);
    }

    #[test]
    fn unassigned_nodes_form_one_group() {
        let table = Contingency::between(&cover(4, &[&[0, 1]]), &cover(4, &[&[0, 1], &[2, 3]]));
        assert_eq!((table.nmi(), table.ari()), (1.0, 1.0));
    }

    #[test]
    fn two_single_groups_agree() {
        let table = Contingency::between(&cover(3, &[&[0, 1, 2]]), &cover(3, &[]));
        assert_eq!((table.nmi(), table.ari()), (1.0, 1.0));
    }
}
