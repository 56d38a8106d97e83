//! Matrices from files, `matrix(stays.csv)`. The entries replace the name, so a report is complete in itself.

mod cells;
mod labels;
mod layout;
mod margins;
mod marks;
mod reading;
pub mod shelf;
pub mod stages;
