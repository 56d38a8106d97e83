//! `certify`: search, then check.

use super::{Options, Report};
use crate::check::Question;
use crate::problem::Problem;
use crate::search;

/// Proves what it can about a problem.
pub fn certify(problem: &Problem) -> Report {
    certify_with(problem, &Options::default())
}

/// As [`certify`], with other settings.
pub fn certify_with(problem: &Problem, options: &Options) -> Report {
    let (digits, evidence) =
        (options.wanted_digits(), search::habitat_evidence(problem, &problem.0.spans, options.scope));
    let most_bits = if problem.has_ranges() { options.most_bits.min(128) } else { options.most_bits };
    let findings = Question::new(problem, &evidence, options.scope)
        .answer(digits, most_bits, |findings| findings.is_settled(digits));
    Report { problem: problem.clone(), findings, evidence, digits }
}
