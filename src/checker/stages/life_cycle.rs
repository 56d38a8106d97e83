//! The two matrices of a problem, as exact numbers.

use crate::checker::number::{Rational, Span};
use crate::checker::text::Name;
use std::ops::Range;

/// One end of every range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Low,
    High,
}

impl End {
    pub fn of(self, span: &Span) -> &Rational {
        if self == Self::Low { &span.lo } else { &span.hi }
    }
}

/// An entry of a matrix. It is not negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Rate {
    Fixed(Rational),
    /// A range, at this place among the problem's numbers.
    Slot(usize),
}

impl Rate {
    pub const ZERO: Self = Self::Fixed(Rational::ZERO);

    pub fn at<'a>(&'a self, spans: &'a [Span], end: End) -> &'a Rational {
        match self {
            Self::Fixed(x) => x,
            Self::Slot(index) => end.of(&spans[*index]),
        }
    }
}

/// What one stage contributes to another in a step of time.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub from: usize,
    pub stays: Rate,
    pub moves: Rate,
}

impl Link {
    pub fn disperses(&self, spans: &[Span], end: End) -> bool {
        !self.moves.at(spans, end).is_zero()
    }

    pub fn is_present(&self, spans: &[Span], end: End) -> bool {
        self.disperses(spans, end) || !self.stays.at(spans, end).is_zero()
    }
}

/// It has no stages in any other model.
#[derive(Clone, Debug, Default)]
pub(crate) struct LifeCycle {
    /// Distinct, and one for each stage.
    pub names: Vec<Name>,
    /// For each stage, the links that lead to it, in the order of their sources. Those that are zero in both matrices are left out.
    pub links: Vec<Vec<Link>>,
    /// The places of the kernel's ranges. Those of the crowding come before them, and those of the entries after.
    pub kernel_slots: Range<usize>,
}

impl LifeCycle {
    /// For each stage, the stages that lead to it directly.
    pub fn sources(&self, spans: &[Span], end: End) -> Vec<Vec<usize>> {
        let of_row =
            |row: &Vec<Link>| row.iter().filter(|link| link.is_present(spans, end)).map(|link| link.from).collect();
        self.links.iter().map(of_row).collect()
    }

    /// Whether a transition between two of these stages disperses. They are in order.
    pub fn disperses_within(&self, members: &[usize], spans: &[Span], end: End) -> bool {
        let mut links = members.iter().flat_map(|stage| &self.links[*stage]);
        links.any(|link| link.disperses(spans, end) && members.binary_search(&link.from).is_ok())
    }

    pub fn link_count(&self) -> usize {
        self.links.iter().map(Vec::len).sum()
    }

    /// Whether the linearisation differs between the two ends of the ranges.
    pub fn varies(&self, spans: &[Span]) -> bool {
        !spans[self.kernel_slots.start..].iter().all(Span::is_point)
    }
}
