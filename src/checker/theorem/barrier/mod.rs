//! The barrier lemma, for any number of components and any formula. `theorems/barrier` has the proof.

mod end;
mod equations;
mod flaw;
mod piece;
mod profile;
mod setting;

use super::theorem;
pub(crate) use equations::Equation;
pub(crate) use flaw::Flaw;
pub(super) use flaw::{is_requirement, require};
pub(in crate::checker) use profile::check;
pub(crate) use profile::check_quickly;
pub(crate) use profile::{Proved, Speed};
pub(crate) use setting::{Frame, Setting, Side};

theorem! {
    /// The barrier lemma (ours), for `reaction-diffusion`, `fisher`, `sedentary`, `quiescent` and both Lotka-Volterra models.
    ///
    /// A supersolution that moves at speed `c` shows `c* ≤ c`, and a subsolution shows `c* ≥ c`. With an invasion, the theorem holds when
    /// there is an upper barrier at the linear speed, or a lower one above it. Without, it holds when there are both. It never fails:
    /// a search that finds too little leaves it undecided. [`Proof::report`](crate::Proof::report) tells what was proved.
    Barrier
}

#[cfg(test)]
mod tests;
