//! Guesses in floating point. Nothing here is trusted: the checker proves or discards whatever is found.

mod banded;
mod collocation;
mod front;
mod patchy;
mod spline;

use crate::claim::{Evidence, Scope};
use crate::model::{self, Model};
use crate::number::{Interval, Span};
use crate::problem::Problem;
pub(crate) use front::{Goal, barriers};

/// The splines that a patchy habitat needs wherever a resident varies in space. Other models need none.
pub(crate) fn habitat_evidence(problem: &Problem, spans: &[Span], scope: Scope) -> Evidence {
    if problem.model() != Model::Patchy {
        return Evidence::default();
    }
    let contest = model::patchy::contest::<Interval>(&spans.iter().map(|span| span.real(53)).collect::<Vec<_>>());
    let find = |contest: &model::patchy_growth::Contest<_>| {
        (!contest.has_flat_resident().proved()).then(|| patchy::growth_bounds(contest).map(Box::new)).flatten()
    };
    let native_growth_rate = (scope == Scope::Everything).then(|| find(&contest.reversed())).flatten();
    Evidence { growth_rate: find(&contest), native_growth_rate, ..Evidence::default() }
}
