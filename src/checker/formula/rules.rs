//! Reads a sign off an expression's form, without bisection. These rules reach what bisection cannot:
//! a zero at an end of the interval, a double root, and infinity.

use super::expr::{Expr, Function, Kind};
use super::prover::Prover;
use super::shape::Shape;
use crate::checker::number::Rational;
use crate::checker::poly::{Ring, Stretch};
use std::cmp::Ordering;

impl Prover<'_> {
    /// The sign of `expr` on a stretch where the formula's guards hold. `depth` bounds the derivatives taken.
    pub(super) fn shape(&self, expr: &Expr, on: &Stretch, depth: u32) -> Option<Shape> {
        let enclosed = self.enclosed_shape(expr, on);
        if enclosed.is_some_and(|shape| shape.strict) || !self.has_fuel() {
            return enclosed;
        }
        let found = self.exact_shape(expr, on).or_else(|| self.shape_from_parts(expr, on, depth));
        if found.is_some_and(|shape| shape.strict) {
            return found;
        }
        self.shape_from_an_end(expr, on, depth).or(found).or(enclosed)
    }

    /// The sign of `base^power`.
    pub(super) fn power_shape(&self, base: &Expr, power: &Rational, on: &Stretch, depth: u32) -> Option<Shape> {
        let even = power.integer().is_some_and(|power| power % 2 == 0);
        let shape = match self.shape(base, on, depth) {
            Some(shape) => shape,
            None if even && self.is_continuous(base, on) => Shape { negative: false, strict: false },
            None => return None,
        };
        let defined = (shape.strict || power.sign().is_gt()) && (!shape.negative || power.integer().is_some());
        defined.then_some(Shape { negative: shape.negative && !even, strict: shape.strict })
    }

    fn exact_shape(&self, expr: &Expr, on: &Stretch) -> Option<Shape> {
        let signs = self.exact_signs(expr, on)?;
        let negative = signs.point_where(Ordering::Less).is_some();
        (negative != signs.point_where(Ordering::Greater).is_some())
            .then(|| Shape { negative, strict: !signs.has_zero() })
    }

    /// The signs of a rational function that has no pole on the stretch.
    pub(super) fn exact_signs(&self, expr: &Expr, on: &Stretch) -> Option<crate::checker::poly::Signs> {
        self.spend(20 * expr.size());
        let [top, bottom] = expr.fraction()?;
        self.spend(20 * (top.degree() + bottom.degree()).pow(2) as u64);
        let below = bottom.signs(on).filter(|signs| !signs.has_zero())?;
        top.times(&Ring::whole(below.samples.first()?.sign as i64)).signs(on)
    }

    fn shape_from_parts(&self, expr: &Expr, on: &Stretch, depth: u32) -> Option<Shape> {
        match expr.kind() {
            Kind::Sum(constant, terms) => {
                // Terms of one sign have a sum of that sign.
                let mut sum = (!constant.is_zero()).then(|| Shape::of_number(constant));
                for (term, weight) in terms {
                    let own = self.shape(term, on, depth)?.times(Shape::of_number(weight));
                    sum = Some(sum.map_or(Some(own), |sum| sum.plus(own))?);
                }
                sum
            }
            Kind::Product(factors) => factors.iter().try_fold(Shape::POSITIVE, |product, (base, power)| {
                Some(product.times(self.power_shape(base, power, on, depth)?))
            }),
            // Functions come from the formula as typed, so its guards cover their arguments.
            Kind::Apply(Function::Exp, _) => Some(Shape::POSITIVE),
            Kind::Apply(Function::Tanh | Function::Expm1 | Function::Ln1p, argument) => self.shape(argument, on, depth),
            Kind::Apply(Function::Ln, argument) => self.shape(&(argument - &Expr::number(1)), on, depth),
            Kind::Power(base, _) => self.shape(base, on, depth).filter(|shape| !shape.negative),
            Kind::Number(_) | Kind::Variable(_) | Kind::Slot(_) => None,
        }
    }

    /// A continuous function keeps the sign that it has at one end if it moves away from zero from there.
    /// This is tried where that end is a zero, and on unbounded stretches.
    fn shape_from_an_end(&self, expr: &Expr, on: &Stretch, depth: u32) -> Option<Shape> {
        let depth = depth.checked_sub(if on.hi.is_some() { 1 } else { 2 })?;
        let ends = [(Some(&on.lo), on.closed[0], false), (on.hi.as_ref(), on.closed[1], true)];
        ends.into_iter().find_map(|(end, closed, backwards)| {
            let at_end = self.sign_at(expr, end?)?;
            if !(at_end.is_zero || on.hi.is_none()) || !self.is_continuous(expr, on) {
                return None;
            }
            let slope = self.shape(&expr.derivative()?.factored(), &on.clone().with_ends([false; 2]), depth)?;
            // Its change since that end has the sign of the slope, or the opposite going backwards. At a closed end there is none yet.
            let change = Shape { negative: slope.negative != backwards, strict: slope.strict && !closed };
            if at_end.is_zero { Some(change) } else { at_end.shape.plus(change) }
        })
    }
}
