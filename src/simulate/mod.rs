//! Integrates each model's original nonlinear equations in floating point, and measures the speed.
//!
//! This is the independent witness to the proofs, so it shares no formula with the models, theorems or searches.

mod budget;
mod census;
mod community;
mod continuous;
mod convolution;
mod diffusion;
mod edge;
mod experiment;
mod extrapolation;
mod fit;
mod generations;
mod habitat;
mod kernel;
mod lanes;
mod law;
mod life_cycle;
mod looping;
mod matrix;
mod numbers;
mod outcome;
mod pace;
mod patches;
mod plan;
mod program;
mod rate;
mod recursion;
mod renewing;
mod seasons;
mod settings;
mod stages;
mod travel;
mod typed;
mod uniform;
mod window;
mod world;

use crate::checker::model::Model;
use crate::checker::problem::{ErrorKind, InputError, Problem};
use budget::Budget;
use experiment::run;
use numbers::Numbers;
pub use outcome::{Fate, Measurement, Profile, Simulation};
pub use settings::Settings;

/// Releases the invader around 0 and follows its front. A problem with ranges is an error.
///
/// The work is bounded, and counted rather than timed, so the same call gives the same result.
///
/// # Errors
///
/// For a setting out of range, a problem with ranges, or one that doubles cannot simulate.
///
/// ```
/// let problem = "fisher D=1 f=u*(1-u)*(1+8*u)".parse()?;
/// let speed = lindet::simulate(&problem, &lindet::Settings::default())?.speed.unwrap();
/// assert!((speed.value - 2.5).abs() < speed.error);
/// # Ok::<(), lindet::InputError>(())
/// ```
pub fn simulate(problem: &Problem, settings: &Settings) -> Result<Simulation, InputError> {
    settings.validate()?;
    run_model(problem, settings).map_err(|error| error.of_kind(ErrorKind::Inapplicable))
}

fn run_model(problem: &Problem, settings: &Settings) -> Result<Simulation, InputError> {
    let (numbers, budget) =
        (&Numbers::new(problem)?, &Budget::new(settings.effort.unwrap_or(1.0)).until(&settings.stop));
    let outcome = dispatch(problem, numbers, settings, budget);
    if settings.stop.is_wanted() {
        // Work that was cut short may have measured too little, or blamed the problem for what it could not finish.
        let blank = Simulation::blank(&[], f64::NAN, (f64::NAN, f64::NAN));
        return Ok(Simulation { reason: Some(outcome::reason::STOPPED), ..blank });
    }
    outcome
}

fn dispatch(
    problem: &Problem,
    numbers: &Numbers,
    settings: &Settings,
    budget: &Budget,
) -> Result<Simulation, InputError> {
    match problem.model() {
        Model::LotkaVolterra => run(&continuous::lotka_volterra(numbers), settings, budget),
        Model::AlleeLotkaVolterra => run(&continuous::allee_lotka_volterra(numbers), settings, budget),
        Model::Sedentary => run(&continuous::sedentary(numbers, budget)?, settings, budget),
        Model::Quiescent => run(&continuous::quiescent(numbers, budget)?, settings, budget),
        Model::Fisher => run(&continuous::fisher(numbers, budget)?, settings, budget),
        Model::Grazing => run(&continuous::grazing(numbers, budget), settings, budget),
        Model::BevertonHolt => run(&generations::Generations::new(numbers, false, budget)?, settings, budget),
        Model::AlleeBevertonHolt => run(&generations::Generations::new(numbers, true, budget)?, settings, budget),
        Model::Patchy => run(&patches::Patches::new(numbers, budget), settings, budget),
        Model::TwoSex => run(&seasons::Seasons::new(numbers), settings, budget),
        Model::ReactionDiffusion | Model::Recursion => typed::simulate(problem, settings, budget),
        Model::StageStructured => stages::simulate(problem, settings),
    }
}
