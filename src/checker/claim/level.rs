//! The densities behind a front, on which a claim about its true speed depends.

use super::Direction;
use crate::checker::number::{Enclosure, read_bound};
use crate::checker::text::Name;

/// The digits in which a level is written, and those used where so few would lose too much.
const FEW_DIGITS: u32 = 6;
const MANY_DIGITS: u32 = 15;

/// For one species, two densities between which the release lies on a half-line behind the front.
///
/// Elsewhere the release lies between the density ahead and the farther of the two, and far ahead it is the state ahead.
///
/// ```
/// # use lindet::*;
/// let levels = certify(&Model::ReactionDiffusion.example()).behind();
/// assert_eq!(levels[0].densities.lower(), 0.into());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The species' name.
    pub species: String,
    /// The claims hold for every release within these.
    pub densities: Enclosure,
    /// If so, no two densities serve for all parameters. Each point has its own two, which lie within `densities`.
    pub varies: bool,
}

/// What is proved of the two densities, at each point of a box.
#[derive(Clone, Debug)]
pub(crate) struct Levels {
    pub species: Name,
    pub lower: Enclosure,
    pub upper: Enclosure,
    pub direction: Direction,
}

impl Levels {
    /// Any density from 0 to this one, which may be infinite.
    pub fn up_to(species: Name, upper: Enclosure) -> Self {
        Self { species, lower: Enclosure::ZERO, upper, direction: Direction::Rises }
    }

    /// The densities that serve for every point. They run backwards if there are none.
    fn common(&self) -> Enclosure {
        Enclosure::rationals(self.lower.hi(), self.upper.lo())
    }

    /// Whether [`Self::common`] means what it says: there an end that is merely unknown would read as infinite.
    fn is_bounded(&self) -> bool {
        self.lower.hi().is_some() && (self.upper.lo().is_some() || self.upper.is_infinite())
    }

    /// Whether they bear out a claimed level.
    pub fn allow(&self, claimed: &Level, has_ranges: bool) -> bool {
        match claimed.varies {
            true => (has_ranges || self.level().varies) && claimed.densities.contains(&self.lower.hull(&self.upper)),
            false => self.is_bounded() && self.common().contains(&claimed.densities),
        }
    }

    /// In short decimals. A narrower range of releases is a weaker claim, so these are rounded inward.
    pub fn level(&self) -> Level {
        if self.lower == Enclosure::ZERO && self.upper.is_infinite() {
            return Level { species: self.species.to_string(), densities: self.common(), varies: false };
        }
        // The farther density is close to an equilibrium, which more digits keep inside.
        let inward = |near| {
            let (below, above) =
                if self.direction == Direction::Rises { (near, MANY_DIGITS) } else { (MANY_DIGITS, near) };
            let ((_, rounded_up), (rounded_down, _)) = (self.lower.to_decimals(below), self.upper.to_decimals(above));
            let (lo, hi) = (read_bound(&rounded_up).ok()?, read_bound(&rounded_down).ok()?);
            (lo < hi || near == MANY_DIGITS && lo == hi).then(|| Enclosure::rationals(Some(lo), Some(hi)))
        };
        match [FEW_DIGITS, MANY_DIGITS].into_iter().find_map(inward) {
            Some(densities) => Level { species: self.species.to_string(), densities, varies: false },
            None => Level { species: self.species.to_string(), densities: self.lower.hull(&self.upper), varies: true },
        }
    }

    /// What holds at the points of all of these lists, each of which has every species or none.
    pub fn joined<'a>(lists: impl Iterator<Item = &'a [Self]>) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for list in lists {
            if all.is_empty() {
                all = list.to_vec();
            }
            for (joined, own) in all.iter_mut().zip(list) {
                (joined.lower, joined.upper) = (joined.lower.hull(&own.lower), joined.upper.hull(&own.upper));
            }
        }
        all
    }
}
