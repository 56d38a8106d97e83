//! Bad input.

use crate::checker::text::{printable, quoted};
use std::fmt;

/// What kind of fault an [`InputError`] is.
///
/// ```
/// # use lindet::{ErrorKind, Problem};
/// let error = "fisher D=1".parse::<Problem>().unwrap_err();
/// assert!(matches!(error.kind(), ErrorKind::MissingKey));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No model has this name.
    UnknownModel,
    /// The model has no such key, or nothing uses it.
    UnknownKey,
    /// A key that is needed has no value.
    MissingKey,
    /// A key has two values, or two keys exclude each other.
    RepeatedKey,
    /// A value cannot be read, or is outside the model's domain or the limits on one value.
    InvalidValue,
    /// The text is no problem, or no report.
    Syntax,
    /// A whole problem or report passes one of the [`limits`](crate::limits).
    TooLarge,
    /// A later release wrote the report.
    NewerFormat,
    /// The problem is valid, but does not allow what was asked: a theorem of another model, a threshold, or a simulation.
    Inapplicable,
    /// The calling program has changed the processor's floating-point mode, on which the proofs depend.
    Environment,
}

/// Bad input. It prints the key, the line if there is one, and the likely fix.
///
/// ```
/// # use lindet::*;
/// let error = Problem::from_toml("model = \"fisher\"\nD = -1\nr = 1").unwrap_err();
/// assert!(error.to_string().ends_with("make it positive"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputError {
    kind: ErrorKind,
    key: Option<String>,
    line: Option<usize>,
    message: String,
}

impl InputError {
    pub(crate) fn general(message: impl AsRef<str>) -> Self {
        Self { kind: ErrorKind::InvalidValue, key: None, line: None, message: printable(message.as_ref()) }
    }

    /// The message continues a sentence that starts with the key.
    pub(crate) fn about(key: &str, message: impl fmt::Display) -> Self {
        Self { key: Some(key.into()), ..Self::general(format!("{} {message}", quoted(key))) }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// Adds a sentence.
    pub(crate) fn with_hint(self, hint: &str) -> Self {
        Self { message: format!("{}; {}", self.message, printable(hint)), ..self }
    }

    pub(crate) fn on_line(self, line: Option<usize>) -> Self {
        Self { line: self.line.or(line), ..self }
    }

    /// What kind of fault it is.
    ///
    /// ```
    /// # use lindet::{ErrorKind, Problem};
    /// assert_eq!("fisher D=-1 r=1".parse::<Problem>().unwrap_err().kind(), ErrorKind::InvalidValue);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The key at fault.
    ///
    /// ```
    /// # use lindet::*;
    /// # let error = Problem::from_toml("model = \"fisher\"\nD = -1\nr = 1").unwrap_err();
    /// assert_eq!(error.key(), Some("D"));
    /// ```
    pub fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }

    /// The line of the file at fault, counted from 1.
    ///
    /// ```
    /// # use lindet::*;
    /// let error = Problem::from_toml("model = \"fisher\"\nD = -1\nr = 1").unwrap_err();
    /// assert_eq!(error.line(), Some(2));
    /// ```
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for InputError {}
