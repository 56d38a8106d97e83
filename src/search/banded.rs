//! Gaussian elimination with partial pivoting for the banded systems of collocation.
//!
//! The unknowns come in order along the mesh: a knot's, a piece's inner ones, the next knot's. One more, the
//! parameter, appears everywhere. Each row touches one piece only, so one sweep eliminates piece after piece.

/// Columns for the widest system, of two components: 4 for the left knot, 8 inner, 4 for the right knot, and the two below.
pub(super) const WIDTH: usize = 18;
pub(super) const PARAMETER: usize = 16;
pub(super) const RIGHT_SIDE: usize = 17;

pub(super) type Row = [f64; WIDTH];

/// For `M` components, each with 2 unknowns at a knot and 4 inside a piece.
pub(super) struct Sweep<const M: usize> {
    /// Rows that are not yet pivots.
    active: Vec<Row>,
    /// `6M` for each piece, in triangular order and with unit diagonals.
    pivots: Vec<Row>,
}

/// The solution: each piece's left knot and inner unknowns, then the last knot's, and the parameter.
pub(super) struct Solution {
    pub unknowns: Vec<f64>,
    pub parameter: f64,
}

impl<const M: usize> Sweep<M> {
    pub fn new(pieces: usize) -> Self {
        Self { active: Vec::with_capacity(8 * M + 1), pivots: Vec::with_capacity(6 * M * pieces + 2 * M + 1) }
    }

    pub fn push(&mut self, row: Row) {
        self.active.push(row);
    }

    /// Eliminates the given columns. `sizes` are the unknowns' expected magnitudes, by which pivots are compared.
    fn eliminate(&mut self, columns: impl Iterator<Item = usize>, sizes: &Row) {
        for row in &mut self.active {
            let largest =
                row.iter().zip(sizes).fold(
                    1e-300,
                    |largest: f64, (a, size)| if (a * size).abs() > largest { (a * size).abs() } else { largest },
                );
            let scale = 1.0 / largest;
            row.iter_mut().for_each(|a| *a *= scale);
        }
        for column in columns {
            let best = (1..self.active.len()).fold(0, |best, k| {
                if self.active[k][column].abs() > self.active[best][column].abs() { k } else { best }
            });
            let mut pivot = self.active.swap_remove(best);
            let scale = 1.0 / pivot[column];
            pivot.iter_mut().for_each(|a| *a *= scale);
            for row in &mut self.active {
                let factor = row[column];
                row.iter_mut().zip(&pivot).for_each(|(a, p)| *a -= factor * p);
                row[column] = 0.0;
            }
            self.pivots.push(pivot);
        }
    }

    /// Finishes a piece whose `6M` rows have been pushed. What remains speaks of its right knot, which becomes the left.
    pub fn advance(&mut self, sizes: &Row) {
        self.eliminate(0..6 * M, sizes);
        for row in &mut self.active {
            row.copy_within(6 * M..8 * M, 0);
            row[6 * M..8 * M].fill(0.0);
        }
    }

    /// `None` unless exactly enough rows remain for the last knot and the parameter.
    pub fn solve(mut self, sizes: &Row) -> Option<Solution> {
        (self.active.len() == 2 * M + 1).then_some(())?;
        self.eliminate((0..2 * M).chain([PARAMETER]), sizes);
        let parameter = self.pivots.pop()?[RIGHT_SIDE];
        let mut unknowns = vec![0.0; self.pivots.len() + 8 * M];
        for (index, row) in self.pivots.iter().enumerate().rev() {
            let (column, first) = (index % (6 * M), index - index % (6 * M));
            let known: f64 = (column + 1..8 * M).map(|k| row[k] * unknowns[first + k]).sum();
            unknowns[index] = row[RIGHT_SIDE] - row[PARAMETER] * parameter - known;
        }
        unknowns.truncate(self.pivots.len());
        Some(Solution { unknowns, parameter })
    }
}
