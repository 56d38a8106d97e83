//! A user's growth law `f`, and the facts about it that several models need.

use super::Inputs;
use crate::checker::claim::Ledger;
use crate::checker::formula::{Expr, Formula, Prover, Sign, SignProof};
use crate::checker::number::{Arithmetic, Interval, Precise, Rational, Real, Truth, read_bound};
use crate::checker::poly::Stretch;

/// Logistic growth `r·u·(1 − u)`, or a formula.
pub(crate) struct Growth<'a, A> {
    /// `f′(0)`; undefined if it is not proved to exist.
    pub rate: Real<A>,
    pub law: Option<Law<'a, A>>,
}

impl<'a, A: Arithmetic> Growth<'a, A> {
    /// The logistic rate is the key at this place. `extra` is as in [`Law::new`].
    pub(super) fn new(inputs: &Inputs<'a, A>, logistic: usize, extra: Option<&Real<A>>) -> Self {
        let law = inputs.law.map(|formula| Law::new(formula, inputs, extra));
        Self { rate: law.as_ref().map_or_else(|| inputs.slots[logistic].clone(), Law::rate), law }
    }
}

pub(crate) struct Law<'a, A> {
    pub prover: Prover<'a>,
    pub f: Expr,
    /// `f′`, if `f` is proved to be continuously differentiable at 0 from the right.
    pub slope: Option<Expr>,
    /// `f′(0)` as a constant, if it is proved to exist.
    rate: Option<Expr>,
    slots: &'a [Real<A>],
    pub bits: u32,
}

impl<'a, A: Arithmetic> Law<'a, A> {
    /// `extra` is one more constant that expressions may use, as [`Self::extra`].
    pub(super) fn new(formula: &'a Formula, inputs: &Inputs<'a, A>, extra: Option<&Real<A>>) -> Self {
        let prover = Prover::new(formula, inputs.slots.iter().chain(extra).map(Real::precise).collect(), inputs.bits);
        let near_zero = |exponent| Stretch::closed(Rational::ZERO, Rational::dyadic(1.into(), exponent));
        let starts = [-10, -200, -1000].into_iter().any(|exponent| prover.is_defined_on(&near_zero(exponent)));
        let slope = formula.expr.derivative().filter(|slope| starts && prover.has_value_at(slope, &Rational::ZERO));
        let rate = starts.then(|| prover.slope_at_zero(&formula.expr)).flatten();
        Self { prover, f: formula.expr.clone(), slope, rate, slots: inputs.slots, bits: inputs.bits }
    }

    pub fn extra(&self) -> Expr {
        Expr::slot(self.slots.len())
    }

    /// `f′(0)` as an expression.
    pub fn rate_expr(&self) -> Option<Expr> {
        self.rate.clone()
    }

    pub fn rate(&self) -> Real<A> {
        self.rate_expr()
            .map_or(Real::undefined(), |rate| self.value(&rate, &Real::rational(&Rational::ZERO, self.bits)))
    }

    /// Encloses an expression at densities where the law is known to be defined.
    pub fn value(&self, expr: &Expr, density: &Real<A>) -> Real<A> {
        expr.value(density, self.slots)
    }

    /// An expression at one density; undefined if the law is not defined there.
    pub fn at(&self, expr: &Expr, density: &Rational) -> Real<Precise> {
        if self.prover.is_defined_at(density) { self.prover.value_at(expr, density) } else { Real::undefined() }
    }

    /// `f(1) = 0`.
    pub(in crate::checker) fn vanishes_at_one(&self, ledger: &mut Ledger) -> Option<()> {
        let proved = ledger.equal("f(1) = 0", &self.at(&self.f, &Rational::ONE), &Real::int(0));
        ledger.was_at(Rational::ONE);
        proved
    }

    /// `f < 0` on `(1, ∞)`.
    pub(in crate::checker) fn declines_beyond_one(&self, ledger: &mut Ledger) -> Option<()> {
        ledger.always(
            "f < 0 on (1, inf)",
            &self.prover,
            [&self.f, &Expr::number(0)],
            Sign::Positive,
            &Stretch::beyond(Rational::ONE),
        )
    }

    /// A density at or beyond the first positive zero of an expression that starts out positive. Without one, whether it has such a zero.
    pub fn beyond_first_zero(&self, expr: &Expr) -> Result<Rational, Truth> {
        let mut end = match self.prover.prove(expr, Sign::Positive, &Stretch::beyond(Rational::ZERO), None) {
            SignProof::Refuted(point) => point.hi,
            SignProof::Proved => return Err(Truth::False),
            SignProof::Unknown => return Err(Truth::Unknown),
        };
        for _ in 0..6 {
            let below = Stretch::closed(Rational::ZERO, end.clone()).with_ends([false; 2]);
            let SignProof::Refuted(point) = self.prover.prove(expr, Sign::Positive, &below, None) else { break };
            end = end.min(point.hi);
        }
        Ok(end)
    }

    /// A number `R` with `f(u) ≤ R·u` up to the first positive zero of `f`. Samples propose it, and the prover decides.
    pub fn rate_limit(&self) -> Option<Real<A>> {
        let end = &self.beyond_first_zero(&self.f).ok()?;
        let slots: Vec<_> = self.slots.iter().map(|slot| Real(slot.0.precise().interval())).collect();
        let per_capita = |u: &Rational| {
            let u = Real::<Interval>::rational(u, 53);
            self.f.value(&u, &slots) / u
        };
        let samples = (1..=256).map(|k| per_capita(&(end * &Rational::ratio(k, 256))));
        let mut highest =
            samples.fold(Real(self.rate().0.precise().interval()), |highest, sample| highest.max(&sample));
        for attempt in 0..10 {
            let margin = 1 + Real::int(1).scaled(2 * attempt - 13);
            let limit = read_bound(&(highest * margin).enclosure().to_decimals(5).1).ok()?;
            let gap = &(&Expr::number(limit.clone()) * &Expr::variable()) - &self.f;
            match self.prover.prove(&gap, Sign::NonNegative, &Stretch::closed(Rational::ZERO, end.clone()), None) {
                SignProof::Proved => return Some(Real::rational(&limit, self.bits)),
                SignProof::Refuted(point) => highest = highest.max(&per_capita(&point.lo)),
                SignProof::Unknown if attempt >= 2 => break,
                SignProof::Unknown => {}
            }
        }
        None
    }
}
