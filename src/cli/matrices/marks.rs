//! Whether `1.200` in a matrix is 1.2. A matrix of seeds often has no other number that tells, but the other matrix may.

use crate::table::cells::shown;
use crate::table::decimals::{Decimal, may_have_thousands_point};
use crate::table::rows::{Row, Separator};

/// What a file shows of its decimal mark.
pub struct Marks {
    shown: Option<Decimal>,
    /// Spreadsheets part cells by semicolons where commas mark decimals.
    has_semicolons: bool,
    /// If nothing shows the mark, the first cell whose point may separate thousands, with its place.
    doubtful: Option<String>,
}

impl Marks {
    pub fn of(rows: &[Row], separator: Separator) -> Self {
        let cells = || rows.iter().flat_map(|row| &row.cells);
        let is_shown = |mark: &Decimal| cells().any(|cell| mark.shows_in(cell));
        let mark = [Decimal::Point, Decimal::Comma].into_iter().find(is_shown);
        let doubtful = |(i, row): (usize, &Row)| {
            let j = row.cells.iter().position(|cell| may_have_thousands_point(cell))?;
            Some(format!("on line {}, row {}, column {} holds {}", row.line, i + 1, j + 1, shown(&row.cells[j])))
        };
        // A file that parts its cells by commas has no decimal comma, and nor has a sheet.
        let may_mislead = mark.is_none() && separator != Separator::Mark(b',');
        let doubtful = may_mislead.then(|| rows.iter().enumerate().find_map(doubtful)).flatten();
        Self { shown: mark, has_semicolons: separator == Separator::Mark(b';'), doubtful }
    }

    /// `other` is for the problem's other matrix, if that comes from a file.
    pub fn check(&self, other: Option<&Self>) -> Result<(), String> {
        let reason = match other.and_then(|other| other.shown) {
            Some(Decimal::Comma) => "the other matrix has decimal commas",
            None if self.has_semicolons => "semicolons part the cells",
            _ => return Ok(()),
        };
        self.doubtful.as_ref().map_or(Ok(()), |cell| {
            Err(format!(
                "{cell}, which is ambiguous: {reason}, so the point may separate thousands; remove the point if it does, and otherwise add a 0 at the end"
            ))
        })
    }
}
