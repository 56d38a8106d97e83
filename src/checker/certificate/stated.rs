//! What a saved report says, read but not checked, for another checker to judge.

use super::claims::Statement;
use super::read::read;
use super::rejection::VerifyError;
use crate::checker::claim::{Determinacy, Evidence, Front, Invasion, Level, Quantity};
use crate::checker::number::Enclosure;
use crate::checker::problem::{ErrorKind, InputError, Problem};

/// None of this is proved.
pub(crate) struct Stated {
    pub problem: Problem,
    pub invasion: Invasion,
    pub determinacy: Determinacy,
    pub front: Option<Front>,
    pub behind: Vec<Level>,
    pub evidence: Evidence,
    values: Vec<(Quantity, Enclosure)>,
}

impl Stated {
    pub fn read(json: &str) -> Result<Self, InputError> {
        let saved = read(json)?;
        let problem = saved.problem()?;
        let malformed = |error: VerifyError| InputError::general(error.to_string()).of_kind(ErrorKind::Syntax);
        let (mut values, mut behind) = (Vec::new(), Vec::new());
        for claim in saved.claims(problem.model()).map_err(malformed)? {
            match claim.statement {
                Statement::Value(quantity, bounds) => values.push((quantity, bounds)),
                Statement::Behind(levels) => behind = levels,
                _ => {}
            }
        }
        let (invasion, determinacy, front) = (saved.invasion, saved.determinacy, saved.front);
        Ok(Self { problem, invasion, determinacy, front, behind, evidence: saved.evidence, values })
    }

    pub fn quantities(&self) -> impl Iterator<Item = Quantity> {
        self.values.iter().map(|(quantity, _)| *quantity)
    }

    pub fn value(&self, quantity: Quantity) -> Option<&Enclosure> {
        self.values.iter().find(|(own, _)| *own == quantity).map(|(_, value)| value)
    }
}
