//! The two Beverton-Holt models: each generation competes, and then disperses.

use super::budget::Budget;
use super::convolution::{Beyond, disperse};
use super::edge::{depth, slowest_decay};
use super::kernel::{Cut, Dispersal, FAT_REACH, divides, enough_stretch, lattice};
use super::numbers::Numbers;
use super::world::{NOTHING, Outline, Resolution, Scales, Scenario, Stepper, Survey, USUAL_AIM, World};
use crate::checker::problem::InputError;

pub(super) struct Generations<'a> {
    rho: [f64; 2],
    alpha: [f64; 2],
    allee: bool,
    kernels: [Dispersal; 2],
    /// The spacing of a lattice that carries everything, and of one that carries the invader's steps.
    lattice: Option<f64>,
    own_lattice: Option<f64>,
    /// The factor on the reach of the invader's thin tails at which cutting them off no longer slows it.
    stretch: f64,
    budget: &'a Budget,
}

/// The leading edge of an invader that grows at a given rate.
#[derive(Clone, Copy)]
struct Edge {
    decay_rate: f64,
    speed: f64,
    /// The speed less what the cells may have added to it, or 0 if a steeper edge might be slower.
    least_speed: f64,
    depth: f64,
}

struct Generation<'a> {
    model: &'a Generations<'a>,
    weights: [Vec<f64>; 2],
    ends: [[Beyond; 2]; 2],
    /// How many of the weights are positive.
    terms: usize,
    scratch: [Vec<f64>; 2],
}

impl<'a> Generations<'a> {
    pub fn new(numbers: &Numbers, allee: bool, budget: &'a Budget) -> Result<Self, InputError> {
        let kernels = numbers.problem.kernels();
        let mut model = Self {
            rho: numbers.get(["rho1", "rho2"]),
            alpha: numbers.get(["alpha1", "alpha2"]),
            allee,
            kernels: [Dispersal::new("k1", &kernels[0])?, Dispersal::new("k2", &kernels[1])?],
            lattice: lattice(kernels).filter(|_| !kernels.iter().any(|kernel| kernel.may_have_density())),
            own_lattice: lattice(&kernels[..1]),
            stretch: 1.0,
            budget,
        };
        if model.growth(1.0).abs() > 25.0 {
            return Err(InputError::about(
                "rho1",
                "and `alpha1` change a rare invader too fast to simulate in doubles",
            ));
        }
        if model.growth(1.0) > 0.0 && !model.kernels[0].fat_tailed {
            model.stretch = model.enough_stretch().ok_or_else(too_far)?;
        }
        Ok(model)
    }

    #[inline(always)]
    fn offspring(&self, [p, q]: [f64; 2]) -> [f64; 2] {
        let ([rho1, rho2], crowd) = (self.rho, q + self.alpha[1] * p);
        let resident = if self.allee { q * q / (1.0 + rho2 * crowd * crowd) } else { q / (1.0 + rho2 * crowd) };
        [(1.0 + rho1) / (1.0 + rho1 * (p + self.alpha[0] * q)) * p, (1.0 + rho2) * resident]
    }

    /// The growth rate of a rare invader among so many residents.
    fn growth(&self, residents: f64) -> f64 {
        (self.offspring([1e-150, residents])[0] / 1e-150).ln()
    }

    fn width(&self) -> f64 {
        self.kernels.iter().map(|kernel| kernel.width).find(|width| *width > 0.0).unwrap_or(1.0)
    }

    /// `None` if the kernel reaches too many times its width.
    fn edge(&self, growth: f64, stretch: f64) -> Option<Edge> {
        let (cell, guess) = (self.width() / 8.0, (2.0 * growth).sqrt() / self.width());
        let cut = Cut { stretch, distance: 50.0 * cell, lumps: false };
        let weights = self.kernels[0].on_grid(cell, cut, self.budget)?;
        self.budget.spend(30.0 * weights.len() as f64)?;
        let rate = |mu: f64| {
            let far = weights.iter().enumerate().skip(1).filter(|entry| *entry.1 > 0.0);
            let gain = far.map(|(k, weight)| 4.0 * weight * (0.5 * mu * cell * k as f64).sinh().powi(2));
            growth + gain.sum::<f64>().ln_1p()
        };
        // A bounded kernel may have no slowest shape.
        let decay_rate = slowest_decay([1e-5 * guess, 4.0 * guess], rate);
        let speed = rate(decay_rate) / decay_rate;
        let least_speed = if decay_rate < 1.5 * guess { speed - decay_rate * cell * cell / 8.0 } else { 0.0 };
        Some(Edge { decay_rate, speed, least_speed, depth: depth(decay_rate, rate) })
    }

    fn enough_stretch(&self) -> Option<f64> {
        enough_stretch(|stretch: f64| self.edge(self.growth(1.0), stretch).map(|edge| edge.speed))
    }
}

fn too_far() -> InputError {
    InputError::about("k1", "has rare long steps that reach too far beyond its usual ones to simulate on one grid")
}

impl Stepper<2> for Generation<'_> {
    fn step(&mut self, cells: &mut [[f64; 2]], _: f64) {
        cells.iter_mut().for_each(|cell| *cell = self.model.offspring(*cell));
        let ([row, padded], floor) = (&mut self.scratch, NOTHING / self.model.alpha[1].max(1.0));
        for (species, weights) in self.weights.iter().enumerate() {
            row.clear();
            row.extend(cells.iter().map(|cell| cell[species]));
            disperse(weights, row, self.ends[species], padded);
            cells.iter_mut().zip(row.iter()).for_each(|(cell, x)| cell[species] = if *x < floor { 0.0 } else { *x });
        }
    }

    fn cost(&self) -> f64 {
        0.2 + self.terms as f64 / 100.0
    }

    fn overhead(&self) -> f64 {
        0.15 * (self.weights[0].len() + self.weights[1].len()) as f64
    }

    fn margin(&self) -> usize {
        self.weights[0].len().max(self.weights[1].len() / 4) + 2
    }
}

impl Scenario<2> for Generations<'_> {
    fn components(&self) -> &'static [&'static str] {
        &["invader", "resident"]
    }

    fn outline(&self) -> Outline {
        let density = 1.0 / self.alpha[1].max(1.0);
        let spacing = self.lattice.unwrap_or(self.width());
        Outline {
            density,
            rare: 0.01 * density.min(self.alpha[0] + 1.0 / self.rho[0]),
            time: 1.0 / self.growth(0.0).min(1.0),
            resolution: Resolution { spacing, step: 1.0, lethal: false },
        }
    }

    fn scales(&self, survey: &Survey<2>) -> Result<Scales, InputError> {
        let ([own, other], residents) = (&self.kernels, survey.behind[1]);
        // The invader also grows in the room that it makes. If it makes none, it declines.
        let growth = match survey.growth_rate.max(0.25 * self.growth(residents)) {
            growth if growth > 0.0 => growth,
            _ => (-survey.growth_rate).max(1e-3 * self.growth(0.0)),
        };
        let body = self.edge(growth, self.stretch).ok_or_else(too_far)?;
        let pulled = if survey.growth_rate > 0.0 { self.edge(survey.growth_rate, self.stretch) } else { None };
        let (length, time) = (1.0 / body.decay_rate, 1.0 / (body.decay_rate * body.speed));
        let mut spacing = if own.fat_tailed { 0.5 * length.min(own.width) } else { length };
        // A resident that collapses has a front of its own, which matters if it can keep up.
        let has_two_fronts = self.allee && residents < 0.1;
        if has_two_fronts {
            spacing = spacing.min(other.width.max(0.25 * body.speed));
        }
        // The invader's own steps should fall on cells.
        if let Some(lattice) = self.own_lattice.filter(|lattice| *lattice > 0.2 * spacing) {
            spacing = lattice / (lattice / spacing).ceil();
        }
        let roaming = other.width * (1.0 + 1.0 / self.rho[1].sqrt()).min(1.0 + other.width / body.speed);
        Ok(Scales {
            time,
            foothold: 2.0 * length,
            spacing: self.lattice.unwrap_or(spacing),
            step: f64::INFINITY,
            memory: 14.0 * length + 8.0 * self.width() + 10.0 * roaming,
            transient: (25.0 / self.rho[1]).min(1000.0 * time),
            least_speed: pulled.filter(|_| has_two_fronts && !own.fat_tailed).map_or(0.0, |edge| edge.least_speed),
            depth: pulled.unwrap_or(body).depth,
            aim: USUAL_AIM,
            first_refinement: 1.0,
            has_two_fronts,
            fat_tailed: own.fat_tailed,
            keeps_to_lattice: self.own_lattice.is_some(),
        })
    }

    fn world(&self, Resolution { spacing, lethal, .. }: Resolution) -> Option<World<'_, 2>> {
        let [own, other] = &self.kernels;
        let own_cut = Cut { stretch: self.stretch, distance: FAT_REACH * spacing, lumps: false };
        let other_cut = Cut { stretch: 1.0, distance: (100.0 * other.width).max(50.0 * spacing), lumps: true };
        let weights = [own.on_grid(spacing, own_cut, self.budget)?, other.on_grid(spacing, other_cut, self.budget)?];
        let ends = [
            [if lethal { Beyond::Nothing } else { Beyond::Mirror }; 2],
            [if other.fat_tailed { Beyond::Same } else { Beyond::Mirror }, Beyond::Same],
        ];
        let terms = weights.iter().flatten().filter(|weight| **weight > 0.0).count();
        Some(World {
            stepper: Box::new(Generation { model: self, weights, ends, terms, scratch: Default::default() }),
            invaders: 1,
            widths: vec![spacing],
            untouched: vec![[0.0, 1.0]],
            is_exact: self.lattice.is_some_and(|lattice| divides(spacing, lattice)),
            is_continuous: false,
            least_size: 0.0,
            step: 1.0,
        })
    }
}
