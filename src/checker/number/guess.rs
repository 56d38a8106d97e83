//! Guesses at roots. Nothing here is believed: [`crossing`](super::crossing) proves a sign on each side of a guess, or does without it.

use super::table::{self, Table};
use super::{Arithmetic, Enclosure, Interval, Precise, Rational, Real};
use std::cell::Cell;
use std::cmp::Ordering;

/// Where a rising function is thought to pass through zero, and its slope there.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RootGuess {
    pub place: f64,
    pub slope: f64,
}

/// A root is sought from `start`, between `floor ≥ 0` and `ceiling`, which may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Whereabouts {
    pub floor: f64,
    pub start: f64,
    pub ceiling: f64,
}

/// The search lends one to the checker, as it lends workers. It calls the function a bounded number of times.
pub(crate) type RootFinder = fn(&dyn Fn(f64) -> f64, Whereabouts) -> Option<RootGuess>;

thread_local! {
    static FINDER: Cell<Option<RootFinder>> = const { Cell::new(None) };
}

/// Does the work with this finder at hand. It is kept beside the call stack, like the budget, as any formula may hold a root.
#[inline]
pub(crate) fn with_finder<T>(finder: Option<RootFinder>, work: impl FnOnce() -> T) -> T {
    let before = FINDER.replace(finder);
    let result = work();
    FINDER.set(before);
    result
}

#[inline]
pub(super) fn finder() -> Option<RootFinder> {
    FINDER.get()
}

/// A plain double, so that a formula gives guesses with no second copy of it.
///
/// It encloses nothing. So that it cannot become a bound, its enclosure is the whole line, and it is undefined as a [`Precise`] number.
/// Its comparisons prove nothing either, whatever they return: they may only steer a guess.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate(f64);

impl<A: Arithmetic> Real<A> {
    #[inline]
    pub fn estimated(&self) -> Real<Estimate> {
        Real(Estimate(self.0.estimate()))
    }
}

impl Arithmetic for Estimate {
    #[inline]
    fn integer(n: i64) -> Self {
        Self(n as f64)
    }

    #[inline]
    fn rational(x: &Rational, _: u32) -> Self {
        Self(x.small().map_or_else(|| x.to_f64(), |(top, bottom)| top as f64 / bottom as f64))
    }

    #[inline]
    fn double(x: f64, _: u32) -> Self {
        Self(x)
    }

    fn from_precise(x: &Precise) -> Self {
        Self(x.estimate())
    }

    #[inline]
    fn undefined() -> Self {
        Self(f64::NAN)
    }

    #[inline]
    fn ln2(_: u32) -> Self {
        Self(std::f64::consts::LN_2)
    }

    #[inline]
    fn pi(_: u32) -> Self {
        Self(std::f64::consts::PI)
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    fn neg(&self) -> Self {
        Self(-self.0)
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        Self(self.0 * other.0)
    }

    #[inline]
    fn div(&self, other: &Self) -> Self {
        Self(self.0 / other.0)
    }

    #[inline]
    fn sqrt(&self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline]
    fn max(&self, other: &Self) -> Self {
        if self.0 < other.0 { *other } else { *self }
    }

    #[inline]
    fn scaled(&self, k: i64) -> Self {
        Self(self.0 * super::double::power_of_two(k.clamp(-1022, 1023)))
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        Self(0.5 * (self.0 + other.0))
    }

    #[inline]
    fn meet(&self, _: &Self) -> Self {
        *self
    }

    fn and_above(&self) -> Self {
        Self::undefined()
    }

    #[inline]
    fn lower(&self) -> Self {
        *self
    }

    #[inline]
    fn middle(&self) -> Self {
        *self
    }

    #[inline]
    fn bits(&self) -> u32 {
        53
    }

    #[inline]
    fn signs(&self) -> Option<(Ordering, Ordering)> {
        self.0.partial_cmp(&0.0).filter(|_| self.0.is_finite()).map(|sign| (sign, sign))
    }

    #[inline]
    fn exponent(&self) -> Option<i64> {
        Interval::new(self.0, self.0).exponent()
    }

    #[inline]
    fn estimate(&self) -> f64 {
        self.0
    }

    fn precise(&self) -> Precise {
        Precise::undefined()
    }

    fn enclosure(&self) -> Enclosure {
        Enclosure::EVERYTHING
    }

    #[inline]
    fn tabulated(&self, tables: &[Table]) -> Option<Self> {
        table::estimate(tables, self.0).map(|sum| Self(1.0 + sum))
    }
}
