//! Fisher's equation with a quiescent stage: (15) of Hadeler and Lewis (2002).

use super::two_stage::{Breeding, TwoStage};
use super::{Description, Inputs, Key, Rule};
use crate::checker::number::Arithmetic;

pub(super) const DESCRIPTION: Description = Description {
    summary: "one species that moves and breeds (v), and at times lies dormant (w)",
    source: "Hadeler and Lewis 2002, Theorem 8 and section 6.5 (corrected)",
    equations: &["v_t = D v_xx + f(v) - gamma2 v + gamma1 w", "w_t = gamma2 v - gamma1 w"],
    keys: &[
        Key::new("D", Rule::Positive, "1", "diffusion of active individuals"),
        Key::new("gamma1", Rule::Positive, "0.5", "rate of waking"),
        Key::new("gamma2", Rule::Positive, "2", "rate of falling dormant"),
        Key::new("f", Rule::Law("v"), "v*(1-v)", "growth of the active class, in v"),
        Key::new("r", Rule::Logistic, "1", "in place of f, for r*v*(1-v)"),
    ],
};

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> TwoStage<'a, A> {
    let [diffusion, gamma1, gamma2] = inputs.numbers();
    TwoStage::new(diffusion, [gamma1, gamma2], Breeding::OnTheMove, const { DESCRIPTION.place("r") }, inputs)
}
