//! Problems, reports and numbers on their way to files and other programs.

use crate::checker::certificate::{Report, Unverified};
use crate::checker::number::{Bound, Enclosure, Rational, read_bound};
use crate::checker::problem::{ErrorKind, InputError, Problem};
use crate::input::Draft;
use crate::{Model, Parameter};
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

impl Model {
    /// A problem to start from, with the example of each [key](Self::keys).
    ///
    /// ```
    /// assert_eq!(lindet::Model::Fisher.example().to_string(), "fisher D=1 f=u*(1-u)");
    /// ```
    ///
    /// # Panics
    /// If the program has [changed the processor's floating-point mode](crate::ErrorKind::Environment), which safe Rust cannot do.
    pub fn example(self) -> Problem {
        let keys = self.keys().iter().filter(|key| !key.is_alternative());
        Problem::new(self, keys.map(|key| (key.name(), key.example())))
            .expect("the examples are valid, if the processor rounds as usual")
    }
}

impl Problem {
    /// The whole problem as a problem file, which [`from_toml`](Self::from_toml) and the command read. `Display` cuts long values short.
    ///
    /// ```
    /// # use lindet::Problem;
    /// let problem: Problem = "fisher D=2/3 r=1..2".parse()?;
    /// assert_eq!(problem.to_toml(), "model = \"fisher\"\nD = \"2/3\"\nr = \"1..2\"\n");
    /// assert_eq!(Problem::from_toml(&problem.to_toml())?, problem);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_toml(&self) -> String {
        let line = |(key, value): (&str, &str)| match key.is_ascii() {
            true => format!("{key} = {}\n", toml_string(value)),
            false => format!("{} = {}\n", toml_string(key), toml_string(value)),
        };
        self.with_model().map(line).collect()
    }

    fn with_model(&self) -> impl Iterator<Item = (&str, &str)> {
        [("model", self.model().as_str())].into_iter().chain(self.entries())
    }
}

/// Whatever the reader of problem files might repair, such as a curly quotation mark, is escaped.
fn toml_string(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        if c.is_alphanumeric() || c == ' ' || c.is_ascii_punctuation() && !matches!(c, '"' | '\'' | '\\') {
            quoted.push(c);
        } else {
            quoted += &format!("\\U{:08X}", u32::from(c));
        }
    }
    quoted + "\""
}

/// Two problems are equal if they have the same model, and the same text for each key. So `0.5` differs from `1/2`.
impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        let sorted = |problem| Self::with_model(problem).collect::<std::collections::BTreeSet<_>>();
        sorted(self) == sorted(other)
    }
}

impl Eq for Problem {}

/// A map from `model` and each key to text, as in a report.
impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.with_model().collect::<Vec<_>>())
    }
}

/// Every value must be text, as a format's own numbers may already have been rounded.
impl<'de> Deserialize<'de> for Problem {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries;

        impl<'de> Visitor<'de> for Entries {
            type Value = Problem;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map from `model` and its keys to text")
            }

            fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<Problem, M::Error> {
                let mut entries = Vec::new();
                while let Some(key) = map.next_key::<String>()? {
                    let value = map
                        .next_value()
                        .map_err(|error| Error::custom(InputError::about(&key, format!("must be text: {error}"))))?;
                    entries.push((key, value));
                    if entries.len() > 2 * crate::limits::KEYS {
                        return Err(Error::invalid_length(entries.len(), &self));
                    }
                }
                from_entries(&entries).map_err(Error::custom)
            }
        }

        deserializer.deserialize_map(Entries)
    }
}

fn from_entries(entries: &[(String, String)]) -> Result<Problem, InputError> {
    let (models, others): (Vec<_>, Vec<_>) = entries.iter().partition(|entry| entry.0 == "model");
    let [(_, model)] = models[..] else {
        return Err(InputError::about("model", "must stand once in the problem").of_kind(ErrorKind::Syntax));
    };
    let mut draft = Draft::named(model)?;
    others.iter().try_for_each(|(key, value)| draft.add(key, value))?;
    draft.build()
}

/// Reading a report verifies it, and fails if a claim is rejected. The result is what the checker proved, which is at least what was saved.
///
/// It runs on the default budget. For another, use [`verify_with`](crate::verify_with).
impl<'de> Deserialize<'de> for Report {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Unverified { json, digits } = Unverified::deserialize(deserializer)?;
        Ok(crate::verify(&json).map_err(Error::custom)?.into_report().with_digits(digits))
    }
}

/// Exact numbers are saved as text.
macro_rules! as_text {
    ($($type:ty: $read:expr;)*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = String::deserialize(deserializer)?;
                $read(&text).map_err(|error| Error::custom(format_args!("the text {error}")))
            }
        }
    )*};
}

as_text! {
    Rational: read_bound;
    Parameter: str::parse::<Parameter>;
    Bound: |text: &str| Enclosure::read(text, text).map(|number| number.lower());
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Ends {
    lo: Bound,
    hi: Bound,
}

/// Its exact ends, as `lo` and `hi`.
impl Serialize for Enclosure {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Ends { lo: self.lower(), hi: self.upper() }.serialize(serializer)
    }
}

/// This proves nothing: only a [`Report`] says what an enclosure encloses.
impl<'de> Deserialize<'de> for Enclosure {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Ends { lo, hi } = Ends::deserialize(deserializer)?;
        Self::read(&lo.to_string(), &hi.to_string())
            .map_err(|error| Error::custom(format_args!("the enclosure {error}")))
    }
}
