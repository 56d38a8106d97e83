//! The cells of a map.

use super::question::{Effort, Question};
use crate::checker::claim::{
    Conclusion, Determinacy, Evidence, Findings, Front, Invasion, Level, Levels, Origin, Status, TheoremId, words,
};
use crate::checker::number::{Rational, Span};
use crate::checker::problem::Problem;

words! {
    /// What is proved throughout a cell of a [`Map`](crate::Map).
    Region {
        /// Linear, by a published theorem, corrected where need be.
        LinearByTheorem = "linear-by-theorem",
        /// Linear, by one of this project's lemmas in closed form.
        LinearByLemma = "linear-by-lemma",
        /// Linear, by a barrier.
        LinearByBarrier = "linear-by-barrier",
        /// Faster than the linear speed.
        Nonlinear = "nonlinear",
        /// The invader gets in, and has no finite speed.
        Accelerates = "accelerates",
        /// The invader gets in; determinacy is undecided.
        Invasion = "invasion",
        /// A rare invader has no positive growth rate.
        NoInvasion = "no-invasion",
        /// Nothing is proved.
        Undecided = "undecided",
    }
}

/// A rectangle of a [`Map`](crate::Map).
///
/// ```
/// # use lindet::*;
/// let problem = "fisher D=1..2 r=1..2".parse()?;
/// let plane = map(&problem, Axis::linear("D"), Axis::linear("r"), &Options::default())?;
/// assert!(plane.cells.iter().all(|cell| cell.region == Region::LinearByTheorem));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// Its ends along the first axis.
    pub x: [Rational; 2],
    /// Its ends along the second axis.
    pub y: [Rational; 2],
    /// What is proved at every point of it, edges included.
    pub region: Region,
    /// In the region [`NoInvasion`](Region::NoInvasion): that an established front advances at every point of it, or retreats.
    pub front: Option<Front>,
    /// The releases that its verdict on the true speed or the front is about, as in a [`Report`](crate::Report::behind).
    pub behind: Vec<Level>,
    /// Its share of the map as drawn.
    pub share: f64,
    /// The box for which `region` is proved. Being private, it also keeps other code from building a cell.
    spans: Vec<Span>,
}

/// How a box is drawn and examined.
#[derive(Clone, Copy)]
pub(crate) struct Placing {
    /// The places of the two ranges that are drawn.
    pub axes: [usize; 2],
    pub share: f64,
    pub precise: bool,
}

impl Cell {
    /// Checks a box as one part of a report would be. It keeps what is known of a cell of the same problem around it.
    pub(crate) fn check(
        problem: &Problem,
        spans: Vec<Span>,
        evidence: &Evidence,
        effort: Effort,
        Placing { axes, share, precise }: Placing,
        around: Option<&Self>,
    ) -> (Self, Findings) {
        let findings = Question::new(problem, evidence, effort).on(&spans).examine(precise).findings;
        let lies_within = |outer: &&Self| {
            outer.spans.iter().zip(&spans).all(|(outer, inner)| outer.lo <= inner.lo && inner.hi <= outer.hi)
        };
        let around = around.filter(lies_within);
        let front = findings.front.filter(|front| *front != Front::Undecided).or(around.and_then(|outer| outer.front));
        // The regions are listed from the most informative to the least.
        let region = around.map_or(Region::Undecided, |outer| outer.region).min(region(&findings));
        // A verdict comes with the releases for which it was proved.
        let behind =
            match around.filter(|outer| (outer.region, outer.front) == (region, front) && !outer.behind.is_empty()) {
                Some(outer) => outer.behind.clone(),
                None => findings.behind.iter().map(Levels::level).collect(),
            };
        let [x, y] = axes.map(|place| [spans[place].lo.clone(), spans[place].hi.clone()]);
        (Self { x, y, region, front, behind, share, spans }, findings)
    }
}

fn region(findings: &Findings) -> Region {
    let by = |ours| {
        let speaks = |id: TheoremId| id.conclusion() == Conclusion::Linear && (id.origin() == Origin::Ours) == ours;
        findings.theorems.iter().any(|theorem| theorem.status == Status::Holds && speaks(theorem.id))
    };
    match (findings.invasion(), findings.determinacy()) {
        (Invasion::No, _) => Region::NoInvasion,
        (_, Determinacy::Linear) if by(false) => Region::LinearByTheorem,
        (_, Determinacy::Linear) if by(true) => Region::LinearByLemma,
        (_, Determinacy::Linear) => Region::LinearByBarrier,
        (_, Determinacy::Nonlinear) => Region::Nonlinear,
        (_, Determinacy::NotApplicable) => Region::Accelerates,
        (Invasion::Yes, _) => Region::Invasion,
        _ => Region::Undecided,
    }
}
