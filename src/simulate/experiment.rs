//! Runs a scenario on ever finer grids, until they agree.

use super::budget::Budget;
use super::extrapolation::extrapolated;
use super::habitat::confined;
use super::outcome::{Fate, Measurement, Simulation, reason};
use super::plan::Plan;
use super::settings::Settings;
use super::travel::{Demands, Ending, Journey, travel};
use super::uniform::{growth, seeded, settle};
use super::world::{Resolution, Scenario, World, too_extreme, too_many_cells};
use crate::checker::problem::InputError;

pub(super) fn run<const M: usize>(
    scenario: &impl Scenario<M>,
    settings: &Settings,
    budget: &Budget,
) -> Result<Simulation, InputError> {
    let outline = scenario.outline();
    check([outline.density, outline.time, outline.resolution.spacing, outline.resolution.step])?;
    if let Some(length) = settings.habitat {
        return confined(scenario, (length, outline.resolution.spacing), settings, budget);
    }
    let plan = Plan::new(scenario, settings, budget)?;
    check([plan.scales.time, plan.scales.spacing, plan.scales.memory, plan.level])?;
    let released = |plan| Experiment { scenario, plan, budget, speeds: Vec::new(), deaths: 0, failures: 0 }.released();
    let mut simulation = released(plan).ok_or_else(too_many_cells)?;
    // A second front that is only just slower than the first holds it to a steady speed for long.
    // A gentler release gives the first a lead.
    let least = plan.scales.least_speed;
    let found = simulation.speed.map(|speed| speed.value);
    let is_held =
        simulation.reason == Some(reason::UNSETTLED) || found.is_some_and(|value| least > 0.0 && value < 0.998 * least);
    if plan.displaces && is_held && !plan.fills_half_line {
        let is_faster = |again: &Simulation| again.speed.is_some_and(|speed| speed.value > found.unwrap_or(0.0));
        simulation = released(plan.gentler()).filter(is_faster).unwrap_or(simulation);
    }
    if simulation.speed.is_some_and(|speed| least > 0.0 && speed.value + speed.error < least) {
        (simulation.fate, simulation.reason) = (Fate::Inconclusive, Some(reason::UNSETTLED));
        (simulation.speed, simulation.behind) = (None, None);
    }
    Ok(simulation)
}

fn check(scales: [f64; 4]) -> Result<(), InputError> {
    if scales.iter().all(|x| (1e-150..1e150).contains(x)) { Ok(()) } else { Err(too_extreme()) }
}

struct Experiment<'a, S, const M: usize> {
    scenario: &'a S,
    plan: Plan<'a, M>,
    budget: &'a Budget,
    /// The speeds on the latest grids, since the last that gave none.
    speeds: Vec<Measurement>,
    /// On how many of the latest grids the release died out, and on how many nothing was found.
    deaths: usize,
    failures: usize,
}

/// What the grids so far show together.
struct Verdict {
    fate: Fate,
    speed: Option<Measurement>,
    reason: Option<&'static str>,
    /// Whether a finer grid has nothing to add.
    is_final: bool,
}

impl Verdict {
    fn certain(fate: Fate) -> Self {
        Self { fate, speed: None, reason: None, is_final: true }
    }

    fn unknown(reason: &'static str, is_final: bool) -> Self {
        Self { fate: Fate::Inconclusive, speed: None, reason: Some(reason), is_final }
    }
}

impl<S: Scenario<M>, const M: usize> Experiment<'_, S, M> {
    /// The first grid and the most grids. A grid that the settings fix comes third, so that the others can estimate its error.
    fn ladder(&self) -> (Resolution, i32) {
        let (settings, scales) = (self.plan.settings, &self.plan.scales);
        let spacing = settings.spacing.map_or(scales.spacing, |spacing| 4.0 * spacing);
        let step = settings.step.map_or(scales.step * (spacing / scales.spacing).min(1.0), |step| 4.0 * step);
        let first = Resolution { spacing, step, lethal: false };
        if !settings.fixes_grid() {
            let first = first.finer(scales.first_refinement);
            let mut finer = (0..3).map(|times| first.finer(2_f64.powi(times)));
            return (finer.find(|own| !self.hides_decline(*own)).unwrap_or(first.finer(8.0)), 16);
        }
        // Some runs need no second opinion.
        let is_exact = |resolution| self.scenario.world(resolution).is_some_and(|world| world.is_exact);
        match settings.spacing {
            None if is_exact(first) => (first, 1),
            _ if self.plan.is_doomed || scales.fat_tailed || is_exact(first.finer(4.0)) => (first.finer(4.0), 1),
            _ => (first, 3),
        }
    }

    /// Whether a doomed release would fail to decline on this grid. It gets no second one, and coarse patches can favour it.
    fn hides_decline(&self, resolution: Resolution) -> bool {
        let is_hidden = |mut world: World<M>| {
            let cells = seeded(&world, 1e-20 * self.plan.release[0]);
            cells.len() > 1 && growth(&mut world, cells, false, self.budget).rate > 0.5 * self.plan.growth_rate
        };
        self.plan.is_doomed && self.plan.growth_rate < 0.0 && self.scenario.world(resolution).is_some_and(is_hidden)
    }

    /// `None` if even the first grid is too large.
    fn released(&mut self) -> Option<Simulation> {
        let (mut resolution, grids) = self.ladder();
        let is_fixed = self.plan.settings.fixes_grid();
        let mut best: Option<Simulation> = None;
        for grid in 0..grids {
            let Some(mut world) = self.scenario.world(resolution) else { break };
            let is_alone = world.is_exact || self.plan.is_doomed || self.plan.scales.fat_tailed;
            // Each grid that must follow costs about four times as much, and is left its share.
            let to_follow =
                if is_alone { 0 } else { 2_i32.saturating_sub(self.speeds.len() as i32).min(grids - 1 - grid).max(0) };
            // A grid that cannot be trusted is run for its profiles alone.
            let is_futile = !world.is_exact && !self.plan.is_doomed && self.is_too_coarse();
            let allowance = self.budget.allow(self.budget.left() / 4_f64.powi(to_follow + i32::from(is_futile)));
            let demands = Demands {
                tolerance: if to_follow == 2 { 3e-3 } else { 1.2e-3 },
                memory: 1.25_f64.powi(self.speeds.len() as i32),
            };
            let Some(journey) = travel(&mut world, &self.plan, demands, &allowance) else { break };
            let ending = journey.ending;
            let mut verdict = self.verdict(ending, is_alone);
            if is_futile {
                verdict = Verdict::unknown(reason::COARSE, false);
            }
            let is_last = verdict.is_final && (!is_fixed || is_alone) || grid + 1 == grids;
            let is_spent = self.budget.left() < 2.0 * allowance.spent();
            if is_spent && !is_last && verdict.reason == Some(reason::GRIDS) {
                verdict.reason = Some(reason::WORK);
            }
            // A finer grid that only ran out of work takes nothing from a speed that was found before it.
            let keeps = best.as_ref().is_some_and(|best| best.speed.is_some())
                && matches!(ending, Ending::Unknown(reason::WORK | reason::CELLS));
            if keeps {
                break;
            }
            best = Some(self.summary(verdict, journey, &mut world));
            if is_last || is_spent {
                break;
            }
            resolution = match ending {
                Ending::Rushed if !is_fixed => Resolution { step: 0.5 * resolution.step, ..resolution },
                _ => resolution.finer(2.0),
            };
        }
        best
    }

    /// Whether the settings fix a grid on which the front has no shape. Such grids may agree, and all be wrong.
    fn is_too_coarse(&self) -> bool {
        let (settings, scales) = (self.plan.settings, &self.plan.scales);
        settings.spacing.is_some_and(|spacing| spacing > 0.75 * scales.spacing) && !scales.fat_tailed
            || settings.step.is_some_and(|step| step > 0.75 * scales.step)
    }

    /// Adds one more grid's ending to the others.
    fn verdict(&mut self, ending: Ending, is_alone: bool) -> Verdict {
        self.deaths = if ending == Ending::DiesOut { self.deaths + 1 } else { 0 };
        self.failures = if matches!(ending, Ending::Unknown(_)) { self.failures + 1 } else { 0 };
        match ending {
            Ending::Speed(speed) => self.speeds.push(speed),
            Ending::Held(value) => self.speeds.push(Measurement { value, error: 0.02 * value }),
            _ => self.speeds.clear(),
        }
        let spreads = |speed: Measurement, is_final| {
            let error = speed.error + self.plan.truncation * speed.value.abs();
            let fate = if speed.value < 0.0 { Fate::Retreats } else { Fate::Spreads };
            match error <= 0.1 * speed.value.abs() {
                true => Verdict { speed: Some(Measurement { error, ..speed }), is_final, ..Verdict::certain(fate) },
                false => Verdict::unknown(reason::CELLS, is_final),
            }
        };
        match ending {
            Ending::Speed(speed) if is_alone => spreads(speed, true),
            Ending::Speed(_) => match extrapolated(&self.speeds, self.plan.scales.aim, self.plan.scales.has_two_fronts)
            {
                // A grid on which the front was held has left its error in the estimate.
                Some(found) => spreads(
                    found.speed,
                    found.is_settled
                        && (found.speed.error < 0.01 * found.speed.value.abs() || !self.plan.scales.has_two_fronts),
                ),
                None => Verdict::unknown(reason::GRIDS, false),
            },
            Ending::Held(_) if is_alone || self.speeds.len() >= 3 => Verdict::unknown(reason::UNSETTLED, true),
            Ending::Held(_) => Verdict::unknown(reason::GRIDS, false),
            Ending::Accelerates => Verdict::certain(Fate::Accelerates),
            Ending::DiesOut if is_alone || self.deaths >= 2 => Verdict::certain(Fate::DiesOut),
            Ending::DiesOut => Verdict::unknown(reason::GRIDS, false),
            Ending::Rushed => Verdict::unknown(reason::COARSE, false),
            // A coarse grid can pin a slow front. Otherwise a finer one seldom helps.
            Ending::Unknown(reason::STANDS) => Verdict::unknown(reason::STANDS, is_alone || self.failures >= 4),
            Ending::Unknown(reason) => Verdict::unknown(reason, is_alone || self.failures >= 3),
        }
    }

    fn summary(&self, verdict: Verdict, mut journey: Journey<M>, world: &mut World<M>) -> Simulation {
        let has_front = [Fate::Spreads, Fate::Retreats, Fate::Accelerates].contains(&verdict.fate);
        // Far behind the window nothing varies but the habitat, so one period carries on alone.
        let behind = (has_front && settle(world, &mut journey.rear, self.budget)).then(|| {
            let (means, residents) = (world.means(&journey.rear), world.residents());
            (0..M).map(|i| if means[i].abs() < 1e-9 * residents[i] { 0.0 } else { means[i] }).collect()
        });
        Simulation {
            fate: verdict.fate,
            reason: verdict.reason,
            release: Some((self.plan.release[0], journey.reach)),
            fills_half_line: self.plan.fills_half_line,
            speed: verdict.speed,
            behind,
            profiles: journey.profiles,
            positions: journey.positions,
            ..Simulation::blank(self.scenario.components(), self.plan.growth_rate, world.grid())
        }
    }
}
