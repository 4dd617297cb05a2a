//! HashTally by key in a table about as small as the input, which so stays in the cache.

/// Enough that the keys of a short list seldom collide.
const FEWEST_SLOTS: usize = 512;

/// For when there are far more keys than a [`Tally`](super::Tally) could hold close at hand.
#[derive(Default)]
pub(crate) struct HashTally {
    /// A place in `met`, from 1. All are 0 between calls.
    slots: Vec<u32>,
    met: Vec<Sum>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Sum {
    pub key: u32,
    /// Where the key first stood.
    pub first: u32,
    pub total: f64,
    slot: u32,
}

impl HashTally {
    /// In the order that the keys are met. They are below `key_count`.
    #[inline]
    pub fn of(&mut self, keys: &[u32], amounts: &[f64], key_count: usize) -> &[Sum] {
        let size = (2 * keys.len().min(key_count)).next_power_of_two().max(FEWEST_SLOTS);
        let Self { slots, met } = self;
        met.clear();
        if slots.len() < size {
            slots.resize(size, 0);
        }
        let slots = &mut slots[..size];
        let shift = 32 - size.trailing_zeros();
        for ((&key, &amount), first) in keys.iter().zip(amounts).zip(0..) {
            let mut slot = (key.wrapping_mul(0x9e37_79b1) >> shift) as usize;
            loop {
                let Some(at) = slots[slot].checked_sub(1) else {
                    met.push(Sum { key, first, total: amount + 0.0, slot: slot as u32 });
                    slots[slot] = met.len() as u32;
                    break;
                };
                let sum = &mut met[at as usize];
                if sum.key == key {
                    sum.total += amount;
                    break;
                }
                slot = (slot + 1) & (size - 1);
            }
        }
        met.iter().for_each(|sum| slots[sum.slot as usize] = 0);
        met
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::numeric::{Tally, seeded};

    #[test]
    fn sums_and_their_order_are_a_tallys() {
        let (mut random, mut sums) = (seeded(1), HashTally::default());
        for (length, key_count) in [(0, 1), (900, 7), (900, 5000), (5, 5000)] {
            let keys: Vec<u32> = (0..length).map(|_| random.random_range(0..key_count)).collect();
            let amounts: Vec<f64> = keys.iter().map(|_| random.random_range(-1.0..1.0)).collect();
            let mut tally = Tally::new(key_count as usize);
            keys.iter().zip(&amounts).for_each(|(&key, &amount)| tally.add(key, amount));
            let found = sums.of(&keys, &amounts, key_count as usize).iter();
            assert!(found.map(|sum| (keys[sum.first as usize], sum.total)).eq(tally.drain()));
        }
    }
}
