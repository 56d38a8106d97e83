//! Writes numbers in decimal, exactly or rounded in a chosen direction.

use super::Rational;
use super::dyadic::Round;
use crate::checker::text::pad_whole;
use num_bigint::BigInt;
use num_traits::Signed;
use std::fmt;

/// `digits` significant digits of `x`, rounded as told.
pub(super) fn rounded(x: &Rational, digits: u32, round: Round) -> String {
    let x = x.big();
    // A quotient of numbers of m and n bits exceeds 2^(m − n − 1).
    let mut places = places(x.numer().bits() as i64 - x.denom().bits() as i64 - 1, digits);
    let ten = |power: i64| BigInt::from(10).pow(power.max(0) as u32);
    let mut mantissa = round.divide(&(x.numer() * ten(places)), &(x.denom() * ten(-places)));
    // Surplus digits are dropped in the same direction, which is the same as rounding once.
    while mantissa.abs() > ten(digits.into()) {
        (mantissa, places) = (round.divide(&mantissa, &ten(1)), places - 1);
    }
    written(mantissa.is_negative(), &mantissa.magnitude().to_string(), -places)
}

/// As [`rounded`], for a double. Everyday sizes need no big integers.
pub(super) fn rounded_double(x: f64, digits: u32, round: Round) -> String {
    let (mantissa, exponent, _) = num_traits::float::FloatCore::integer_decode(x);
    let places = places(i64::from(exponent) + 52, digits);
    // x·10^places is mantissa·10^places/2^shift, and 2^53·10^22 fits in 128 bits.
    if x > 0.0 && digits <= 18 && (0..=22).contains(&places) && (-100..0).contains(&exponent) {
        let (scaled, shift) = (u128::from(mantissa) * 10_u128.pow(places as u32), exponent.unsigned_abs());
        let inexact = scaled.trailing_zeros() < shift.into();
        if let Ok(mantissa) = u64::try_from((scaled >> shift) + u128::from(round == Round::Up && inexact)) {
            let extra = u32::from(mantissa > 10_u64.pow(digits));
            let mantissa =
                if round == Round::Up { mantissa.div_ceil(10_u64.pow(extra)) } else { mantissa / 10_u64.pow(extra) };
            return written(false, &mantissa.to_string(), i64::from(extra) - places);
        }
    }
    match Rational::from_double(x) {
        Some(x) => rounded(&x, digits, round),
        None => if x > 0.0 { "inf" } else { "-inf" }.into(),
    }
}

/// The decimal places that show `digits` digits, or one more, of a number of at least 2^`exponent`.
fn places(exponent: i64, digits: u32) -> i64 {
    // log10(2) is about 0.301029996. An error here changes how many digits are shown, never which way they are rounded.
    i64::from(digits) - 1 - (exponent * 301_029_996).div_euclid(1_000_000_000)
}

/// `±digits · 10^exponent`, in plain notation where that is short.
fn written(negative: bool, digits: &str, exponent: i64) -> String {
    let (point, digits) = (digits.len() as i64 + exponent, digits.trim_end_matches('0'));
    let mut text = String::with_capacity(digits.len() + 9);
    let zeros = |count: i64| &"000000000000000000000"[..count as usize];
    let sign = if negative { "-" } else { "" };
    match point {
        _ if digits.is_empty() => text.push('0'),
        -6..=0 => text.extend([sign, "0.", zeros(-point), digits]),
        1..=21 if point >= digits.len() as i64 => text.extend([sign, digits, zeros(point - digits.len() as i64)]),
        1..=21 => text.extend([sign, &digits[..point as usize], ".", &digits[point as usize..]]),
        _ => text.extend([
            sign,
            &digits[..1],
            if digits.len() > 1 { "." } else { "" },
            &digits[1..],
            "e",
            &(point - 1).to_string(),
        ]),
    }
    text
}

/// Writes the exact value: a decimal if there is one, or else a fraction. A precision is ignored.
impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let x = self.big();
        let integer = |n: &BigInt, exponent: i64| written(n.is_negative(), &n.magnitude().to_string(), exponent);
        // A decimal ends only if the denominator is 2^a·5^b. Then a and b are below its length, so it divides 10^places.
        let places = x.denom().bits() as u32;
        let scaled = x.numer() * BigInt::from(10).pow(places);
        if &scaled % x.denom() == BigInt::ZERO {
            pad_whole(f, &integer(&(scaled / x.denom()), -i64::from(places)))
        } else {
            pad_whole(f, &format!("{}/{}", integer(x.numer(), 0), integer(x.denom(), 0)))
        }
    }
}
