//! Directed rounding of + − × ÷ √ on processors with a fused multiply-add. Every result is the one that `inari` gives.
//!
//! `inari` switches the rounding mode twice in each operation, which takes several times as long as the operation. So finite numbers
//! are rounded to nearest, and the sign of the exact error tells whether to step outward. Unbounded intervals are left to `inari`.
//!
//! A fused `x·y + z` rounds only once. So it has the sign of the exact result, even if it underflows to a zero, and it is +0 if that
//! is exactly zero. It is one instruction on these processors, and not a call of libm.

use super::double::{rounded_sum, step_up_if};

pub(super) const NAME: &str = "inari";

/// The interval `[a, b]` as `[−a, b]`, so that both ends round up. It is undefined if they are NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair([f64; 2]);

/// An upper bound on an exact result, which counts only if the error is not NaN.
#[derive(Clone, Copy)]
struct Rounded {
    bound: f64,
    error: f64,
}

impl Rounded {
    /// The error has the sign of the nearest double less the exact result.
    #[inline(always)]
    fn new(nearest: f64, error: f64) -> Self {
        Self { bound: step_up_if(nearest, error.is_sign_negative()), error }
    }

    /// The error is NaN if a factor is infinite or NaN.
    #[inline(always)]
    fn product(x: f64, y: f64) -> Self {
        Self::new(x * y, (-x).mul_add(y, x * y))
    }

    /// For `y > 0`.
    #[inline(always)]
    fn quotient(x: f64, y: f64) -> Self {
        Self::new(x / y, (x / y).mul_add(y, -x))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self { bound: if self.bound > other.bound { self.bound } else { other.bound }, error: self.error + other.error }
    }
}

impl Pair {
    pub const UNDEFINED: Self = Self([f64::NAN; 2]);

    #[inline(always)]
    pub fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi && lo < f64::INFINITY && hi > f64::NEG_INFINITY { Self([-lo, hi]) } else { Self::UNDEFINED }
    }

    #[inline(always)]
    pub fn ends(self) -> Option<(f64, f64)> {
        let Self([minus_lo, hi]) = self;
        (!hi.is_nan()).then_some((-minus_lo, hi))
    }

    #[cold]
    fn by_inari(self, other: Self, operation: fn(inari::Interval, inari::Interval) -> inari::Interval) -> Self {
        let interval = |pair: Self| inari::Interval::try_from(pair.ends()?).ok();
        match interval(self).zip(interval(other)).map(|(x, y)| operation(x, y)) {
            Some(result) => Self::new(result.inf(), result.sup()),
            None => Self::UNDEFINED,
        }
    }

    #[inline(always)]
    fn from_ends(minus_lo: Rounded, hi: Rounded) -> Option<Self> {
        (!(minus_lo.error + hi.error).is_nan()).then_some(Self([minus_lo.bound, hi.bound]))
    }

    #[inline(always)]
    pub fn add(self, other: Self) -> Self {
        let end = |k: usize| {
            let (sum, shortfall) = rounded_sum(self.0[k], other.0[k]);
            Rounded { bound: step_up_if(sum, shortfall > 0.0), error: shortfall }
        };
        Self::from_ends(end(0), end(1)).unwrap_or_else(|| self.by_inari(other, |x, y| x + y))
    }

    #[inline(always)]
    pub fn neg(self) -> Self {
        let Self([minus_lo, hi]) = self;
        Self([hi, minus_lo])
    }

    /// `[a, b]·[c, d]`. For a fixed `t`, the product `t·y` is greatest at `y = d` if `t ≥ 0`, and otherwise at `y = c`.
    ///
    /// | End       | The greater of the greatest |
    /// | --------- | --------------------------- |
    /// | `−` lower | `(−a)·y` and `b·(−y)`       |
    /// | Upper     | `b·y` and `(−a)·(−y)`       |
    #[inline(always)]
    pub fn mul(self, other: Self) -> Self {
        let greatest = |t: f64, Self([minus_c, d]): Self| Rounded::product(t, if t >= 0.0 { d } else { -minus_c });
        let end = |k: usize| greatest(self.0[k], other).max(greatest(self.neg().0[k], other.neg()));
        Self::from_ends(end(0), end(1)).unwrap_or_else(|| self.by_inari(other, |x, y| x * y))
    }

    /// For a divisor that excludes zero. If it is negative both signs are changed, so that it is `[c, d]` with `c > 0`.
    /// Then `t/y` is greatest at `y = c` if `t ≥ 0`, and otherwise at `y = d`.
    #[inline(always)]
    pub fn div(self, other: Self) -> Self {
        let (Self(tops), Self([minus_c, d])) = if other.0[1] < 0.0 { (self.neg(), other.neg()) } else { (self, other) };
        let end = |k: usize| Rounded::quotient(tops[k], if tops[k] >= 0.0 { -minus_c } else { d });
        Self::from_ends(end(0), end(1)).unwrap_or_else(|| self.by_inari(other, |x, y| x / y))
    }

    /// The argument must be nonnegative. A root is too small exactly if its square is.
    #[inline]
    pub fn sqrt(self) -> Self {
        let [lo, hi] = self.0.map(f64::abs);
        let (least, most) = (lo.sqrt(), hi.sqrt());
        let ends = (Rounded::new(-least, (-least).mul_add(least, lo)), Rounded::new(most, most.mul_add(most, -hi)));
        Self::from_ends(ends.0, ends.1).unwrap_or_else(|| self.by_inari(self, |x, _| x.sqrt()))
    }
}
