//! Where a theorem writes down its hypotheses as it decides them.

use super::{Condition, TheoremId};
use crate::checker::formula::{Expr, Prover, Sign, SignProof};
use crate::checker::number::{Arithmetic, Enclosure, Rational, Real, Span, Truth};
use crate::checker::poly::Stretch;
use crate::checker::text::Name;

/// A density at which a saved report says that a hypothesis fails. It is tried first, and never believed.
pub(crate) struct ClaimedWitness {
    pub theorem: TheoremId,
    pub hypothesis: String,
    pub density: Rational,
}

/// Each method returns `Some` if its hypothesis is proved, so `?` skips the hypotheses that depend on it.
pub(in crate::checker) struct Ledger<'a> {
    pub conditions: Vec<Condition>,
    theorem: TheoremId,
    claimed_witnesses: &'a [ClaimedWitness],
}

impl<'a> Ledger<'a> {
    pub fn new(theorem: TheoremId, claimed_witnesses: &'a [ClaimedWitness]) -> Self {
        Self { conditions: Vec::new(), theorem, claimed_witnesses }
    }

    #[inline]
    pub fn record(&mut self, condition: Condition) -> Option<()> {
        let proved = condition.truth.proved();
        self.conditions.push(condition);
        proved.then_some(())
    }

    pub fn fact(&mut self, hypothesis: impl Into<Name>, truth: Truth) -> Option<()> {
        self.record(Condition::fact(hypothesis, truth))
    }

    #[inline]
    pub fn less<A: Arithmetic>(&mut self, hypothesis: &'static str, left: &Real<A>, right: &Real<A>) -> Option<()> {
        self.record(Condition::less(hypothesis, left, right))
    }

    #[inline]
    pub fn at_most<A: Arithmetic>(&mut self, hypothesis: &'static str, left: &Real<A>, right: &Real<A>) -> Option<()> {
        self.record(Condition::comparing(hypothesis, left.le(right), left, right))
    }

    pub fn equal<A: Arithmetic>(&mut self, hypothesis: &'static str, left: &Real<A>, right: &Real<A>) -> Option<()> {
        self.record(Condition::comparing(hypothesis, left.equals(right), &left.as_interval(), right))
    }

    /// Widens the sides of the last hypothesis, to hold those that it has at other points.
    pub fn also_had(&mut self, others: [Enclosure; 2]) {
        if let Some(sides) = self.conditions.last_mut().and_then(|last| last.sides.as_mut()) {
            *sides = [0, 1].map(|side| sides[side].hull(&others[side]));
        }
    }

    /// Names the density at which the last hypothesis was evaluated, if it failed.
    pub fn was_at(&mut self, density: Rational) {
        if let Some(last) = self.conditions.last_mut().filter(|last| last.truth.disproved()) {
            last.witness = Some(Box::new(Span::point(density)));
        }
    }

    pub fn claimed_witness(&self, hypothesis: &str) -> Option<&'a Rational> {
        let is_meant = |claimed: &&ClaimedWitness| claimed.theorem == self.theorem && claimed.hypothesis == hypothesis;
        self.claimed_witnesses.iter().find(is_meant).map(|claimed| &claimed.density)
    }

    /// `right − left` has the sign on the whole stretch.
    pub fn always(
        &mut self,
        hypothesis: &'static str,
        prover: &Prover,
        [left, right]: [&Expr; 2],
        sign: Sign,
        on: &Stretch,
    ) -> Option<()> {
        let proof = prover.prove(&(right - left), sign, on, self.claimed_witness(hypothesis));
        self.concluded(hypothesis, prover, [left, right], proof)
    }

    /// Records a proof about all densities, with the two sides at its counterexample.
    pub fn concluded(
        &mut self,
        hypothesis: &'static str,
        prover: &Prover,
        sides: [&Expr; 2],
        proof: SignProof,
    ) -> Option<()> {
        match proof {
            SignProof::Proved => self.fact(hypothesis, Truth::True),
            SignProof::Unknown => self.fact(hypothesis, Truth::Unknown),
            SignProof::Refuted(witness) => {
                let sides =
                    witness.is_point().then(|| sides.map(|side| prover.value_at(side, &witness.lo).enclosure()));
                self.record(Condition {
                    sides,
                    witness: Some(Box::new(witness)),
                    ..Condition::fact(hypothesis, Truth::False)
                })
            }
        }
    }
}

impl Condition {
    #[inline]
    pub(in crate::checker) fn less<A: Arithmetic>(hypothesis: &'static str, left: &Real<A>, right: &Real<A>) -> Self {
        Self::comparing(hypothesis, left.lt(right), left, right)
    }

    #[inline]
    fn comparing<A: Arithmetic>(hypothesis: &'static str, truth: Truth, left: &Real<A>, right: &Real<A>) -> Self {
        let margin = if A::HAS_SLOPES { (right - left).0.trend() } else { None };
        Self {
            hypothesis: hypothesis.into(),
            truth,
            sides: Some([left.enclosure(), right.enclosure()]),
            witness: None,
            margin,
        }
    }
}
