//! Which mark a table uses for decimals. `1,234` alone cannot tell, but the table's other numbers may.

use clap::ValueEnum;
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Decimal {
    Point,
    Comma,
}

/// Whether the mark stands where it could separate thousands.
fn may_be_thousands(number: &str, mark: char) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let parts = number.trim().trim_start_matches(['-', '−', '+']).split_once(mark);
    parts.is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && rest.len() == 3 && !whole.starts_with('0') && digits(whole) && digits(rest)
    })
}

fn numbers(cell: &str) -> impl Iterator<Item = &str> {
    cell.split("..").flat_map(|end| end.split('/'))
}

/// Whether the cell is like `1.200`.
pub fn may_have_thousands_point(cell: &str) -> bool {
    numbers(cell).any(|number| may_be_thousands(number, '.'))
}

impl Decimal {
    /// Comma, if some number shows it to mark decimals and none shows a point to.
    pub fn shown_by(cells: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let (mut comma, mut point) = (false, false);
        for cell in cells {
            comma = comma || Self::Comma.shows_in(cell.as_ref());
            point = point || Self::Point.shows_in(cell.as_ref());
        }
        if comma && !point { Self::Comma } else { Self::Point }
    }

    /// Whether the cell has this mark where it can only mark decimals.
    pub fn shows_in(self, cell: &str) -> bool {
        let mark = if self == Self::Point { '.' } else { ',' };
        numbers(cell).any(|number| {
            number.contains(mark)
                && !may_be_thousands(number, mark)
                && number.replace(mark, ".").parse::<lindet::Rational>().is_ok()
        })
    }

    /// A number or range for the library, which takes a comma only where it cannot separate thousands.
    #[inline]
    pub fn number(self, cell: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
        match self {
            Self::Point => Ok(cell),
            Self::Comma if may_have_thousands_point(&cell) => Err(format!(
                "`{cell}` is ambiguous: among decimal commas the point may separate thousands; write it with a comma, or with no mark"
            )),
            Self::Comma => Ok(cell.replace(',', ".").into()),
        }
    }

    /// A matrix written out. Its commas mark decimals if its spaces alone make it square.
    pub fn matrix(self, cell: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
        let rows = || cell.split([';', '\n', '\r']).filter(|row| !row.trim().is_empty());
        let (size, entries) = (rows().count(), || rows().flat_map(str::split_whitespace));
        let is_square = rows().all(|row| row.split_whitespace().count() == size);
        let has_separators =
            cell.contains(['(', '[']) || entries().any(|own| own.ends_with(',') || own.starts_with(','));
        if self == Self::Point || !is_square || has_separators {
            return Ok(cell);
        }
        entries().try_for_each(|entry| self.number(entry.into()).map(drop))?;
        Ok(cell.replace(',', ".").into())
    }

    /// A kernel or formula. Among decimal commas, semicolons separate a kernel's arguments.
    pub fn expression(self, cell: Cow<'_, str>) -> Result<Cow<'_, str>, String> {
        let is_decimal = |window: &[u8]| window[0].is_ascii_digit() && window[1] == b',' && window[2].is_ascii_digit();
        if self == Self::Point
            || !(cell.contains(';') || cell.as_bytes().windows(3).any(is_decimal))
            || cell.replace("..", "").contains('.')
        {
            return Ok(cell);
        }
        let takes_lists = ["sample", "atoms", "lattice", "student", "lognormal"]
            .iter()
            .any(|name| cell.to_lowercase().contains(name));
        if takes_lists && !cell.contains(';') {
            return Err("is ambiguous: a comma may mark decimals or separate arguments; separate them with `;`".into());
        }
        Ok(cell.replace(',', ".").replace(';', ",").into())
    }
}
