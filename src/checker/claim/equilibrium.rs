//! Constant states of a competition model.

use super::words;
use crate::checker::number::{Arithmetic, Enclosure, Real, Truth};

words! {
    /// How small constant perturbations of an equilibrium behave.
    Stability {
        /// All decay.
        Sink = "sink",
        /// Some grow and some decay.
        Saddle = "saddle",
        /// All grow.
        Source = "source",
        /// An eigenvalue is neutral, so the linearisation does not tell.
        Degenerate = "degenerate",
    }
}

impl Stability {
    /// From two numbers that have the signs of the two growth rates.
    fn of<A: Arithmetic>(rates: [&Real<A>; 2]) -> Option<Self> {
        if rates.iter().any(|rate| rate.is_zero().proved()) {
            return Some(Self::Degenerate);
        }
        let [first_grows, second_grows] =
            rates.map(|rate| Truth::from_proofs(rate.is_positive().proved(), rate.is_negative().proved()));
        match (first_grows, second_grows) {
            (Truth::Unknown, _) | (_, Truth::Unknown) => None,
            (Truth::True, Truth::True) => Some(Self::Source),
            (Truth::False, Truth::False) => Some(Self::Sink),
            _ => Some(Self::Saddle),
        }
    }
}

/// A constant state, in the model's own variables.
///
/// ```
/// # use lindet::*;
/// let report = certify(&Model::LotkaVolterra.example());
/// let sink = report.equilibria().iter().find(|state| state.stability == Stability::Sink).unwrap();
/// assert_eq!(sink.resident.to_string(), "0");
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Equilibrium {
    /// The invader's density.
    pub invader: Enclosure,
    /// The resident's density.
    pub resident: Enclosure,
    /// Its local stability, without dispersal.
    pub stability: Stability,
}

impl Equilibrium {
    /// From its densities, and two numbers with the signs of its growth rates. `None` if those signs are not decided.
    pub(in crate::checker) fn new<A: Arithmetic>(
        [invader, resident]: [&Real<A>; 2],
        rates: [&Real<A>; 2],
    ) -> Option<Self> {
        Some(Self { invader: invader.enclosure(), resident: resident.enclosure(), stability: Stability::of(rates)? })
    }
}
