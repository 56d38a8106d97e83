//! What the checker is asked.

use crate::checker::budget::{self, Workers};
use crate::checker::claim::{ClaimedWitness, Evidence, Findings, Quantity, Scope};
use crate::checker::number::{Enclosure, RootFinder, Span, Truth};
use crate::checker::problem::Problem;

/// The precision at which an undecided comparison is given up.
pub(crate) const MOST_BITS: u32 = 8192;

/// How hard the checker tries. This can cost an answer, but never change one.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub scope: Scope,
    /// The significant digits wanted of each value at a point.
    pub digits: u32,
    pub most_bits: u32,
    pub workers: Workers,
    pub root_finder: Option<RootFinder>,
}

impl Effort {
    pub fn new(scope: Scope) -> Self {
        Self { scope, digits: 12, most_bits: MOST_BITS, workers: budget::alone, root_finder: None }
    }
}

/// Whether some findings prove or disprove what is wanted of every point.
pub(crate) type Demand<'a> = &'a (dyn Fn(&Findings) -> Truth + Sync);

/// One question. Only `problem`, `spans` and `evidence` bear on what is true; the rest tells the checker when to stop.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub problem: &'a Problem,
    /// The problem's numbers, or a part of their ranges.
    pub spans: &'a [Span],
    pub evidence: &'a Evidence,
    pub effort: Effort,
    /// Over ranges, a value is narrowed if it reaches outside its bounds here.
    pub aims: &'a [(Quantity, Enclosure)],
    pub claimed_witnesses: &'a [ClaimedWitness],
    /// With a demand, precision is raised and parts are cut until it is settled.
    pub demand: Option<Demand<'a>>,
}

impl<'a> Question<'a> {
    #[inline]
    pub fn new(problem: &'a Problem, evidence: &'a Evidence, effort: Effort) -> Self {
        Self { problem, spans: problem.spans(), evidence, effort, aims: &[], claimed_witnesses: &[], demand: None }
    }

    /// The same question about other numbers.
    #[inline]
    pub fn on(self, spans: &'a [Span]) -> Self {
        Self { spans, ..self }
    }

    #[inline]
    pub fn within(self, scope: Scope) -> Self {
        Self { effort: Effort { scope, ..self.effort }, ..self }
    }
}

/// The places of the spans that are ranges.
pub(crate) fn ranges(spans: &[Span]) -> impl Iterator<Item = usize> {
    (0..spans.len()).filter(|index| !spans[*index].is_point())
}

pub(crate) fn centre(spans: &[Span]) -> Vec<Span> {
    let middle = |span: &Span| if span.is_point() { span.clone() } else { Span::point(span.lo.midpoint(&span.hi)) };
    spans.iter().map(middle).collect()
}
