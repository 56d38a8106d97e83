//! Problem files: TOML, with numbers taken from their source text.

use super::arrays;
use super::draft::{Draft, Expectation};
use crate::checker::limits;
use crate::checker::model::Model;
use crate::checker::problem::{ErrorKind, InputError};
use std::collections::BTreeMap;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

impl Draft {
    /// Reads a problem file. Beyond TOML, a value such as `2/3` and a key such as `α1` need no quotes,
    /// and a title may stand above the first key.
    ///
    /// # Errors
    ///
    /// If the text is no problem file. The error has the line.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Draft::from_toml("model = \"fisher\"\nD = 2/3")?.get("D"), Some("2/3"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        if text.len() > limits::PROBLEM_BYTES {
            return Err(InputError::general(format!(
                "the problem is larger than {} bytes; shorten it",
                limits::PROBLEM_BYTES
            ))
            .of_kind(ErrorKind::TooLarge));
        }
        let source = Source::new(text.trim_start_matches('\u{feff}'))?;
        let table = DeTable::parse(&source.text).map_err(|error| source.syntax_error(&error))?.into_inner();
        let is = |key: &Spanned<_>, name: &str| AsRef::<str>::as_ref(key.get_ref()).trim().eq_ignore_ascii_case(name);
        let mut models = table.iter().filter(|(key, _)| is(key, "model"));
        let (key, value) = models.next().ok_or_else(|| {
            InputError::about("model", "is missing; add a line like model = \"lotka-volterra\"")
                .of_kind(ErrorKind::MissingKey)
        })?;
        if let Some((key, _)) = models.next() {
            return Err(InputError::about("model", "is given twice; keep one")
                .of_kind(ErrorKind::RepeatedKey)
                .on_line(Some(source.line(key))));
        }
        let mut draft = scalar("model", value)
            .and_then(|name| Self::named(&name))
            .map_err(|error| error.on_line(Some(source.line(key))))?;
        for (key, value) in table.iter().filter(|(key, _)| !is(key, "model")) {
            let line = Some(source.line(key));
            match value.get_ref() {
                DeValue::Table(expected) if is(key, "expect") => {
                    source.flatten("", expected, &mut draft.expectations)?
                }
                DeValue::Array(_) if draft.model() == Model::StageStructured && source.array(key).is_some() => {
                    draft.add_on_line(key.get_ref(), source.array(key).unwrap_or_default(), line)?
                }
                _ => draft.add_on_line(
                    key.get_ref(),
                    &scalar(key.get_ref(), value).map_err(|error| error.on_line(line))?,
                    line,
                )?,
            }
        }
        Ok(draft)
    }
}

fn scalar(key: &str, value: &Spanned<DeValue>) -> Result<String, InputError> {
    match value.get_ref() {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Float(number) => Ok(number.as_str().into()),
        DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str().into()),
        DeValue::Array(_) => Err(InputError::about(key, "is an array; give one value, or a range like \"0.4..0.6\"")),
        DeValue::Table(_) => Err(InputError::about(
            key,
            "is a table; put the parameters at the top of the file, with only [expect] below them",
        )),
        _ => Err(InputError::about(key, "is neither a decimal number nor text; write a value like 0.5 or \"2/3\"")),
    }
}

/// A file turned into strict TOML, line for line.
struct Source {
    text: String,
    line_starts: Vec<usize>,
    /// The arrays of stage matrices as typed, by their first line. In the text they are empty.
    arrays: BTreeMap<usize, String>,
}

impl Source {
    /// Lines that are not blank or comments.
    const MOST_LINES: usize = 10_000;

    fn new(original: &str) -> Result<Self, InputError> {
        let original =
            original.replace("\r\n", "\n").replace('\r', "\n").replace(['“', '”'], "\"").replace('\u{a0}', " ");
        let (mut text, mut line_starts) = (String::new(), Vec::new());
        let (mut entries, mut in_long_string) = (0, false);
        let (mut arrays, mut open_brackets) = (BTreeMap::<_, String>::new(), 0);
        for line in original.lines() {
            line_starts.push(text.len());
            let content = line.trim();
            let array =
                content.split_once('=').map(|(key, value)| (key.trim(), value.trim())).filter(|(key, value)| {
                    !in_long_string && value.starts_with('[') && arrays::takes_array(key.trim_matches(['"', '\'']))
                });
            if let Some(mut last) = arrays.last_entry().filter(|_| open_brackets > 0 && !starts_entry(content)) {
                last.get_mut().extend(["\n", line]);
                open_brackets += arrays::opened(line);
                text.push('\n');
                continue;
            }
            open_brackets = array.map_or(0, |(_, value)| arrays::opened(value));
            arrays.extend(array.map(|(_, value)| (line_starts.len(), value.into())));
            match content.split_once('=') {
                _ if in_long_string || content.is_empty() || content.starts_with('#') => text += line,
                None if entries == 0 && !content.starts_with('[') => {}
                Some((key, value)) if !content.starts_with('[') => {
                    entries += 1;
                    let value = if array.is_some() { "[]" } else { value.trim() };
                    text.extend([&strict_key(key.trim()), " = ", &strict_value(value)]);
                }
                _ => {
                    entries += 1;
                    text += line;
                }
            }
            let marks =
                |quote| if content.starts_with('#') && !in_long_string { 0 } else { content.matches(quote).count() };
            in_long_string ^= (marks("\"\"\"") + marks("'''")) % 2 == 1;
            text.push('\n');
            if entries > Self::MOST_LINES {
                return Err(InputError::general(format!(
                    "the problem has more than {} entries; is it a problem file?",
                    Self::MOST_LINES
                ))
                .of_kind(ErrorKind::TooLarge));
            }
        }
        Ok(Self { text, line_starts, arrays })
    }

    fn array<T>(&self, key: &Spanned<T>) -> Option<&str> {
        self.arrays.get(&self.line(key)).map(String::as_str)
    }

    fn line<T>(&self, item: &Spanned<T>) -> usize {
        self.line_starts.partition_point(|start| *start <= item.span().start)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> InputError {
        let line = self.line(&Spanned::new(error.span().unwrap_or_default(), ()));
        let content = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        let key = content.split('=').next().unwrap_or_default().trim().trim_matches('"');
        let fault = match error.message() {
            message if message.starts_with("duplicate key") => "is given twice; keep one".into(),
            message => format!("cannot be read ({message}); write one key = value a line, and start a comment with #"),
        };
        let kind =
            if error.message().starts_with("duplicate key") { ErrorKind::RepeatedKey } else { ErrorKind::Syntax };
        InputError::about(key, fault).of_kind(kind).on_line(Some(line))
    }

    fn flatten(&self, prefix: &str, table: &DeTable, into: &mut Vec<Expectation>) -> Result<(), InputError> {
        for (name, value) in table {
            let (key, line) = (format!("{prefix}{}", name.get_ref()), self.line(name));
            let values = match value.get_ref() {
                DeValue::Table(inner) => {
                    self.flatten(&format!("{key}."), inner, into)?;
                    continue;
                }
                DeValue::Boolean(truth) => Ok(vec![truth.to_string()]),
                DeValue::Array(items) => items.iter().map(|item| scalar(&key, item)).collect(),
                _ => scalar(&key, value).map(|value| vec![value]),
            };
            into.push(Expectation { values: values.map_err(|error| error.on_line(Some(line)))?, key, line });
        }
        Ok(())
    }
}

/// Such a line ends an array that was left open.
fn starts_entry(line: &str) -> bool {
    let is_key = |key: &str| !key.is_empty() && key.trim_end().chars().all(|c| c.is_alphanumeric() || c == '_');
    line.split_once('=').is_some_and(|(key, _)| is_key(key))
}

fn strict_key(key: &str) -> String {
    let needs_quotes = !key.contains(['"', '\'', '\\']) && key.contains(|c: char| !c.is_ascii() || c == ' ');
    if needs_quotes { format!("\"{key}\"") } else { key.into() }
}

fn strict_value(value: &str) -> String {
    let bare = value.split('#').next().unwrap_or_default().trim();
    let as_it_is =
        bare.is_empty() || bare.starts_with(['[', '{', '"', '\'']) || bare.len() < 100 && DeValue::parse(bare).is_ok();
    if as_it_is { value.into() } else { format!("\"{}\"", bare.replace('\\', "\\\\").replace('"', "\\\"")) }
}
