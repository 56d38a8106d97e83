use super::{Hypotheses, theorem};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::two_sex::TwoSex;
use crate::checker::number::Arithmetic;

theorem! {
    /// The upper bound for `two-sex` (ours).
    ///
    /// If the spectral radius of `B_0` exceeds 1, then `c* ≤ c̄`, the speed (4.19) of Meng (2015). [`TwoSexLinear`](super::TwoSexLinear) adds the reverse.
    TwoSexBound
}

impl<A: Arithmetic> Hypotheses<TwoSex<A>> for TwoSexBound {
    fn examine(model: &TwoSex<A>, ledger: &mut Ledger) -> Option<()> {
        ledger.record(model.criterion())
    }
}
