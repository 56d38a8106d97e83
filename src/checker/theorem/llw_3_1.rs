use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::beverton_holt::BevertonHolt;
use crate::checker::model::generations::Side;
use crate::checker::number::Arithmetic;

theorem! {
    /// Theorem 3.1 of Lewis, Li and Weinberger (2002), for `beverton-holt`.
    ///
    /// Let `R = (1 + ρ1)/(1 + α1ρ1)`, `M = (1 + ρ2·max(α1α2, 1))/(1 + ρ2)` and `Λ(μ) = R·k̄1(μ)/k̄2(μ)`. Suppose
    /// that `α1 < 1`, both `k̄` are finite everywhere, and `k1` reaches the whole habitat (Proposition 3.1).
    /// If (a) `M ≤ Λ(μ̄)`, or (b) `μ̄ = ∞` and `M ≤ Λ(μ)` for all large μ, then `c* = c̄`.
    Llw31
}

impl<A: Arithmetic> Hypotheses<BevertonHolt<'_, A>> for Llw31 {
    fn examine(model: &BevertonHolt<A>, ledger: &mut Ledger) -> Option<()> {
        let edge = &model.edge;
        ledger.record(model.criterion())?;
        ledger.fact("K1 and K2 are finite everywhere", edge.has_entire_kernels())?;
        // A discrete habitat has to carry the resident's steps too.
        let habitat = edge.k1.has_density().or(edge.k1.lattice_carries(&edge.k2, edge.spans));
        ledger.fact("k1 has a density, or its lattice carries k2", habitat);
        edge.compare(
            ledger,
            ["M <= R*K1/K2 at the decay rate", "M*K2 <= R*K1 in the leading term"],
            &model.resistance(),
            Side::Below,
        )
    }
}
