//! A proved quantity: two numbers that the true value lies between.

use super::decimal::{rounded, rounded_double};
use super::dyadic::{Dyadic, Round};
use super::{Bound, NumberError, Rational, Truth, read_bound};
use std::cmp::Ordering;
use std::fmt;

/// Proved bounds on a real number, or on `+∞`. Every view of it is rounded outward.
///
/// ```
/// # use lindet::*;
/// let speed = certify(&"fisher D=1 r=2".parse()?).speed().unwrap();
/// assert_eq!(format!("{speed:.4}"), "2.828…");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    lo: End,
    hi: End,
}

/// A rational number or ±∞. A double here is the exact number it encodes, and never NaN.
#[derive(Clone, Debug)]
enum End {
    Double(f64),
    Exact(Rational),
}

impl End {
    fn rational(&self) -> Option<Rational> {
        match self {
            Self::Double(x) => Rational::from_double(*x),
            Self::Exact(x) => Some(x.clone()),
        }
    }

    fn bound(&self) -> Bound {
        match (self.rational(), self) {
            (Some(x), _) => Bound::Finite(x),
            (None, Self::Double(x)) if *x < 0.0 => Bound::NegativeInfinity,
            (None, _) => Bound::Infinity,
        }
    }

    fn double(&self, round: Round) -> f64 {
        match self {
            Self::Double(x) => *x,
            Self::Exact(x) => Dyadic::from_rational(x, 53, round).to_double(round),
        }
    }

    fn decimal(&self, digits: u32, round: Round) -> String {
        let digits = digits.clamp(1, 2 * crate::checker::limits::DIGITS);
        match self {
            Self::Double(x) => rounded_double(*x, digits, round),
            Self::Exact(x) => rounded(x, digits, round),
        }
    }

    fn read(text: &str) -> Result<Self, NumberError> {
        match text {
            "inf" => Ok(Self::Double(f64::INFINITY)),
            "-inf" => Ok(Self::Double(f64::NEG_INFINITY)),
            _ => read_bound(text).map(Self::Exact),
        }
    }
}

impl Ord for End {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            // Adding 0 turns −0 into 0, which `total_cmp` would tell apart.
            (Self::Double(x), Self::Double(y)) => (x + 0.0).total_cmp(&(y + 0.0)),
            (Self::Exact(x), Self::Exact(y)) => x.cmp(y),
            // Only an infinite double has no fraction, and then its sign decides.
            (Self::Double(x), Self::Exact(y)) => Rational::from_double(*x).map_or(x.total_cmp(&0.0), |x| x.cmp(y)),
            (Self::Exact(_), Self::Double(_)) => other.cmp(self).reverse(),
        }
    }
}

impl PartialOrd for End {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for End {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for End {}

impl Enclosure {
    pub(crate) const EVERYTHING: Self = Self::doubles(f64::NEG_INFINITY, f64::INFINITY);
    pub(crate) const INFINITY: Self = Self::doubles(f64::INFINITY, f64::INFINITY);
    pub(crate) const ZERO: Self = Self::doubles(0.0, 0.0);

    #[inline]
    pub(super) const fn doubles(lo: f64, hi: f64) -> Self {
        Self { lo: End::Double(lo), hi: End::Double(hi) }
    }

    /// A missing end is infinite.
    pub(crate) fn rationals(lo: Option<Rational>, hi: Option<Rational>) -> Self {
        Self {
            lo: lo.map_or(End::Double(f64::NEG_INFINITY), End::Exact),
            hi: hi.map_or(End::Double(f64::INFINITY), End::Exact),
        }
    }

    pub(crate) fn read(lo: &str, hi: &str) -> Result<Self, NumberError> {
        let (lo, hi) = (End::read(lo)?, End::read(hi)?);
        if lo <= hi { Ok(Self { lo, hi }) } else { Err(NumberError::Reversed) }
    }

    /// The lower bound.
    ///
    /// ```
    /// # use lindet::*;
    /// # let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert_eq!(range.lower(), Bound::from(1));
    /// ```
    pub fn lower(&self) -> Bound {
        self.lo.bound()
    }

    /// The upper bound.
    ///
    /// ```
    /// # use lindet::*;
    /// # let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert!(range.upper() < Bound::Infinity);
    /// ```
    pub fn upper(&self) -> Bound {
        self.hi.bound()
    }

    /// The lower bound, unless it is infinite. To compare, use [`lower`](Self::lower).
    ///
    /// ```
    /// # use lindet::*;
    /// # let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert_eq!(range.lo().map(BigRational::from), Some(BigRational::from_integer(1.into())));
    /// ```
    pub fn lo(&self) -> Option<Rational> {
        self.lo.rational()
    }

    /// The upper bound, unless it is infinite. To compare, use [`upper`](Self::upper): `None` sorts below every number.
    ///
    /// ```
    /// # use lindet::*;
    /// # let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert_eq!(range.hi(), Some(3.into()));
    /// ```
    pub fn hi(&self) -> Option<Rational> {
        self.hi.rational()
    }

    /// The bounds as doubles, rounded outward.
    ///
    /// ```
    /// # use lindet::*;
    /// let (lo, hi) = Enclosure::from("1/3".parse::<Rational>()?).to_f64();
    /// assert_eq!(lo.next_up(), hi);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_f64(&self) -> (f64, f64) {
        (self.lo.double(Round::Down), self.hi.double(Round::Up))
    }

    /// The bounds as decimals of `digits` significant digits, rounded outward; `"inf"` for infinity.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Enclosure::from("1/3".parse::<Rational>()?).to_decimals(2), ("0.33".into(), "0.34".into()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_decimals(&self, digits: u32) -> (String, String) {
        (self.lo.decimal(digits, Round::Down), self.hi.decimal(digits, Round::Up))
    }

    /// Whether the value is proved to be `+∞`.
    ///
    /// ```
    /// # use lindet::*;
    /// let report = certify(&"stage-structured stays=0 moves=2 kernel=cauchy(1)".parse()?);
    /// assert!(report.value(Quantity::LinearSpeed).unwrap().is_infinite());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn is_infinite(&self) -> bool {
        *self == Self::INFINITY
    }

    /// Whether `other` lies within these bounds.
    ///
    /// ```
    /// # use lindet::*;
    /// # let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert!(range.contains(&Rational::from(2).into()));
    /// ```
    pub fn contains(&self, other: &Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    /// Whether the two share a number.
    ///
    /// ```
    /// # use lindet::*;
    /// # let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert!(!range.overlaps(&Rational::from(4).into()));
    /// ```
    pub fn overlaps(&self, other: &Self) -> bool {
        self.lo <= other.hi && other.lo <= self.hi
    }

    /// Whether this number is less than the other.
    pub(crate) fn is_less_than(&self, other: &Self) -> Truth {
        Truth::from_proofs(self.hi < other.lo, other.hi <= self.lo)
    }

    /// From this lower bound to the upper bound of `other`.
    pub(crate) fn up_to(&self, other: &Self) -> Self {
        Self { lo: self.lo.clone(), hi: other.hi.clone() }
    }

    /// The least enclosure that holds both.
    ///
    /// ```
    /// # use lindet::*;
    /// let range = Enclosure::from(Rational::from(1)).hull(&Rational::from(3).into());
    /// assert_eq!(range.to_string(), "1 to 3");
    /// ```
    pub fn hull(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).min(&other.lo).clone(), hi: (&self.hi).max(&other.hi).clone() }
    }

    /// Both enclose one number, which so lies in their common part.
    pub(crate) fn meet(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).max(&other.lo).clone(), hi: (&self.hi).min(&other.hi).clone() }
    }

    /// The size of the difference, if both are bounded and it has one sign.
    pub(crate) fn distance(&self, other: &Self) -> Option<Self> {
        let (low, high) = if self.hi <= other.lo { (self, other) } else { (other, self) };
        (low.hi <= high.lo).then_some(Self::rationals(Some(&high.lo()? - &low.hi()?), Some(&high.hi()? - &low.lo()?)))
    }

    /// For reading only: as [`fmt::Display`], but a narrow enclosure of a round number is written `≈0.1`.
    pub(crate) fn rough(&self, digits: u32) -> String {
        let text = format!("{self:.0$}", digits as usize);
        if text.contains(' ') && self.has_digits(digits + 2) {
            let (down, up) = (self.hi.decimal(digits, Round::Down), self.lo.decimal(digits, Round::Up));
            return format!("≈{}", if down.len() <= up.len() { down } else { up });
        }
        text
    }

    /// Whether the width is below 10^−`digits` of the value, with room to round for printing.
    /// It decides only when to stop adding precision.
    pub(crate) fn has_digits(&self, digits: u32) -> bool {
        if let (End::Double(lo), End::Double(hi)) = (&self.lo, &self.hi) {
            return lo == hi || digits <= 15 && (hi - lo) * 10_u64.pow(digits) as f64 <= 0.9 * lo.max(-hi);
        }
        self.lo().zip(self.hi()).is_some_and(|(lo, hi)| {
            let size = if lo.sign().is_ge() { lo.clone() } else { -&hi };
            let (lo, hi, size) = (lo.big(), hi.big(), size.big());
            // (hi − lo)·10^digits ≤ 0.9·size, with the denominators cleared so that no common divisor is sought.
            let width = hi.numer() * lo.denom() - lo.numer() * hi.denom();
            width * size.denom() * num_bigint::BigInt::from(10).pow(digits + 1)
                <= 9 * size.numer() * lo.denom() * hi.denom()
        })
    }
}

impl From<Rational> for Enclosure {
    fn from(x: Rational) -> Self {
        Self::rationals(Some(x.clone()), Some(x))
    }
}

/// Shows the digits that both bounds share, as `1.1547…`, or else both bounds, as `1.19 to 1.2`.
/// The format's precision is the number of significant digits, by default 10.
impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = f.precision().map_or(10, |digits| digits.min(2000) as u32);
        let (lo, hi) = self.to_decimals(digits);
        if lo == hi {
            return f.write_str(&lo);
        }
        // Digits followed by `…` are cut off, not rounded. So both bounds must give them when rounded towards zero.
        let (toward_zero, other, round) =
            if lo.starts_with('-') { (&hi, &self.lo, Round::Up) } else { (&lo, &self.hi, Round::Down) };
        if *toward_zero == other.decimal(digits, round) {
            let (mantissa, exponent) = toward_zero.split_at(toward_zero.find('e').unwrap_or(toward_zero.len()));
            // Zeros that were trimmed are digits too.
            let shown = mantissa.trim_start_matches(['-', '0', '.']).bytes().filter(u8::is_ascii_digit).count();
            let zeros = "0".repeat((digits as usize).saturating_sub(shown));
            // A whole number with no digit to spare may end in zeros that only hold places, so it takes no `…`.
            if mantissa.contains('.') || !zeros.is_empty() || !exponent.is_empty() {
                let point = if mantissa.contains('.') { "" } else { "." };
                return write!(f, "{mantissa}{point}{zeros}…{exponent}");
            }
        }
        write!(f, "{lo} to {hi}")
    }
}
