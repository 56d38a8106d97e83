//! Writes a report in its saved form.

use super::json::{
    Bounds, FORMAT, SPARE_DIGITS, Saved, SavedCondition, SavedEquilibrium, SavedInfluences, SavedLevel, SavedTheorem,
};
use super::layout::Layout;
use super::pairs::Pairs;
use super::report::Report;
use crate::checker::claim::{Condition, Influences};
use crate::checker::number::{Enclosure, Interval, Real};
use serde::{Serialize, Serializer};

impl Report {
    /// The certificate: JSON that is complete in itself, and that [`verify`](crate::verify) re-checks.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(certify(&Model::Fisher.example()).to_json().contains("\"format\": 1"));
    /// ```
    pub fn to_json(&self) -> String {
        let mut text = Vec::new();
        let written = self.saved().serialize(&mut serde_json::Serializer::with_formatter(&mut text, Layout::default()));
        written.ok().and_then(|()| String::from_utf8(text).ok()).unwrap_or_default()
    }

    /// As [`to_json`](Self::to_json), on one line.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(certify(&Model::Fisher.example()).to_json_line().lines().count(), 1);
    /// ```
    pub fn to_json_line(&self) -> String {
        serde_json::to_string(&self.saved()).unwrap_or_default()
    }

    fn bounds(&self, value: &Enclosure) -> Bounds {
        let (lo, hi) = value.to_decimals(self.digits() + SPARE_DIGITS);
        Bounds { lo, hi }
    }

    fn saved_condition(&self, condition: &Condition) -> SavedCondition {
        let [left, right] = [0, 1].map(|side| condition.sides().map(|sides| self.bounds(&sides[side])));
        let witness = condition.witness.as_ref().map(|span| span.to_string());
        SavedCondition { hypothesis: condition.text().into(), status: condition.status(), left, right, witness }
    }

    fn saved(&self) -> Saved {
        let problem = [("model", self.problem.model().as_str())].into_iter().chain(self.problem.entries());
        let conditions =
            |conditions: &[Condition]| conditions.iter().map(|condition| self.saved_condition(condition)).collect();
        let theorems = self.theorems().iter().map(|theorem| {
            (theorem.id, SavedTheorem { status: theorem.status, conditions: conditions(&theorem.conditions) })
        });
        let equilibria = self.equilibria().iter().map(|state| SavedEquilibrium {
            invader: self.bounds(&state.invader),
            resident: self.bounds(&state.resident),
            stability: state.stability,
        });
        let behind = self.behind().into_iter().map(|level| {
            let Bounds { lo, hi } = self.bounds(&level.densities);
            (level.species, SavedLevel { lo, hi, varies: level.varies })
        });
        Saved {
            format: FORMAT,
            _labels: Default::default(),
            problem: Pairs(problem.map(|(key, value)| (key.into(), value.into())).collect()),
            invasion: self.invasion(),
            determinacy: self.determinacy(),
            front: self.front(),
            behind: Pairs(behind.collect()),
            contained: self.is_contained(),
            invasion_criterion: Some(self.saved_condition(self.invasion_criterion())),
            theorems: Pairs(theorems.collect()),
            values: Pairs(self.values().map(|(quantity, value)| (quantity, self.bounds(&value))).collect()),
            equilibria: (!self.equilibria().is_empty()).then(|| equilibria.collect()),
            notes: self.notes().to_vec(),
            sensitivity: self.sensitivity().map(SavedInfluences::of),
            elasticity: self.elasticity().map(SavedInfluences::of),
            evidence: self.evidence.clone(),
        }
    }
}

/// A little wider than was proved, so that a release whose enclosures differ in their last digits still confirms it.
fn with_slack(value: &Enclosure) -> Bounds {
    let (lo, hi) = value.to_f64();
    let margin = 2.0 * (hi - lo) + 1e-10 * hi.abs();
    let floor = if lo >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
    let wider = Real(Interval::new((lo - margin).max(floor), hi + margin)).enclosure();
    // The margin is plain floating point, so the hull makes sure that nothing proved is left out.
    let claimed = if margin.is_finite() { wider.hull(value) } else { value.clone() };
    let (lo, hi) = claimed.to_decimals(10);
    Bounds { lo, hi }
}

impl SavedInfluences {
    fn of(found: &Influences) -> Self {
        let rows = |rows: &[Vec<Enclosure>]| rows.iter().map(|row| row.iter().map(with_slack).collect()).collect();
        let kernel = found.kernel.iter().map(|own| with_slack(&own.value)).collect();
        Self { stays: rows(&found.stays), moves: rows(&found.moves), kernel }
    }
}

/// The certificate itself, in a format for people such as JSON. In a binary format, its JSON as one string.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            self.saved().serialize(serializer)
        } else {
            self.to_json_line().serialize(serializer)
        }
    }
}
