//! Polynomials on `[0, 1]` in Bernstein form, whose coefficients bound their values.

use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

/// `Σ c[k] · t^k · (1 − t)^(n−k)`. The binomials are inside the coefficients, so a product is a convolution.
#[derive(Clone, Debug)]
pub(crate) struct Bernstein<A>(Vec<Real<A>>);

impl<A: Arithmetic> Bernstein<A> {
    fn constant(value: Real<A>) -> Self {
        Self(vec![value])
    }

    pub fn plus(self, other: Self) -> Self {
        let length = self.0.len().max(other.0.len());
        let mut sum = self.elevated(length);
        for (a, b) in sum.0.iter_mut().zip(other.elevated(length).0) {
            *a = &*a + b;
        }
        sum
    }

    pub fn times(&self, other: &Self) -> Self {
        budget::spend(100 + 8 * (self.0.len() * other.0.len()) as u64);
        let mut product = vec![Real::int(0); self.0.len() + other.0.len() - 1];
        for (i, a) in self.0.iter().enumerate() {
            for (sum, b) in product[i..].iter_mut().zip(&other.0) {
                *sum = &*sum + a * b;
            }
        }
        Self(product)
    }

    /// From its control points, of which there are at least one and at most 50.
    pub fn from_control(points: &[Real<A>]) -> Self {
        let (degree, mut binomial) = (points.len() as i64 - 1, 1);
        let mut coefficients = Vec::with_capacity(points.len());
        for (point, k) in points.iter().zip(0..) {
            coefficients.push(point * binomial);
            binomial = binomial * (degree - k) / (k + 1);
        }
        Self(coefficients)
    }

    /// `Σ coefficients[k]·x^k`, as `x` runs from `start` to `end`. There is at least one coefficient, and at most 50.
    pub fn from_powers(coefficients: &[Real<A>], start: i64, end: i64) -> Self {
        budget::spend(6 * coefficients.len().pow(2) as u64);
        // Horner's rule, with x = start·(1 − t) + end·t, and each constant times a power of t + (1 − t).
        let (mut sum, mut binomials) = (vec![Real::int(0); coefficients.len()], vec![0_i64; coefficients.len()]);
        binomials[0] = 1;
        for (degree, coefficient) in coefficients.iter().rev().enumerate() {
            for k in (0..=degree).rev() {
                sum[k] = start * &sum[k];
                if k > 0 {
                    sum[k] = &sum[k] + end * &sum[k - 1];
                    binomials[k] += binomials[k - 1];
                }
                sum[k] = &sum[k] + binomials[k] * coefficient;
            }
        }
        Self(sum)
    }

    /// Multiplies by `t + (1 − t)` until there are `length` coefficients.
    fn elevated(mut self, length: usize) -> Self {
        while self.0.len() < length {
            self.0.push(Real::int(0));
            for k in (1..self.0.len()).rev() {
                self.0[k] = &self.0[k] + &self.0[k - 1];
            }
        }
        self
    }

    /// `factor · self + shift`.
    pub fn affine(&self, factor: &Real<A>, shift: Real<A>) -> Self {
        self.scaled(factor).plus(Self::constant(shift))
    }

    pub fn scaled(&self, factor: &Real<A>) -> Self {
        Self(self.0.iter().map(|c| c * factor).collect())
    }

    /// For a degree of at least 1.
    pub fn derivative(&self) -> Self {
        let degree = self.0.len() as i64 - 1;
        // t^k·(1 − t)^(n−1−k) arises from the term k + 1 with the factor k + 1, and from the term k with −(n − k).
        Self(self.0.windows(2).zip(0..).map(|(pair, k)| (k + 1) * &pair[1] - (degree - k) * &pair[0]).collect())
    }

    /// Its control points as doubles, for a search to guess with.
    pub fn estimates(&self) -> Vec<f64> {
        let binomials = Self::constant(Real::int(1)).elevated(self.0.len());
        self.0.iter().zip(&binomials.0).map(|(c, binomial)| c.0.estimate() / binomial.0.estimate()).collect()
    }

    /// Encloses all values by the control points. Each value is a mean of those, as their weights sum to `(t + (1 − t))^n`.
    pub fn range(&self) -> Real<A> {
        let binomials = Self::constant(Real::int(1)).elevated(self.0.len());
        self.0.iter().zip(&binomials.0).fold(self.0[0].clone(), |range, (c, binomial)| range.hull(&(c / binomial)))
    }

    /// Whether it is proved nonnegative on `[0, 1]`, with at most `depth` levels of bisection.
    pub fn is_nonnegative(&self, depth: u32) -> bool {
        let is_proved = |c: &Real<A>| c.is_negative().disproved();
        if self.0.iter().all(is_proved) {
            return true;
        }
        // The first and last coefficients are the values at the ends, which no bisection changes.
        let may_hold = depth > 0 && [self.0.first(), self.0.last()].into_iter().flatten().all(is_proved);
        may_hold && self.halves().is_some_and(|halves| halves.iter().all(|half| half.is_nonnegative(depth - 1)))
    }

    /// An upper bound on its values, with at most `depth` levels of bisection where they may peak inside.
    pub fn ceiling(&self, depth: u32) -> Real<A> {
        let (hull, at_ends) = (self.range().upper(), self.0[0].max(&self.0[self.0.len() - 1]).upper());
        if depth > 0
            && !hull.le(&at_ends).proved()
            && let Some([first, second]) = self.halves()
        {
            return first.ceiling(depth - 1).max(&second.ceiling(depth - 1));
        }
        hull
    }

    /// The polynomial at `1 − t`.
    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().cloned().collect())
    }

    /// The first half, and the second run backwards, while the budget lasts.
    pub fn halves(&self) -> Option<[Self; 2]> {
        budget::affords(200 + 4 * self.0.len().pow(2) as u64)
            .then(|| [self.clone().first_half(), self.reversed().first_half()])
    }

    /// The polynomial at `t/2`: put `t/2` for `t`, and `(1 − t) + t/2` for `1 − t`.
    fn first_half(mut self) -> Self {
        let degree = self.0.len() - 1;
        // With s = t/2, this is Horner's rule for Σ c[k]·s^k·((1 − t) + s)^(n−k). The powers of 1/2 follow.
        for last in (1..=degree).rev() {
            for k in 1..=last {
                self.0[k] = &self.0[k] + &self.0[k - 1];
            }
        }
        Self(self.0.iter().enumerate().map(|(k, c)| c.scaled(-(k as i64))).collect())
    }
}
