//! `lindet test`.

use crate::case::{Case, Verdict};
use crate::distances::samples::Samples;
use crate::expect::{self, Mismatch};
use crate::failure::{Failure, printable, printable_json};
use crate::input::read_draft;
use clap::Args;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

#[derive(Args)]
pub struct Arguments {
    /// Problem files, or folders to search for .toml files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    /// Write the results as JUnit XML too
    #[arg(long, value_name = "FILE.xml")]
    junit: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (mut files, mut seen) = (Vec::new(), BTreeSet::new());
    arguments.paths.iter().try_for_each(|path| collect(path, &mut files, &mut seen))?;
    let started = Instant::now();
    // The status must tell the truth even if the reader goes away, so write errors wait until the end.
    let mut written = Ok(());
    let mut say = |line: String| {
        if !arguments.json && written.is_ok() {
            written = writeln!(out, "{line}");
        }
    };
    say(format!("running {} test{}", files.len(), if files.len() == 1 { "" } else { "s" }));
    let (mut cases, samples) = (Vec::new(), Samples::default());
    for path in &files {
        let begun = Instant::now();
        let result = examine(path, &samples).unwrap_or_else(|failure| Verdict::Error { message: failure.message() });
        let word = match result {
            Verdict::Passed => "ok",
            Verdict::Ignored => "ignored, no [expect] table",
            _ => "FAILED",
        };
        let case =
            Case { file: printable(&path.display().to_string()), result, seconds: begun.elapsed().as_secs_f64() };
        say(format!("test {} ... {word}", case.file));
        cases.push(case);
    }
    let count = |wanted: fn(&Verdict) -> bool| cases.iter().filter(|case| wanted(&case.result)).count();
    let (passed, ignored) =
        (count(|result| matches!(result, Verdict::Passed)), count(|result| matches!(result, Verdict::Ignored)));
    let failed = cases.len() - passed - ignored;
    if failed > 0 {
        say("\nfailures:".into());
    }
    for case in cases.iter().filter(|case| !case.result.details().is_empty()) {
        say(format!("\n---- {} ----\n{}", case.file, case.result.details().join("\n")));
    }
    let word = if failed == 0 && passed > 0 { "ok" } else { "FAILED" };
    say(format!(
        "\ntest result: {word}. {passed} passed; {failed} failed; {ignored} ignored; finished in {:.2}s",
        started.elapsed().as_secs_f64()
    ));
    if arguments.json {
        let outcome = serde_json::json!({"passed": passed, "failed": failed, "ignored": ignored, "tests": cases});
        written = writeln!(out, "{}", printable_json(format!("{outcome:#}")));
    }
    if let Some(path) = &arguments.junit {
        crate::files::write(path, &crate::junit::xml(&cases))?;
    }
    match cases.iter().find(|case| matches!(case.result, Verdict::Error { .. })) {
        Some(case) => Err(Failure::BadInput(case.result.details().concat())),
        None if failed > 0 => Err(Failure::Unmet(format!("{failed} of {} tests failed", passed + failed))),
        None if passed == 0 => Err(Failure::BadInput(
            "no problem file with an [expect] table was found; add one, like [expect] invasion = \"yes\"".into(),
        )),
        None => Ok(written?),
    }
}

/// Gathers a file, or the .toml files under a folder in order of name. `seen` guards against cycles of links.
fn collect(path: &Path, files: &mut Vec<PathBuf>, seen: &mut BTreeSet<PathBuf>) -> Result<(), Failure> {
    let fail = |error| Failure::in_file(path, error);
    if !seen.insert(path.canonicalize().map_err(fail)?) {
        return Ok(());
    } else if !path.is_dir() {
        files.push(path.into());
        return Ok(());
    }
    let entries = path
        .read_dir()
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<BTreeSet<_>, _>>())
        .map_err(fail)?;
    let hidden = |entry: &Path| entry.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    let wanted = |entry: &&PathBuf| {
        !hidden(entry) && (entry.is_dir() || entry.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")))
    };
    entries.iter().filter(wanted).try_for_each(|entry| collect(entry, files, seen))
}

fn examine(path: &Path, samples: &Samples) -> Result<Verdict, Failure> {
    let draft = read_draft(path, samples)?;
    let expectations = draft.expectations().to_vec();
    let mismatches = match (draft.build(), &expectations[..]) {
        (Err(error), [expected]) if expected.key == "error" => {
            let named = expected.values.iter().any(|word| error.to_string().contains(word));
            (!named).then(|| Mismatch::new(expected, error)).into_iter().collect()
        }
        (Err(error), _) => return Err(Failure::in_file(path, error)),
        (Ok(_), []) => return Ok(Verdict::Ignored),
        (Ok(problem), _) => {
            let report = lindet::certify(&problem);
            let checked = expectations.iter().filter_map(|expectation| expect::check(expectation, &report).transpose());
            let mut mismatches =
                checked.collect::<Result<Vec<_>, _>>().map_err(|fault| Failure::in_file(path, fault))?;
            let rejection = lindet::verify(&report.to_json()).err();
            mismatches.extend(rejection.map(|error| Mismatch {
                key: "verify".into(),
                expected: "a report that verifies".into(),
                found: error.to_string(),
            }));
            mismatches
        }
    };
    Ok(if mismatches.is_empty() { Verdict::Passed } else { Verdict::Failed { mismatches } })
}
