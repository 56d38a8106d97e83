//! Reaction and diffusion in finite volumes, by an L-stable Rosenbrock step of second order.
//!
//! The step is implicit in both parts, so stiff rates and fast diffusion cost nothing extra. Its block tridiagonal
//! solve keeps tiny densities accurate, so no round-off appears ahead of the front.
//!
//! In that solve each cell waits for the last. So the window is folded in two, and both ends sweep to the middle at once:
//! rung `k` holds cell `k` from the left in one lane, and cell `k` from the right in the other. An odd middle cell stands in both.

use super::lanes::{Lanes, Matrix, Vector, apply, inverse, lane, matrix, paired, vector};
use super::looping::each;
use super::world::Stepper;

/// The local rates of change, and their Jacobian.
pub(super) type Rates<const M: usize> = ([f64; M], [[f64; M]; M]);

/// One cell of a period.
#[derive(Clone, Copy)]
pub(super) struct Cell<const M: usize> {
    pub width: f64,
    pub diffusion: [f64; M],
    /// Handed to the reaction.
    pub patch: usize,
}

/// The habitat of a rung's two cells, with their rates of exchange towards the end and towards the middle.
#[derive(Clone, Copy)]
struct Ground<const M: usize> {
    patches: [usize; 2],
    outward: Vector<M>,
    inward: Vector<M>,
}

/// An equation once all cells nearer the end are eliminated: `x = known + gain·x′`, with `x′` the next cell's.
#[derive(Clone, Copy)]
struct Link<const M: usize> {
    known: Vector<M>,
    gain: Matrix<M>,
}

#[derive(Clone, Copy)]
struct Rung<const M: usize> {
    link: Link<M>,
    /// Of its block on the diagonal, which the second stage uses again.
    inverse: Matrix<M>,
    /// The solution of the first stage.
    first: Vector<M>,
}

pub(super) struct Diffusing<F, const M: usize> {
    reaction: F,
    period: Vec<Cell<M>>,
    /// They repeat with the period. They are for a window whose last cell has the place `phase` in it.
    grounds: Vec<Ground<M>>,
    phase: Option<usize>,
    /// Beyond an end stands the last cell's mirror image, times this: −1 for a component that dies there, and otherwise 1.
    mirror: Vector<M>,
    /// Smaller densities are set to 0.
    floor: f64,
    /// Densities below these are negative in earnest, and are kept.
    negative: [f64; M],
    /// The work that the reaction adds to the usual.
    surcharge: f64,
    rungs: Vec<Rung<M>>,
    halfway: Vec<[f64; M]>,
}

const GAMMA: f64 = 1.0 - std::f64::consts::FRAC_1_SQRT_2;

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize> Diffusing<F, M> {
    /// The components that are not `lethal` are reflected at the ends.
    pub fn new(reaction: F, period: &[Cell<M>], lethal: [bool; M], floor: f64) -> Self {
        Self {
            reaction,
            period: period.to_vec(),
            grounds: Vec::new(),
            phase: None,
            mirror: lethal.map(|is_lethal| Lanes::both(if is_lethal { -1.0 } else { 1.0 })),
            floor,
            negative: [f64::NEG_INFINITY; M],
            surcharge: 0.0,
            rungs: Vec::new(),
            halfway: Vec::new(),
        }
    }

    /// For a reaction that costs so much more, and can take some components through 0.
    pub fn typed(self, surcharge: f64, is_signed: [bool; M]) -> Self {
        Self { surcharge, negative: is_signed.map(|is| if is { -self.floor } else { f64::NEG_INFINITY }), ..self }
    }

    fn fold(&mut self, cells: usize) {
        let zeros = [[Lanes::ZERO; M]; M];
        let blank = Rung { link: Link { known: zeros[0], gain: zeros }, inverse: zeros, first: zeros[0] };
        self.rungs.resize(cells.div_ceil(2), blank);
        let (period, count) = (&self.period, self.period.len());
        let phase = (cells - 1) % count;
        if self.phase.replace(phase) == Some(phase) {
            return;
        }
        // The harmonic mean across a face keeps the flux continuous at an interface.
        let exchange = |place: usize, way: usize| {
            let (own, other) = (&period[place], &period[(place + way) % count]);
            std::array::from_fn(|i| 2.0 / (own.width / own.diffusion[i] + other.width / other.diffusion[i]) / own.width)
        };
        let ground = |left: usize| {
            let (right, back) = ((phase + count - left) % count, count - 1);
            Ground {
                patches: [period[left].patch, period[right].patch],
                outward: paired(&exchange(left, back), &exchange(right, 1)),
                inward: paired(&exchange(left, 1), &exchange(right, back)),
            }
        };
        self.grounds = (0..count).map(ground).collect();
    }

    fn beyond_ends(&self) -> Link<M> {
        Link { known: [Lanes::ZERO; M], gain: matrix(|i, j| if i == j { self.mirror[i] } else { Lanes::ZERO }) }
    }

    /// Sweeps to the middle of `(1 − weight·J)·x = rates(state) − first`. The first stage takes nothing off, and factorises on the way.
    fn eliminate<const IS_FIRST: bool>(&mut self, state: &[[f64; M]], weight: f64) {
        let (last, weight, mut phase) = (state.len() - 1, Lanes::both(weight), 0);
        let (mut own, mut before) = (paired(&state[0], &state[last]), self.beyond_ends());
        let mut outer = vector::<M>(|i| self.mirror[i] * own[i]);
        let (reaction, grounds, rungs) = (&self.reaction, &self.grounds[..], &mut self.rungs[..]);
        each(rungs.len(), |k| {
            let (rung, Ground { patches, outward, inward }) = (&mut rungs[k], &grounds[phase]);
            let inner = if k < last { paired(&state[k + 1], &state[last - k - 1]) } else { outer };
            let (left, right) = (reaction(patches[0], lane(&own, 0)), reaction(patches[1], lane(&own, 1)));
            let pull = vector::<M>(|i| weight * outward[i]);
            if IS_FIRST {
                let push = vector::<M>(|i| weight * inward[i]);
                rung.inverse = inverse(matrix(|i, j| {
                    let diagonal = if i == j { Lanes::ONE + pull[i] + push[i] } else { Lanes::ZERO };
                    diagonal - weight * Lanes([left.1[i][j], right.1[i][j]]) - pull[i] * before.gain[i][j]
                }));
                before.gain = matrix(|i, j| rung.inverse[i][j] * push[j]);
                rung.link.gain = before.gain;
            }
            let right_side = vector(|i| {
                let flow = outward[i] * (outer[i] - own[i]) + inward[i] * (inner[i] - own[i]);
                let rate = Lanes([left.0[i], right.0[i]]) + flow;
                (if IS_FIRST { rate } else { rate - rung.first[i] }) + pull[i] * before.known[i]
            });
            before.known = apply(&rung.inverse, &right_side);
            rung.link.known = before.known;
            (outer, own) = (own, inner);
            phase = if phase + 1 == grounds.len() { 0 } else { phase + 1 };
        });
    }

    /// The solution at the last rung, where the two sweeps meet.
    fn meet(&self, cells: usize) -> Vector<M> {
        // An odd middle cell counts with the left sweep.
        let left = &self.rungs[self.rungs.len() - 1].link;
        let right = (cells / 2).checked_sub(1).map_or_else(|| self.beyond_ends(), |k| self.rungs[k].link);
        let (of_left, of_right) = (|x: Lanes| Lanes::both(x.0[0]), |x: Lanes| Lanes::both(x.0[1]));
        let (left_gain, right_gain) =
            (matrix::<M>(|i, j| of_left(left.gain[i][j])), right.gain.map(|row| row.map(of_right)));
        let right_known = right.known.map(of_right);
        // Each of the two is known in terms of the other.
        let there_and_back: Matrix<M> = std::array::from_fn(|j| apply(&left_gain, &vector(|i| right_gain[i][j])));
        let block = matrix(|i, j| Lanes::both(f64::from(i == j)) - there_and_back[j][i]);
        let passed = apply(&left_gain, &right_known);
        let on_left = apply(&inverse(block), &vector(|i| of_left(left.known[i]) + passed[i]));
        let passed = apply(&right_gain, &on_left);
        vector(
            |i| if cells % 2 == 1 { on_left[i] } else { Lanes([on_left[i].0[0], (right_known[i] + passed[i]).0[1]]) },
        )
    }

    /// Sweeps back to the ends, and hands each rung its solution.
    #[inline(always)]
    fn substitute(&mut self, cells: usize, mut take: impl FnMut(usize, &mut Rung<M>, &Vector<M>)) {
        let (mut solved, rungs) = (self.meet(cells), &mut self.rungs[..]);
        let middle = rungs.len() - 1;
        take(middle, &mut rungs[middle], &solved);
        each(middle, |done| {
            let k = middle - 1 - done;
            let passed = apply(&rungs[k].link.gain, &solved);
            solved = vector(|i| rungs[k].link.known[i] + passed[i]);
            take(k, &mut rungs[k], &solved);
        });
    }
}

impl<F: Fn(usize, [f64; M]) -> Rates<M>, const M: usize> Stepper<M> for Diffusing<F, M> {
    fn step(&mut self, cells: &mut [[f64; M]], time: f64) {
        let (count, last, mut halfway) = (cells.len(), cells.len() - 1, std::mem::take(&mut self.halfway));
        let (floor, negative) = (self.floor, self.negative);
        halfway.resize(count, [0.0; M]);
        self.fold(count);
        self.eliminate::<true>(cells, GAMMA * time);
        self.substitute(
            count,
            #[inline(always)]
            |k, rung, first| {
                let own = paired(&cells[k], &cells[last - k]);
                let moved = vector(|i| own[i] + Lanes::both(0.5 * time) * first[i]);
                (halfway[k], halfway[last - k], rung.first) = (lane(&moved, 0), lane(&moved, 1), *first);
            },
        );
        self.eliminate::<false>(&halfway, GAMMA * time);
        self.substitute(
            count,
            #[inline(always)]
            |k, rung, second| {
                let own = paired(&cells[k], &cells[last - k]);
                let next = vector(|i| {
                    let Lanes([left, right]) = own[i] + Lanes::both(time) * (rung.first[i] + second[i]);
                    let kept = |x: f64| if (x < floor) & (x >= negative[i]) { 0.0 } else { x };
                    Lanes([kept(left), kept(right)])
                });
                (cells[k], cells[last - k]) = (lane(&next, 0), lane(&next, 1));
            },
        );
        self.halfway = halfway;
    }

    fn cost(&self) -> f64 {
        0.15 * (M * M) as f64 + 0.55 + self.surcharge
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two components that turn into each other, in a habitat of three unlike cells.
    fn step(cells: &mut [[f64; 2]], lethal: bool, time: f64) -> Vec<Cell<2>> {
        let period =
            [(1.0, 1.0), (0.5, 3.0), (2.0, 0.2)].map(|(width, d)| Cell { width, diffusion: [d, 1.0 / d], patch: 0 });
        let reaction = |_, [u, v]: [f64; 2]| ([v - 2.0 * u, 2.0 * u - v], [[-2.0, 1.0], [2.0, -1.0]]);
        Diffusing::new(reaction, &period, [lethal; 2], 0.0).step(cells, time);
        period.into()
    }

    #[test]
    fn a_window_of_any_length_keeps_its_mass_and_comes_to_rest_in_long_steps() {
        for count in 1..=8 {
            let start: Vec<_> = (0..count).map(|k| [1.0 + f64::from(k * k % 5), 2.0]).collect();
            let mut cells = start.clone();
            let period = step(&mut cells, false, 0.3);
            let total =
                |of: &dyn Fn(usize) -> f64| (0..count as usize).map(|k| period[k % 3].width * of(k)).sum::<f64>();
            let mass = total(&|k| start[k][0] + start[k][1]);
            approx::assert_relative_eq!(total(&|k| cells[k][0] + cells[k][1]), mass, max_relative = 1e-13);
            step(&mut cells, false, 1e7);
            for [u, v] in &cells {
                approx::assert_relative_eq!(3.0 * u, mass / total(&|_| 1.0), max_relative = 1e-4);
                approx::assert_relative_eq!(*v, 2.0 * u, max_relative = 1e-4);
            }
            step(&mut cells, true, 1e7);
            assert!(cells.iter().flatten().all(|density| density.abs() < 1e-4), "{cells:?}");
        }
    }
}
