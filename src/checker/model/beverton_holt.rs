//! Beverton-Holt competition with dispersal kernels: (1.2) of Lewis, Li and Weinberger (2002).

use super::generations::Generations;
use super::{Description, Dynamics, Inputs, Key, Rule, competition};
use crate::checker::claim::{Condition, Findings, Measured};
use crate::checker::number::{Arithmetic, Real};

pub(super) const DESCRIPTION: Description = Description {
    summary: "two competitors that breed and then disperse: p invades the resident q",
    source: "Lewis, Li and Weinberger 2002, section 3 with Proposition 3.3",
    equations: &[
        "p' = k1 * [(1 + rho1) p / (1 + rho1 (p + alpha1 q))]",
        "q' = k2 * [(1 + rho2) q / (1 + rho2 (q + alpha2 p))]",
    ],
    keys: &[
        Key::new("rho1", Rule::Positive, "2", "net growth of the invader in a generation"),
        Key::new("rho2", Rule::Positive, "1", "net growth of the resident in a generation"),
        Key::new("alpha1", Rule::NonNegative, "0.5", "effect of the resident on the invader"),
        Key::new("alpha2", Rule::Positive, "1.5", "effect of the invader on the resident"),
        Key::new("k1", Rule::Kernel, "gaussian(1)", "dispersal of the invader"),
        Key::new("k2", Rule::Kernel, "gaussian(1)", "dispersal of the resident"),
    ],
};

pub(crate) struct BevertonHolt<'a, A> {
    pub edge: Generations<'a, A>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> BevertonHolt<'a, A> {
    BevertonHolt { edge: Generations::new(inputs) }
}

impl<A: Arithmetic> BevertonHolt<'_, A> {
    /// `M = (1 + ρ2·max(α1α2, 1)) / (1 + ρ2)`, written so that each parameter occurs once.
    pub fn resistance(&self) -> Real<A> {
        let model = &self.edge;
        1 + (&model.alpha1 * &model.alpha2 - 1).max(&Real::int(0)) / (1 + 1 / &model.rho2)
    }
}

impl<A: Arithmetic> Dynamics for BevertonHolt<'_, A> {
    fn criterion(&self) -> Condition {
        self.edge.criterion()
    }

    fn linear_speed(&self, out: &mut Findings) {
        self.edge.linear_speed(out);
    }

    fn details(&self, out: &mut Findings) {
        self.edge.details(out);
        competition::report_states(&self.edge.alpha1, &self.edge.alpha2, out);
    }

    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        self.edge.speed_bounds(linear_speed)
    }
}
