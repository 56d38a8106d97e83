//! Numbers at any precision: exact while they stay rational and short, and intervals after that.

use super::dyadic::{Dyadic, Round};
use super::{Arithmetic, Enclosure, Interval, Rational, Real};
use crate::checker::budget;
use Round::{Down, Up};
use std::borrow::Cow;
use std::cell::RefCell;
use std::cmp::{Ordering, max_by, min_by};
use std::collections::HashMap;
use std::thread::LocalKey;

/// A rational stays exact until it is this many times longer than the working precision.
const EXACT_LENGTH: u64 = 16;

/// Beyond 2^±(2^58) a number counts as undefined, so that sums of exponents cannot overflow.
const EXPONENT_LIMIT: i64 = 1 << 58;

/// A real number known exactly or between two ends. An operation works at its operands' greater precision.
#[derive(Clone, Debug)]
pub(crate) struct Precise {
    bits: u32,
    value: Value,
}

#[derive(Clone, Debug)]
enum Value {
    Exact(Rational),
    Between(Ends),
    Undefined,
}

#[derive(Clone, Debug)]
struct Ends {
    lo: Dyadic,
    hi: Dyadic,
}

impl Precise {
    fn between(bits: u32, ends: Ends) -> Self {
        let value = if ends.lo.top().abs().max(ends.hi.top().abs()) > EXPONENT_LIMIT {
            Value::Undefined
        } else if ends.lo.sign().is_eq() && ends.hi.sign().is_eq() {
            Value::Exact(Rational::ZERO)
        } else {
            Value::Between(ends)
        };
        Self { bits, value }
    }

    /// An exact number is rounded outward to `bits` bits.
    fn ends(&self, bits: u32) -> Option<Cow<'_, Ends>> {
        match &self.value {
            Value::Exact(x) => Some(Cow::Owned(Ends {
                lo: Dyadic::from_rational(x, bits, Down),
                hi: Dyadic::from_rational(x, bits, Up),
            })),
            Value::Between(ends) => Some(Cow::Borrowed(ends)),
            Value::Undefined => None,
        }
    }

    fn unary(&self, ends: impl FnOnce(&Ends) -> Option<Ends>) -> Self {
        self.ends(self.bits).and_then(|x| ends(&x)).map_or(Self::undefined(), |ends| Self::between(self.bits, ends))
    }

    /// `exact` is tried on two fractions. If it gives nothing, `ends` works on intervals, and its `None` is "undefined".
    fn binary(
        &self,
        other: &Self,
        exact: impl FnOnce(&Rational, &Rational) -> Option<Rational>,
        ends: impl FnOnce(&Ends, &Ends, u32) -> Option<Ends>,
    ) -> Self {
        if !budget::affords(60) {
            return Self::undefined();
        }
        let bits = self.bits.max(other.bits);
        if let (Value::Exact(x), Value::Exact(y)) = (&self.value, &other.value)
            && let Some(result) = exact(x, y)
        {
            return Self::rational(&result, bits);
        }
        let result = self.ends(bits).zip(other.ends(bits)).and_then(|(x, y)| ends(&x, &y, bits));
        result.map_or(Self::undefined(), |ends| Self::between(bits, ends))
    }

    /// The same number in 53-bit arithmetic.
    pub fn interval(&self) -> Interval {
        self.ends(64).map_or(Interval::undefined(), |x| Interval::new(x.lo.to_double(Down), x.hi.to_double(Up)))
    }
}

/// The least and greatest of `operation` over the corners of `x × y`. A product is monotone in each operand while the
/// other is held, and so is a quotient whose divisor excludes 0. So these are their extremes over the whole box.
fn corners(x: &Ends, y: &Ends, operation: impl Fn(&Dyadic, &Dyadic, Round) -> Dyadic) -> Option<Ends> {
    let all =
        |round| [(&x.lo, &y.lo), (&x.lo, &y.hi), (&x.hi, &y.lo), (&x.hi, &y.hi)].map(|(a, b)| operation(a, b, round));
    Some(Ends { lo: all(Down).into_iter().min_by(Dyadic::cmp)?, hi: all(Up).into_iter().max_by(Dyadic::cmp)? })
}

fn lesser(a: &Dyadic, b: &Dyadic) -> Dyadic {
    min_by(a.clone(), b.clone(), Dyadic::cmp)
}

fn greater(a: &Dyadic, b: &Dyadic) -> Dyadic {
    max_by(a.clone(), b.clone(), Dyadic::cmp)
}

type Cache = RefCell<HashMap<u32, Precise>>;

/// A constant is computed once for each precision, with 64 bits to spare for the rounding of its series.
fn constant(cache: &'static LocalKey<Cache>, bits: u32, compute: fn(u32) -> Real<Precise>) -> Precise {
    cache.with_borrow(|known| known.get(&bits).cloned()).unwrap_or_else(|| {
        let value = Precise { bits: bits.max(64), ..budget::uncounted(|| compute(bits + 64)).0 };
        cache.with_borrow_mut(|known| known.insert(bits, value.clone()));
        value
    })
}

impl Arithmetic for Precise {
    fn integer(n: i64) -> Self {
        Self::rational(&n.into(), 64)
    }

    fn rational(x: &Rational, bits: u32) -> Self {
        let exact = Self { bits: bits.max(64), value: Value::Exact(x.clone()) };
        if x.length() > EXACT_LENGTH * u64::from(exact.bits) { exact.as_interval() } else { exact }
    }

    fn double(x: f64, bits: u32) -> Self {
        Rational::from_double(x).map_or(Self::undefined(), |x| Self::rational(&x, bits))
    }

    fn from_precise(x: &Precise) -> Self {
        x.clone()
    }

    fn undefined() -> Self {
        Self { bits: 64, value: Value::Undefined }
    }

    fn ln2(bits: u32) -> Self {
        thread_local!(static KNOWN: Cache = Cache::default());
        constant(&KNOWN, bits, Real::ln2_by_series)
    }

    fn pi(bits: u32) -> Self {
        thread_local!(static KNOWN: Cache = Cache::default());
        constant(&KNOWN, bits, Real::pi_by_series)
    }

    fn add(&self, other: &Self) -> Self {
        self.binary(
            other,
            |x, y| Some(x + y),
            |x, y, bits| Some(Ends { lo: x.lo.add(&y.lo, bits, Down), hi: x.hi.add(&y.hi, bits, Up) }),
        )
    }

    fn neg(&self) -> Self {
        match &self.value {
            Value::Exact(x) => Self::rational(&-x, self.bits),
            _ => self.unary(|x| Some(Ends { lo: x.hi.neg(), hi: x.lo.neg() })),
        }
    }

    fn mul(&self, other: &Self) -> Self {
        self.binary(
            other,
            |x, y| Some(x * y),
            |x, y, bits| match x.lo.sign().is_ge() && y.lo.sign().is_ge() {
                true => Some(Ends { lo: x.lo.mul(&y.lo, bits, Down), hi: x.hi.mul(&y.hi, bits, Up) }),
                false => corners(x, y, |a, b, round| a.mul(b, bits, round)),
            },
        )
    }

    fn div(&self, other: &Self) -> Self {
        self.binary(other, Rational::checked_div, |x, y, bits| {
            if y.lo.sign().is_le() && y.hi.sign().is_ge() {
                None
            } else if x.lo.sign().is_ge() && y.lo.sign().is_gt() {
                Some(Ends { lo: x.lo.div(&y.hi, bits, Down), hi: x.hi.div(&y.lo, bits, Up) })
            } else {
                corners(x, y, |a, b, round| a.div(b, bits, round))
            }
        })
    }

    fn sqrt(&self) -> Self {
        match self.exact().and_then(|x| x.root(2)) {
            Some(root) => Self::rational(&root, self.bits),
            None => self.unary(|Ends { lo, hi }| {
                lo.sign().is_ge().then(|| Ends { lo: lo.sqrt(self.bits, Down), hi: hi.sqrt(self.bits, Up) })
            }),
        }
    }

    fn max(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        // The greater operand stays exact if it was.
        match self.add(&other.neg()).signs() {
            Some((lo, _)) if lo.is_ge() => Self { bits, ..self.clone() },
            Some((_, hi)) if hi.is_le() => Self { bits, ..other.clone() },
            _ => self.binary(
                other,
                |_, _| None,
                |x, y, _| Some(Ends { lo: greater(&x.lo, &y.lo), hi: greater(&x.hi, &y.hi) }),
            ),
        }
    }

    fn scaled(&self, k: i64) -> Self {
        match &self.value {
            Value::Exact(x) if k.abs() < 64 => Self::rational(&(x * &Rational::dyadic(1.into(), k)), self.bits),
            _ => self.unary(|x| (k.abs() <= EXPONENT_LIMIT).then(|| Ends { lo: x.lo.scaled(k), hi: x.hi.scaled(k) })),
        }
    }

    fn hull(&self, other: &Self) -> Self {
        self.binary(
            other,
            |x, y| (x == y).then(|| x.clone()),
            |x, y, _| Some(Ends { lo: lesser(&x.lo, &y.lo), hi: greater(&x.hi, &y.hi) }),
        )
    }

    fn meet(&self, other: &Self) -> Self {
        if self.exact().is_some() {
            return self.clone();
        }
        self.binary(
            other,
            |_, _| None,
            |x, y, _| {
                let (lo, hi) = (greater(&x.lo, &y.lo), lesser(&x.hi, &y.hi));
                lo.cmp(&hi).is_le().then_some(Ends { lo, hi })
            },
        )
    }

    fn and_above(&self) -> Self {
        Self::undefined()
    }

    fn lower(&self) -> Self {
        if self.exact().is_some() {
            self.clone()
        } else {
            self.unary(|x| Some(Ends { lo: x.lo.clone(), hi: x.lo.clone() }))
        }
    }

    fn middle(&self) -> Self {
        self.unary(|Ends { lo, hi }| {
            let middle = lo.add(hi, self.bits, Down).scaled(-1);
            Some(Ends { lo: middle.clone(), hi: middle })
        })
    }

    fn as_interval(&self) -> Self {
        self.unary(|ends| Some(ends.clone()))
    }

    fn bits(&self) -> u32 {
        self.bits
    }

    fn signs(&self) -> Option<(Ordering, Ordering)> {
        match &self.value {
            Value::Exact(x) => Some((x.sign(), x.sign())),
            Value::Between(Ends { lo, hi }) => Some((lo.sign(), hi.sign())),
            Value::Undefined => None,
        }
    }

    fn exponent(&self) -> Option<i64> {
        let top = |x: &Dyadic| if x.sign().is_eq() { -EXPONENT_LIMIT } else { x.top() };
        self.ends(64).map(|x| top(&x.lo).max(top(&x.hi)))
    }

    fn estimate(&self) -> f64 {
        self.interval().estimate()
    }

    fn exact(&self) -> Option<&Rational> {
        if let Value::Exact(x) = &self.value { Some(x) } else { None }
    }

    fn precise(&self) -> Precise {
        self.clone()
    }

    fn enclosure(&self) -> Enclosure {
        match &self.value {
            Value::Exact(x) => Enclosure::rationals(Some(x.clone()), Some(x.clone())),
            Value::Between(Ends { lo, hi }) => Enclosure::rationals(lo.to_rational(Down), hi.to_rational(Up)),
            Value::Undefined => Enclosure::EVERYTHING,
        }
    }
}
