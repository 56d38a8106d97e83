//! The commands and the arguments they share.

use crate::failure::Failure;
use crate::{batch, certify, map, models, simulate, test, threshold, verify};
use clap::{Args, Parser, Subcommand};
use lindet::Options;
use std::sync::LazyLock;

/// Proves how fast a biological invasion spreads, and whether the linear formula is right.
#[derive(Parser)]
#[command(name = "lindet", version = VERSION.as_str(), arg_required_else_help = true, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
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

/// How hard to try.
#[derive(Args)]
pub struct Effort {
    /// Significant digits of each value, up to 1000 (default 12, and 3 for a nonlinear speed)
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    /// Use the theorems alone, with no search for barriers
    #[arg(long)]
    no_barrier: bool,
    /// Bound on the work for ranges, in parts of the simplest kind (default 10000)
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=i64::from(lindet::limits::BUDGET)))]
    budget: Option<u32>,
}

impl Effort {
    pub fn options(&self) -> Result<Options, Failure> {
        let options = self.budget.into_iter().fold(Options::default().barriers(!self.no_barrier), Options::budget);
        Ok(self.digits.map_or(Ok(options.clone()), |digits| options.digits(digits))?)
    }
}
