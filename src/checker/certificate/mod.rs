//! Reports: their claims, their saved form, and the verification of saved ones.

mod claims;
mod json;
mod layout;
mod pairs;
mod proof;
mod read;
mod rejection;
mod report;
mod sensitivity;
mod stated;
mod tables;
mod verify;
mod write;

pub(crate) use json::Unverified;
pub use proof::{Outcome, Proof};
pub use rejection::VerifyError;
pub use report::Report;
pub(crate) use stated::Stated;
pub use verify::Verified;
