//! Keeps the communities' colours the same from one result to the next.

use rustc_hash::FxHashSet;

use super::Memberships;
use crate::numeric::{CompactSort, Tally};

/// Two communities with a lower Jaccard index than this are never matched.
const MIN_JACCARD: f64 = 0.1;

/// Matches each community of `later` to the community of `earlier` that it continues, if any. The
/// matching is greedy by Jaccard index, and uses each community once.
pub(super) fn greedy_matching(earlier: &Memberships, later: &Memberships) -> Vec<Option<u32>> {
    let earlier_members = earlier.members();
    let mut overlaps = Tally::new(earlier.count);
    let mut pairs = Vec::new();
    for (community, members) in later.members().iter().enumerate() {
        let memberships = members.iter().flat_map(|&(node, _)| earlier.of_node(node as usize));
        memberships.for_each(|(other, _)| overlaps.add(other, 1.0));
        pairs.extend(overlaps.drain().map(|(other, overlap)| {
            let union = (members.len() + earlier_members[other as usize].len()) as f64 - overlap;
            (overlap / union, community, other)
        }));
    }
    pairs.retain(|&(jaccard, ..)| jaccard >= MIN_JACCARD);
    pairs.compact_sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut matched = vec![None; later.count];
    let mut taken = FxHashSet::default();
    for (_, community, other) in pairs {
        if matched[community].is_none() && taken.insert(other) {
            matched[community] = Some(other);
        }
    }
    matched
}

/// Gives each community of `later` a palette index: that of its match, or else the first free one.
pub(crate) fn match_colours(
    earlier: &Memberships,
    colours: &[u32],
    later: &Memberships,
) -> Vec<u32> {
    let matched = greedy_matching(earlier, later).into_iter();
    let kept: Vec<Option<u32>> =
        matched.map(|community| colours.get(community? as usize).copied()).collect();
    let taken: FxHashSet<u32> = kept.iter().flatten().copied().collect();
    let mut free = (0..).filter(|colour| !taken.contains(colour));
    kept.iter().filter_map(|colour| colour.or_else(|| free.next())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::cover;

    #[test]
    fn the_larger_part_of_a_split_keeps_the_colour_and_the_other_gets_a_free_one() {
        let earlier = Memberships::of(&cover(9, &[&[0, 1, 2, 3, 4], &[5, 6, 7, 8]]));
        let later = Memberships::of(&cover(9, &[&[5, 6, 7, 8], &[0, 1, 2], &[3, 4]]));
        assert_eq!(match_colours(&earlier, &[0, 2], &later), [2, 0, 1]);
    }
}
