//! Sets kept as ascending lists.

/// Beyond this ratio of lengths, the short list is looked up in the long one. That keeps a hub
/// from costing its degree at each of its neighbours.
const LOPSIDED: usize = 16;

/// The items in both lists, in ascending order.
pub(crate) fn intersection<'a>(a: &'a [u32], b: &'a [u32]) -> impl Iterator<Item = u32> {
    let (short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let is_lopsided = long.len() > LOPSIDED * short.len();
    short.iter().copied().filter(move |&item| {
        let below = |&other: &u32| other < item;
        let skipped = if is_lopsided {
            long.partition_point(below)
        } else {
            long.iter().take_while(|other| below(other)).count()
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
