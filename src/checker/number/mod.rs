//! Trusted arithmetic: exact numbers, intervals at 53 bits and at any precision, elementary functions.
//!
//! Formulas are written once over [`Real`], generic in its [`Arithmetic`]. Every operation encloses
//! the exact result. One that may leave its domain is *undefined*, which spreads and proves nothing.

mod bound;
mod decimal;
mod double;
mod dyadic;
mod elementary;
mod enclosure;
mod guess;
mod interval;
mod precise;
mod rational;
mod read;
mod real;
mod root;
mod series;
mod sloped;
mod table;
mod truth;

#[cfg_attr(
    any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma")),
    path = "hardware.rs"
)]
#[cfg_attr(
    not(any(target_arch = "aarch64", all(target_arch = "x86_64", target_feature = "avx", target_feature = "fma"))),
    path = "portable.rs"
)]
mod backend;

pub use bound::Bound;
pub(crate) use double::has_default_rounding;
pub(crate) use dyadic::product_cost;
pub use enclosure::Enclosure;
pub(crate) use guess::{Estimate, RootFinder, RootGuess, Whereabouts, with_finder};
pub(crate) use interval::Interval;
pub(crate) use precise::Precise;
pub use rational::Rational;
pub(crate) use rational::gcd;
pub use read::NumberError;
pub(crate) use read::{Span, read_bound};
pub(crate) use real::{Arithmetic, Real};
pub(crate) use root::{crossing, guessed_crossing};
pub(crate) use sloped::{Sloped, Trend, spread};
pub(crate) use truth::Truth;

/// The rounding that this build uses for 53-bit intervals: `"inari"` or `"portable"`.
///
/// ```
/// # use lindet::*;
/// assert!(["inari", "portable"].contains(&BACKEND));
/// ```
pub const BACKEND: &str = backend::NAME;

#[cfg(all(target_arch = "x86", not(target_feature = "sse2")))]
compile_error!("x87 arithmetic rounds twice, which breaks directed rounding: enable SSE2");

#[cfg(test)]
mod tests;
