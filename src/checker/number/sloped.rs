//! Intervals that carry bounds on their slopes, to prove that a quantity is monotone over a box of parameters.
//!
//! Each range is scaled to run from −1 to 1. A slope encloses a partial derivative throughout the box; at a corner of `max` it
//! holds both one-sided ones. By the mean value theorem, every result is narrowed to its value at the centre, plus or minus its slopes.

use super::table::Table;
use super::{Arithmetic, Enclosure, Interval, Precise, Rational, Real, Span};
use crate::checker::budget;
use std::cmp::Ordering;
use std::rc::Rc;

/// The places, in a list of slopes, of that along the unknown of an equation being solved, and along the first range.
const UNKNOWN: usize = 0;
const FIRST_RANGE: usize = 1;

#[derive(Clone, Debug)]
pub(crate) struct Sloped {
    /// The quantity throughout the box.
    value: Interval,
    /// The quantity at the centre of the box.
    centre: Interval,
    slopes: Slopes,
}

#[derive(Clone, Debug)]
enum Slopes {
    Constant,
    /// Those left out at the end are zero.
    Known(Rc<[Interval]>),
    Unknown,
}

/// A quantity over a box, with its slope along each range. A slope may be undefined.
#[derive(Clone, Debug)]
pub(crate) struct Trend {
    pub value: Real<Interval>,
    slopes: Vec<Interval>,
}

impl Trend {
    /// That of the quantity with its sign changed.
    pub fn negated(&self) -> Self {
        Self { value: -self.value, slopes: self.slopes.iter().map(Interval::neg).collect() }
    }

    /// Along the range at this place among the ranges.
    pub fn slope(&self, range: usize) -> Real<Interval> {
        Real(entry(&self.slopes, range))
    }
}

fn entry(slopes: &[Interval], index: usize) -> Interval {
    slopes.get(index).copied().unwrap_or(Interval::integer(0))
}

/// How far slopes can carry a quantity from its value at the centre.
pub(crate) fn spread(slopes: impl Iterator<Item = Interval>) -> Real<Interval> {
    let sum = slopes.fold(Interval::integer(0), |sum, slope| sum.add(&slope.max(&slope.neg())));
    Real(sum.hull(&sum.neg()))
}

fn is_zero(slope: Interval) -> bool {
    slope.ends() == Some((0.0, 0.0))
}

/// What does not depend on a parameter passes no dependence on, even through an unbounded factor.
fn times(slope: Interval, factor: &Interval) -> Interval {
    if is_zero(slope) { slope } else { slope.mul(factor) }
}

impl Sloped {
    /// The range at this place among the ranges.
    pub fn range(span: &Span, range: usize) -> Self {
        let (centre, radius) = (
            Interval::rational(&span.lo.midpoint(&span.hi), 53),
            Interval::rational(&(&span.hi - &span.lo), 53).scaled(-1),
        );
        // The number is centre + radius·t, for t from −1 to 1.
        let place = FIRST_RANGE + range;
        let slopes = (0..=place).map(|k| if k == place { radius } else { Interval::integer(0) }).collect();
        Self { value: span.real(53).0, centre, slopes: Slopes::Known(slopes) }
    }

    pub fn constant(value: Interval) -> Self {
        Self { value, centre: value, slopes: Slopes::Constant }
    }

    fn unknown(value: Interval) -> Self {
        Self { value, centre: value, slopes: Slopes::Unknown }
    }

    fn narrowed(value: Interval, centre: Interval, slopes: Rc<[Interval]>) -> Self {
        budget::spend(50 + 15 * slopes.len() as u64);
        let around = centre.add(&spread(slopes.iter().skip(FIRST_RANGE).copied()).0);
        Self {
            value: if around.ends().is_some() { value.meet(&around) } else { value },
            centre,
            slopes: Slopes::Known(slopes),
        }
    }

    fn known(&self) -> Option<&[Interval]> {
        match &self.slopes {
            Slopes::Constant => Some(&[]),
            Slopes::Known(slopes) => Some(slopes),
            Slopes::Unknown => None,
        }
    }

    /// A function of this quantity. `slope` turns each of its slopes into the result's, by the chain rule.
    fn mapped(&self, value: Interval, centre: Interval, slope: impl Fn(Interval) -> Interval) -> Self {
        match &self.slopes {
            Slopes::Known(slopes) => Self::narrowed(value, centre, slopes.iter().copied().map(slope).collect()),
            other => Self { value, centre: value, slopes: other.clone() },
        }
    }

    /// A function of two quantities. `slope` gives the result's slope along a range, from theirs.
    fn mixed(
        &self,
        other: &Self,
        operation: fn(&Interval, &Interval) -> Interval,
        slope: impl Fn(Interval, Interval) -> Interval,
    ) -> Self {
        let value = operation(&self.value, &other.value);
        match self.known().zip(other.known()) {
            None => Self::unknown(value),
            Some(([], [])) => Self::constant(value),
            Some((a, b)) => Self::narrowed(
                value,
                operation(&self.centre, &other.centre),
                (0..a.len().max(b.len())).map(|k| slope(entry(a, k), entry(b, k))).collect(),
            ),
        }
    }
}

impl Arithmetic for Sloped {
    const HAS_SLOPES: bool = true;

    fn integer(n: i64) -> Self {
        Self::constant(Interval::integer(n))
    }

    fn rational(x: &Rational, bits: u32) -> Self {
        Self::constant(Interval::rational(x, bits))
    }

    fn double(x: f64, bits: u32) -> Self {
        Self::constant(Interval::double(x, bits))
    }

    fn from_precise(x: &Precise) -> Self {
        Self::unknown(x.interval())
    }

    fn undefined() -> Self {
        Self::unknown(Interval::undefined())
    }

    fn ln2(bits: u32) -> Self {
        Self::constant(Interval::ln2(bits))
    }

    fn pi(bits: u32) -> Self {
        Self::constant(Interval::pi(bits))
    }

    fn add(&self, other: &Self) -> Self {
        self.mixed(other, Interval::add, |a, b| a.add(&b))
    }

    fn neg(&self) -> Self {
        self.mapped(self.value.neg(), self.centre.neg(), |slope| slope.neg())
    }

    fn mul(&self, other: &Self) -> Self {
        self.mixed(other, Interval::mul, |a, b| times(a, &other.value).add(&times(b, &self.value)))
    }

    fn div(&self, other: &Self) -> Self {
        let (value, inverse) = (self.value.div(&other.value), Interval::integer(1).div(&other.value));
        // (x/y)′ = (x′ − y′·x/y)/y.
        self.mixed(other, Interval::div, |a, b| times(a.add(&times(b, &value).neg()), &inverse))
    }

    fn sqrt(&self) -> Self {
        let value = self.value.sqrt();
        let factor = Interval::integer(1).div(&value.scaled(1));
        self.mapped(value, self.centre.sqrt(), |slope| times(slope, &factor))
    }

    fn max(&self, other: &Self) -> Self {
        let (a, b) = (Real(self.value), Real(other.value));
        match (b.le(&a).proved(), a.le(&b).proved()) {
            (true, _) => self.clone(),
            (_, true) => other.clone(),
            // Either may be the greater, and a maximum has at each point a one-sided slope of one of the two.
            _ => self.mixed(other, Interval::max, |a, b| a.hull(&b)),
        }
    }

    fn scaled(&self, k: i64) -> Self {
        self.mapped(self.value.scaled(k), self.centre.scaled(k), |slope| slope.scaled(k))
    }

    fn tabulated(&self, tables: &[Table]) -> Option<Self> {
        match self.slopes {
            Slopes::Unknown => self.value.tabulated(tables).map(Self::unknown),
            _ => None,
        }
    }

    fn hull(&self, other: &Self) -> Self {
        Self::unknown(self.value.hull(&other.value))
    }

    /// Only the first enclosure gives slopes, because the second may rest on a minimiser that was held fixed.
    fn meet(&self, other: &Self) -> Self {
        Self { value: self.value.meet(&other.value), ..self.clone() }
    }

    fn and_above(&self) -> Self {
        Self::unknown(self.value.and_above())
    }

    /// An end of the enclosure is one number for the whole box, so it has no slope.
    fn lower(&self) -> Self {
        Self::constant(self.value.lower())
    }

    fn middle(&self) -> Self {
        Self::constant(self.value.middle())
    }

    fn bits(&self) -> u32 {
        53
    }

    fn signs(&self) -> Option<(Ordering, Ordering)> {
        self.value.signs()
    }

    fn exponent(&self) -> Option<i64> {
        self.value.exponent()
    }

    fn estimate(&self) -> f64 {
        self.value.estimate()
    }

    fn precise(&self) -> Precise {
        self.value.precise()
    }

    fn enclosure(&self) -> Enclosure {
        self.value.enclosure()
    }

    fn as_interval(&self) -> Self {
        Self::unknown(self.value)
    }

    fn chain(&self, function: impl Fn(&Self) -> Self, slope: impl FnOnce(&Self) -> Self) -> Self {
        let value = function(&self.as_interval()).as_interval();
        match self.slopes {
            Slopes::Known(_) => {
                let (centre, factor) = (function(&Self::unknown(self.centre)).value, slope(&value).value);
                self.mapped(value.value, centre, |slope| times(slope, &factor))
            }
            Slopes::Constant => value.held_fixed(),
            Slopes::Unknown => value,
        }
    }

    /// The implicit function theorem gives the slopes, unless an outer equation is being solved too.
    /// Interval Newton steps find the zero at the centre.
    fn solving(self, equation: impl Fn(Self) -> Self) -> Self {
        // For h(x, p) = 0: with x held, h has the slopes ∂h/∂p, and with x as the unknown also ∂h/∂x.
        let held = equation(self.held_fixed());
        let moved = equation(Self { slopes: Slopes::Known([Interval::integer(1)].into()), ..self.held_fixed() });
        let (Some(along_ranges), Some(along_unknown)) = (held.known(), moved.known()) else {
            return self.as_interval();
        };
        let is_defined = held.value.ends().is_some() && moved.value.ends().is_some();
        // A slope along the unknown while x is held belongs to an outer equation, and would be taken for this one's.
        if !is_defined || !is_zero(entry(along_ranges, UNKNOWN)) {
            return self.as_interval();
        }
        // dx/dp = −(∂h/∂p)/(∂h/∂x).
        let factor = Interval::integer(-1).div(&entry(along_unknown, UNKNOWN));
        // By the mean value theorem, the zero at the centre lies in m − h(m)/(∂h/∂x), for any m in its enclosure.
        let mut centre = Real(self.value);
        for _ in 0..3 {
            let residual = equation(Self::constant(centre.0.middle())).centre;
            centre = centre.narrowed(&(centre.middle() + Real(residual.mul(&factor))));
        }
        held.mapped(self.value, centre.0, |slope| times(slope, &factor))
    }

    fn held_fixed(&self) -> Self {
        Self::constant(self.value)
    }

    fn trend(&self) -> Option<Box<Trend>> {
        self.value.ends()?;
        Some(Box::new(Trend {
            value: Real(self.value),
            slopes: self.known()?.iter().skip(FIRST_RANGE).copied().collect(),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::number::crossing;
    use proptest::prelude::*;

    fn range(lo: f64, hi: f64, range: usize) -> Real<Sloped> {
        Real(Sloped::range(
            &Span { lo: Rational::from_double(lo).unwrap(), hi: Rational::from_double(hi).unwrap() },
            range,
        ))
    }

    fn functions<A: Arithmetic>(x: &Real<A>, y: &Real<A>) -> Vec<Real<A>> {
        let root = crossing(|z| z * z.exp() - x * y, &Real::int(0), x, None);
        let elementary = [Real::exp, Real::expm1, Real::ln, Real::ln1p, Real::sinh, Real::cosh, Real::tanh, Real::atan];
        let algebraic = [x / y - x.sqrt(), x.max(y), (x - y).abs(), x.pow(y), (x - y).powi(3), x.even_series(2)];
        let rest = [root, (x / 3).tan(), (x / 4).atanh(), (x * y).scaled(-3)];
        elementary.iter().map(|f| f(&(x * y))).chain(algebraic).chain(rest).collect()
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn every_secant_lies_within_the_slope(x in 0.2..3.0, y in 0.2..3.0, width in 0.001..0.1_f64) {
            let sloped = functions(&range(x, x + width, 0), &range(y, y + width, 1));
            let at = |x, y| functions::<Interval>(&Real::exactly(x, 53), &Real::exactly(y, 53));
            for (range, far) in [at(x + width, y), at(x, y + width)].iter().enumerate() {
                for ((whole, near), far) in sloped.iter().zip(at(x, y)).zip(far) {
                    let (slope, secant) = (whole.0.trend().unwrap().slope(range), (far - near) / 2);
                    prop_assert!([far, &near].iter().all(|value| whole.enclosure().overlaps(&value.enclosure())));
                    prop_assert!(slope.is_defined() && slope.enclosure().overlaps(&secant.enclosure()));
                }
            }
        }
    }

    #[test]
    fn a_mere_bound_has_no_slopes_and_a_pole_spoils_only_its_own() {
        let (x, y) = (range(0.0, 1.0, 0), range(1.0, 2.0, 1));
        assert!([x.hull(&y), x.as_interval(), x.and_above(), 1 / &x].iter().all(|bound| bound.0.trend().is_none()));
        let trend = (x.sqrt() - y).0.trend().unwrap();
        assert!(!trend.slope(0).is_defined() && trend.slope(1).is_negative().proved());
    }
}
