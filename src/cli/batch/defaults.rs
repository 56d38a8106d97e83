//! What fills in the keys that a table lacks, and the files that have been read.

use crate::distances::samples::Samples;
use crate::failure::Failure;
use crate::input;
use crate::matrices::shelf::Shelf;
use crate::matrices::stages::Files;
use lindet::Draft;

pub struct Defaults {
    pub draft: Draft,
    /// They are put in for each row, whose own matrix or names may give the stages another order.
    pub matrices: Files,
    pub samples: Samples,
    pub shelf: Shelf,
}

impl Defaults {
    /// From a model's name or a problem file, and words that override it.
    pub fn new(source: &str, words: &[String]) -> Result<Self, Failure> {
        let (samples, shelf) = (Samples::default(), Shelf::default());
        let (draft, matrices) = input::draft_and_matrices(source, words, &[], &samples, &shelf)?;
        Ok(Self { draft, matrices, samples, shelf })
    }
}
