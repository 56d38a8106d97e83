//! The signs that a rational polynomial takes on an interval.

use super::Poly;
use super::roots::Root;
use crate::checker::number::Rational;
use std::cmp::Ordering;

/// An interval of positive length with rational ends, each open or closed. No `hi` means up to infinity.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub lo: Rational,
    pub hi: Option<Rational>,
    /// Whether `lo`, and `hi`, belong to it.
    pub closed: [bool; 2],
}

impl Stretch {
    pub fn closed(lo: Rational, hi: Rational) -> Self {
        Self { lo, hi: Some(hi), closed: [true; 2] }
    }

    /// `(lo, ∞)`.
    pub fn beyond(lo: Rational) -> Self {
        Self { lo, hi: None, closed: [false; 2] }
    }

    pub fn with_ends(self, closed: [bool; 2]) -> Self {
        Self { closed, ..self }
    }

    pub fn contains(&self, x: &Rational) -> bool {
        self.lo < *x && self.hi.as_ref().is_none_or(|hi| x < hi) || self.closed_ends().any(|end| end == x)
    }

    pub fn closed_ends(&self) -> impl Iterator<Item = &Rational> {
        [Some(&self.lo), self.hi.as_ref()]
            .into_iter()
            .zip(self.closed)
            .filter_map(|(end, closed)| end.filter(|_| closed))
    }

    /// A point inside, at which to split. Without a `hi` it is `lo² + lo + 1`, which exceeds `lo` whatever its sign.
    pub fn middle(&self) -> Rational {
        self.hi
            .as_ref()
            .map_or_else(|| &(&(&self.lo * &self.lo) + &self.lo) + &Rational::ONE, |hi| self.lo.midpoint(hi))
    }
}

/// The whole behaviour of a nonzero polynomial on a stretch.
pub(crate) struct Signs {
    /// The roots strictly inside, in increasing order.
    pub roots: Vec<Root>,
    /// Points in increasing order with their signs: the closed ends, and at least one between any two roots or ends.
    pub samples: Vec<Sample>,
}

pub(crate) struct Sample {
    pub at: Rational,
    pub sign: Ordering,
}

impl Signs {
    pub fn point_where(&self, sign: Ordering) -> Option<&Rational> {
        self.samples.iter().find(|sample| sample.sign == sign).map(|sample| &sample.at)
    }

    pub fn has_zero(&self) -> bool {
        !self.roots.is_empty() || self.point_where(Ordering::Equal).is_some()
    }
}

impl Poly<Rational> {
    /// `None` for the zero polynomial, and past the budget.
    pub fn signs(&self, on: &Stretch) -> Option<Signs> {
        let mut roots = self.roots()?;
        roots.retain(|root| root.compare(&on.lo).is_gt() && on.hi.as_ref().is_none_or(|hi| root.compare(hi).is_lt()));
        let mut points: Vec<_> = on.closed_ends().cloned().collect();
        for root in &mut roots {
            // Once its ends lie inside the stretch, they sample the sign on each side of the root.
            root.avoid(&on.lo)?;
            if let Some(hi) = &on.hi {
                root.avoid(hi)?;
            }
            points.extend([root.lo.clone(), root.hi.clone()]);
        }
        if roots.is_empty() {
            points.push(on.middle());
        }
        points.sort();
        Some(Signs { roots, samples: points.into_iter().map(|at| Sample { sign: self.at(&at).sign(), at }).collect() })
    }
}
