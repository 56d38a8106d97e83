//! How a command ends when it does not succeed.

use lindet::plot::PlotError;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

#[derive(Debug)]
pub enum Failure {
    /// Status 1: the input was understood, and a check on it failed.
    Unmet(String),
    /// Status 2.
    BadInput(String),
    /// The reader of our output has gone, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub fn in_file(path: &Path, error: impl Display) -> Self {
        Self::BadInput(format!("{}: {error}", path.display()))
    }

    pub fn message(&self) -> String {
        match self {
            Self::Unmet(message) | Self::BadInput(message) => printable(message),
            Self::ClosedPipe => String::new(),
        }
    }

    pub fn exit(self) -> ExitCode {
        let status = match self {
            Self::Unmet(_) => 1,
            Self::BadInput(_) => 2,
            Self::ClosedPipe => return ExitCode::SUCCESS,
        };
        // Nothing more can be done if standard error is closed too.
        let _ = writeln!(io::stderr(), "lindet: {}", self.message());
        ExitCode::from(status)
    }
}

/// Whether it is a control or direction character.
fn drives_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text with control and direction characters spelt out, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if drives_terminal(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// The same JSON, with escapes for the control and direction characters that JSON allows in a string.
pub fn printable_json(json: impl Display) -> String {
    let mut text = String::new();
    for c in json.to_string().chars() {
        // A raw character below the space is layout, and stands in no string.
        if c > ' ' && drives_terminal(c) { text += &format!("\\u{:04x}", u32::from(c)) } else { text.push(c) }
    }
    text
}

impl From<lindet::InputError> for Failure {
    fn from(error: lindet::InputError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<PlotError> for Failure {
    fn from(error: PlotError) -> Self {
        Self::BadInput(match error {
            PlotError::Empty(_) => format!("--plot has {error}; try `lindet simulate --plot`"),
            _ => error.to_string(),
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe { Self::ClosedPipe } else { Self::BadInput(error.to_string()) }
    }
}
