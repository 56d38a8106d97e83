//! Two numbers that go through the same arithmetic side by side, which the compiler turns into vector instructions.

use super::looping::each;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Lanes(pub [f64; 2]);

pub(super) type Vector<const M: usize> = [Lanes; M];
pub(super) type Matrix<const M: usize> = [Vector<M>; M];

impl Lanes {
    pub const ZERO: Self = Self::both(0.0);
    pub const ONE: Self = Self::both(1.0);

    #[inline(always)]
    pub const fn both(x: f64) -> Self {
        Self([x, x])
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $sign:tt),*) => {$(
        impl $trait for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self([self.0[0] $sign other.0[0], self.0[1] $sign other.0[1]])
            }
        }
    )*};
}

operators!(Add add +, Sub sub -, Mul mul *, Div div /);

#[inline(always)]
pub(super) fn vector<const M: usize>(mut entry: impl FnMut(usize) -> Lanes) -> Vector<M> {
    let mut vector = [Lanes::ZERO; M];
    each(M, |i| vector[i] = entry(i));
    vector
}

#[inline(always)]
pub(super) fn matrix<const M: usize>(mut entry: impl FnMut(usize, usize) -> Lanes) -> Matrix<M> {
    let mut matrix = [[Lanes::ZERO; M]; M];
    each(M, |i| each(M, |j| matrix[i][j] = entry(i, j)));
    matrix
}

#[inline(always)]
pub(super) fn paired<const M: usize>(first: &[f64; M], second: &[f64; M]) -> Vector<M> {
    vector(|i| Lanes([first[i], second[i]]))
}

#[inline(always)]
pub(super) fn lane<const M: usize>(vector: &Vector<M>, lane: usize) -> [f64; M] {
    let mut numbers = [0.0; M];
    each(M, |i| numbers[i] = vector[i].0[lane]);
    numbers
}

#[inline(always)]
pub(super) fn apply<const M: usize>(a: &Matrix<M>, x: &Vector<M>) -> Vector<M> {
    vector(|i| {
        let mut sum = a[i][0] * x[0];
        each(M - 1, |j| sum = sum + a[i][j + 1] * x[j + 1]);
        sum
    })
}

#[inline(always)]
pub(super) fn inverse<const M: usize>(mut a: Matrix<M>) -> Matrix<M> {
    if M == 2 {
        let (last, first) = (M - 1, a[0][0]);
        let scale = Lanes::ONE / (first * a[last][last] - a[0][last] * a[last][0]);
        (a[0][0], a[last][last]) = (scale * a[last][last], scale * first);
        (a[0][last], a[last][0]) = (scale * (Lanes::ZERO - a[0][last]), scale * (Lanes::ZERO - a[last][0]));
        return a;
    }
    each(M, |k| {
        let scale = Lanes::ONE / std::mem::replace(&mut a[k][k], Lanes::ONE);
        each(M, |j| a[k][j] = a[k][j] * scale);
        let pivot = a[k];
        each(M, |i| {
            if i != k {
                let factor = std::mem::replace(&mut a[i][k], Lanes::ZERO);
                each(M, |j| a[i][j] = a[i][j] - factor * pivot[j]);
            }
        });
    });
    a
}
