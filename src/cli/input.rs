//! A problem from the command line: a file or a model's name, then `key=value` words.

use crate::distances::samples::Samples;
use crate::failure::Failure;
use crate::files;
use crate::matrices::shelf::Shelf;
use crate::matrices::stages::{self, Files};
use crate::table::cells::shown;
use clap::Args;
use lindet::{Draft, InputError, Key, Problem, limits};
use std::borrow::Cow;
use std::path::Path;

#[derive(Args)]
pub struct ProblemArguments {
    /// A TOML problem file, or a model's name (see `lindet models`)
    #[arg(value_name = "FILE|MODEL")]
    source: String,
    /// Parameters such as a1=2/3; they override the file
    #[arg(value_name = "KEY=VALUE")]
    words: Vec<String>,
}

impl ProblemArguments {
    pub fn problem(&self) -> Result<Problem, Failure> {
        self.problem_with(&[])
    }

    /// The problem, with some keys set last.
    pub fn problem_with(&self, last: &[(&str, &str)]) -> Result<Problem, Failure> {
        let draft = draft(&self.source, &self.words, last, &Samples::default())?;
        draft.build().map_err(|error| located(Path::new(&self.source), error))
    }
}

/// A model's name or a problem file, with words that override it, some keys set last, and its files read.
pub fn draft(source: &str, words: &[String], last: &[(&str, &str)], samples: &Samples) -> Result<Draft, Failure> {
    let (mut draft, matrices) = draft_and_matrices(source, words, last, samples, &Shelf::default())?;
    matrices.insert(&mut draft)?;
    Ok(draft)
}

/// The same, with the matrices of its files not yet put in, as a table may replace one of them.
pub fn draft_and_matrices(
    source: &str,
    words: &[String],
    last: &[(&str, &str)],
    samples: &Samples,
    shelf: &Shelf,
) -> Result<(Draft, Files), Failure> {
    let path = Path::new(source);
    let mut draft = match Draft::named(source) {
        Ok(draft) => draft,
        Err(_) if path.exists() || source == "-" || source.contains(['.', '/']) && !source.contains('=') => {
            parsed(path)?
        }
        Err(error) => return Err(Failure::BadInput(format!("{error} (and there is no such file)"))),
    };
    let mut given = apply_words(&mut draft, words)?;
    for (key, value) in last {
        draft.set(key, value)?;
        given.set(key, value)?;
    }
    let matrices = read_files(&mut draft, path, &given, samples, shelf)?;
    Ok((draft, matrices))
}

/// Names the file if the error has a line in it.
fn located(path: &Path, error: InputError) -> Failure {
    if error.line().is_some() { Failure::in_file(path, error) } else { error.into() }
}

/// A problem file, with its files read.
pub fn read_draft(path: &Path, samples: &Samples) -> Result<Draft, Failure> {
    let mut draft = parsed(path)?;
    let given = Draft::new(draft.model());
    read_files(&mut draft, path, &given, samples, &Shelf::default())?.insert(&mut draft)?;
    Ok(draft)
}

fn parsed(path: &Path) -> Result<Draft, Failure> {
    Draft::from_toml(&files::read(path, limits::PROBLEM_BYTES)?).map_err(|error| Failure::in_file(path, error))
}

/// Puts the distances in, and returns the matrices. A file's name is relative to the problem file, unless a word gave it.
fn read_files(
    draft: &mut Draft,
    problem: &Path,
    given: &Draft,
    samples: &Samples,
    shelf: &Shelf,
) -> Result<Files, Failure> {
    let mut matrices = Files::default();
    let keys: Vec<_> = draft.entries().filter(|entry| entry.1.contains('(')).map(|entry| entry.0.to_string()).collect();
    for key in &keys {
        let Some(value) = draft.get(key) else { continue };
        let folder = problem.parent().filter(|_| given.get(key).is_none()).unwrap_or(Path::new(""));
        if stages::is_own_key(draft.model(), key) {
            matrices.set((key, value), folder, shelf)?;
        } else if let Cow::Owned(kernel) = samples.expanded(key, value, folder)? {
            draft.set(key, &kernel)?;
        }
    }
    Ok(matrices)
}

pub fn split_word(word: &str) -> Result<(&str, &str), Failure> {
    word.split_once('=').ok_or_else(|| {
        Failure::BadInput(format!(
            "{} is not of the form key=value; write a1=0.5, and quote a value that holds spaces",
            shown(word)
        ))
    })
}

/// Words override the draft, but not each other. Returns what they give.
fn apply_words(draft: &mut Draft, words: &[String]) -> Result<Draft, Failure> {
    let mut given = Draft::new(draft.model());
    words.iter().try_for_each(|word| split_word(word).and_then(|(key, value)| Ok(given.add(key, value)?)))?;
    // A typed model takes its words in order, as its first species is the invader.
    let keys: Vec<_> = match draft.model().is_typed() {
        true => given.entries().map(|entry| entry.0).collect(),
        false => {
            let entries = given.entries().map(|entry| entry.0).filter(|key| draft.key(key).is_err());
            draft.model().keys().iter().map(|key| key.name()).chain(entries).collect()
        }
    };
    for (key, value) in keys.into_iter().filter_map(|key| Some((key, given.get(key)?))) {
        // `r` replaces a file's `f`, but given beside `f` it is an error that building reports.
        if draft.key(key).is_ok_and(Key::is_alternative) && given.get("f").is_some() {
            draft.add(key, value)?
        } else {
            draft.set(key, value)?
        }
    }
    Ok(given)
}
