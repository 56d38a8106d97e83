//! Reads a problem's values, and checks them against the model's domain. Nothing is repaired or guessed here.

use super::parts::{Parts, Problem};
use super::{ErrorKind, InputError, stages, typed};
use crate::checker::budget::{self, SECOND};
use crate::checker::dispersal::KernelForm;
use crate::checker::formula::{Formula, Prover};
use crate::checker::limits;
use crate::checker::model::{Key, Model, Rule};
use crate::checker::number::{Rational, Span, has_default_rounding};
use crate::checker::text::{Name, quoted};
use std::sync::{Arc, OnceLock};

const ALTERED_ROUNDING: &str = "nothing can be proved, because this program has changed how the processor rounds; \
    restore the rounding mode, and load no library that was built with -ffast-math, or else use the lindet command";

/// Every call that reads or proves begins with this, as a problem may outlive the mode that it was read in, or move to another thread.
#[inline]
pub(crate) fn require_default_rounding() -> Result<(), InputError> {
    if has_default_rounding() {
        Ok(())
    } else {
        Err(InputError::general(ALTERED_ROUNDING).of_kind(ErrorKind::Environment))
    }
}

impl Problem {
    /// From keys, spelt exactly, and their values.
    pub(crate) fn read(model: Model, entries: Vec<(Name, String)>) -> Result<Self, InputError> {
        require_default_rounding()?;
        if let Some((key, _)) = entries.iter().find(|(_, value)| value.len() > limits::PROBLEM_BYTES) {
            return Err(InputError::about(key, format!("is longer than {} bytes; shorten it", limits::PROBLEM_BYTES))
                .of_kind(ErrorKind::TooLarge));
        }
        // A problem must not depend on who reads it, so reading has an allowance of its own. In a named model the limits on input bound it.
        let parts = match model {
            Model::StageStructured => budget::uncounted(|| stages::read(entries)),
            _ if model.is_typed() => budget::apart(8 * SECOND, || typed::read(model, entries)).result,
            _ => budget::uncounted(|| read_named(model, entries)),
        };
        Ok(Self(Arc::new(parts?)))
    }
}

fn read_named(model: Model, entries: Vec<(Name, String)>) -> Result<Parts, InputError> {
    let keys = model.keys();
    let mut texts = vec![None; keys.len()];
    for (key, value) in entries {
        match keys.iter().position(|own| *own.name() == *key) {
            Some(place) if texts[place].is_none() => texts[place] = Some(value),
            Some(_) => return Err(InputError::about(&key, "is given twice; keep one").of_kind(ErrorKind::RepeatedKey)),
            None => {
                return Err(InputError::about(&key, format!("is not a key of {model}; see `lindet models {model}`"))
                    .of_kind(ErrorKind::UnknownKey));
            }
        }
    }
    check_presence(model, &texts)?;
    let mut parts = Parts {
        model,
        entries: Vec::with_capacity(keys.len()),
        spans: vec![Span::point(Rational::ZERO); keys.len()],
        owners: keys.iter().map(|key| key.name().into()).collect(),
        kernels: Vec::new(),
        law: None,
        life_cycle: Default::default(),
        system: OnceLock::new(),
    };
    for (index, (key, text)) in keys.iter().zip(texts).enumerate() {
        let Some(text) = text else { continue };
        parts.read(index, key, &text).map_err(|fault| InputError::about(key.name(), fault))?;
        parts.entries.push((key.name().into(), text));
        parts.owners.resize(parts.spans.len(), key.name().into());
    }
    Ok(parts)
}

/// Every key needs a value, except that exactly one of `f` and `r` does where a model has both.
fn check_presence(model: Model, texts: &[Option<String>]) -> Result<(), InputError> {
    let keys = model.keys();
    let mut missing = Vec::new();
    for (index, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_alternative()) {
        let other = model.alternative(index).map(|other| (keys[other].name(), texts[other].is_some()));
        match (texts[index].is_some(), other) {
            (true, Some((other, true))) => {
                return Err(InputError::about(key.name(), format!("and `{other}` are both given; keep one"))
                    .of_kind(ErrorKind::RepeatedKey));
            }
            (false, Some((other, false))) => {
                missing.push((key, format!(", or give `{other}` instead of `{}`", key.name())))
            }
            (false, None) => missing.push((key, String::new())),
            _ => {}
        }
    }
    let Some(((first, _), others)) = missing.split_first() else { return Ok(()) };
    let examples: Vec<_> = missing.iter().map(|(key, _)| format!("{}={}", key.name(), key.example())).collect();
    let (examples, or) = (examples.join(" "), missing.iter().map(|(_, or)| or.as_str()).collect::<String>());
    let others: Vec<_> = others.iter().map(|(key, _)| format!("`{}`", key.name())).collect();
    Err(InputError::about(
        first.name(),
        match others.is_empty() {
            true => format!("is missing ({}); add it, like {examples}{or}", first.meaning()),
            false => format!(
                "is missing, and so {} {}; add them, like {examples}{or}",
                if others.len() == 1 { "is" } else { "are" },
                others.join(", ")
            ),
        },
    )
    .of_kind(ErrorKind::MissingKey))
}

impl Parts {
    fn read(&mut self, index: usize, key: &Key, text: &str) -> Result<(), String> {
        match key.rule {
            _ if text.is_empty() => return Err(format!("is empty; give it a value, like {}", key.example())),
            Rule::Kernel => self.kernels.push(KernelForm::parse(text, &mut self.spans)?),
            Rule::Law(variable) => self.law = Some(self.read_law(text, variable)?),
            rule => {
                let span: Span = text.parse().map_err(|error| format!("= {} {error}", quoted(text)))?;
                if !rule.allows(&span) {
                    let fault = if span.is_point() { "is outside" } else { "leaves" };
                    return Err(format!(
                        "= {} {fault} the domain of {}; make it {}",
                        quoted(text),
                        self.model,
                        key.domain()
                    ));
                }
                self.spans[index] = span;
            }
        }
        Ok(())
    }

    /// A growth law is defined and vanishes at 0.
    fn read_law(&mut self, text: &str, variable: &str) -> Result<Formula, String> {
        let formula = Formula::parse(text, variable, &mut self.spans)?;
        let prover = Prover::new(&formula, self.spans.iter().map(|span| span.real(128)).collect(), 128);
        if let Some(part) = prover.undefined_part(&Rational::ZERO) {
            return Err(format!(
                "has the part {}, which is not proved to be defined at {variable} = 0; a growth law must be, so change that part",
                quoted(part)
            ));
        } else if !prover.value_at(&formula.expr, &Rational::ZERO).is_zero().proved() {
            return Err(format!(
                "must vanish at {variable} = 0; write it as {variable}*(…), with the per-capita rate in the bracket"
            ));
        }
        Ok(formula)
    }
}
