//! A sedentary, reproducing class and a migrating one: (1) of Hadeler and Lewis (2002).

use super::two_stage::{Breeding, TwoStage};
use super::{Description, Inputs, Key, Rule};
use crate::checker::number::Arithmetic;

pub(super) const DESCRIPTION: Description = Description {
    summary: "one species that breeds at rest (w) and may die on the move (v)",
    source: "Hadeler and Lewis 2002, Proposition 2 and Theorem 8",
    equations: &["v_t = D v_xx - mu v - gamma2 v + gamma1 w", "w_t = f(w) - gamma1 w + gamma2 v"],
    keys: &[
        Key::new("D", Rule::Positive, "1", "diffusion of migrants"),
        Key::new("mu", Rule::NonNegative, "0.1", "death rate of migrants"),
        Key::new("gamma1", Rule::Positive, "2", "rate of setting off"),
        Key::new("gamma2", Rule::Positive, "1", "rate of settling"),
        Key::new("f", Rule::Law("w"), "w*(1-w)", "growth of the sedentary class, in w"),
        Key::new("r", Rule::Logistic, "1", "in place of f, for r*w*(1-w)"),
    ],
};

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> TwoStage<'a, A> {
    let [diffusion, mu, gamma1, gamma2] = inputs.numbers();
    TwoStage::new(diffusion, [gamma1, gamma2], Breeding::AtRest { mu }, const { DESCRIPTION.place("r") }, inputs)
}
