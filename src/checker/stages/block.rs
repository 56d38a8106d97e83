//! The two matrices on some of the stages, at one end of their ranges, in a given arithmetic.

use super::classes::places;
use super::life_cycle::{End, LifeCycle, Link};
use super::matrix::{Entry, Matrix};
use super::perron;
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Rational, Real, Span};

/// A link that is present. A part of it is `None` exactly if that is zero.
#[derive(Clone, Debug)]
pub(super) struct Transition<A> {
    pub from: usize,
    pub stays: Option<Real<A>>,
    pub moves: Option<Real<A>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Block<A> {
    pub(super) rows: Vec<Vec<Transition<A>>>,
    pub(super) bits: u32,
}

impl<A: Arithmetic> Block<A> {
    pub fn new(life_cycle: &LifeCycle, spans: &[Span], end: End, bits: u32) -> Self {
        budget::spend(60 * life_cycle.link_count() as u64);
        let part = |x: &Rational| (!x.is_zero()).then(|| Real::rational(x, bits).as_interval());
        let transition = |link: &Link| Transition {
            from: link.from,
            stays: part(link.stays.at(spans, end)),
            moves: part(link.moves.at(spans, end)),
        };
        let row = |links: &Vec<Link>| links.iter().filter(|link| link.is_present(spans, end)).map(transition).collect();
        Self { rows: life_cycle.links.iter().map(row).collect(), bits }
    }

    /// The links between these stages, which are numbered anew.
    pub fn among(&self, members: &[usize]) -> Self {
        let places = places(self.rows.len(), members);
        let kept = |own: &Transition<A>| Some(Transition { from: places[own.from]?, ..own.clone() });
        let rows = members.iter().map(|i| self.rows[*i].iter().filter_map(kept).collect()).collect();
        Self { rows, bits: self.bits }
    }

    pub(super) fn transitions(&self) -> impl Iterator<Item = &Transition<A>> {
        self.rows.iter().flatten()
    }

    /// The matrix with an entry for each transition to a stage, where one is given.
    pub(super) fn matrix(&self, entry: impl Fn(usize, &Transition<A>) -> Option<Real<A>>) -> Matrix<A> {
        let row = |(to, row): (usize, &Vec<Transition<A>>)| {
            budget::spend(40 + 12 * row.len() as u64);
            row.iter().filter_map(|own| Some(Entry { column: own.from, value: entry(to, own)? })).collect()
        };
        Matrix { rows: self.rows.iter().enumerate().map(row).collect() }
    }

    /// `stays + factor·moves`.
    pub(super) fn projection(&self, factor: &Real<A>) -> Matrix<A> {
        self.matrix(|_, own| sum(own.stays.clone(), own.moves.as_ref().map(|moves| moves * factor)))
    }

    /// The spectral radius of `stays + moves`.
    pub fn growth_factor(&self) -> Real<A> {
        let roots = perron::roots(&self.projection(&Real::int(1)), self.bits);
        roots.iter().fold(Real::int(0), |most, (_, root)| most.max(root))
    }

    /// `stays·staying + moves·moving`.
    pub fn step(&self, staying: &[Real<A>], moving: &[Real<A>]) -> Vec<Real<A>> {
        let stayed = self.matrix(|_, own| own.stays.clone()).times(staying);
        let moved = self.matrix(|_, own| own.moves.clone()).times(moving);
        stayed.iter().zip(&moved).map(|(a, b)| a + b).collect()
    }

    /// Whether each stage has a transition that disperses.
    pub fn dispersers(&self) -> Vec<bool> {
        let mut disperses = vec![false; self.rows.len()];
        self.transitions().filter(|own| own.moves.is_some()).for_each(|own| disperses[own.from] = true);
        disperses
    }

    /// With `moves` times a positive factor.
    pub fn boosted(mut self, factor: &Real<A>) -> Self {
        self.rows.iter_mut().flatten().filter_map(|own| own.moves.as_mut()).for_each(|moves| *moves = &*moves * factor);
        self
    }
}

pub(super) fn sum<A: Arithmetic>(first: Option<Real<A>>, second: Option<Real<A>>) -> Option<Real<A>> {
    match (first, second) {
        (Some(first), Some(second)) => Some(first + second),
        (first, second) => first.or(second),
    }
}
