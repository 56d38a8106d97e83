//! Linear algebra in plain doubles, for guesses at a Perron vector. Nothing here is believed.

use crate::checker::budget;

/// Products of smaller numbers would be subnormal, and so slow.
pub(super) const NEGLIGIBLE: f64 = 1e-150;

/// A square matrix with no negative entry.
pub(super) struct Doubles {
    count: usize,
    /// Row after row.
    pub entries: Vec<f64>,
}

/// The triangular factors of `shift − P`, which stand in for those of any matrix close to `P` scaled by `frame`.
pub(super) struct Factors {
    /// Row after row. On the diagonal stand the reciprocals of the pivots.
    entries: Vec<f64>,
    frame: Vec<f64>,
    shift: f64,
}

#[inline]
pub(super) fn dot(first: &[f64], second: &[f64]) -> f64 {
    if first.len() < 8 {
        return first.iter().zip(second).map(|(a, b)| a * b).sum();
    }
    // Four sums side by side, which the processor can keep in one register.
    let (mut sums, whole) = ([0.0; 4], first.len() / 4 * 4);
    for (a, b) in first.chunks_exact(4).zip(second.chunks_exact(4)) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1], sums[2] + a[2] * b[2], sums[3] + a[3] * b[3]];
    }
    sums.iter().sum::<f64>() + first[whole..].iter().zip(&second[whole..]).map(|(a, b)| a * b).sum::<f64>()
}

/// The greatest size of an entry, or NaN if one is.
pub(super) fn greatest(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |most, x| if x.abs() > most || x.is_nan() { x.abs() } else { most })
}

/// With 1 as its greatest entry, and none below 1e-100.
fn scaled(mut vector: Vec<f64>) -> Option<Vec<f64>> {
    let most = greatest(&vector);
    vector.iter_mut().for_each(|x| *x = (*x / most).max(1e-100));
    (most.is_finite() && most > 0.0).then_some(vector)
}

pub(super) struct PerronVectors {
    pub right: Vec<f64>,
    pub left: Vec<f64>,
}

impl Factors {
    /// They exist exactly if the shift exceeds the Perron root.
    pub fn new(matrix: &Doubles, shift: f64) -> Option<Self> {
        let count = matrix.count;
        let mut entries: Vec<f64> = matrix.entries.iter().map(|x| -x).collect();
        entries.iter_mut().step_by(count + 1).for_each(|diagonal| *diagonal += shift);
        for k in 0..count {
            let (above, rest) = entries[k * count..].split_at_mut(count);
            if above[k].is_nan() || above[k] <= 0.0 || !budget::affords(30 + 4 * count as u64) {
                return None;
            }
            above[k] = 1.0 / above[k];
            above[k + 1..].iter_mut().filter(|x| **x > -NEGLIGIBLE).for_each(|x| *x = 0.0);
            for row in rest.chunks_exact_mut(count) {
                let factor = if row[k] > -NEGLIGIBLE { 0.0 } else { row[k] * above[k] };
                row[k] = factor;
                if factor != 0.0 {
                    budget::spend(8 + (count - k) as u64 / 3);
                    row[k + 1..].iter_mut().zip(&above[k + 1..]).for_each(|(own, above)| *own -= factor * above);
                }
            }
        }
        Some(Self { entries, frame: vec![1.0; count], shift })
    }

    fn rows(&self) -> impl DoubleEndedIterator<Item = (usize, &[f64])> {
        let count = self.frame.len();
        (0..count).map(move |i| (i, &self.entries[i * count..][..count]))
    }

    /// `shift·(shift − P)⁻¹·x`.
    fn solve(&self, mut x: Vec<f64>) -> Vec<f64> {
        budget::spend(60 + (x.len() * (x.len() + 40)) as u64 / 2);
        x.iter_mut().zip(&self.frame).for_each(|(own, unit)| *own *= unit * self.shift);
        for (i, row) in self.rows() {
            x[i] -= dot(&row[..i], &x[..i]);
        }
        for (i, row) in self.rows().rev() {
            x[i] = (x[i] - dot(&row[i + 1..], &x[i + 1..])) * row[i];
        }
        x.iter_mut().zip(&self.frame).for_each(|(own, unit)| *own /= unit);
        x
    }

    /// A multiple of `known·(shift − P)⁻¹`, for factors that have no frame.
    fn solve_from_left(&self, mut known: Vec<f64>) -> Vec<f64> {
        budget::spend(60 + (known.len() * (known.len() + 40)) as u64 / 2);
        for (i, row) in self.rows() {
            known[i] *= row[i];
            let own = known[i];
            known[i + 1..].iter_mut().zip(&row[i + 1..]).for_each(|(x, entry)| *x -= own * entry);
        }
        for (i, row) in self.rows().rev() {
            let own = known[i];
            known[..i].iter_mut().zip(row).for_each(|(x, entry)| *x -= own * entry);
        }
        known
    }
}

impl Doubles {
    pub fn zeros(count: usize) -> Self {
        Self { count, entries: vec![0.0; count * count] }
    }

    pub fn row(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.count..][..self.count]
    }

    pub fn times(&self, vector: &[f64]) -> Vec<f64> {
        budget::spend(60 + (vector.len() * (vector.len() + 20)) as u64 / 2);
        (0..self.count).map(|i| dot(&self.entries[i * self.count..][..self.count], vector)).collect()
    }

    /// The least and greatest growth of an entry. The Perron root lies between them.
    fn ratios(&self, vector: &[f64]) -> (f64, f64) {
        let ratios = self.times(vector).into_iter().zip(vector).map(|(image, own)| image / own);
        ratios.fold((f64::INFINITY, 0.0), |(least, most), ratio| (ratio.min(least), ratio.max(most)))
    }

    /// A rough Perron vector from a cold start, with factors near the root. No entry is below 1e-100 of the greatest.
    ///
    /// Noda's inverse iteration shifts by the upper bound on the root. Where that is slow, the shift bisects instead.
    pub fn settle(&self) -> Option<(Vec<f64>, Factors)> {
        let mut vector = vec![1.0; self.count];
        // Steps of the matrix itself are cheap beside a factorisation. The mean with the last vector damps a periodic one.
        for _ in 0..self.count / 16 {
            let image = scaled(self.times(&vector))?;
            vector = scaled(image.iter().zip(&vector).map(|(new, old)| new + 0.25 * old).collect())?;
        }
        let ((mut least, mut most), mut is_slow) = (self.ratios(&vector), false);
        for _ in 0..60 {
            let (width, shift) = (most / least, if is_slow { (least * most).sqrt() } else { most * (1.0 + 1e-9) });
            let Some(factors) = Factors::new(self, shift) else {
                (least, most, is_slow) = (shift, most.max(shift * (1.0 + 1e-6)), false);
                continue;
            };
            // A vector that is right already needs only the factors.
            for _ in 0..if width < 1.0 + 1e-12 { 0 } else { 5 } {
                vector = scaled(factors.solve(vector.clone())).unwrap_or(vector);
            }
            let (low, high) = self.ratios(&vector);
            (least, most) = (least.max(low), most.min(high).min(shift));
            if shift <= least * (1.0 + 1e-3) {
                return Some((vector.clone(), Factors { frame: vector, ..factors }));
            }
            is_slow = (most / least) * (most / least) > width;
        }
        None
    }

    /// The Perron root and both vectors, by inverse iteration from those of a similar matrix if there is one.
    pub fn perron(&self, earlier: Option<PerronVectors>) -> Option<(f64, PerronVectors)> {
        let cold = || Some(PerronVectors { right: self.settle()?.0, left: vec![1.0; self.count] });
        let PerronVectors { mut right, mut left } = earlier.or_else(cold)?;
        let quotient = |left: &[f64], right: &[f64]| dot(left, &self.times(right)) / dot(left, right);
        let mut root = quotient(&left, &right);
        for _ in 0..12 {
            // The quotient may lie just below the root, and the greatest ratio never does.
            let close = Factors::new(self, root * (1.0 + 2e-5));
            // A close shift gains five digits in a round, which is as many as a step of the search for the decay rate can use.
            let rounds = if close.is_some() { 1 } else { 3 };
            let factors = close.or_else(|| Factors::new(self, self.ratios(&right).1 * (1.0 + 1e-9)))?;
            for _ in 0..rounds {
                (right, left) = (scaled(factors.solve(right))?, scaled(factors.solve_from_left(left))?);
            }
            root = quotient(&left, &right);
            if factors.shift < root * (1.0 + 4e-5) {
                return Some((root, PerronVectors { right, left }));
            }
        }
        None
    }

    /// Solves `gaps + P·δ − δ = ε·(1 + unit·δ)` for `δ` and a number `ε`, with `δ_0 = 0`. `None` if the factors are too far off.
    ///
    /// If the rows of `P` sum to `1 + unit·gaps`, then `1 + unit·δ` is its Perron vector. In this form nothing cancels, however small the unit.
    pub fn correction(&self, gaps: &[f64], unit: f64, factors: &Factors) -> Option<Vec<f64>> {
        let along = factors.solve(vec![1.0; gaps.len()]);
        let (mut change, mut rise, mut last) = (vec![0.0; gaps.len()], 0.0, f64::INFINITY);
        for step in 0..40 {
            let image = self.times(&change);
            let residual: Vec<f64> =
                (0..gaps.len()).map(|i| gaps[i] + image[i] - change[i] - rise * (1.0 + unit * change[i])).collect();
            let (size, scale) = (greatest(&residual), 1.0 + greatest(&change));
            let is_falling = size < 0.5 * last || step == 1 && size.is_finite();
            if size <= 1e-15 * scale || !is_falling {
                return (size <= 1e-12 * scale).then_some(change);
            }
            let solved = factors.solve(residual);
            let share = solved[0] / along[0];
            (0..gaps.len()).for_each(|i| change[i] += solved[i] - share * along[i]);
            (rise, last) = (rise + share, size);
        }
        None
    }
}
