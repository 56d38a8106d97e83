//! `lindet verify`.

use crate::failure::Failure;
use crate::files;
use clap::Args;
use lindet::{VerifyError, limits};
use std::io::Write;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A report saved with --json, or - for standard input
    #[arg(value_name = "REPORT.json")]
    report: PathBuf,
    /// Print the outcome as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let path = &arguments.report;
    match lindet::verify(&files::read(path, limits::REPORT_BYTES)?) {
        Ok(verified) if arguments.json => {
            Ok(writeln!(out, "{}", serde_json::json!({"verified": true, "statement": verified.to_string()}))?)
        }
        Ok(verified) => Ok(writeln!(out, "{verified}")?),
        Err(ref error @ VerifyError::Rejected { ref claim, ref reason, .. }) => {
            if arguments.json {
                // The status says it too, so a closed pipe must not hide the rejection.
                let _ = writeln!(out, "{}", serde_json::json!({"verified": false, "claim": claim, "reason": reason}));
            }
            Err(Failure::Unmet(format!("{}: {error}", path.display())))
        }
        Err(error) => Err(Failure::in_file(path, error)),
    }
}
