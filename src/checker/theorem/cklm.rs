//! The two sufficient conditions for invasion of Cruywagen, Kareiva, Lewis and Murray (1996).

use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::patchy::Patchy;
use crate::checker::number::{Arithmetic, Real};

theorem! {
    /// (5.5) of Cruywagen et al. (1996), corrected, for `patchy`.
    ///
    /// If `g2 = 1` and `(1 − γe)l1 ≥ (γe − G2)l2`, the invader gets in, except at `G2 = γe = 1`.
    Cklm55
}

theorem! {
    /// (6.10) of Cruywagen et al. (1996), corrected, for `patchy`.
    ///
    /// Let `g2 < 1`, `k1 = √(r/d1)` and `k2 = √(r·g2/d2)`. The invader gets in if
    /// `(1 − γe)l1 + (G2 − γe·g2)l2 > 2γe(1 − g2)² / (k2·coth(k2·l2/2) + g2·k1·coth(k1·l1/2))`.
    Cklm610
}

impl<A: Arithmetic> Hypotheses<Patchy<'_, A>> for Cklm55 {
    fn examine(model: &Patchy<A>, ledger: &mut Ledger) -> Option<()> {
        let (contest, one) = (&model.invasion, Real::int(1));
        ledger.equal("g2 = 1", &contest.resident.capacity, &one)?;
        ledger.at_most("0 <= (1-gamma_e)*l1 + (G2-gamma_e)*l2", &Real::int(0), &contest.mean_growth());
        ledger.fact(
            "G2 and gamma_e are not both 1",
            !contest.rare.capacity.equals(&one).and(contest.rare.suffering.equals(&one)),
        );
        Some(())
    }
}

impl<A: Arithmetic> Hypotheses<Patchy<'_, A>> for Cklm610 {
    fn examine(model: &Patchy<A>, ledger: &mut Ledger) -> Option<()> {
        let (contest, native) = (&model.invasion, &model.invasion.resident);
        let g2 = &native.capacity;
        ledger.less("g2 < 1", g2, &Real::int(1))?;
        // Linearised at its capacity, the native relaxes over the length 1/k. Each of these is k·coth(k·l/2).
        let stiffness = |patch: usize, rate: Real<A>| {
            let k = (rate / &native.diffusion[patch]).sqrt();
            &k / (&k * &contest.lengths[patch]).scaled(-1).tanh()
        };
        let surplus =
            2 * (1 - g2).square() / (stiffness(1, &native.rate * g2) + g2 * stiffness(0, native.rate.clone()));
        ledger.less(
            "gamma_e*(surplus of natives) < (1-gamma_e)*l1 + (G2-gamma_e*g2)*l2",
            &(&contest.rare.suffering * surplus),
            &contest.mean_growth(),
        );
        Some(())
    }
}
