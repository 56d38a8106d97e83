//! Writes a report's barriers as a theorem for Coq. See `theorems/coq`.
//!
//! This translates and does not judge. A mistake here shows in the printed theorem, or makes Coq reject it.

mod barrier;
mod claims;
mod equations;
mod term;
mod theorem;

use crate::checker::budget::{self, SECOND};
use crate::checker::certificate::Stated;
use crate::checker::problem::InputError;

/// A Coq file that states a report's barriers and bounds for its own equations, and has the checker in `theorems/coq` prove them.
///
/// The report is not verified, so that Coq is what rejects a false one.
///
/// # Errors
///
/// If the text is no report. The kind is [`Inapplicable`](crate::ErrorKind::Inapplicable) for a report that is outside that checker's scope:
/// it takes barriers of polynomial reaction-diffusion systems in single numbers.
///
/// ```
/// let report = lindet::certify(&"fisher D=1 f=u*(1-u)*(1+8*u)".parse()?);
/// assert!(lindet::export_coq(&report.to_json())?.contains("Theorem report"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn export_coq(json: &str) -> Result<String, InputError> {
    budget::apart(8 * SECOND, || claims::write(&Stated::read(json)?)).result
}
