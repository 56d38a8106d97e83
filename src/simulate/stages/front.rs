//! A stage matrix as a scenario: the scales of its front.

use super::projecting::{Projecting, Transitions};
use super::response::Response;
use crate::checker::problem::InputError;
use crate::simulate::budget::Budget;
use crate::simulate::edge::USUAL_DEPTH;
use crate::simulate::kernel::{Cut, Dispersal, FAT_REACH, divides};
use crate::simulate::life_cycle::Edge;
use crate::simulate::rate::Growth;
use crate::simulate::world::{Known, Outline, Resolution, Scales, Scenario, Survey, USUAL_AIM, World};

/// States are in the invader's order and the user's units.
pub struct Front<'a> {
    pub transitions: Transitions<'a>,
    pub response: Response,
    pub kernel: Dispersal,
    /// The spacing of a lattice that carries the kernel's steps, and whether it has nothing but steps.
    pub lattice: Option<f64>,
    pub has_only_steps: bool,
    /// The factor on the reach of thin tails at which cutting them off no longer slows the front.
    pub stretch: f64,
    /// The leading edge of a rare population, and of one that grows as fast as any part of the front.
    pub pulled: Option<Edge>,
    pub body: Option<Edge>,
    /// The state of an established population, if it has one.
    pub behind: Option<Vec<f64>>,
    /// Whether that state withstands a small disturbance while a rare population does not grow. It is then released behind a front.
    pub is_bistable: bool,
    /// A state in which crowding tells.
    pub crowded: Vec<f64>,
    /// A total that is too small for crowding to tell.
    pub rare: f64,
    pub budget: Budget,
}

impl Front<'_> {
    fn total(&self, state: &[f64]) -> f64 {
        state[..self.transitions.invader.class.size()].iter().sum::<f64>() / self.transitions.unit
    }

    fn cell<const M: usize>(&self, state: &[f64]) -> [f64; M] {
        let stage = |i: usize| state.get(i).map_or(0.0, |density| density / self.transitions.unit);
        std::array::from_fn(|k| if k == 0 { self.total(state) } else { stage(k - 1) })
    }

    fn exact_spacing(&self) -> Option<f64> {
        self.lattice.filter(|_| self.has_only_steps)
    }

    /// The time in which a population changes by a factor of e, rare or not.
    fn time(&self) -> f64 {
        1.0 / self.response.growth(0.0).abs().max(0.25 * self.response.frequency(0.0)).min(1.0)
    }
}

impl<const M: usize> Scenario<M> for Front<'_> {
    fn components(&self) -> &'static [&'static str] {
        &[]
    }

    fn known(&self) -> Option<Known<M>> {
        Some(Known {
            behind: self.behind.as_deref().map(|state| self.cell(state)),
            is_given: self.is_bistable,
            is_stable: self.is_bistable,
            peak: self.cell(&self.crowded),
            is_signed: [false; M],
            cost: 0.0,
        })
    }

    fn growth_when_rare(&self) -> Option<Growth<M>> {
        let rare = &self.transitions.invader.rare;
        let share = |k: usize| k.checked_sub(1).and_then(|i| rare.shares.get(i)).map_or(1.0, |share| share.max(1e-50));
        let rate = rare.root.ln();
        Some(Growth { rate, bounds: [rate - 1e-13, rate + 1e-13], classes: std::array::from_fn(share) })
    }

    fn outline(&self) -> Outline {
        let (density, spacing) = (self.total(&self.crowded), self.exact_spacing().unwrap_or(self.kernel.width));
        Outline {
            density,
            rare: (self.rare / self.transitions.unit).min(0.01 * density),
            time: self.time(),
            resolution: Resolution { spacing, step: 1.0, lethal: false },
        }
    }

    fn scales(&self, survey: &Survey<M>) -> Result<Scales, InputError> {
        let (width, fat_tailed, frequency) = (self.kernel.width, self.kernel.fat_tailed, self.response.frequency(0.0));
        let (length, speed) = self.body.map_or((width, width / self.time()), |edge| (edge.length, edge.speed));
        let mut spacing = if fat_tailed { 0.5 * length.min(width) } else { length };
        if survey.growth_rate < 0.0 {
            spacing = spacing.min(width / (-survey.growth_rate / frequency).min(4.0).sqrt());
        }
        // The kernel's steps should fall on cells.
        if let Some(lattice) = self.lattice.filter(|lattice| *lattice > 0.2 * spacing) {
            spacing = lattice / (lattice / spacing).ceil();
        }
        let pulled = self.pulled.filter(|_| survey.growth_rate > 0.0);
        Ok(Scales {
            time: length / speed,
            foothold: 2.0 * length,
            spacing: self.exact_spacing().unwrap_or(spacing),
            step: f64::INFINITY,
            memory: 14.0 * length + 8.0 * width,
            transient: 0.0,
            depth: pulled.map_or(USUAL_DEPTH, |edge| edge.depth),
            least_speed: pulled.filter(|_| !fat_tailed).map_or(0.0, |edge| edge.least_speed),
            aim: USUAL_AIM,
            first_refinement: 1.0,
            has_two_fronts: false,
            fat_tailed,
            keeps_to_lattice: self.exact_spacing().is_some(),
        })
    }

    fn world(&self, Resolution { spacing, lethal, .. }: Resolution) -> Option<World<'_, M>> {
        let cut = Cut { stretch: self.stretch, distance: FAT_REACH * spacing, lumps: false };
        let weights = self.kernel.on_grid(spacing, cut, &self.budget)?;
        Some(World {
            stepper: Box::new(Projecting::new(&self.transitions, weights, lethal)),
            invaders: 1 + self.transitions.invader.class.size(),
            widths: vec![spacing],
            untouched: vec![[0.0; M]],
            is_exact: self.exact_spacing().is_some_and(|lattice| divides(spacing, lattice)),
            is_continuous: false,
            least_size: 1.0,
            step: 1.0,
        })
    }
}
