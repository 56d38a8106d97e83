//! Systems of species as values: their leading edge, and the boxes on which they preserve order.
//!
//! A typed model reads its system from text. A named model builds one for whatever its published theorems leave open.

mod cone;
mod edge;
mod linearisation;
pub(crate) mod perron;
mod renewal;
mod species;
mod term;
mod trials;

pub(crate) use cone::Cone;
pub(crate) use edge::{Edge, Obstruction};
pub(crate) use linearisation::{Linearisation, Minimum};
pub(crate) use renewal::Renewal;
pub(crate) use species::{Ahead, Species, System};
pub(crate) use term::Term;
pub(crate) use trials::speed_from_trials;

#[cfg(test)]
mod tests;
