use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::formula::{Expr, Sign};
use crate::checker::model::grazing::Grazing;
use crate::checker::number::{Arithmetic, Rational, Real};
use crate::checker::poly::Stretch;

theorem! {
    /// Proposition 2.1 of Weinberger, Kawasaki and Shigesada (2009), for `grazing` with `f = u(1 − u)ψ(u)`.
    ///
    /// If `ψ > 0` and `ψ′ ≤ 0` for `u ≥ 0`, and `ψ″ ≤ 0` on `[0, ½]`, then Hypotheses 2.1 hold. If also `K² − ψ(0)K + ψ(0) ≥ 0`,
    /// which is the paper's three alternatives in one, then (2.7) holds. A report on an `f` of another form leaves it out.
    WksProp21
}

impl<A: Arithmetic> Hypotheses<Grazing<'_, A>> for WksProp21 {
    fn examine(model: &Grazing<A>, ledger: &mut Ledger) -> Option<()> {
        let (law, _) = model.benefit.as_ref()?;
        // f/(u(u − 1)) is −ψ.
        let (zero, psi) = (Expr::number(0), -&law.f.deflated(&Rational::ZERO)?.deflated(&Rational::ONE)?);
        let (slope, everywhere) = (psi.derivative()?, Stretch::beyond(Rational::ZERO).with_ends([true, false]));
        ledger.always("0 < psi on [0, inf)", &law.prover, [&zero, &psi], Sign::Positive, &everywhere);
        ledger.always("psi' <= 0 on [0, inf)", &law.prover, [&slope, &zero], Sign::NonNegative, &everywhere);
        let half = Stretch::closed(Rational::ZERO, Rational::unit(2));
        ledger.always("psi'' <= 0 on [0, 1/2]", &law.prover, [&slope.derivative()?, &zero], Sign::NonNegative, &half);
        // ψ(0) = f′(0). The square is completed so that ψ(0) ≤ 4 settles it for any K.
        let start = law.rate();
        ledger.at_most(
            "psi(0)*(psi(0)-4) <= (2*K-psi(0))^2",
            &(&start * (&start - 4)),
            &(Real::int(2) * &model.k - &start).square(),
        );
        Some(())
    }
}
