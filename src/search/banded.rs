//! Gaussian elimination with partial pivoting for the banded systems of collocation.
//!
//! The unknowns come in order along the mesh: a knot's, a piece's inner ones, the next knot's. One more, the
//! parameter, appears everywhere. Each row touches one piece only, so one sweep eliminates piece after piece.

use super::rows::Rows;

/// For `m` components, each with 2 unknowns at a knot and 4 inside a piece. A row has `2m` columns for the left knot, `4m` inner
/// ones and `2m` for the right knot, and then the parameter and the right side.
pub(super) struct Sweep {
    components: usize,
    /// Rows that are not yet pivots.
    active: Rows<f64>,
    /// `6m` for each piece, in triangular order. Their diagonals are 1, and not stored.
    pivots: Rows<f64>,
}

/// The solution: each piece's left knot and inner unknowns, then the last knot's, and the parameter.
pub(super) struct Solution {
    pub unknowns: Vec<f64>,
    pub parameter: f64,
}

impl Sweep {
    pub fn new(components: usize, pieces: usize) -> Self {
        let (width, mut pivots) = (8 * components + 2, Rows::new(8 * components + 2));
        pivots.cells.reserve((6 * pieces + 3) * components * width);
        Self { components, active: Rows::new(width), pivots }
    }

    /// Adds a row, and returns its columns of unknowns, which are 0.
    #[inline]
    pub fn push(&mut self, by_parameter: f64, right_side: f64) -> &mut [f64] {
        let (start, columns) = (self.active.cells.len(), 8 * self.components);
        self.active.cells.resize(start + columns, 0.0);
        self.active.push([by_parameter, right_side]);
        &mut self.active.cells[start..start + columns]
    }

    /// Eliminates the given columns, in rising order. `sizes` are the unknowns' expected magnitudes, by which pivots are compared.
    fn eliminate(&mut self, columns: impl Iterator<Item = usize>, sizes: &[f64]) {
        // Short rows go faster if the compiler knows their width, and that the pivot is a copy which no row overlaps.
        match self.components {
            1 => self.eliminate_with(&mut [0.0; 10], columns, sizes),
            2 => self.eliminate_with(&mut [0.0; 18], columns, sizes),
            3 => self.eliminate_with(&mut [0.0; 26], columns, sizes),
            _ => self.eliminate_with(&mut vec![0.0; self.active.width()], columns, sizes),
        }
    }

    /// `pivot` is room for one row.
    #[inline(always)]
    fn eliminate_with(&mut self, pivot: &mut [f64], columns: impl Iterator<Item = usize>, sizes: &[f64]) {
        let (active, width) = (&mut self.active.cells, pivot.len());
        for row in active.chunks_exact_mut(width) {
            let larger = |largest: f64, (a, size): (&f64, &f64)| {
                if (a * size).abs() > largest { (a * size).abs() } else { largest }
            };
            let scale = 1.0 / row.iter().zip(&sizes[..width - 1]).fold(1e-300, larger);
            row.iter_mut().for_each(|a| *a *= scale);
        }
        for column in columns {
            let larger = |best: (usize, f64), (k, row): (usize, &[f64])| {
                if row[column].abs() > best.1 { (k, row[column].abs()) } else { best }
            };
            let best = width * active.chunks_exact(width).enumerate().fold((0, 0.0), larger).0;
            let (scale, last) = (1.0 / active[best + column], active.len() - width);
            active[best + column] = 0.0;
            pivot.iter_mut().zip(&active[best..][..width]).for_each(|(p, a)| *p = a * scale);
            self.pivots.cells.extend_from_slice(pivot);
            active.copy_within(last..last + width, best);
            active.truncate(last);
            // The pivot is 0 up to its column, which only long rows gain by skipping.
            let skipped = if width > 26 { column } else { 0 };
            for row in active.chunks_exact_mut(width) {
                let factor = row[column];
                if factor != 0.0 {
                    row[skipped..].iter_mut().zip(&pivot[skipped..]).for_each(|(a, p)| *a -= factor * p);
                    row[column] = 0.0;
                }
            }
        }
    }

    /// Finishes a piece whose `6m` rows have been pushed. What remains speaks of its right knot, which becomes the left.
    pub fn advance(&mut self, sizes: &[f64]) {
        let m = self.components;
        self.eliminate(0..6 * m, sizes);
        for row in self.active.cells.chunks_exact_mut(8 * m + 2) {
            row.copy_within(6 * m..8 * m, 0);
            row[6 * m..8 * m].fill(0.0);
        }
    }

    /// `None` unless exactly enough rows remain for the last knot and the parameter.
    pub fn solve(mut self, sizes: &[f64]) -> Option<Solution> {
        let m = self.components;
        let (by_parameter, right_side) = (8 * m, 8 * m + 1);
        if self.active.count() != 2 * m + 1 {
            return None;
        }
        self.eliminate((0..2 * m).chain([by_parameter]), sizes);
        let count = self.pivots.count() - 1;
        let (parameter, mut unknowns) = (self.pivots[count][right_side], vec![0.0; count + 8 * m]);
        for index in (0..count).rev() {
            let (row, column) = (&self.pivots[index], index % (6 * m));
            let known: f64 = row[column + 1..8 * m].iter().zip(&unknowns[index + 1..]).map(|(a, x)| a * x).sum();
            unknowns[index] = row[right_side] - row[by_parameter] * parameter - known;
        }
        unknowns.truncate(count);
        Some(Solution { unknowns, parameter })
    }
}
