//! A typed recursion as a scenario: the scales of its front.

use super::budget::Budget;
use super::community::Community;
use super::edge::USUAL_DEPTH;
use super::kernel::divides;
use super::life_cycle::{Edge, LifeCycle, too_far};
use super::matrix::{perron_root, perron_vector};
use super::rate::Growth;
use super::renewing::{Layout, Renewing};
use super::world::{Known, Outline, Resolution, Scales, Scenario, Survey, USUAL_AIM, World};
use crate::checker::problem::InputError;

pub(super) struct Recursion<'a, const M: usize> {
    pub components: &'static [&'static str],
    pub community: &'a Community,
    pub cycle: &'a LifeCycle,
    pub layout: Layout<M>,
    pub untouched: [f64; M],
    /// As in the [`Outline`].
    pub rare: f64,
    pub known: Known<M>,
    pub budget: &'a Budget,
}

/// Shares from 0 to 1, with more of them near 0.
fn shares() -> impl Iterator<Item = f64> {
    (0..=50).map(|k| f64::from(k) / 50.0).chain((3..16).map(|k| 0.25_f64.powi(k)))
}

impl<const M: usize> Recursion<'_, M> {
    /// The state in which the invaders, and the residents, have gone these shares of the way to the cell `behind`.
    fn between(&self, behind: [f64; M], [invaders, residents]: [f64; 2]) -> Vec<f64> {
        let share = |i: usize| if i < self.layout.invaders { invaders } else { residents };
        let cell = std::array::from_fn(|i| self.untouched[i] + share(i) * (behind[i] - self.untouched[i]));
        self.layout.state(&cell)[..self.layout.count].to_vec()
    }

    /// `None` if the invader does not grow in this state.
    fn edge(&self, state: &[f64]) -> Result<Option<Edge>, InputError> {
        let grows = self.cycle.growth(state).ok_or_else(too_far)? > 1e-14;
        grows.then(|| self.cycle.edge(state, self.cycle.stretch).ok_or_else(too_far)).transpose()
    }

    /// The width of the front and a speed of its order. Its leading edge may not grow at all, or far more slowly than its
    /// body, so the steepest of several estimates is taken.
    fn front(&self, survey: &Survey<M>) -> Result<(f64, f64), InputError> {
        let states = shares().map(|share| self.between(survey.behind, [share; 2]));
        let growing = states.filter_map(|state| Some((self.cycle.growth(&state)?, state)));
        let briskest = growing.max_by(|a, b| a.0.total_cmp(&b.0)).ok_or_else(too_far)?.1;
        let body = self.edge(&briskest)?.map(|edge| (edge.length, edge.speed));
        // No invader grows as fast as one that has the ground behind the front to itself.
        let vacated = self.edge(&self.between(survey.behind, [0.0, 1.0]))?;
        let estimates = [body, vacated.map(|edge| (2.0 * edge.length, 0.5 * edge.speed))];
        Ok(estimates.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_else(|| {
            let root = self.outline().time.sqrt();
            (self.cycle.width * root, self.cycle.width / root)
        }))
    }

    /// Whether a resident speeds its own collapse, as it does with an Allee effect.
    fn collapses(&self, behind: [f64; M]) -> bool {
        let residents = &self.layout.order[self.layout.invaders..self.layout.count];
        (0..=20).map(|k| self.between(behind, [0.0, f64::from(k) / 20.0])).any(|state| {
            let (rates, jacobian) = self.community.rates(&state);
            let is_present = |i: &&usize| state[**i] > 1e-3 * self.community.ahead[**i].abs();
            residents.iter().filter(is_present).any(|i| jacobian[*i][*i] > (rates[*i] / state[*i]).max(0.0) + 1e-9)
        })
    }
}

impl<const M: usize> Scenario<M> for Recursion<'_, M> {
    fn components(&self) -> &'static [&'static str] {
        self.components
    }

    fn known(&self) -> Option<Known<M>> {
        Some(self.known)
    }

    fn growth_when_rare(&self) -> Option<Growth<M>> {
        let projection = self.cycle.projection(&self.community.ahead)?;
        let root = perron_root(&projection);
        let (rate, stages) = (root.ln(), perron_vector(&projection, root));
        let classes = std::array::from_fn(|i| stages.get(i).map_or(1.0, |x| (x / stages[0]).clamp(1e-50, 1e50)));
        Some(Growth { rate, bounds: [rate - 1e-15, rate + 1e-15], classes })
    }

    fn outline(&self) -> Outline {
        let growth = |share: f64| self.cycle.growth(&self.between(self.known.peak, [share; 2]));
        let rate = [0.0, 0.25, 0.5, 0.9].into_iter().filter_map(growth).map(f64::abs).fold(1e-5, f64::max);
        let spacing = self.cycle.lattice.unwrap_or(self.cycle.width);
        Outline {
            density: self.known.peak[0],
            rare: self.rare,
            time: 1.0 / rate.min(1.0),
            resolution: Resolution { spacing, step: 1.0, lethal: false },
        }
    }

    fn scales(&self, survey: &Survey<M>) -> Result<Scales, InputError> {
        let ((length, speed), cycle) = (self.front(survey)?, self.cycle);
        let (time, fat_tailed, has_two_fronts) = (length / speed, cycle.is_fat_tailed(), self.collapses(survey.behind));
        let mut spacing = if fat_tailed { 0.5 * length.min(cycle.width) } else { length };
        if survey.growth_rate < 0.0 {
            spacing = spacing.min(cycle.width / (-survey.growth_rate).min(4.0).sqrt());
        }
        let jacobian = self.community.rates(&self.community.ahead).1;
        let (mut roaming, mut transient) = (0.0_f64, 0.0_f64);
        for flow in cycle.flows.iter().filter(|flow| flow.component >= self.layout.invaders) {
            let (i, width) = (self.layout.order[flow.component], flow.kernel.as_ref().map_or(0.0, |own| own.width));
            let recovery = (1.0 - (1.0 + jacobian[i][i]).abs()).max(0.0);
            roaming = roaming.max(width * (1.0 + (1.0 / recovery.sqrt()).min(width / speed)));
            if recovery > 0.0 {
                transient = transient.max((25.0 / recovery).min(1000.0 * time));
            }
            // A resident that collapses has a front of its own, which matters if it can keep up.
            if has_two_fronts && width > 0.0 {
                spacing = spacing.min(width.max(0.25 * speed));
            }
        }
        // The invader's own steps should fall on cells.
        if let Some(lattice) = cycle.own_lattice.filter(|lattice| *lattice > 0.2 * spacing) {
            spacing = lattice / (lattice / spacing).ceil();
        }
        let pulled = if survey.growth_rate > 0.0 { self.edge(&self.community.ahead)? } else { None };
        Ok(Scales {
            time,
            foothold: 2.0 * length,
            spacing: cycle.lattice.unwrap_or(spacing),
            step: f64::INFINITY,
            memory: 14.0 * length + 8.0 * cycle.width + 10.0 * roaming,
            transient,
            depth: pulled.map_or(USUAL_DEPTH, |edge| edge.depth),
            least_speed: pulled.filter(|_| !fat_tailed).map_or(0.0, |edge| edge.least_speed),
            aim: USUAL_AIM,
            first_refinement: 1.0,
            has_two_fronts,
            fat_tailed,
            keeps_to_lattice: cycle.own_lattice.is_some(),
        })
    }

    fn world(&self, resolution: Resolution) -> Option<World<'_, M>> {
        Some(World {
            stepper: Box::new(Renewing::new(self.cycle, self.layout, resolution, self.budget)?),
            invaders: self.layout.invaders,
            widths: vec![resolution.spacing],
            untouched: vec![self.untouched],
            is_exact: self.cycle.lattice.is_some_and(|lattice| divides(resolution.spacing, lattice)),
            is_continuous: false,
            least_size: 1.0,
            step: 1.0,
        })
    }
}
