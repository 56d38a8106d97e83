//! A guess at a Perron vector, kept from one matrix to the next. Nothing here is believed: `perron.rs` proves what it is worth.
//!
//! The vector is held in the arithmetic of the proof. Doubles see only the matrix scaled by it, whose rows sum to about 1, and
//! supply corrections. So neither the range nor the precision of doubles limits it.

use super::doubles::{Doubles, Factors, NEGLIGIBLE};
use super::matrix::{Entry, Matrix};
use super::paths::{Pace, Step, heaviest};
use crate::checker::number::{Arithmetic, Real};

pub(super) struct Guess<A> {
    pub vector: Vec<Real<A>>,
    factors: Option<Factors>,
    /// The last result of [`Self::times_to`] with its anchor, for as long as the matrix hardly changes.
    times: Option<(usize, Vec<Real<A>>)>,
}

/// A positive number as a double near 1 and a power of two.
fn split<A: Arithmetic>(x: &Real<A>) -> Option<(f64, i64)> {
    let exponent = x.0.exponent().filter(|_| x.is_positive().proved())?;
    Some((x.scaled(-exponent).0.estimate(), exponent))
}

impl<A: Arithmetic> Guess<A> {
    pub fn new(count: usize, bits: u32) -> Self {
        Self { vector: vec![Real::exactly(1.0, bits).as_interval(); count], factors: None, times: None }
    }

    /// For a positive vector.
    pub fn starting_at(vector: &[f64]) -> Self {
        Self { vector: vector.iter().map(|own| Real::exactly(*own, 53)).collect(), factors: None, times: None }
    }

    fn bits(&self) -> u32 {
        self.vector.first().map_or(53, Real::bits)
    }

    /// The entries `h_ij·v_j/(root·v_i)`.
    fn scaled(&self, matrix: &Matrix<A>, root: &Real<A>) -> Option<Doubles> {
        let (sizes, root) = (self.vector.iter().map(split).collect::<Option<Vec<_>>>()?, split(root)?);
        let mut scaled = Doubles::zeros(sizes.len());
        for (i, (entries, own)) in matrix.rows.iter().zip(&sizes).enumerate() {
            let row = scaled.row(i);
            for entry in entries {
                let other = sizes[entry.column];
                let value = entry.value.scaled(other.1 - own.1 - root.1).0.estimate() * other.0 / (own.0 * root.0);
                row[entry.column] = if value < NEGLIGIBLE { 0.0 } else { value };
            }
        }
        matrix.affords_pass().then_some(scaled)
    }

    /// Moves towards the Perron vector of this matrix. If that fails, the next call starts afresh.
    pub fn improve(&mut self, matrix: &Matrix<A>) {
        if self.converge(matrix).is_none() {
            *self = Self::new(self.vector.len(), self.bits());
        }
    }

    fn converge(&mut self, matrix: &Matrix<A>) -> Option<()> {
        let (bits, mut fresh_starts) = (self.bits(), 0);
        for round in 0..30 + bits / 20 {
            let ratios: Vec<_> = matrix.times(&self.vector).iter().zip(&self.vector).map(|(a, b)| a / b).collect();
            let whole = ratios.iter().fold(ratios.first()?.clone(), |whole, ratio| whole.hull(ratio));
            let (least, most) = (split(&whole.lower())?.1, split(&whole.upper())?.1);
            if !whole.is_within(36) {
                self.times = None;
            }
            if most - least > 300 && round == 0 {
                self.balance(matrix);
                continue;
            }
            let root = (whole.lower().sqrt() * whole.upper().sqrt()).middle();
            let size = (&whole / &root - 1).0.exponent()?;
            let width = |ratio: &Real<A>| ((ratio.upper() - ratio.lower()) / &root).0.exponent();
            if size <= ratios.iter().filter_map(width).fold(2 - i64::from(bits), i64::max) || fresh_starts > 20 {
                return Some(());
            }
            let scaled = self.scaled(matrix, &root)?;
            let gaps: Vec<f64> = ratios.iter().map(|ratio| (ratio / &root - 1).scaled(-size).0.estimate()).collect();
            let unit = Real::<A>::int(1).scaled(size).0.estimate();
            let factors = self.factors.as_ref().filter(|_| size <= -3);
            match factors.and_then(|factors| scaled.correction(&gaps, unit, factors)) {
                Some(change) if change.iter().all(|own| own * unit > -0.9) => {
                    self.multiply(change.iter().map(|own| 1 + Real::exactly(*own, bits).as_interval().scaled(size)));
                    // A small correction in doubles is as good as 53 bits can be.
                    if bits == 53 && change.iter().all(|own| own.abs() * unit < 0.1) {
                        return Some(());
                    }
                }
                _ => {
                    let (change, factors) = scaled.settle()?;
                    self.multiply(change.iter().map(|own| Real::exactly(*own, bits)));
                    (self.factors, fresh_starts) = (Some(factors), fresh_starts + 1);
                }
            }
        }
        Some(())
    }

    /// Starts afresh from the entries' exponents alone. Each row of the scaled matrix then has a greatest entry near 1.
    /// It changes nothing if a matrix with several classes has no such vector.
    fn balance(&mut self, matrix: &Matrix<A>) -> Option<()> {
        let step = |entry: &Entry<A>| Some(Step { from: entry.column, weight: entry.value.0.exponent()? });
        let rows = matrix.rows.iter().map(|row| row.iter().map(step).collect()).collect::<Option<Vec<_>>>()?;
        let Pace { length, heights, .. } = heaviest(&rows)?;
        let (one, centre) =
            (Real::exactly(1.0, self.bits()).as_interval(), (heights.iter().min()? + heights.iter().max()?) / 2);
        self.vector = heights.iter().map(|height| one.scaled((height - centre) / length).middle()).collect();
        Some(())
    }

    /// The result is scaled so that its entries lie about evenly on both sides of 1.
    fn multiply(&mut self, factors: impl Iterator<Item = Real<A>>) {
        self.vector.iter_mut().zip(factors).for_each(|(own, factor)| *own = (&*own * factor).middle());
        let exponents = || self.vector.iter().filter_map(|own| own.0.exponent());
        let centre = (exponents().min().unwrap_or(0) + exponents().max().unwrap_or(0)) / 2;
        self.vector.iter_mut().for_each(|own| *own = own.scaled(-centre).middle());
    }

    /// Factors `t ≥ 0`, zero at the anchor, such that `root·t_i·v_i` exceeds `Σ h_ij·t_j·v_j` at every other index.
    /// They are multiples of the mean times in which a lineage, followed backwards, reaches the anchor.
    pub fn times_to(&mut self, anchor: usize, matrix: &Matrix<A>, root: &Real<A>) -> Option<Vec<Real<A>>> {
        if let Some((_, times)) = self.times.as_ref().filter(|known| known.0 == anchor) {
            return Some(times.clone());
        }
        let scaled = self.scaled(matrix, &root.middle())?;
        let gaps: Vec<f64> = (0..self.vector.len()).map(|i| if i == anchor { -1.0 } else { 0.0 }).collect();
        let times = match self.factors.as_ref().and_then(|factors| scaled.correction(&gaps, 0.0, factors)) {
            Some(times) => times,
            None => scaled.correction(&gaps, 0.0, self.factors.insert(scaled.settle()?.1))?,
        };
        let times = times.iter().map(|own| Real::exactly((own - times[anchor]).max(0.0), self.bits())).collect();
        Some(self.times.insert((anchor, times)).1.clone())
    }
}
