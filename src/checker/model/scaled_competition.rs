//! The two diffusing competition models, in the units in which their barriers are checked.

use super::Model;
use crate::checker::formula::Expr;
use crate::checker::number::{Rational, Span};
use crate::checker::system::{Cone, Edge};

/// A competition model with an invasion, in units where the invader has capacity, diffusion and growth rate 1. See `theorems/barrier-box`.
///
/// `F1 = U(1 − U + q(V − U))` and `F2 = R(1 − V)(a·U − V·g)`, where `g` is 1, or `1 − α − V` with an Allee effect.
pub(crate) struct Competition {
    pub a1: Span,
    /// `a2`, or `a2·k`. The true speed rises with it, so one end serves for the whole range.
    pub pressure: Rational,
    pub alpha: Option<Span>,
    /// `d2/d1`.
    mobility: Span,
    /// `R = r2/(r1(1 − a1))`.
    rate: Span,
}

impl Competition {
    /// For the greatest pressure in the spans, or the least. `None` unless the invader grows throughout.
    pub fn new(model: Model, spans: &[Span], is_greatest: bool) -> Option<Self> {
        let end = |span: &Span| if is_greatest { span.hi.clone() } else { span.lo.clone() };
        let ([d1, d2, r1, r2, a1], pressure, alpha) = match (model, spans) {
            (Model::LotkaVolterra, [d1, d2, r1, r2, a1, a2]) => ([d1, d2, r1, r2, a1], end(a2), None),
            (Model::AlleeLotkaVolterra, [d1, d2, r1, r2, a1, a2, k, alpha]) => {
                ([d1, d2, r1, r2, a1], &end(a2) * &end(k), Some(alpha.clone()))
            }
            _ => return None,
        };
        if a1.hi >= Rational::ONE {
            return None;
        }
        let growth = Span { lo: &r1.lo * &(&Rational::ONE - &a1.hi), hi: &r1.hi * &(&Rational::ONE - &a1.lo) };
        Some(Self { a1: a1.clone(), pressure, alpha, mobility: quotient(d2, d1)?, rate: quotient(r2, &growth)? })
    }

    pub fn cone(&self) -> Option<Cone> {
        let (one, u, v) = (Expr::number(1), Expr::species(0), Expr::species(1));
        let spare = Span { lo: &Rational::ONE - &self.a1.hi, hi: &Rational::ONE - &self.a1.lo };
        let alpha = self.alpha.clone().unwrap_or(Span::point(Rational::ZERO));
        // Each of these is taken over its whole range, whatever the others are. That box holds every point of the problem.
        let slots = vec![quotient(&self.a1, &spare)?, self.mobility.clone(), self.rate.clone(), alpha];
        let [relief, mobility, rate, alpha] = [0, 1, 2, 3].map(|index| Expr::slot(index).with_points(&slots));
        let recovery = if self.alpha.is_some() { &(&one - &alpha) - &v } else { one.clone() };
        // This is U(1 − U − a1(1 − V))/(1 − a1), where the relief q is a1/(1 − a1).
        let invader = &u * &(&(&one - &u) + &(&relief * &(&v - &u)));
        let resident = &(&rate * &(&one - &v)) * &(&(&Expr::number(self.pressure.clone()) * &u) - &(&v * &recovery));
        let edge = Edge {
            class: vec![0],
            jacobian: vec![vec![one.clone()]],
            diffusion: vec![one.clone()],
            terms: Vec::new(),
            is_widened: false,
            feedback: None,
        };
        Some(Cone {
            edge,
            diffusion: vec![one, mobility],
            reactions: vec![invader.into(), resident.into()],
            terms: Vec::new(),
            slots,
        })
    }
}

/// For a top that is not negative and a positive bottom.
fn quotient(top: &Span, bottom: &Span) -> Option<Span> {
    Some(Span { lo: top.lo.checked_div(&bottom.hi)?, hi: top.hi.checked_div(&bottom.lo)? })
}
