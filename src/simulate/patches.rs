//! The patchy habitat, with interfaces on cell faces.

use super::budget::Budget;
use super::diffusion::{Cell, Diffusing};
use super::edge::USUAL_DEPTH;
use super::numbers::Numbers;
use super::uniform::settle;
use super::world::{
    MOST_CELLS, MOST_STIFFNESS, NOTHING, Outline, Resolution, Scales, Scenario, Survey, USUAL_AIM, World, too_extreme,
};
use crate::checker::problem::InputError;

pub(super) struct Patches<'a> {
    lengths: [f64; 2],
    /// In each patch, for the engineered strain and the native.
    diffusion: [[f64; 2]; 2],
    capacity: [[f64; 2]; 2],
    r: f64,
    gamma_e: f64,
    gamma_n: f64,
    budget: &'a Budget,
}

impl<'a> Patches<'a> {
    pub fn new(numbers: &Numbers, budget: &'a Budget) -> Self {
        let [l1, l2, big_d2, big_g2, g2, d1, d2, r, gamma_e, gamma_n] =
            numbers.get(["l1", "l2", "D2", "G2", "g2", "d1", "d2", "r", "gamma_e", "gamma_n"]);
        Self {
            lengths: [l1, l2],
            diffusion: [[1.0, d1], [big_d2, d2]],
            capacity: [[1.0, 1.0], [big_g2, g2]],
            r,
            gamma_e,
            gamma_n,
            budget,
        }
    }

    /// A rare strain's growth rate in the middle of a long patch.
    fn local_growth(&self, patch: usize) -> f64 {
        self.capacity[patch][0] - self.gamma_e * self.capacity[patch][1]
    }

    fn best_growth(&self) -> f64 {
        self.local_growth(0).max(self.local_growth(1)).max(0.05)
    }

    /// The width of the finest feature in a patch.
    fn layer(&self, patch: usize) -> f64 {
        let rate = (2.0 * self.best_growth() - self.local_growth(patch)).max(0.3);
        (self.diffusion[patch][0] / rate)
            .sqrt()
            .min((self.diffusion[patch][1] / self.r).sqrt() * 1.5)
            .min(self.lengths[patch])
    }
}

impl Scenario<2> for Patches<'_> {
    fn components(&self) -> &'static [&'static str] {
        &["engineered", "native"]
    }

    fn outline(&self) -> Outline {
        let (density, time) = (1.0 / self.gamma_n.max(1.0), 0.5 / self.best_growth());
        let resolution = Resolution { spacing: self.layer(0), step: time.min(1.0), lethal: false };
        Outline { density, rare: 0.01 * density, time, resolution }
    }

    /// The front is as slow as the growth over a whole period, and the more so the wider the barriers.
    /// A strain that drives the native out also grows in the room that it makes.
    fn scales(&self, survey: &Survey<2>) -> Result<Scales, InputError> {
        let ([l1, l2], [engineered, native]) = (self.lengths, survey.behind);
        let vacated = if native < 0.1 * engineered { 0.25 * engineered } else { 0.0 };
        let rate = survey.growth_rate.max(vacated);
        let time = 0.5 / if rate > 0.0 { rate } else { (-survey.growth_rate).max(engineered) };
        let exchange =
            |patch: usize| self.diffusion[patch][0].max(self.diffusion[patch][1]) / self.layer(patch).powi(2);
        if exchange(0).max(exchange(1)) * time > 0.01 * MOST_STIFFNESS {
            return Err(too_extreme());
        }
        let length = (2.0 * time * self.diffusion[1][0].max(1.0)).sqrt();
        let crossing = l2 * ((survey.growth_rate - self.local_growth(1)).max(0.0) / self.diffusion[1][0]).sqrt();
        let roaming = (self.diffusion[0][1].max(self.diffusion[1][1]) / self.r).sqrt();
        Ok(Scales {
            time,
            // No more than a good patch, unless those are small.
            foothold: if l1 + l2 > length { 0.5 * l1 } else { 2.0 * length },
            spacing: self.layer(0),
            step: time.min(6.0 * time.sqrt()),
            memory: (14.0 * length).max(2.0 * (l1 + l2)).max(4.0 * roaming),
            transient: (25.0 / self.r).min(1000.0 * time),
            depth: USUAL_DEPTH * crossing.max(1.0).sqrt(),
            least_speed: 0.0,
            aim: 2.0 * USUAL_AIM,
            first_refinement: 1.0,
            has_two_fronts: false,
            fat_tailed: false,
            keeps_to_lattice: false,
        })
    }

    /// The spacing is for patch 1, and patch 2 follows in proportion. A period runs from one centre of patch 1 to the next.
    fn world(&self, Resolution { spacing, step, lethal }: Resolution) -> Option<World<'_, 2>> {
        let usual = |patch: usize| (0.5 * self.lengths[patch] / self.layer(patch)).ceil();
        let halves = [0, 1].map(|patch| (usual(patch) * (self.layer(0) / spacing)).ceil().max(1.0));
        (halves[0] + halves[1] < MOST_CELLS as f64 / 10.0).then_some(())?;
        let half = |patch: usize| {
            vec![
                Cell { width: 0.5 * self.lengths[patch] / halves[patch], diffusion: self.diffusion[patch], patch };
                halves[patch] as usize
            ]
        };
        let period = [half(0), half(1), half(1), half(0)].concat();
        let reaction = move |patch: usize, [e, n]: [f64; 2]| {
            let (engineered, native) = (
                self.capacity[patch][0] - e - self.gamma_e * n,
                self.r * (self.capacity[patch][1] - n - self.gamma_n * e),
            );
            (
                [e * engineered, n * native],
                [[engineered - e, -self.gamma_e * e], [-self.r * self.gamma_n * n, native - self.r * n]],
            )
        };
        let floor = NOTHING * self.outline().density;
        let world = |lethal: bool, step: f64, untouched: Vec<[f64; 2]>| World {
            stepper: Box::new(Diffusing::new(reaction, &period, [lethal, false], floor)),
            invaders: 1,
            widths: period.iter().map(|cell| cell.width).collect(),
            untouched,
            is_exact: false,
            is_continuous: true,
            least_size: 0.0,
            step,
        };
        let mut native = vec![[0.0, 1.0]; period.len()];
        let is_uniform = self.capacity[1][1] == 1.0;
        (is_uniform || settle(&mut world(false, 0.5 / self.r, native.clone()), &mut native, self.budget))
            .then_some(())?;
        Some(world(lethal, step, native))
    }
}
