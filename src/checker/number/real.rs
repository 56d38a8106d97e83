//! The one number type in which models and hypotheses are written.

use super::table::Table;
use super::{Enclosure, Precise, Rational, Trend, Truth};
use std::cmp::Ordering;
use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A way to enclose real numbers. Each operation contains every exact result, or is undefined.
pub(crate) trait Arithmetic: Clone + Debug {
    const HAS_SLOPES: bool = false;

    fn integer(n: i64) -> Self;
    fn rational(x: &Rational, bits: u32) -> Self;
    /// The exact number that a finite double encodes.
    fn double(x: f64, bits: u32) -> Self;
    fn from_precise(x: &Precise) -> Self;
    fn undefined() -> Self;
    fn ln2(bits: u32) -> Self;
    fn pi(bits: u32) -> Self;

    fn add(&self, other: &Self) -> Self;
    fn neg(&self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// Undefined if the divisor may be zero.
    fn div(&self, other: &Self) -> Self;
    /// Undefined if the argument may be negative.
    fn sqrt(&self) -> Self;
    fn max(&self, other: &Self) -> Self;
    /// Times 2^k.
    fn scaled(&self, k: i64) -> Self;

    fn hull(&self, other: &Self) -> Self;
    /// The common part of two enclosures of the same quantity.
    fn meet(&self, other: &Self) -> Self;
    /// From the lower end to infinity; undefined where the arithmetic has no unbounded intervals.
    fn and_above(&self) -> Self;
    /// An enclosure of the lower end.
    fn lower(&self) -> Self;
    /// Some single number near the centre.
    fn middle(&self) -> Self;

    fn bits(&self) -> u32;
    /// The signs of the two ends, unless undefined.
    fn signs(&self) -> Option<(Ordering, Ordering)>;
    /// An `e` with `|x| < 2^e`, unless undefined or unbounded.
    fn exponent(&self) -> Option<i64>;
    /// A nearby double, which may steer a computation but proves nothing.
    fn estimate(&self) -> f64;
    fn precise(&self) -> Precise;
    fn enclosure(&self) -> Enclosure;

    /// The value, if it is held as an exact fraction.
    fn exact(&self) -> Option<&Rational> {
        None
    }

    /// The series of these tables at `self`, if this arithmetic and this argument can use them.
    #[inline]
    fn tabulated(&self, _tables: &[Table]) -> Option<Self> {
        None
    }

    /// The same number with no exact fraction and no slopes: the cheapest form for a long computation.
    fn as_interval(&self) -> Self {
        self.clone()
    }

    /// Applies a smooth function. `slope` encloses its derivative, given its value.
    #[inline]
    fn chain(&self, function: impl Fn(&Self) -> Self, _slope: impl FnOnce(&Self) -> Self) -> Self {
        function(self)
    }

    /// Declares `self` to be the zero of `equation`.
    fn solving(self, _equation: impl Fn(Self) -> Self) -> Self {
        self
    }

    /// The value with its slopes, if they are known.
    fn trend(&self) -> Option<Box<Trend>> {
        None
    }

    /// The same interval, declared independent of the parameters. This is right for the place of a
    /// minimum when only the minimum's value is wanted (the envelope theorem).
    fn held_fixed(&self) -> Self {
        self.clone()
    }
}

/// An enclosure of a real number in the arithmetic `A`.
#[derive(Clone, Debug)]
pub(crate) struct Real<A>(pub A);

/// Forwards methods from one `Real` to another.
macro_rules! forward {
    ($($name:ident($($argument:ident)?)),*) => {$(
        #[inline]
        pub fn $name(&self $(, $argument: &Self)?) -> Self {
            Self(self.0.$name($(&$argument.0)?))
        }
    )*};
}

impl<A: Arithmetic> Real<A> {
    forward!(sqrt(), max(other), hull(other), and_above(), lower(), middle(), as_interval(), held_fixed());

    #[inline]
    pub fn int(n: i64) -> Self {
        Self(A::integer(n))
    }

    #[inline]
    pub fn rational(x: &Rational, bits: u32) -> Self {
        Self(A::rational(x, bits))
    }

    /// The exact number that a double encodes, for checking evidence.
    #[inline]
    pub fn exactly(x: f64, bits: u32) -> Self {
        Self(A::double(x, bits))
    }

    pub fn undefined() -> Self {
        Self(A::undefined())
    }

    pub fn pi(bits: u32) -> Self {
        Self(A::pi(bits))
    }

    #[inline]
    pub fn bits(&self) -> u32 {
        self.0.bits()
    }

    #[inline]
    pub fn enclosure(&self) -> Enclosure {
        self.0.enclosure()
    }

    pub fn precise(&self) -> Real<Precise> {
        Real(self.0.precise())
    }

    #[inline]
    pub fn scaled(&self, k: i64) -> Self {
        Self(self.0.scaled(k))
    }

    #[inline]
    pub fn upper(&self) -> Self {
        -(-self).lower()
    }

    #[inline]
    pub fn min(&self, other: &Self) -> Self {
        -(-self).max(&-other)
    }

    #[inline]
    pub fn abs(&self) -> Self {
        match self.0.signs() {
            Some((lo, _)) if lo.is_ge() => self.clone(),
            _ => self.max(&-self).max(&Self::int(0)),
        }
    }

    #[inline]
    pub fn square(&self) -> Self {
        let size = self.abs();
        &size * &size
    }

    /// Tightens this enclosure by another of the same quantity; an undefined one is ignored.
    pub fn narrowed(&self, other: &Self) -> Self {
        match (self.is_defined(), other.is_defined()) {
            (true, true) => Self(self.0.meet(&other.0)),
            (true, false) => self.clone(),
            (false, _) => other.as_interval(),
        }
    }

    #[inline]
    pub fn is_defined(&self) -> bool {
        self.0.signs().is_some()
    }

    /// Whether the ends agree to about `bits` bits.
    #[inline]
    pub fn is_within(&self, bits: u32) -> bool {
        let width = self.upper() - self.lower();
        width.is_zero().proved()
            || width.0.exponent().zip(self.0.exponent()).is_some_and(|(w, x)| w + i64::from(bits) <= x)
    }

    #[inline]
    pub fn is_positive(&self) -> Truth {
        self.0.signs().map_or(Truth::Unknown, |(lo, hi)| Truth::from_proofs(lo.is_gt(), hi.is_le()))
    }

    #[inline]
    pub fn is_negative(&self) -> Truth {
        self.0.signs().map_or(Truth::Unknown, |(lo, hi)| Truth::from_proofs(hi.is_lt(), lo.is_ge()))
    }

    #[inline]
    pub fn is_zero(&self) -> Truth {
        !self.is_positive().or(self.is_negative())
    }

    #[inline]
    pub fn lt(&self, other: &Self) -> Truth {
        (other - self).is_positive()
    }

    #[inline]
    pub fn le(&self, other: &Self) -> Truth {
        !other.lt(self)
    }

    pub fn equals(&self, other: &Self) -> Truth {
        (self - other).is_zero()
    }

    /// Adds in pairs, so that rounding grows with the logarithm of the count.
    pub fn sum(terms: &[Self]) -> Self {
        match terms {
            [] => Self::int(0),
            [term] => term.clone(),
            _ => Self::sum(&terms[..terms.len() / 2]) + Self::sum(&terms[terms.len() / 2..]),
        }
    }
}

/// Defines an operator for every mix of values, references and integers.
macro_rules! operator {
    ($trait:ident $method:ident |$x:ident, $y:ident| $body:expr) => {
        impl<A: Arithmetic> $trait<&Real<A>> for &Real<A> {
            type Output = Real<A>;
            #[inline]
            fn $method(self, other: &Real<A>) -> Real<A> {
                let ($x, $y) = (&self.0, &other.0);
                Real($body)
            }
        }
        operator!(@ $trait $method Real<A>, Real<A>, |x, y| (&x, &y));
        operator!(@ $trait $method Real<A>, &Real<A>, |x, y| (&x, y));
        operator!(@ $trait $method &Real<A>, Real<A>, |x, y| (x, &y));
        operator!(@ $trait $method Real<A>, i64, |x, y| (&x, &Real::<A>::int(y)));
        operator!(@ $trait $method &Real<A>, i64, |x, y| (x, &Real::<A>::int(y)));
        operator!(@ $trait $method i64, Real<A>, |x, y| (&Real::<A>::int(x), &y));
        operator!(@ $trait $method i64, &Real<A>, |x, y| (&Real::<A>::int(x), y));
    };
    (@ $trait:ident $method:ident $left:ty, $right:ty, |$x:ident, $y:ident| ($a:expr, $b:expr)) => {
        impl<A: Arithmetic> $trait<$right> for $left {
            type Output = Real<A>;
            #[inline]
            fn $method(self, other: $right) -> Real<A> {
                let ($x, $y) = (self, other);
                $trait::$method($a, $b)
            }
        }
    };
}

operator!(Add add |x, y| x.add(y));
operator!(Sub sub |x, y| x.add(&y.neg()));
operator!(Mul mul |x, y| x.mul(y));
operator!(Div div |x, y| x.div(y));

impl<A: Arithmetic> Neg for &Real<A> {
    type Output = Real<A>;

    #[inline]
    fn neg(self) -> Real<A> {
        Real(self.0.neg())
    }
}

impl<A: Arithmetic> Neg for Real<A> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}
