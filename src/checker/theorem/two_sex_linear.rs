use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::two_sex::TwoSex;
use crate::checker::number::Arithmetic;

theorem! {
    /// Linear determinacy of `two-sex` (ours, and not peer-reviewed).
    ///
    /// If the spectral radius of `B_0` exceeds 1, then `c* = c̄`, whatever the competition within and between the sexes.
    TwoSexLinear
}

impl<A: Arithmetic> Hypotheses<TwoSex<A>> for TwoSexLinear {
    fn examine(model: &TwoSex<A>, ledger: &mut Ledger) -> Option<()> {
        // The proof also needs every diffusion and every crowding to be positive, which the model's domain demands.
        ledger.record(model.criterion())
    }
}
