//! Four-lane arithmetic: `simd128` in WebAssembly, SSE2 or NEON natively.
//!
//! `wide` has `exp`, `ln` and `reduce_add`, but they fuse or reorder operations to suit the
//! processor. The functions here use only operations whose rounding IEEE 754 fixes.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use bytemuck::cast;
pub(crate) use wide::f32x4;
use wide::i32x4;

pub(crate) const LANES: usize = 4;
const MANTISSA_BITS: i32 = 23;

#[inline(always)]
pub(crate) fn splat(value: f32) -> f32x4 {
    f32x4::splat(value)
}

#[inline(always)]
pub(crate) fn sum_lanes(vector: f32x4) -> f32 {
    let [a, b, c, d] = vector.to_array();
    (a + c) + (b + d)
}

/// Returns `(2ⁿ, rest)` such that eˣ = 2ⁿ·(1 + rest), for |x| up to 80.
#[inline(always)]
fn split_exp(x: f32x4) -> (f32x4, f32x4) {
    // Adding 1.5·2²³ rounds to a whole number, and leaves it in the low bits.
    let rounder = splat(12_582_912.0);
    let shifted = x * splat(LOG2_E) + rounder;
    let exponent = shifted - rounder;
    let power = cast((cast::<_, i32x4>(shifted) + i32x4::splat(127)) << MANTISSA_BITS);
    // ln 2 is split in two parts, the first short enough for an exact product.
    let r = x - exponent * splat(355.0 / 512.0) + exponent * splat(2.121_944_4e-4);
    let r2 = r * r;
    let low = splat(1.0 / 2.0) + r * splat(1.0 / 6.0);
    let high = splat(1.0 / 24.0) + r * splat(1.0 / 120.0) + r2 * splat(1.0 / 720.0);
    (power, r + r2 * (low + r2 * high))
}

/// eˣ, for |x| up to 80.
#[inline(always)]
pub(crate) fn exp(x: f32x4) -> f32x4 {
    let (power, rest) = split_exp(x);
    power * rest + power
}

/// eˣ − 1, accurate near zero, for |x| up to 80.
#[inline(always)]
pub(crate) fn exp_m1(x: f32x4) -> f32x4 {
    let (power, rest) = split_exp(x);
    power * rest + (power - f32x4::ONE)
}

/// 2·artanh(s) = ln((1 + s) / (1 − s)), for |s| up to 1/3.
#[inline(always)]
fn twice_artanh(s: f32x4) -> f32x4 {
    let s2 = s * s;
    let s4 = s2 * s2;
    let low = splat(2.0) + s2 * splat(2.0 / 3.0);
    let middle = splat(2.0 / 5.0) + s2 * splat(2.0 / 7.0);
    let high = splat(2.0 / 9.0) + s2 * splat(2.0 / 11.0);
    s * (low + s4 * (middle + s4 * high))
}

/// ln x, for positive normal x.
#[inline(always)]
pub(crate) fn ln(x: f32x4) -> f32x4 {
    let bits: i32x4 = cast(x);
    let exponent: i32x4 = (bits - cast::<_, i32x4>(splat(FRAC_1_SQRT_2))) >> MANTISSA_BITS;
    let mantissa: f32x4 = cast(bits - (exponent << MANTISSA_BITS));
    let s = (mantissa - f32x4::ONE) / (mantissa + f32x4::ONE);
    exponent.round_float() * splat(LN_2) + twice_artanh(s)
}

/// ln(1 + x), accurate near zero, for x from 0 to 1.
#[inline(always)]
pub(crate) fn ln_1p(x: f32x4) -> f32x4 {
    twice_artanh(x / (x + splat(2.0)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_matches(
        approximation: fn(f32x4) -> f32x4,
        exact: fn(f64) -> f64,
        from: f64,
        to: f64,
    ) {
        for step in 0..=2000 {
            let x = (from * libm::pow(to / from, f64::from(step) / 2000.0)) as f32;
            let (got, want) =
                (f64::from(approximation(splat(x)).to_array()[0]), exact(f64::from(x)));
            assert!((got - want).abs() <= 1e-6 * want.abs(), "at {x}: {got}, not {want}");
        }
    }

    #[test]
    fn functions_agree_with_libm_to_six_digits() {
        assert_matches(exp, libm::exp, 1e-9, 80.0);
        assert_matches(exp, libm::exp, -1e-9, -80.0);
        assert_matches(exp_m1, libm::expm1, 1e-9, 80.0);
        assert_matches(ln, libm::log, 1e-30, 1e30);
        assert_matches(ln_1p, libm::log1p, 1e-20, 1.0);
    }
}
