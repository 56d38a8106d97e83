//! The short ways to state a problem.

use super::draft::Draft;
use crate::checker::model::Model;
use crate::checker::problem::{ErrorKind, InputError, Problem};
use std::str::FromStr;

impl Problem {
    /// From keys and their values as text.
    ///
    /// # Errors
    ///
    /// If a key is unknown, repeated or missing, or a value is bad.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Problem::new(Model::Fisher, [("D", "1"), ("r", "2")])?.to_string(), "fisher D=1 r=2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new<K: AsRef<str>, V: AsRef<str>>(
        model: Model,
        parameters: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, InputError> {
        let mut draft = Draft::new(model);
        for (key, value) in parameters {
            draft.add(key.as_ref(), value.as_ref())?;
        }
        draft.build()
    }

    /// From the text of a problem file.
    ///
    /// # Errors
    ///
    /// If the text is no problem file, or states no valid problem.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Problem::from_toml("model = \"fisher\"\nD = 1\nr = 0.1")?.to_string(), "fisher D=1 r=0.1");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        Draft::from_toml(text)?.build()
    }
}

/// Reads a model's name followed by `key=value` words. A value runs up to the next word that holds `=`.
impl FromStr for Problem {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        let mut words = text.split_whitespace();
        let mut draft = Draft::named(words.next().unwrap_or_default())?;
        let mut pairs: Vec<(&str, String)> = Vec::new();
        for word in words {
            match (word.split_once('='), pairs.last_mut()) {
                (Some((key, value)), _) => pairs.push((key, value.into())),
                (None, Some((_, value))) => value.extend([" ", word]),
                (None, None) => {
                    return Err(InputError::about(word, "has no value; write key=value").of_kind(ErrorKind::Syntax));
                }
            }
        }
        pairs.iter().try_for_each(|(key, value)| draft.add(key, value))?;
        draft.build()
    }
}
