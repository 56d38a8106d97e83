//! `lindet batch`: streams rows through all cores, in order.

mod answer;
mod defaults;
pub mod output;

use crate::effort::Effort;
use crate::failure::Failure;
use crate::notes::ASSUMPTIONS;
use crate::progress::Bar;
use crate::table::decimals::Decimal;
use crate::table::parameters::Layout;
use crate::table::rows::Rows;
use crate::table::source::Address;
use answer::Answerer;
use clap::Args;
use csv::ByteRecord;
use defaults::Defaults;
use rayon::prelude::*;
use std::io::{IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

const MOST_ROWS: usize = 16_384;
const MOST_BYTES: usize = 4 << 20;

#[derive(Args)]
pub struct Arguments {
    /// A model's name, or a problem file that fills in what the table lacks
    #[arg(value_name = "MODEL|FILE")]
    model: String,
    /// The table or workbook (standard input if left out), and KEY=VALUE words that fill in what it lacks
    #[arg(value_name = "TABLE.csv|KEY=VALUE")]
    words: Vec<String>,
    /// Print one certificate a line, which `lindet verify` re-checks
    #[arg(long)]
    json: bool,
    /// The decimal mark, if the table's first rows do not show it
    #[arg(long)]
    decimal: Option<Decimal>,
    #[command(flatten)]
    effort: Effort,
}

impl Arguments {
    /// The table, and the parameters that fill it in.
    fn sources(&self) -> Result<(Address, Defaults), Failure> {
        let (words, tables): (Vec<_>, Vec<_>) =
            self.words.iter().cloned().partition(|word| word.contains('=') && !Path::new(word).is_file());
        if let [first, second, ..] = &tables[..] {
            return Err(Failure::BadInput(format!(
                "`{first}` and `{second}` are both taken for tables; give one, and key=value words"
            )));
        }
        let table = Address::new(Path::new(""), tables.first().map_or("-", String::as_str));
        Ok((table, Defaults::new(&self.model, &words)?))
    }
}

/// Rows that were read together, and the fault that ended them. Their buffers are used again.
#[derive(Default)]
struct Chunk {
    rows: Vec<ByteRecord>,
    count: usize,
    fault: Option<String>,
}

impl Chunk {
    fn fill(&mut self, source: &mut Rows, wanted: usize) {
        let mut bytes = 0;
        self.rows.iter_mut().filter(|row| row.as_slice().len() > 1024).for_each(|row| *row = ByteRecord::new());
        self.rows.resize_with(wanted.max(self.rows.len()), ByteRecord::new);
        self.count = 0;
        while self.count < wanted && bytes < MOST_BYTES {
            match source.read(&mut self.rows[self.count]) {
                Ok(true) => (bytes, self.count) = (bytes + self.rows[self.count].as_slice().len(), self.count + 1),
                end => return self.fault = end.err(),
            }
        }
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (table, defaults) = arguments.sources()?;
    let path = &table.file;
    let stream = table.open().map_err(|fault| Failure::in_file(path, fault))?;
    if let Some(sheet) = stream.sheet.as_ref().filter(|_| table.sheet.is_none()) {
        ASSUMPTIONS.add(format!("{}: read sheet `{sheet}`", path.display()));
    }
    let (mut layout, mut source) =
        Layout::read(stream, &defaults.draft).map_err(|fault| Failure::in_file(path, fault))?;
    layout.doubts(&defaults.draft).into_iter().for_each(|doubt| ASSUMPTIONS.add(doubt));
    layout.decimal = arguments.decimal.unwrap_or(layout.decimal);
    let is_shown = std::io::stdout().is_terminal();
    let answerer = Answerer::new(layout, defaults, path, arguments.effort.options()?, arguments.json, is_shown)?;
    out.write_all(&answerer.header())?;

    let (bar, size) = (Bar::counting("rows", !is_shown), path.metadata().map_or(0, |file| file.len()));
    let (mut current, mut next, mut wanted) = (Chunk::default(), Chunk::default(), 4 * rayon::current_num_threads());
    let (mut total, mut bad) = (0, 0);
    current.fill(&mut source, wanted);
    while current.count > 0 {
        let (started, rows) = (Instant::now(), &current.rows[..current.count]);
        let answer = || rows.par_chunks(1 + rows.len() / 128).map(|rows| answerer.rows(rows)).collect::<Vec<_>>();
        // The next rows are read while these are answered. A pipe may keep them waiting, so these are written first.
        let answers = if size > 0 { rayon::join(|| next.fill(&mut source, wanted), answer).1 } else { answer() };
        let written: usize = answers.iter().map(|answer| answer.0.len()).sum();
        for (bytes, faults) in answers {
            out.write_all(&bytes)?;
            bad += faults;
        }
        out.flush()?;
        total += rows.len();
        bar.count(total, rows[0].position().filter(|_| size > 0).map(|position| position.byte() as f64 / size as f64));
        if current.fault.is_some() {
            break;
        }
        // Slow rows and long reports come in smaller chunks, so that output keeps flowing and memory stays small.
        let is_light = started.elapsed() < Duration::from_millis(400) && written < MOST_BYTES;
        wanted = if is_light { 2 * wanted } else { wanted / 2 }.min(MOST_ROWS).max(rayon::current_num_threads());
        if size == 0 {
            next.fill(&mut source, wanted);
        }
        std::mem::swap(&mut current, &mut next);
    }
    match current.fault {
        Some(fault) => Err(Failure::in_file(path, fault)),
        None if bad > 0 => {
            Err(Failure::Unmet(format!("{bad} of {total} rows are bad; each gives its reason in `error`")))
        }
        None => Ok(()),
    }
}
