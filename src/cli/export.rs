//! `lindet export`.

use crate::failure::Failure;
use crate::files;
use clap::{Args, ValueEnum};
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// The checker to write for
    target: Target,
    /// A report saved with --json, or - for standard input. It is translated, and not verified
    #[arg(value_name = "REPORT.json")]
    report: PathBuf,
    /// Save the file instead of printing it
    #[arg(short, long, value_name = "FILE.v")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    /// A theorem and its proof, for the checker in theorems/coq
    Coq,
}

pub fn run(Arguments { target: Target::Coq, report, output }: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let text = lindet::export_coq(&files::read(report, lindet::limits::REPORT_BYTES)?);
    let text = text.map_err(|error| Failure::in_file(report, error))?;
    match output {
        Some(path) => files::write(path, &text),
        None => Ok(out.write_all(text.as_bytes())?),
    }
}
