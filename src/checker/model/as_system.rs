//! The named models that preserve order, written as systems.

use super::Model;
use crate::checker::claim::Direction;
use crate::checker::formula::{Expr, Formula};
use crate::checker::number::Span;
use crate::checker::system::{Ahead, Species, System, Term};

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
            let species = equations.iter().position(|(own, ..)| *own == name).map(Expr::species);
            let found =
                if name == "f" { law.as_ref().map(|law| law.expr.clone()) } else { species.or(self.slot(name)) };
            found.ok_or_else(String::new)
        };
        let mut species = Vec::new();
        for (place, (name, diffusion, reaction)) in equations.iter().enumerate() {
            let diffusion = Formula::parse_with(diffusion, &mut names, &mut Vec::new()).ok()?.expr;
            let mut reaction = Formula::parse_with(reaction, &mut names, &mut Vec::new()).ok()?;
            // The first equation holds the growth law, and so is defined only where that is.
            if place == 0
                && let Some(law) = &law
            {
                reaction = reaction.guarded_by(law);
            }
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
