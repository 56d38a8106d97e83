//! Fisher's equation with any growth law: (2) of Hadeler and Lewis (2002).

use super::growth::{Growth, Law};
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, Measured, Quantity};
use crate::checker::number::{Arithmetic, Real};

pub(super) const DESCRIPTION: Description = Description {
    summary: "one diffusing species with any growth law",
    source: "Aronson and Weinberger 1975, as in Hadeler and Lewis 2002, section 2",
    equations: &["u_t = D u_xx + f(u)"],
    keys: &[
        Key::new("D", Rule::Positive, "1", "diffusion"),
        Key::new("f", Rule::Law("u"), "u*(1-u)", "growth, in u"),
        Key::new("r", Rule::Logistic, "1", "in place of f, for r*u*(1-u)"),
    ],
};

pub(crate) struct Fisher<'a, A> {
    diffusion: Real<A>,
    pub growth: Growth<'a, A>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> Fisher<'a, A> {
    Fisher { diffusion: inputs.slots[0].clone(), growth: Growth::new(inputs, const { DESCRIPTION.place("r") }, None) }
}

impl<A: Arithmetic> Fisher<'_, A> {
    fn speed_at(&self, rate: &Real<A>) -> Real<A> {
        2 * (&self.diffusion * rate).sqrt()
    }
}

impl<A: Arithmetic> Dynamics for Fisher<'_, A> {
    fn criterion(&self) -> Condition {
        Condition::less("0 < f'(0)", &Real::int(0), &self.growth.rate)
    }

    fn linear_speed(&self, out: &mut Findings) {
        out.report(Quantity::LinearSpeed, &self.speed_at(&self.growth.rate));
    }

    fn details(&self, out: &mut Findings) {
        if out.criterion.truth.proved() {
            let decay_rate = (&self.growth.rate / &self.diffusion).sqrt();
            // Between lethal ends a length L apart, the least damped mode grows at f′(0) − D(π/L)².
            out.report(Quantity::CriticalLength, &(Real::pi(decay_rate.bits()) / &decay_rate));
            out.report(Quantity::DecayRate, &decay_rate);
        }
    }

    /// Below β the linear equation with the greatest per-capita rate is a bound.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        let limit = self.growth.law.as_ref().and_then(Law::rate_limit);
        [linear_speed.cloned(), limit.map(|rate| (&self.speed_at(&rate)).into())]
    }
}
