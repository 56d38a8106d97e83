//! A problem in the making.

use super::arrays;
use super::spelling::{likely_kernel, nearest, plain_number};
use crate::checker::limits;
use crate::checker::model::{Key, Model, Rule};
use crate::checker::problem::{ErrorKind, InputError, Problem, entry_key};
use crate::checker::text::{Name, quoted};
use std::borrow::Cow;

/// One entry of a problem file's `[expect]` table.
///
/// ```
/// # use lindet::*;
/// let draft = Draft::from_toml("model = \"fisher\"\n[expect]\ninvasion = \"yes\"")?;
/// assert_eq!((&*draft.expectations()[0].key, draft.expectations()[0].line), ("invasion", 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// The key, with those of enclosing tables: `invasion`, `theorems.llw-2.1`, `values.speed`.
    pub key: String,
    /// The value as text, or each value of an array.
    pub values: Vec<String>,
    /// Its line, counted from 1.
    pub line: usize,
}

/// A problem whose values are still text: read it from a file, override some keys, then [`build`](Self::build) it.
///
/// ```
/// # use lindet::*;
/// let mut draft = Draft::from_toml("model = \"fisher\"\nD = 1\nr = 1")?;
/// draft.set("r", "4")?;
/// assert_eq!(draft.build()?.to_string(), "fisher D=1 r=4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Draft {
    model: Model,
    entries: Vec<Entry>,
    pub(super) expectations: Vec<Expectation>,
}

#[derive(Clone, Debug)]
struct Entry {
    key: Name,
    value: String,
    line: Option<usize>,
}

impl Draft {
    /// With no parameters yet.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::new(Model::Fisher).entries().count(), 0);
    /// ```
    pub fn new(model: Model) -> Self {
        Self { model, entries: Vec::new(), expectations: Vec::new() }
    }

    /// For the model of this name, in any letter case.
    ///
    /// # Errors
    ///
    /// If no model has this name.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::named("Lotka Volterra")?.model(), Model::LotkaVolterra);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn named(model: &str) -> Result<Self, InputError> {
        let name = model.trim().to_lowercase().replace([' ', '_', '–', '−'], "-");
        name.parse()
            .map(Self::new)
            .map_err(|error| InputError::about("model", format!("= {error}")).of_kind(ErrorKind::UnknownModel))
    }

    /// The model.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::named("fisher")?.model(), Model::Fisher);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn model(&self) -> Model {
        self.model
    }

    /// The entries of the file's `[expect]` table.
    ///
    /// ```
    /// # use lindet::*;
    /// let draft = Draft::from_toml("model = \"fisher\"\n[expect]\ninvasion = \"yes\"")?;
    /// assert_eq!(draft.expectations()[0].values, ["yes"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn expectations(&self) -> &[Expectation] {
        &self.expectations
    }

    /// The key of this name, in any spelling that is not ambiguous. A typed model has only those of its example; see [`key_name`](Self::key_name).
    ///
    /// # Errors
    ///
    /// If the model has no such key.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::new(Model::BevertonHolt).key("ρ1")?.name(), "rho1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn key(&self, name: &str) -> Result<&'static Key, InputError> {
        let index = self.model.key_index(name).ok_or_else(|| {
            let names: Vec<_> = self.model.keys().iter().map(Key::name).collect();
            let likely = nearest(name, &names).map_or(String::new(), |name| format!("did you mean `{name}`? "));
            InputError::about(name, format!("is not a key of {}; {likely}its keys are {}", self.model, names.join(" ")))
                .of_kind(ErrorKind::UnknownKey)
        })?;
        Ok(&self.model.keys()[index])
    }

    /// The name by which a problem knows this key. In a typed model any name will do, and letter case matters.
    /// In a stage-structured one, a key such as `moves_1_2` sets the entry at that row and column.
    ///
    /// # Errors
    ///
    /// If the model has no such key.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::new(Model::StageStructured).key_name("Moves_1_2")?, "moves_1_2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn key_name(&self, name: &str) -> Result<String, InputError> {
        self.resolve(name).map(|key| key.to_string())
    }

    #[inline]
    fn resolve(&self, name: &str) -> Result<Name, InputError> {
        let trimmed = name.trim().trim_start_matches('\u{feff}');
        match self.model {
            model if model.is_typed() => Ok(trimmed.to_string().into()),
            Model::StageStructured if entry_key(&trimmed.to_lowercase()).is_some() => Ok(trimmed.to_lowercase().into()),
            _ => Ok(self.key(name)?.name().into()),
        }
    }

    /// Each key that has a value, with that value as typed.
    ///
    /// ```
    /// # use lindet::*;
    /// let mut draft = Draft::new(Model::Fisher);
    /// draft.add("d", "2")?;
    /// assert!(draft.entries().eq([("D", "2")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries.iter().map(|entry| (&*entry.key, entry.value.as_str()))
    }

    /// The value of a key, as typed.
    ///
    /// ```
    /// # use lindet::*;
    /// let mut draft = Draft::new(Model::Fisher);
    /// draft.add("D", "2")?;
    /// assert_eq!((draft.get("D"), draft.get("r")), (Some("2"), None));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn get(&self, key: &str) -> Option<&str> {
        let key = self.resolve(key).ok()?;
        self.entries.iter().find(|entry| entry.key == key).map(|entry| entry.value.as_str())
    }

    /// Gives a key its value. It is an error to give it a second one.
    ///
    /// # Errors
    ///
    /// If the key is unknown or has a value already, or the value is too long.
    ///
    /// ```
    /// # use lindet::*;
    /// let mut draft = Draft::new(Model::Fisher);
    /// assert!(draft.add("D", "1").is_ok() && draft.add("D", "2").is_err());
    /// ```
    pub fn add(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        self.add_on_line(key, value, None)
    }

    pub(super) fn add_on_line(&mut self, key: &str, value: &str, line: Option<usize>) -> Result<(), InputError> {
        let entry = self.entry(key, value, line).map_err(|error| error.on_line(line))?;
        if self.entries.iter().any(|own| own.key == entry.key) {
            let mut names = self.model.keys().iter().map(Key::name).filter(|_| !self.model.is_typed());
            let fix = match names.find(|other| **other != *entry.key && other.eq_ignore_ascii_case(&entry.key)) {
                Some(twin) => format!("it is ambiguous which is `{twin}`, as only letter case tells the two apart"),
                None => "keep one".into(),
            };
            return Err(InputError::about(&entry.key, format!("is given twice; {fix}"))
                .of_kind(ErrorKind::RepeatedKey)
                .on_line(line));
        }
        self.entries.push(entry);
        Ok(())
    }

    /// Gives a key its value in place of any it had. A growth law `f` and a logistic rate `r` replace each other.
    ///
    /// # Errors
    ///
    /// If the key is unknown, or the value is too long.
    ///
    /// ```
    /// # use lindet::*;
    /// let mut draft = Draft::new(Model::Fisher);
    /// draft.set("f", "u*(1-u)")?;
    /// draft.set("r", "2")?;
    /// assert_eq!(draft.get("f"), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), InputError> {
        let entry = self.entry(key, value, None)?;
        if !self.model.is_typed()
            && let Some(other) = self.model.key_index(&entry.key).and_then(|index| self.model.alternative(index))
        {
            self.entries.retain(|own| *own.key != *self.model.keys()[other].name());
        }
        // A key keeps its place, as the first species of a typed model is its invader.
        match self.entries.iter_mut().find(|own| own.key == entry.key) {
            Some(own) => *own = entry,
            None => self.entries.push(entry),
        }
        Ok(())
    }

    fn entry(&self, key: &str, value: &str, line: Option<usize>) -> Result<Entry, InputError> {
        if value.len() > limits::PROBLEM_BYTES {
            return Err(InputError::about(key, format!("is longer than {} bytes; shorten it", limits::PROBLEM_BYTES))
                .of_kind(ErrorKind::TooLarge));
        }
        let (key, value) = (self.resolve(key)?, value.trim());
        let array = if self.model == Model::StageStructured { arrays::as_text(&key, value)? } else { None };
        Ok(Entry { key, value: array.unwrap_or_else(|| value.into()), line })
    }

    /// Reads every value and checks it against the model's domain.
    ///
    /// # Errors
    ///
    /// If a key is missing, or a value is bad.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::new(Model::Fisher).build().unwrap_err().kind(), ErrorKind::MissingKey);
    /// ```
    pub fn build(self) -> Result<Problem, InputError> {
        let (mut entries, mut lines, mut hint) = (Vec::with_capacity(self.entries.len()), Vec::new(), None);
        for Entry { key, mut value, line } in self.entries {
            let rule = self.model.keys().iter().find(|own| *own.name() == *key).map(|own| own.rule);
            if rule == Some(Rule::Matrix) {
                value = value.replace('−', "-");
            } else if rule != Some(Rule::Names) && could_be_number(&value) {
                let refusal = |fault| InputError::about(&key, format!("= {} {fault}", quoted(&value))).on_line(line);
                if let Cow::Owned(plain) = plain_number(&value).map_err(refusal)? {
                    value = plain;
                }
            } else if rule == Some(Rule::Kernel) {
                hint = hint.or_else(|| Some((key.clone(), likely_kernel(&value)?)));
            }
            lines.extend(line.map(|line| (key.clone(), line)));
            entries.push((key, value));
        }
        Problem::read(self.model, entries).map_err(|error| {
            let line = lines.iter().find(|entry| error.key() == Some(&entry.0)).map(|entry| entry.1);
            match hint.filter(|hint| error.key() == Some(&hint.0)) {
                Some((_, usage)) => error.with_hint(&format!("did you mean {usage}?")).on_line(line),
                None => error.on_line(line),
            }
        })
    }
}

/// Whether it has neither a bracket nor a letter, but for an exponent's.
#[inline]
fn could_be_number(value: &str) -> bool {
    !value.contains(|c: char| c == '(' || c.is_alphabetic() && !matches!(c, 'e' | 'E'))
}
