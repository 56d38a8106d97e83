//! What the sedentary and quiescent models share: a moving and a resting class that exchange individuals.

use super::growth::{Growth, Law};
use super::two_stage_speed::{Linearisation, Minimum};
use super::{Dynamics, Inputs};
use crate::checker::claim::{Condition, Findings, LemmaId, Measured, Quantity};
use crate::checker::number::{Arithmetic, Real};
use std::cell::OnceCell;

/// Which class reproduces.
pub(super) enum Breeding<A> {
    /// The movers die at the rate `mu`.
    AtRest {
        mu: Real<A>,
    },
    OnTheMove,
}

pub(crate) struct TwoStage<'a, A> {
    diffusion: Real<A>,
    gamma1: Real<A>,
    gamma2: Real<A>,
    breeding: Breeding<A>,
    /// The growth rate that the losses on the move cancel. It is below `f′(0)` exactly when `d < 0`, by (27).
    /// The law's expressions know it as [`Law::extra`].
    losses: Real<A>,
    pub growth: Growth<'a, A>,
    minimum: OnceCell<Minimum<A>>,
}

impl<'a, A: Arithmetic> TwoStage<'a, A> {
    /// `logistic` is the place of the key `r`.
    pub(super) fn new(
        diffusion: Real<A>,
        [gamma1, gamma2]: [Real<A>; 2],
        breeding: Breeding<A>,
        logistic: usize,
        inputs: &Inputs<'a, A>,
    ) -> Self {
        let losses = match &breeding {
            // Breeders set off at the rate γ1, and the share μ/(μ + γ2) of them die before they settle.
            Breeding::AtRest { mu } => &gamma1 * mu.increasing(|mu| mu / (mu + &gamma2)),
            Breeding::OnTheMove => Real::int(0),
        };
        let growth = Growth::new(inputs, logistic, Some(&losses));
        Self { diffusion, gamma1, gamma2, breeding, losses, growth, minimum: OnceCell::new() }
    }

    /// The matrix (48) for the growth rate `r`.
    fn linearisation(&self, r: &Real<A>) -> Linearisation<A> {
        let (gamma1, gamma2) = (&self.gamma1, &self.gamma2);
        let (moving, delta, d) = match &self.breeding {
            Breeding::AtRest { mu } => (-(mu + gamma2), r - gamma1, mu * (gamma1 - r) - gamma2 * r),
            Breeding::OnTheMove => (r - gamma2, -gamma1, -(r * gamma1)),
        };
        Linearisation { moving, delta, exchange: gamma1 * gamma2, d }
    }

    fn minimum(&self) -> &Minimum<A> {
        self.minimum.get_or_init(|| self.linearisation(&self.growth.rate).minimum())
    }
}

impl<A: Arithmetic> Dynamics for TwoStage<'_, A> {
    fn criterion(&self) -> Condition {
        let label = if let Breeding::OnTheMove = self.breeding { "0 < f'(0)" } else { "mu*gamma1/(mu+gamma2) < f'(0)" };
        Condition::less(label, &self.losses, &self.growth.rate)
    }

    fn linear_speed(&self, out: &mut Findings) {
        out.rests_on(LemmaId::LinearSpeed);
        out.report(Quantity::LinearSpeed, &(&self.minimum().speed * self.diffusion.sqrt()));
    }

    fn details(&self, out: &mut Findings) {
        if !out.criterion.truth.proved() {
            return;
        }
        out.report(Quantity::DecayRate, &(&self.minimum().decay_rate / self.diffusion.sqrt()));
        // Proposition 2: π√(Dδ/d) for δ < 0, and 0 from there on.
        let rate = &self.growth.rate;
        let Linearisation { delta, d, .. } = self.linearisation(rate);
        let ratio = if let Breeding::OnTheMove = self.breeding { 1 / rate } else { delta.min(&Real::int(0)) / d };
        out.report(Quantity::CriticalLength, &(Real::pi(rate.bits()) * (&self.diffusion * ratio).sqrt()));
        if self.growth.law.is_none() {
            // (38) and (39), and their counterparts for a quiescent stage.
            let breeders = 1 - &self.losses / rate;
            let (moving, resting) = match &self.breeding {
                Breeding::AtRest { mu } => (&self.gamma1 / (mu + &self.gamma2) * &breeders, breeders),
                Breeding::OnTheMove => (breeders, &self.gamma2 / &self.gamma1),
            };
            out.report(Quantity::CapacityMoving, &moving);
            out.report(Quantity::CapacityResting, &resting);
        }
    }

    /// The breeders stay below the first zero of `f`, where the linear system with the greatest per-capita rate bounds them.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        let speed = self
            .growth
            .law
            .as_ref()
            .and_then(Law::rate_limit)
            .map(|rate| self.linearisation(&rate).minimum().speed * self.diffusion.sqrt());
        [linear_speed.cloned(), speed.as_ref().map(Measured::from)]
    }
}
