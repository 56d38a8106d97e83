//! How hard to try.

use crate::check::MOST_BITS;
use crate::claim::Scope;
use crate::limits;
use crate::problem::InputError;

/// Settings for [`certify_with`](crate::certify_with). They can cost an answer, but never change one.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) digits: Option<u32>,
    pub(crate) most_bits: u32,
    pub(crate) scope: Scope,
}

impl Default for Options {
    fn default() -> Self {
        Self { digits: None, most_bits: MOST_BITS, scope: Scope::Everything }
    }
}

impl Options {
    /// Asks for values whose width is at most 10^−`digits` of their size. The default is 12.
    pub fn digits(self, digits: u32) -> Result<Self, InputError> {
        match (1..=limits::DIGITS).contains(&digits) {
            true => Ok(Self { digits: Some(digits), ..self }),
            false => {
                Err(InputError::about("digits", format!("= {digits} is out of reach; ask for 1 to {}", limits::DIGITS)))
            }
        }
    }

    /// Lowers the precision at which a comparison is given up, from 8,192 bits. Below 64, only 53-bit intervals are used.
    pub fn most_bits(self, bits: u32) -> Self {
        Self { most_bits: bits.min(MOST_BITS), ..self }
    }

    /// Proves only the two verdicts, the linear speed and the true speed, which is faster.
    pub fn verdicts_only(self) -> Self {
        Self { scope: Scope::Verdicts, ..self }
    }

    pub(crate) fn wanted_digits(&self) -> u32 {
        self.digits.unwrap_or(12)
    }
}
