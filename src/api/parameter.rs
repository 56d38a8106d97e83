//! A number or range on its way into a model.

use crate::checker::number::{NumberError, Rational, Span};
use crate::checker::text::pad_whole;
use num_rational::BigRational;
use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// An exact number, or a closed range of them.
///
/// It comes from any integer, a [`Rational`], a [`BigRational`], an inclusive range of those, text, or an `inari` interval where that crate is built.
/// An `f64` must say what it means, by [`decimal`](Self::decimal) or [`exact`](Self::exact). What is no number or range, such as NaN, is
/// refused when the problem is built, by an error that names its key.
///
/// ```
/// # use lindet::Parameter;
/// assert_eq!(Parameter::from(2..=3).to_string(), "2..3");
/// assert_eq!("2/3".parse::<Parameter>()?, Parameter::fraction(4, 6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// There is no conversion from a bare `f64`:
///
/// ```compile_fail,E0277
/// let rate: lindet::Parameter = 0.1.into();
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parameter(String);

impl Parameter {
    /// The shortest decimal that gives this double, which is what its source code says.
    ///
    /// ```
    /// assert_eq!(lindet::Parameter::decimal(0.1), lindet::Parameter::fraction(1, 10));
    /// ```
    pub fn decimal(x: f64) -> Self {
        Rational::from_f64_decimal(x).map_or_else(|| Self(x.to_string()), Self::from)
    }

    /// The very number that this double encodes.
    ///
    /// ```
    /// assert!(lindet::Parameter::exact(0.1).to_string().starts_with("0.1000000000000000055"));
    /// ```
    pub fn exact(x: f64) -> Self {
        Rational::from_f64_exact(x).map_or_else(|| Self(x.to_string()), Self::from)
    }

    /// A quotient of two integers.
    ///
    /// ```
    /// assert_eq!(lindet::Parameter::fraction(2, 3).to_string(), "2/3");
    /// ```
    pub fn fraction(numerator: i64, denominator: i64) -> Self {
        BigRational::new_raw(numerator.into(), denominator.into()).into()
    }

    /// Every number from one to another, both included.
    ///
    /// ```
    /// # use lindet::Parameter;
    /// assert_eq!(Parameter::range(Parameter::decimal(0.4), 1).to_string(), "0.4..1");
    /// ```
    pub fn range(lo: impl Into<Self>, hi: impl Into<Self>) -> Self {
        Self(format!("{}..{}", lo.into(), hi.into()))
    }

    /// The product, if both are single numbers.
    pub(super) fn times(&self, other: &Self) -> Self {
        match (self.0.parse::<Rational>(), other.0.parse::<Rational>()) {
            (Ok(x), Ok(y)) => (x * y).into(),
            (Ok(_), Err(_)) => other.clone(),
            (Err(_), _) => self.clone(),
        }
    }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Parameter {
            fn from(n: $integer) -> Self {
                BigRational::from_integer(n.into()).into()
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize num_bigint::BigInt);

impl From<Rational> for Parameter {
    fn from(x: Rational) -> Self {
        Self::from(&x)
    }
}

impl From<&Rational> for Parameter {
    fn from(x: &Rational) -> Self {
        Self(x.to_string())
    }
}

impl From<BigRational> for Parameter {
    fn from(x: BigRational) -> Self {
        Rational::try_from(x).map_or_else(|_| Self("1/0".into()), Self::from)
    }
}

impl<T: Into<Self>> From<RangeInclusive<T>> for Parameter {
    fn from(range: RangeInclusive<T>) -> Self {
        let (lo, hi) = range.into_inner();
        Self::range(lo, hi)
    }
}

/// The range between its exact ends.
#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
impl From<inari::Interval> for Parameter {
    fn from(x: inari::Interval) -> Self {
        Self::range(Self::exact(x.inf()), Self::exact(x.sup()))
    }
}

impl FromStr for Parameter {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        text.parse::<Span>().map(|span| Self(span.to_string()))
    }
}

/// As a problem file has it.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad_whole(f, &self.0)
    }
}
