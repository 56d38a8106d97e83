//! The sensitivities of a report: how they are proved, saved, and held against a saved copy.

use super::json::{Bounds, SavedInfluences};
use super::rejection::VerifyError;
use crate::checker::budget;
use crate::checker::claim::{Findings, Influences, Quantity};
use crate::checker::number::{Enclosure, Interval, Real};
use crate::checker::problem::Problem;
use crate::checker::stages::{Block, End, influences};

/// The significant digits that are saved.
const DIGITS: u32 = 10;

#[derive(Clone, Debug)]
pub(super) struct Sensitivities {
    pub sensitivity: Influences,
    pub elasticity: Influences,
}

impl Sensitivities {
    /// They exist for a stage matrix in single numbers, with one class that grows, and a finite speed at a finite decay rate.
    pub fn of(problem: &Problem, findings: &Findings) -> Option<Self> {
        let class = &findings.stages().filter(|_| !problem.has_ranges())?.core;
        let finite = |quantity| {
            let (lo, hi) = findings.value(quantity)?.to_f64();
            (lo > 0.0 && hi.is_finite()).then(|| Real(Interval::new(lo, hi)))
        };
        let (speed, decay_rate) = (finite(Quantity::LinearSpeed)?, finite(Quantity::DecayRate)?);
        let text = problem.entries().find(|entry| entry.0 == "kernel")?.1;
        let block = Block::new(problem.life_cycle(), problem.spans(), End::Low, 53);
        let [sensitivity, elasticity] =
            influences(&block, class, (problem.kernels().first()?, text), &speed, &decay_rate)?;
        Some(Self { sensitivity, elasticity })
    }
}

/// A little wider than was proved, so that a release whose enclosures differ in their last digits still confirms it.
fn saved(value: &Enclosure) -> Bounds {
    let (lo, hi) = value.to_f64();
    let margin = 2.0 * (hi - lo) + 1e-10 * hi.abs();
    let floor = if lo >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
    let wider = Real(Interval::new((lo - margin).max(floor), hi + margin)).enclosure();
    let (lo, hi) = if margin.is_finite() { wider.hull(value) } else { value.clone() }.to_decimals(DIGITS);
    Bounds { lo, hi }
}

impl SavedInfluences {
    pub(super) fn of(found: &Influences) -> Self {
        let rows = |rows: &[Vec<Enclosure>]| rows.iter().map(|row| row.iter().map(saved).collect()).collect();
        let kernel = found.kernel.iter().map(|own| saved(&own.value)).collect();
        Self { stays: rows(&found.stays), moves: rows(&found.moves), kernel }
    }

    /// Holds each claim against what was found, and counts them.
    pub(super) fn check(&self, name: &str, found: Option<&Influences>) -> Result<usize, VerifyError> {
        let Some(found) = found else {
            return Err(VerifyError::rejected(
                name,
                "does not follow from the problem; the checker finds no such thing",
            ));
        };
        let mut count = 0;
        for (matrix, claimed, found) in [("stays", &self.stays, &found.stays), ("moves", &self.moves, &found.moves)] {
            if claimed.len() != found.len() {
                return Err(VerifyError::rejected(&format!("{name}.{matrix}"), "has the wrong number of rows"));
            }
            for (row, (claimed, found)) in claimed.iter().zip(found).enumerate() {
                count += check_list(&format!("{name}.{matrix}[{row}]"), claimed, found.iter())?;
            }
        }
        let kernel = found.kernel.iter().map(|own| &own.value);
        Ok(count + check_list(&format!("{name}.kernel"), &self.kernel, kernel)?)
    }
}

/// The work is in proportion to the problem's size, as no number may be longer or more extreme than a double's decimal.
fn check_list<'a>(
    name: &str,
    claimed: &[Bounds],
    found: impl ExactSizeIterator<Item = &'a Enclosure>,
) -> Result<usize, VerifyError> {
    if claimed.len() != found.len() {
        return Err(VerifyError::rejected(name, "has the wrong length"));
    }
    let is_short = |text: &str| text.len() <= 40 && text.split(['e', 'E']).skip(1).all(|exponent| exponent.len() <= 4);
    for (place, (Bounds { lo, hi }, found)) in claimed.iter().zip(found).enumerate() {
        let fault = match (is_short(lo) && is_short(hi)).then(|| budget::uncounted(|| Enclosure::read(lo, hi))) {
            Some(Ok(claimed)) if claimed.contains(found) => continue,
            Some(Ok(claimed)) if claimed.overlaps(found) => format!("does not follow; the checker finds {found:.12}"),
            Some(Ok(_)) => format!("is false; the checker finds {found:.12}"),
            Some(Err(error)) => error.to_string(),
            None => "is longer or more extreme than in any true report".into(),
        };
        return Err(VerifyError::rejected(&format!("{name}[{place}]"), fault));
    }
    Ok(claimed.len())
}
