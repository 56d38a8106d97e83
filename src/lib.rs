//! Proves how fast a biological invasion spreads.
//!
//! Ecologists compute an invasion's speed from the linearisation at its leading edge. Often that is not
//! the true speed. Given a model and its parameters, `lindet` proves whether the invader gets in, whether
//! the linear formula is right, and between which two numbers the true speed lies.
//!
//! ```
//! let problem = "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=2/3 a2=4/3".parse()?;
//! let report = lindet::certify(&problem);
//! assert_eq!(report.determinacy(), lindet::Determinacy::Linear);
//! assert_eq!(report.speed().unwrap().to_string(), "1.154700538…");
//! lindet::verify(&report.to_json())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To call it with numbers in place of text, use the typed constructors in [`model`]. [`Problem`] and [`Report`] implement `serde`'s traits.
//!
//! Floating point only guesses. A claim enters a [`Report`] after exact or outward-rounded arithmetic has
//! checked it, and what cannot be proved is `undecided`. To demand a particular [`theorem`] in a
//! signature, use [`prove`] and [`Proof`].
//!
//! Any number may be a range, such as `a1=0.4..0.6`. [`threshold`] encloses the value at which a verdict flips, [`map`] proves
//! the verdicts over a plane, and [`simulate`] measures a speed in the nonlinear model.
//!
//! The default feature `cli` builds the `lindet` command. Libraries should set `default-features = false`,
//! and add the feature `plot` if they draw.

#[cfg_attr(not(test), forbid(clippy::disallowed_methods))]
mod checker;

mod api;
mod certify;
mod export;
mod input;
#[cfg(feature = "plot")]
pub mod plot;
mod progress;
mod report;
mod search;
mod simulate;

pub use api::{Kernel, Matrix, Parameter, model};
pub use certify::{certify, certify_with, prove, threshold, verify, verify_with};
pub use checker::certificate::{Outcome, Proof, Report, Verified, VerifyError};
pub use checker::check::{Cell, Region};
pub use checker::claim::{
    Condition, Determinacy, Equilibrium, Front, Influence, Influences, Invasion, LemmaId, Level, Note, Origin,
    Quantity, Stability, Status, TheoremId, TheoremResult, UnknownWord, Witness,
};
pub use checker::model::{Key, Model};
pub use checker::number::{BACKEND, Bound, Enclosure, NumberError, Rational};
pub use checker::poly::{Polynomial, RootError};
pub use checker::problem::{ErrorKind, InputError, Problem};
pub use checker::{limits, theorem};
pub use export::export_coq;
pub use input::{Draft, Expectation, read_number};
pub use num_rational::BigRational;
pub use report::{Figure, Trace};
pub use search::{Axis, Map, Options, map};
pub use simulate::{Fate, Measurement, Profile, Settings, Simulation, simulate};

impl Model {
    /// The theorems that can speak of it.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Fisher.theorems(), [TheoremId::Kpp, TheoremId::Barrier]);
    /// ```
    pub fn theorems(self) -> &'static [TheoremId] {
        checker::check::theorems_of(self)
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

/// Property tests draw the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2002);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
