//! Binary floating-point numbers of any length, with directed rounding.

use super::Rational;
use super::double::power_of_two;
use crate::checker::budget::{self, Steps};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::cmp::Ordering;

/// The direction in which an inexact result moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Round {
    Down,
    Up,
}

impl Round {
    pub fn divide(self, numerator: &BigInt, denominator: &BigInt) -> BigInt {
        match self {
            Self::Down => numerator.div_floor(denominator),
            Self::Up => Integer::div_ceil(numerator, denominator),
        }
    }
}

fn words(bits: u32) -> Steps {
    Steps::from(bits / 64)
}

/// What it costs to multiply whole numbers of these lengths in bits.
pub(crate) fn product_cost(first: u64, second: u64) -> Steps {
    let (short, long) = (1 + first.min(second) / 64, 1 + first.max(second) / 64);
    // Long factors are split by Karatsuba's method.
    long * short.min(6 * short.isqrt() + 8)
}

/// `mantissa · 2^exponent`.
#[derive(Clone, Debug)]
pub(super) struct Dyadic {
    mantissa: BigInt,
    exponent: i64,
}

impl Dyadic {
    pub fn new(mantissa: impl Into<BigInt>, exponent: i64) -> Self {
        let mantissa = mantissa.into();
        Self { exponent: if mantissa.is_zero() { 0 } else { exponent }, mantissa }
    }

    pub fn from_rational(x: &Rational, bits: u32, round: Round) -> Self {
        let (numerator, denominator) = x.big().into_owned().into_raw();
        match denominator.is_one() {
            true => Self::new(numerator, 0).round(bits, round),
            false => Self::new(numerator, 0).div(&Self::new(denominator, 0), bits, round),
        }
    }

    /// For a finite double.
    pub fn from_double(x: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::float::FloatCore::integer_decode(x);
        Self::new(mantissa as i64 * i64::from(sign), exponent.into())
    }

    /// The least `e` with `|self| < 2^e`; zero gives 0.
    pub fn top(&self) -> i64 {
        self.exponent + self.mantissa.bits() as i64
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.sign().cmp(&Sign::NoSign)
    }

    pub fn neg(&self) -> Self {
        Self::new(-&self.mantissa, self.exponent)
    }

    pub fn scaled(&self, k: i64) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + k)
    }

    pub fn round(self, bits: u32, round: Round) -> Self {
        let exponent = self.top() - i64::from(bits);
        self.round_at(exponent, round)
    }

    /// Rounds to a multiple of `2^exponent`.
    fn round_at(self, exponent: i64, round: Round) -> Self {
        if exponent <= self.exponent {
            return self;
        }
        // Once every bit is shifted out, a longer shift gives the same result.
        let shift = (exponent - self.exponent).min(self.mantissa.bits() as i64 + 1);
        // Shifting a big integer right rounds down.
        match round {
            Round::Down => Self::new(self.mantissa >> shift, exponent),
            Round::Up => Self::new(-((-self.mantissa) >> shift), exponent),
        }
    }

    pub fn add(&self, other: &Self, bits: u32, round: Round) -> Self {
        budget::spend(90 + 3 * words(bits));
        let size = |x: &Self| (!x.mantissa.is_zero(), x.top());
        let (large, small) = if size(self) >= size(other) { (self, other) } else { (other, self) };
        if small.mantissa.is_zero() {
            return large.clone().round(bits, round);
        }
        // Digits far below the larger term only nudge the result. Rounding them off in the sum's own direction keeps
        // it a bound, and keeps the shift short.
        let floor = large.exponent.min(large.top() - 2 * i64::from(bits)) - 2;
        let small = small.clone().round_at(floor, round);
        let exponent = large.exponent.min(if small.mantissa.is_zero() { large.exponent } else { small.exponent });
        let aligned =
            |x: &Self| if x.mantissa.is_zero() { BigInt::ZERO } else { &x.mantissa << (x.exponent - exponent) };
        Self::new(aligned(large) + aligned(&small), exponent).round(bits, round)
    }

    pub fn mul(&self, other: &Self, bits: u32, round: Round) -> Self {
        budget::spend(70 + 3 * words(bits) + product_cost(self.mantissa.bits(), other.mantissa.bits()));
        Self::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent).round(bits, round)
    }

    /// For a nonzero divisor.
    pub fn div(&self, other: &Self, bits: u32, round: Round) -> Self {
        // The shift gives the whole quotient more than `bits` bits. It is rounded twice, both times the same way.
        let shift = (i64::from(bits) + 1 + other.mantissa.bits() as i64 - self.mantissa.bits() as i64).max(0);
        budget::spend(200 + 25 * words(bits) + 2 * product_cost(bits.into(), other.mantissa.bits()));
        let quotient = round.divide(&(&self.mantissa << shift), &other.mantissa);
        Self::new(quotient, self.exponent - other.exponent - shift).round(bits, round)
    }

    /// For a nonnegative number.
    pub fn sqrt(&self, bits: u32, round: Round) -> Self {
        // The shift gives the whole root more than `bits` bits, and leaves an even exponent, which halves exactly.
        let shift = (2 * i64::from(bits) + 2 - self.mantissa.bits() as i64).max(0);
        let shift = shift + (self.exponent - shift).rem_euclid(2);
        budget::spend(1500 + 200 * words(bits) + 10 * product_cost(bits.into(), bits.into()));
        let square = &self.mantissa << shift;
        // The root of a big integer is rounded down.
        let mut root = square.sqrt();
        if round == Round::Up && &root * &root != square {
            root += 1;
        }
        Self::new(root, (self.exponent - shift) / 2).round(bits, round)
    }

    pub fn cmp(&self, other: &Self) -> Ordering {
        // The mantissas are aligned only if the leading bits are at one place, so the shift is never longer than they.
        self.sign().cmp(&other.sign()).then_with(|| {
            let size = self.top().cmp(&other.top());
            let size = if self.mantissa.is_negative() { size.reverse() } else { size };
            size.then_with(|| {
                let exponent = self.exponent.min(other.exponent);
                (&self.mantissa << (self.exponent - exponent)).cmp(&(&other.mantissa << (other.exponent - exponent)))
            })
        })
    }

    pub fn to_double(&self, round: Round) -> f64 {
        // A double has 53 bits, is a multiple of 2^−1074, and is less than 2^1024 in size.
        let rounded = self.clone().round(53, round).round_at(-1074, round);
        if rounded.top() > 1024 {
            return match (round, rounded.mantissa.is_negative()) {
                (Round::Down, false) => f64::MAX,
                (Round::Down, true) => f64::NEG_INFINITY,
                (Round::Up, false) => f64::INFINITY,
                (Round::Up, true) => f64::MIN,
            };
        }
        // The result is a double, and so is the partial product: neither multiplication rounds.
        let half = rounded.exponent / 2;
        rounded.mantissa.to_f64().unwrap_or(f64::NAN) * power_of_two(half) * power_of_two(rounded.exponent - half)
    }

    /// A rational bound in the given direction: exact between 2^±262144, and `None` for infinity.
    pub fn to_rational(&self, round: Round) -> Option<Rational> {
        const REACH: i64 = 1 << 18;
        let is_away_from_zero = (round == Round::Up) != self.mantissa.is_negative();
        let x = match self.top() {
            top if top > REACH && is_away_from_zero => return None,
            top if top > REACH => Self::new(self.mantissa.signum(), REACH),
            top if top < -REACH => self.clone().round_at(-REACH, round),
            _ => self.clone(),
        };
        Some(Rational::dyadic(x.mantissa, x.exponent))
    }
}
