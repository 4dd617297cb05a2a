//! Sums by key in a sparse accumulator, for when few of many possible keys occur.

/// Marks a key that has not occurred. No sum is minus zero, since `add` turns −0 into +0.
const ABSENT: f64 = -0.0;

/// Adding takes constant time, and clearing takes time in proportion to the keys that occurred.
pub(crate) struct Tally {
    sums: Vec<f64>,
    keys: Vec<u32>,
}

impl Tally {
    pub fn new(key_count: usize) -> Self {
        Self { sums: vec![ABSENT; key_count], keys: Vec::new() }
    }

    pub fn add(&mut self, key: u32, amount: f64) {
        let sum = &mut self.sums[key as usize];
        if sum.to_bits() == ABSENT.to_bits() {
            self.keys.push(key);
        }
        *sum += amount + 0.0;
    }

    pub fn get(&self, key: u32) -> f64 {
        self.sums[key as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, f64)> {
        self.keys.iter().map(|&key| (key, self.get(key)))
    }

    pub fn clear(&mut self) {
        self.drain().for_each(drop);
    }

    /// Empties the tally. Returns the key with the largest sum. A tie goes to the lowest key.
    pub fn take_largest(&mut self) -> Option<(u32, f64)> {
        self.drain().max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0)))
    }

    /// Yields the sums in order of their keys' first occurrence, and leaves the tally empty.
    /// The iterator must be run to its end.
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, f64)> {
        self.keys
            .drain(..)
            .map(|key| (key, std::mem::replace(&mut self.sums[key as usize], ABSENT)))
    }
}
