//! A class in plain doubles, to guess its decay rate. Nothing here is believed.

use super::block::Block;
use super::doubles::{Doubles, NEGLIGIBLE, PerronVectors, dot};
use crate::checker::number::{Arithmetic, Real};

pub(super) struct RoughClass {
    stays: Doubles,
    moves: Doubles,
    /// Those of the last matrix, which start the search for the next.
    vectors: Option<PerronVectors>,
}

impl RoughClass {
    pub fn new<A: Arithmetic>(block: &Block<A>) -> Self {
        let count = block.rows.len();
        let [mut stays, mut moves] = [(); 2].map(|()| vec![vec![0.0; count]; count]);
        let estimate = |entry: &Option<Real<A>>| {
            entry.as_ref().map(|entry| entry.0.estimate()).filter(|entry| *entry > NEGLIGIBLE).unwrap_or(0.0)
        };
        for (to, row) in block.rows.iter().enumerate() {
            for own in row {
                (stays[to][own.from], moves[to][own.from]) = (estimate(&own.stays), estimate(&own.moves));
            }
        }
        Self { stays: Doubles { rows: stays }, moves: Doubles { rows: moves }, vectors: None }
    }

    /// The Perron root at one value of `k̄`, and its slope in `k̄`.
    pub fn root_and_slope(&mut self, generating: f64) -> Option<(f64, f64)> {
        let row = |(stays, moves): (&Vec<f64>, &Vec<f64>)| {
            stays.iter().zip(moves).map(|(stays, moves)| stays + generating * moves).collect()
        };
        let matrix = Doubles { rows: self.stays.rows.iter().zip(&self.moves.rows).map(row).collect() };
        let (root, vectors) = matrix.perron(self.vectors.take())?;
        let PerronVectors { right, left } = self.vectors.insert(vectors);
        Some((root, dot(left, &self.moves.times(right)) / dot(left, right)))
    }
}
