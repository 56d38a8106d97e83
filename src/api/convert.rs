//! Exact numbers and enclosures, to and from the types of other crates.

use crate::checker::number::{Bound, Enclosure, NumberError, Rational};
use num_bigint::Sign;
use num_rational::BigRational;

impl Rational {
    /// The very number that a double encodes. `None` for NaN and the infinities.
    ///
    /// ```
    /// # use lindet::Rational;
    /// assert_eq!(Rational::from_f64_exact(0.75), Some("3/4".parse()?));
    /// assert_ne!(Rational::from_f64_exact(0.1), Some("1/10".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_f64_exact(x: f64) -> Option<Self> {
        Self::from_double(x)
    }

    /// The shortest decimal that gives this double. `None` for NaN and the infinities.
    ///
    /// ```
    /// assert_eq!(lindet::Rational::from_f64_decimal(0.1), Some("1/10".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_f64_decimal(x: f64) -> Option<Self> {
        format!("{x:e}").parse().ok()
    }
}

/// It fails only for a zero denominator, which `BigRational::new_raw` allows.
impl TryFrom<BigRational> for Rational {
    type Error = NumberError;

    fn try_from(x: BigRational) -> Result<Self, NumberError> {
        let (numerator, denominator) = x.into_raw();
        match denominator.sign() {
            Sign::Plus => Ok(Self::big_ratio(numerator, denominator)),
            Sign::Minus => Ok(Self::big_ratio(-numerator, -denominator)),
            Sign::NoSign => Err(NumberError::ZeroDenominator),
        }
    }
}

impl From<&Rational> for BigRational {
    fn from(x: &Rational) -> Self {
        x.big().into_owned()
    }
}

impl From<Rational> for BigRational {
    fn from(x: Rational) -> Self {
        Self::from(&x)
    }
}

impl Bound {
    /// The number, unless it is infinite.
    ///
    /// ```
    /// # use lindet::Bound;
    /// assert_eq!((Bound::from(2).finite(), Bound::Infinity.finite()), (Some(2.into()), None));
    /// ```
    pub fn finite(self) -> Option<Rational> {
        if let Self::Finite(x) = self { Some(x) } else { None }
    }
}

impl Enclosure {
    /// Its two ends, in order.
    ///
    /// ```
    /// # use lindet::{Bound, Model};
    /// let speed = lindet::certify(&Model::Fisher.example()).speed().unwrap();
    /// assert!(speed.bounds().contains(&Bound::from(2)));
    /// ```
    pub fn bounds(&self) -> std::ops::RangeInclusive<Bound> {
        self.lower()..=self.upper()
    }
}

/// Rounded outward. An `inari` interval holds no infinity, so an infinite value becomes all that lies beyond the greatest double.
#[cfg(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")))]
impl From<&Enclosure> for inari::Interval {
    fn from(x: &Enclosure) -> Self {
        let (lo, hi) = x.to_f64();
        Self::try_from((lo.min(f64::MAX), hi.max(f64::MIN))).unwrap_or(Self::ENTIRE)
    }
}
