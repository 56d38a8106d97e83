//! A stage matrix with crowding. The front is that of the total of the class of stages that grows.

mod crowding;
mod front;
mod invader;
mod perron;
mod projecting;
mod response;
mod sparse;
mod widespread;

use super::budget::Budget;
use super::experiment::run;
use super::kernel::{Dispersal, enough_stretch, lattice};
use super::outcome::{Fate, Simulation, reason};
use super::settings::Settings;
use super::world::too_extreme;
use crate::checker::limits::STAGES;
use crate::checker::problem::{InputError, Problem};
use crowding::Crowding;
use front::Front;
use invader::Invader;
use projecting::Transitions;
use response::Response;
use std::sync::LazyLock;
use widespread::{Course, Widespread, unbounded};

/// The most work of getting to know the life cycle. It is not taken from the runs, so that a small effort leads to no refusal.
const EFFORT: f64 = 1.5;

/// A front takes as many cells and steps however many its stages. So cells that cost more than this get a larger budget, up to a factor.
const USUAL_COST: f64 = 40.0;
const MOST_FACTOR: f64 = 8.0;

/// Stand-ins for the stages' names, which are not `'static`.
static COMPONENTS: LazyLock<Vec<&str>> = LazyLock::new(|| (1..=STAGES).map(|k| &*format!("w{k}").leak()).collect());

pub(super) fn simulate(problem: &Problem, settings: &Settings) -> Result<Simulation, InputError> {
    let (crowding, preparation) = (Crowding::new(problem)?, Budget::new(EFFORT));
    let invader = Invader::new(problem, crowding.summit().1, &preparation)?;
    let widespread = Widespread::new(&invader, &crowding, &preparation);
    let front = prepared(problem, &widespread, &preparation, settings)?;
    let (unit, budget) = (front.transitions.unit, &front.budget);
    let settings = &Settings { release: settings.release.map(|total| total / unit), ..settings.clone() };
    // A few sizes keep the build small.
    let mut simulation = match invader.order.len() {
        0..8 => run::<8>(&front, settings, budget),
        8..32 => run::<32>(&front, settings, budget),
        32..160 => run::<160>(&front, settings, budget),
        _ => run::<{ STAGES + 1 }>(&front, settings, budget),
    }?;
    simulation.behind.take_if(|cell| {
        let state: Vec<_> = cell[1..=invader.order.len()].iter().map(|density| density * unit).collect();
        !widespread.is_stable(&state)
    });
    restore(&mut simulation, problem, &invader.order, unit);
    let doubt = match simulation.fate {
        _ if invader.has_rival => Some(reason::CLASSES),
        // Growth far slower than the other rates is lost on the grid.
        Fate::DiesOut if simulation.habitat.is_none() && simulation.growth_rate > 0.0 => Some(reason::CELLS),
        _ => None,
    };
    if doubt.is_some() {
        (simulation.fate, simulation.reason) = (Fate::Inconclusive, doubt);
        (simulation.speed, simulation.behind) = (None, None);
    }
    Ok(simulation)
}

fn prepared<'a>(
    problem: &Problem,
    widespread: &Widespread<'a>,
    preparation: &Budget,
    settings: &Settings,
) -> Result<Front<'a>, InputError> {
    let (invader, crowding, forms) = (widespread.invader, widespread.crowding, problem.kernels());
    let kernel = Dispersal::new("kernel", &forms[0])?;
    if kernel.width == 0.0 {
        return Err(InputError::about("kernel", "moves nothing, so there is no front to simulate"));
    }
    let response = Response::new(&invader.class, &invader.rare, preparation).ok_or_else(too_extreme)?;
    let too_far = || {
        InputError::about(
            "kernel",
            "has rare long steps that reach too far beyond its usual ones to simulate on one grid",
        )
    };
    let growth = response.growth(0.0);
    let grows = growth > 1e-12;
    let stretch = match grows && !kernel.fat_tailed {
        true => enough_stretch(|stretch| Some(response.edge(0.0, &kernel, stretch, preparation)?.speed)),
        false => Some(1.0),
    };
    let stretch = stretch.ok_or_else(too_far)?;

    let slight = (0.02 * growth.abs() / response.frequency(0.0)).clamp(1e-12, 0.02);
    let onset = crowding.onset(slight).ok_or_else(unbounded)?;
    let (crowded, is_at_rest) = match established(widespread, grows.then_some(onset))? {
        Course::Rests(state) => (state, true),
        Course::Wanders(state) => (state, false),
        Course::Vanishes => (widespread.stocked(crowding.onset(0.25).unwrap_or(onset)), false),
    };
    let total =
        Some(widespread.total(&crowded)).filter(|total| (1e-100..1e100).contains(total)).ok_or_else(too_extreme)?;
    let edge = |log: f64| {
        let grows = response.growth(log) > 1e-12;
        grows.then(|| response.edge(log, &kernel, stretch, preparation).ok_or_else(too_far)).transpose()
    };
    let transitions = Transitions::new(invader, crowding, total.log2().round().exp2());
    let effort = settings.effort.unwrap_or(1.0) * (transitions.cost() / USUAL_COST).clamp(1.0, MOST_FACTOR);
    Ok(Front {
        budget: Budget::new(effort).until(&settings.stop),
        transitions,
        pulled: edge(0.0)?,
        body: edge(crowding.steepest(widespread.most_crowded(&crowded)).ln())?,
        response,
        kernel,
        lattice: lattice(forms),
        has_only_steps: !forms[0].may_have_density(),
        stretch,
        is_bistable: is_at_rest && !grows && widespread.is_stable(&crowded),
        behind: is_at_rest.then(|| crowded.clone()),
        rare: widespread.total(&widespread.stocked(onset)),
        crowded,
    })
}

/// The course of a population that takes hold. One that grows when rare starts at the density at which crowding sets in.
/// Any other is stocked at and around the density that favours it most.
fn established(widespread: &Widespread, onset: Option<f64>) -> Result<Course, InputError> {
    if let Some(onset) = onset {
        return widespread.follow(widespread.stocked(onset), 1.0);
    }
    let (density, boost) = widespread.crowding.summit();
    for factor in [1.0, 4.0, 16.0, 256.0, 0.5].into_iter().filter(|_| boost > 1.0) {
        if let course @ Course::Rests(_) = widespread.follow(widespread.stocked(factor * density), 0.25)? {
            return Ok(course);
        }
    }
    Ok(Course::Vanishes)
}

/// Back to the user's stages, order and units.
fn restore(simulation: &mut Simulation, problem: &Problem, order: &[usize], unit: f64) {
    let mut stages: Vec<_> = order.iter().copied().zip(1..).collect();
    stages.sort_unstable();
    simulation.components = &COMPONENTS[..stages.len()];
    simulation.species = stages.iter().map(|(stage, _)| problem.life_cycle().names[*stage].to_string()).collect();
    let restored = |cell: &Vec<f64>| stages.iter().map(|(_, k): &(_, usize)| cell[*k] * unit).collect();
    simulation.behind = simulation.behind.as_ref().map(restored);
    simulation.release = simulation.release.map(|(total, reach)| (total * unit, reach));
    for profile in &mut simulation.profiles {
        let rows = stages.iter().map(|(_, k)| profile.densities[*k].iter().map(|density| density * unit).collect());
        profile.densities = rows.collect();
    }
}
