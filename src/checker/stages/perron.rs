//! Encloses the spectral radius of a matrix with no negative entry, and its vector, from a guess. See `theorems/stages`.

use super::classes::classes;
use super::guess::Guess;
use super::matrix::Matrix;
use crate::checker::number::{Arithmetic, Real};

/// A positive vector with its image, which brackets the spectral radius.
pub(super) struct Trial<'a, A> {
    matrix: &'a Matrix<A>,
    guess: &'a mut Guess<A>,
    image: Vec<Real<A>>,
    pub root: Real<A>,
}

impl<'a, A: Arithmetic> Trial<'a, A> {
    pub fn new(matrix: &'a Matrix<A>, guess: &'a mut Guess<A>) -> Self {
        guess.improve(matrix);
        Self::of(matrix, guess)
    }

    /// By Collatz and Wielandt, the radius lies between the least and the greatest of `(Hv)_i/v_i`, for any positive `v`.
    pub fn of(matrix: &'a Matrix<A>, guess: &'a mut Guess<A>) -> Self {
        let image = matrix.times(&guess.vector);
        let ratio = |(image, own): (&Real<A>, &Real<A>)| {
            if own.is_positive().proved() { image / own } else { Real::undefined() }
        };
        let root = image.iter().zip(&guess.vector).map(ratio).reduce(|all, own| all.hull(&own));
        Self { matrix, guess, image, root: root.unwrap_or(Real::undefined()) }
    }

    pub fn guessed(&self) -> &[Real<A>] {
        &self.guess.vector
    }

    /// The eigenvector of the spectral radius that equals the guess at the anchor.
    pub fn vector(self, anchor: usize) -> Option<Vec<Real<A>>> {
        if self.image.len() == 1 {
            return Some(self.guess.vector.clone());
        }
        let times = self.guess.times_to(anchor, self.matrix, &self.root)?;
        self.vector_by(anchor, &times)
    }

    /// Let `H′` be the matrix without the anchor, and `w ≥ 0` a vector with `(ρ − H′)w > 0`. Then `ρ` exceeds the radius of `H′`, so
    /// the eigenvector is not zero at the anchor, and `ρ − H′` has an inverse with no negative entry. The error `e` of the guess solves
    /// `(ρ − H′)e = r`, where `r = (H − ρ)v`. So `|e| ≤ t·w` for any `t` with `|r| ≤ t·(ρ − H′)w`.
    pub fn vector_by(&self, anchor: usize, times: &[Real<A>]) -> Option<Vec<Real<A>>> {
        let guess = &self.guess.vector;
        let mut weights: Vec<_> = guess.iter().zip(times).map(|(own, time)| (own * time.abs()).upper()).collect();
        weights[anchor] = Real::int(0);
        let (weighted, mut multiple) = (self.matrix.times(&weights), Real::int(0));
        for i in (0..guess.len()).filter(|i| *i != anchor) {
            let gain = &self.root * &weights[i] - &weighted[i];
            if !gain.is_positive().proved() {
                return None;
            }
            multiple = multiple.max(&((&self.image[i] - &self.root * &guess[i]).abs() / gain));
        }
        let error = (-&multiple).hull(&multiple);
        error.is_defined().then(|| guess.iter().zip(&weights).map(|(own, weight)| own + &error * weight).collect())
    }
}

/// The classes of a matrix, each with its spectral radius. The greatest is that of the whole.
pub(super) fn roots<A: Arithmetic>(matrix: &Matrix<A>, bits: u32) -> Vec<(Vec<usize>, Real<A>)> {
    let root = |members: &[usize]| {
        let own = matrix.among(members);
        if let [row] = &own.rows[..] {
            return row.first().map_or(Real::int(0), |entry| entry.value.clone());
        }
        let of = |matrix: &Matrix<A>| Trial::new(matrix, &mut Guess::new(members.len(), bits)).root;
        // The stable distribution may span more than doubles do, where the reproductive values seldom will.
        let by_rows = of(&own);
        if by_rows.is_within(40) { by_rows } else { by_rows.narrowed(&of(&own.transposed())) }
    };
    classes(&matrix.sources()).into_iter().map(|members| (members.clone(), root(&members))).collect()
}

#[cfg(test)]
mod tests {
    use super::super::matrix::Entry;
    use super::*;
    use crate::checker::number::Interval;

    /// Its root is 4, with the vector (1, 2, 3).
    fn matrix() -> Matrix<Interval> {
        let entry = |(column, value): (usize, &i64)| Entry { column, value: Real::int(*value) };
        Matrix { rows: [[1, 0, 1], [2, 3, 0], [1, 1, 3]].map(|row| row.iter().enumerate().map(entry).collect()).into() }
    }

    fn numbers(list: [f64; 3]) -> Vec<Real<Interval>> {
        list.map(|x| Real::exactly(x, 53)).into()
    }

    #[test]
    fn a_poor_guess_gives_wide_enclosures_that_hold_the_truth() {
        for vector in [[1.0, 2.02, 2.99], [0.99, 1.97, 3.0], [1.0, 2.0, 3.03], [1.0, 2.02, 3.03], [1.0, 1.98, 2.97]] {
            let (matrix, mut guess) = (matrix(), Guess::new(3, 53));
            guess.vector = numbers(vector);
            let trial = Trial::of(&matrix, &mut guess);
            assert!(!trial.root.equals(&Real::int(4)).disproved() && !trial.root.is_within(12));
            // The scale of the times does not matter, and nor does the anchor's.
            for scale in [1e-3, 1.0, -1.0, 1e3] {
                let found = trial.vector_by(0, &numbers([9.0, scale, 1.5 * scale])).unwrap();
                for (i, entry) in found.iter().enumerate() {
                    assert!(!entry.equals(&(Real::exactly(vector[0], 53) * (i as i64 + 1))).disproved());
                    assert!(entry.is_within(2));
                }
            }
            // These weights do not fall under the matrix, so they bound nothing.
            assert!(trial.vector_by(0, &numbers([0.0, 1.0, 0.6])).is_none());
        }
    }

    /// Its root is 1001, with the vector (1, 1). The anchor's ratio hardly depends on the guess.
    #[test]
    fn a_guess_that_is_too_high_is_seen_like_one_too_low() {
        let entry = |(column, value): (usize, &i64)| Entry { column, value: Real::<Interval>::int(*value) };
        let matrix =
            Matrix { rows: [[1000, 1], [1000, 1]].map(|row| row.iter().enumerate().map(entry).collect()).into() };
        for second in [0.99, 1.01] {
            let mut guess = Guess::new(2, 53);
            guess.vector = vec![Real::int(1), Real::exactly(second, 53)];
            let found = Trial::of(&matrix, &mut guess).vector_by(0, &[Real::int(1); 2]).unwrap();
            assert!(!found[1].equals(&Real::int(1)).disproved());
        }
    }

    #[test]
    fn a_guess_that_is_not_positive_proves_nothing() {
        let (matrix, mut guess) = (matrix(), Guess::new(3, 53));
        guess.vector = numbers([1.0, -2.0, 3.0]);
        assert!(!Trial::of(&matrix, &mut guess).root.is_defined());
    }
}
