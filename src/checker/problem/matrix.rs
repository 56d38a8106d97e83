//! Reads a square matrix from text: rows parted by `;` or new lines, and entries by spaces or commas.

use crate::checker::limits;
use crate::checker::number::Span;
use crate::checker::text::quoted;

pub(super) fn rows(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\n', '\r']).filter(|row| !row.trim().is_empty())
}

/// An entry that is missing between two commas is kept, as an empty one.
pub(super) fn cells(row: &str) -> impl Iterator<Item = &str> {
    row.split(',').flat_map(|part| part.trim().is_empty().then_some("").into_iter().chain(part.split_whitespace()))
}

/// The number of its stages. The error continues a sentence that starts with its key.
pub(super) fn size(text: &str) -> Result<usize, String> {
    let count = rows(text).count();
    if count == 0 || text.contains('(') {
        return Err("is no matrix; write its rows like \"0.2 0; 0.4 0.5\" (only the command reads matrix(FILE))".into());
    } else if count > limits::STAGES {
        return Err(format!("has {count} rows, and at most {} stages fit; merge some", limits::STAGES));
    }
    match rows(text).map(|row| cells(row).count()).enumerate().find(|(_, length)| *length != count) {
        Some((row, length)) => Err(format!(
            "has {count} {}, but row {} has {length} {}; make it square, with `;` between rows and a point for decimals",
            if count == 1 { "row" } else { "rows" },
            row + 1,
            if length == 1 { "column" } else { "columns" }
        )),
        None => Ok(count),
    }
}

/// A number or range that is not negative. The error continues a sentence that ends with the entry's place.
pub(super) fn entry(text: &str) -> Result<Span, String> {
    match text.parse::<Span>() {
        Ok(span) if span.lo.sign().is_ge() => Ok(span),
        Ok(_) => Err(format!("{} is negative; make it 0 or more", quoted(text))),
        Err(_) if text.is_empty() => Err("the entry is missing; write 0 for no transition".into()),
        Err(error) => Err(format!("{} {error}", quoted(text))),
    }
}
