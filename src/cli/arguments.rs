//! The commands.

use crate::failure::printable;
use crate::{batch, certify, encoding, export, map, models, simulate, test, threshold, verify};
use clap::{Parser, Subcommand};
use std::sync::LazyLock;

/// Proves how fast a biological invasion spreads, and whether the linear formula is right.
#[derive(Parser)]
#[command(name = "lindet", version = VERSION.as_str(), arg_required_else_help = true, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The encoding of text files, such as windows-1251 or shift_jis, if it is detected wrongly
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding::named)]
    pub encoding: Option<&'static encoding_rs::Encoding>,
}

static VERSION: LazyLock<String> =
    LazyLock::new(|| format!("{} ({} rounding)", env!("CARGO_PKG_VERSION"), lindet::BACKEND));

const AFTER_HELP: &str = "Example:
  lindet certify lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=2/3 a2=4/3

Exit status: 0 for a report, whatever it says; 1 when a check fails; 2 for bad input.";

#[derive(Subcommand)]
pub enum Command {
    /// Prove what can be proved of a problem, and print a report
    Certify(certify::Arguments),
    /// Re-check every claim of a saved report, with no search
    Verify(verify::Arguments),
    /// Write the barriers of a saved report as a theorem for a proof assistant to check
    Export(export::Arguments),
    /// Run problem files that carry an `[expect]` table
    Test(test::Arguments),
    /// Integrate the nonlinear model, and measure the speed
    Simulate(simulate::Arguments),
    /// Enclose the value of one parameter at which the verdict flips
    Threshold(threshold::Arguments),
    /// Draw the verdicts over a plane of two parameters
    Map(map::Arguments),
    /// Certify one problem for each row of a table
    Batch(batch::Arguments),
    /// List the models, or show one's equations, keys and a problem file to start from
    Models(models::Arguments),
    /// Print a script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
}

impl Arguments {
    /// Reads the command line, or ends with help or a refusal.
    pub fn read() -> Self {
        Self::try_parse().unwrap_or_else(|error| {
            // A refusal quotes the words as they are, so it is made again from printable ones.
            let words = std::env::args_os().map(|word| printable(&word.to_string_lossy()));
            let again = Self::try_parse_from(words).err().filter(|again| again.kind() == error.kind());
            again.unwrap_or(error).exit()
        })
    }
}

impl Command {
    /// Whether standard output is a report for people to read.
    pub fn prints_text_report(&self) -> bool {
        match self {
            Self::Certify(arguments) => !arguments.json,
            Self::Simulate(arguments) => !arguments.json,
            Self::Threshold(arguments) => !arguments.json,
            Self::Map(arguments) => !arguments.json,
            _ => false,
        }
    }
}
