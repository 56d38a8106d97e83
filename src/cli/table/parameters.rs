//! The layout of a table of parameters: its separator, its header, and the key of each column.

use super::decimals::Decimal;
use super::header::has_row_names;
use super::keys::{self, Parameter};
use super::rows::{Row, Rows, Separator, cell};
use super::source::Stream;
use csv::ByteRecord;
use lindet::Draft;
use std::cmp::Reverse;
use std::io::{self, Read};

/// The layout is found within this many bytes.
const OPENING: u64 = 64 << 10;

pub struct Column {
    /// Its place in a row.
    pub place: usize,
    pub name: String,
    pub key: Option<Parameter>,
}

pub struct Layout {
    pub columns: Vec<Column>,
    pub decimal: Decimal,
    /// The cells that every row must have, where a missing one would shift the others.
    pub width: Option<usize>,
}

impl Layout {
    /// Finds the header, and returns the rows below it.
    pub fn read(mut source: Stream, defaults: &Draft) -> Result<(Self, Rows<'static>), String> {
        let mut opening = Vec::new();
        source.text.by_ref().take(OPENING).read_to_end(&mut opening).map_err(|error| error.to_string())?;
        let marks = if source.sheet.is_some() { &b","[..] } else { b"|,;\t" }.iter().map(|mark| Separator::Mark(*mark));
        // Spaces come last, as they would also part a title that mentions keys.
        let spaced = || {
            header(&opening, [Separator::Spaces], defaults)
                .filter(|found| source.sheet.is_none() && is_headed(&opening, found.1))
        };
        let (separator, above) = header(&opening, marks, defaults).or_else(spaced).ok_or_else(|| {
            format!("no row names a key of {}; add a header with some of {}", defaults.model(), keys::known(defaults))
        })?;
        let mut rows: Vec<_> = readable(&opening, separator).skip(above).collect();
        // The opening may end within its last row.
        let whole = &rows[1..(rows.len() - usize::from(opening.len() as u64 == OPENING)).max(1)];
        // A first column of 1, 2, 3 may well be a parameter's, so only quotes show row names here.
        let is_named =
            rows[0].is_quoted && whole.iter().all(|row| row.is_quoted) && has_row_names(&rows[0], whole, separator);
        if is_named {
            rows[0].cells.insert(0, String::new());
        }
        let (mut given, mut columns) = (Draft::new(defaults.model()), Vec::new());
        for (place, name) in rows[0].cells.iter().enumerate() {
            let key = keys::parameter(defaults, name);
            // Taken for a label, it would leave every row with the default.
            if let Some((twin, _)) =
                defaults.entries().find(|entry| key.is_none() && entry.0.eq_ignore_ascii_case(name))
                && !rows[0].cells.iter().any(|other| other == twin)
            {
                return Err(format!(
                    "in the header, `{name}` differs from the parameter `{twin}` only in letter case, which matters; rename it"
                ));
            }
            key.as_ref()
                .map_or(Ok(()), |key| given.add(&key.name, ""))
                .map_err(|error| format!("in the header, {error}"))?;
            // Spreadsheets leave empty columns behind.
            if rows.iter().any(|row| !row.get(place).is_empty()) {
                columns.push(Column { place, name: name.clone(), key });
            }
        }
        let numeric = || columns.iter().filter(|column| column.key.as_ref().is_some_and(|key| key.is_number));
        let decimal = match source.sheet {
            Some(_) => Decimal::Point,
            None => Decimal::shown_by(rows[1..].iter().flat_map(|row| numeric().map(|column| row.get(column.place)))),
        };
        let width = (is_named || separator == Separator::Spaces).then_some(rows[0].cells.len());
        let mut rows = Rows::new(io::Cursor::new(opening).chain(source.text), separator);
        (0..=above).try_for_each(|_| rows.read(&mut ByteRecord::new()).map(drop))?;
        Ok((Self { columns, decimal, width }, rows))
    }

    /// A sentence for each label that may have been meant to change the problem.
    pub fn doubts(&self, defaults: &Draft) -> Vec<String> {
        let is_read = |name: &str| self.columns.iter().any(|own| own.key.as_ref().is_some_and(|key| key.name == name));
        let doubt = |Column { name, .. }: &Column| {
            if name.eq_ignore_ascii_case("model") {
                return Some(format!("the column `{name}` is only a label; every row is read as {}", defaults.model()));
            }
            let before_unit = name.split(['(', '[']).next()?.trim();
            let meant = keys::parameter(defaults, before_unit).filter(|own| !is_read(&own.name))?.name;
            Some(format!("the column `{name}` is only a label; name it `{meant}` if it holds that parameter"))
        };
        self.columns.iter().filter(|column| column.key.is_none()).filter_map(doubt).collect()
    }

    /// The cells of a row that stand under no column.
    pub fn strays(&self, row: &ByteRecord) -> Vec<String> {
        if row.len() <= self.columns.len() && self.columns.last().is_some_and(|last| last.place < self.columns.len()) {
            return Vec::new();
        }
        let is_stray = |place: &usize| self.columns.binary_search_by_key(place, |column| column.place).is_err();
        (0..row.len())
            .filter(is_stray)
            .map(|place| cell(&row[place]).to_string())
            .filter(|text| !text.is_empty())
            .collect()
    }
}

/// The separator, and the number of rows above the one that names the most keys. With one column, a comma separates nothing.
fn header(
    opening: &[u8],
    separators: impl IntoIterator<Item = Separator>,
    defaults: &Draft,
) -> Option<(Separator, usize)> {
    let candidates = separators.into_iter().flat_map(|separator| {
        readable(opening, separator).take(100).enumerate().map(move |(above, row)| {
            let keys = row.filled().filter(|name| keys::parameter(defaults, name).is_some()).count();
            ((keys, Reverse(above), row.cells.len()), (separator, above))
        })
    });
    candidates.max_by_key(|candidate| candidate.0).filter(|best| best.0.0 > 0).map(|best| best.1)
}

/// The rows up to the end or the first fault.
fn readable(opening: &[u8], separator: Separator) -> impl Iterator<Item = Row> {
    Rows::new(opening, separator).owned().map_while(Result::ok)
}

/// Whether a row of words has about as many as the row below it, as a header does and a sentence need not.
fn is_headed(opening: &[u8], above: usize) -> bool {
    let widths: Vec<_> = readable(opening, Separator::Spaces).skip(above).take(2).map(|row| row.cells.len()).collect();
    matches!(widths[..], [header, row] if row == header || row == header + 1)
}
