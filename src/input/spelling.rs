//! Keys and numbers as people spell them.

use crate::checker::claim::UnknownWord;
use crate::checker::dispersal::USAGE;
use crate::checker::model::Model;
use crate::checker::number::{NumberError, Rational};
use crate::checker::problem::InputError;
use crate::checker::text::quoted;
use std::borrow::Cow;
use std::fmt;

impl Model {
    /// The key that `name` stands for. Greek letters, subscripts and spaces are understood, and so is
    /// another letter case unless the model has keys that differ only by case.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Sedentary.key_named("γ₁"), Some("gamma1"));
    /// ```
    pub fn key_named(self, name: &str) -> Option<&'static str> {
        self.key_index(name).map(|index| self.keys()[index].name())
    }

    #[inline]
    pub(crate) fn key_index(self, name: &str) -> Option<usize> {
        let keys = self.keys();
        keys.iter().position(|key| key.name() == name).or_else(|| {
            let name = (name.len() <= 60 && !self.is_typed()).then(|| latin(name))?;
            let matching = |same: fn(&str, &str) -> bool| {
                let mut found = (0..keys.len()).filter(|&index| same(&latin(keys[index].name()), &name));
                found.next().filter(|_| found.next().is_none())
            };
            matching(|a, b| a == b).or_else(|| matching(str::eq_ignore_ascii_case))
        })
    }
}

/// Spells Greek letters and subscripts in ASCII, and drops spaces and underscores.
fn latin(name: &str) -> String {
    const LETTERS: [(&str, &str); 10] = [
        ("αΑ", "alpha"),
        ("βΒ", "beta"),
        ("γΓ", "gamma"),
        ("λΛ", "lambda"),
        ("μµΜ", "mu"),
        ("ρϱΡ", "rho"),
        ("τΤ", "tau"),
        ("ₑ", "e"),
        ("ₙ", "n"),
        ("_\u{feff}", ""),
    ];
    let spelt = |c: char| match LETTERS.iter().find(|letter| letter.0.contains(c)) {
        Some(letter) => letter.1.to_string(),
        None if ('₀'..='₉').contains(&c) => (c as u32 - '₀' as u32).to_string(),
        None => c.to_string(),
    };
    name.chars().filter(|c| !c.is_whitespace()).map(spelt).collect()
}

/// Reads one number as people type it, with a decimal comma or a Unicode minus. `1,234` is refused as ambiguous.
///
/// # Errors
///
/// If the text is no number, or is ambiguous.
///
/// ```
/// # use lindet::*;
/// assert_eq!(read_number("0,25")?, "1/4".parse()?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read_number(text: &str) -> Result<Rational, InputError> {
    let number = plain_number(text).and_then(|plain| plain.parse().map_err(|error: NumberError| error.to_string()));
    number.map_err(|fault| InputError::general(format!("{} {fault}", quoted(text))))
}

/// A number or range with a plain minus and a decimal point. A comma that could separate thousands is refused.
#[inline]
pub(super) fn plain_number(text: &str) -> Result<Cow<'_, str>, String> {
    if text.bytes().all(|byte| byte.is_ascii() && byte != b',') {
        return Ok(text.into());
    }
    for part in text.split("..").flat_map(|end| end.split('/')) {
        let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        if let Some((whole, rest)) = part.trim().trim_start_matches(['-', '−', '+']).split_once(',')
            && (1..=3).contains(&whole.len())
            && rest.len() == 3
            && digits(whole)
            && digits(rest)
            && !whole.starts_with('0')
        {
            return Err(format!(
                "is ambiguous: the comma may mark decimals or thousands; write {whole}.{rest} or {whole}{rest}"
            ));
        }
    }
    Ok(text.replace('−', "-").replace(',', ".").into())
}

/// The one known word that `word` is most likely a misspelling of.
pub(super) fn nearest(word: &str, known: &[&'static str]) -> Option<&'static str> {
    let word = (word.len() <= 60).then(|| word.to_lowercase())?;
    let mut ranked: Vec<_> =
        known.iter().map(|name| (strsim::damerau_levenshtein(&word, &name.to_lowercase()), *name)).collect();
    ranked.sort_unstable();
    let alone = ranked.get(1).is_none_or(|second| second.0 > ranked[0].0);
    ranked.first().filter(|best| alone && best.0 <= 1 + best.1.len() / 4 && best.0 < best.1.len()).map(|best| best.1)
}

impl fmt::Display for UnknownWord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match nearest(&self.word, self.known) {
            Some(likely) => write!(f, "{} is unknown; did you mean `{likely}`?", quoted(&self.word)),
            None => write!(f, "{} is unknown; use one of {}", quoted(&self.word), self.known.join(", ")),
        }
    }
}

impl std::error::Error for UnknownWord {}

/// How to write the kernel that a misspelt name in this text most likely means.
pub(super) fn likely_kernel(text: &str) -> Option<&'static str> {
    let names = USAGE.map(|entry| entry.0);
    let heads = text.split_inclusive('(').take(1000).filter_map(|head| head.strip_suffix('('));
    let typed = heads.filter_map(|head| head.trim_end().rsplit(|c: char| !c.is_alphabetic()).next());
    let mut unknown = typed.map(str::to_lowercase).filter(|name| !names.contains(&name.as_str()));
    let likely = unknown.find_map(|name| if name == "normal" { Some("gaussian") } else { nearest(&name, &names) })?;
    USAGE.iter().find(|entry| entry.0 == likely).map(|entry| entry.1)
}
