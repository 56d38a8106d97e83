//! The `lindet` command.

mod arguments;
mod batch;
mod case;
mod certify;
mod distances;
mod effort;
mod encoding;
mod expect;
mod export;
mod failure;
mod files;
mod input;
mod junit;
mod map;
mod matrices;
mod models;
mod notes;
mod progress;
mod sensitivity;
mod simulate;
mod table;
mod test;
mod threshold;
mod verify;

use arguments::{Arguments, Command};
use clap::CommandFactory;
use failure::Failure;
use std::io::Write;
use std::process::ExitCode;
use table::workbook;

fn main() -> ExitCode {
    let word = |place| std::env::args_os().nth(place).and_then(|word| word.into_string().ok());
    if word(1).as_deref() == Some(workbook::CONVERTER) {
        return workbook::convert(&word(2).unwrap_or_default(), word(3).as_deref());
    }
    let Arguments { command, encoding } = Arguments::read();
    if let Some(encoding) = encoding {
        encoding::GIVEN.get_or_init(|| encoding);
    }
    let (mut out, prints_text_report) = (std::io::stdout().lock(), command.prints_text_report());
    let result = match command {
        Command::Certify(arguments) => certify::run(&arguments, &mut out),
        Command::Verify(arguments) => verify::run(&arguments, &mut out),
        Command::Export(arguments) => export::run(&arguments, &mut out),
        Command::Simulate(arguments) => simulate::run(&arguments, &mut out),
        Command::Threshold(arguments) => threshold::run(&arguments, &mut out),
        Command::Map(arguments) => map::run(&arguments, &mut out),
        Command::Batch(arguments) => batch::run(&arguments, &mut out),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "lindet", &mut script);
            out.write_all(&script).map_err(Failure::from)
        }
        Command::Test(arguments) => test::run(&arguments, &mut out),
        Command::Models(arguments) => models::run(&arguments, &mut out),
    };
    // Nothing more can be done if standard error is closed.
    let _ = notes::ASSUMPTIONS.write("lindet: note: ", &mut std::io::stderr());
    let result = if prints_text_report && !matches!(result, Err(Failure::BadInput(_))) {
        result.and(notes::READINGS.write("\n", &mut out).map_err(Failure::from))
    } else {
        let _ = notes::READINGS.write("lindet: note: ", &mut std::io::stderr());
        result
    };
    result.and(out.flush().map_err(Failure::from)).map_or_else(Failure::exit, |()| ExitCode::SUCCESS)
}
