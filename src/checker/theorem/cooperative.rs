//! The three results on a typed system that rest on a box of states, and on no barrier.

use super::theorem;
use crate::checker::claim::{Condition, Direction, TheoremId, TheoremResult};
use crate::checker::number::{Rational, Truth};
use crate::checker::system::{Cone, System};
use std::collections::BTreeSet;

theorem! {
    /// A typed system preserves order on a box of states (ours).
    ///
    /// Count each species by its displacement from the state ahead, in the direction that the evidence gives. On the box from 0 to
    /// the evidence's corner `B`, the reactions must be continuously differentiable, each must rise with every other species, and `F(B) ≤ 0`.
    /// With an invasion, `c̄ ≤ c*` follows. `fails` is about that box and those directions.
    Cooperative
}

theorem! {
    /// The upper half of [`Tangent`](super::Tangent) (ours), for a typed system that is not proved cooperative.
    ///
    /// If a rare invader grows, no solution leaves a box, and there the reactions of the invader's class lie below their linearisation,
    /// then `c* ≤ c̄`.
    TangentBound
}

const NO_BOX: &str = "the search finds a state behind the front";
const NO_CRASH: &str = "the one species keeps to the box, and each of its terms is positive there";
const SMOOTH: &str = "the equations are continuously differentiable on the box";
const TANGENT: &str = "the reactions of the invader's class lie below their linearisation on the box";

/// Interactions that are named when they prevent cooperativity.
const MOST_NAMED: usize = 3;

/// What is proved of a typed system on a box.
pub(in crate::checker) struct OnBox {
    cooperative: TheoremResult,
    /// Whether the box is invariant. It is examined only if cooperativity is not proved.
    is_kept: Truth,
    is_below_tangent: Truth,
    /// Whether it is one species whose growth overshoots, but has a monotone lower bound with the same slope at 0.
    overshoots_safely: bool,
}

impl OnBox {
    /// `may_grow` is whether the tangent is worth examining.
    pub fn examine(
        system: &System,
        cone: &Cone,
        directions: &[Direction],
        corner: &[Rational],
        may_grow: bool,
    ) -> Self {
        let cooperation = cone.cooperation(corner, corner);
        let mut conditions = vec![Condition::fact(SMOOTH, Truth::from_proofs(cooperation.is_smooth, false))];
        if !cooperation.is_smooth {
            return Self { cooperative: result(TheoremId::Cooperative, conditions), ..Self::without_box() };
        }
        conditions.push(Condition::fact("every interaction is cooperative on the box", cooperation.truth));
        for (i, j) in cooperation.conflicts.into_iter().collect::<BTreeSet<_>>().into_iter().take(MOST_NAMED) {
            let (own, other) = (&system.species[i].name, &system.species[j].name);
            // ∂F_i/∂W_j has the sign of the same slope in densities, times both directions.
            let change = if directions[i] == directions[j] { "fall" } else { "rise" };
            conditions.push(Condition::fact(
                format!("{own}{} does not {change} as {other} rises", system.suffix()),
                Truth::False,
            ));
        }
        conditions.push(Condition::fact("no reaction points outward at the box's far corner", cone.stops_at(corner)));
        let is_cooperative = conditions.iter().all(|condition| condition.truth.proved());
        let is_kept =
            if is_cooperative || !may_grow { Truth::from_proofs(is_cooperative, false) } else { cone.keeps(corner) };
        let is_below_tangent =
            if may_grow && is_kept.proved() { cone.lies_below_tangent(corner) } else { Truth::Unknown };
        let overshoots_safely = !is_cooperative && is_below_tangent.proved() && cone.never_crashes(corner);
        Self { cooperative: result(TheoremId::Cooperative, conditions), is_kept, is_below_tangent, overshoots_safely }
    }

    pub fn without_box() -> Self {
        let cooperative = result(TheoremId::Cooperative, vec![Condition::fact(NO_BOX, Truth::Unknown)]);
        Self { cooperative, is_kept: Truth::Unknown, is_below_tangent: Truth::Unknown, overshoots_safely: false }
    }

    pub fn is_cooperative(&self) -> bool {
        self.cooperative.conditions.iter().all(|condition| condition.truth.proved())
    }

    /// Whether an invasion gives `c̄ ≤ c*`.
    pub fn keeps_up(&self) -> bool {
        self.is_cooperative() || self.overshoots_safely
    }

    /// `cooperative`, and whichever of `tangent` and `tangent-bound` can speak. A recursion must also say whether its linear speed is finite.
    pub fn theorems(&self, criterion: &Condition, is_finite: Option<Truth>) -> Vec<TheoremResult> {
        let (id, premise) = match self.is_cooperative() {
            true => (TheoremId::Tangent, Condition::fact("the system is cooperative on the box", Truth::True)),
            false if self.overshoots_safely => (TheoremId::Tangent, Condition::fact(NO_CRASH, Truth::True)),
            false => (TheoremId::TangentBound, Condition::fact("no solution leaves the box", self.is_kept)),
        };
        let mut conditions = vec![criterion.clone()];
        if criterion.truth.proved() {
            conditions.push(premise);
            if let Some(truth) = is_finite {
                conditions.push(Condition::fact("the linear speed is finite", truth));
            }
            if self.is_kept.proved() {
                conditions.push(Condition::fact(TANGENT, self.is_below_tangent));
            }
        }
        let has_box = *self.cooperative.conditions[0].hypothesis != *NO_BOX;
        let mut theorems = vec![self.cooperative.clone()];
        if has_box {
            theorems.push(result(id, conditions));
        }
        theorems
    }
}

/// Each list above ends early only at a hypothesis that is not proved.
fn result(id: TheoremId, conditions: Vec<Condition>) -> TheoremResult {
    TheoremResult { is_final: true, ..TheoremResult::new(id, conditions, true) }
}

#[cfg(test)]
mod tests;
