//! Puts the distances in place of the files that kernels name, reading each file once.

use super::{call, reading};
use crate::failure::Failure;
use crate::notes::READINGS;
use crate::table::source::{Address, Text};
use lindet::limits::PROBLEM_BYTES;
use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// What is kept of the files is dropped when it outgrows this.
const MOST_KEPT: usize = 256 << 20;

const ALONG_A_LINE: &str =
    "sample(…) took the distances along a line; if they are in the plane, write radial(sample(…)).";

/// The files that were read.
#[derive(Default)]
pub struct Samples(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    texts: HashMap<Address, Result<Text, String>>,
    /// The term for each folder and each call's arguments.
    terms: HashMap<(PathBuf, String), Result<Arc<str>, String>>,
    bytes: usize,
}

impl Samples {
    /// A key's value with the distances in place of each file, whose name is relative to a folder.
    pub fn expanded<'a>(&self, key: &str, value: &'a str, folder: &Path) -> Result<Cow<'a, str>, Failure> {
        let refusal = |fault: String| Failure::BadInput(format!("`{key}`: {fault}"));
        let (mut text, mut copied) = (String::new(), 0);
        for call in call::find(value) {
            let term = self.0.lock().unwrap_or_else(PoisonError::into_inner).term(folder, call.inside);
            let term = term.map_err(refusal)?;
            text += &value[copied..call.span.start];
            // Counted distances become atoms, so the library cannot know that they were measured.
            if term.starts_with("atoms") && !call::ends_inside_radial(&text) {
                READINGS.add(ALONG_A_LINE.into());
            }
            text += &term;
            copied = call.span.end;
            if text.len() > PROBLEM_BYTES {
                return Err(refusal(format!("its distances take more than {PROBLEM_BYTES} bytes; round them")));
            }
        }
        Ok(if copied == 0 { value.into() } else { (text + &value[copied..]).into() })
    }
}

impl Kept {
    fn term(&mut self, folder: &Path, inside: &str) -> Result<Arc<str>, String> {
        let call = (folder.to_path_buf(), inside.to_string());
        if let Some(term) = self.terms.get(&call) {
            return term.clone();
        } else if self.bytes > MOST_KEPT {
            *self = Self::default();
        }
        let term = self.read(folder, inside);
        self.bytes += 200 + inside.len() + term.as_ref().map_or_else(String::len, |term| term.len());
        self.terms.insert(call, term.clone());
        term
    }

    fn read(&mut self, folder: &Path, inside: &str) -> Result<Arc<str>, String> {
        let (name, arguments) = file_and_arguments(folder, inside)?;
        let address = Address::new(folder, name);
        let file = address.file.canonicalize().unwrap_or(address.file.clone());
        let source = self.texts.entry(Address { file, ..address.clone() }).or_insert_with(|| {
            let source = address.read();
            self.bytes += source.as_ref().map_or(0, |source| source.text.len());
            source
        });
        let path = address.file.display();
        let source = source.as_ref().map_err(|fault| format!("{path}: {fault}"))?;
        let place = source.sheet.as_ref().map_or(path.to_string(), |sheet| format!("{path}, sheet `{sheet}`"));
        let reading = reading::read(source, name, arguments).map_err(|fault| format!("{place}: {fault}"))?;
        READINGS.add(format!("{place}: {}.", reading.account));
        Ok(reading.term.into())
    }
}

/// The file's name, and the arguments after it. A shell eats quotes, so a name runs on past commas until it is a file's.
fn file_and_arguments<'a>(folder: &Path, inside: &'a str) -> Result<(&'a str, Option<&'a str>), String> {
    // A bracket that a name leaves open hides the commas after it.
    let commas = inside.match_indices(',').map(|found| found.0).take(8);
    let mut ends = call::separators(inside).take(8).chain([inside.len()]).chain(commas).peekable();
    let first = call::unquoted(&inside[..ends.peek().copied().unwrap_or(0)]);
    // A file named `-` is never standard input, and a pipe or device might never end.
    let is_file = |name: &str| name != "-" && Address::new(folder, name).file.is_file();
    match ends.find(|end| is_file(call::unquoted(&inside[..*end]))) {
        Some(end) => Ok((call::unquoted(&inside[..end]), inside.get(end + 1..))),
        None => Err(format!(
            "{}: there is no such file; write sample(FILE), or the distances themselves",
            folder.join(first.chars().take(300).collect::<String>()).display()
        )),
    }
}
