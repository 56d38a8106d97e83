//! Evaluates a formula's expressions, and keeps count of how long one proof has gone on.

use super::expr::Expr;
use super::guarded::{Formula, Guard, Need};
use super::shape::Shape;
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Interval, Precise, Rational, Real};
use crate::checker::poly::Stretch;
use std::cell::{Cell, LazyCell};

/// A proof that has evaluated this many nodes at 53 bits is given up as hopeless, even if the call's budget would last longer.
const FUEL: u64 = 1_800_000;

/// Proves statements about one formula and expressions built from it and its derivatives.
pub(crate) struct Prover<'a> {
    pub(super) formula: &'a Formula,
    pub(super) slots: Vec<Real<Precise>>,
    quick_slots: Vec<Real<Interval>>,
    pub(super) bits: u32,
    /// Whether some slot is wider than rounding.
    pub(super) has_ranges: bool,
    fuel: Cell<u64>,
}

pub(super) struct PointSign {
    pub shape: Shape,
    pub is_zero: bool,
}

impl<'a> Prover<'a> {
    /// What is proved holds for every value of every slot.
    pub fn new(formula: &'a Formula, slots: Vec<Real<Precise>>, bits: u32) -> Self {
        let quick_slots: Vec<_> = slots.iter().map(|slot| Real(slot.0.interval())).collect();
        let has_ranges = quick_slots.iter().any(|slot| !slot.is_within(40));
        Self { formula, slots, quick_slots, has_ranges, bits: bits.min(512), fuel: Cell::new(FUEL) }
    }

    pub fn formula(&self) -> &'a Formula {
        self.formula
    }

    /// The prover of another formula in the same slots.
    pub fn for_formula<'b>(&self, formula: &'b Formula) -> Prover<'b> {
        Prover::new(formula, self.slots.clone(), self.bits)
    }

    pub fn is_defined_at(&self, x: &Rational) -> bool {
        self.undefined_part(x).is_none()
    }

    /// The innermost part of the formula, as typed, that is not proved to be defined at `x`.
    pub fn undefined_part(&self, x: &Rational) -> Option<&'a str> {
        let holds = |guard: &Guard| match self.sign_at(&guard.expr.with_exact(&self.slots), x) {
            Some(PointSign { shape, .. }) => match guard.needs {
                Need::Is(sign) => sign.follows_from(shape),
                Need::NonZero => shape.strict,
            },
            None => false,
        };
        self.formula.guards.iter().find(|guard| !holds(guard)).map(|guard| guard.part.as_str())
    }

    /// Whether an expression is proved to have a value at `x`.
    pub fn has_value_at(&self, expr: &Expr, x: &Rational) -> bool {
        self.quick(expr, &Real::rational(x, 53)).is_defined() || self.value_at(expr, x).is_defined()
    }

    /// The value at a point, exact wherever like terms cancel.
    pub fn value_at(&self, expr: &Expr, x: &Rational) -> Real<Precise> {
        self.spend(self.precise_cost(expr));
        let point = Real::rational(x, self.bits);
        // Substitution gives the value wherever the expression is defined, which a defined enclosure proves.
        let substituted = LazyCell::new(|| expr.with_exact(&self.slots).at(x));
        if self.quick(expr, &Real::rational(x, 53)).is_defined() {
            if let Some(number) = substituted.as_number() {
                return Real::rational(number, self.bits);
            }
            // If it has kept most of its bits, a second enclosure is not worth the time.
            let value = substituted.value(&point, &self.slots);
            if value.is_within(self.bits / 2 + 20) {
                return value;
            }
        }
        let value = expr.value(&point, &self.slots);
        if value.is_defined() && value.0.exact().is_none() {
            return substituted.value(&point, &self.slots).narrowed(&value);
        }
        value
    }

    /// The sign at a point, if it is proved. More bits are used only where 53 do not show it.
    pub(super) fn sign_at(&self, expr: &Expr, x: &Rational) -> Option<PointSign> {
        let quick = self.quick(expr, &Real::rational(x, 53));
        if let Some(shape) = Shape::of(&quick).filter(|shape| shape.strict) {
            return Some(PointSign { shape, is_zero: false });
        }
        let value = self.value_at(expr, x);
        Some(PointSign { shape: Shape::of(&value)?, is_zero: value.is_zero().proved() })
    }

    /// The sign that an enclosure over the closed stretch shows.
    pub(super) fn enclosed_shape(&self, expr: &Expr, on: &Stretch) -> Option<Shape> {
        let x = closure::<Interval>(on, 53);
        self.spend(3 * expr.size());
        let quick = enclose(expr, &x, &self.quick_slots);
        // More bits help only where 53 are nearly used up, or overflow.
        let worthwhile = self.bits > 53
            && on.hi.is_some()
            && (x.is_within(24) || x.is_below(-24) || quick.0.exponent().is_none_or(|e| e < -1000));
        Shape::of(&quick).filter(|shape| shape.strict || !worthwhile).or_else(|| {
            worthwhile.then(|| self.spend(3 * self.precise_cost(expr)))?;
            Shape::of(&enclose(expr, &closure(on, self.bits), &self.slots)).or(Shape::of(&quick))
        })
    }

    /// Whether `expr` is proved continuous on the closed stretch.
    pub(super) fn is_continuous(&self, expr: &Expr, on: &Stretch) -> bool {
        self.quick(expr, &closure(on, 53)).is_defined()
    }

    pub(super) fn quick(&self, expr: &Expr, x: &Real<Interval>) -> Real<Interval> {
        self.spend(expr.size());
        expr.value(x, &self.quick_slots)
    }

    fn precise_cost(&self, expr: &Expr) -> u64 {
        expr.size() * u64::from(self.bits) / 4
    }

    pub(super) fn spend(&self, cost: u64) {
        self.fuel.set(self.fuel.get().saturating_sub(cost + 4));
    }

    pub(super) fn has_fuel(&self) -> bool {
        self.fuel.get() > 0 && !budget::is_spent()
    }

    pub(super) fn refuel(&self) {
        self.fuel.set(FUEL);
    }
}

fn closure<A: Arithmetic>(on: &Stretch, bits: u32) -> Real<A> {
    let lo = Real::rational(&on.lo, bits);
    on.hi.as_ref().map_or_else(|| lo.and_above(), |hi| lo.hull(&Real::rational(hi, bits)))
}

/// The values on `x`, tightened by the mean value theorem where the direct enclosure shows no sign.
fn enclose<A: Arithmetic>(expr: &Expr, x: &Real<A>, slots: &[Real<A>]) -> Real<A> {
    let direct = expr.value(x, slots);
    if !direct.is_defined() || Shape::of(&direct).is_some_and(|shape| shape.strict) {
        return direct;
    }
    let (centre, slope) =
        (x.middle(), expr.derivative().map_or(Real::undefined(), |slope| slope.value(&x.hull(&x.middle()), slots)));
    direct.narrowed(&(expr.value(&centre, slots) + slope * (x - &centre)))
}
