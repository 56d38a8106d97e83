//! The public polynomial.

use super::ring::{Poly, Ring};
use super::{roots, sturm};
use crate::checker::limits;
use crate::checker::number::{Enclosure, Rational};
use crate::checker::text::pad_whole;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

/// A polynomial with rational coefficients.
///
/// It has `+`, `-` and `*`. Methods that return `None` do so when the work would pass a fixed budget, or the answer does not exist.
/// [`try_largest_root`](Self::try_largest_root) and [`try_real_roots`](Self::try_real_roots) tell which.
///
/// ```
/// # use lindet::Polynomial;
/// let p = Polynomial::new([-2, 0, 1].map(Into::into)).unwrap(); // x² − 2
/// assert_eq!(p.largest_root(30).unwrap().to_string(), "1.414213562…");
/// assert_eq!((&p * &p - p).to_string(), "x^4 - 5*x^2 + 6");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial(pub(super) Poly<Rational>);

/// Why a root is not given.
///
/// ```
/// # use lindet::{Polynomial, RootError};
/// let p = Polynomial::new([1, 0, 1].map(Into::into)).unwrap(); // x² + 1
/// assert_eq!(p.try_largest_root(10), Err(RootError::NoRoot));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum RootError {
    /// It is proved that there is no real root.
    #[error("the polynomial has no real root")]
    NoRoot,
    /// Every number is a root.
    #[error("the polynomial is zero")]
    ZeroPolynomial,
    /// The degree or the work passes a fixed bound, so nothing is known.
    #[error("the roots would take too much work")]
    OverBudget,
}

impl Polynomial {
    /// From the coefficients of 1, x, x², …, up to degree [`limits::DEGREE`].
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.to_string(), "x^2 - 2*x + 1");
    /// ```
    pub fn new(coefficients: impl IntoIterator<Item = Rational>) -> Option<Self> {
        let coefficients: Vec<_> = coefficients.into_iter().take(limits::DEGREE + 2).collect();
        (coefficients.len() <= limits::DEGREE + 1).then(|| Self(Poly::new(coefficients)))
    }

    /// The coefficients of 1, x, x², …; none for the zero polynomial.
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.coefficients()[1], Rational::from(-2));
    /// ```
    pub fn coefficients(&self) -> &[Rational] {
        self.0.coefficients()
    }

    /// The highest power of x that it has. `None` for the zero polynomial.
    ///
    /// ```
    /// assert_eq!(lindet::Polynomial::new([5, 1, 0].map(Into::into)).unwrap().degree(), Some(1));
    /// ```
    pub fn degree(&self) -> Option<usize> {
        self.coefficients().len().checked_sub(1)
    }

    /// Its exact value at a number.
    ///
    /// ```
    /// let p = lindet::Polynomial::new([-2, 0, 1].map(Into::into)).unwrap();
    /// assert_eq!(p.evaluate(&"3/2".parse()?), "1/4".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evaluate(&self, x: &Rational) -> Rational {
        self.0.at(x)
    }

    /// Its derivative.
    ///
    /// ```
    /// let p = lindet::Polynomial::new([-2, 0, 1].map(Into::into)).unwrap();
    /// assert_eq!(p.derivative().to_string(), "2*x");
    /// ```
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self(self.0.derivative())
    }

    /// The determinant of the Sylvester matrix, which is zero exactly when the two share a root.
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.resultant(&p.derivative()), Some(Rational::ZERO));
    /// ```
    pub fn resultant(&self, other: &Self) -> Option<Rational> {
        self.suits_determinant(other).then(|| self.0.resultant(&other.0))
    }

    /// Zero exactly when a root is repeated.
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.discriminant(), Some(Rational::ZERO));
    /// ```
    pub fn discriminant(&self) -> Option<Rational> {
        (self.0.degree() >= 1 && self.suits_determinant(self)).then(|| self.0.discriminant())
    }

    fn suits_determinant(&self, other: &Self) -> bool {
        let size = (self.0.degree() + other.0.degree()) as u64;
        let length: u64 = self.coefficients().iter().chain(other.coefficients()).map(Rational::length).sum();
        size <= 40 && size * size * length <= 1 << 21
    }

    /// The monic polynomial with the same roots, each once.
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.square_free().unwrap().to_string(), "x - 1");
    /// ```
    pub fn square_free(&self) -> Option<Self> {
        self.within_limit().ok().and_then(sturm::Chain::new).map(|chain| Self(chain.square_free()))
    }

    /// Every real root once, in increasing order, each to `digits` significant digits.
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.real_roots(10), Some(vec![Rational::ONE.into()]));
    /// ```
    pub fn real_roots(&self, digits: u32) -> Option<Vec<Enclosure>> {
        self.try_real_roots(digits).ok()
    }

    /// The largest real root, to `digits` significant digits.
    ///
    /// ```
    /// # use lindet::*;
    /// let p = Polynomial::new([1, -2, 1].map(Into::into)).unwrap(); // (x − 1)²
    /// assert_eq!(p.largest_root(10), Some(Rational::ONE.into()));
    /// ```
    pub fn largest_root(&self, digits: u32) -> Option<Enclosure> {
        self.try_largest_root(digits).ok()
    }

    /// As [`real_roots`](Self::real_roots). The list is empty if there is none.
    ///
    /// # Errors
    ///
    /// For the zero polynomial, and past the budget.
    ///
    /// ```
    /// # use lindet::{Polynomial, RootError};
    /// assert_eq!(Polynomial::default().try_real_roots(10), Err(RootError::ZeroPolynomial));
    /// ```
    pub fn try_real_roots(&self, digits: u32) -> Result<Vec<Enclosure>, RootError> {
        self.isolated()?.into_iter().map(|root| enclose(root, digits)).collect()
    }

    /// As [`largest_root`](Self::largest_root).
    ///
    /// # Errors
    ///
    /// If there is no real root, for the zero polynomial, and past the budget.
    ///
    /// ```
    /// let p = lindet::Polynomial::new([-4, 0, 1].map(Into::into)).unwrap();
    /// assert_eq!(p.try_largest_root(10)?.to_string(), "2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn try_largest_root(&self, digits: u32) -> Result<Enclosure, RootError> {
        enclose(self.isolated()?.pop().ok_or(RootError::NoRoot)?, digits)
    }

    /// A product may pass the limit on degrees.
    fn within_limit(&self) -> Result<&Poly<Rational>, RootError> {
        match self.degree() {
            None => Err(RootError::ZeroPolynomial),
            Some(degree) if degree > limits::DEGREE => Err(RootError::OverBudget),
            Some(_) => Ok(&self.0),
        }
    }

    fn isolated(&self) -> Result<Vec<roots::Root>, RootError> {
        self.within_limit()?.roots().ok_or(RootError::OverBudget)
    }
}

fn enclose(root: roots::Root, digits: u32) -> Result<Enclosure, RootError> {
    // A digit is worth less than 10/3 bits.
    let span = root.refined(4 + digits.min(limits::DIGITS) * 10 / 3).ok_or(RootError::OverBudget)?;
    Ok(Enclosure::rationals(Some(span.lo), Some(span.hi)))
}

/// The zero polynomial.
impl Default for Polynomial {
    fn default() -> Self {
        Rational::ZERO.into()
    }
}

impl From<Rational> for Polynomial {
    fn from(constant: Rational) -> Self {
        Self(Poly::constant(constant))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        Polynomial(self.0.plus(&other.0))
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        Polynomial(self.0.minus(&other.0))
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        Polynomial(self.0.times(&other.0))
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        &Polynomial::default() - self
    }
}

/// From the highest power down, such as `x^2 - 2/3*x + 1`.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        for (power, coefficient) in self.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let size = coefficient.clone().max(-coefficient);
            let sign = match (text.is_empty(), coefficient.sign().is_lt()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let factor = if size == Rational::ONE { String::new() } else { format!("{size}*") };
            text += &match power {
                0 => format!("{sign}{size}"),
                1 => format!("{sign}{factor}x"),
                _ => format!("{sign}{factor}x^{power}"),
            };
        }
        pad_whole(f, if text.is_empty() { "0" } else { &text })
    }
}
