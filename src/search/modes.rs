//! Finds three modes around the slowest one, in a patchy habitat whose resident varies in space.
//!
//! At a growth rate `k`, the tilt solves `p′ = k − q(x) − p²/D`. Its periodic solution with a positive mean attracts, so sweeps along the period find it.

use super::rows::Rows;
use crate::checker::budget;
use crate::checker::claim::{GrowthBounds, ModePiece};
use crate::checker::model::patchy_growth::{Contest, Ground};
use crate::checker::model::patchy_speed::MOST_HALVINGS;
use crate::checker::number::{Arithmetic, Interval};
use std::sync::LazyLock;

const MOST_PIECES: usize = 6000;

/// Radau's points, at which collocation stays stable on a piece far longer than the tilt's layers. Then the places where the defect is measured.
const NODES: [f64; 6] = [0.039_809_857, 0.198_013_418, 0.437_974_810, 0.695_464_273, 0.901_464_914, 1.0];
const CHECKS: [f64; 3] = [0.0, 0.32, 0.8];

/// The Bernstein basis of degree 6 at a place, with its slopes.
struct Basis {
    values: [f64; 7],
    slopes: [f64; 7],
}

static BASES: LazyLock<Vec<Basis>> = LazyLock::new(|| {
    let basis = |t: &f64| {
        let unit = |k: usize, length: usize| (0..length).map(|j| f64::from(j == k)).collect::<Vec<_>>();
        let lower = |k: Option<usize>| k.map_or(0.0, |k| value_at(&unit(k, 6), *t));
        Basis {
            values: std::array::from_fn(|k| value_at(&unit(k, 7), *t)),
            slopes: std::array::from_fn(|k| 6.0 * (lower(k.checked_sub(1)) - lower(Some(k)))),
        }
    };
    NODES.iter().chain(&CHECKS).map(basis).collect()
});

/// By de Casteljau's rule.
fn value_at(control: &[f64], t: f64) -> f64 {
    let mut points = control.to_vec();
    (1..points.len()).rev().for_each(|count| (0..count).for_each(|k| points[k] += t * (points[k + 1] - points[k])));
    points[0]
}

struct Piece {
    ground: Ground,
    halvings: u32,
    /// The local growth rate at each node and check.
    local: Vec<f64>,
    tilt: [f64; 7],
}

impl Piece {
    fn new(ground: Ground, halvings: u32) -> Self {
        let [least, greatest] = ground.local_growth.each_ref().map(|own| own.estimates());
        let local =
            NODES.iter().chain(&CHECKS).map(|t| 0.5 * (value_at(&least, *t) + value_at(&greatest, *t))).collect();
        Self { ground, halvings, local, tilt: [0.0; 7] }
    }

    fn sizes(&self) -> (f64, f64) {
        (self.ground.length.0.estimate(), self.ground.diffusion.0.estimate())
    }

    /// The tilt and the defect at a node or check.
    fn defect(&self, place: usize, rate: f64) -> (f64, f64) {
        let ((length, diffusion), basis) = (self.sizes(), &BASES[place]);
        let value: f64 = basis.values.iter().zip(self.tilt).map(|(a, b)| a * b).sum();
        let slope: f64 = basis.slopes.iter().zip(self.tilt).map(|(a, b)| a * (b - self.tilt[0])).sum();
        (value, slope / length + value * value / diffusion + self.local[place] - rate)
    }

    /// Newton's method from the constant `start`. Returns whether the defect is then within the tolerance, or lost in rounding.
    fn solve(&mut self, start: f64, rate: f64, tolerance: f64) -> bool {
        let (length, diffusion) = self.sizes();
        self.tilt = [start; 7];
        let noise = 1e-13 * (start.abs() / length + start * start / diffusion + rate.abs() + self.local[0].abs());
        for _ in 0..10 {
            budget::spend(900);
            let at: [_; 6] = std::array::from_fn(|node| self.defect(node, rate));
            if at.iter().all(|(_, defect)| defect.abs() <= 1e-3 * tolerance + noise) {
                return (6..9).all(|check| self.defect(check, rate).1.abs() <= tolerance + 30.0 * noise);
            }
            let mut system = Rows::from_fn(6, 7, |node, k| match k {
                6 => -at[node].1,
                _ => BASES[node].slopes[k + 1] / length + 2.0 * at[node].0 * BASES[node].values[k + 1] / diffusion,
            });
            system.solve();
            (0..6).for_each(|k| self.tilt[k + 1] += system[k][6]);
        }
        false
    }
}

struct Period {
    pieces: Vec<Piece>,
    /// The tilt at its start.
    start: f64,
    tolerance: f64,
}

impl Period {
    /// One pass from the start, which halves pieces where it must. Returns the tilt at the end, and `∫p/D`.
    fn sweep(&mut self, rate: f64) -> Option<(f64, f64)> {
        let (mut left, mut tilt, mut rise) = (std::mem::take(&mut self.pieces), self.start, 0.0);
        left.reverse();
        while let Some(mut piece) = left.pop() {
            if piece.solve(tilt, rate, self.tolerance) {
                let (length, diffusion) = piece.sizes();
                (tilt, rise) = (piece.tilt[6], rise + piece.tilt.iter().sum::<f64>() / 7.0 * length / diffusion);
                self.pieces.push(piece);
            } else if piece.halvings < MOST_HALVINGS && left.len() + self.pieces.len() < MOST_PIECES {
                left.extend(piece.ground.halves()?.into_iter().rev().map(|half| Piece::new(half, piece.halvings + 1)));
            } else {
                return None;
            }
        }
        Some((tilt, rise))
    }

    /// The decay rate times the period. The map from start to end is concave, with the slope `exp(−2∫p/D)`, so Newton's method falls to its fixed point.
    fn settle(&mut self, rate: f64, above: f64) -> Option<f64> {
        self.start = above;
        for _ in 0..60 {
            let (end, rise) = self.sweep(rate)?;
            if (end - self.start).abs() <= 0.05 * self.tolerance * self.pieces[0].sizes().0 + 1e-15 * end.abs() {
                return (rise > 0.0).then_some(rise);
            }
            self.start += (end - self.start) / -(-2.0 * rise).exp_m1();
        }
        None
    }
}

/// For an invader whose growth rate is proved positive by the same splines.
pub(super) fn around_slowest(contest: &Contest<Interval>, resident: &GrowthBounds) -> Option<[Vec<ModePiece>; 3]> {
    let [least, most] = resident.bounds;
    let (growth, doubt) = (0.5 * (least + most), most - least);
    let pieces: Vec<_> =
        contest.period(resident).filter(|_| least > 0.0)?.into_iter().map(|own| Piece::new(own, 0)).collect();
    let places: Vec<_> =
        pieces.iter().flat_map(|piece| piece.local.iter().map(|local| (piece.sizes().1, *local))).collect();
    // No periodic tilt exceeds the greatest at which p′ can be 0.
    let above = |rate: f64| places.iter().fold(0.0, |most: f64, (d, local)| most.max(d * (rate - local))).sqrt();
    let mut period = Period { pieces, start: 0.0, tolerance: (1e-8 * growth.min(1.0)).max(0.1 * doubt) };

    // The rate is `growth·(1 + e^t)`, and the speed is least at t = 0 in a uniform habitat.
    let mut mode = |t: f64| {
        let rate = growth * (1.0 + t.exp());
        let rise = period.settle(rate, above(rate))?;
        let piece = |own: &Piece| ModePiece { halvings: own.halvings, tilt: std::array::from_fn(|k| own.tilt[k + 1]) };
        Some(((rate / rise).ln(), period.pieces.iter().map(piece).collect::<Vec<_>>()))
    };
    let mut spacing = (6.0 * (doubt / growth).sqrt()).max(3e-3);
    let mut centre = 0.0;
    for _ in 0..30 {
        let [before, middle, after] = [mode(centre - spacing)?, mode(centre)?, mode(centre + spacing)?];
        let (slope, bend) = (0.5 * (after.0 - before.0), after.0 - 2.0 * middle.0 + before.0);
        if slope.abs() > 0.15 * bend {
            centre -= if bend > 0.0 { (spacing * slope / bend).clamp(-1.5, 1.5) } else { 1.5 * slope.signum() };
            continue;
        }
        let modes = [before.1, middle.1, after.1];
        if contest.bracket(resident, &modes).is_some() {
            return Some(modes);
        }
        spacing = Some(2.0 * spacing).filter(|spacing| *spacing < 3.0)?;
    }
    None
}
