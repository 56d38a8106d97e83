//! Kernels of measured distances, `sample(distances.csv)`. The distances replace the name, so a report is complete in itself.

pub mod call;
mod choice;
mod counts;
mod names;
mod reading;
pub mod samples;
mod summaries;
