//! The invader's class, and its linearisation at the state ahead. `theorems/leading-edge` has the definitions.

use super::linearisation::Linearisation;
use super::perron::{self, reached};
use super::term::{LinearTerm, Term};
use crate::checker::formula::{Domain, Expr, Formula, Leaf};
use crate::checker::number::{Arithmetic, Rational, Real, Span, Truth};
use std::collections::BTreeSet;

/// Why a system has no leading edge that can be linearised. Each names a species by its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstruction {
    /// Its equation is not proved continuously differentiable at the state ahead.
    NotSmooth(usize),
    /// It is in the class, and present ahead.
    Present(usize),
    /// It is in the class, and its reaction is not proved to vanish wherever the class is absent.
    Fed(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// The species that the invader reaches in the Jacobian, and that reach it. The invader is the first.
    pub class: Vec<usize>,
    /// The Jacobian on the class, and its diffusion, as constants.
    pub jacobian: Vec<Vec<Expr>>,
    pub diffusion: Vec<Expr>,
    /// In a recursion, the terms of the class. The Jacobian is their sum, less the identity.
    pub terms: Vec<LinearTerm>,
    /// Whether the class had to be widened to species that join it only at higher order. Its Jacobian is then reducible.
    pub is_widened: bool,
    /// The Jacobian on the followers that the class can disturb, and that can disturb it in turn.
    /// It is empty if there are none, and `None` if one of them is not proved smooth.
    pub feedback: Option<Vec<Vec<Expr>>>,
}

impl Edge {
    /// The reactions are in displacements, so the state ahead is the origin.
    pub(super) fn new(
        reactions: &[Formula],
        terms: &[Term],
        diffusion: &[Expr],
        is_absent: &[bool],
        spans: &[Span],
    ) -> Result<Self, Obstruction> {
        let (count, tiny) = (reactions.len(), Rational::dyadic(1.into(), -200));
        // An absent species can only rise, so its side of the origin is enough.
        let near = |is_absent: &bool| Span { lo: if *is_absent { Rational::ZERO } else { -&tiny }, hi: tiny.clone() };
        let neighbourhood = Domain { variables: is_absent.iter().map(near).collect(), slots: spans.to_vec() };
        let origin = vec![Expr::number(0); count];
        let row = |reaction: &Formula| {
            let entry = |j| Some(reaction.expr.partial(Leaf::Variable(j))?.at_state(&origin));
            if neighbourhood.is_smooth(reaction) { (0..count).map(entry).collect::<Option<Vec<_>>>() } else { None }
        };
        let rows: Vec<_> = reactions.iter().map(row).collect();
        // What two terms gain and lose may cancel in their sum, but not once they have moved apart.
        let formulas = |i: usize| {
            terms.iter().filter(move |term| term.species == i).map(|term| &term.growth).chain([&reactions[i]])
        };
        let leaves: Vec<BTreeSet<_>> =
            (0..count).map(|i| formulas(i).flat_map(|own| own.expr.leaves()).collect()).collect();
        let mentions = |i: usize, j: usize| leaves[i].contains(&Leaf::Variable(j));
        // An entry that is not proved zero counts as a link here. `Self::linearise` then needs the links to be positive.
        let is_link = |i: usize, j: usize| rows[i].as_ref().map_or(mentions(i, j), |row| !row[j].is_identically_zero());
        let links: Vec<Vec<_>> = (0..count).map(|i| (0..count).map(|j| is_link(i, j)).collect()).collect();
        let jacobian_on = |members: &[usize]| {
            let row = |i: &usize| {
                let row = rows[*i].as_ref().ok_or(Obstruction::NotSmooth(*i))?;
                Ok(members.iter().map(|j| if links[*i][*j] { row[*j].clone() } else { Expr::number(0) }).collect())
            };
            members.iter().map(row).collect::<Result<Vec<Vec<_>>, _>>()
        };
        // If its reactions vanish without it, they have no slope in a follower there. Its linearisation is then closed.
        let closed = |class: Vec<usize>| {
            let jacobian = jacobian_on(&class)?;
            let without: Vec<_> =
                (0..count).map(|j| if class.contains(&j) { Expr::number(0) } else { Expr::species(j) }).collect();
            let is_fed = |i: &&usize| !formulas(**i).all(|own| own.expr.at_state(&without).is_identically_zero());
            match (class.iter().find(|i| !is_absent[**i]), class.iter().find(is_fed)) {
                (Some(present), _) => Err(Obstruction::Present(*present)),
                (_, Some(fed)) => Err(Obstruction::Fed(*fed)),
                _ => Ok((class, jacobian)),
            }
        };
        // With an Allee effect on births, the adults feed the young only at second order.
        let ((class, jacobian), is_widened) = match closed(component(count, 0, |i, j| links[i][j])) {
            Err(fed @ Obstruction::Fed(_)) => {
                (closed(component(count, 0, |i, j| mentions(i, j) && is_absent[j])).map_err(|_| fed)?, true)
            }
            other => (other?, false),
        };
        let in_loop: Vec<_> = component(count, 0, mentions).into_iter().filter(|i| !class.contains(i)).collect();
        let diffusion = class.iter().map(|i| diffusion[*i].clone()).collect();
        let mut linear_terms = Vec::new();
        for term in terms {
            let Some(member) = class.iter().position(|i| *i == term.species) else { continue };
            let row = row(&term.growth).ok_or(Obstruction::NotSmooth(term.species))?;
            let slope = |j: &usize| if row[*j].is_identically_zero() { Expr::number(0) } else { row[*j].clone() };
            linear_terms.push(LinearTerm { member, kernel: term.kernel, slopes: class.iter().map(slope).collect() });
        }
        // In a recursion a disturbance is bounded by the sizes of the slopes of all the terms.
        let sizes = |i: &usize| {
            let slopes = terms
                .iter()
                .filter(|term| term.species == *i)
                .map(|term| row(&term.growth))
                .collect::<Option<Vec<_>>>()?;
            // |x| is written (x²)^(1/2). With 1 taken off the diagonal, a factor below 1 becomes a negative root.
            let size = |j: usize| {
                slopes.iter().fold(Expr::number(-i64::from(j == *i)), |sum, row| {
                    &sum + &row[j].power(2).power(Rational::unit(2))
                })
            };
            Some(in_loop.iter().copied().map(size).collect())
        };
        let feedback = if terms.is_empty() { jacobian_on(&in_loop).ok() } else { in_loop.iter().map(sizes).collect() };
        Ok(Self { feedback, diffusion, jacobian, terms: linear_terms, class, is_widened })
    }

    pub fn with_points(&self, spans: &[Span]) -> Self {
        let each = |row: &Vec<Expr>| row.iter().map(|entry| entry.with_points(spans)).collect();
        let matrix = |rows: &Vec<Vec<Expr>>| rows.iter().map(each).collect();
        Self {
            class: self.class.clone(),
            jacobian: matrix(&self.jacobian),
            diffusion: each(&self.diffusion),
            terms: self.terms.iter().map(|term| LinearTerm { slopes: each(&term.slopes), ..*term }).collect(),
            is_widened: self.is_widened,
            feedback: self.feedback.as_ref().map(matrix),
        }
    }

    /// Whether a small disturbance of the followers that act on the class is proved to fade, whatever their diffusion. In size it lies
    /// below the solution of the system whose entries off the diagonal are all taken as positive.
    pub fn has_steady_followers<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> bool {
        let entry = |i: usize, (j, entry): (usize, &Expr)| {
            let value = entry.value_in(&[], slots, bits);
            if i == j { value } else { value.max(&-&value) }
        };
        let row = |(i, row): (usize, &Vec<Expr>)| row.iter().enumerate().map(|own| entry(i, own)).collect();
        self.feedback
            .as_ref()
            .is_some_and(|rows| rows.is_empty() || perron::is_stable(&rows.iter().enumerate().map(row).collect()))
    }

    /// For a widened class. Its Jacobian is block triangular, so its growth rate is the greatest of those of the blocks.
    pub fn greatest_growth_rate<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> Option<Real<A>> {
        let of_block = |member: usize| {
            let class = component(self.class.len(), member, |i, j| !self.jacobian[i][j].is_zero());
            let jacobian =
                class.iter().map(|i| class.iter().map(|j| self.jacobian[*i][*j].clone()).collect()).collect();
            let diffusion = class.iter().map(|i| self.diffusion[*i].clone()).collect();
            let block =
                Self { class, jacobian, diffusion, terms: self.terms.clone(), is_widened: false, feedback: None };
            Some(block.linearise(slots, bits).ok()?.growth_rate())
        };
        (0..self.class.len()).map(of_block).reduce(|first, second| Some(first?.max(&second?)))?
    }

    /// The linearisation in numbers, if no member of the class harms another and positive links join them all. Otherwise, whether
    /// that is disproved.
    pub fn linearise<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> Result<Linearisation<A>, Truth> {
        let values = |row: &Vec<Expr>| row.iter().map(|entry| entry.value_in(&[], slots, bits)).collect::<Vec<_>>();
        let (jacobian, count) = (self.jacobian.iter().map(values).collect::<Vec<_>>(), self.class.len());
        let pairs = (0..count).flat_map(|i| (0..count).filter(move |j| *j != i).map(move |j| (i, j)));
        let is_harmless = pairs.fold(Truth::True, |all, (i, j)| all.and(!jacobian[i][j].is_negative()));
        let slopes = self.terms.iter().flat_map(|term| values(&term.slopes));
        let is_harmless = slopes.fold(is_harmless, |all, slope| all.and(!slope.is_negative()));
        let is_link = |i: usize, j: usize| jacobian[i][j].is_positive().proved();
        let is_joined = component(count, 0, is_link).len() == count;
        match is_harmless.and(Truth::from_proofs(is_joined, false)) {
            // Reading the problem proved that no diffusion is negative.
            Truth::True => {
                let diffusion = values(&self.diffusion).iter().map(|d| d.max(&Real::int(0))).collect();
                Ok(Linearisation { jacobian, diffusion })
            }
            other => Err(other),
        }
    }
}

/// The indices that chains of links join to one of them, both ways.
fn component(count: usize, member: usize, is_link: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let (onward, back) = (reached(count, member, &is_link), reached(count, member, |i, j| is_link(j, i)));
    (0..count).filter(|i| onward[*i] && back[*i]).collect()
}
