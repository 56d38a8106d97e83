//! The named models that preserve order, written as systems.

use super::Model;
use crate::checker::claim::Direction;
use crate::checker::formula::{Expr, Formula};
use crate::checker::number::{Rational, Span};
use crate::checker::system::{Ahead, Cone, Edge, Species, System, Term};

/// A species' name, diffusion and reaction, in the model's keys. `f` stands for the growth law of the first.
/// In a recursion, the last is what disperses by the species' own kernel.
pub(crate) type Equation = (&'static str, &'static str, &'static str);

const INVADING_GENERATION: Equation = ("p", "0", "(1+rho1)*p/(1+rho1*(p+alpha1*q))");

impl Model {
    pub(crate) fn equations_as_system(self) -> Option<&'static [Equation]> {
        Some(match self {
            Self::LotkaVolterra => &[("p", "d1", "r1*p*(1-p-a1*q)"), ("q", "d2", "r2*q*(1-q-a2*p)")],
            Self::AlleeLotkaVolterra => &[("u", "d1", "r1*u*(1-u/k-a1*v)"), ("v", "d2", "r2*v*((v-alpha)*(1-v)-a2*u)")],
            Self::Fisher => &[("u", "D", "f")],
            Self::Sedentary => &[("w", "0", "f-gamma1*w+gamma2*v"), ("v", "D", "gamma1*w-(mu+gamma2)*v")],
            Self::Quiescent => &[("v", "D", "f-gamma2*v+gamma1*w"), ("w", "0", "gamma2*v-gamma1*w")],
            Self::BevertonHolt => &[INVADING_GENERATION, ("q", "0", "(1+rho2)*q/(1+rho2*(q+alpha2*p))")],
            Self::AlleeBevertonHolt => &[INVADING_GENERATION, ("q", "0", "(1+rho2)*q^2/(1+rho2*(q+alpha2*p)^2)")],
            _ => return None,
        })
    }

    pub(crate) fn is_competition(self) -> bool {
        matches!(self, Self::LotkaVolterra | Self::AlleeLotkaVolterra | Self::BevertonHolt | Self::AlleeBevertonHolt)
    }

    /// The directions in which a named model is cooperative: a resident falls, and all else rises.
    pub(crate) fn directions(self) -> Option<Vec<Direction>> {
        let direction = |i| if i > 0 && self.is_competition() { Direction::Falls } else { Direction::Rises };
        Some((0..self.equations_as_system()?.len()).map(direction).collect())
    }

    /// The slot of a key that holds a number.
    pub(super) fn slot(self, key: &str) -> Option<Expr> {
        self.keys().iter().position(|own| own.name() == key).map(Expr::slot)
    }

    /// The growth law, which is logistic unless a formula is given.
    pub(super) fn growth_law(self, law: Option<&Formula>) -> Option<Formula> {
        let logistic = || Some(&(&self.slot("r")? * &Expr::variable()) * &(&Expr::number(1) - &Expr::variable()));
        law.cloned().or_else(|| logistic().map(Formula::from))
    }

    pub(crate) fn as_system(self, law: Option<&Formula>, spans: &[Span]) -> Option<System> {
        let (equations, law) = (self.equations_as_system()?, self.growth_law(law));
        let mut names = |name: &str| {
            let species = equations.iter().position(|own| own.0 == name).map(Expr::species);
            let found =
                if name == "f" { law.as_ref().map(|law| law.expr.clone()) } else { species.or(self.slot(name)) };
            found.ok_or_else(String::new)
        };
        let mut species = Vec::new();
        for (place, (name, diffusion, reaction)) in equations.iter().enumerate() {
            let diffusion = Formula::parse_with(diffusion, &mut names, &mut Vec::new()).ok()?.expr;
            let reaction = Formula::parse_with(reaction, &mut names, &mut Vec::new()).ok()?;
            let reaction = law.iter().filter(|_| place == 0).fold(reaction, Formula::guarded_by);
            let ahead =
                if place > 0 && self.is_competition() { Ahead::Positive(Expr::number(1)) } else { Ahead::Absent };
            species.push(match self.is_recursion() {
                true => Species::renewed(
                    (*name).into(),
                    place,
                    vec![Term { species: place, kernel: Some(place), growth: reaction }],
                    ahead,
                    None,
                ),
                false => Species { name: (*name).into(), diffusion, reaction, terms: Vec::new(), ahead, behind: None },
            });
        }
        Some(System::new(species, spans))
    }
}

/// A competition model with an invasion, in units where the invader has capacity, diffusion and growth rate 1. See `theorems/barrier-box`.
///
/// `F1 = U(1 − U + q(V − U))` and `F2 = R(1 − V)(a·U − V·g)`, where `g` is 1, or `1 − α − V` with an Allee effect.
pub(crate) struct Competition {
    pub a1: Span,
    /// `a2`, or `a2·k`. The true speed rises with it, so one end serves for the whole range.
    pub pressure: Rational,
    pub alpha: Option<Span>,
    mobility: Span,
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
        let slots = vec![quotient(&self.a1, &spare)?, self.mobility.clone(), self.rate.clone(), alpha];
        let [relief, mobility, rate, alpha] = [0, 1, 2, 3].map(|index| Expr::slot(index).with_points(&slots));
        let recovery = if self.alpha.is_some() { &(&one - &alpha) - &v } else { one.clone() };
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
