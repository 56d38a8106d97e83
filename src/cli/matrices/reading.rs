//! Reads the matrix in one table.

use super::cells::{self, is_blank, is_entry, is_plain};
use super::labels::{self, is_default, is_numbering, unmatched};
use super::layout::Layout;
use super::margins;
use super::marks::Marks;
use crate::table::cells::{is_among, rough, shown};
use crate::table::decimals::Decimal;
use crate::table::rows::Separator;
use crate::table::source::Text;
use lindet::limits::STAGES;

pub struct Matrix {
    /// By row, with decimal points. The columns are in the order of the rows.
    pub entries: Vec<Vec<String>>,
    /// The stages' labels, which may only count them.
    pub labels: Option<Vec<String>>,
    /// Whether the file has its rows in another order than its columns, so that it gives the stages no order.
    pub is_shuffled: bool,
    pub marks: Marks,
    /// The file and the sheet, for messages.
    pub place: String,
    /// What was read and what was skipped.
    pub account: String,
}

impl Matrix {
    pub fn read(source: &Text, place: String) -> Result<Self, String> {
        let (mut rows, separator) = cells::split(source)?;
        let is_spaced = separator == Separator::Spaces;
        let skipped = match &margins::strip(&mut rows, is_spaced)[..] {
            [] => String::new(),
            [line] => format!("; skipped the text on line {line}"),
            lines => format!("; skipped {} lines of text", lines.len()),
        };
        let mut layout = Layout::new(rows).map_err(|fault| fault + &skipped)?;
        let size = layout.body.len();
        if size > STAGES {
            return Err(format!("it has {size} stages; use at most {STAGES}"));
        }
        let marks = Marks::of(&layout.body, separator);
        check_entries(&mut layout, is_spaced)?;
        let Layout { body, row_labels, column_labels } = layout;
        check_labels("row", row_labels.as_deref().unwrap_or_default())?;
        check_labels("column", column_labels.as_deref().unwrap_or_default())?;

        let sides = match (&row_labels, &column_labels) {
            (Some(_), Some(_)) => "first row and column",
            (Some(_), None) => "first column",
            _ => "first row",
        };
        let (labels, places) = paired(row_labels, column_labels)?;
        let mut entries: Vec<_> = body.into_iter().map(|row| row.cells).collect();
        if let Some(places) = &places {
            for row in &mut entries {
                *row = places.iter().map(|place| std::mem::take(&mut row[*place])).collect();
            }
        }
        let mut account = format!("read a {size} × {size} matrix");
        account += &match &labels {
            None => " with no labels".into(),
            Some(labels) if is_default(labels) && labels::starts_at_zero(labels) => {
                format!(", numbered from 0 in its {sides}, so that its 0 is stage 1")
            }
            Some(labels) if is_default(labels) => format!(", numbered in its {sides}"),
            Some(labels) => format!(" with the stages {} in its {sides}", labels::listed(labels)),
        };
        if places.is_some() {
            account += "; put its columns in the order of its rows";
        }
        Ok(Self { entries, labels, is_shuffled: places.is_some(), marks, place, account: account + &skipped })
    }

    /// Labels that do more than count.
    pub fn names(&self) -> Option<&[String]> {
        self.labels.as_deref().filter(|labels| !is_numbering(labels))
    }

    /// The matrix as the library reads it, with the stages at these places first to last.
    pub fn text(&self, places: &[usize]) -> String {
        let row = |i: &usize| places.iter().map(|j| self.entries[*i][*j].as_str()).collect::<Vec<_>>().join(" ");
        places.iter().map(row).collect::<Vec<_>>().join("; ")
    }
}

/// The stages' labels, and the place of each row's column if that is not its own.
type Pairing = (Option<Vec<String>>, Option<Vec<usize>>);

fn paired(rows: Option<Vec<String>>, columns: Option<Vec<String>>) -> Result<Pairing, String> {
    let (Some(beside), Some(above)) = (&rows, &columns) else { return Ok((rows.or(columns), None)) };
    match labels::places(above, beside) {
        Some(places) => Ok((rows, Some(places).filter(|places| !places.is_sorted()))),
        None if is_default(above) && (is_default(beside) || !is_numbering(beside)) => Ok((rows, None)),
        None if is_default(beside) && !is_numbering(above) => Ok((columns, None)),
        None => Err(format!(
            "its rows are labelled {}, but its columns {}; give both the same names",
            unmatched(beside, above),
            unmatched(above, beside)
        )),
    }
}

fn check_labels(side: &str, labels: &[String]) -> Result<(), String> {
    for (place, label) in labels.iter().enumerate() {
        let fault = if label.is_empty() {
            "has no name; name every stage, or none".into()
        } else if labels[..place].contains(label) {
            format!("repeats the name {}; give each stage its own", shown(label))
        } else if is_among(&label.to_lowercase(), "total totals sum sums colsums rowsums") {
            format!("is named {}, and so is no stage; remove it", shown(label))
        } else {
            continue;
        };
        return Err(format!("{side} {} {fault}", place + 1));
    }
    Ok(())
}

/// Leaves each entry as the library reads it.
fn check_entries(layout: &mut Layout, is_spaced: bool) -> Result<(), String> {
    let Layout { body, row_labels, column_labels } = layout;
    let cells = || body.iter().flat_map(|row| &row.cells);
    let decimal = if cells().any(|cell| cell.contains(',')) { Decimal::shown_by(cells()) } else { Decimal::Point };
    let named = |own: &Option<Vec<String>>, other: &Option<Vec<String>>, place: usize| {
        let names = own.iter().chain(other).find(|labels| !is_default(labels));
        format!("{}{}", place + 1, names.map_or(String::new(), |names| format!(" ({})", shown(&names[place]))))
    };
    let size = body.len();
    for (i, row) in body.iter_mut().enumerate() {
        let (line, length) = (row.line, row.cells.len());
        let place = || format!("on line {line}, row {}", named(row_labels, column_labels, i));
        // Among spaces, nothing shows which cell is missing.
        if is_spaced && length < size {
            return Err(format!("{} has {length} entries for {size} columns; write 0 for none", place()));
        }
        row.cells.resize(size, String::new());
        for (j, cell) in
            row.cells.iter_mut().enumerate().filter(|(_, cell)| decimal == Decimal::Comma || !is_plain(cell))
        {
            *cell = entry(cell, decimal)
                .map_err(|fault| format!("{}, column {} {fault}", place(), named(column_labels, row_labels, j)))?;
        }
    }
    Ok(())
}

fn entry(cell: &str, decimal: Decimal) -> Result<String, String> {
    let fault = if cell.is_empty() {
        return Err("is empty; write 0 if there is no such transition".into());
    } else if is_blank(cell) {
        "a missing value; write 0 if there is no such transition, or a range such as 0.1..0.3"
    } else if cell.starts_with('=') {
        "a formula that sums up its column or was never calculated; remove it, or save its value"
    } else if !is_entry(cell) {
        "which is no number; write one like 0.25, 1e-9 or 2/3, with no percent sign or separator of thousands"
    } else if cell.split("..").filter_map(rough).any(|end| end < 0.0) {
        "which is negative; entries are 0 or more"
    } else {
        let number = decimal.number(cell.into()).map_err(|fault| format!("cannot be read: {fault}"))?;
        for end in number.split("..").filter(|end| end.contains(',')) {
            lindet::read_number(end).map_err(|fault| format!("cannot be read: {fault}"))?;
        }
        return Ok(number.replace(',', ".").replace(char::is_whitespace, ""));
    };
    Err(format!("holds {}, {fault}", shown(cell)))
}
