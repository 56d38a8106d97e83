//! Polynomials over any commutative ring, and their resultants. Nesting them gives several variables.

use crate::checker::number::Rational;

pub(crate) trait Ring: Clone + PartialEq {
    fn whole(n: i64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;

    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(&Self::whole(-1)))
    }
}

impl Ring for Rational {
    fn whole(n: i64) -> Self {
        n.into()
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

/// Coefficients from the constant up; the last is not zero.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Poly<R>(Vec<R>);

impl<R: Ring> Ring for Poly<R> {
    fn whole(n: i64) -> Self {
        Self::constant(R::whole(n))
    }

    fn plus(&self, other: &Self) -> Self {
        Self::new(
            (0..self.0.len().max(other.0.len())).map(|k| self.coefficient(k).plus(&other.coefficient(k))).collect(),
        )
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![R::whole(0); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] = product[i + j].plus(&a.times(b));
            }
        }
        Self::new(product)
    }
}

impl<R: Ring> Poly<R> {
    pub fn new(mut coefficients: Vec<R>) -> Self {
        let zero = R::whole(0);
        while coefficients.last() == Some(&zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn constant(value: R) -> Self {
        Self::new(vec![value])
    }

    pub fn variable() -> Self {
        Self::new(vec![R::whole(0), R::whole(1)])
    }

    pub fn coefficients(&self) -> &[R] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> R {
        self.0.get(power).cloned().unwrap_or_else(|| R::whole(0))
    }

    /// Zero for every constant.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn at(&self, x: &R) -> R {
        self.0.iter().rev().fold(R::whole(0), |sum, coefficient| sum.times(x).plus(coefficient))
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().zip(0..).skip(1).map(|(coefficient, k)| coefficient.times(&R::whole(k))).collect())
    }

    /// The quotient by `x − root`, if that leaves no remainder.
    pub fn deflated(&self, root: &R) -> Option<Self> {
        // The partial sums of Horner's rule at `root` are the quotient's coefficients, and the last is the remainder.
        let mut carry = R::whole(0);
        let mut quotient = self.0.clone();
        for coefficient in quotient.iter_mut().rev() {
            let next = carry.times(root).plus(coefficient);
            *coefficient = std::mem::replace(&mut carry, next);
        }
        (carry == R::whole(0)).then(|| Self::new(quotient))
    }

    pub fn resultant(&self, other: &Self) -> R {
        if self.0.is_empty() || other.0.is_empty() { R::whole(0) } else { determinant(&self.sylvester(other)) }
    }

    /// The resultant with the derivative, with the leading coefficient divided out of its first
    /// column, times `(−1)^(n(n−1)/2)`. For a degree `n` of at least 1.
    pub fn discriminant(&self) -> R {
        let n = self.degree();
        let mut matrix = self.sylvester(&self.derivative());
        // The first column has only the two leading coefficients, a and n·a. So no division is needed.
        matrix[0][0] = R::whole(1);
        matrix[n - 1][0] = R::whole(n as i64);
        determinant(&matrix).times(&R::whole(if n % 4 < 2 { 1 } else { -1 }))
    }

    fn sylvester(&self, other: &Self) -> Vec<Vec<R>> {
        let size = self.degree() + other.degree();
        let row = |p: &Self, shift: usize| {
            (0..size)
                .map(|column| (p.degree() + shift).checked_sub(column).map_or(R::whole(0), |k| p.coefficient(k)))
                .collect()
        };
        (0..other.degree())
            .map(|shift| row(self, shift))
            .chain((0..self.degree()).map(|shift| row(other, shift)))
            .collect()
    }
}

/// The division-free algorithm of Bird (2011): `n − 1` times, make `X` upper triangular, put minus the sum of the
/// later diagonal entries on its diagonal, and multiply by the matrix.
fn determinant<R: Ring>(matrix: &[Vec<R>]) -> R {
    let n = matrix.len();
    let mut x = matrix.to_vec();
    for _ in 1..n {
        let mut later = R::whole(0);
        for i in (0..n).rev() {
            let next = later.minus(&x[i][i]);
            x[i][i] = std::mem::replace(&mut later, next);
            x[i] = (0..n).map(|j| (i..n).fold(R::whole(0), |sum, k| sum.plus(&x[i][k].times(&matrix[k][j])))).collect();
        }
    }
    x.first().map_or(R::whole(1), |row| row[0].times(&R::whole(if n % 2 == 1 { 1 } else { -1 })))
}
