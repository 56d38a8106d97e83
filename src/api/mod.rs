//! Calls with numbers in place of text: typed models, their parameters, conversions and `serde`.
//!
//! Nothing here is trusted. A typed model writes its exact numbers into the problem that the checker reads, and that a report shows.

mod convert;
mod exchange;
mod kernel;
mod matrix;
pub mod model;
mod operators;
mod parameter;

pub use kernel::Kernel;
pub use matrix::Matrix;
pub use parameter::Parameter;
