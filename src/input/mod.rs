//! Files, words and spelling, on their way to a [`Problem`](crate::Problem). A report shows the values that arrive.

mod arrays;
mod draft;
mod file;
mod spelling;
mod words;

pub use draft::{Draft, Expectation};
pub use spelling::read_number;
