//! HashTally by key, for when few of many keys are met.

/// No sum of amounts comes to minus zero.
const NOT_MET: f64 = -0.0;

/// Adding is constant time, and clearing costs as much as the keys met.
pub(crate) struct Tally {
    sums: Vec<f64>,
    keys: Vec<u32>,
}

impl Tally {
    pub fn new(key_count: usize) -> Self {
        Self { sums: vec![NOT_MET; key_count], keys: Vec::new() }
    }

    pub fn add(&mut self, key: u32, amount: f64) {
        let sum = &mut self.sums[key as usize];
        if sum.to_bits() == NOT_MET.to_bits() {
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

    /// Empties the tally. Returns the key with the largest sum; of equals, the lowest.
    pub fn take_largest(&mut self) -> Option<(u32, f64)> {
        self.drain().max_by(|a, b| a.1.total_cmp(&b.1).then(b.0.cmp(&a.0)))
    }

    /// Yields the sums in the order that their keys were met, and leaves the tally empty.
    /// The iterator must be run to its end.
    pub fn drain(&mut self) -> impl Iterator<Item = (u32, f64)> {
        self.keys
            .drain(..)
            .map(|key| (key, std::mem::replace(&mut self.sums[key as usize], NOT_MET)))
    }
}
