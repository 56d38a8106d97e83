//! A square matrix with no negative entry, held by the entries that may be positive.

use super::classes::places;
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

#[derive(Clone, Debug)]
pub(super) struct Entry<A> {
    pub column: usize,
    pub value: Real<A>,
}

#[derive(Clone, Debug)]
pub(super) struct Matrix<A> {
    pub rows: Vec<Vec<Entry<A>>>,
}

impl<A: Arithmetic> Matrix<A> {
    /// Pays for a pass over the entries.
    pub fn affords_pass(&self) -> bool {
        budget::affords(self.rows.iter().map(|row| 40 + 12 * row.len() as u64).sum())
    }

    pub fn times(&self, vector: &[Real<A>]) -> Vec<Real<A>> {
        if !self.affords_pass() {
            return vec![Real::undefined(); self.rows.len()];
        }
        let mut terms = Vec::new();
        let product = |row: &Vec<Entry<A>>| {
            terms.clear();
            terms.extend(row.iter().map(|entry| &entry.value * &vector[entry.column]));
            Real::sum(&terms)
        };
        self.rows.iter().map(product).collect()
    }

    pub fn transposed(&self) -> Self {
        let mut rows = vec![Vec::new(); self.rows.len()];
        for (column, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|entry| rows[entry.column].push(Entry { column, value: entry.value.clone() }));
        }
        Self { rows }
    }

    /// The rows and columns of these indices.
    pub fn among(&self, members: &[usize]) -> Self {
        let places = places(self.rows.len(), members);
        let kept = |entry: &Entry<A>| Some(Entry { column: places[entry.column]?, value: entry.value.clone() });
        Self { rows: members.iter().map(|i| self.rows[*i].iter().filter_map(kept).collect()).collect() }
    }

    pub fn sources(&self) -> Vec<Vec<usize>> {
        self.rows.iter().map(|row| row.iter().map(|entry| entry.column).collect()).collect()
    }
}
