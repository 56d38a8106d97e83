//! Exact fractions, with no allocation while they fit in 64 bits.

use super::dyadic::{Dyadic, Round, product_cost};
use crate::checker::budget;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// An exact fraction. Read one with [`str::parse`]: a decimal means what it says, never the nearest double.
///
/// ```
/// # use lindet::Rational;
/// assert_eq!("0.1".parse::<Rational>()?, "1/10".parse()?);
/// assert_eq!((Rational::from(1) + "1/2".parse::<Rational>()?) / Rational::from(3), "0.5".parse()?);
/// # Ok::<(), lindet::NumberError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rational(Form);

/// Lowest terms with a positive denominator, and `Small` whenever both fit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Small(i64, i64),
    Big(Box<BigRational>),
}

impl Rational {
    /// 0, which is also the default.
    ///
    /// ```
    /// assert_eq!(lindet::Rational::ZERO, lindet::Rational::default());
    /// ```
    pub const ZERO: Self = Self(Form::Small(0, 1));
    /// 1.
    ///
    /// ```
    /// assert_eq!(lindet::Rational::ONE, 1.into());
    /// ```
    pub const ONE: Self = Self(Form::Small(1, 1));

    /// For a positive denominator.
    pub(crate) fn ratio(numerator: i128, denominator: i128) -> Self {
        if let (Ok(n), Ok(d)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            budget::spend(40);
            let common = if d == 1 { 1 } else { n.unsigned_abs().gcd(&d.unsigned_abs()) as i64 };
            return Self(Form::Small(n / common, d / common));
        }
        budget::spend(500);
        let common = numerator.gcd(&denominator);
        Self::from_big(BigRational::new_raw((numerator / common).into(), (denominator / common).into()))
    }

    /// `1/n`, for positive `n`.
    #[inline]
    pub(crate) const fn unit(n: i64) -> Self {
        Self(Form::Small(1, n))
    }

    /// From a fraction in lowest terms.
    pub(crate) fn from_big(x: BigRational) -> Self {
        match (x.numer().to_i64(), x.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Self(Form::Small(numerator, denominator)),
            _ => Self(Form::Big(Box::new(x))),
        }
    }

    /// For a positive denominator.
    pub(crate) fn big_ratio(numerator: BigInt, denominator: BigInt) -> Self {
        let common = gcd(&numerator, &denominator);
        Self::from_big(BigRational::new_raw(numerator / &common, denominator / common))
    }

    /// `mantissa · 2^exponent`.
    pub(crate) fn dyadic(mantissa: BigInt, exponent: i64) -> Self {
        let Some(zeros) = mantissa.trailing_zeros() else { return Self::ZERO };
        let (odd, exponent) = (mantissa >> zeros, exponent + zeros as i64);
        Self::from_big(BigRational::new_raw(odd << exponent.max(0), BigInt::one() << (-exponent).max(0)))
    }

    /// The exact value of a finite double.
    pub(crate) fn from_double(x: f64) -> Option<Self> {
        if x.is_finite() { Dyadic::from_double(x).to_rational(Round::Down) } else { None }
    }

    #[inline]
    pub(crate) fn small(&self) -> Option<(i64, i64)> {
        if let Form::Small(numerator, denominator) = self.0 { Some((numerator, denominator)) } else { None }
    }

    pub(crate) fn big(&self) -> Cow<'_, BigRational> {
        match &self.0 {
            Form::Small(n, d) => Cow::Owned(BigRational::new_raw((*n).into(), (*d).into())),
            Form::Big(x) => Cow::Borrowed(x),
        }
    }

    pub(crate) fn integer(&self) -> Option<i64> {
        self.small().and_then(|(numerator, denominator)| (denominator == 1).then_some(numerator))
    }

    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match &self.0 {
            Form::Small(numerator, _) => numerator.cmp(&0),
            Form::Big(x) => x.numer().cmp(&BigInt::ZERO),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    /// Bits in the numerator and denominator together.
    pub(crate) fn length(&self) -> u64 {
        match &self.0 {
            Form::Small(n, d) => u64::from(128 - n.unsigned_abs().leading_zeros() - d.leading_zeros()),
            Form::Big(x) => x.numer().bits() + x.denom().bits(),
        }
    }

    /// The quotient, unless the divisor is 0.
    ///
    /// ```
    /// # use lindet::Rational;
    /// assert_eq!(Rational::from(2).checked_div(&6.into()), Some("1/3".parse()?));
    /// assert_eq!(Rational::from(2).checked_div(&0.into()), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        let inverse = match other.small() {
            Some((0, _)) => return None,
            Some((n, d)) => Self::ratio(i128::from(d * n.signum()), n.unsigned_abs().into()),
            None => Self::from_big(other.big().recip()),
        };
        Some(self * &inverse)
    }

    /// The point halfway to `other`.
    pub(crate) fn midpoint(&self, other: &Self) -> Self {
        &(self + other) * &Self::unit(2)
    }

    /// The greatest number of which both are whole multiples.
    pub(crate) fn common_measure(&self, other: &Self) -> Self {
        let (x, y) = (self.big(), other.big());
        Self::big_ratio(gcd(&(x.numer() * y.denom()), &(y.numer() * x.denom())), x.denom() * y.denom())
    }

    /// The nonnegative `degree`-th root, if it is rational.
    pub(crate) fn root(&self, degree: u32) -> Option<Self> {
        // 2^degree has more bits than its degree. So a shorter number is such a power only if it is 0 or 1.
        let root = |n: &BigInt| match u64::from(degree) > n.bits() {
            true => (n.bits() <= 1).then(|| n.clone()),
            false => Some(n.nth_root(degree)).filter(|root| root.pow(degree) == *n),
        };
        budget::spend(200 + 40 * product_cost(self.length(), self.length()));
        let x = self.big();
        if x.is_negative() {
            return None;
        }
        // A power of a fraction in lowest terms is in lowest terms, so each of the two must be a power by itself.
        Some(Self::from_big(BigRational::new_raw(root(x.numer())?, root(x.denom())?)))
    }

    /// `self^exponent`, if it is defined, rational and at most about `length` bits long.
    pub(crate) fn power(&self, exponent: &Self, length: u64) -> Option<Self> {
        let (power, degree) = exponent.small()?;
        let base = if degree == 1 { self.clone() } else { self.root(u32::try_from(degree).ok()?)? };
        let base = if power < 0 { Self::ONE.checked_div(&base)? } else { base };
        let power = i32::try_from(power.unsigned_abs()).ok()?;
        (base.length().checked_mul(power as u64)? <= length).then(|| Self::from_big(base.big().pow(power)))
    }
}

/// The nonnegative greatest common divisor. Euclid's steps come first: they are far faster than the
/// binary algorithm on numbers of unequal length, and on multiples of one long number.
pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    // The callers' products cost about as much as the first step.
    budget::spend(300 + 3 * product_cost(a.bits(), b.bits()));
    for _ in 0..32 {
        if b == BigInt::ZERO {
            return a;
        }
        budget::spend(60 + a.bits() / 8);
        (a, b) = (b.clone(), a % b);
    }
    // The binary algorithm passes over both numbers once for each bit.
    budget::spend(a.bits() * (20 + a.bits() / 64));
    a.gcd(&b)
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    fn from(n: i64) -> Self {
        Self(Form::Small(n, 1))
    }
}

impl Add for &Rational {
    type Output = Rational;

    fn add(self, other: Self) -> Rational {
        if let Some(((a, b), (c, d))) = self.small().zip(other.small()) {
            // Each product is less than 2^126 in size, so their sum fits.
            let (a, b, c, d) = (i128::from(a), i128::from(b), i128::from(c), i128::from(d));
            return Rational::ratio(a * d + c * b, b * d);
        }
        let (x, y) = (self.big(), other.big());
        Rational::big_ratio(x.numer() * y.denom() + y.numer() * x.denom(), x.denom() * y.denom())
    }
}

impl Mul for &Rational {
    type Output = Rational;

    fn mul(self, other: Self) -> Rational {
        if let Some(((a, b), (c, d))) = self.small().zip(other.small()) {
            return Rational::ratio(i128::from(a) * i128::from(c), i128::from(b) * i128::from(d));
        }
        let (x, y) = (self.big(), other.big());
        // Each factor is in lowest terms, so only a numerator and the other denominator can share a divisor.
        let (g, h) = (gcd(x.numer(), y.denom()), gcd(y.numer(), x.denom()));
        Rational::from_big(BigRational::new_raw((x.numer() / &g) * (y.numer() / &h), (x.denom() / h) * (y.denom() / g)))
    }
}

impl Neg for &Rational {
    type Output = Rational;

    fn neg(self) -> Rational {
        match self.small().and_then(|(n, d)| Some(Form::Small(n.checked_neg()?, d))) {
            Some(form) => Rational(form),
            None => Rational::from_big(-self.big().into_owned()),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        if let Some(((a, b), (c, d))) = self.small().zip(other.small()) {
            return (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)));
        }
        budget::spend(100 + product_cost(self.length(), other.length()));
        let (x, y) = (self.big(), other.big());
        (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
