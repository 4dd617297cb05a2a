//! Normalised mutual information for covers, divided by the larger entropy:
//! McDaid, Greene and Hurley (2011).

use super::{Overlaps, Side};
use crate::numeric::{Tally, x_ln_x};

pub(super) fn overlapping_nmi(overlaps: &Overlaps) -> f64 {
    let entropy = Entropy { node_count: overlaps.node_count };
    let entropies = overlaps
        .sides
        .each_ref()
        .map(|side| -> f64 { side.sizes.iter().map(|&size| entropy.of_community(size)).sum() });
    let max_entropy = entropies[0].max(entropies[1]);
    if max_entropy == 0.0 {
        // Each cover is empty or one group of everybody.
        let [a, b] = &overlaps.sides;
        return if a.sizes == b.sizes { 1.0 } else { 0.0 };
    }
    let conditional = overlaps.both_ways().map(|(side, other)| entropy.of_cover_given(side, other));
    (entropies[0] - conditional[0] + entropies[1] - conditional[1]) / 2.0 / max_entropy
}

struct Entropy {
    node_count: f64,
}

impl Entropy {
    fn term(&self, nodes: f64) -> f64 {
        -x_ln_x(nodes / self.node_count)
    }

    fn of_community(&self, size: f64) -> f64 {
        self.term(size) + self.term(self.node_count - size)
    }

    /// Returns H(X | Y), or `None` if Y is closer to the complement of X than to X.
    fn of_community_given(&self, size: f64, other_size: f64, shared: f64) -> Option<f64> {
        let agreeing = self.term(shared) + self.term(self.node_count - size - other_size + shared);
        let differing = self.term(size - shared) + self.term(other_size - shared);
        (agreeing >= differing).then(|| agreeing + differing - self.of_community(other_size))
    }

    fn of_cover_given(&self, side: &Side, other: &Side) -> f64 {
        // `of_community_given` accepts two disjoint communities only if one of them has over a
        // quarter of the nodes.
        let is_large = |size: f64| size > self.node_count / 4.0;
        let large_count = other.sizes.partition_point(|&size| is_large(size));
        let mut shared = Tally::new(other.sizes.len());
        let entropies = side.sizes.iter().zip(side.shared.iter()).map(|(&size, matches)| {
            matches.iter().for_each(|&(group, count)| shared.add(group, count));
            let always_tried = if is_large(size) { other.sizes.len() } else { large_count };
            let groups = matches.iter().map(|&(group, _)| group).chain(0..always_tried as u32);
            let given = |group: u32| {
                self.of_community_given(size, other.sizes[group as usize], shared.get(group))
            };
            let min_entropy = groups.filter_map(given).fold(self.of_community(size), f64::min);
            shared.clear();
            min_entropy
        });
        entropies.sum()
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::cover::{Community, Cover};
    use crate::numeric::seeded;
    use crate::testing::{assert_close, cover};

    /// Computes the score by the paper's definition, over every pair of communities and every node.
    fn by_definition(x: &Cover, y: &Cover) -> f64 {
        let n = x.node_count() as f64;
        let h = |count: f64| if count == 0.0 { 0.0 } else { -count * libm::log2(count / n) };
        let entropy = |c: &Community| h(c.members.len() as f64) + h(n - c.members.len() as f64);
        let given = |xi: &Community, yj: &Community| {
            let count = |in_x, in_y| {
                let fits =
                    |u: &u32| xi.members.contains(u) == in_x && yj.members.contains(u) == in_y;
                (0..n as u32).filter(fits).count() as f64
            };
            let (a, b) = (count(false, false), count(false, true));
            let (c, d) = (count(true, false), count(true, true));
            if h(a) + h(d) >= h(b) + h(c) {
                h(a) + h(b) + h(c) + h(d) - h(b + d) - h(a + c)
            } else {
                h(c + d) + h(a + b)
            }
        };
        let total = |x: &Cover| x.communities().iter().map(entropy).sum::<f64>();
        let conditional_entropy = |x: &Cover, y: &Cover| -> f64 {
            let min_entropy =
                |xi| y.communities().iter().map(|yj| given(xi, yj)).fold(f64::MAX, f64::min);
            x.communities().iter().map(min_entropy).sum()
        };
        (total(x) - conditional_entropy(x, y) + total(y) - conditional_entropy(y, x))
            / 2.0
            / total(x).max(total(y))
    }

    #[test]
    fn finding_one_of_two_independent_halves_scores_a_half() {
        let (truth, found) = (cover(4, &[&[0, 1], &[0, 2]]), cover(4, &[&[0, 1]]));
        assert_close(overlapping_nmi(&Overlaps::between(&found, &truth)), 0.5, 1e-12);
    }

    #[test]
    fn one_group_of_everybody_scores_zero() {
        let (truth, found) = (cover(4, &[&[0, 1], &[2, 3]]), cover(4, &[&[0, 1, 2, 3]]));
        assert_close(overlapping_nmi(&Overlaps::between(&found, &truth)), 0.0, 1e-12);
    }

    #[test]
    fn agrees_with_the_definition_on_random_covers() {
        let mut random = seeded(1);
        let mut random_cover = || {
            let groups = [0.01, 0.02, 0.1, 0.3, 0.7].map(|density| {
                Community::of((0..150).filter(|_| random.random_bool(density)).collect())
            });
            Cover::new(150, groups.to_vec())
        };
        for _ in 0..50 {
            let (x, y) = (random_cover(), random_cover());
            assert_close(overlapping_nmi(&Overlaps::between(&x, &y)), by_definition(&x, &y), 1e-10);
        }
    }
}
