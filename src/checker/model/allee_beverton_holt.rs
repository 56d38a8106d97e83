//! Beverton-Holt competition with a resident that has a strong Allee effect: (3.1) of Meng (2015).

use super::allee_states::AlleeStates;
use super::generations::Generations;
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, Measured};
use crate::checker::number::{Arithmetic, Real};

pub(super) const DESCRIPTION: Description = Description {
    summary: "as beverton-holt, but the resident q has a strong Allee effect",
    source: "Meng 2015, chapter 3, with Proposition 3.3 of Lewis, Li and Weinberger 2002",
    equations: &[
        "p' = k1 * [(1 + rho1) p / (1 + rho1 (p + alpha1 q))]",
        "q' = k2 * [(1 + rho2) q^2 / (1 + rho2 (q + alpha2 p)^2)]",
    ],
    keys: &[
        Key::new("rho1", Rule::Positive, "8", "net growth of the invader in a generation"),
        Key::new("rho2", Rule::AboveOne, "2", "the resident declines below the density 1/rho2"),
        Key::new("alpha1", Rule::Positive, "0.25", "effect of the resident on the invader"),
        Key::new("alpha2", Rule::Positive, "1", "effect of the invader on the resident"),
        Key::new("k1", Rule::Kernel, "gaussian(1)", "dispersal of the invader"),
        Key::new("k2", Rule::Kernel, "gaussian(1)", "dispersal of the resident"),
    ],
};

pub(crate) struct AlleeBevertonHolt<'a, A> {
    pub edge: Generations<'a, A>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> AlleeBevertonHolt<'a, A> {
    AlleeBevertonHolt { edge: Generations::new(inputs) }
}

impl<A: Arithmetic> AlleeBevertonHolt<'_, A> {
    /// `θ = ρ2/(1 + ρ2)`.
    pub fn theta(&self) -> Real<A> {
        1 / (1 + 1 / &self.edge.rho2)
    }

    /// The value `2(1 + ρ2·s)/(1 + ρ2)` of `R·k̄1/k̄2` at which the leading eigenvector has the slope `s`.
    pub fn ratio_at(&self, s: &Real<A>) -> Real<A> {
        2 + 2 * self.theta() * (s - 1)
    }

    pub fn competition(&self) -> Real<A> {
        &self.edge.alpha1 * &self.edge.alpha2
    }
}

impl<A: Arithmetic> Dynamics for AlleeBevertonHolt<'_, A> {
    fn criterion(&self) -> Condition {
        self.edge.criterion()
    }

    fn linear_speed(&self, out: &mut Findings) {
        self.edge.linear_speed(out);
    }

    fn details(&self, out: &mut Findings) {
        self.edge.details(out);
        // 1 + ρ2(α2 + m·q)² − (1 + ρ2)q, where m = 1 − α1α2.
        let (Generations { rho2, alpha1, alpha2, .. }, m) = (&self.edge, 1 - self.competition());
        let quadratic = [rho2 * m.square(), 1 + rho2 * (1 - 2 * alpha2 * m), 1 + rho2 * alpha2.square()];
        AlleeStates { quadratic, on_invader: alpha1, capacity: &Real::int(1), threshold: 1 / rho2 }.report(out);
    }

    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        self.edge.speed_bounds(linear_speed)
    }
}
