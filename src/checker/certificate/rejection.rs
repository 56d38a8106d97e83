//! Why a saved report is not accepted.

use crate::checker::problem::InputError;

/// Why a report was not accepted.
///
/// ```
/// # use lindet::*;
/// assert!(matches!(verify("no report"), Err(VerifyError::Unreadable(_))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The text is not a report.
    #[error(transparent)]
    Unreadable(#[from] InputError),
    /// The first claim that is false, or that does not follow from the problem and the evidence.
    #[error("rejected {claim}: {reason}")]
    #[non_exhaustive]
    Rejected {
        /// Where it stands in the report, such as `values.speed`.
        claim: String,
        /// What the checker found instead.
        reason: String,
    },
}

impl VerifyError {
    /// The fault continues a sentence that starts with "it".
    pub(super) fn rejected(claim: &str, fault: impl std::fmt::Display) -> Self {
        Self::Rejected { claim: claim.into(), reason: format!("it {fault}") }
    }
}
