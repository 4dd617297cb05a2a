//! A stable sort that is compiled once. The standard one is compiled anew for each call, which adds
//! about a kilobyte to the page's download, so it is kept for the loops where speed counts.

use std::cmp::Ordering;

pub(crate) trait CompactSort<T> {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn compact_sort_by_key<Key: Ord>(&mut self, key: impl Fn(&T) -> Key) {
        self.compact_sort_by(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (a, b) in
            sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b])).into_iter().enumerate()
        {
            self.swap(a, b);
        }
    }
}

/// Returns, for each index in turn, the index to swap it with.
#[inline(never)]
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    order.sort_by(|&a, &b| compare(a, b));
    let (mut item_at, mut place_of) = (Vec::from_iter(0..count), Vec::from_iter(0..count));
    for (place, item) in order.iter_mut().enumerate() {
        let (from, displaced) = (place_of[*item], item_at[place]);
        (item_at[from], place_of[displaced], *item) = (displaced, from, from);
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::{seeded, shuffled};

    #[test]
    fn it_orders_as_the_standard_stable_sort_does() {
        for count in 0..60 {
            let mut ours = shuffled(count, &mut seeded(count as u64));
            let mut standard = ours.clone();
            ours.compact_sort_by_key(|item| item % 7);
            standard.sort_by_key(|item| item % 7);
            assert_eq!(ours, standard);
        }
    }
}
