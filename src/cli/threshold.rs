//! `lindet threshold`.

use crate::effort::Effort;
use crate::failure::{Failure, printable_json};
use crate::input::{ProblemArguments, split_word};
use crate::notes;
use crate::progress::Bar;
use clap::Args;
use std::io::Write;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    /// The parameter and the range in which to look, such as a2=1..20
    #[arg(long, value_name = "KEY=LO..HI")]
    vary: String,
    /// Print the certificate, which `lindet verify` re-checks
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    effort: Effort,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (key, range) = split_word(&arguments.vary)?;
    let problem = arguments.problem.problem_with(&[(key, range)])?;
    if arguments.json {
        notes::warn(&problem);
    }
    let report = {
        let bar = Bar::new("bisecting");
        lindet::threshold(&problem, key, &arguments.effort.options()?.on_progress(bar.callback()))?
    };
    Ok(writeln!(out, "{}", if arguments.json { printable_json(report.to_json()) } else { report.to_string() })?)
}
