//! Sums by key, in a hash table that is about as small as the input and so stays in the cache.

/// With this many slots, the keys of a short list seldom collide.
const MIN_SLOTS: usize = 512;

/// A hash table with linear probing, for when a [`Tally`](super::Tally) over all keys would not fit
/// in the cache.
#[derive(Default)]
pub(crate) struct HashTally {
    /// Each slot holds an index into `sums` plus 1, or 0 if empty. All are empty between calls.
    slots: Vec<u32>,
    sums: Vec<Sum>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sum {
    pub key: u32,
    /// The index of the key's first occurrence in the input.
    pub first_index: u32,
    pub total: f64,
    slot: u32,
}

impl HashTally {
    /// Sums `amounts` by key, in order of first occurrence. Every key must be below `key_count`.
    #[inline]
    pub fn sum_by_key(&mut self, keys: &[u32], amounts: &[f64], key_count: usize) -> &[Sum] {
        let slot_count = (2 * keys.len().min(key_count)).next_power_of_two().max(MIN_SLOTS);
        let Self { slots, sums } = self;
        sums.clear();
        if slots.len() < slot_count {
            slots.resize(slot_count, 0);
        }
        let slots = &mut slots[..slot_count];
        let shift = 32 - slot_count.trailing_zeros();
        for ((&key, &amount), first_index) in keys.iter().zip(amounts).zip(0..) {
            let mut slot = (key.wrapping_mul(0x9e37_79b1) >> shift) as usize;
            loop {
                let Some(index) = slots[slot].checked_sub(1) else {
                    sums.push(Sum { key, first_index, total: amount + 0.0, slot: slot as u32 });
                    slots[slot] = sums.len() as u32;
                    break;
                };
                let sum = &mut sums[index as usize];
                if sum.key == key {
                    sum.total += amount;
                    break;
                }
                slot = (slot + 1) & (slot_count - 1);
            }
        }
        sums.iter().for_each(|sum| slots[sum.slot as usize] = 0);
        sums
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::numeric::{Tally, seeded};

    #[test]
    fn sums_and_their_order_match_a_tally() {
        let mut random = seeded(1);
        let mut hash_tally = HashTally::default();
        for (length, key_count) in [(0, 1), (900, 7), (900, 5000), (5, 5000)] {
            let keys: Vec<u32> = (0..length).map(|_| random.random_range(0..key_count)).collect();
            let amounts: Vec<f64> = keys.iter().map(|_| random.random_range(-1.0..1.0)).collect();
            let mut tally = Tally::new(key_count as usize);
            keys.iter().zip(&amounts).for_each(|(&key, &amount)| tally.add(key, amount));
            let found = hash_tally.sum_by_key(&keys, &amounts, key_count as usize).iter();
            assert!(found.map(|sum| (keys[sum.first_index as usize], sum.total)).eq(tally.drain()));
        }
    }
}
