use super::{Hypotheses, Theorem, theorem};
use crate::checker::claim::Ledger;
use crate::checker::dispersal::Spread;
use crate::checker::model::Dynamics;
use crate::checker::model::allee_beverton_holt::AlleeBevertonHolt;
use crate::checker::model::beverton_holt::BevertonHolt;
use crate::checker::model::generations::{Generations, Side};
use crate::checker::number::{Arithmetic, Real, Truth};

theorem! {
    /// The ray lemma (ours), for both Beverton-Holt models and `patchy`. It needs neither `k̄` finite everywhere nor a habitat hypothesis.
    ///
    /// Suppose that `α1 < 1` and `c̄` is finite. If `μ̄ = ∞`, or if `k̄2(μ̄)` is finite and `M ≤ R·k̄1(μ̄)/k̄2(μ̄)`,
    /// then `c* = c̄`. For `beverton-holt`, `M` is that of [`Llw31`](super::Llw31). For `allee-beverton-holt` it is
    /// `2(1 + ρ2·s)/(1 + ρ2)`, with `s = max(α1α2, 1 − 1/(2θ + √θ))` and `θ = ρ2/(1 + ρ2)`.
    ///
    /// For `patchy` with `g2 = 1` the ray is periodic: the invader's leading edge `φ1`, and the native's response `φ2` to it. If `γe·φ2 ≤ φ1`
    /// throughout both patches, then `c* = c̄`.
    Ray
}

impl<A: Arithmetic> Hypotheses<BevertonHolt<'_, A>> for Ray {
    fn examine(model: &BevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        along_the_ray(&model.edge, &model.resistance(), ledger)
    }
}

impl<A: Arithmetic> Hypotheses<AlleeBevertonHolt<'_, A>> for Ray {
    fn examine(model: &AlleeBevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        let theta = model.theta();
        // With t = s − 1, the resident stays below its linearisation along the ray if (1 + 2θt)² ≥ θt²,
        // which holds for t ≥ −1/(2θ + √θ). The invader does if s ≥ α1α2.
        let least_slope = model.competition().max(&(1 - 1 / (2 * &theta + theta.sqrt())));
        along_the_ray(&model.edge, &model.ratio_at(&least_slope), ledger)
    }
}

fn along_the_ray<A: Arithmetic>(edge: &Generations<A>, resistance: &Real<A>, ledger: &mut Ledger) -> Option<()> {
    const FINITE: &str = "K2 is finite at the decay rate";
    ledger.record(edge.criterion())?;
    let spread = edge.spread.as_ref()?;
    ledger.fact("the linear speed is finite", spread.speed().is_some().into())?;
    match (spread, edge.k2.tail_scale()) {
        (Spread::LongestStep(_), _) => return ledger.fact("the decay rate is infinite", Truth::True),
        // If μ̄ may be infinite the lemma may hold whatever follows, so nothing can be disproved. With equal kernels the
        // comparison is the same at every μ. If it holds, so does the lemma, whether μ̄ is finite or not.
        (Spread::Unsure(_), _) => {
            if !edge.k1.is_same_as(&edge.k2) {
                return None;
            }
            let mut if_finite = Ledger::new(Ray::ID, &[]);
            edge.compare(&mut if_finite, [""; 2], resistance, Side::Below)?;
            return if_finite.conditions.iter().all(|condition| condition.truth.proved()).then_some(());
        }
        _ if edge.k2.form().is_fat_tailed() => ledger.fact(FINITE, Truth::False)?,
        (Spread::Pulled { decay_rate, .. }, Some(scale)) if !edge.k1.is_same_as(&edge.k2) => {
            let label = match edge.k2.has_only_laplace_tails() {
                true => "decay rate * Laplace scale of k2 < 1",
                false => "decay rate * scale of the tail of k2 < 1",
            };
            ledger.less(label, &(decay_rate * scale), &Real::int(1))?;
        }
        // k̄2 is finite everywhere, or it is k̄1, which is finite at μ̄ because the speed is.
        _ => ledger.fact(FINITE, Truth::True)?,
    }
    edge.compare(ledger, ["M <= R*K1/K2 at the decay rate"; 2], resistance, Side::Below)
}
