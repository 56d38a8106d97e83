//! The saved form of a report, format 1. Every field is a claim that `verify` checks, or evidence.

use super::layout::Layout;
use super::report::Report;
use crate::checker::claim::{
    Condition, Determinacy, Evidence, Front, Influences, Invasion, Note, Quantity, Stability, Status, TheoremId,
};
use crate::checker::limits;
use crate::checker::number::{Enclosure, Interval, Real};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;
use std::marker::PhantomData;

pub(super) const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Saved {
    pub format: u32,
    /// The other cells of a table's row. They are no claim, and are never shown as one.
    #[serde(default, rename = "labels", skip_serializing)]
    pub _labels: std::collections::BTreeMap<String, String>,
    pub problem: Pairs<String, String>,
    pub invasion: Invasion,
    pub determinacy: Determinacy,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub front: Option<Front>,
    /// Whether the growth rate of a rare invader is claimed to be negative.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub contained: bool,
    #[serde(default)]
    pub invasion_criterion: Option<SavedCondition>,
    #[serde(default)]
    pub theorems: Pairs<TheoremId, SavedTheorem>,
    #[serde(default)]
    pub values: Pairs<Quantity, Bounds>,
    #[serde(default, skip_serializing_if = "Pairs::is_empty")]
    pub behind: Pairs<String, SavedLevel>,
    /// If it stands, it lists them all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub equilibria: Option<Vec<SavedEquilibrium>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sensitivity: Option<SavedInfluences>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elasticity: Option<SavedInfluences>,
    #[serde(default)]
    pub evidence: Evidence,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SavedInfluences {
    pub stays: Vec<Vec<Bounds>>,
    pub moves: Vec<Vec<Bounds>>,
    pub kernel: Vec<Bounds>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SavedTheorem {
    pub status: Status,
    #[serde(default)]
    pub conditions: Vec<SavedCondition>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SavedCondition {
    pub hypothesis: String,
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left: Option<Bounds>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub right: Option<Bounds>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SavedEquilibrium {
    pub invader: Bounds,
    pub resident: Bounds,
    pub stability: Stability,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Bounds {
    pub lo: String,
    pub hi: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SavedLevel {
    pub lo: String,
    pub hi: String,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub varies: bool,
}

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
        let (lo, hi) = value.to_decimals(self.digits() + 4);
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

/// A JSON object in its written order. A repeated key is kept, so that no claim escapes the check.
pub(super) struct Pairs<K, V>(pub Vec<(K, V)>);

impl<K, V> Pairs<K, V> {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<K, V> Default for Pairs<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Serialize, V: Serialize> Serialize for Pairs<K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Pairs<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<K, V>(PhantomData<(K, V)>);

        impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for Entries<K, V> {
            type Value = Pairs<K, V>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("an object of at most 500 entries")
            }

            fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Self::Value, M::Error> {
                let entries = std::iter::from_fn(|| map.next_entry().transpose())
                    .take(limits::STAGES + 1)
                    .collect::<Result<Vec<_>, _>>()?;
                if entries.len() > limits::STAGES {
                    Err(serde::de::Error::invalid_length(entries.len(), &self))
                } else {
                    Ok(Pairs(entries))
                }
            }
        }

        deserializer.deserialize_map(Entries(PhantomData))
    }
}

/// A little wider than was proved, so that a release whose enclosures differ in their last digits still confirms it.
fn with_slack(value: &Enclosure) -> Bounds {
    let (lo, hi) = value.to_f64();
    let margin = 2.0 * (hi - lo) + 1e-10 * hi.abs();
    let floor = if lo >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
    let wider = Real(Interval::new((lo - margin).max(floor), hi + margin)).enclosure();
    let (lo, hi) = if margin.is_finite() { wider.hull(value) } else { value.clone() }.to_decimals(10);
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

/// What [`Report`]'s `Serialize` wrote. Nothing in it is believed.
pub(crate) struct Unverified {
    pub json: String,
    /// Those that were asked of it, to judge by its values.
    pub digits: u32,
}

impl<'de> Deserialize<'de> for Unverified {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved: Saved = match deserializer.is_human_readable() {
            true => Saved::deserialize(deserializer)?,
            false => serde_json::from_str(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)?,
        };
        let digits =
            |text: &str| text.split('e').next().unwrap_or(text).replace(['.', '-'], "").trim_matches('0').len();
        let longest = saved.values.0.iter().map(|(_, bounds)| digits(&bounds.lo).max(digits(&bounds.hi))).max();
        let digits = longest.unwrap_or(0).saturating_sub(4).clamp(12, limits::DIGITS as usize) as u32;
        Ok(Self { json: serde_json::to_string(&saved).map_err(serde::de::Error::custom)?, digits })
    }
}
