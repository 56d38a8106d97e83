//! The four results of Meng (2015) whose one hypothesis, beyond the model's domain, is that the invader gets in.

use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::allee_beverton_holt::AlleeBevertonHolt;
use crate::checker::model::allee_lotka_volterra::AlleeLotkaVolterra;
use crate::checker::number::Arithmetic;

theorem! {
    /// Theorem 2.1 of Meng (2015), corrected, for `allee-lotka-volterra`.
    ///
    /// If `a1 < 1`, then without dispersal the target state attracts every state with a positive invader in the rectangle
    /// between it and the resident's monoculture. It is not stable globally: the invader's monoculture is always stable too.
    Meng21
}

theorem! {
    /// Theorem 3.1 of Meng (2015), corrected: as [`Meng21`], for `allee-beverton-holt` with `α1 < 1`.
    Meng31
}

theorem! {
    /// Theorem 2.3 of Meng (2015), for `allee-lotka-volterra`.
    ///
    /// If `a1 < 1`, a monotone wave joins the resident's monoculture to the target state at each speed `c ≥ c₊`, but for
    /// `(α − ½)√(2·d2·r2)`, and at no lower speed. `c₊` is the speed of the faster species, and is `c̄` under [`Meng22`](super::Meng22).
    Meng23
}

theorem! {
    /// Theorem 3.3 of Meng (2015): as [`Meng23`], for `allee-beverton-holt` with `α1 < 1` and both `k̄` finite everywhere.
    /// The excluded speed is that of the resident's own bistable wave.
    Meng33
}

impl<A: Arithmetic> Hypotheses<AlleeLotkaVolterra<A>> for Meng21 {
    fn examine(model: &AlleeLotkaVolterra<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())
    }
}

impl<A: Arithmetic> Hypotheses<AlleeBevertonHolt<'_, A>> for Meng31 {
    fn examine(model: &AlleeBevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())
    }
}

impl<A: Arithmetic> Hypotheses<AlleeLotkaVolterra<A>> for Meng23 {
    fn examine(model: &AlleeLotkaVolterra<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())
    }
}

impl<A: Arithmetic> Hypotheses<AlleeBevertonHolt<'_, A>> for Meng33 {
    fn examine(model: &AlleeBevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())?;
        ledger.fact("K1 and K2 are finite everywhere", model.edge.has_entire_kernels())
    }
}
