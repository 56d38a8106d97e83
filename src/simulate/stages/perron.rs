//! The dominant eigenvalue of `stays + factor·moves` within one class of stages, periodic or not.

use super::sparse::Sparse;
use crate::simulate::budget::Budget;
use crate::simulate::looping::each;

/// The least share that a stage is given, so that every ratio is defined.
const LEAST_SHARE: f64 = 1e-200;

/// The work of one product and sum.
const PRODUCT: f64 = 0.02;

/// The matrices among the stages of a class.
pub struct Projection {
    pub stays: Sparse,
    pub moves: Sparse,
}

pub struct Perron {
    pub root: f64,
    /// The stable distribution. It sums to 1.
    pub shares: Vec<f64>,
}

impl Projection {
    pub fn size(&self) -> usize {
        self.stays.0.len()
    }

    /// The root to this share of itself. `None` if the work runs out.
    ///
    /// The least and greatest factor by which a positive vector grows enclose it. Inverse iteration draws them together,
    /// and bisection takes over where that is slow.
    pub fn perron(&self, factor: f64, tolerance: f64, start: Option<&Perron>, budget: &Budget) -> Option<Perron> {
        let size = self.size();
        let mut shares = start.map_or_else(|| vec![1.0 / size as f64; size], |start| start.shares.clone());
        let grown = self.stays.times(&shares).into_iter().zip(self.moves.times(&shares)).map(|(a, b)| a + factor * b);
        let [mut lo, mut hi] = ratios(&grown.collect::<Vec<_>>(), &shares);
        for round in 0..200 {
            if hi - lo <= tolerance * hi || hi < 1e-100 {
                return Some(Perron { root: 0.5 * (lo + hi), shares });
            }
            let shift = if round % 2 == 0 { hi * (1.0 + 1e-12) } else { (lo.max(1e-3 * hi) * hi).sqrt() };
            let Some(factors) = self.eliminated(factor, shift, budget)? else {
                lo = shift.min(hi);
                continue;
            };
            hi = hi.min(shift);
            for _ in 0..30 {
                budget.spend(PRODUCT * factors.count() as f64 + size as f64 / 4.0)?;
                let next = factors.solve(&shares);
                let ([least, most], total) = (ratios(&next, &shares), next.iter().sum::<f64>());
                if !total.is_finite() {
                    break;
                }
                (lo, hi) = (lo.max(shift - 1.0 / least), hi.min(shift - 1.0 / most));
                shares = next.iter().map(|x| (x / total).max(LEAST_SHARE)).collect();
                if hi - lo <= tolerance * hi {
                    break;
                }
            }
        }
        None
    }

    /// Whether the root is below a bound. `None` if the work runs out.
    pub fn is_below(&self, factor: f64, bound: f64, budget: &Budget) -> Option<bool> {
        Some(self.eliminated(factor, bound, budget)?.is_some())
    }

    /// The factors of the shift less the matrix, if the shift exceeds the root: just then every pivot is positive.
    /// The outer `None` means that the work ran out.
    fn eliminated(&self, factor: f64, shift: f64, budget: &Budget) -> Option<Option<Factors>> {
        let size = self.size();
        let mut factors = Factors { lower: Sparse(Vec::new()), upper: Vec::new() };
        for i in 0..size {
            let (mut row, mut lower, mut work) = (vec![0.0; size], Vec::new(), 4 * size);
            self.stays.0[i].iter().for_each(|(j, x)| row[*j] -= x);
            self.moves.0[i].iter().for_each(|(j, x)| row[*j] -= factor * x);
            row[i] += shift;
            for (k, upper) in factors.upper.iter().enumerate() {
                if row[k] != 0.0 {
                    let (multiple, rest) = (row[k] / upper[0], &mut row[k..][..upper.len()]);
                    each(rest.len(), |j| rest[j] -= multiple * upper[j]);
                    lower.push((k, -multiple));
                    work += upper.len();
                }
            }
            budget.spend(0.5 * PRODUCT * work as f64)?;
            if row[i] <= 0.0 || row[i].is_nan() {
                return Some(None);
            }
            factors.lower.0.push(lower);
            factors.upper.push(row[i..=row.iter().rposition(|x| *x != 0.0)?].to_vec());
        }
        Some(Some(factors))
    }
}

/// The least and the greatest ratio.
fn ratios(above: &[f64], below: &[f64]) -> [f64; 2] {
    let ratios = above.iter().zip(below).map(|(a, b)| a / b);
    ratios.fold([f64::INFINITY, 0.0], |[least, most], ratio| [least.min(ratio), most.max(ratio)])
}

struct Factors {
    /// The multiples of earlier rows that were added to each row.
    lower: Sparse,
    /// Each row from its pivot to its last entry.
    upper: Vec<Vec<f64>>,
}

impl Factors {
    fn count(&self) -> usize {
        self.lower.count() + self.upper.iter().map(Vec::len).sum::<usize>()
    }

    fn solve(&self, right: &[f64]) -> Vec<f64> {
        let mut x = right.to_vec();
        for (i, row) in self.lower.0.iter().enumerate() {
            each(row.len(), |k| x[i] += row[k].1 * x[row[k].0]);
        }
        for (i, row) in self.upper.iter().enumerate().rev() {
            let mut sum = x[i];
            each(row.len() - 1, |k| sum -= row[k + 1] * x[i + k + 1]);
            x[i] = sum / row[0];
        }
        x
    }
}
