//! Users' text in messages and names.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, Mutex, PoisonError};

/// The text with control and direction characters spelt out, so that it cannot drive a terminal.
pub(crate) fn printable(text: &str) -> String {
    let hidden = |c: char| {
        // Zero-width and direction marks; line separators, embeddings and overrides; direction isolates.
        c.is_control() || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.chars().map(|c| if hidden(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// At most `length` characters of the text, made printable.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text.trim(), 40))
}

/// A name or a sentence that may hold a user's own words.
#[derive(Clone, Debug)]
pub(crate) enum Name {
    Fixed(&'static str),
    Own(Arc<str>),
}

impl Name {
    /// For the released functions that promise `'static`. A user's text is then kept for good, once, however often it is asked for.
    pub fn as_static(&self) -> &'static str {
        static KEPT: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
        match self {
            Self::Fixed(text) => text,
            Self::Own(text) => {
                let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
                let text = kept.get(&**text).copied().unwrap_or_else(|| String::leak(text.to_string()));
                kept.insert(text);
                text
            }
        }
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Fixed(text) => text,
            Self::Own(text) => text,
        }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl From<&'static str> for Name {
    #[inline]
    fn from(text: &'static str) -> Self {
        Self::Fixed(text)
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Self::Own(text.into())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

/// Pads to the formatter's width. Unlike `Formatter::pad`, it takes no precision for a length to cut at, as `123` is not `12345`.
pub(crate) fn pad_whole(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let width = f.width().unwrap_or(0);
    match (f.precision(), f.align()) {
        (None, _) => f.pad(text),
        (Some(_), Some(fmt::Alignment::Right)) => write!(f, "{text:>width$}"),
        (Some(_), Some(fmt::Alignment::Center)) => write!(f, "{text:^width$}"),
        (Some(_), _) => write!(f, "{text:<width$}"),
    }
}
