//! Colours that hold still from one result to the next.

use rustc_hash::FxHashSet;

use super::Shares;
use crate::numeric::Tally;

/// Communities less alike than this, by Jaccard's index, are not the same one.
const LEAST_LIKENESS: f64 = 0.1;

/// For each community of `later`, the community of `earlier` that it carries on, if any. The most
/// alike pairs are matched first, and each community once.
pub(super) fn matches(earlier: &Shares, later: &Shares) -> Vec<Option<u32>> {
    let (before, mut shared) = (earlier.members(), Tally::new(earlier.count));
    let mut pairs = Vec::new();
    for (at, members) in later.members().iter().enumerate() {
        let held = members.iter().flat_map(|&(node, _)| earlier.of_node(node as usize));
        held.for_each(|(other, _)| shared.add(other, 1.0));
        pairs.extend(shared.drain().map(|(other, both)| {
            (both / ((members.len() + before[other as usize].len()) as f64 - both), at, other)
        }));
    }
    pairs.retain(|pair| pair.0 >= LEAST_LIKENESS);
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut matched, mut taken) = (vec![None; later.count], FxHashSet::default());
    for (_, at, other) in pairs {
        if matched[at].is_none() && taken.insert(other) {
            matched[at] = Some(other);
        }
    }
    matched
}

/// A place in the palette for each community of `later`: that of its match, or else the first that
/// is free.
pub(crate) fn match_colours(earlier: &Shares, colours: &[u32], later: &Shares) -> Vec<u32> {
    let matched = matches(earlier, later).into_iter();
    let kept: Vec<Option<u32>> = matched.map(|at| colours.get(at? as usize).copied()).collect();
    let taken: FxHashSet<u32> = kept.iter().flatten().copied().collect();
    let mut free = (0..).filter(|colour| !taken.contains(colour));
    kept.iter().filter_map(|own| own.or_else(|| free.next())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn the_larger_part_of_a_split_keeps_the_colour_and_the_other_gets_a_free_one() {
        let earlier = Shares::of(&cover(9, &[&[0, 1, 2, 3, 4], &[5, 6, 7, 8]]));
        let later = Shares::of(&cover(9, &[&[5, 6, 7, 8], &[0, 1, 2], &[3, 4]]));
        assert_eq!(match_colours(&earlier, &[0, 2], &later), [2, 0, 1]);
    }
}
