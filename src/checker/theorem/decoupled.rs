use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::beverton_holt::BevertonHolt;
use crate::checker::model::lotka_volterra::LotkaVolterra;
use crate::checker::number::{Arithmetic, Truth};

theorem! {
    /// An invader that ignores the resident (ours), for `lotka-volterra` with `a1 = 0` and `beverton-holt` with `α1 = 0`.
    ///
    /// Its equation is then scalar and subtangential, so `c* = c̄` if that is finite. Other reports leave this theorem out.
    Decoupled
}

impl<A: Arithmetic> Hypotheses<LotkaVolterra<A>> for Decoupled {
    #[inline]
    fn examine(model: &LotkaVolterra<A>, ledger: &mut Ledger) -> Option<()> {
        if !model.a1.is_zero().proved() {
            return None;
        }
        ledger.fact("a1 = 0", Truth::True)
    }
}

impl<A: Arithmetic> Hypotheses<BevertonHolt<'_, A>> for Decoupled {
    fn examine(model: &BevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        if !model.edge.alpha1.is_zero().proved() {
            return None;
        }
        ledger.fact("alpha1 = 0", Truth::True);
        ledger.fact("the linear speed is finite", model.edge.spread.as_ref()?.speed().is_some().into())
    }
}
