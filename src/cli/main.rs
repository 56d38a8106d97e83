//! The `lindet` command.

mod arguments;
mod certify;
mod expect;
mod failure;
mod files;
mod input;
mod map;
mod models;
mod plot;
mod progress;
mod simulate;
mod test;
mod threshold;
mod verify;

use arguments::{Arguments, Command};
use clap::Parser;
use failure::Failure;
use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let mut out = std::io::stdout().lock();
    let result = match Arguments::parse().command {
        Command::Certify(arguments) => certify::run(&arguments, &mut out),
        Command::Verify(arguments) => verify::run(&arguments, &mut out),
        Command::Simulate(arguments) => simulate::run(&arguments, &mut out),
        Command::Threshold(arguments) => threshold::run(&arguments, &mut out),
        Command::Map(arguments) => map::run(&arguments, &mut out),
        Command::Test(arguments) => test::run(&arguments, &mut out),
        Command::Models(arguments) => models::run(&arguments, &mut out),
    };
    result.and(out.flush().map_err(Failure::from)).map_or_else(Failure::exit, |()| ExitCode::SUCCESS)
}
