//! What a command has to say about the files it read. Each note is said once, when the command ends.

use crate::failure::printable;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

/// Notes of one kind.
pub struct Notes(Mutex<BTreeSet<String>>);

/// What was read from each file of distances.
pub static READINGS: Notes = Notes(Mutex::new(BTreeSet::new()));
/// What was assumed of a file, such as its code page.
pub static ASSUMPTIONS: Notes = Notes(Mutex::new(BTreeSet::new()));

impl Notes {
    pub fn add(&self, note: String) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(note);
    }

    /// Writes a line for each note.
    pub fn write(&self, prefix: &str, out: &mut impl Write) -> io::Result<()> {
        let notes = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        notes.iter().try_for_each(|note| writeln!(out, "{prefix}{}", printable(note)))
    }
}

/// For a command that prints no report in words, which would say these itself.
pub fn warn(problem: &lindet::Problem) {
    problem.warnings().into_iter().for_each(|warning| READINGS.add(warning));
}
