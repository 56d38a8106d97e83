//! Reads a saved report into its problem and a list of claims.

use super::claims::{Claim, Hypothesis, Statement};
use super::json::{Bounds, FORMAT, Saved, SavedCondition};
use super::rejection::VerifyError;
use crate::checker::check::theorems_of;
use crate::checker::claim::{Determinacy, Equilibrium, Front, Level, Note, Quantity, Status, TheoremId};
use crate::checker::limits;
use crate::checker::model::Model;
use crate::checker::number::{Enclosure, Span, read_bound};
use crate::checker::problem::{ErrorKind, InputError, Problem};
use crate::checker::text::{quoted, shortened};
use std::collections::BTreeSet;

/// Most conditions, equilibria or notes in one list.
const LONGEST_LIST: usize = 64;

/// Digits in all of a report's numbers together.
const ALL_NUMBERS: u64 = 1 << 24;

pub(super) fn read(json: &str) -> Result<Saved, InputError> {
    #[derive(serde::Deserialize)]
    struct Version {
        format: u32,
    }

    if json.len() > limits::REPORT_BYTES {
        return Err(InputError::general(format!("the report is larger than {} bytes", limits::REPORT_BYTES))
            .of_kind(ErrorKind::TooLarge));
    }
    let json = json.trim_start_matches('\u{feff}');
    let newer = |format| {
        InputError::about("format", format!("is {format}, and this release reads format {FORMAT}; upgrade lindet"))
            .of_kind(ErrorKind::NewerFormat)
    };
    match serde_json::from_str::<Saved>(json) {
        Ok(saved) if saved.format == FORMAT => Ok(saved),
        Ok(saved) => Err(newer(saved.format)),
        Err(error) => Err(match serde_json::from_str(json) {
            Ok(Version { format }) if format != FORMAT => newer(format),
            _ => InputError::general(format!(
                "this is not a report ({}); save one with `certify --json`",
                shortened(&error.to_string(), 300)
            ))
            .of_kind(ErrorKind::Syntax),
        }),
    }
}

/// A number's digits when written out in full. Typed digits count more, because they need a gcd.
fn reading_cost(text: &str) -> u64 {
    let exponent = |rest: &str| {
        let digits = rest.trim_start_matches(['-', '−', '+']).split(|c: char| !c.is_ascii_digit()).next()?;
        digits.parse::<u32>().ok().map(u64::from)
    };
    let zeros: u64 = text.split(['e', 'E']).skip(1).filter_map(exponent).sum();
    (zeros + 32 * text.len() as u64) * if text.contains('/') { 16 } else { 1 }
}

fn enclosure(name: &str, bounds: &Bounds) -> Result<Enclosure, VerifyError> {
    Enclosure::read(&bounds.lo, &bounds.hi).map_err(|error| VerifyError::rejected(name, error))
}

impl Saved {
    /// The problem, whose keys must be spelt as the model spells them.
    pub(super) fn problem(&self) -> Result<Problem, InputError> {
        let (models, parameters): (Vec<_>, Vec<_>) = self.problem.iter().partition(|(key, _)| key == "model");
        let [(_, model)] = models[..] else {
            return Err(
                InputError::about("model", "must stand once in the report's problem").of_kind(ErrorKind::Syntax)
            );
        };
        let model: Model = model
            .parse()
            .map_err(|error| InputError::about("model", format!("= {error}")).of_kind(ErrorKind::UnknownModel))?;
        Problem::read(model, parameters.into_iter().map(|(key, value)| (key.clone().into(), value.clone())).collect())
    }

    /// Every claim, in the order of the file.
    pub(super) fn claims(&self, model: Model) -> Result<Vec<Claim>, VerifyError> {
        self.check_size()?;
        let claim = |name: &str, statement| Claim { name: name.into(), statement };
        let mut claims = vec![
            claim("invasion", Statement::Invasion(self.invasion)),
            claim("determinacy", Statement::Determinacy(self.determinacy)),
        ];
        claims.extend(self.front.map(|front| claim("front", Statement::Front(front))));
        if self.contained {
            claims.push(claim("contained", Statement::Contained));
        }
        if let Some(criterion) = &self.invasion_criterion {
            claims.push(hypothesis("invasion_criterion".into(), None, criterion)?);
        }
        for (id, theorem) in self.theorems.iter() {
            let name = format!("theorems.{id}");
            if !theorems_of(model).contains(id) {
                return Err(VerifyError::rejected(&name, format_args!("is not a theorem of {model}")));
            }
            claims.push(claim(&name, Statement::Theorem(*id, theorem.status)));
            for condition in &theorem.conditions {
                claims.push(hypothesis(format!("{name}: {}", quoted(&condition.hypothesis)), Some(*id), condition)?);
            }
        }
        for (quantity, bounds) in self.values.iter() {
            let name = format!("values.{quantity}");
            claims.push(claim(&name, Statement::Value(*quantity, enclosure(&name, bounds)?)));
        }
        let mut levels = Vec::new();
        for (species, level) in self.behind.iter() {
            let densities =
                Enclosure::read(&level.lo, &level.hi).map_err(|error| VerifyError::rejected("behind", error))?;
            levels.push(Level { species: species.clone(), densities, varies: level.varies });
        }
        // A claim about the true speed is true only of some releases, so it may not stand without them.
        if !levels.is_empty() || self.speaks_of_true_speed() {
            claims.push(claim("behind", Statement::Behind(levels)));
        }
        if let Some(states) = &self.equilibria {
            let mut all = Vec::new();
            for (index, state) in states.iter().enumerate() {
                let name = format!("equilibria[{index}]");
                let (invader, resident) = (enclosure(&name, &state.invader)?, enclosure(&name, &state.resident)?);
                let state = Equilibrium { invader, resident, stability: state.stability };
                claims.push(claim(&name, Statement::Equilibrium(state.clone())));
                all.push(state);
            }
            claims.push(claim("equilibria", Statement::Equilibria(all)));
        }
        claims.extend(self.notes.iter().map(|note| claim(&format!("notes.{note}"), Statement::Note(*note))));
        // To leave out a note that narrows a speed is to claim more, so its absence is a claim too.
        if model == Model::StageStructured && (self.speaks_of_linear_speed() || self.speaks_of_true_speed()) {
            let dropped = Note::NARROWING.into_iter().filter(|note| !self.notes.contains(note));
            claims.extend(dropped.map(|note| claim("notes", Statement::Without(note))));
        }
        self.check_repeats()?;
        Ok(claims)
    }

    fn speaks_of_linear_speed(&self) -> bool {
        self.values.keys().any(|quantity| matches!(quantity, Quantity::LinearSpeed | Quantity::DecayRate))
            || self.sensitivity.is_some()
            || self.elasticity.is_some()
    }

    fn speaks_of_true_speed(&self) -> bool {
        !matches!(self.determinacy, Determinacy::Undecided | Determinacy::NotApplicable)
            || self.front.is_some_and(|front| front != Front::Undecided)
            || self.values.keys().any(|quantity| matches!(quantity, Quantity::Speed | Quantity::FrontSpeed))
    }

    /// Programs differ in which of two entries they read, so a repeat is refused even if both are true.
    fn check_repeats(&self) -> Result<(), VerifyError> {
        let theorems = self.theorems.iter().flat_map(|(id, theorem)| {
            // Both barriers may fall short of the same requirement.
            let decided = theorem.conditions.iter().filter(|own| own.status != Status::Undecided);
            let conditions = decided.map(move |own| format!("theorems.{id}: `{}`", own.hypothesis));
            conditions.chain([format!("theorems.{id}")])
        });
        let values = self.values.keys().map(|quantity| format!("values.{quantity}"));
        let notes = self.notes.iter().map(|note| format!("notes.{note}"));
        let levels = self.behind.keys().map(|species| format!("behind.{species}"));
        let mut seen = BTreeSet::new();
        for name in theorems.chain(values).chain(notes).chain(levels) {
            if !seen.insert(name.clone()) {
                return Err(VerifyError::rejected(&shortened(&name, 100), "stands twice"));
            }
        }
        Ok(())
    }

    fn check_size(&self) -> Result<(), VerifyError> {
        let states = self.equilibria.as_deref().unwrap_or_default();
        let lists =
            self.theorems.values().map(|theorem| theorem.conditions.len()).chain([states.len(), self.notes.len()]);
        if lists.max() > Some(LONGEST_LIST) {
            return Err(VerifyError::rejected(
                "the report",
                format_args!("has a list of more than {LONGEST_LIST} claims"),
            ));
        }
        let conditions =
            || self.theorems.values().flat_map(|theorem| &theorem.conditions).chain(&self.invasion_criterion);
        let sides = conditions().flat_map(|condition| condition.left.iter().chain(&condition.right));
        let bounds =
            sides.chain(self.values.values()).chain(states.iter().flat_map(|state| [&state.invader, &state.resident]));
        let numbers = bounds
            .flat_map(|bounds| [&bounds.lo, &bounds.hi])
            .chain(self.behind.values().flat_map(|level| [&level.lo, &level.hi]))
            .chain(conditions().flat_map(|condition| &condition.witness));
        if numbers.map(|text| reading_cost(text)).sum::<u64>() > ALL_NUMBERS {
            return Err(VerifyError::rejected("the report", "holds more long or extreme numbers than any true report"));
        }
        Ok(())
    }
}

fn hypothesis(name: String, theorem: Option<TheoremId>, saved: &SavedCondition) -> Result<Claim, VerifyError> {
    let side = |bounds: &Option<Bounds>| bounds.as_ref().map(|bounds| enclosure(&name, bounds)).transpose();
    let witness = saved.witness.as_ref().map(|text| Span::read(text, read_bound)).transpose();
    let hypothesis = Hypothesis {
        theorem,
        text: saved.hypothesis.clone(),
        status: saved.status,
        sides: [side(&saved.left)?, side(&saved.right)?],
        witness: witness.map_err(|error| VerifyError::rejected(&name, error))?,
    };
    Ok(Claim { name, statement: Statement::Hypothesis(Box::new(hypothesis)) })
}
