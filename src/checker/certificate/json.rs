//! The saved form of a report, format 1. Every field is a claim that `verify` checks, or evidence.

use super::pairs::Pairs;
use crate::checker::claim::{Determinacy, Evidence, Front, Invasion, Note, Quantity, Stability, Status, TheoremId};
use crate::checker::limits;
use serde::{Deserialize, Deserializer, Serialize};

pub(super) const FORMAT: u32 = 1;

/// Bounds are written with this many digits more than were asked for, so that rounding them outward loses none of those.
pub(super) const SPARE_DIGITS: u32 = 4;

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

/// What [`Report`](super::Report)'s `Serialize` wrote. Nothing in it is believed.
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
        let longest = saved.values.iter().map(|(_, bounds)| digits(&bounds.lo).max(digits(&bounds.hi))).max();
        let digits =
            longest.unwrap_or(0).saturating_sub(SPARE_DIGITS as usize).clamp(12, limits::DIGITS as usize) as u32;
        Ok(Self { json: serde_json::to_string(&saved).map_err(serde::de::Error::custom)?, digits })
    }
}
