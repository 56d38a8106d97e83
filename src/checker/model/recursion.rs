//! A recursion that the user types: each generation is a sum of terms that disperse or stay.

use super::generations::{report_decay_rate, speed_of};
use super::reaction_diffusion::{self, ReactionDiffusion};
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, LemmaId, Measured, Quantity};
use crate::checker::dispersal::Spread;
use crate::checker::number::{Arithmetic, Real};
use crate::checker::system::Renewal;
use std::cell::OnceCell;

pub(super) const DESCRIPTION: Description = Description {
    summary: "up to 12 species or stages in discrete generations, with your own growth laws and kernels",
    source: "Lui 1989 and Weinberger, Lewis and Li 2002",
    equations: &["NAME_next = a sum of terms, each disperse(KERNEL, formula) or a formula that stays put"],
    keys: &[
        Key::new("n_next", Rule::Equation, "s*n + disperse(wind, R*n/(1 + n))", "the next generation of a species n"),
        Key::new("wind", Rule::Kernel, "laplace(3)", "dispersal, under any name that the equations use"),
        Key::new("s", Rule::Any, "0.6", "a parameter"),
        Key::new("R", Rule::Any, "3", "a parameter"),
    ],
};

pub(crate) struct Recursion<'a, A> {
    /// The change of a well-mixed population in one generation. Its growth rate is the growth factor less 1.
    pub mixed: ReactionDiffusion<'a, A>,
    /// Present once the invasion is proved.
    renewal: Option<Renewal<'a, A>>,
    spread: OnceCell<Spread<A>>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> Recursion<'a, A> {
    let mixed = reaction_diffusion::new(inputs);
    let invades = mixed.linearisation.is_ok() && mixed.growth_rate.is_positive().proved();
    let edge = inputs.system.filter(|_| invades).and_then(|system| system.edge.as_ref().ok());
    let renewal =
        edge.map(|edge| Renewal::new(&edge.with_points(inputs.spans), inputs.kernels, inputs.slots, inputs.bits));
    Recursion { mixed, renewal, spread: OnceCell::new() }
}

impl<A: Arithmetic> Recursion<'_, A> {
    fn spread(&self) -> Option<&Spread<A>> {
        let renewal = self.renewal.as_ref()?;
        Some(self.spread.get_or_init(|| renewal.spread(&self.mixed.growth_rate)))
    }
}

impl<A: Arithmetic> Dynamics for Recursion<'_, A> {
    fn criterion(&self) -> Condition {
        Condition::less("0 < growth factor - 1", &Real::int(0), &self.mixed.growth_rate)
    }

    fn criterion_grounds(&self, out: &mut Findings) {
        self.mixed.criterion_grounds(out);
    }

    fn linear_speed(&self, out: &mut Findings) {
        if let Some(spread) = self.spread() {
            out.rests_on(LemmaId::LinearSpeed);
            out.report(Quantity::LinearSpeed, speed_of(spread));
        }
    }

    fn details(&self, out: &mut Findings) {
        if self.mixed.growth_rate.is_defined() {
            out.report(Quantity::GrowthFactor, &(1 + &self.mixed.growth_rate));
        }
        report_decay_rate(self.spread(), out);
    }

    fn speed_bounds(&self, _: Option<&Measured>) -> [Option<Measured>; 2] {
        [None, None]
    }
}
