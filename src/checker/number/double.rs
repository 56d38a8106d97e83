//! Doubles that are known exactly.

use std::hint::black_box;

/// Whether this thread rounds to nearest and keeps subnormal numbers, as Rust assumes and every bound here needs.
/// A host program can change either, for instance by loading a library that was built with `-ffast-math`.
pub(crate) fn has_default_rounding() -> bool {
    // Both results are nearest to 1. Each directed rounding moves one of them.
    let (one, tiny) = (black_box(1.0), black_box(power_of_two(-60)));
    // Half the least normal number is subnormal. It is lost if such results, or such operands, count as zero.
    let subnormal = black_box(black_box(f64::MIN_POSITIVE) * 0.5);
    one + tiny == 1.0 && one - tiny == 1.0 && subnormal * 2.0 == f64::MIN_POSITIVE
}

/// 2^k, for k from −1022 to 1023.
#[inline]
pub(super) fn power_of_two(k: i64) -> f64 {
    f64::from_bits(((k + 1023) as u64) << 52)
}

/// The next double up if a step is wanted, without a branch. No step may be wanted from −0, +∞ or NaN.
///
/// Doubles of one sign are in the order of their bits, which count away from zero.
#[inline(always)]
pub(super) fn step_up_if(x: f64, is_wanted: bool) -> f64 {
    let bits = x.to_bits() as i64;
    let step = if bits < 0 { -1 } else { 1 };
    f64::from_bits(bits.wrapping_add(step & -i64::from(is_wanted)) as u64)
}

/// Knuth's sum: the nearest double to `a + b`, and exactly by how much it falls short, whichever term is the larger.
/// A sum that is zero is exact. The shortfall is NaN if a term is not finite, or if any step overflows.
#[inline(always)]
pub(super) fn rounded_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part = sum - a;
    (sum, (a - (sum - part)) + (b - part))
}
