//! Lotka-Volterra competition with a resident that has a strong Allee effect: (2.1) of Meng (2015).

use super::allee_states::AlleeStates;
use super::lotka_volterra::{self, LotkaVolterra};
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, Measured, Note, Quantity};
use crate::checker::number::{Arithmetic, Real};

pub(super) const DESCRIPTION: Description = Description {
    summary: "two diffusing competitors: u invades a resident v with a strong Allee effect",
    source: "Meng 2015, chapter 2",
    equations: &["u_t = d1 u_xx + r1 u (1 - u/k - a1 v)", "v_t = d2 v_xx + r2 v ((v - alpha)(1 - v) - a2 u)"],
    keys: &[
        Key::new("d1", Rule::Positive, "1", "diffusion of the invader"),
        Key::new("d2", Rule::Positive, "1", "diffusion of the resident"),
        Key::new("r1", Rule::Positive, "4", "growth rate of the invader"),
        Key::new("r2", Rule::Positive, "1", "growth rate of the resident"),
        Key::new("a1", Rule::Positive, "0.5", "effect of the resident on the invader"),
        Key::new("a2", Rule::Positive, "2", "effect of the invader on the resident"),
        Key::new("k", Rule::Positive, "1", "carrying capacity of the invader"),
        Key::new("alpha", Rule::Share, "0.5", "density below which the resident declines"),
    ],
};

pub(crate) struct AlleeLotkaVolterra<A> {
    /// The parameters without the Allee effect, which give the same leading edge.
    pub without_allee: LotkaVolterra<A>,
    k: Real<A>,
    alpha: Real<A>,
}

pub(crate) fn new<A: Arithmetic>(inputs: &Inputs<A>) -> AlleeLotkaVolterra<A> {
    AlleeLotkaVolterra {
        without_allee: lotka_volterra::new(inputs),
        k: inputs.slots[const { DESCRIPTION.place("k") }].clone(),
        alpha: inputs.slots[const { DESCRIPTION.place("alpha") }].clone(),
    }
}

impl<A: Arithmetic> AlleeLotkaVolterra<A> {
    /// The left side of (2.16), for `a1 < 1`.
    pub fn resistance(&self) -> Real<A> {
        let LotkaVolterra { a1, a2, .. } = &self.without_allee;
        (a1 * a2 * &self.k + &self.alpha - 1).max(&Real::int(1)) / (1 - a1)
    }

    /// `2 − d2/d1`.
    pub fn lead(&self) -> Real<A> {
        2 - &self.without_allee.d2 / &self.without_allee.d1
    }
}

impl<A: Arithmetic> Dynamics for AlleeLotkaVolterra<A> {
    fn criterion(&self) -> Condition {
        self.without_allee.criterion()
    }

    fn linear_speed(&self, out: &mut Findings) {
        self.without_allee.linear_speed(out);
    }

    fn details(&self, out: &mut Findings) {
        let (LotkaVolterra { d2, r1, r2, a1, a2, .. }, Self { k, alpha, .. }) = (&self.without_allee, self);
        self.without_allee.report_decay_rate(out);
        // (v − α)(1 − v) = a2·u, with u = k(1 − a1·v).
        let quadratic = [Real::int(1), 1 + alpha + a1 * a2 * k, alpha + a2 * k];
        AlleeStates { quadratic, on_invader: a1, capacity: k, threshold: alpha.clone() }.report(out);
        if out.criterion.truth.proved() {
            let (printed, right) =
                (self.resistance().le(&(r2 / r1 * self.lead())), self.resistance().le(&(r1 / r2 * self.lead())));
            out.note(Note::Meng216MetAsPrinted, printed.and(!right));
            // Alone, the resident obeys Nagumo's equation, whose front moves at (½ − α)·√(2·d2·r2).
            if out.given((2 * alpha - 1).is_positive()) {
                out.report(Quantity::CollapseSpeed, &((2 * alpha - 1) * (d2 * r2 / 2).sqrt()));
            }
        }
    }

    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        self.without_allee.speed_bounds(linear_speed)
    }
}
