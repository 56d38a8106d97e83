//! The growth factor, and the class of stages that invades. See `theorems/stages`.

use super::block::Block;
use super::classes::upstream;
use super::life_cycle::{End, LifeCycle};
use super::{perron, tie};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real, Span};

/// Stages that all lead to each other, with the spectral radius of `stays + moves` on them.
#[derive(Clone, Debug)]
pub(crate) struct Class<A> {
    pub members: Vec<usize>,
    pub growth_factor: Real<A>,
}

impl<A: Arithmetic> Class<A> {
    fn grows(&self) -> bool {
        Real::int(1).lt(&self.growth_factor).proved()
    }

    fn may_grow(&self) -> bool {
        !self.growth_factor.le(&Real::int(1)).proved()
    }
}

/// What holds at every point of the ranges.
#[derive(Clone, Debug)]
pub(crate) enum Invader<A> {
    /// Exactly one class grows. It holds the `core` and lies within the `outer` class, which are the same for single numbers.
    One {
        core: Class<A>,
        outer: Class<A>,
        /// The stages outside the core that may lead into it.
        feeders: Vec<usize>,
    },
    Several,
    Unknown,
}

/// A life cycle at one end of its ranges.
struct Corner<A> {
    block: Block<A>,
    classes: Vec<Class<A>>,
}

/// A life cycle over its ranges. Every spectral radius rises with every entry, so the two ends bound it.
pub(crate) struct Population<A> {
    low: Corner<A>,
    /// `None` if no entry is a range.
    high: Option<Corner<A>>,
}

impl<A: Arithmetic> Corner<A> {
    fn new(life_cycle: &LifeCycle, spans: &[Span], end: End, bits: u32) -> Self {
        let block = Block::new(life_cycle, spans, end, bits);
        let class = |(members, root): (Vec<usize>, Real<A>)| {
            let may_tie = !root.equals(&Real::int(1)).disproved();
            let is_tied = may_tie && budget::sparing(|| tie::is_neutral(life_cycle, &members, spans, end));
            Class { members, growth_factor: if is_tied { Real::int(1) } else { root } }
        };
        let classes = perron::roots(&block.projection(&Real::int(1)), bits).into_iter().map(class).collect();
        Self { block, classes }
    }

    fn growth_factor(&self) -> Real<A> {
        self.classes.iter().fold(Real::int(0), |most, class| most.max(&class.growth_factor))
    }

    fn class_of(&self, stage: usize) -> Option<&Class<A>> {
        self.classes.iter().find(|class| class.members.contains(&stage))
    }
}

impl<A: Arithmetic> Population<A> {
    pub fn new(life_cycle: &LifeCycle, spans: &[Span], bits: u32) -> Self {
        let has_ranges = !spans[life_cycle.kernel_slots.end..].iter().all(Span::is_point);
        let corner = |end| Corner::new(life_cycle, spans, end, bits);
        Self { low: corner(End::Low), high: has_ranges.then(|| corner(End::High)) }
    }

    fn corner(&self, end: End) -> &Corner<A> {
        self.high.as_ref().filter(|_| end == End::High).unwrap_or(&self.low)
    }

    pub fn block(&self, end: End) -> &Block<A> {
        &self.corner(end).block
    }

    pub fn classes(&self, end: End) -> &[Class<A>] {
        &self.corner(end).classes
    }

    /// The spectral radius of `stays + moves`.
    pub fn growth_factor(&self) -> Real<A> {
        self.low.growth_factor().hull(&self.corner(End::High).growth_factor())
    }

    pub fn invader(&self) -> Invader<A> {
        let high = self.corner(End::High);
        let growing: Vec<_> = self.low.classes.iter().filter(|class| class.grows()).collect();
        let Some((core, outer)) = growing.first().and_then(|core| Some((*core, high.class_of(core.members[0])?)))
        else {
            return Invader::Unknown;
        };
        // Two classes that are apart when every link is present are apart throughout.
        if growing.iter().any(|class| !outer.members.contains(&class.members[0])) {
            return Invader::Several;
        }
        // At any point, every other class lies within a class of the greatest matrix without the core.
        let rest: Vec<_> = outer.members.iter().copied().filter(|i| core.members.binary_search(i).is_err()).collect();
        let has_rival = !high.block.among(&rest).growth_factor().le(&Real::int(1)).proved()
            || high.classes.iter().any(|class| class.members != outer.members && class.may_grow());
        if has_rival {
            return Invader::Unknown;
        }
        let sources: Vec<_> = high.block.rows.iter().map(|row| row.iter().map(|own| own.from).collect()).collect();
        let mut feeders = upstream(&sources, core.members[0]);
        feeders.retain(|stage| core.members.binary_search(stage).is_err());
        Invader::One { core: core.clone(), outer: outer.clone(), feeders }
    }
}
