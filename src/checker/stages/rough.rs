//! A class in plain doubles, to guess its decay rate. Nothing here is believed.

use super::block::Block;
use super::doubles::{Doubles, NEGLIGIBLE, PerronVectors, dot};
use crate::checker::number::{Arithmetic, Real};

pub(super) struct RoughClass {
    stays: Doubles,
    moves: Doubles,
    /// Room for their weighted sum.
    whole: Doubles,
    /// Those of the last matrix, which start the search for the next.
    pub vectors: Option<PerronVectors>,
}

impl RoughClass {
    pub fn new<A: Arithmetic>(block: &Block<A>) -> Self {
        let count = block.rows.len();
        let [mut stays, mut moves, whole] = [(); 3].map(|()| Doubles::zeros(count));
        let estimate = |entry: &Option<Real<A>>| {
            entry.as_ref().map(|entry| entry.0.estimate()).filter(|entry| *entry > NEGLIGIBLE).unwrap_or(0.0)
        };
        for (to, row) in block.rows.iter().enumerate() {
            for own in row {
                (stays.row(to)[own.from], moves.row(to)[own.from]) = (estimate(&own.stays), estimate(&own.moves));
            }
        }
        Self { stays, moves, whole, vectors: None }
    }

    /// The Perron root at one value of `k̄`, and its slope in `k̄`.
    pub fn root_and_slope(&mut self, generating: f64) -> Option<(f64, f64)> {
        let parts = self.stays.entries.iter().zip(&self.moves.entries);
        self.whole.entries.iter_mut().zip(parts).for_each(|(sum, (stays, moves))| *sum = stays + generating * moves);
        let (root, vectors) = self.whole.perron(self.vectors.take())?;
        let PerronVectors { right, left } = self.vectors.insert(vectors);
        Some((root, dot(left, &self.moves.times(right)) / dot(left, right)))
    }
}
