//! A system in displacements `W ≥ 0` from the state ahead, and what it does on a box `[0, B]`. See `theorems/cooperative`.

use super::edge::Edge;
use super::term::Term;
use crate::checker::formula::{Domain, Expr, Formula, Leaf, Prover, Sign, SignProof};
use crate::checker::number::{Interval, Rational, Real, Span, Truth};
use crate::checker::poly::Stretch;

/// `W_t = D·W_xx + F(W)`, with `F(0) = 0`, for all the parameters in `slots`.
#[derive(Clone, Debug)]
pub(crate) struct Cone {
    pub edge: Edge,
    pub diffusion: Vec<Expr>,
    pub reactions: Vec<Formula>,
    /// In a recursion, `W′` is the sum of these, each of which vanishes at 0. The reactions are then that sum less `W`.
    pub terms: Vec<Term>,
    pub slots: Vec<Span>,
}

/// What is proved of the interactions on a box.
pub(crate) struct Cooperation {
    /// Whether every reaction is defined and continuously differentiable there. If not, nothing else was examined.
    pub is_smooth: bool,
    /// Whether `∂F_i/∂W_j ≥ 0` for all `j ≠ i`. In a recursion, whether every term rises with every component.
    pub truth: Truth,
    /// The pairs `(i, j)` for which that is disproved.
    pub conflicts: Vec<(usize, usize)>,
}

impl Cone {
    fn domain(&self, corner: &[Rational]) -> Domain {
        let variables = corner.iter().map(|level| Span { lo: Rational::ZERO, hi: level.clone() }).collect();
        Domain { variables, slots: self.slots.clone() }
    }

    /// The reactions, or the terms of a recursion, each with its species.
    fn formulas(&self) -> Vec<(usize, &Formula)> {
        match self.terms.is_empty() {
            true => self.reactions.iter().enumerate().collect(),
            false => self.terms.iter().map(|term| (term.species, &term.growth)).collect(),
        }
    }

    /// Whether it has a level for each species, none of them negative, and those of the class positive.
    pub fn is_corner(&self, corner: &[Rational]) -> bool {
        corner.len() == self.reactions.len()
            && corner.iter().all(|level| level.sign().is_ge())
            && self.edge.class.iter().all(|i| corner[*i].sign().is_gt())
    }

    /// The interactions for `W_i` up to its `corner`, and each other component up to its `reach`, which is no less.
    pub fn cooperation(&self, corner: &[Rational], reach: &[Rational]) -> Cooperation {
        let whole = self.domain(reach);
        if !self.formulas().iter().all(|(_, formula)| whole.is_smooth(formula)) {
            return Cooperation { is_smooth: false, truth: Truth::Unknown, conflicts: Vec::new() };
        }
        let mut found = Cooperation { is_smooth: true, truth: Truth::True, conflicts: Vec::new() };
        for (i, reaction) in self.formulas() {
            let mut domain = whole.clone();
            domain.variables[i].hi = corner[i].clone();
            for leaf in reaction.expr.leaves() {
                let Leaf::Variable(j) = leaf else { continue };
                // A reaction may fall with its own species, as solutions are compared where they touch. A term of a
                // recursion may not. A component that cannot leave 0 affects nothing.
                if j == i && self.terms.is_empty() || reach[j].is_zero() {
                    continue;
                }
                let truth = reaction
                    .expr
                    .partial(leaf)
                    .map_or(Truth::Unknown, |slope| domain.decide(&slope, Sign::NonNegative));
                found.truth = found.truth.and(truth);
                if truth.disproved() {
                    found.conflicts.push((i, j));
                }
            }
        }
        found
    }

    /// `F(B) ≤ 0`, for reactions that are defined there. With cooperativity, no solution then leaves the box.
    pub fn stops_at(&self, corner: &[Rational]) -> Truth {
        let state: Vec<_> = corner.iter().cloned().map(Expr::number).collect();
        let domain = Domain::of_slots(&self.slots);
        let falls = |reaction: &Formula| domain.decide(&-&reaction.expr.at_state(&state), Sign::NonNegative);
        self.reactions.iter().map(falls).fold(Truth::True, Truth::and)
    }

    /// Whether reactions that are smooth on the box point inward on each face, so that no solution leaves it, cooperative or not.
    pub fn keeps(&self, corner: &[Rational]) -> Truth {
        if !self.terms.is_empty() {
            return Truth::from_proofs(self.terms_keep(corner), false);
        }
        let (domain, mut truth) = (self.domain(corner), Truth::True);
        for (i, reaction) in self.reactions.iter().enumerate() {
            let on_face = |level: &Rational| {
                reaction.expr.replace(&|leaf| (leaf == Leaf::Variable(i)).then(|| Expr::number(level.clone())))
            };
            for inward in [-&on_face(&corner[i]), on_face(&Rational::ZERO)] {
                if !truth.disproved() {
                    truth = truth.and(domain.decide(&inward, Sign::NonNegative));
                }
            }
        }
        truth
    }

    /// Dispersal takes means. So a recursion keeps the box if no term is negative there, and their greatest values sum to at most `B`.
    fn terms_keep(&self, corner: &[Rational]) -> bool {
        // For one species, cutting [0, B] narrows the enclosure of a hump.
        let (domain, pieces) = (self.domain(corner), if corner.len() == 1 { 256 } else { 1 });
        let greatest = |term: &Term| {
            let on_piece = |piece: i128| {
                let [lo, hi] = [piece, piece + 1].map(|end| &corner[0] * &Rational::ratio(end, pieces));
                let mut part = domain.clone();
                part.variables[0] = Span { lo, hi };
                part.enclose(&term.growth.expr)
            };
            (0..pieces).map(on_piece).fold(Real::int(0), |most, own| most.max(&own))
        };
        let is_bounded = |(i, level): (usize, &Rational)| {
            let terms: Vec<_> = self.terms.iter().filter(|term| term.species == i).collect();
            if let [term] = terms[..]
                && corner.len() > 1
            {
                return domain.proves(&(&Expr::number(level.clone()) - &term.growth.expr), Sign::NonNegative);
            }
            // Terms with different kernels draw on different places, so each may be at its greatest at once.
            let sum = terms.iter().fold(Real::<Interval>::int(0), |sum, term| sum + greatest(term));
            sum.le(&Real::rational(level, 53)).proved()
        };
        corner.iter().enumerate().all(is_bounded)
            && self.terms.iter().all(|term| domain.proves(&term.growth.expr, Sign::NonNegative))
    }

    /// Whether it is a recursion of one species, each of whose terms is positive on `(0, B]`.
    pub fn never_crashes(&self, corner: &[Rational]) -> bool {
        let [level] = corner else { return false };
        let stretch = Stretch::closed(Rational::ZERO, level.clone()).with_ends([false, true]);
        let is_positive = |term: &Term| {
            let prover = Prover::new(&term.growth, self.slots.iter().map(|span| span.real(128)).collect(), 128);
            prover.prove(&term.growth.expr, Sign::Positive, &stretch, None) == SignProof::Proved
        };
        !self.terms.is_empty() && self.terms.iter().all(is_positive)
    }

    /// Whether the reactions of the class, or each of its terms, lie below their linearisation on a box where they are smooth.
    pub fn lies_below_tangent(&self, corner: &[Rational]) -> Truth {
        let (domain, class, mut truth) = (self.domain(corner), &self.edge.class, Truth::True);
        // The edge lists the terms of the class in their order.
        let slopes: Vec<_> = match self.terms.is_empty() {
            true => self.edge.jacobian.iter().collect(),
            false => self.edge.terms.iter().map(|term| &term.slopes).collect(),
        };
        for ((_, formula), row) in self.formulas().into_iter().filter(|(i, _)| class.contains(i)).zip(slopes) {
            let tangent =
                Expr::sum(row.iter().zip(class).map(|(entry, j)| (entry * &Expr::species(*j), Rational::ONE)));
            if !truth.disproved() {
                truth = truth.and(domain.decide(&(&tangent - &formula.expr), Sign::NonNegative));
            }
        }
        truth
    }
}
