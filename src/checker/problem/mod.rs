//! A model with its parameters, checked against the model's domain.

mod error;
mod matrix;
mod parts;
mod read;
mod stages;
mod typed;
mod written;

pub use error::{ErrorKind, InputError};
pub use parts::Problem;
pub(crate) use read::require_default_rounding;
pub(crate) use stages::entry_key;
