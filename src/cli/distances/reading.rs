//! Reads the distances of one table, and writes them as a kernel's term.

use super::choice::{self, Choice, Columns};
use super::summaries::{self, Watch};
use super::{call, names};
use crate::table::cells::{is_missing, is_unit, rough, shown, unit_of};
use crate::table::decimals::Decimal;
use crate::table::grid::Grid;
use crate::table::rows::Separator;
use crate::table::source::Text;
use lindet::Rational;
use lindet::limits::{KERNEL_DISTANCES, NUMBER_DIGITS, PROBLEM_BYTES};

pub struct Reading {
    /// `sample(…)` or `atoms(…)`, with the numbers in it.
    pub term: String,
    /// What was read and what was skipped.
    pub account: String,
}

/// `file` and `arguments` are as the call gave them.
pub fn read(source: &Text, file: &str, arguments: Option<&str>) -> Result<Reading, String> {
    let wanted: Vec<_> =
        arguments.map(choice::names_in).unwrap_or_default().iter().map(|name| name.to_lowercase()).collect();
    // A small whole number picks a column by its place, and must not turn a row that holds it into the header.
    let is_wanted = |cell: &str| wanted.contains(&cell.to_lowercase()) && cell.parse::<u8>().is_err();
    let grid = Grid::new(source, &|cell| is_wanted(cell) || names::is_distance(cell));
    if grid.opening.is_empty() {
        let below = grid.header.as_ref().map_or(String::new(), |header| {
            format!(" below {} on line {}; put one on each line", shown(&header.cells.join(" ")), header.line)
        });
        return Err(grid.rows().find_map(Result::err).unwrap_or(format!("it holds no distances{below}")));
    }
    let columns = Columns { grid: &grid, file };
    let reading = columns.choose(arguments).and_then(|choice| Reader { columns: &columns, choice }.read());
    reading.map_err(|fault| format!("{fault}. {}", columns.list()))
}

/// The cells of a row that has a distance.
struct Entry {
    line: u64,
    distance: String,
    weight: Option<String>,
}

struct Reader<'a> {
    columns: &'a Columns<'a>,
    choice: Choice,
}

impl Reader<'_> {
    fn read(&self) -> Result<Reading, String> {
        self.check_units()?;
        let (entries, skipped) = self.entries()?;
        if entries.is_empty() {
            return Err(format!("it holds no distances in column {}", self.columns.label(self.choice.distances)));
        }
        self.check_unnamed_series(&entries)?;
        check_numbered(&entries)?;
        let mut numbers = Numbers::new(self.columns.grid, &entries);
        let (mut distances, mut weights, mut negative) = (Vec::new(), Vec::new(), 0);
        for Entry { line, distance, weight } in &entries {
            let (text, value) = numbers.read(distance, *line)?;
            if value >= 0.into() {
                distances.push(text);
            } else if self.choice.is_absolute {
                negative += 1;
                distances.push(text.strip_prefix(['-', '−']).map_or_else(|| (-&value).to_string(), String::from));
            } else {
                return Err(self.negative(distance, *line));
            }
            if let Some(weight) = weight {
                weights.push(numbers.weight(weight, *line)?);
            }
        }

        let mut account = format!("read {}", counted(entries.len(), "distance"));
        account += &match (&self.columns.grid.header, self.choice.distances) {
            (None, place) => format!(" from column {} (no header)", place + 1),
            (Some(_), place) => format!(" from column {}", self.columns.label(place)),
        };
        if self.starts_with_bare_zero(&entries) {
            account += &format!(
                ", with the `0` on line {} among them (if that is the column's name, as pandas writes it, replace it by `distance`)",
                entries[0].line
            );
        }
        if self.columns.grid.has_row_names {
            account += " (each row starts with its name)";
        }
        if self.choice.is_absolute {
            account += &format!(", dropping the sign of {negative}");
        }
        let term = match self.choice.weights {
            Some(place) => {
                account += &format!(", weighted by column {} (total {})", self.columns.label(place), numbers.total);
                atoms(&distances, &weights, &numbers.total)?
            }
            None => format!("sample({})", distances.join(",")),
        };
        Ok(Reading { term, account: format!("{account}; skipped {}", counted(skipped, "empty or missing cell")) })
    }

    /// The rows that have a distance, and the number that have none.
    fn entries(&self) -> Result<(Vec<Entry>, usize), String> {
        let (grid, Choice { distances, weights, .. }) = (self.columns.grid, &self.choice);
        let read: Vec<_> = weights.iter().chain([distances]).copied().collect();
        let (mut entries, mut skipped, mut watch, mut previous) = (Vec::new(), 0, Watch::default(), None);
        for row in grid.rows() {
            let row = row?;
            let (line, distance) = (row.line, row.get(*distances));
            let above = previous.replace(line);
            // In a single column, an empty line is an empty cell.
            if let Some(above) = above.filter(|_| grid.width() == 1) {
                skipped += line.saturating_sub(above + 1) as usize;
            }
            if above.is_none() && is_unit(distance) {
                // A row of units may stand below the header.
                continue;
            } else if read.iter().any(|place| row.get(*place).is_empty() || is_missing(row.get(*place))) {
                skipped += 1;
                continue;
            } else if entries.len() == KERNEL_DISTANCES {
                return Err(format!(
                    "it has more than {KERNEL_DISTANCES} distances; bin them, and write {}",
                    call::written(self.columns.file, &["DISTANCE", "COUNT"])
                ));
            }
            watch.see(&row, rough(distance).unwrap_or(f64::NAN), &read)?;
            entries.push(Entry { line, distance: distance.into(), weight: weights.map(|place| row.get(place).into()) });
        }
        watch.finish()?;
        Ok((entries, skipped))
    }

    /// A column that gives each row its unit must give them all the same.
    fn check_units(&self) -> Result<(), String> {
        let grid = self.columns.grid;
        let first_unit = |place: usize| {
            let is_named = self.columns.name(place).to_lowercase().contains("unit");
            let cells = grid.opening.iter().map(|row| row.get(place));
            let mut cells = cells.filter(|cell| !cell.is_empty() && !is_missing(cell)).peekable();
            let first = *cells.peek()?;
            // `M` may be a sex, and `MI` and `IN` may be states.
            cells
                .all(|cell| is_unit(cell) && (is_named || !cell.contains(char::is_uppercase)))
                .then_some((place, first))
        };
        let units: Vec<_> = (0..grid.width()).filter_map(first_unit).collect();
        if units.is_empty() {
            return Ok(());
        }
        for row in grid.rows() {
            let row = row?;
            for (place, first) in units.iter().take_while(|unit| unit.0 < row.cells.len()) {
                let unit = row.get(*place);
                if !unit.eq_ignore_ascii_case(first) && is_unit(unit) {
                    return Err(format!(
                        "on line {}, column {} mixes the units `{unit}` and `{first}`; convert the distances to one unit",
                        row.line,
                        self.columns.label(*place)
                    ));
                }
            }
        }
        Ok(())
    }

    /// pandas heads a column that has no name with `0`.
    fn starts_with_bare_zero(&self, entries: &[Entry]) -> bool {
        self.columns.grid.header.is_none() && entries[0].distance == "0"
    }

    /// pandas would have written a distance of 0 as `0.0`, as it writes one of 4 as `4.0`.
    fn check_unnamed_series(&self, entries: &[Entry]) -> Result<(), String> {
        let rest = || entries[1..].iter().map(|entry| &entry.distance);
        if self.starts_with_bare_zero(entries)
            && rest().all(|cell| cell.contains('.'))
            && rest().any(|cell| cell.ends_with(".0"))
        {
            return Err(format!(
                "it is ambiguous whether the `0` on line {} is a distance or the column's name; write `0.0` or `distance`",
                entries[0].line
            ));
        }
        Ok(())
    }

    fn negative(&self, cell: &str, line: u64) -> String {
        let mut arguments = vec![format!("abs({})", self.columns.argument(self.choice.distances))];
        arguments.extend(self.choice.weights.map(|place| self.columns.argument(place)));
        format!(
            "line {line} holds the negative distance {}; if it marks a missing value, make it NA, and if the column holds signed displacements, write {}",
            shown(cell),
            call::written(self.columns.file, &arguments.iter().map(String::as_str).collect::<Vec<_>>())
        )
    }
}

/// The cells `1,25`, `2,7`, `3,40`, … may be row names and whole distances. A few such cells are taken for decimals.
fn check_numbered(entries: &[Entry]) -> Result<(), String> {
    let parts: Vec<_> = entries.iter().map_while(|entry| entry.distance.split_once(',')).collect();
    let counts_rows = parts.iter().zip(1..).all(|((whole, _), number): (_, usize)| whole.parse() == Ok(number));
    if parts.len() == entries.len().max(5) && counts_rows && parts.iter().any(|part| part.1 != parts[0].1) {
        return Err("it is ambiguous whether its commas mark decimals or follow row names; write decimal points, or name both columns".into());
    }
    Ok(())
}

/// Reads cells exactly, with bounded work.
struct Numbers {
    decimal: Decimal,
    /// Whether the table's other columns show decimal commas, among which a point may separate thousands.
    is_among_commas: bool,
    /// The digits so far, with exponents written out.
    digits: usize,
    /// The sum of the weights so far.
    total: Rational,
}

impl Numbers {
    fn new(grid: &Grid, entries: &[Entry]) -> Self {
        let own = || entries.iter().flat_map(|entry| entry.weight.iter().chain([&entry.distance]));
        let all = own().chain(grid.opening.iter().flat_map(|row| &row.cells));
        // Other columns may hold lists like `1,2`, so they can only raise a doubt. A sheet's numbers have points.
        let is_among_commas = grid.separator != Separator::Mark(b',') && Decimal::shown_by(all) == Decimal::Comma;
        Self { decimal: Decimal::shown_by(own()), is_among_commas, digits: 0, total: 0.into() }
    }

    /// The number's text with a decimal point, and its value.
    fn read(&mut self, cell: &str, line: u64) -> Result<(String, Rational), String> {
        if rough(cell).is_none() {
            return Err(no_number(cell, line));
        }
        let exponents = cell.split('/').filter_map(|part| part.split_once(['e', 'E']));
        let zeros =
            exponents.map(|(_, size)| size.trim().trim_start_matches(['-', '−', '+']).parse::<u16>().unwrap_or(0));
        self.digits += cell.len() + 1 + zeros.map(usize::from).sum::<usize>();
        if self.digits > PROBLEM_BYTES {
            return Err(format!("its numbers have more than {PROBLEM_BYTES} digits; round them"));
        }
        let on_line = |fault: &dyn std::fmt::Display| format!("on line {line}, {fault}");
        if self.is_among_commas {
            Decimal::Comma.number(cell.into()).map_err(|fault| on_line(&fault))?;
        }
        let number = self.decimal.number(cell.into()).map_err(|fault| on_line(&fault))?;
        let value = lindet::read_number(&number).map_err(|fault| on_line(&fault))?;
        Ok((number.replace(',', "."), value))
    }

    fn weight(&mut self, cell: &str, line: u64) -> Result<Rational, String> {
        let (_, weight) = self.read(cell, line)?;
        if weight < 0.into() {
            return Err(format!("line {line} holds the negative count {}; if it is missing, make it NA", shown(cell)));
        }
        self.total = &self.total + &weight;
        // Each new denominator makes the sum longer.
        if cell.contains('/') && self.total.to_string().len() > 200 {
            return Err(format!("by line {line}, the weights are too long to add; write them as decimals"));
        }
        Ok(weight)
    }
}

fn no_number(cell: &str, line: u64) -> String {
    let fix = match unit_of(cell) {
        Some(unit) => {
            format!("has the unit `{unit}`; write numbers alone, all in one unit, and put the unit in the header")
        }
        None if summaries::is_summary(cell) => return summaries::refusal(line, cell),
        None if cell.starts_with('=') => {
            "is a formula that sums up its column or was never calculated; remove it, or save its value".into()
        }
        None if cell.starts_with('#') => "is a comment or a formula's error; correct it, or make it NA".into(),
        None if rough(&cell.replace([' ', '\u{a0}', '\u{202f}', '\'', ','], "")).is_some() => {
            "is ambiguous: it may be several numbers, or have separators of thousands; write one plain number".into()
        }
        None if cell.contains(|c: char| c.is_numeric() && !c.is_ascii()) => {
            "has digits other than 0 to 9; retype it".into()
        }
        None => "is no number; correct it, or make it NA if it is missing".into(),
    };
    format!("line {line} holds {}, which {fix}", shown(cell))
}

/// Each distance with its exact share of the total weight.
fn atoms(distances: &[String], weights: &[Rational], total: &Rational) -> Result<String, String> {
    if *total == 0.into() {
        return Err("every count is 0, so it holds no distances".into());
    }
    let written = total.to_string();
    let (top, bottom) = written.split_once('/').unwrap_or((&written, "1"));
    let inverse = format!("{bottom}/{top}").parse::<Rational>().ok().filter(|_| written.len() < NUMBER_DIGITS / 4);
    let inverse = inverse.ok_or("the weights are too long to add; round them")?;
    let (mut atoms, mut length) = (Vec::new(), 0);
    for (distance, weight) in distances.iter().zip(weights).filter(|(_, weight)| **weight != 0.into()) {
        let atom = format!("{distance}:{}", weight * &inverse);
        length += atom.len();
        if length > PROBLEM_BYTES {
            return Err(format!("its weighted distances take more than {PROBLEM_BYTES} bytes; round or bin them"));
        }
        atoms.push(atom);
    }
    Ok(format!("atoms({})", atoms.join(",")))
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
