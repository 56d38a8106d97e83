//! Reaction and diffusion in finite volumes, by the L-stable Rosenbrock step of Wolfbrandt (1977).
//!
//! The step is implicit in both parts, so stiff rates and fast diffusion cost nothing extra. Its block tridiagonal
//! solve keeps tiny densities accurate, so no round-off appears ahead of the front.

use super::world::Stepper;

type Matrix<const M: usize> = [[f64; M]; M];

/// The local rates of change, and their Jacobian.
pub(super) type Rates<const M: usize> = ([f64; M], Matrix<M>);

/// One cell of a period.
#[derive(Clone, Copy)]
pub(super) struct Cell<const M: usize> {
    pub width: f64,
    pub diffusion: [f64; M],
    /// Handed to the reaction.
    pub patch: usize,
}

pub(super) struct Diffusing<F, const M: usize> {
    reaction: F,
    step: f64,
    /// For each cell of a period: its patch, and its rates of exchange with the left and the right.
    pattern: Vec<(usize, [[f64; M]; 2])>,
    /// The components that die at the ends. The others are reflected.
    lethal: [bool; M],
    inverses: Vec<Matrix<M>>,
    stages: [Vec<[f64; M]>; 3],
}

const GAMMA: f64 = 1.0 - std::f64::consts::FRAC_1_SQRT_2;

#[inline]
fn inverse<const M: usize>(mut a: Matrix<M>) -> Matrix<M> {
    if M == 2 {
        let scale = 1.0 / (a[0][0] * a[M - 1][M - 1] - a[0][M - 1] * a[M - 1][0]);
        return std::array::from_fn(|i| {
            std::array::from_fn(|j| scale * if i == j { a[M - 1 - i][M - 1 - i] } else { -a[i][j] })
        });
    }
    for k in 0..M {
        let scale = 1.0 / std::mem::replace(&mut a[k][k], 1.0);
        a[k] = a[k].map(|x| x * scale);
        for i in (0..M).filter(|i| *i != k) {
            let factor = std::mem::replace(&mut a[i][k], 0.0);
            a[i] = std::array::from_fn(|j| a[i][j] - factor * a[k][j]);
        }
    }
    a
}

#[inline]
fn apply<const M: usize>(a: &Matrix<M>, x: [f64; M]) -> [f64; M] {
    std::array::from_fn(|i| (1..M).fold(a[i][0] * x[0], |sum, j| sum + a[i][j] * x[j]))
}

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize> Diffusing<F, M> {
    pub fn new(reaction: F, period: &[Cell<M>], step: f64, lethal: [bool; M]) -> Self {
        // The harmonic mean across a face keeps the flux continuous at an interface.
        let exchange = |own: &Cell<M>, other: &Cell<M>| {
            std::array::from_fn(|i| 2.0 / (own.width / own.diffusion[i] + other.width / other.diffusion[i]) / own.width)
        };
        let count = period.len();
        let pattern = (0..count)
            .map(|k| {
                (period[k].patch, [k + count - 1, k + 1].map(|other| exchange(&period[k], &period[other % count])))
            })
            .collect();
        Self { reaction, step, pattern, lethal, inverses: Vec::new(), stages: Default::default() }
    }

    /// Solves `(1 − γ·dt·J)·x = rates(state) − offset` into `out`, factorising on the way if asked.
    #[inline]
    fn stage<const FACTORISE: bool>(&mut self, state: &[[f64; M]], offset: &[[f64; M]], out: &mut [[f64; M]]) {
        let (weight, last) = (GAMMA * self.step, state.len() - 1);
        let (mut carried, mut before, mut previous_right) = ([0.0; M], [[0.0; M]; M], [0.0; M]);
        for (k, (patch, [left, right])) in self.pattern.iter().cycle().take(state.len()).enumerate() {
            let (own, (rates, jacobian)) = (state[k], (self.reaction)(*patch, state[k]));
            // Beyond an end stands the cell's mirror image, negated if the end is lethal.
            let ends = f64::from(u8::from(k == 0) + u8::from(k == last));
            let loss: [f64; M] = std::array::from_fn(|i| if self.lethal[i] { 2.0 * ends * left[i] } else { 0.0 });
            let (left, right) = (if k == 0 { [0.0; M] } else { *left }, if k == last { [0.0; M] } else { *right });
            let (behind, ahead) = (state[k.saturating_sub(1)], state[(k + 1).min(last)]);
            if FACTORISE {
                let entry = |i: usize, j: usize| {
                    let diagonal = if i == j { 1.0 + weight * (left[i] + right[i] + loss[i]) } else { 0.0 };
                    diagonal - weight * jacobian[i][j] - weight * left[i] * weight * previous_right[j] * before[i][j]
                };
                before = inverse(std::array::from_fn(|i| std::array::from_fn(|j| entry(i, j))));
                (self.inverses[k], previous_right) = (before, right);
            }
            let side = |i: usize| {
                rates[i] + left[i] * (behind[i] - own[i]) + right[i] * (ahead[i] - own[i])
                    - loss[i] * own[i]
                    - if FACTORISE { 0.0 } else { offset[k][i] }
            };
            carried = apply(&self.inverses[k], std::array::from_fn(|i| side(i) + weight * left[i] * carried[i]));
            out[k] = carried;
        }
        for (k, (_, [_, right])) in (0..last).rev().zip(self.pattern.iter().rev().cycle().skip(1)) {
            let pull = apply(&self.inverses[k], std::array::from_fn(|i| weight * right[i] * carried[i]));
            carried = std::array::from_fn(|i| out[k][i] + pull[i]);
            out[k] = carried;
        }
    }
}

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize> Stepper<M> for Diffusing<F, M> {
    fn step(&mut self, cells: &mut [[f64; M]]) -> f64 {
        let mut stages = std::mem::take(&mut self.stages);
        stages.iter_mut().for_each(|stage| stage.resize(cells.len(), [0.0; M]));
        self.inverses.resize(cells.len(), [[0.0; M]; M]);
        let [first, middle, second] = &mut stages;
        self.stage::<true>(cells, &[], first);
        for ((middle, cell), first) in
            middle.as_flattened_mut().iter_mut().zip(cells.as_flattened()).zip(first.as_flattened())
        {
            *middle = cell + 0.5 * self.step * first;
        }
        self.stage::<false>(middle, first, second);
        for ((cell, first), second) in
            cells.as_flattened_mut().iter_mut().zip(first.as_flattened()).zip(second.as_flattened())
        {
            let next = *cell + self.step * (first + second);
            *cell = if next < 1e-200 { 0.0 } else { next };
        }
        self.stages = stages;
        self.step
    }

    fn cost(&self) -> f64 {
        0.25 * (M * M) as f64 + 0.2
    }
}
