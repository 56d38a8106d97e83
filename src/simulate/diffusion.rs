//! Reaction and diffusion in finite volumes, by an L-stable Rosenbrock step of second order.
//!
//! The step is implicit in both parts, so stiff rates and fast diffusion cost nothing extra. Its block tridiagonal
//! solve keeps tiny densities accurate, so no round-off appears ahead of the front.

use super::looping::each;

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
    /// For each cell of a period: its patch, and its rates of exchange with the left and the right.
    pattern: Vec<(usize, [[f64; M]; 2])>,
    /// The components that die at the ends. The others are reflected.
    lethal: [bool; M],
    /// Smaller densities are set to 0.
    floor: f64,
    /// Densities below these are negative in earnest, and are kept.
    negative: [f64; M],
    /// The work that the reaction adds to the usual.
    surcharge: f64,
    inverses: Vec<Matrix<M>>,
    stages: [Vec<[f64; M]>; 3],
}

const GAMMA: f64 = 1.0 - std::f64::consts::FRAC_1_SQRT_2;

#[inline(always)]
fn inverse<const M: usize>(mut a: Matrix<M>) -> Matrix<M> {
    if M == 2 {
        let (last, first) = (M - 1, a[0][0]);
        let scale = 1.0 / (first * a[last][last] - a[0][last] * a[last][0]);
        (a[0][0], a[last][last]) = (scale * a[last][last], scale * first);
        (a[0][last], a[last][0]) = (-scale * a[0][last], -scale * a[last][0]);
        return a;
    }
    each(M, |k| {
        let scale = 1.0 / std::mem::replace(&mut a[k][k], 1.0);
        each(M, |j| a[k][j] *= scale);
        let pivot = a[k];
        each(M, |i| {
            if i != k {
                let factor = std::mem::replace(&mut a[i][k], 0.0);
                each(M, |j| a[i][j] -= factor * pivot[j]);
            }
        });
    });
    a
}

#[inline(always)]
fn apply<const M: usize>(a: &Matrix<M>, x: [f64; M]) -> [f64; M] {
    let mut product = [0.0; M];
    each(M, |i| {
        product[i] = a[i][0] * x[0];
        each(M - 1, |j| product[i] += a[i][j + 1] * x[j + 1]);
    });
    product
}

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize> Diffusing<F, M> {
    pub fn new(reaction: F, period: &[Cell<M>], lethal: [bool; M], floor: f64) -> Self {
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
        let negative = [f64::NEG_INFINITY; M];
        Self {
            reaction,
            pattern,
            lethal,
            floor,
            negative,
            surcharge: 0.0,
            inverses: Vec::new(),
            stages: Default::default(),
        }
    }

    /// For a reaction that costs so much more, and can take some components through 0.
    pub fn typed(self, surcharge: f64, is_signed: [bool; M]) -> Self {
        Self { surcharge, negative: is_signed.map(|is| if is { -self.floor } else { f64::NEG_INFINITY }), ..self }
    }
}

/// What an elimination carries out of a cell: that cell's `x` is `known + inverse·(onward·x′)`, with `x′` the next cell's.
#[derive(Clone, Copy)]
struct Carried<const M: usize> {
    known: [f64; M],
    inverse: Matrix<M>,
    onward: [f64; M],
}

/// The system `(1 − weight·J)·x = rates(state) − offset`. The first stage has no offset, and factorises on the way.
struct Stage<'a, F, const M: usize, const IS_FIRST: bool> {
    reaction: &'a F,
    pattern: &'a [(usize, [[f64; M]; 2])],
    lethal: [bool; M],
    weight: f64,
    state: &'a [[f64; M]],
    offset: &'a [[f64; M]],
    inverses: &'a mut [Matrix<M>],
    out: &'a mut [[f64; M]],
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize, const IS_FIRST: bool> Stage<'_, F, M, IS_FIRST> {
    /// Eliminates from both ends to the middle and substitutes back. Each cell waits for the last, so two sweeps that take
    /// turns keep the processor busy.
    fn solve(mut self) {
        let (last, count) = (self.state.len() - 1, self.pattern.len());
        let next = |phase: usize| if phase + 1 == count { 0 } else { phase + 1 };
        let previous = |phase: usize| if phase == 0 { count - 1 } else { phase - 1 };
        let (middle, mut phases, mut sweeps) = (last / 2, [0, last % count], [None; 2]);
        each(last - middle, |k| {
            if k < middle {
                sweeps[LEFT] = Some(self.eliminate(k, phases[LEFT], [sweeps[LEFT], None], RIGHT));
                phases[LEFT] = next(phases[LEFT]);
            }
            sweeps[RIGHT] = Some(self.eliminate(last - k, phases[RIGHT], [None, sweeps[RIGHT]], LEFT));
            phases[RIGHT] = previous(phases[RIGHT]);
        });
        let mut solved = [self.eliminate(middle, phases[LEFT], sweeps, RIGHT).known; 2];
        each(last - middle, |k| {
            if k < middle {
                phases[LEFT] = previous(phases[LEFT]);
                solved[LEFT] = self.substitute(middle - 1 - k, self.pattern[phases[LEFT]].1[RIGHT], solved[LEFT]);
            }
            phases[RIGHT] = next(phases[RIGHT]);
            solved[RIGHT] = self.substitute(middle + 1 + k, self.pattern[phases[RIGHT]].1[LEFT], solved[RIGHT]);
        });
    }

    /// Takes what the sweeps carry out of the cell's neighbours into its equation.
    #[inline(always)]
    fn eliminate(&mut self, k: usize, phase: usize, sweeps: [Option<Carried<M>>; 2], onward: usize) -> Carried<M> {
        let ((patch, exchanges), own, weight) = (self.pattern[phase], self.state[k], self.weight);
        let ((mut right_side, jacobian), mut loss) = ((self.reaction)(patch, own), [0.0; M]);
        each(2, |side| match self.state.get(if side == LEFT { k.wrapping_sub(1) } else { k + 1 }) {
            Some(other) => each(M, |i| {
                right_side[i] += exchanges[side][i] * (other[i] - own[i]);
                loss[i] += exchanges[side][i];
            }),
            // Beyond an end stands the cell's mirror image, negated if the end is lethal.
            None => each(M, |i| {
                let lost = if self.lethal[i] { 2.0 * exchanges[side][i] } else { 0.0 };
                right_side[i] -= lost * own[i];
                loss[i] += lost;
            }),
        });
        let mut block = [[0.0; M]; M];
        each(M, |i| {
            each(M, |j| block[i][j] = -weight * jacobian[i][j]);
            block[i][i] += 1.0 + weight * loss[i];
            right_side[i] -= if IS_FIRST { 0.0 } else { self.offset[k][i] };
        });
        each(2, |side| {
            let Some(other) = &sweeps[side] else { return };
            each(M, |i| {
                let pull = weight * exchanges[side][i];
                each(M, |j| block[i][j] -= pull * other.onward[j] * other.inverse[i][j]);
                right_side[i] += pull * other.known[i];
            });
        });
        if IS_FIRST {
            self.inverses[k] = inverse(block);
        }
        let (inverse, mut onward) = (self.inverses[k], exchanges[onward]);
        each(M, |i| onward[i] *= weight);
        self.out[k] = apply(&inverse, right_side);
        Carried { known: self.out[k], inverse, onward }
    }

    /// Solves a cell from its neighbour nearer the middle.
    #[inline(always)]
    fn substitute(&mut self, k: usize, exchange: [f64; M], mut neighbour: [f64; M]) -> [f64; M] {
        each(M, |i| neighbour[i] *= self.weight * exchange[i]);
        let mut own = apply(&self.inverses[k], neighbour);
        each(M, |i| own[i] += self.out[k][i]);
        self.out[k] = own;
        own
    }
}

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize> Stepper<M> for Diffusing<F, M> {
    fn step(&mut self, cells: &mut [[f64; M]], time: f64) {
        self.stages.iter_mut().for_each(|stage| stage.resize(cells.len(), [0.0; M]));
        self.inverses.resize(cells.len(), [[0.0; M]; M]);
        let ([first, middle, second], inverses) = (&mut self.stages, &mut self.inverses[..]);
        let (reaction, pattern, lethal, weight) = (&self.reaction, &self.pattern[..], self.lethal, GAMMA * time);
        Stage::<F, M, true> { reaction, pattern, lethal, weight, state: cells, offset: &[], inverses, out: first }
            .solve();
        each(cells.len(), |k| {
            each(M, |i| middle[k][i] = cells[k][i] + 0.5 * time * first[k][i]);
        });
        Stage::<F, M, false> { reaction, pattern, lethal, weight, state: middle, offset: first, inverses, out: second }
            .solve();
        each(cells.len(), |k| {
            each(M, |i| {
                let next = cells[k][i] + time * (first[k][i] + second[k][i]);
                cells[k][i] = if next < self.floor && next >= self.negative[i] { 0.0 } else { next };
            });
        });
    }

    fn cost(&self) -> f64 {
        0.15 * (M * M) as f64 + 0.55 + self.surcharge
    }
}
