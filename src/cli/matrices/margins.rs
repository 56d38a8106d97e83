//! Takes away what stands around a matrix and its labels: titles, comments, footnotes and empty columns.

use super::cells::{is_entry, is_word};
use super::labels;
use crate::table::rows::Row;

/// Returns the lines of the text that was skipped.
pub fn strip(rows: &mut Vec<Row>, is_spaced: bool) -> Vec<u64> {
    let data = || rows.iter().filter(|row| is_data(row));
    let left = data().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
    let frame = Frame { left, right: data().map(|row| row.cells.len()).max().unwrap_or(0), is_spaced };

    // NumPy writes the header as a comment.
    if let Some(at) = rows.iter().position(|row| !is_comment(row)).and_then(|first| first.checked_sub(1)) {
        let names = uncommented(&rows[at]);
        if frame.is_header(&names) && names.cells.len() == frame.right && rows[at + 1].filled().all(is_entry) {
            rows[at] = names;
        }
    }
    let mut skipped: Vec<_> = rows.extract_if(.., |row| is_comment(row)).map(|row| row.line).collect();
    let titles = (0..rows.len()).take_while(|at| frame.is_title(&rows[*at], &rows[at + 1..])).count();
    skipped.extend(rows.drain(..titles).map(|row| row.line));
    while let [top, .., last] = &rows[..]
        && frame.is_footnote(last, top)
    {
        skipped.extend(rows.pop().map(|row| row.line));
    }
    drop_columns(rows);
    skipped.sort_unstable();
    skipped
}

/// The columns that the rows of data span.
struct Frame {
    left: usize,
    right: usize,
    is_spaced: bool,
}

impl Frame {
    fn width(&self) -> usize {
        self.right - self.left
    }

    /// R leaves out the cell above the rows' names.
    fn fits(&self, row: &Row) -> bool {
        row.cells.len() == self.right || row.cells.len() + 1 == self.right
    }

    fn is_header(&self, row: &Row) -> bool {
        self.fits(row) && row.filled().count() > 1 && row.filled().all(is_word) && !self.is_sentence(row)
    }

    /// Among spaces, a title may happen to have a word for each column.
    fn is_sentence(&self, row: &Row) -> bool {
        self.is_spaced && !row.is_quoted && row.filled().any(|cell| cell.eq_ignore_ascii_case("matrix"))
    }

    fn is_title(&self, row: &Row, below: &[Row]) -> bool {
        let (filled, words) = (row.filled().count(), row.filled().filter(|cell| is_word(cell)).count());
        if !row.filled().next().is_some_and(is_word) || words == 1 && filled > 2 {
            return false;
        }
        let is_above_header = below.iter().take_while(|row| !is_data(row)).any(|row| self.is_header(row));
        // A header with too many names is a fault, and no title.
        let is_misfit = !self.fits(row) && (self.is_spaced || filled + 1 < self.width());
        filled == 1 && self.width() > 1 || is_misfit || is_above_header || self.is_sentence(row)
    }

    /// A stage's name with no entries beside it is none.
    fn is_footnote(&self, row: &Row, top: &Row) -> bool {
        let is_short = row.filled().count() < self.width();
        let is_prose = self.is_spaced && !is_data(row) && !self.fits(row);
        let starts_with_new_word =
            row.filled().next().is_some_and(|first| is_word(first) && top.filled().all(|name| name != first));
        starts_with_new_word && (is_prose || row.filled().all(is_word) && (is_short || self.is_spaced))
    }
}

/// Its first cells are enough to tell.
fn is_data(row: &Row) -> bool {
    let first = || row.filled().take(40);
    !is_comment(row) && 2 * first().filter(|cell| is_word(cell)).count() <= first().count()
}

/// `#N/A` and `#DIV/0!` start none.
fn is_comment(row: &Row) -> bool {
    let rest = row.get(0).strip_prefix('#');
    rest.is_some_and(|rest| rest.is_empty() || rest.contains(|c: char| c == ' ' || c.is_lowercase()))
}

fn uncommented(row: &Row) -> Row {
    let first = Some(row.get(0).trim_start_matches(['#', ' '])).filter(|first| !first.is_empty());
    Row { cells: first.map(String::from).into_iter().chain(row.cells[1..].iter().cloned()).collect(), ..*row }
}

/// Drops the empty columns, a caption such as `to` at the side, and the numbers that a data frame puts before its names.
fn drop_columns(rows: &mut [Row]) {
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let column = |place: usize| rows.iter().map(move |row| row.get(place));
    let mut kept: Vec<_> = (0..width).filter(|place| column(*place).any(|cell| !cell.is_empty())).collect();
    if let [first, second, _, ..] = kept[..]
        && rows.len() > 2
        && column(second).skip(1).all(is_word)
    {
        let is_caption = matches!(column(first).filter(|cell| !cell.is_empty()).collect::<Vec<_>>()[..], [only] if only.eq_ignore_ascii_case("to"));
        let is_index = labels::is_default(&column(first).skip(1).map(String::from).collect::<Vec<_>>());
        if is_caption || is_index && rows[0].get(first).is_empty() {
            kept.remove(0);
        }
    }
    for row in rows {
        let places = kept.iter().take_while(|place| **place < row.cells.len()).copied().collect::<Vec<_>>();
        row.cells = places.into_iter().map(|place| std::mem::take(&mut row.cells[place])).collect();
    }
}
