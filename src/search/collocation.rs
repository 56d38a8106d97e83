//! Newton collocation for boundary value problems of second order, with adaptive pieces.

use super::banded::Sweep;
use super::spline::{Control, Spline, basis, dot};
use crate::checker::{budget, limits};
use std::sync::LazyLock;

/// The seven Lobatto points without the left end. If diffusion vanishes, the equation at the left end
/// is inherited from the piece before, so the scheme stays symmetric and no spurious mode survives.
const COLLOCATION: [f64; 6] =
    [0.084_888_051_860_716_5, 0.265_575_603_264_642_9, 0.5, 0.734_424_396_735_357_1, 0.915_111_948_139_283_5, 1.0];
/// Where the defect is measured.
const BETWEEN: [f64; 4] = [0.0, 0.17, 0.62, 0.965];

/// A place in a piece, with the basis there.
type Sample = (f64, [Control; 3]);

/// Each in both directions.
static AT_COLLOCATION: LazyLock<[[Sample; 6]; 2]> = LazyLock::new(|| samples(COLLOCATION));
static AT_BETWEEN: LazyLock<[[Sample; 4]; 2]> = LazyLock::new(|| samples(BETWEEN));

fn samples<const N: usize>(places: [f64; N]) -> [[Sample; N]; 2] {
    [places, places.map(|t| 1.0 - t)].map(|places| places.map(|t| (t, basis(t))))
}

/// The most components that a system may have.
const MOST: usize = limits::SPECIES;

/// One equation's residual at a point, with its partial derivatives.
#[derive(Clone, Copy)]
pub(super) struct Residual {
    pub value: f64,
    /// By the first and second derivative of the equation's own component.
    pub by_slope: f64,
    pub by_bend: f64,
    pub by_parameter: f64,
    /// The size of defect that does no harm.
    pub tolerance: f64,
}

/// Where one component's equation is taken.
pub(super) struct Place<'a> {
    pub z: f64,
    /// The middle of the piece that `z` is in.
    pub centre: f64,
    pub values: &'a [f64],
    /// The first and second derivative of that component.
    pub slope: f64,
    pub bend: f64,
    pub parameter: f64,
}

pub(super) trait Equations {
    /// Also writes the derivatives by the values.
    fn residual(&self, component: usize, place: &Place, by_value: &mut [f64]) -> Residual;

    /// The steps that it takes to evaluate every equation at one place.
    fn cost(&self) -> u64;

    /// The size against which changes of a component are judged, where it has this magnitude.
    fn size(&self, component: usize, magnitude: f64) -> f64;

    /// The most that one step of Newton's method may change a component of this size.
    fn longest_step(&self, component: usize, size: f64) -> f64;

    /// Whether a component's fast mode decays towards the left, so that its collocation points must be mirrored.
    fn is_mirrored(&self, component: usize, control: &Control) -> bool;
}

/// The condition `weights · (value, flux) = target` on one component at a knot. A partner adds such a term of another component.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pin {
    pub at: f64,
    pub component: usize,
    pub weights: [f64; 2],
    pub partner: Option<(usize, [f64; 2])>,
    pub target: f64,
    /// For a component that does not diffuse: whether the condition is instead its own equation.
    pub is_natural: bool,
}

impl Pin {
    pub fn level(at: f64, component: usize) -> Self {
        Self::decay(at, component, 0.0)
    }

    pub fn decay(at: f64, component: usize, rate: f64) -> Self {
        Self { at, component, weights: [rate, 1.0], partner: None, target: 0.0, is_natural: false }
    }

    pub fn natural(at: f64, component: usize) -> Self {
        Self { is_natural: true, ..Self::decay(at, component, 1.0) }
    }

    pub fn value(at: f64, component: usize, target: f64) -> Self {
        Self { at, component, weights: [1.0, 0.0], partner: None, target, is_natural: false }
    }
}

/// With two pins for each component the parameter is fixed. One more pin frees it.
pub(super) struct Collocation<'a, E> {
    pub equations: &'a E,
    pub pins: &'a [Pin],
}

/// A spline and the parameter that goes with it.
#[derive(Clone, Debug)]
pub(super) struct State {
    pub spline: Spline,
    pub parameter: f64,
}

impl State {
    /// Visits each equation's residual, with its derivatives by the values, at each sample of a piece.
    #[inline]
    fn visit<const N: usize>(
        &self,
        equations: &impl Equations,
        piece: usize,
        control: &[Control],
        samples: &[[Sample; N]; 2],
        mut visit: impl FnMut(usize, &Residual, &[f64], &[Control; 3]),
    ) {
        let (start, h, m) = (self.spline.knots[piece], self.spline.width(piece), control.len());
        let (mut values, mut by_value, mut known) = ([[0.0; MOST]; N], [0.0; MOST], None);
        for i in 0..m {
            let (direction, offsets) =
                (usize::from(equations.is_mirrored(i, &control[i])), self.spline.offsets(piece, i));
            for ((t, basis), values) in samples[direction].iter().zip(&mut values) {
                if known != Some(direction) {
                    values.iter_mut().zip(control).for_each(|(value, control)| *value = dot(control, &basis[0]));
                }
                let (slope, bend) = (dot(&offsets, &basis[1]) / h, dot(&offsets, &basis[2]) / (h * h));
                let (z, centre, parameter) = (start + t * h, start + 0.5 * h, self.parameter);
                let residual = equations.residual(
                    i,
                    &Place { z, centre, values: &values[..m], slope, bend, parameter },
                    &mut by_value[..m],
                );
                visit(i, &residual, &by_value[..m], basis);
            }
            known = Some(direction);
        }
    }

    fn controls(&self, piece: usize, control: &mut [Control]) {
        control.iter_mut().enumerate().for_each(|(i, own)| *own = self.spline.control(piece, i));
    }
}

fn magnitude(points: &Control) -> f64 {
    points.iter().fold(0.0, |most, point| if point.abs() > most { point.abs() } else { most })
}

impl<E: Equations> Collocation<'_, E> {
    /// One damped step. Returns the relative size of the full step.
    pub fn step(&self, state: &mut State) -> Option<f64> {
        let (pieces, m) = (state.spline.pieces(), state.spline.components());
        if !budget::affords(pieces as u64 * ((600 + 600 * m * m + 60 * m * m * m) as u64 + 8 * self.equations.cost())) {
            return None;
        }
        let (mut sweep, mut all_sizes) = (Sweep::new(m, pieces), Vec::with_capacity(pieces * m));
        let (mut sizes, mut control) = (vec![1e-3; 8 * m + 1], vec![Control::default(); m]);
        for knot in 0..=pieces {
            for pin in self.pins.iter().filter(|pin| pin.at == state.spline.knots[knot]) {
                self.impose(pin, state, knot, &mut sweep);
            }
            if knot < pieces {
                state.controls(knot, &mut control);
                for (i, own) in control.iter().enumerate() {
                    let size = self.equations.size(i, magnitude(own));
                    scatter(&mut sizes, m, i, &[size; 8], 1.0 / state.spline.reach(knot, i));
                    (sizes[2 * i], sizes[6 * m + 2 * i]) = (size, size);
                    all_sizes.push(size);
                }
                self.collocate(state, knot, &control, &mut sweep);
                sweep.advance(&sizes);
            }
        }
        if self.pins.len() == 2 * m {
            sweep.push(1.0, 0.0);
        }
        let solution = sweep.solve(&sizes)?;
        let (mut longest, mut share) = (0.0_f64, 1.0_f64);
        for (change, sizes) in solution.unknowns.chunks_exact(6 * m).zip(all_sizes.chunks_exact(m)) {
            for (i, size) in sizes.iter().enumerate() {
                let change = change[2 * i].abs().max(change[2 * m + 4 * i + 2].abs());
                (longest, share) =
                    (longest.max(change / size), share.min(self.equations.longest_step(i, *size) / change));
            }
        }
        if !(solution.unknowns.iter().sum::<f64>() + solution.parameter).is_finite() {
            return None;
        }
        for (knot, change) in solution.unknowns.chunks(6 * m).enumerate() {
            let inner = if knot < pieces { &mut state.spline.inner[knot] } else { &mut [] };
            let unknowns = state.spline.nodes[knot].as_flattened_mut().iter_mut().chain(inner.as_flattened_mut());
            unknowns.zip(change).for_each(|(x, change)| *x += share * change);
        }
        state.parameter += share * solution.parameter;
        Some(longest)
    }

    fn impose(&self, pin: &Pin, state: &State, knot: usize, sweep: &mut Sweep) {
        let node = &state.spline.nodes[knot];
        if pin.is_natural {
            let (values, mut by_value): (Vec<_>, _) = (node.iter().map(|own| own[0]).collect(), vec![0.0; node.len()]);
            let (z, slope, parameter) = (pin.at, node[pin.component][1], state.parameter);
            let residual = self.equations.residual(
                pin.component,
                &Place { z, centre: z, values: &values, slope, bend: 0.0, parameter },
                &mut by_value,
            );
            let row = sweep.push(residual.by_parameter, -residual.value);
            by_value.iter().enumerate().for_each(|(j, slope)| row[2 * j] = *slope);
            return row[2 * pin.component + 1] = residual.by_slope;
        }
        let terms = || [(pin.component, pin.weights)].into_iter().chain(pin.partner);
        let row = sweep.push(0.0, pin.target - terms().map(|(i, weights)| dot(&weights, &node[i])).sum::<f64>());
        terms().for_each(|(i, weights)| row[2 * i..][..2].copy_from_slice(&weights));
    }

    fn collocate(&self, state: &State, piece: usize, control: &[Control], sweep: &mut Sweep) {
        let (h, m, mut reach) = (state.spline.width(piece), control.len(), [0.0; MOST]);
        (0..m).for_each(|i| reach[i] = state.spline.reach(piece, i));
        state.visit(self.equations, piece, control, &AT_COLLOCATION, |i, residual, by_value, basis| {
            let row = sweep.push(residual.by_parameter, -residual.value);
            for (j, by_value) in by_value.iter().enumerate() {
                let (slope, bend) =
                    if i == j { (residual.by_slope / h, residual.by_bend / (h * h)) } else { (0.0, 0.0) };
                let by_control =
                    std::array::from_fn(|k| by_value * basis[0][k] + slope * basis[1][k] + bend * basis[2][k]);
                scatter(row, m, j, &by_control, reach[j]);
            }
        });
    }

    /// Iterates until a step is shorter than `accuracy`.
    pub fn converge(&self, state: &mut State, accuracy: f64, most_steps: usize) -> Option<()> {
        for _ in 0..most_steps {
            if self.step(state)? < accuracy {
                return Some(());
            }
        }
        None
    }

    /// Each piece's worst defect, as a multiple of what is tolerated or lost in rounding.
    fn excess(&self, state: &State) -> Vec<f64> {
        let mut control = vec![Control::default(); state.spline.components()];
        let of_piece = |piece| {
            let (h, mut worst) = (state.spline.width(piece), 0.0_f64);
            state.controls(piece, &mut control);
            state.visit(self.equations, piece, &control, &AT_BETWEEN, |i, residual, _, _| {
                let noise =
                    2e-13 * magnitude(&control[i]) * (residual.by_bend.abs() / (h * h) + residual.by_slope.abs() / h);
                worst = worst.max(residual.value.abs() / (residual.tolerance + noise + 1e-300));
            });
            worst
        };
        (0..state.spline.pieces()).map(of_piece).collect()
    }

    /// Solves, cuts the pieces whose defect is too large, and repeats until none is.
    pub fn solve(&self, mut state: State, accuracy: f64, most_pieces: usize) -> Option<State> {
        let (mut last_count, mut worse_rounds) = (usize::MAX, 0);
        for round in 0..32 {
            self.converge(&mut state, accuracy, if round == 0 { 60 } else { 25 })?;
            let excess = self.excess(&state);
            if excess.iter().all(|excess| *excess <= 1.0) {
                return Some(state);
            }
            // A defect that spreads to more pieces with each cut is no error of the mesh, and cutting will not cure it.
            let count = excess.iter().filter(|excess| **excess > 1.0).count();
            (last_count, worse_rounds) = (count, if count > last_count { worse_rounds + 1 } else { 0 });
            if worse_rounds == 4 {
                break;
            }
            // The defect goes with the sixth power of the width. Pieces close to the limit are cut too, which saves a round.
            let parts = |excess: f64| (2..8).find(|parts| excess <= 0.6 * (*parts as f64).powi(6)).unwrap_or(8);
            state.spline = state.spline.cut(|piece| if excess[piece] > 0.7 { parts(excess[piece]) } else { 1 });
            if state.spline.pieces() > most_pieces {
                break;
            }
        }
        None
    }
}

/// Turns derivatives by the control points of component `i`, of `m`, into derivatives by its unknowns.
#[inline(always)]
fn scatter(row: &mut [f64], m: usize, i: usize, by_control: &Control, reach: f64) {
    row[2 * i] = by_control[0] + by_control[1];
    row[2 * i + 1] = reach * by_control[1];
    row[2 * m + 4 * i..][..4].copy_from_slice(&by_control[2..6]);
    row[6 * m + 2 * i] = by_control[7] + by_control[6];
    row[6 * m + 2 * i + 1] = -reach * by_control[6];
}
