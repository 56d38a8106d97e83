//! Guesses in floating point, and where to cut or bisect. Nothing here is trusted: a search may ask the checker, and returns
//! only evidence, which the checker then proves or discards.

mod banded;
mod behind;
mod collocation;
mod front;
mod generations;
mod map;
mod middle;
mod modes;
mod options;
mod outlook;
mod patchy;
mod point;
mod root;
mod rows;
mod spline;
mod stages;
mod subdivide;
mod tape;
mod threshold;

pub(crate) use front::{Goal, Untried};
pub use map::{Axis, Map, map};
pub use options::Options;
pub(crate) use point::{barrier_evidence, first_evidence};
pub(crate) use subdivide::cover_evidence;
pub(crate) use threshold::flip_evidence;
