//! Holds the sensitivities of a saved report against those that the checker finds.

use super::json::{Bounds, SavedInfluences};
use super::rejection::VerifyError;
use crate::checker::budget;
use crate::checker::claim::Influences;
use crate::checker::number::Enclosure;

impl SavedInfluences {
    /// Holds each claim against what was found, and counts them.
    pub(super) fn check(&self, name: &str, found: Option<&Influences>) -> Result<usize, VerifyError> {
        let Some(found) = found else {
            return Err(VerifyError::rejected(
                name,
                "does not follow from the problem; the checker finds no such thing",
            ));
        };
        let mut count = 0;
        for (matrix, claimed, found) in [("stays", &self.stays, &found.stays), ("moves", &self.moves, &found.moves)] {
            if claimed.len() != found.len() {
                return Err(VerifyError::rejected(&format!("{name}.{matrix}"), "has the wrong number of rows"));
            }
            for (row, (claimed, found)) in claimed.iter().zip(found).enumerate() {
                count += check_list(&format!("{name}.{matrix}[{row}]"), claimed, found.iter())?;
            }
        }
        let kernel = found.kernel.iter().map(|own| &own.value);
        Ok(count + check_list(&format!("{name}.kernel"), &self.kernel, kernel)?)
    }
}

/// The work is in proportion to the problem's size, as no number may be longer or more extreme than a double's decimal.
fn check_list<'a>(
    name: &str,
    claimed: &[Bounds],
    found: impl ExactSizeIterator<Item = &'a Enclosure>,
) -> Result<usize, VerifyError> {
    if claimed.len() != found.len() {
        return Err(VerifyError::rejected(name, "has the wrong length"));
    }
    let is_short = |text: &str| text.len() <= 40 && text.split(['e', 'E']).skip(1).all(|exponent| exponent.len() <= 4);
    for (place, (Bounds { lo, hi }, found)) in claimed.iter().zip(found).enumerate() {
        let fault = match (is_short(lo) && is_short(hi)).then(|| budget::uncounted(|| Enclosure::read(lo, hi))) {
            Some(Ok(claimed)) if claimed.contains(found) => continue,
            Some(Ok(claimed)) if claimed.overlaps(found) => format!("does not follow; the checker finds {found:.12}"),
            Some(Ok(_)) => format!("is false; the checker finds {found:.12}"),
            Some(Err(error)) => error.to_string(),
            None => "is longer or more extreme than in any true report".into(),
        };
        return Err(VerifyError::rejected(&format!("{name}[{place}]"), fault));
    }
    Ok(claimed.len())
}
