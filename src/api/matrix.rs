//! Stage matrices from numbers.

use super::parameter::Parameter;
use crate::checker::text::pad_whole;
use std::fmt;

/// A square matrix of transitions. Entry `(i, j)` leads from stage `j` to stage `i`. Its shape and signs are checked when the problem is built.
///
/// ```
/// # use lindet::{Matrix, Parameter};
/// let stays = Matrix::from([[0.2, 0.0], [0.4, 0.5]].map(|row| row.map(Parameter::decimal)));
/// assert_eq!(stays.to_string(), "0.2,0;0.4,0.5");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    rows: Vec<Vec<Parameter>>,
}

impl Matrix {
    /// From its rows.
    ///
    /// ```
    /// assert_eq!(lindet::Matrix::from_rows(vec![vec![0, 4], vec![0, 0]]).to_string(), "0,4;0,0");
    /// ```
    pub fn from_rows(rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Parameter>>>) -> Self {
        Self { rows: rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect() }
    }

    /// From a function of the row and the column, both counted from 0.
    ///
    /// ```
    /// let ageing = lindet::Matrix::from_fn(3, |to, from| u8::from(to == from + 1));
    /// assert_eq!(ageing.to_string(), "0,0,0;1,0,0;0,1,0");
    /// ```
    pub fn from_fn<P: Into<Parameter>>(stages: usize, mut entry: impl FnMut(usize, usize) -> P) -> Self {
        // One row too many is enough to be refused.
        let stages = stages.min(crate::limits::STAGES + 1);
        Self { rows: (0..stages).map(|to| (0..stages).map(|from| entry(to, from).into()).collect()).collect() }
    }
}

impl<P: Into<Parameter>, const STAGES: usize> From<[[P; STAGES]; STAGES]> for Matrix {
    fn from(rows: [[P; STAGES]; STAGES]) -> Self {
        Self::from_rows(rows)
    }
}

/// As a problem file has it.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A blank row would be skipped, so an empty one is written as missing entries.
        let row = |row: &Vec<Parameter>| match row.is_empty() {
            true => ",".to_string(),
            false => row.iter().map(Parameter::to_string).collect::<Vec<_>>().join(","),
        };
        pad_whole(f, &self.rows.iter().map(row).collect::<Vec<_>>().join(";"))
    }
}
