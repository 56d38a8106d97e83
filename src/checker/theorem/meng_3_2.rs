use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::allee_beverton_holt::AlleeBevertonHolt;
use crate::checker::model::generations::Side;
use crate::checker::number::{Arithmetic, Real};

theorem! {
    /// Theorem 3.2 of Meng (2015), as printed, for `allee-beverton-holt`.
    ///
    /// Suppose that `α1 < 1`, `α1α2 ≤ 2` and both `k̄` are finite everywhere. With `Λ = R·k̄1/k̄2` and
    /// `s = ((1 + ρ2)Λ − 2)/(2ρ2)`, if `max(α1α2, 1) ≤ s ≤ 2` at `μ̄`, or for all large μ when `μ̄ = ∞`, then `c* = c̄`.
    /// [`Ray`](super::Ray) is sharper.
    Meng32
}

impl<A: Arithmetic> Hypotheses<AlleeBevertonHolt<'_, A>> for Meng32 {
    fn examine(model: &AlleeBevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        let (edge, two) = (&model.edge, Real::int(2));
        ledger.record(model.criterion())?;
        ledger.at_most("alpha1*alpha2 <= 2", &model.competition(), &two);
        ledger.fact("K1 and K2 are finite everywhere", edge.has_entire_kernels())?;
        let least = model.ratio_at(&model.competition().max(&Real::int(1)));
        edge.compare(
            ledger,
            ["lower bound of (3.15) <= R*K1/K2", "lower bound of (3.16), in the leading term"],
            &least,
            Side::Below,
        )?;
        edge.compare(
            ledger,
            ["R*K1/K2 <= upper bound of (3.15)", "upper bound of (3.16), in the leading term"],
            &model.ratio_at(&two),
            Side::Above,
        )
    }
}
