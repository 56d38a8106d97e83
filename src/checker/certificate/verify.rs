//! `verify`: the check of `certify`, on the evidence of a saved report, with each of its claims held against the findings.

use super::claims::{Claim, Statement};
use super::read::read;
use super::rejection::VerifyError;
use super::report::Report;
use crate::checker::budget;
use crate::checker::check::{Effort, Question};
use crate::checker::claim::{Determinacy, Findings, Front, Invasion, Level, Quantity, Scope};
use crate::checker::limits;
use crate::checker::number::{Enclosure, Truth};

/// A report all of whose claims were proved again. It prints the statement checked, and the theorems and lemmas assumed.
///
/// ```
/// # use lindet::*;
/// assert!(verify(&certify(&Model::Fisher.example()).to_json())?.to_string().contains("it is proved that"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Verified {
    report: Report,
    claimed: Claimed,
}

/// The main claims of the saved report, which may be weaker than what the checker proved.
#[derive(Clone, Debug)]
pub(crate) struct Claimed {
    pub invasion: Invasion,
    pub contained: bool,
    pub determinacy: Determinacy,
    pub front: Option<Front>,
    pub values: Vec<(Quantity, Enclosure)>,
    pub behind: Vec<Level>,
    pub count: usize,
    /// How many of those are sensitivities or elasticities.
    pub influences: usize,
}

impl Verified {
    /// What the checker itself proved, which is at least what the saved report claims.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(verify(&certify(&Model::Fisher.example()).to_json())?.report().invasion(), Invasion::Yes);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// As [`report`](Self::report), by value.
    ///
    /// ```
    /// let saved = lindet::certify(&lindet::Model::Fisher.example()).to_json();
    /// assert_eq!(lindet::verify(&saved)?.into_report().determinacy(), lindet::Determinacy::Linear);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn into_report(self) -> Report {
        self.report
    }

    pub(crate) fn claimed(&self) -> &Claimed {
        &self.claimed
    }

    /// Proves every claim of a saved report again, from its problem and evidence alone.
    pub(crate) fn check(json: &str, aids: Effort) -> Result<Self, VerifyError> {
        let saved = read(json)?;
        let problem = saved.problem()?;
        let claims = saved.claims(problem.model())?;
        let value = |claim: &Claim| match &claim.statement {
            Statement::Value(quantity, bounds) => Some((*quantity, bounds.clone())),
            _ => None,
        };
        let values: Vec<_> = claims.iter().filter_map(value).collect();
        let claimed_witnesses: Vec<_> = claims.iter().filter_map(Claim::claimed_witness).collect();
        // At a single point every claim is about that point.
        let has_ranges = problem.has_ranges();
        let demand = |findings: &Findings| {
            let wanted = claims.iter().filter(|claim| !has_ranges || claim.is_pointwise());
            wanted.fold(Truth::True, |all, claim| all.and(claim.truth(findings)))
        };
        // The checker must work to as many digits as are claimed, or its enclosures could not fit inside the claims.
        let longest = saved.values.values().map(|bounds| bounds.lo.len().max(bounds.hi.len())).max().unwrap_or(0);
        let digits = if has_ranges { 12 } else { longest.min(limits::DIGITS as usize + 30) as u32 };
        let effort =
            Effort { digits, workers: aids.workers, root_finder: aids.root_finder, ..Effort::new(Scope::Everything) };
        let question = Question {
            aims: &values,
            claimed_witnesses: &claimed_witnesses,
            demand: Some(&demand),
            ..Question::new(&problem, &saved.evidence, effort)
        };
        let checked = budget::within(budget::left(), || question.check());
        let findings = checked.result.map_err(|fault| VerifyError::rejected("evidence", fault))?;

        // A disproved claim is named before one that is merely not confirmed.
        let first = |truth| claims.iter().find(|claim| claim.truth(&findings) == truth);
        if let Some(claim) = first(Truth::False) {
            let fault = format!("is false; the checker finds {}", claim.instead(&findings));
            return Err(VerifyError::rejected(&claim.name, fault));
        } else if let Some(claim) = first(Truth::Unknown) {
            let was_costly = checked.spent > budget::left() / 2;
            let fault = format!(
                "does not follow from the problem and the evidence{}; the checker finds {}",
                if was_costly { " within the budget (see --budget)" } else { "" },
                claim.instead(&findings)
            );
            return Err(VerifyError::rejected(&claim.name, fault));
        }
        let mut report = Report { problem, findings, evidence: saved.evidence, digits: 12, sensitivities: None };
        if saved.sensitivity.is_some() || saved.elasticity.is_some() {
            report = report.with_sensitivities();
        }
        let mut influences = 0;
        for (name, claimed, found) in [
            ("sensitivity", &saved.sensitivity, report.sensitivity()),
            ("elasticity", &saved.elasticity, report.elasticity()),
        ] {
            influences += claimed.as_ref().map_or(Ok(0), |claimed| claimed.check(name, found))?;
        }
        let levels =
            |claim: &Claim| if let Statement::Behind(levels) = &claim.statement { Some(levels.clone()) } else { None };
        let claimed = Claimed {
            invasion: saved.invasion,
            contained: saved.contained,
            determinacy: saved.determinacy,
            front: saved.front,
            values,
            behind: claims.iter().find_map(levels).unwrap_or_default(),
            count: claims.len() + influences,
            influences,
        };
        Ok(Self { claimed, report })
    }
}
