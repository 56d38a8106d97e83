//! Tests of the public library and the command, in one binary so that they link once.

mod api;
mod bad_input;
mod barriers;
mod budget;
#[cfg(feature = "cli")]
mod command;
mod cross_validation;
mod floating_point;
mod generators;
mod hostile;
mod invariance;
mod kernels;
mod layers;
mod library;
mod neutral;
mod patchy;
mod property;
mod ranges;
mod recursion_simulation;
mod recursions;
mod simulation;
mod stage_simulation;
mod stages;
mod stopping;
mod typed;
mod typed_simulation;
mod units;
mod verification;

use lindet::{Problem, Report};
use property::{for_all, log_uniform};

const FIGURE_2: &str = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=2/3 a2=4/3";

fn problem(words: &str) -> Problem {
    words.parse().unwrap_or_else(|error| panic!("{words}: {error}"))
}

fn certified(words: &str) -> Report {
    lindet::certify(&problem(words))
}

/// The words with some keys given other values.
fn with(words: &str, changes: &str) -> String {
    let changed = |word: &&str| changes.split(' ').any(|change| change.split('=').next() == word.split('=').next());
    format!("{} {changes}", words.split(' ').filter(|word| !changed(word)).collect::<Vec<_>>().join(" "))
}
