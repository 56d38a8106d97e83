//! Trusted polynomials: resultants, real roots, and signs on an interval, all exact.

mod bernstein;
mod polynomial;
mod ring;
mod roots;
mod signs;
mod sturm;

pub(crate) use bernstein::Bernstein;
pub use polynomial::{Polynomial, RootError};
pub(crate) use ring::{Poly, Ring};
pub(crate) use signs::{Signs, Stretch};

#[cfg(test)]
mod tests;
