//! The two power series behind every elementary function, with their remainders.
//!
//! Doubles choose how many terms to take. Too few give a wide enclosure, never a wrong one.

use super::double::power_of_two;
use super::table::{self, Table};
use super::{Arithmetic, Rational, Real};
use crate::checker::budget;

/// No series is summed further; its argument should have been reduced.
const MOST_TERMS: i64 = 5000;

impl<A: Arithmetic> Real<A> {
    /// `1 + y/a(1) + y²/(a(1)·a(2)) + …` for positive increasing `a`.
    ///
    /// In Horner's form the series after `n` terms is `t = 1 + y/a(n+1) + …`. Once `|y| ≤ a(n+1)/2`,
    /// a geometric series gives `0 ≤ t ≤ 2` and `|dt/dy| ≤ 4`.
    pub fn series(&self, a: impl Fn(i64) -> i64) -> Self {
        if self.is_zero().proved() {
            return self.through(|_| Self::int(1), |_| Self::int(1) / a(1));
        }
        let size = self.abs().upper().0.estimate().max(power_of_two(-400));
        let (mut terms, mut term, mut bits_left) = (0, 1.0, i64::from(self.bits()) + 2);
        while terms < MOST_TERMS && (term > power_of_two(-bits_left.clamp(0, 1000)) || 2.5 * size > a(terms + 1) as f64)
        {
            terms += 1;
            term *= size / a(terms) as f64;
            if term < power_of_two(-500) {
                (term, bits_left) = (term * power_of_two(500), bits_left - 500);
            }
        }
        if !(2 * self.abs()).le(&Self::int(a(terms + 1))).proved() || !budget::affords(100 + 8 * terms as u64) {
            return Self::undefined();
        }
        let tail = self.through(|_| Self::int(0).hull(&Self::int(2)), |_| Self::int(-4).hull(&Self::int(4)));
        (1..=terms).rev().fold(tail, |sum, k| 1 + self / a(k) * sum)
    }

    /// `Σ y^k / (2k+n)!`, times `n!`. For `y = x²` it gives cosh x at `n = 0` and sinh(x)/x at `n = 1`;
    /// for `y = −x²`, cos x and sin(x)/x.
    pub fn even_series(&self, n: i64) -> Self {
        let tabulated = table::EVEN.get(n as usize).and_then(|tables| self.tabulated(tables));
        tabulated.unwrap_or_else(|| self.series(|k| (2 * k + n) * (2 * k + n - 1)))
    }

    /// `(e^y − 1)/y`.
    pub(super) fn exponential_series(&self) -> Self {
        self.tabulated(&table::EXPONENTIAL).unwrap_or_else(|| self.series(|k| k + 1))
    }

    /// At exactly 0 the general series is exact, and a table is not.
    #[inline]
    fn tabulated(&self, tables: &[Table]) -> Option<Self> {
        if self.is_zero().proved() { None } else { self.0.tabulated(tables).map(Self) }
    }

    /// atanh z if `sign` is 1, and atan z if it is −1, for `|z| ≤ 1` (less than 1 for atanh).
    ///
    /// Halving the angle shrinks `z`. Then it is `z·Σ y^k/(2k+1)` with `y = sign·z²`, whose remainder
    /// is `y^n·t` with `|t| ≤ 2` for `|y| ≤ 1/2`.
    pub(super) fn arc(&self, sign: i64) -> Self {
        let small = -i64::from(self.bits().isqrt() / 4);
        let (mut z, mut halvings) = (self.as_interval(), 0);
        while halvings < 200 && z.0.exponent().is_some_and(|exponent| exponent > small) {
            z = &z / (1 + (1 - sign * z.square()).sqrt());
            halvings += 1;
        }
        let y = sign * z.square();
        if let Some(sum) = y.tabulated(&table::ARC) {
            return (z * sum).scaled(halvings);
        }
        let Some(exponent) = y.0.exponent().filter(|exponent| *exponent < 0) else { return Self::undefined() };
        let terms = 1 + i64::from(self.bits()) / -exponent;
        budget::spend(100 + 8 * terms as u64 + 40 * halvings as u64);
        let tail = Self::int(-2).hull(&Self::int(2));
        let sum = (0..terms).rev().fold(tail, |sum, k| Self::rational(&Rational::unit(2 * k + 1), y.bits()) + &y * sum);
        (z * sum).scaled(halvings)
    }

    pub(super) fn ln2_by_series(bits: u32) -> Self {
        2 * Self::rational(&Rational::unit(3), bits).arc(1)
    }

    pub(super) fn pi_by_series(bits: u32) -> Self {
        4 * Self::rational(&Rational::ONE, bits).arc(-1)
    }

    /// Applies a smooth function, whose derivative `slope` computes from the value.
    #[inline]
    pub(super) fn through(&self, function: impl Fn(&Self) -> Self, slope: impl FnOnce(Self) -> Self) -> Self {
        Self(self.0.chain(|x| function(&Self(x.clone())).0, |value| slope(Self(value.clone())).0))
    }
}
