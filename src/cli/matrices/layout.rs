//! Whether a table's first row and first column are labels or entries.
//!
//! The entries must form a square. That alone would take a matrix that has lost a row for one with labels,
//! so numbers count as labels only if something else shows them to be.

use super::cells::{is_blank, is_entry, is_word};
use super::labels::{is_default, is_mesh, places, rises};
use crate::table::cells::{is_among, rough, shown};
use crate::table::rows::Row;

/// Words that head a column of labels.
const CORNERS: &str = "stage stages class classes age ages size sizes state states to from index id name names row \
    rows rowname rownames rn unnamed x mesh midpoint midpoints";

/// The rows of entries, and the labels that stood beside them.
pub struct Layout {
    pub body: Vec<Row>,
    pub row_labels: Option<Vec<String>>,
    pub column_labels: Option<Vec<String>>,
}

impl Layout {
    pub fn new(mut rows: Vec<Row>) -> Result<Self, String> {
        if !rows.iter().any(|row| row.filled().any(is_entry)) {
            return Err("it holds no numbers; put each row of the matrix on a line".into());
        }
        let (height, width) = (rows.len(), rows.iter().map(|row| row.cells.len()).max().unwrap_or(0));
        let side: Vec<_> = rows.iter().map(|row| row.get(0).to_string()).collect();
        let (has_header, has_side) = if height == width {
            let has_both = has_both(&mut rows, &side[1..])?;
            (has_both, has_both)
        } else if height == width + 1 && is_header(&rows, width) {
            (true, false)
        } else if width == height + 1 && is_side(&rows, &side) {
            (false, true)
        } else {
            return Err(not_square(&rows, &side, width));
        };
        let column_labels = has_header.then(|| {
            let header = rows.remove(0);
            (usize::from(has_side)..width).map(|place| header.get(place).to_string()).collect()
        });
        let row_labels = has_side.then(|| rows.iter_mut().map(|row| row.cells.remove(0)).collect());
        Ok(Self { body: rows, row_labels, column_labels })
    }
}

/// Words, perhaps among rising numbers as in `1, 2, 3+`. A slip of the finger among entries is not enough.
fn are_names(labels: &[String]) -> bool {
    labels.iter().any(|label| is_word(label)) && rises(labels)
}

fn are_labels(labels: &[String]) -> bool {
    are_names(labels) || is_default(labels) || is_mesh(labels)
}

/// Whether the last of three or more lines is the sum of the others. `cell` takes a line and a place along it.
fn ends_in_sums<'a>(lines: usize, length: usize, cell: impl Fn(usize, usize) -> &'a str) -> bool {
    let value = |line: usize, place: usize| rough(cell(line, place)).unwrap_or(f64::NAN);
    let is_sum = |place: usize| {
        let sum: f64 = (0..lines - 1).map(|line| value(line, place)).sum();
        (sum - value(lines - 1, place)).abs() <= 1e-9 * sum
    };
    lines > 2 && (0..length).all(is_sum) && (0..length).any(|place| value(lines - 1, place) > 0.0)
}

/// `0,25` alone may have a decimal comma, and no label.
fn may_be_one_number(rows: &[Row]) -> bool {
    matches!(rows, [only] if !only.is_quoted && only.filled().all(|cell| cell.starts_with(|c: char| c.is_ascii_digit()) && !cell.contains('.')))
}

fn is_header(rows: &[Row], width: usize) -> bool {
    let is_quoted = rows[0].is_quoted && !rows[1].is_quoted;
    let has_names_below = rows[1..].iter().all(|row| is_word(row.get(0)));
    (are_labels(&rows[0].cells) || is_quoted)
        && !has_names_below
        && !ends_in_sums(rows.len(), width, |row, column| rows[row].get(column))
}

fn is_side(rows: &[Row], side: &[String]) -> bool {
    let has_names_beside = rows[0].cells.iter().skip(1).all(|cell| is_word(cell));
    are_labels(side)
        && !may_be_one_number(rows)
        && !has_names_beside
        && !side[0].is_empty()
        && !ends_in_sums(rows.len() + 1, rows.len(), |column, row| rows[row].get(column))
}

/// Whether a square table has labels both above and beside its entries. R's short header gets its corner.
fn has_both(rows: &mut [Row], side: &[String]) -> Result<bool, String> {
    let (size, top) = (rows.len(), &rows[0]);
    if size == 1 {
        return Ok(false);
    }
    let agree = |top: &[String]| places(top, side).is_some() && (size > 2 || is_default(side) || are_names(side));
    if top.cells.len() + 1 == size && !top.get(0).is_empty() {
        let is_quoted = rows.iter().all(|row| row.is_quoted);
        let is_short_header = agree(&top.cells) || are_labels(&top.cells) && (are_labels(side) || is_quoted);
        let is_short_header = is_short_header && !may_be_one_number(&rows[1..]);
        if is_short_header {
            rows[0].cells.insert(0, String::new());
        }
        return Ok(is_short_header);
    }
    let (corner, above) = (top.get(0), &top.cells[1..]);
    if is_entry(corner) {
        let is_whole = above.iter().all(|label| rough(label).is_some_and(|value| value.fract() == 0.0));
        let is_striking = is_whole && size > 2 || rough(corner) == Some(0.0) && size > 3 || size > 4;
        return if are_names(above) && are_names(side) && agree(above) {
            Ok(true)
        } else if is_striking && rises(above) && above.iter().all(|label| is_entry(label)) && agree(above) {
            Err("it is ambiguous whether its first row and column are labels or entries; if labels, empty the cell in their corner, and if entries, add the stages' names".into())
        } else if ends_in_sums(size, size, |i, j| rows[i].get(j)) && ends_in_sums(size, size, |j, i| rows[i].get(j)) {
            Err("its last row and column are the sums of the others; remove them, or if they are a stage, add the stages' names".into())
        } else {
            Ok(false)
        };
    }
    let lowered = corner.to_lowercase();
    let words: Vec<_> = lowered.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    if words.iter().find(|word| ["from", "to"].contains(word)) == Some(&"from") {
        return Err(format!(
            "its corner {} says that each row leads from a stage, but each column must; transpose the matrix, or if it is right, empty that cell",
            shown(corner)
        ));
    }
    let is_corner = is_blank(corner) || words.iter().all(|word| is_among(word, CORNERS));
    let are_both = |one: &[String], other: &[String]| are_names(one) || are_labels(one) && rises(other) && size > 2;
    Ok(agree(above)
        || are_names(above) && are_names(side)
        || is_corner && (are_both(above, side) || are_both(side, above)))
}

fn not_square(rows: &[Row], side: &[String], width: usize) -> String {
    let has_header = rows[0].cells.iter().skip(1).any(|cell| is_word(cell)) || rows[0].get(0).is_empty();
    let has_side = side.iter().skip(1).any(|cell| is_word(cell)) || rows[0].get(0).is_empty();
    let body = &rows[usize::from(has_header)..];
    if let Some((place, odd)) = body.iter().enumerate().find(|(_, row)| row.cells.len() != body[0].cells.len()) {
        let [own, first] = [odd, &body[0]].map(|row| row.cells.len() - usize::from(has_side));
        return format!(
            "row {} (line {}) ends at column {own}, and row 1 at column {first}; give each row an entry for each stage, with 0 for none, and nothing else",
            place + 1,
            odd.line
        );
    }
    let columns = body.first().map_or(width, |row| row.cells.len()) - usize::from(has_side);
    if body.len() == columns {
        return format!(
            "the header on line {} does not fit the {columns} columns below it; give each one name, or remove it",
            rows[0].line
        );
    }
    let fix = match body.len().abs_diff(columns) {
        1 if !has_header || !has_side => "; if the first numbers are labels, write them as words such as `age 1`",
        _ => "",
    };
    format!(
        "it has {} rows and {columns} columns of entries, but must be square, with one of each for every stage and no totals{fix}",
        body.len()
    )
}
