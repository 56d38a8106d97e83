use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::formula::{Expr, Sign, SignProof};
use crate::checker::model::Dynamics;
use crate::checker::model::grazing::Grazing;
use crate::checker::number::{Arithmetic, Rational};
use crate::checker::poly::Stretch;

theorem! {
    /// Theorem 1 of Weinberger, Kawasaki and Shigesada (2009), for `grazing`.
    ///
    /// Let `K = 1 + (γ − α)(2 − a2/a1)/r`. Suppose Hypotheses 2.1, `γ > α`, (2.2) `β > γ − α + γf(u_m)`, (2.5) `K > 0`,
    /// (2.6) `β ≥ γf′(0)/K`, and (2.7) `K·f(u) − f′(0)u ≤ K²(1 − f(u)/(f′(0)u))` on `(0, u_m]`. Then `c* = 2√(a1(γ − α))`,
    /// and behind the front the densities settle between (2.3) and (2.1).
    Wks1
}

impl<A: Arithmetic> Hypotheses<Grazing<'_, A>> for Wks1 {
    fn examine(model: &Grazing<A>, ledger: &mut Ledger) -> Option<()> {
        const RAY: &str = "(2.7) times f'(0)*u, on [0, u_m]";
        let (law, hump) = model.benefit.as_ref()?;
        let invades = ledger.record(model.criterion());
        ledger.conditions.extend(hump.conditions.iter().cloned());
        invades?;
        let best_growth = model.best_growth();
        if let Some(best_growth) = &best_growth {
            ledger.less("(2.2) gamma-alpha+gamma*f(u_m) < beta", best_growth, &model.beta);
        }
        ledger.less("(2.5) a2/a1 < 2+r/(gamma-alpha)", &(&model.a2 / &model.a1), &(2 + &model.r / &model.growth))?;
        ledger.at_most("(2.6) gamma*f'(0)/K <= beta", &(&model.gamma * law.rate() / &model.k), &model.beta);

        let peak = hump.proved()?.enclosure();
        let (k, tangent) = (law.extra(), &law.rate_expr()? * &Expr::variable());
        // Times f′(0)u, which is positive, (2.7) has no 0/0 at u = 0.
        let (left, right) = (&tangent * &(&(&k * &law.f) - &tangent), &k.power(2) * &(&tangent - &law.f));
        let prove = |end: Rational| {
            law.prover.prove(
                &(&right - &left),
                Sign::NonNegative,
                &Stretch::closed(Rational::ZERO, end),
                ledger.claimed_witness(RAY),
            )
        };
        // It is proved up to just beyond u_m, or refuted just short of it. Short decimals keep witnesses readable.
        let decide = |digits| {
            let (short_of, beyond) = peak.to_decimals(digits);
            let proof = prove(beyond.parse().ok()?);
            if !matches!(proof, SignProof::Refuted(_)) {
                return Some(proof);
            }
            // That counterexample may lie past u_m, where nothing is asked.
            let proof = prove(short_of.parse().ok().filter(|end: &Rational| !end.is_zero())?);
            matches!(proof, SignProof::Refuted(_)).then_some(proof)
        };
        let proof = decide(2).or_else(|| decide(law.bits.min(512) / 3)).unwrap_or(SignProof::Unknown);
        ledger.concluded(RAY, &law.prover, [&left, &right], proof);
        Some(())
    }
}
