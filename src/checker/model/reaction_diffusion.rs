//! A reaction-diffusion system that the user types.

use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, LemmaId, Measured, Quantity, TheoremId};
use crate::checker::number::{Arithmetic, Enclosure, Real, Truth};
use crate::checker::system::{Linearisation, Minimum, System};
use std::cell::OnceCell;

pub(super) const DESCRIPTION: Description = Description {
    summary: "up to 12 diffusing species, with your own equations, names and parameters",
    source: "Lui 1989 and Weinberger, Lewis and Li 2002",
    equations: &["NAME_t = D*NAME_xx + any formula in the species and parameters"],
    keys: &[
        Key::new("p_t", Rule::Equation, "D*p_xx + r*p*(1 - p - a*q)", "the equation of a species p, the invader"),
        Key::new("q_t", Rule::Equation, "q_xx + q*(1 - q - 2*p)", "the equation of a species q"),
        Key::new("q_ahead", Rule::Any, "1", "its density ahead of the front, 0 by default"),
        Key::new("D", Rule::Any, "1", "a parameter"),
        Key::new("r", Rule::Any, "1", "a parameter"),
        Key::new("a", Rule::Any, "0.5", "a parameter"),
    ],
};

pub(crate) struct ReactionDiffusion<'a, A> {
    /// Always present in a valid problem.
    pub system: Option<&'a System>,
    /// The error is whether the class has the signs and links that a Perron root needs.
    pub linearisation: Result<Linearisation<A>, Truth>,
    pub growth_rate: Real<A>,
    has_steady_followers: bool,
    minimum: OnceCell<Minimum<A>>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> ReactionDiffusion<'a, A> {
    // Single numbers are put in first, so that like terms cancel exactly.
    let edge = inputs.system.and_then(|system| Some(system.edge.as_ref().ok()?.with_points(inputs.spans)));
    let (slots, bits) = (inputs.slots, inputs.bits);
    let linearisation =
        edge.as_ref().filter(|edge| !edge.is_widened).map_or(Err(Truth::Unknown), |edge| edge.linearise(slots, bits));
    let growth_rate = match (&linearisation, &edge) {
        (Ok(linearisation), _) => Some(linearisation.growth_rate()),
        // If a block of a widened class grows, it need not be the invader's.
        (_, Some(edge)) if edge.is_widened => {
            edge.greatest_growth_rate(slots, bits).filter(|rate| rate.is_positive().disproved())
        }
        _ => None,
    };
    let may_decline = growth_rate.as_ref().is_some_and(|rate| !rate.is_positive().proved());
    ReactionDiffusion {
        system: inputs.system,
        has_steady_followers: may_decline && edge.is_some_and(|edge| edge.has_steady_followers(slots, bits)),
        linearisation,
        growth_rate: growth_rate.unwrap_or(Real::undefined()),
        minimum: OnceCell::new(),
    }
}

impl<A: Arithmetic> ReactionDiffusion<'_, A> {
    fn minimum(&self) -> Option<&Minimum<A>> {
        let linearisation = self.linearisation.as_ref().ok()?;
        Some(self.minimum.get_or_init(|| linearisation.minimum(&self.growth_rate)))
    }
}

impl<A: Arithmetic> Dynamics for ReactionDiffusion<'_, A> {
    fn criterion(&self) -> Condition {
        Condition::less("0 < growth rate", &Real::int(0), &self.growth_rate)
    }

    /// Nothing is known of the true speed until the system is shown to be cooperative.
    fn criterion_grounds(&self, out: &mut Findings) {
        out.is_spreading = false;
        out.has_steady_followers = self.has_steady_followers;
        if self.growth_rate.is_defined() {
            out.used.add_theorem(TheoremId::LeadingEdge);
        }
    }

    fn linear_speed(&self, out: &mut Findings) {
        if let Some(minimum) = self.minimum() {
            out.rests_on(LemmaId::LinearSpeed);
            out.report(Quantity::LinearSpeed, &minimum.speed);
        }
    }

    fn details(&self, out: &mut Findings) {
        if self.linearisation.is_ok() || self.growth_rate.is_defined() {
            out.report(Quantity::GrowthRate, &self.growth_rate);
        }
        let Ok(linearisation) = &self.linearisation else { return };
        if out.criterion.truth.proved()
            && let Some(minimum) = self.minimum()
        {
            if linearisation.is_still() {
                out.report(Quantity::DecayRate, Enclosure::INFINITY);
            } else {
                out.report(Quantity::DecayRate, &minimum.decay_rate);
            }
        }
    }

    fn speed_bounds(&self, _: Option<&Measured>) -> [Option<Measured>; 2] {
        [None, None]
    }
}
