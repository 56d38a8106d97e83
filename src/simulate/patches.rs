//! The patchy habitat, with interfaces on cell faces.

use super::Numbers;
use super::diffusion::{Cell, Diffusing};
use super::world::{MOST_CELLS, Resolution, Scales, Scenario, USUAL_DEPTH, World, settle};

pub(super) struct Patches {
    lengths: [f64; 2],
    /// In each patch, for the engineered strain and the native.
    diffusion: [[f64; 2]; 2],
    capacity: [[f64; 2]; 2],
    r: f64,
    gamma_e: f64,
    gamma_n: f64,
}

impl Patches {
    pub fn new(numbers: &Numbers) -> Self {
        let [l1, l2, big_d2, big_g2, g2, d1, d2, r, gamma_e, gamma_n] =
            numbers.get(["l1", "l2", "D2", "G2", "g2", "d1", "d2", "r", "gamma_e", "gamma_n"]);
        Self {
            lengths: [l1, l2],
            diffusion: [[1.0, d1], [big_d2, d2]],
            capacity: [[1.0, 1.0], [big_g2, g2]],
            r,
            gamma_e,
            gamma_n,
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

impl Scenario<2> for Patches {
    fn components(&self) -> &'static [&'static str] {
        &["engineered", "native"]
    }

    fn invaders(&self) -> usize {
        1
    }

    fn scales(&self) -> Scales {
        let (time, period) = (0.5 / self.best_growth(), self.lengths[0] + self.lengths[1]);
        let length = (2.0 * time * self.diffusion[1][0].max(1.0)).sqrt();
        Scales {
            length,
            time,
            spacing: 0.5 * self.layer(0),
            step: (0.6 * time).min(1.5),
            memory: (14.0 * length).max(2.0 * period),
            density: 1.0 / self.gamma_n.max(1.0),
            transient: (25.0 / self.r).min(1000.0 * time),
            depth: USUAL_DEPTH,
            fat_tailed: false,
        }
    }

    /// The front is as slow as the growth over a whole period, and the more so the wider the barriers.
    fn revised(&self, scales: Scales, growth_rate: f64) -> Scales {
        let time = 0.5 / growth_rate.abs().max(1e-6);
        let length = scales.length * (time / scales.time).sqrt();
        let crossing = self.lengths[1] * ((growth_rate - self.local_growth(1)).max(0.0) / self.diffusion[1][0]).sqrt();
        let depth = (USUAL_DEPTH * crossing.max(1.0).sqrt()).min(430.0);
        Scales {
            time,
            length,
            depth,
            step: (0.6 * time).min(4.0 * time.sqrt()),
            memory: scales.memory.max(14.0 * length),
            ..scales
        }
    }

    /// The spacing is for patch 1, and patch 2 follows in proportion. A period runs from one centre of patch 1 to the next.
    fn world(&self, Resolution { spacing, step, lethal }: Resolution) -> Option<World<'_, 2>> {
        let usual = |patch: usize| (self.lengths[patch] / self.layer(patch)).ceil();
        let halves = [0, 1].map(|patch| (usual(patch) * 0.5 * self.layer(0) / spacing).ceil().max(1.0));
        (halves[0] + halves[1] < MOST_CELLS as f64 / 50.0).then_some(())?;
        let half = |patch: usize| {
            vec![
                Cell { width: 0.5 * self.lengths[patch] / halves[patch], diffusion: self.diffusion[patch], patch };
                halves[patch] as usize
            ]
        };
        let period = [half(0), half(1), half(1), half(0)].concat();
        let reaction = |patch: usize, [e, n]: [f64; 2]| {
            let (engineered, native) = (
                self.capacity[patch][0] - e - self.gamma_e * n,
                self.r * (self.capacity[patch][1] - n - self.gamma_n * e),
            );
            (
                [e * engineered, n * native],
                [[engineered - e, -self.gamma_e * e], [-self.r * self.gamma_n * n, native - self.r * n]],
            )
        };
        let mut untouched = vec![[0.0, 1.0]; period.len()];
        settle(&mut Diffusing::new(reaction, &period, 0.8 / self.r, [false; 2]), &mut untouched, 1e7);
        let stepper = Box::new(Diffusing::new(reaction, &period, step, [lethal, false]));
        Some(World {
            stepper,
            widths: period.iter().map(|cell| cell.width).collect(),
            untouched,
            step,
            is_exact: false,
        })
    }
}
