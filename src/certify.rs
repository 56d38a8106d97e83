//! The calls that make and verify reports. Each runs on one budget, and takes its claims from the checker alone.

use crate::checker::budget;
use crate::checker::certificate::{Outcome, Report, Verified, VerifyError};
use crate::checker::claim::{Obstacle, Scope, Status};
use crate::checker::problem::{ErrorKind, InputError, Problem, require_default_rounding};
use crate::checker::theorem::Theorem;
use crate::search::{self, Goal, Options, Untried};

/// Proves what it can about a problem. With ranges, each claim is for every point of them.
///
/// On a thread whose floating-point mode was changed, as by a library built with `-ffast-math`, every verdict is undecided.
///
/// ```
/// # use lindet::*;
/// let report = certify(&Model::Fisher.example());
/// assert_eq!(report.determinacy(), Determinacy::Linear);
/// ```
pub fn certify(problem: &Problem) -> Report {
    certify_with(problem, &Options::default())
}

/// As [`certify`], with other settings.
///
/// ```
/// # use lindet::*;
/// let problem = Model::Fisher.example();
/// let report = certify_with(&problem, &Options::default().verdicts_only());
/// assert_eq!(report.speed().unwrap().to_string(), "2");
/// ```
#[inline]
pub fn certify_with(problem: &Problem, options: &Options) -> Report {
    if require_default_rounding().is_err() {
        return Report::blank(problem, options.effort());
    }
    let report = || if problem.has_ranges() { over_ranges(problem, options) } else { at_point(problem, options) };
    let report = budget::until(&options.stop, options.allowance(), report).result;
    match options.sensitivity {
        // What is left may be nothing, if barriers were sought in vain. This is bounded by the size of the problem.
        true => budget::until(&options.stop, options.allowance() / 4, || report.with_sensitivities()).result,
        false => report,
    }
}

/// Barriers are sought only where a first check leaves something open.
#[inline]
fn at_point(problem: &Problem, options: &Options) -> Report {
    let (spans, effort) = (problem.spans(), options.effort());
    let evidence = search::first_evidence(problem, spans, options.scope);
    let Ok(first) = Report::check(problem, evidence, effort) else { return Report::unaided(problem, effort) };
    let search = |untried| {
        let goal = Goal { untried, ..options.goal() };
        search::barrier_evidence(problem, spans, first.evidence(), first.findings(), options, goal)
    };
    let checked = |evidence| {
        let second = budget::within(budget::left(), || Report::check(problem, evidence, effort));
        let is_no_worse = |report: &Report| report.findings().decided_words() >= first.findings().decided_words();
        second.result.ok().filter(|report| !second.ran_out && is_no_worse(report))
    };
    // The first candidates usually pass, and are then checked only once. This try has an allowance of its own, so that it cannot
    // starve the careful one. Of that, the search for a corner may spend a quarter and that for barriers a half, before it is cut short.
    let allowance = budget::left() / 8;
    let hopeful = budget::until(&options.stop, allowance, || search(Untried::Both));
    match hopeful.result {
        None if hopeful.spent < allowance / 4 => return first,
        Some(evidence) if hopeful.spent < allowance / 2 => {
            if let Some(report) = checked(evidence).filter(accepts_every_barrier) {
                return report;
            }
        }
        _ => {}
    }
    search(Untried::Neither).and_then(checked).unwrap_or(first)
}

/// A barrier that is refused leaves a hypothesis unproved, beside any that the search itself gave up on.
fn accepts_every_barrier(report: &Report) -> bool {
    let given_up = report.evidence().obstacle.map(Obstacle::requirement);
    let hypotheses = report.theorems().iter().filter(|own| own.id().is_barrier()).flat_map(|own| own.conditions());
    hypotheses.filter(|own| own.status() != Status::Holds).all(|own| Some(own.text()) == given_up)
}

fn over_ranges(problem: &Problem, options: &Options) -> Report {
    let evidence =
        budget::within(budget::left() / 5 * 3, || search::cover_evidence(problem, problem.spans(), options)).result;
    let report = budget::within(budget::left() / 8 * 7, || Report::check(problem, evidence, options.effort())).result;
    report.unwrap_or_else(|_| Report::unaided(problem, options.effort()))
}

/// Checks one theorem for a problem.
///
/// # Errors
///
/// If the theorem is about another model.
///
/// ```
/// # use lindet::*;
/// assert!(matches!(prove::<theorem::Kpp>(&Model::Fisher.example())?, Outcome::Holds(_)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prove<T: Theorem>(problem: &Problem) -> Result<Outcome<T>, InputError> {
    require_default_rounding()?;
    if !problem.model().theorems().contains(&T::ID) {
        let fault = format!("is {}, and {} is not a theorem of that model", problem.model(), T::ID);
        return Err(InputError::about("model", fault).of_kind(ErrorKind::Inapplicable));
    }
    Ok(Outcome::of(certify_with(problem, &Options { scope: Scope::Theorem(T::ID), ..Options::default() })))
}

/// Encloses a value of `key`, within its range, at which the verdict flips. That is the first of `invasion`, `determinacy` and
/// `front` that differs at the two ends.
///
/// # Errors
///
/// If the key does not hold exactly one range, or no two different verdicts are found.
///
/// ```
/// use lindet::{Note, Options, Quantity};
///
/// let problem = "sedentary D=1 mu=1 gamma1=3 gamma2=2 r=0.1..5".parse()?;
/// let report = lindet::threshold(&problem, "r", &Options::default())?;
/// let (lo, hi) = report.value(Quantity::Threshold).unwrap().to_f64();
/// assert!(lo <= 1.0 && 1.0 < hi && hi - lo < 1e-11);
/// assert_eq!(report.notes(), [Note::OnlyFlip]);
/// # Ok::<(), lindet::InputError>(())
/// ```
pub fn threshold(problem: &Problem, key: &str, options: &Options) -> Result<Report, InputError> {
    require_default_rounding()?;
    let evidence =
        budget::until(&options.stop, 4 * options.allowance(), || search::flip_evidence(problem, key, options)).result?;
    let effort = Options { scope: Scope::Everything, ..options.clone() }.effort();
    let report = budget::until(&options.stop, options.allowance(), || Report::check(problem, evidence, effort)).result;
    report.map_err(|fault| {
        InputError::about(key, format!("has no proved threshold: the evidence {fault}"))
            .of_kind(ErrorKind::Inapplicable)
    })
}

/// Proves every claim of a saved report again, from its problem and evidence alone.
///
/// # Errors
///
/// If the text is no report, or a claim is false or does not follow.
///
/// ```
/// # use lindet::*;
/// let saved = certify(&Model::Fisher.example()).to_json();
/// assert!(verify(&saved).is_ok() && verify(&saved.replace("\"linear\"", "\"nonlinear\"")).is_err());
/// ```
pub fn verify(json: &str) -> Result<Verified, VerifyError> {
    verify_with(json, &Options::default())
}

/// As [`verify`], on the budget of these settings. A report that was made on a larger budget may need it.
///
/// # Errors
///
/// As [`verify`].
///
/// ```
/// # use lindet::*;
/// let options = Options::default().budget(50_000);
/// verify_with(&certify_with(&Model::Fisher.example(), &options).to_json(), &options)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify_with(json: &str, options: &Options) -> Result<Verified, VerifyError> {
    // The check is the one that `certify` ran, but it climbs in precision by other rungs. So it gets a little more.
    budget::until(&options.stop, options.allowance() / 4 * 5, || Verified::check(json, options.effort())).result
}
