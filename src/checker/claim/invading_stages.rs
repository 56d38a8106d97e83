//! The class of a stage matrix that its speeds are about. See `theorems/stages`.

use super::Levels;
use crate::checker::number::Enclosure;
use crate::checker::text::Name;
use std::collections::BTreeSet;

/// The one class of a stage matrix that grows. Each list is in order.
#[derive(Clone, Debug)]
pub(crate) struct InvadingStages {
    /// At every point of the ranges the class holds `core`, and lies within `outer`.
    pub core: Vec<usize>,
    pub outer: Vec<usize>,
    /// The stages outside the core that may lead into it. A release has none of them.
    pub feeders: Vec<usize>,
    /// Whether the parts of the ranges differ in these lists. A stage may then be a feeder in one part, and invade in another.
    pub varies: bool,
}

impl InvadingStages {
    pub fn new(core: Vec<usize>, outer: Vec<usize>, feeders: Vec<usize>) -> Self {
        Self { core, outer, feeders, varies: false }
    }

    /// What holds at the points of both.
    pub fn joined(mut self, other: Self) -> Self {
        let union = |own: Vec<usize>, other: Vec<usize>| own.into_iter().chain(other).collect::<BTreeSet<_>>();
        let varies = self.varies || other.varies || self.core != other.core || self.feeders != other.feeders;
        self.core.retain(|stage| other.core.binary_search(stage).is_ok());
        let (outer, feeders) = (union(self.outer, other.outer), union(self.feeders, other.feeders));
        Self { core: self.core, outer: outer.into_iter().collect(), feeders: feeders.into_iter().collect(), varies }
    }

    /// The releases, given those of the core where they are bounded. What does not lead to the class cannot matter to it.
    pub fn levels(&self, names: &[Name], of_core: impl Fn(usize) -> Option<Levels>) -> Vec<Levels> {
        let level = |(stage, name): (usize, &Name)| match self.feeders.binary_search(&stage) {
            Ok(_) => Levels::up_to(name.clone(), Enclosure::ZERO),
            Err(_) => of_core(stage).unwrap_or(Levels::up_to(name.clone(), Enclosure::INFINITY)),
        };
        names.iter().enumerate().map(level).collect()
    }
}
