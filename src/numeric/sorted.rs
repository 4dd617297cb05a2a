//! Sets kept as ascending lists.

/// Beyond this ratio of lengths, the long list is searched by bisection, not scanned. That keeps a
/// hub from costing its degree at each of its neighbours.
const BINARY_SEARCH_RATIO: usize = 16;

/// The items in both lists, in ascending order.
pub(crate) fn intersection<'a>(a: &'a [u32], b: &'a [u32]) -> impl Iterator<Item = u32> {
    let (short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let use_binary_search = long.len() > BINARY_SEARCH_RATIO * short.len();
    short.iter().copied().filter(move |&item| {
        let is_below = |&other: &u32| other < item;
        let skipped = if use_binary_search {
            long.partition_point(is_below)
        } else {
            long.iter().take_while(|other| is_below(other)).count()
        };
        long = &long[skipped..];
        long.first() == Some(&item)
    })
}

/// Each index at which two sparse vectors both have a value, with those values.
pub(crate) fn matching_entries<'a>(
    a: &'a [(u32, f32)],
    mut b: &'a [(u32, f32)],
) -> impl Iterator<Item = (u32, f32, f32)> {
    a.iter().filter_map(move |&(index, value)| {
        b = &b[b.iter().take_while(|entry| entry.0 < index).count()..];
        b.first().filter(|entry| entry.0 == index).map(|entry| (index, value, entry.1))
    })
}
