//! Proves or refutes that an expression keeps a sign on an interval.

use super::expr::Expr;
use super::guarded::Need;
use super::prover::{PointSign, Prover};
use super::shape::{Shape, Sign};
use crate::checker::budget;
use crate::checker::number::{Rational, Real, Span};
use crate::checker::poly::{Signs, Stretch};
use std::cmp::Ordering;
use std::collections::VecDeque;

/// Highest order of a zero at an end that is divided out.
const DEEPEST_ZERO: u32 = 8;

/// Bisection gives up after this many single points whose sign varies over the ranges.
const MOST_DOUBTS: u32 = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum SignProof {
    Proved,
    /// The sign is wrong at this point, or at an irrational root within this span.
    Refuted(Span),
    Unknown,
}

/// A part of a stretch whose sign is still open.
struct Piece {
    on: Stretch,
    /// Whether the expression may be zero at each end. Only then are the slower rules worth a try.
    may_vanish: [bool; 2],
    depth: u32,
}

impl Prover<'_> {
    /// Decides whether `expr` has the sign on the whole stretch. A point where the formula is undefined
    /// neither proves nor refutes. The `candidate` is tried first as a counterexample.
    pub fn prove(&self, expr: &Expr, sign: Sign, on: &Stretch, candidate: Option<&Rational>) -> SignProof {
        budget::sparing(|| self.decide(expr, sign, on, candidate))
    }

    fn decide(&self, expr: &Expr, sign: Sign, on: &Stretch, candidate: Option<&Rational>) -> SignProof {
        self.refuel();
        let expr = expr.with_exact(&self.slots).factored();
        let refutes = |x: &Rational| on.contains(x) && self.is_wrong_at(&expr, sign, x) && self.is_defined_at(x);
        if let Some(x) = candidate.cloned().into_iter().chain(round_points(on)).find(refutes) {
            return SignProof::Refuted(Span::point(x));
        }
        let defined = self.is_defined_on(on);
        match self.establish(&expr, sign, on) {
            SignProof::Proved if defined => SignProof::Proved,
            SignProof::Refuted(span) if span.is_point() && refutes(&span.lo) => SignProof::Refuted(span),
            // An irrational root cannot be put into the guards, so they must hold all around it.
            SignProof::Refuted(span) if !span.is_point() && defined => SignProof::Refuted(span),
            _ => SignProof::Unknown,
        }
    }

    /// The signs of a rational function without poles, if `expr` is one.
    pub fn signs(&self, expr: &Expr, on: &Stretch) -> Option<Signs> {
        budget::sparing(|| self.exact_signs(&expr.with_exact(&self.slots), on))
    }

    /// Whether the formula as typed is proved to be defined on the whole stretch.
    pub fn is_defined_on(&self, on: &Stretch) -> bool {
        self.refuel();
        // Inner guards come first, so each is proved where its own parts are defined.
        let holds = |expr: Expr, needs| {
            let has = |expr: &Expr, sign| self.establish(&expr.factored(), sign, on) == SignProof::Proved;
            match needs {
                Need::Is(sign) => has(&expr, sign),
                Need::NonZero if self.is_wrong_at(&expr, Sign::NonNegative, &on.middle()) => {
                    has(&-&expr, Sign::Positive)
                }
                Need::NonZero => has(&expr, Sign::Positive),
            }
        };
        let mut guards = self.formula.guards.iter();
        let defined = budget::sparing(|| guards.all(|guard| holds(guard.expr.with_exact(&self.slots), guard.needs)));
        self.refuel();
        defined
    }

    pub(super) fn is_wrong_at(&self, expr: &Expr, sign: Sign, x: &Rational) -> bool {
        self.sign_at(expr, x).is_some_and(|PointSign { shape, is_zero }| match sign {
            Sign::Positive => shape.negative || is_zero,
            Sign::NonNegative => shape.negative && shape.strict,
        })
    }

    /// Whether the ranges leave the sign open at a single point.
    fn varies_at(&self, expr: &Expr, x: &Rational) -> bool {
        if !self.has_ranges {
            return false;
        }
        let value = self.quick(expr, &Real::rational(x, 53));
        value.is_defined() && Shape::of(&value).is_none()
    }

    /// Proves the sign where the guards hold. A point that it offers as a refutation is only a candidate.
    fn establish(&self, expr: &Expr, sign: Sign, on: &Stretch) -> SignProof {
        if self.enclosed_shape(expr, on).is_some_and(|shape| sign.follows_from(shape)) {
            return SignProof::Proved;
        }
        let rest = self.without_signed_factors(expr, sign, on);
        let Some(mut signs) = self.exact_signs(&rest, on) else { return self.bisect(&rest, sign, on) };
        let at_an_end = signs.point_where(Ordering::Equal).filter(|_| sign == Sign::Positive);
        // A factor that was set aside may vanish at some of these points.
        let below = || signs.samples.iter().filter(|sample| sample.sign.is_lt()).map(|sample| &sample.at);
        match below().find(|x| self.is_wrong_at(expr, sign, x)).or(below().next()).or(at_an_end) {
            Some(x) => SignProof::Refuted(Span::point(x.clone())),
            None if sign == Sign::NonNegative || signs.roots.is_empty() => SignProof::Proved,
            None => signs.roots.swap_remove(0).refined(64).map_or(SignProof::Unknown, SignProof::Refuted),
        }
    }

    /// An expression whose having the sign implies that `expr` has it.
    fn without_signed_factors(&self, expr: &Expr, sign: Sign, on: &Stretch) -> Expr {
        let (mut weight, mut factors) = expr.factors();
        factors.retain(|(base, power)| {
            let shape = self.power_shape(base, power, on, 2).filter(|shape| shape.strict || sign == Sign::NonNegative);
            if shape.is_some_and(|shape| shape.negative) {
                weight = -&weight;
            }
            shape.is_none()
        });
        Expr::sum([(Expr::product(factors), weight)])
    }

    /// Splits breadth first, so that a counterexample is met before the budget is spent on a hard spot.
    fn bisect(&self, expr: &Expr, sign: Sign, on: &Stretch) -> SignProof {
        let mut pending = VecDeque::from([Piece { on: on.clone(), may_vanish: [true; 2], depth: 0 }]);
        let (mut stuck, mut doubts) = (false, 0);
        while let Some(Piece { on: piece, may_vanish: [left, right], depth }) = pending.pop_front() {
            let suffices = |shape: Option<Shape>| shape.is_some_and(|shape| sign.follows_from(shape));
            if suffices(self.enclosed_shape(expr, &piece))
                || (left || right) && suffices(self.shape(expr, &piece, DEEPEST_ZERO))
            {
                continue;
            }
            let middle = piece.middle();
            if self.is_wrong_at(expr, sign, &middle) {
                return SignProof::Refuted(Span::point(middle));
            }
            // No piece around a point whose sign varies can be proved by its enclosure, however short.
            doubts += u32::from(self.varies_at(expr, &middle));
            if !self.has_fuel() || doubts > MOST_DOUBTS {
                return SignProof::Unknown;
            } else if depth >= self.bits || middle.length() > 4096 {
                stuck = true;
                continue;
            }
            let touches =
                middle.length() < 24 && !self.quick(expr, &Real::rational(&middle, 53)).is_positive().proved();
            let first = Stretch { lo: piece.lo, hi: Some(middle.clone()), closed: [piece.closed[0], true] };
            let second = Stretch { lo: middle, hi: piece.hi, closed: [true, piece.closed[1]] };
            pending.extend([
                Piece { on: first, may_vanish: [left, touches], depth: depth + 1 },
                Piece { on: second, may_vanish: [touches, right], depth: depth + 1 },
            ]);
        }
        if stuck { SignProof::Unknown } else { SignProof::Proved }
    }
}

/// Round numbers in a stretch, which make readable counterexamples.
fn round_points(on: &Stretch) -> impl Iterator<Item = Rational> {
    let length = on.hi.as_ref().map_or(Rational::from(2), |hi| hi - &on.lo);
    let thousandths = [500, 200, 800, 100, 900, 300, 700, 400, 600, 10, 990, 1, 999, 1000, 0, 4500, 49_500];
    thousandths.into_iter().map(move |k| &on.lo + &(&length * &Rational::ratio(k, 1000))).filter(|x| on.contains(x))
}
