//! Reads numbers and ranges exactly as typed.

use super::dyadic::product_cost;
use super::{Arithmetic, Rational, Real};
use crate::checker::{budget, limits};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt;
use std::str::FromStr;

/// Why a text is not a number.
///
/// ```
/// # use lindet::*;
/// assert_eq!("1/0".parse::<Rational>(), Err(NumberError::ZeroDenominator));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumberError {
    /// It is no integer, decimal or fraction.
    #[error("is not a number; write one like 3, 0.25, 1e-9 or 2/3")]
    Malformed,
    /// A fraction has a zero denominator.
    #[error("divides by zero; give a nonzero denominator")]
    ZeroDenominator,
    /// It has too many digits.
    #[error("has more than {} digits; round it", limits::NUMBER_DIGITS)]
    TooLong,
    /// Its decimal exponent is too large.
    #[error("has an exponent beyond ±{}; rescale the units", limits::EXPONENT)]
    Exponent,
    /// A range runs backwards.
    #[error("is a reversed range; write the smaller end first")]
    Reversed,
}

impl FromStr for Rational {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        fraction(text, limits::NUMBER_DIGITS, limits::EXPONENT)
    }
}

/// Reads a number from a report, which may be far longer and larger than its parameters.
pub(crate) fn read_bound(text: &str) -> Result<Rational, NumberError> {
    fraction(text, 3 * limits::NUMBER_DIGITS, 10 * limits::EXPONENT)
}

fn fraction(text: &str, digits: usize, exponent: i64) -> Result<Rational, NumberError> {
    let part = |text: &str| decimal(text.trim(), digits, exponent);
    match text.bytes().position(|byte| byte == b'/') {
        Some(at) => part(&text[..at])?.checked_div(&part(&text[at + 1..])?).ok_or(NumberError::ZeroDenominator),
        None => part(text),
    }
}

/// Splits off a leading sign, and tells whether it was a minus.
fn sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn leading_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn decimal(text: &str, most_digits: usize, most_exponent: i64) -> Result<Rational, NumberError> {
    let (negative, text) = sign(text);
    let (whole, rest) = leading_digits(text);
    let (part, rest) = rest.strip_prefix('.').map_or(("", rest), leading_digits);
    let count = whole.len() + part.len();
    let exponent = match rest.strip_prefix(['e', 'E']).map(sign) {
        _ if count == 0 => return Err(NumberError::Malformed),
        None if rest.is_empty() => 0,
        Some((is_negative, size)) if !size.is_empty() && size.bytes().all(|byte| byte.is_ascii_digit()) => {
            let size = size.parse::<i64>().ok().filter(|size| *size <= most_exponent).ok_or(NumberError::Exponent)?;
            if is_negative { -size } else { size }
        }
        _ => return Err(NumberError::Malformed),
    };
    if count > most_digits {
        return Err(NumberError::TooLong);
    }
    let (shift, digits) = (exponent - part.len() as i64, whole.bytes().chain(part.bytes()).map(|byte| byte - b'0'));
    let (up, down) = (shift.max(0) as u32, (-shift).max(0) as u32);
    // The number is its digits times 10^shift. 18 digits fit in an `i64`, and 38 in a `u128`.
    let size = if count <= 18 && shift.abs() <= 18 {
        let mantissa = digits.fold(0, |sum, digit| 10 * sum + i64::from(digit));
        Rational::ratio(i128::from(mantissa) * i128::from(10_i64.pow(up)), 10_i64.pow(down).into())
    } else if count <= 38 && down > 0 {
        over_power_of_ten(digits.fold(0, |sum, digit| 10 * sum + u128::from(digit)), down)
    } else {
        let mantissa = BigInt::from_radix_be(num_bigint::Sign::Plus, &digits.collect::<Vec<_>>(), 10);
        let ten = BigInt::from(10);
        Rational::big_ratio(mantissa.ok_or(NumberError::Malformed)? * ten.pow(up), ten.pow(down))
    };
    Ok(if negative { -&size } else { size })
}

/// Only twos and fives can cancel, so no greatest common divisor is needed. A matrix may hold half a million such numbers.
fn over_power_of_ten(mut mantissa: u128, power: u32) -> Rational {
    if mantissa == 0 {
        return Rational::ZERO;
    }
    let (twos, mut fives) = (mantissa.trailing_zeros().min(power), 0);
    while fives < power && mantissa.is_multiple_of(5) {
        (mantissa, fives) = (mantissa / 5, fives + 1);
    }
    let denominator = BigInt::from(5).pow(power - fives) << (power - twos);
    budget::spend(200 + product_cost(denominator.bits(), denominator.bits()));
    Rational::from_big(BigRational::new_raw((mantissa >> twos).into(), denominator))
}

/// A closed range of exact numbers; a single number has equal ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub lo: Rational,
    pub hi: Rational,
}

impl Span {
    pub fn point(x: Rational) -> Self {
        Self { lo: x.clone(), hi: x }
    }

    #[inline]
    pub fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    #[inline]
    pub fn real<A: Arithmetic>(&self, bits: u32) -> Real<A> {
        let lo = Real::rational(&self.lo, bits);
        if self.is_point() { lo } else { lo.hull(&Real::rational(&self.hi, bits)) }
    }

    pub fn read(text: &str, number: impl Fn(&str) -> Result<Rational, NumberError>) -> Result<Self, NumberError> {
        let Some(at) = text.as_bytes().windows(2).position(|pair| pair == b"..") else {
            return number(text).map(Self::point);
        };
        // `1...5` could end at 5 or at .5.
        if text[at + 2..].starts_with('.') {
            return Err(NumberError::Malformed);
        }
        let (lo, hi) = (number(&text[..at])?, number(&text[at + 2..])?);
        if lo <= hi { Ok(Self { lo, hi }) } else { Err(NumberError::Reversed) }
    }
}

impl FromStr for Span {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        Self::read(text, str::parse)
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_point() { self.lo.fmt(f) } else { write!(f, "{}..{}", self.lo, self.hi) }
    }
}
