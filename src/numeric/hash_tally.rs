//! Sums by key, in a hash table that is about as small as the input and so stays in the cache.

use std::hint::select_unpredictable;
use std::ops::Range;

/// With this many slots, the keys of a short list seldom collide.
const MIN_SLOTS: usize = 2048;

/// A hash table with linear probing, for when a [`Tally`](super::Tally) over all keys would not fit
/// in the cache.
#[derive(Default)]
pub(crate) struct HashTally {
    /// Each sum of every call has a serial number from 1, which its slot holds. So the slots of
    /// earlier calls count as empty, and need no clearing.
    slots: Vec<u32>,
    sums_made: u32,
}

impl HashTally {
    /// Sums the `amounts` in `span` by their `keys`, which must be below `key_count`. The sums
    /// overwrite both arrays from `start` on, in order of first occurrence. Returns where they end.
    #[inline]
    pub fn merge(
        &mut self,
        (keys, amounts): (&mut [u32], &mut [f64]),
        span: Range<usize>,
        start: usize,
        key_count: usize,
    ) -> usize {
        let slot_count = (2 * span.len().min(key_count)).next_power_of_two().max(MIN_SLOTS);
        if self.slots.len() < slot_count || self.sums_made >= u32::MAX - span.len() as u32 {
            *self = Self { slots: vec![0; slot_count.max(self.slots.len())], sums_made: 0 };
        }
        let (slots, first) = (&mut self.slots[..slot_count], self.sums_made + 1);
        let (keys, amounts) = (&mut keys[start..span.end], &mut amounts[start..span.end]);
        let shift = 32 - slot_count.trailing_zeros();
        let mut count = 0;
        for index in span.start - start..keys.len() {
            let (key, amount) = (keys[index], amounts[index]);
            (keys[count], amounts[count]) = (key, 0.0);
            let mut slot = (key.wrapping_mul(0x9e37_79b1) >> shift) as usize;
            // Whether a key is new is a toss of a coin, on which a branch would often guess wrong.
            let place = loop {
                let held = slots[slot].wrapping_sub(first) as usize;
                let place = select_unpredictable(held < count, held, count);
                if keys[place] == key {
                    break place;
                }
                slot = (slot + 1) & (slot_count - 1);
            };
            slots[slot] = first + place as u32;
            amounts[place] += amount;
            count += usize::from(place == count);
        }
        self.sums_made += count as u32;
        start + count
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::numeric::{Tally, seeded};

    #[test]
    fn sums_and_their_order_match_a_tally_even_as_the_serial_numbers_run_out() {
        let mut random = seeded(1);
        let mut hash_tally = HashTally { slots: vec![0; MIN_SLOTS], sums_made: u32::MAX - 1500 };
        for (length, key_count) in [(3, 1), (900, 7), (900, 5000), (900, 5000), (5000, 9000)] {
            let mut keys = Vec::from_iter((0..length).map(|_| random.random_range(0..key_count)));
            let mut amounts = Vec::from_iter(keys.iter().map(|_| random.random_range(-1.0..1.0)));
            let mut tally = Tally::new(key_count as usize);
            (3..length).for_each(|index| tally.add(keys[index], amounts[index]));
            let end = hash_tally.merge((&mut keys, &mut amounts), 3..length, 1, key_count as usize);
            assert!((1..end).map(|index| (keys[index], amounts[index])).eq(tally.drain()));
        }
    }
}
