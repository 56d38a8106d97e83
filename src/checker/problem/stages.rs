//! Reads a stage-structured problem.

use super::parts::Parts;
use super::{ErrorKind, InputError, matrix};
use crate::checker::dispersal::KernelForm;
use crate::checker::formula::{Formula, Prover};
use crate::checker::limits;
use crate::checker::model::Model;
use crate::checker::number::{Rational, Span};
use crate::checker::stages::{LifeCycle, Link, Rate};
use crate::checker::text::{Name, printable, quoted};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

const MODEL: Model = Model::StageStructured;

/// The matrix, row and column, counted from 1, that a key such as `moves_1_2` sets. It has one spelling.
pub(crate) fn entry_key(key: &str) -> Option<(&str, usize, usize)> {
    let [matrix @ ("stays" | "moves"), row, column] = key.splitn(3, '_').collect::<Vec<_>>()[..] else { return None };
    let place = |text: &str| text.parse::<usize>().ok().filter(|place| place.to_string() == text);
    Some((matrix, place(row)?, place(column)?))
}

struct Reader<'a> {
    texts: BTreeMap<&'a str, &'a str>,
    spans: Vec<Span>,
    owners: Vec<Name>,
}

pub(super) fn read(mut entries: Vec<(Name, String)>) -> Result<Parts, InputError> {
    let place = |key: &str| MODEL.keys().iter().position(|own| own.name() == key);
    entries.sort_by_key(|(key, _)| place(key).unwrap_or(usize::MAX));
    if entries.len() > limits::KEYS {
        let fault = format!("the problem has more than {} keys; write some entries into the matrices", limits::KEYS);
        return Err(InputError::general(fault).of_kind(ErrorKind::TooLarge));
    }
    let mut reader = Reader { texts: BTreeMap::new(), spans: Vec::new(), owners: Vec::new() };
    for (key, value) in &entries {
        if place(key).is_none() && entry_key(key).is_none() {
            return Err(InputError::about(key, format!("is not a key of {MODEL}; see `lindet models {MODEL}`"))
                .of_kind(ErrorKind::UnknownKey));
        } else if reader.texts.insert(key, value).is_some() {
            return Err(InputError::about(key, "is given twice; keep one").of_kind(ErrorKind::RepeatedKey));
        } else if value.is_empty() {
            return Err(InputError::about(key, "is empty; give it a value"));
        }
    }
    if let Some(key) = MODEL.keys().iter().find(|key| !key.is_optional() && !reader.texts.contains_key(key.name())) {
        let fault = format!("is missing ({}); add it, like {}=\"{}\"", key.meaning(), key.name(), key.example());
        return Err(InputError::about(key.name(), fault).of_kind(ErrorKind::MissingKey));
    }
    let law = reader.crowding().map_err(|fault| InputError::about("crowding", fault))?;
    let first = reader.spans.len();
    reader.owners.resize(first, "crowding".into());
    let kernel = KernelForm::parse(reader.texts["kernel"], &mut reader.spans)
        .map_err(|fault| InputError::about("kernel", fault))?;
    let kernel_slots = first..reader.spans.len();
    reader.owners.resize(kernel_slots.end, "kernel".into());
    let count = reader.size()?;
    let names = reader.names(count).map_err(|fault| InputError::about("stages", fault))?;
    let life_cycle = LifeCycle { links: reader.links(&names)?, names, kernel_slots };
    let Reader { spans, owners, .. } = reader;
    Ok(Parts { model: MODEL, entries, spans, owners, kernels: vec![kernel], law, life_cycle, system: OnceLock::new() })
}

impl Reader<'_> {
    /// It is defined and 1 at 0, so that the two matrices are the linearisation.
    fn crowding(&mut self) -> Result<Option<Formula>, String> {
        let Some(text) = self.texts.get("crowding") else { return Ok(None) };
        let formula = Formula::parse(text, "n", &mut self.spans)?;
        let prover = Prover::new(&formula, self.spans.iter().map(|span| span.real(128)).collect(), 128);
        if let Some(part) = prover.undefined_part(&Rational::ZERO) {
            return Err(format!(
                "has the part {}, which is not proved to be defined at n = 0; change it",
                quoted(part)
            ));
        } else if !(prover.value_at(&formula.expr, &Rational::ZERO) - 1).is_zero().proved() {
            return Err("must be 1 at n = 0, like 1/(1 + n); put any constant factor into `moves`".into());
        }
        Ok(Some(formula))
    }

    fn size(&self) -> Result<usize, InputError> {
        let size = |key| matrix::size(self.texts[key]).map_err(|fault| InputError::about(key, fault));
        let (count, other) = (size("stays")?, size("moves")?);
        if other != count {
            let fault = format!("is {other} by {other}, and `stays` is {count} by {count}; give both the same stages");
            return Err(InputError::about("moves", fault));
        }
        let is_inside = |(_, row, column)| (1..=count).contains(&row) && (1..=count).contains(&column);
        match self.texts.keys().find(|key| !entry_key(key).is_none_or(is_inside)) {
            Some(key) => Err(InputError::about(key, format!("lies outside the matrix; count from 1 to {count}"))
                .of_kind(ErrorKind::UnknownKey)),
            None => Ok(count),
        }
    }

    fn names(&self, count: usize) -> Result<Vec<Name>, String> {
        let Some(text) = self.texts.get("stages") else {
            return Ok((1..=count).map(|place| format!("stage {place}").into()).collect());
        };
        let separator = if text.contains(';') { ';' } else { ',' };
        let names: Vec<_> = text.strip_suffix(separator).unwrap_or(text).split(separator).map(str::trim).collect();
        let mut seen = BTreeSet::new();
        if names.len() != count {
            Err(format!("has {} names for {count} stages; give one for each, with commas between", names.len()))
        } else if let Some(place) = names.iter().position(|name| name.is_empty() || name.chars().count() > 200) {
            Err(format!("gives stage {} no name, or one of over 200 characters; correct it", place + 1))
        } else if let Some(name) = names.iter().find(|name| !seen.insert(printable(name))) {
            Err(format!("has the name {} twice; tell the two apart", quoted(name)))
        } else {
            Ok(names.into_iter().map(|name| printable(name).into()).collect())
        }
    }

    fn links(&mut self, names: &[Name]) -> Result<Vec<Vec<Link>>, InputError> {
        let set: BTreeMap<_, _> = self.texts.iter().filter_map(|(key, text)| Some((entry_key(key)?, *text))).collect();
        let (has_names, mut links) = (self.texts.contains_key("stages"), Vec::new());
        for (to, (stays, moves)) in matrix::rows(self.texts["stays"]).zip(matrix::rows(self.texts["moves"])).enumerate()
        {
            let mut row = Vec::new();
            for (from, (stays, moves)) in matrix::cells(stays).zip(matrix::cells(moves)).enumerate() {
                let mut rate = |matrix: &str, text: &str| {
                    let key = || format!("{matrix}_{}_{}", to + 1, from + 1);
                    let mut span = matrix::entry(text).map_err(|fault| {
                        let stages = format!(" (from {} to {})", quoted(&names[from]), quoted(&names[to]));
                        let stages = if has_names { &stages } else { "" };
                        InputError::about(matrix, format!("at row {}, column {}{stages}: {fault}", to + 1, from + 1))
                    })?;
                    if let Some(text) = set.get(&(matrix, to + 1, from + 1)) {
                        span = matrix::entry(text).map_err(|fault| InputError::about(&key(), format!("= {fault}")))?;
                    }
                    if span.is_point() {
                        return Ok::<_, InputError>(Rate::Fixed(span.lo));
                    }
                    self.spans.push(span);
                    self.owners.push(key().into());
                    Ok(Rate::Slot(self.spans.len() - 1))
                };
                let link = Link { from, stays: rate("stays", stays)?, moves: rate("moves", moves)? };
                if link.stays != Rate::ZERO || link.moves != Rate::ZERO {
                    row.push(link);
                }
            }
            links.push(row);
        }
        Ok(links)
    }
}
