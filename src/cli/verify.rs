//! `lindet verify`.

use crate::failure::{Failure, printable_json};
use crate::files;
use crate::progress::Bar;
use clap::Args;
use lindet::{Options, Verified, VerifyError, limits};
use rayon::prelude::*;
use serde_json::json;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A report saved with --json, or the lines of `batch --json`, or - for standard input
    #[arg(value_name = "REPORT.json")]
    report: PathBuf,
    /// Print the outcome as JSON
    #[arg(long)]
    json: bool,
    /// Bound on the work, for a report that was made with a larger one (default 10000)
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(limits::BUDGET)))]
    budget: Option<u32>,
}

impl Arguments {
    fn verify(&self, text: &str) -> Result<Verified, VerifyError> {
        lindet::verify_with(text, &self.budget.into_iter().fold(Options::default(), Options::budget))
    }
}

/// The next line that is not blank, and its number. The line is empty at the end.
fn next_line(source: &mut impl BufRead, number: &mut usize) -> std::io::Result<(usize, String)> {
    loop {
        let mut bytes = Vec::new();
        *number += 1;
        if source.take(limits::REPORT_BYTES as u64 + 1).read_until(b'\n', &mut bytes)? == 0
            || !bytes.trim_ascii().is_empty()
        {
            return Ok((*number, String::from_utf8_lossy(&bytes).into_owned()));
        }
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (path, mut number) = (&arguments.report, 0);
    let mut source = BufReader::new(files::open(path)?);
    let mut read = || next_line(&mut source, &mut number).map_err(|error| Failure::in_file(path, error));
    let (first, second) = (read()?, read()?);
    let is_whole =
        |line: &str| line.trim().starts_with('{') && serde_json::from_str::<serde::de::IgnoredAny>(line).is_ok();
    if !second.1.is_empty() && is_whole(&first.1) {
        let rest = std::iter::repeat_with(read).take_while(|line| !line.as_ref().is_ok_and(|line| line.1.is_empty()));
        return lines(arguments, [Ok(first), Ok(second)].into_iter().chain(rest), out);
    }
    let mut rest = Vec::new();
    source.take(limits::REPORT_BYTES as u64).read_to_end(&mut rest).map_err(|error| Failure::in_file(path, error))?;
    let verified = arguments
        .verify(&(first.1 + &second.1 + &String::from_utf8_lossy(&rest)))
        .map_err(|error| refusal(arguments, None, &error, out))?;
    Ok(if arguments.json {
        writeln!(out, "{}", printable_json(json!({"verified": true, "statement": verified.to_string()})))
    } else {
        writeln!(out, "{verified}")
    }?)
}

/// What `batch --json` writes for a bad row. It claims nothing.
#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(dead_code, reason = "only its shape is read")]
struct BadRow {
    error: String,
    labels: serde::de::IgnoredAny,
    line: u64,
}

/// One report a line, on all cores.
fn lines(
    arguments: &Arguments,
    mut lines: impl Iterator<Item = Result<(usize, String), Failure>>,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let (mut reports, mut bad, bar) = (0, 0, Bar::counting("reports", true));
    loop {
        let (mut chunk, mut bytes) = (Vec::new(), 0);
        while bytes < 1 << 20
            && let Some(line) = lines.next().transpose()?
        {
            bytes += line.1.len();
            chunk.push(line);
        }
        let count = chunk.len();
        if count == 0 {
            break;
        }
        chunk.retain(|line| serde_json::from_str::<BadRow>(&line.1).is_err());
        if let Some((number, error)) =
            chunk.par_iter().find_map_first(|(number, text)| Some((*number, arguments.verify(text).err()?)))
        {
            return Err(refusal(arguments, Some(number), &error, out));
        }
        (reports, bad) = (reports + chunk.len(), bad + count - chunk.len());
        bar.count(reports, None);
    }
    drop(bar);
    if reports == 0 {
        return Err(Failure::in_file(&arguments.report, "every line is a bad row, and none is a report"));
    }
    let skipped = if bad > 0 { format!(" Bad rows, which claim nothing: {bad}.") } else { String::new() };
    Ok(if arguments.json {
        writeln!(out, "{}", json!({"verified": true, "reports": reports, "bad_rows": bad}))
    } else {
        writeln!(out, "Verified all {reports} reports.{skipped}")
    }?)
}

fn refusal(arguments: &Arguments, line: Option<usize>, error: &VerifyError, out: &mut impl Write) -> Failure {
    let message = format!(
        "{}: {}{error}",
        arguments.report.display(),
        line.map_or(String::new(), |line| format!("line {line}: "))
    );
    let VerifyError::Rejected { claim, reason, .. } = error else { return Failure::BadInput(message) };
    if arguments.json {
        // The status says it too, so a closed pipe must not hide the rejection.
        let _ = writeln!(
            out,
            "{}",
            printable_json(json!({"verified": false, "claim": claim, "reason": reason, "line": line}))
        );
    }
    Failure::Unmet(message)
}
