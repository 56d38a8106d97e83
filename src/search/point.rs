//! The evidence for one point, or for one part of a box.

use super::behind;
use super::front::{self, Barriers, Goal};
use super::generations;
use super::options::Options;
use super::{modes, patchy, stages};
use crate::checker::budget;
use crate::checker::check::Question;
use crate::checker::claim::{Corner, Determinacy, Evidence, Findings, Invasion, Obstacle, Scope, Status, TheoremId};
use crate::checker::model::{self, Model};
use crate::checker::number::{Interval, Span};
use crate::checker::problem::Problem;

/// What the theorems need before any barrier: a box of states for a typed system, and splines for a patchy habitat.
#[inline]
pub(crate) fn first_evidence(problem: &Problem, spans: &[Span], scope: Scope) -> Evidence {
    match problem.model() {
        Model::Patchy => habitat_evidence(spans, scope),
        Model::StageStructured if !matches!(scope, Scope::Hypotheses(_)) => stages::evidence(problem, spans),
        model if model.is_typed() && !matches!(scope, Scope::Hypotheses(_)) => {
            Evidence { corner: find_corner(problem, spans), ..Evidence::default() }
        }
        _ => Evidence::default(),
    }
}

fn find_corner(problem: &Problem, spans: &[Span]) -> Option<Box<Corner>> {
    budget::within(budget::left() / 4, || behind::corner(problem, spans)).result.map(Box::new)
}

/// Wherever a resident varies in space.
fn habitat_evidence(spans: &[Span], scope: Scope) -> Evidence {
    let contest = model::patchy::contest::<Interval>(&spans.iter().map(|span| span.real(53)).collect::<Vec<_>>());
    let find = |contest: &model::patchy_growth::Contest<_>| {
        let search = || budget::within(budget::left() / 4, || patchy::growth_bounds(contest)).result;
        (!contest.has_flat_resident().proved()).then(search).flatten().map(Box::new)
    };
    let native_growth_rate = (scope == Scope::Everything).then(|| find(&contest.reversed())).flatten();
    let growth_rate = find(&contest);
    let around_slowest =
        |resident| budget::within(budget::left() / 4, || modes::around_slowest(&contest, resident)).result;
    let modes = growth_rate.as_deref().filter(|_| !matches!(scope, Scope::Hypotheses(_))).and_then(around_slowest);
    Evidence { growth_rate, modes: modes.map(Box::new), native_growth_rate, ..Evidence::default() }
}

/// Barriers, if the findings from the first evidence leave the true speed open and the model allows them.
#[inline]
pub(crate) fn barrier_evidence(
    problem: &Problem,
    spans: &[Span],
    first: &Evidence,
    findings: &Findings,
    options: &Options,
    goal: Goal,
) -> Option<Evidence> {
    let is_open = findings.invasion() == Invasion::Yes && findings.determinacy() == Determinacy::Undecided;
    if !options.wants_barriers() || !is_open && findings.invasion() != Invasion::No {
        return None;
    }
    let corner = if problem.model().has_chosen_box() {
        let is_cooperative = findings.theorem(TheoremId::Cooperative).is_some_and(|own| own.status() == Status::Holds);
        Some(first.corner.clone().filter(|_| is_cooperative)?)
    } else if is_open && !problem.model().is_recursion() {
        None
    } else {
        // No competitor exceeds its capacity, which serves where a wide box hides the state behind.
        let capacities =
            || Some(Box::new(Corner { directions: problem.model().directions()?, levels: vec!["1".into(); 2] }));
        Some(find_corner(problem, spans).or_else(|| capacities().filter(|_| is_open))?)
    };
    if problem.model().is_recursion() {
        let found = budget::sparing(|| generations::barriers(problem, spans, corner.as_deref()?, findings, goal));
        // A box whose search could not start may yet do better in parts.
        let is_thin = problem.kernels().iter().all(|kernel| !kernel.is_fat_tailed());
        let fallback = (!is_open || is_thin && !spans.iter().all(Span::is_point))
            .then(|| Evidence { obstacle: Some(Obstacle::NoConvergence), ..Evidence::default() });
        return Some(Evidence { corner, ..found.or(fallback)? });
    }
    let found = budget::sparing(|| front::barriers(problem, spans, corner.as_deref(), findings, goal));
    let found = found.or(corner.as_ref().map(|_| Barriers {
        lower: None,
        upper: None,
        obstacle: Some(Obstacle::NoConvergence),
    }))?;
    Some(Evidence {
        corner,
        lower_barrier: found.lower,
        upper_barrier: found.upper,
        obstacle: found.obstacle,
        ..Evidence::default()
    })
}

/// The evidence for a point, and what the checker makes of it.
pub(super) fn probe(problem: &Problem, spans: &[Span], options: &Options) -> (Evidence, Findings) {
    let ask = |evidence: &Evidence| Question::new(problem, evidence, options.effort()).on(spans).point();
    let evidence = first_evidence(problem, spans, options.scope);
    let findings = ask(&evidence);
    match barrier_evidence(problem, spans, &evidence, &findings, options, options.goal()) {
        Some(evidence) => {
            let findings = ask(&evidence);
            (evidence, findings)
        }
        None => (evidence, findings),
    }
}
