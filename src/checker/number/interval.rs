//! Intervals with 53-bit ends: the fast arithmetic.

use super::backend::Pair;
use super::double::power_of_two;
use super::table::{self, Ball, Table};
use super::{Arithmetic, Enclosure, Precise, Rational, Real};
use crate::checker::budget;
use num_bigint::BigUint;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Ordering;
use std::sync::LazyLock;

/// A closed interval of real numbers, possibly unbounded, or undefined.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval(Pair);

impl Interval {
    /// A long fraction from its leading bits alone. `None` if they cannot tell between which two doubles it lies.
    fn long_fraction(x: &Rational) -> Option<Self> {
        let x = x.big();
        // The leading `length` bits of a whole number, and the power of two that they stand for.
        let leading = |n: &BigUint, length: i64| {
            let excess = n.bits() as i64 - length;
            Some((if excess >= 0 { n >> excess } else { n << -excess }.to_u128()?, excess))
        };
        let ((top, top_power), (bottom, bottom_power)) =
            (leading(x.numer().magnitude(), 127)?, leading(x.denom().magnitude(), 64)?);
        // The fraction lies between `top/(bottom + 1)` and `(top + 1)/bottom`. As `bottom ≥ 2^63` and the quotient is below 2^64,
        // it is less than 3 from the quotient.
        let quotient = u64::try_from(top / bottom).ok().filter(|quotient| *quotient > 0)?;
        let dropped = i64::from(quotient.ilog2()) + 1 - 53;
        let (kept, rest, power) = (quotient >> dropped, quotient % (1 << dropped), top_power - bottom_power + dropped);
        if !(3..(1 << dropped) - 3).contains(&rest) || !(-1000..900).contains(&power) {
            return None;
        }
        let size = Self::new(kept as f64 * power_of_two(power), (kept + 1) as f64 * power_of_two(power));
        Some(if x.numer().is_negative() { size.neg() } else { size })
    }

    #[inline]
    pub fn new(lo: f64, hi: f64) -> Self {
        Self(Pair::new(lo, hi))
    }

    #[inline]
    pub fn ends(&self) -> Option<(f64, f64)> {
        self.0.ends()
    }

    fn scaled_with_rounding(&self, k: i64) -> Self {
        // Past 2^±2200 every finite end has overflowed or underflowed already.
        let (mut result, mut left) = (*self, k.clamp(-2200, 2200));
        while left != 0 {
            let step = left.clamp(-1000, 1000);
            result = result.mul(&Self::double(power_of_two(step), 53));
            left -= step;
        }
        result
    }

    #[inline]
    fn map(&self, ends: impl FnOnce(f64, f64) -> (f64, f64)) -> Self {
        self.ends().map(|(lo, hi)| ends(lo, hi)).map_or(Self::undefined(), |(lo, hi)| Self::new(lo, hi))
    }

    #[inline]
    fn combine(&self, other: &Self, lower: fn(f64, f64) -> f64, upper: fn(f64, f64) -> f64) -> Self {
        other.ends().map_or(*other, |(c, d)| self.map(|a, b| (lower(a, c), upper(b, d))))
    }
}

impl Arithmetic for Interval {
    #[inline]
    fn integer(n: i64) -> Self {
        let x = n as f64;
        if n.unsigned_abs() <= 1 << 53 { Self::new(x, x) } else { Self::new(x.next_down(), x.next_up()) }
    }

    #[inline]
    fn rational(x: &Rational, _: u32) -> Self {
        match x.small() {
            Some((numerator, 1)) => Self::integer(numerator),
            Some((numerator, denominator)) => Self::integer(numerator).div(&Self::integer(denominator)),
            None => Self::long_fraction(x).unwrap_or_else(|| Precise::rational(x, 53).interval()),
        }
    }

    #[inline]
    fn double(x: f64, _: u32) -> Self {
        Self::new(x, x)
    }

    fn from_precise(x: &Precise) -> Self {
        x.interval()
    }

    #[inline]
    fn undefined() -> Self {
        Self(Pair::UNDEFINED)
    }

    #[inline]
    fn ln2(_: u32) -> Self {
        static LN2: LazyLock<Interval> = LazyLock::new(|| budget::uncounted(|| Precise::ln2(128).interval()));
        *LN2
    }

    fn pi(_: u32) -> Self {
        static PI: LazyLock<Interval> = LazyLock::new(|| budget::uncounted(|| Precise::pi(128).interval()));
        *PI
    }

    #[inline(always)]
    fn add(&self, other: &Self) -> Self {
        Self(self.0.add(other.0))
    }

    #[inline]
    fn neg(&self) -> Self {
        Self(self.0.neg())
    }

    #[inline(always)]
    fn mul(&self, other: &Self) -> Self {
        Self(self.0.mul(other.0))
    }

    #[inline]
    fn div(&self, other: &Self) -> Self {
        match other.ends() {
            Some((lo, hi)) if lo > 0.0 || hi < 0.0 => Self(self.0.div(other.0)),
            _ => Self::undefined(),
        }
    }

    #[inline]
    fn sqrt(&self) -> Self {
        match self.ends() {
            Some((lo, _)) if lo >= 0.0 => Self(self.0.sqrt()),
            _ => Self::undefined(),
        }
    }

    #[inline]
    fn max(&self, other: &Self) -> Self {
        self.combine(other, f64::max, f64::max)
    }

    #[inline]
    fn scaled(&self, k: i64) -> Self {
        // Away from overflow and underflow this is exact.
        match self.ends().filter(|_| (-500..=500).contains(&k)) {
            Some((lo, hi)) if [lo, hi].iter().all(|x| (1e-150..1e150).contains(&x.abs())) => {
                Self::new(lo * power_of_two(k), hi * power_of_two(k))
            }
            _ => self.scaled_with_rounding(k),
        }
    }

    #[inline]
    fn tabulated(&self, tables: &[Table]) -> Option<Self> {
        let (lo, hi) = self.ends()?;
        let Ball { centre, radius } = table::enclose(tables, lo, hi)?;
        budget::spend(80);
        Some(Self::new(centre, centre).add(&Self::new(-radius, radius)).add(&Self::integer(1)))
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        self.combine(other, f64::min, f64::max)
    }

    fn meet(&self, other: &Self) -> Self {
        self.combine(other, f64::max, f64::min)
    }

    fn and_above(&self) -> Self {
        self.map(|lo, _| (lo, f64::INFINITY))
    }

    #[inline]
    fn lower(&self) -> Self {
        self.map(|lo, _| (lo, lo.max(f64::MIN)))
    }

    #[inline]
    fn bits(&self) -> u32 {
        53
    }

    #[inline]
    fn signs(&self) -> Option<(Ordering, Ordering)> {
        let (lo, hi) = self.ends()?;
        Some((lo.partial_cmp(&0.0)?, hi.partial_cmp(&0.0)?))
    }

    #[inline]
    fn exponent(&self) -> Option<i64> {
        let (lo, hi) = self.ends()?;
        let size = hi.max(-lo).abs();
        let biased = |x: f64| (x.to_bits() >> 52) as i64 - 1022;
        let subnormal = size < f64::MIN_POSITIVE;
        size.is_finite().then(|| if subnormal { biased(size * power_of_two(64)) - 64 } else { biased(size) })
    }

    #[inline]
    fn estimate(&self) -> f64 {
        self.ends().map_or(f64::NAN, |(lo, hi)| 0.5 * lo + 0.5 * hi)
    }

    #[inline]
    fn middle(&self) -> Self {
        Self::double(self.estimate(), 53)
    }

    fn precise(&self) -> Precise {
        self.ends().map_or(Precise::undefined(), |(lo, hi)| match lo == hi {
            true => Precise::double(lo, 53),
            false => Precise::double(lo, 53).hull(&Precise::double(hi, 53)),
        })
    }

    #[inline]
    fn enclosure(&self) -> Enclosure {
        self.ends().map_or(Enclosure::EVERYTHING, |(lo, hi)| Enclosure::doubles(lo, hi))
    }
}

impl Copy for Real<Interval> {}

impl Rational {
    /// A nearby double, for drawing and the like.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!("3/4".parse::<Rational>()?.to_f64(), 0.75);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_f64(&self) -> f64 {
        Interval::rational(self, 53).estimate()
    }
}
