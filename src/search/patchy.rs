//! Finds the splines that enclose a growth rate in a patchy habitat: the resident `n`, and `θ = ln φ`.
//!
//! The mesh runs from the centre of patch 1, at `−l1/2`, through the interface at 0 to the centre of patch 2.

use super::collocation::{Collocation, Equations, Pin, Place, Residual, State};
use super::rows::Rows;
use super::spline::{Control, DEGREE, Spline, dot};
use crate::checker::claim::{GrowthBounds, PatchPiece};
use crate::checker::model::patchy_growth::{Contest, Strain};
use crate::checker::number::{Arithmetic, Interval};

const MOST_PIECES: usize = 2000;

/// One strain's coefficients in patch 1 and patch 2.
struct Coefficients {
    diffusion: [f64; 2],
    capacity: [f64; 2],
    rate: f64,
}

struct Habitat {
    halves: [f64; 2],
    rare: Coefficients,
    resident: Coefficients,
    suffering: f64,
    /// The share of the usual defect that the resident's equation may have.
    tolerance: f64,
}

fn patch(z: f64) -> usize {
    usize::from(z > 0.0)
}

/// Evidence for the rare strain's growth rate that holds for all parameters of the contest.
pub(crate) fn growth_bounds(contest: &Contest<Interval>) -> Option<GrowthBounds> {
    let width = |evidence: &GrowthBounds| evidence.bounds[1] - evidence.bounds[0];
    let mut best = bounds_within(contest, 1.0)?;
    for tolerance in [3e-2, 1e-3] {
        // The linear speed is as wide for its size as a positive growth rate is.
        let wanted = if best.bounds[1] > 0.0 { (1e-5 * best.bounds[1]).min(3e-6) } else { 3e-6 };
        if width(&best) > wanted && is_narrow(contest) {
            best = bounds_within(contest, tolerance).filter(|finer| width(finer) < width(&best)).unwrap_or(best);
        }
    }
    Some(best)
}

fn bounds_within(contest: &Contest<Interval>, tolerance: f64) -> Option<GrowthBounds> {
    let coefficients = |strain: &Strain<Interval>| Coefficients {
        diffusion: strain.diffusion.map(|d| d.0.estimate()),
        capacity: [1.0, strain.capacity.0.estimate()],
        rate: strain.rate.0.estimate(),
    };
    let halves = contest.lengths.map(|length| 0.5 * length.0.estimate());
    let habitat = Habitat {
        halves,
        tolerance,
        rare: coefficients(&contest.rare),
        resident: coefficients(&contest.resident),
        suffering: contest.rare.suffering.0.estimate(),
    };
    let mut evidence = habitat.evidence(&habitat.solve()?.spline);
    // The least slack that the checker accepts. An added constant helps only where the resident dies out.
    let mut slacks = (0..70)
        .map(|step| 1e-11 * 1.45_f64.powi(step))
        .flat_map(|delta| [0.0, 1e-3, 0.3].map(|share| [delta, share * delta]));
    let (lo, hi) = slacks.find_map(|slack| {
        evidence.slack = slack.into();
        contest.enclose(&evidence)?.0.ends()
    })?;
    let margin = 0.02 * (hi - lo) + 1e-12 * (lo.abs() + hi.abs());
    Some(GrowthBounds { bounds: [lo - margin, hi + margin], ..evidence })
}

impl Habitat {
    fn solve(&self) -> Option<State> {
        let ends = [-self.halves[0], self.halves[1]];
        let knots = self.mesh()?;
        // From 1, Newton's method falls monotonically to the steady state.
        let flat = Spline::through(knots.clone(), Rows::from_fn(knots.len(), 1, |_, _| [1.0, 0.0]), |_, z| {
            self.resident.diffusion[patch(z)]
        });
        let pins = ends.map(|end| Pin::level(end, 0));
        let mut resident = Collocation { equations: self, pins: &pins }
            .solve(State { spline: flat, parameter: 0.0 }, 1e-7, MOST_PIECES)?
            .spline;
        for round in 0.. {
            let (rate, tilts) = self.eigenpair(&resident);
            let abrupt = |piece: usize| {
                (tilts[piece + 1] - tilts[piece]).abs() * resident.width(piece)
                    > 0.3 * self.rare.diffusion[patch(resident.knots[piece + 1])]
            };
            if round < 30 && resident.pieces() < MOST_PIECES / 2 && (0..resident.pieces()).any(abrupt) {
                resident = resident.cut(|piece| if abrupt(piece) { 2 } else { 1 });
                continue;
            }
            let pins = [pins[0], pins[1], Pin::level(ends[0], 1), Pin::level(ends[1], 1), Pin::value(0.0, 1, 0.0)];
            return Collocation { equations: self, pins: &pins }.solve(
                State { spline: self.joined(&resident, &tilts), parameter: rate },
                1e-7,
                MOST_PIECES,
            );
        }
        None
    }

    /// Graded towards the interface and the centres, where the layers are.
    fn mesh(&self) -> Option<Vec<f64>> {
        let side = |patch: usize| {
            let layer = |strain: &Coefficients, extra: f64| {
                (strain.diffusion[patch] / (strain.rate * (1.0 + strain.capacity[1].abs() + extra))).sqrt()
            };
            let finest = layer(&self.resident, 0.0).min(layer(&self.rare, self.suffering)) / self.halves[patch];
            let levels = (2.0 - finest.log2()).clamp(1.0, 40.0) as i32;
            let near: Vec<_> = (1..=levels).rev().map(|level| 0.5_f64.powi(level)).collect();
            let shares: Vec<_> =
                near.iter().copied().chain(near.iter().rev().skip(1).map(|share| 1.0 - share)).chain([1.0]).collect();
            shares.into_iter().map(move |share| share * self.halves[patch])
        };
        let knots: Vec<_> = side(0).rev().map(|x| -x).chain([0.0]).chain(side(1)).collect();
        knots.windows(2).all(|pair| pair[0] < pair[1] && pair[1].is_finite()).then_some(knots)
    }

    fn potential(&self, patch: usize, resident: f64) -> f64 {
        self.rare.rate * (self.rare.capacity[patch] - self.suffering * resident)
    }

    /// The eigenvalue, and the tilt `Dφ′/φ` at each knot, with the potential taken as constant on each piece.
    fn eigenpair(&self, resident: &Spline) -> (f64, Vec<f64>) {
        let cells: Vec<_> = (0..resident.pieces())
            .map(|piece| {
                let patch = patch(resident.knots[piece + 1]);
                (
                    resident.width(piece),
                    self.rare.diffusion[patch],
                    self.potential(patch, resident.control(piece, 0).iter().sum::<f64>() / 8.0),
                )
            })
            .collect();
        // The tilt along the direction of travel, as far as φ stays positive.
        let shoot = |cells: &mut dyn Iterator<Item = &(f64, f64, f64)>, rate: f64| {
            let onward = cells.scan(0.0, |tilt: &mut f64, (h, d, potential)| {
                let y = (rate - potential) / d * h * h;
                let x = y.abs().sqrt().max(1e-100);
                let (even, odd) = if y > 0.0 { (1.0, x.tanh() / x) } else { (x.cos(), x.sin() / x) };
                let growth = even + *tilt * h / d * odd;
                *tilt = (*tilt * even + (rate - potential) * h * odd) / growth;
                (growth > 0.0 && y > -9.8).then_some(*tilt)
            });
            [0.0].into_iter().chain(onward).collect::<Vec<_>>()
        };
        let (mut lo, mut hi) =
            cells.iter().fold((f64::MAX, f64::MIN), |(lo, hi), cell| (cell.2.min(lo), cell.2.max(hi)));
        for _ in 0..60 {
            let rate = 0.5 * (lo + hi);
            if shoot(&mut cells.iter(), rate).get(cells.len()).is_some_and(|last| *last >= 0.0) {
                hi = rate
            } else {
                lo = rate
            }
        }
        // Each shot is accurate up to the top of φ, where the two agree best.
        let (forward, backward) = (shoot(&mut cells.iter(), hi), shoot(&mut cells.iter().rev(), hi));
        let both = |knot: usize| {
            (
                forward.get(knot).copied().unwrap_or(f64::MAX),
                backward.get(cells.len() - knot).map_or(f64::MIN, |tilt| -tilt),
            )
        };
        let gap = |knot: usize| (both(knot).0 - both(knot).1).abs();
        let top = (0..=cells.len()).min_by(|a, b| gap(*a).total_cmp(&gap(*b))).unwrap_or(0);
        (hi, (0..=cells.len()).map(|knot| if knot <= top { both(knot).0 } else { both(knot).1 }).collect())
    }

    /// The resident together with the θ that has these tilts and vanishes at the interface.
    fn joined(&self, resident: &Spline, tilts: &[f64]) -> Spline {
        let mut logs = vec![0.0];
        for piece in 0..resident.pieces() {
            logs.push(
                logs[piece]
                    + 0.5 * (tilts[piece] + tilts[piece + 1]) * resident.width(piece)
                        / self.rare.diffusion[patch(resident.knots[piece + 1])],
            );
        }
        let origin = logs[resident.knots.partition_point(|z| *z < 0.0)];
        let node = |knot: usize, i| if i == 0 { resident.nodes[knot][0] } else { [logs[knot] - origin, tilts[knot]] };
        let conductivity = |i: usize, z| [&self.resident, &self.rare][i].diffusion[patch(z)];
        let mut both = Spline::through(resident.knots.clone(), Rows::from_fn(logs.len(), 2, node), conductivity);
        (0..resident.pieces()).for_each(|piece| both.inner[piece][0] = resident.inner[piece][0]);
        both
    }

    fn evidence(&self, spline: &Spline) -> GrowthBounds {
        let interface = spline.knots.partition_point(|z| *z < 0.0);
        let piece = |piece: usize, side: usize| {
            let fluxes = |i: usize| {
                let (offsets, reach) = (spline.offsets(piece, i), spline.reach(piece, i));
                let mut fluxes: [f64; DEGREE] = std::array::from_fn(|k| (offsets[k + 1] - offsets[k]) / reach);
                let ends = [piece, piece + 1].map(|knot| spline.nodes[knot][i]);
                let (r, g, h) = (self.resident.rate, self.resident.capacity[side], spline.width(piece));
                // On a very short piece those differences are noise, and the equation gives a better cubic.
                if i == 0 && r * h * h < 1e-4 * self.resident.diffusion[side] {
                    let [first, last] = ends.map(|[n, _]| -r * n * (g - n) * h / 3.0);
                    let cubic = [ends[0][1], ends[0][1] + first, ends[1][1] - last, ends[1][1]];
                    let weights = [
                        [10.0, 10.0, 0.0, 0.0],
                        [4.0, 12.0, 4.0, 0.0],
                        [1.0, 9.0, 9.0, 1.0],
                        [0.0, 4.0, 12.0, 4.0],
                        [0.0, 0.0, 10.0, 10.0],
                    ];
                    fluxes[1..6].copy_from_slice(&weights.map(|weights| dot(&weights, &cubic) / 20.0));
                }
                let at_centre = piece + side == side * spline.pieces();
                fluxes[side * 6] = if at_centre { 0.0 } else { ends[side][1] };
                std::array::from_fn(|k| if side == 0 { -fluxes[5 - k] } else { fluxes[k + 1] })
            };
            PatchPiece { end: spline.knots[piece + side].abs() / self.halves[side], flux: fluxes(0), tilt: fluxes(1) }
        };
        let ([density, flux], [_, tilt]) = (spline.nodes[interface][0], spline.nodes[interface][1]);
        let sides = [
            (0..interface).rev().map(|k| piece(k, 0)).collect(),
            (interface..spline.pieces()).map(|k| piece(k, 1)).collect(),
        ];
        GrowthBounds { bounds: [0.0; 2], slack: [0.0; 2].into(), interface: [density, flux, tilt].into(), sides }
    }
}

/// The resident's steady state, and if there is a second component `Dθ″ + Dθ′² + potential = s`.
impl Equations for Habitat {
    fn residual(&self, component: usize, place: &Place, by_value: &mut [f64]) -> Residual {
        let (patch, n, &Place { slope, bend, .. }) = (patch(place.centre), place.values[0], place);
        by_value.fill(0.0);
        if component == 0 {
            let (d, g, r) = (self.resident.diffusion[patch], self.resident.capacity[patch], self.resident.rate);
            by_value[0] = r * (g - 2.0 * n);
            let tolerance = self.tolerance * 1e-9 * r * (n * n + 1e-3 * (n.abs() - g.min(0.0)))
                / (self.rare.rate * self.suffering).clamp(1.0, 100.0);
            return Residual {
                value: d * bend + r * n * (g - n),
                by_slope: 0.0,
                by_bend: d,
                by_parameter: 0.0,
                tolerance,
            };
        }
        let d = self.rare.diffusion[patch];
        by_value[0] = -self.rare.rate * self.suffering;
        Residual {
            value: d * (bend + slope * slope) + self.potential(patch, n) - place.parameter,
            by_slope: 2.0 * d * slope,
            by_bend: d,
            by_parameter: -1.0,
            tolerance: 1e-8 * self.tolerance.max(3e-2) + 1e-12 * d * slope * slope,
        }
    }

    fn cost(&self) -> u64 {
        100
    }

    fn longest_step(&self, component: usize, size: f64) -> f64 {
        if component == 0 { f64::MAX } else { size }
    }

    fn size(&self, component: usize, magnitude: f64) -> f64 {
        magnitude + [1e-6, 1.0][component]
    }

    fn is_mirrored(&self, component: usize, control: &Control) -> bool {
        component == 1 && control[DEGREE] < control[0]
    }
}

/// Whether the parameters are single numbers, up to rounding.
fn is_narrow(contest: &Contest<Interval>) -> bool {
    let strains = [&contest.rare, &contest.resident]
        .into_iter()
        .flat_map(|strain| strain.diffusion.iter().chain([&strain.rate, &strain.capacity, &strain.suffering]));
    strains.chain(&contest.lengths).all(|x| x.is_within(40))
}
