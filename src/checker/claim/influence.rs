//! How the linear speed of a stage-structured population answers to each of its numbers.

use crate::checker::number::Enclosure;

/// Sensitivities `∂c̄/∂x`, or elasticities `(x/c̄)·∂c̄/∂x`, of the linear speed to each number `x`.
///
/// For an entry that is 0, the sensitivity is that to a rise. Where a rise would make the speed jump, it is enclosed by 0 and infinity.
///
/// ```
/// # use lindet::*;
/// let report = certify_with(&Model::StageStructured.example(), &Options::default().sensitivity(true));
/// let elasticity = report.elasticity().unwrap();
/// assert!(elasticity.stays[1][0].lower() > elasticity.stays[0][0].upper());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Influences {
    /// By row and column, as the matrix.
    pub stays: Vec<Vec<Enclosure>>,
    /// By row and column, as the matrix.
    pub moves: Vec<Vec<Enclosure>>,
    /// For the kernel's numbers, in the order in which they are typed.
    pub kernel: Vec<Influence>,
}

/// The sensitivity or elasticity to one number of a kernel.
///
/// Weights and probabilities must sum to 1. So one of them is raised, and then all are divided by their sum.
///
/// ```
/// # use lindet::*;
/// let report = certify_with(&Model::StageStructured.example(), &Options::default().sensitivity(true));
/// assert_eq!(report.elasticity().unwrap().kernel[0].number, "laplace scale b");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Influence {
    /// Which number, in words.
    pub number: String,
    /// Its sensitivity or elasticity.
    pub value: Enclosure,
}
