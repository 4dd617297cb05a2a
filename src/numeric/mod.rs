//! Building blocks that give the same bits on any number of threads, natively and in WebAssembly.

mod compact_sort;
mod hash_tally;
mod lists;
pub(crate) mod simd;
pub(crate) mod sorted;
mod tally;
mod typed_array;

use rand::SeedableRng;
use rand::seq::SliceRandom;

pub(crate) use compact_sort::CompactSort;
pub(crate) use hash_tally::HashTally;
pub(crate) use lists::Lists;
pub(crate) use tally::Tally;
#[cfg(any(target_arch = "wasm32", test))]
pub(crate) use typed_array::TypedArray;
pub(crate) use typed_array::{F32s, U32s};

/// A Bayes factor of 100, in nats, which Jeffreys (1961) calls decisive.
pub(crate) const DECISIVE: f64 = 2.0 * std::f64::consts::LN_10;

pub(crate) type Random = rand_pcg::Pcg64Mcg;

pub(crate) fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// Returns a random permutation of `0..count`.
pub(crate) fn shuffled(count: usize, random: &mut Random) -> Vec<u32> {
    let mut order: Vec<u32> = (0..count as u32).collect();
    order.shuffle(random);
    order
}

/// x·ln x, continued to 0 at 0.
pub(crate) fn x_ln_x(x: f64) -> f64 {
    if x > 0.0 { x * libm::log(x) } else { 0.0 }
}

/// Rounds to six significant digits, so that output shows no more than was computed.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().map_or(value, |parsed: f64| parsed + 0.0)
}
