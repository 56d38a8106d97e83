use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::allee_lotka_volterra::AlleeLotkaVolterra;
use crate::checker::number::Arithmetic;

theorem! {
    /// Theorem 2.2 of Meng (2015), corrected, for `allee-lotka-volterra`.
    ///
    /// If `a1 < 1` and `max(1, a1·a2·k + α − 1)/(1 − a1) ≤ (r1/r2)(2 − d2/d1)`, then `c* = 2√(d1·r1(1 − a1))`.
    /// The printed (2.16) has `r2/r1`, and is false; its proof gives `r1/r2`.
    Meng22
}

impl<A: Arithmetic> Hypotheses<AlleeLotkaVolterra<A>> for Meng22 {
    /// The left side is positive, so this implies the printed `d2/d1 ≤ 2`.
    fn examine(model: &AlleeLotkaVolterra<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())?;
        let allowance = &model.without_allee.r1 / &model.without_allee.r2 * model.lead();
        ledger.at_most("max(1, a1*a2*k+alpha-1)/(1-a1) <= (r1/r2)*(2-d2/d1)", &model.resistance(), &allowance);
        Some(())
    }
}
