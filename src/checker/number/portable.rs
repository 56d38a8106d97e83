//! Directed rounding of + − × ÷ √ from round-to-nearest IEEE arithmetic alone.
//!
//! Error-free transformations (Knuth's sum, Dekker's product) tell which way a result was rounded,
//! so it equals the hardware's. Near overflow and underflow they are not exact, and the result steps
//! one place outward instead.
//!
//! Only upward rounding is written out. To round `x` down is to round `−x` up and change the sign back.

use crate::checker::number::double::{rounded_sum, step_up_if};

pub(super) const NAME: &str = "portable";

/// `2^27 + 1`, Veltkamp's factor. It splits the 53 bits of a double into two parts of at most 26 bits, the second with
/// a sign of its own, so that the product of any two parts is a double.
const SPLITTER: f64 = 134_217_729.0;

/// Between these sizes Dekker's product is exact. Below the upper one, a number times [`SPLITTER`] cannot overflow.
/// Above the lower one, the last of a product's 106 bits is still above 2^−1074, the least double.
const SAFE_SIZES: std::ops::Range<f64> = 1e-280..1e280;

/// A closed interval, or NaN at both ends for "undefined". An infinite end means "unbounded", and is not a member.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    lo: f64,
    hi: f64,
}

impl Pair {
    pub const UNDEFINED: Self = Self { lo: f64::NAN, hi: f64::NAN };

    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY { Self { lo, hi } } else { Self::UNDEFINED }
    }

    #[inline]
    pub fn ends(self) -> Option<(f64, f64)> {
        (!self.lo.is_nan()).then_some((self.lo, self.hi))
    }

    #[inline]
    pub fn add(self, other: Self) -> Self {
        Self { lo: -sum_up(-self.lo, -other.lo), hi: sum_up(self.hi, other.hi) }
    }

    #[inline]
    pub fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }

    /// `[a, b]·[c, d]`. A product is monotone in each factor, so its extremes lie at corners.
    ///
    /// For a fixed `t`, let `G(t)` be the greatest `t·y`. It is `td` if `t ≥ 0`, and otherwise `tc`. If `d ≤ 0`, both signs are changed.
    ///
    /// | Case                | Lower end            | Upper end         |
    /// | ------------------- | -------------------- | ----------------- |
    /// | Either is undefined | NaN                  | NaN               |
    /// | `0 ≤ c`             | `−G(−a)`             | `G(b)`            |
    /// | `c < 0 < d`         | `−max(G(−a), G(−b))` | `max(G(a), G(b))` |
    #[inline]
    pub fn mul(self, other: Self) -> Self {
        let (Self { lo: a, hi: b }, Self { lo: c, hi: d }) =
            if other.hi <= 0.0 { (self.neg(), other.neg()) } else { (self, other) };
        let greatest = |t: f64| product_up(t, if t >= 0.0 { d } else { c });
        if a.is_nan() || c.is_nan() {
            Self::UNDEFINED
        } else if c >= 0.0 {
            Self { lo: -greatest(-a), hi: greatest(b) }
        } else {
            Self { lo: -greatest(-a).max(greatest(-b)), hi: greatest(a).max(greatest(b)) }
        }
    }

    /// `[a, b]/[c, d]`, for a divisor that excludes zero. If it is negative both signs are changed, so that `c > 0`.
    ///
    /// | Case        | Lower end | Upper end |
    /// | ----------- | --------- | --------- |
    /// | `0 < a`     | `a/d`     | `b/c`     |
    /// | `a ≤ 0 ≤ b` | `a/c`     | `b/c`     |
    /// | `b < 0`     | `a/c`     | `b/d`     |
    ///
    /// Of the divisor's ends only `d` can be infinite, and it divides only finite ends. So `∞/∞` never arises.
    #[inline]
    pub fn div(self, other: Self) -> Self {
        let (Self { lo: a, hi: b }, Self { lo: c, hi: d }) =
            if other.lo < 0.0 { (self.neg(), other.neg()) } else { (self, other) };
        let greatest = |top: f64| quotient_up(top, if top >= 0.0 { c } else { d });
        Self::new(-greatest(-a), greatest(b))
    }

    /// The argument must be nonnegative.
    pub fn sqrt(self) -> Self {
        // An IEEE root is the nearest double. Squaring shows that it is on the safe side; if not, its neighbour is.
        let (lo, hi) = (self.lo.sqrt(), self.hi.sqrt());
        Self::new(
            if product_up(lo, lo) <= self.lo { lo } else { lo.next_down() },
            if -product_up(-hi, hi) >= self.hi { hi } else { hi.next_up() },
        )
    }
}

#[inline]
fn sum_up(a: f64, b: f64) -> f64 {
    let (sum, shortfall) = rounded_sum(a, b);
    if shortfall.is_nan() { sum.next_up() } else { step_up_if(sum, shortfall > 0.0) }
}

/// A high and a low part whose sum is exactly `x`.
#[inline]
fn split(x: f64) -> (f64, f64) {
    let spread = x * SPLITTER;
    let high = spread - (spread - x);
    (high, x - high)
}

/// `a·b − product` exactly, for the rounded product, unless a step could overflow or underflow.
#[inline]
fn product_error(a: f64, b: f64, product: f64) -> Option<f64> {
    let is_safe = |x: f64| SAFE_SIZES.contains(&x.abs());
    let ((a_high, a_low), (b_high, b_low)) = (split(a), split(b));
    // Dekker's product: taken in this order, from the largest part to the smallest, no step rounds.
    let error = a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low;
    (is_safe(a) && is_safe(b) && is_safe(product)).then_some(error)
}

#[inline]
fn product_up(a: f64, b: f64) -> f64 {
    // An infinite end stands for finite numbers, and 0 times each of those is 0.
    if a == 0.0 || b == 0.0 {
        return 0.0;
    }
    let product = a * b;
    match product_error(a, b, product) {
        Some(error) => step_up_if(product, error > 0.0),
        None => step_up(product),
    }
}

/// For a positive divisor.
#[inline]
fn quotient_up(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    // The quotient is at least `a/b` if its product with `b`, rounded down, is at least `a`.
    if a == 0.0 || -product_up(-quotient, b) >= a { quotient } else { step_up(quotient) }
}

/// The next number up, except that −0 stays: it is a negative result that underflowed, and lies above it already.
#[inline]
fn step_up(x: f64) -> f64 {
    if x == 0.0 && x.is_sign_negative() { x } else { x.next_up() }
}
