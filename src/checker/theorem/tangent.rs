use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::formula::{Expr, Prover, Sign, SignProof};
use crate::checker::model::Dynamics;
use crate::checker::model::growth::Law;
use crate::checker::model::stage_structured::{Reach, StageStructured};
use crate::checker::model::two_stage::TwoStage;
use crate::checker::number::{Arithmetic, Rational, Span, Truth};
use crate::checker::poly::Stretch;
use crate::checker::stages::Crowding;

theorem! {
    /// The tangent lemma (ours), for the typed systems and `stage-structured`, and for `sedentary` and `quiescent` in any units.
    ///
    /// If a rare invader grows, the system is [cooperative](super::Cooperative) on a box, and there the reactions of the invader's class lie
    /// below their linearisation, then `c* = c̄`. In the named models the box ends at the least positive equilibrium.
    /// For a stage matrix, crowding must be at most 1, and either `n·crowding(n)` rises, or crowding is positive on a box that no solution leaves.
    Tangent
}

impl<A: Arithmetic> Hypotheses<TwoStage<'_, A>> for Tangent {
    fn examine(model: &TwoStage<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())?;
        let Some(law) = &model.growth.law else {
            return ledger.fact("f is logistic, and so has the shape required", Truth::True);
        };
        // With the other class in balance, the breeders grow at f(x) less their losses on the move.
        let net_growth = &law.f - &(&law.extra() * &Expr::variable());
        let names = ["there is a positive equilibrium", "f(x) <= f'(0)*x up to the least positive equilibrium"];
        below_tangent(law, &net_growth, names, ledger)
    }
}

impl Hypotheses<StageStructured<'_>> for Tangent {
    fn examine(model: &StageStructured, ledger: &mut Ledger) -> Option<()> {
        let crowding = model.crowding.as_ref()?;
        ledger.record(model.criterion())?;
        ledger.fact("exactly one class of stages grows", model.has_one_class())?;
        ledger.fact("the linear speed is finite", model.has_finite_speed());
        let densities = match model.reach()? {
            Reach::Unbounded { rises } => {
                ledger.fact("n*crowding(n) never falls", *rises)?;
                Crowding::every_density()
            }
            Reach::Within(kept) => {
                let is_kept = Truth::from_proofs(kept.is_some(), false);
                ledger.fact("no solution leaves the box, and crowding is positive on it", is_kept)?;
                kept.as_ref()?.stretch.clone()
            }
        };
        let sides = [&crowding.formula.expr, &Expr::number(1)];
        ledger.always("crowding(n) <= 1", &crowding.prover, sides, Sign::NonNegative, &densities);
        Some(())
    }
}

/// Records that `net_growth`, whose slope at 0 is positive, has a first positive zero β, and that `f(x) ≤ f′(0)x` on `[0, β]`.
pub(super) fn below_tangent<A: Arithmetic>(
    law: &Law<A>,
    net_growth: &Expr,
    [has_zero, is_below]: [&'static str; 2],
    ledger: &mut Ledger,
) -> Option<()> {
    let tangent = &law.rate_expr()? * &Expr::variable();
    let (gap, claimed_witness) = (&tangent - &law.f, ledger.claimed_witness(is_below));
    let end = law.beyond_first_zero(net_growth);
    let mut proof = end.clone().ok().and_then(|end| up_to_zero(&law.prover, net_growth, &gap, end, claimed_witness));
    // Round numbers miss a zero that lies many decades from 1, or at the end of the formula's domain. So try again in units
    // that put a point just past it at 1, and scale any counterexample back.
    if end != Err(Truth::False)
        && matches!(proof, None | Some(SignProof::Unknown))
        && let Some(unit) = law.prover.early_nonpositive_point(net_growth)
    {
        let formula = law.prover.formula().in_units_of(&unit);
        let (net_growth, gap) = (net_growth.in_units_of(&unit), gap.in_units_of(&unit));
        let claimed_witness = claimed_witness.and_then(|density| density.checked_div(&unit));
        proof = match up_to_zero(
            &law.prover.for_formula(&formula),
            &net_growth,
            &gap,
            Rational::ONE,
            claimed_witness.as_ref(),
        ) {
            Some(SignProof::Refuted(at)) => Some(SignProof::Refuted(Span { lo: &at.lo * &unit, hi: &at.hi * &unit })),
            rescaled => rescaled.or(proof),
        };
    }
    ledger.fact(has_zero, Truth::from_proofs(proof.is_some(), end == Err(Truth::False)))?;
    ledger.concluded(is_below, &law.prover, [&law.f, &tangent], proof?);
    Some(())
}

/// Whether `gap ≥ 0` on `[0, β]`, given that `net_growth` is not positive at `end`. `None` if that does not show that β exists.
fn up_to_zero(
    prover: &Prover,
    net_growth: &Expr,
    gap: &Expr,
    mut end: Rational,
    claimed_witness: Option<&Rational>,
) -> Option<SignProof> {
    // A change of sign shows a zero only if it is not at a pole.
    if !prover.is_defined_on(&Stretch::closed(Rational::ZERO, end.clone())) {
        return None;
    }
    // A counterexample counts only if it lies below β. One beyond β shortens the interval.
    for _ in 0..16 {
        let proof = prover.prove(gap, Sign::NonNegative, &Stretch::closed(Rational::ZERO, end), claimed_witness);
        let SignProof::Refuted(point) = &proof else { return Some(proof) };
        let before = Stretch::closed(Rational::ZERO, point.hi.clone()).with_ends([false, true]);
        match prover.prove(net_growth, Sign::Positive, &before, None) {
            SignProof::Refuted(zero) => end = zero.hi,
            SignProof::Proved => return Some(proof),
            SignProof::Unknown => break,
        }
    }
    Some(SignProof::Unknown)
}
