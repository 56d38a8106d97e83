//! Reports for people. Each sentence restates claims of the checker, and must say no more than they do.

mod containment;
mod figure;
mod front;
mod ranges;
mod stages;
mod statement;
mod text;
mod warnings;

pub use figure::{Figure, Trace};
