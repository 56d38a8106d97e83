//! Parts a matrix's file into cells, and tells what each looks like.

use crate::table::cells::{is_missing, rough};
use crate::table::rows::{Row, Rows, Separator};
use crate::table::source::Text;
use lindet::limits::STAGES;

/// The separator is found within this many rows and bytes.
const OPENING_ROWS: usize = 60;
const OPENING_BYTES: usize = 128 << 10;
/// The greatest matrix, with ample room for labels, notes and margins.
const MOST_CELLS: usize = 2 * STAGES * STAGES;

/// A decimal with no sign, as nearly every cell is.
pub fn is_plain(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit()) && cell.parse::<f64>().is_ok()
}

/// A number or a range, with either decimal mark.
pub fn is_entry(cell: &str) -> bool {
    let is_number = |text: &str| rough(text).is_some() && !text.starts_with(',') && !text.ends_with(',');
    is_plain(cell) || cell.split_once("..").map_or_else(|| is_number(cell), |(lo, hi)| is_number(lo) && is_number(hi))
}

pub fn is_blank(cell: &str) -> bool {
    cell.is_empty() || is_missing(cell)
}

pub fn is_word(cell: &str) -> bool {
    !is_entry(cell) && !is_blank(cell)
}

/// The rows without their last empty cells, and what parts them.
pub fn split(source: &Text) -> Result<(Vec<Row>, Separator), String> {
    let separator = if source.sheet.is_some() { Separator::Mark(b',') } else { separator(&source.text) };
    let (mut rows, mut cells) = (Vec::new(), 0);
    for row in Rows::new(source.text.as_bytes(), separator).owned() {
        let mut row = row?;
        row.cells.truncate(row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        row.cells.shrink_to_fit();
        cells += row.cells.len();
        if cells > MOST_CELLS || rows.len() > 2 * STAGES {
            return Err(format!("it is larger than a matrix of {STAGES} stages; use fewer"));
        }
        rows.push(row);
    }
    Ok((rows, separator))
}

/// What a separator makes of the first rows.
struct Trial {
    separator: Separator,
    /// The rows in which it frees entries, and the entries in those.
    rows: usize,
    entries: usize,
}

impl Trial {
    fn new(text: &str, separator: Separator) -> Self {
        let mut trial = Self { separator, rows: 0, entries: 0 };
        let opening = &text.as_bytes()[..text.len().min(OPENING_BYTES)];
        for row in Rows::new(opening, separator).owned().map_while(Result::ok).take(OPENING_ROWS) {
            // The spaces in `0.2, 0.4` part nothing.
            let is_padding =
                separator == Separator::Spaces && row.filled().any(|cell| cell.starts_with(',') || cell.ends_with(','));
            let entries = row.filled().filter(|cell| !is_word(cell)).count();
            let holds_data = entries > 1 || row.filled().last().is_some_and(|cell| !is_word(cell));
            if row.cells.len() > 1 && !is_padding && holds_data {
                trial.rows += 1;
                trial.entries += entries;
            }
        }
        trial
    }
}

/// Commas may mark decimals and spaces may stand in names, so the other marks come first.
fn separator(text: &str) -> Separator {
    let [tab, semicolon, bar, comma] = b"\t;|,".map(|mark| Trial::new(text, Separator::Mark(mark)));
    let spaces = Trial::new(text, Separator::Spaces);
    let last = if spaces.entries >= comma.entries { spaces } else { comma };
    [tab, semicolon, bar].into_iter().find(|trial| 2 * trial.rows > last.rows).unwrap_or(last).separator
}
