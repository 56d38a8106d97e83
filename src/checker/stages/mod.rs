//! Stage matrices: `n′ = stays·n + K ∗ (moves·(n∘crowding(n)))`, with up to 500 stages. See `theorems/stages`.
//!
//! Elimination in intervals is too slow at that size. So doubles guess each Perron vector, and one product with the matrix proves it.

mod block;
mod classes;
mod crowding;
mod doubles;
mod guess;
mod invader;
mod life_cycle;
mod loops;
mod matrix;
mod paths;
mod perron;
mod rough;
mod sensitivity;
mod speed;
mod tie;

pub(crate) use block::Block;
pub(crate) use classes::{classes, upstream};
pub(crate) use crowding::{Crowding, Kept};
pub(crate) use invader::{Class, Invader, Population};
pub(crate) use life_cycle::{End, LifeCycle, Link, Rate};
pub(crate) use sensitivity::influences;
pub(crate) use speed::Edge;
