//! A projection matrix whose transitions stay put or disperse (Neubert and Caswell 2000). See `theorems/stages`.

use super::generations::speed_of;
use super::{Description, Dynamics, Inputs, Key, Rule};
use crate::checker::claim::{Condition, Findings, InvadingStages, LemmaId, Levels, Measured, Note, Quantity};
use crate::checker::dispersal::{Kernel, KernelForm, Spread};
use crate::checker::number::{Arithmetic, Enclosure, Interval, Precise, Rational, Real, Span, Truth};
use crate::checker::stages::{Block, Class, Crowding, Edge, End, Invader, Kept, LifeCycle, Population};
use std::cell::OnceCell;

pub(super) const DESCRIPTION: Description = Description {
    summary: "a projection matrix of up to 500 stages, some of whose transitions disperse",
    source: "Neubert and Caswell 2000 and Lui 1989",
    equations: &["n_next = stays*n + disperse(kernel, moves*(n*crowding(n))), with crowding taken stage by stage"],
    keys: &[
        Key::new(
            "stays",
            Rule::Matrix,
            "0.2 0; 0.4 0.5",
            "survival and growth, from each column's stage to each row's",
        ),
        Key::new("moves", Rule::Matrix, "0 4; 0 0", "the transitions that disperse, laid out alike"),
        Key::new("kernel", Rule::Kernel, "laplace(2)", "their dispersal"),
        Key::new("crowding", Rule::Crowding, "1/(1 + n)", "the share of them that is left at a stage's density n"),
        Key::new("stages", Rule::Names, "young, old", "the stages' names"),
    ],
};

/// With more links than this, the last digits of the decay rate are not worth a pass at more bits.
const SHARP_LINKS: usize = 400;

/// The numbers that a pass is about.
#[derive(Clone, Copy)]
struct Setting<'a> {
    life_cycle: &'a LifeCycle,
    kernel: &'a KernelForm,
    spans: &'a [Span],
    bits: u32,
}

/// The linearisation, in one arithmetic.
struct Linearised<'a, A> {
    setting: Setting<'a>,
    population: Population<A>,
    invader: Invader<A>,
}

struct LinearSpeed {
    speed: Measured,
    /// If it is known.
    decay_rate: Option<Measured>,
}

/// What the model asks of a linearisation, whatever its arithmetic. The corners of the ranges bound everything, so no slopes are followed.
trait Linear {
    fn growth_factor(&self) -> Real<Precise>;
    fn has_several_classes(&self) -> bool;
    fn stages(&self) -> Option<InvadingStages>;
    fn spread(&self) -> Option<LinearSpeed>;
    /// An upper bound on the linear speed with `moves` times a factor.
    fn boosted_speed(&self, factor: &Real<Interval>) -> Option<Measured>;
}

impl<'a, A: Arithmetic> Linearised<'a, A> {
    fn new(setting: Setting<'a>) -> Self {
        let population = Population::new(setting.life_cycle, setting.spans, setting.bits);
        Self { setting, invader: population.invader(), population }
    }

    /// The slowest kernel or the fastest. A range of unknown effect stays a range.
    fn kernel(&self, end: End) -> Kernel<'a, A> {
        let Setting { life_cycle, kernel, spans, bits } = self.setting;
        let slot = |(index, span): (usize, &Span)| match kernel.slope(index) {
            Some(slope) => Real::rational(if slope.is_lt() == (end == End::Low) { &span.hi } else { &span.lo }, bits),
            None => span.real(bits),
        };
        kernel.with(&spans[..life_cycle.kernel_slots.end].iter().enumerate().map(slot).collect::<Vec<_>>(), bits)
    }

    fn edge(&self, class: &Class<A>, end: End) -> Edge<'a, A> {
        Edge::new(self.population.block(end).among(&class.members), self.kernel(end))
    }
}

impl<A: Arithmetic> Linear for Linearised<'_, A> {
    fn growth_factor(&self) -> Real<Precise> {
        self.population.growth_factor().precise()
    }

    fn has_several_classes(&self) -> bool {
        matches!(self.invader, Invader::Several)
    }

    fn stages(&self) -> Option<InvadingStages> {
        let Invader::One { core, outer, feeders } = &self.invader else { return None };
        Some(InvadingStages::new(core.members.clone(), outer.members.clone(), feeders.clone()))
    }

    fn spread(&self) -> Option<LinearSpeed> {
        let Invader::One { core, outer, .. } = &self.invader else { return None };
        let edge = self.edge(core, End::Low);
        let slowest = edge.spread(&core.growth_factor);
        if !self.setting.life_cycle.varies(self.setting.spans) {
            let decay_rate = match &slowest {
                Spread::Pulled { decay_rate, .. } => Some(decay_rate.into()),
                Spread::LongestStep(_) => Some(Enclosure::INFINITY.into()),
                Spread::Unbounded | Spread::Unsure(_) => None,
            };
            return Some(LinearSpeed { speed: speed_of(&slowest), decay_rate });
        }
        // Λ rises with every entry, with every stage that joins the class, and with k̄.
        let fastest = self.edge(outer, End::High).spread(&outer.growth_factor);
        // At any point's μ̄, the slowest edge has Λ ≤ c̄·μ̄, where c̄ is at most the fastest speed. That confines μ̄.
        let decay_rate = match (&slowest, fastest.speed()) {
            (Spread::Pulled { decay_rate, .. }, Some(speed)) => edge.decay_rates_below(&speed.upper(), decay_rate),
            _ => None,
        };
        let speed = speed_of(&slowest).enclosure.up_to(&speed_of(&fastest).enclosure);
        Some(LinearSpeed { speed: speed.into(), decay_rate: decay_rate.map(|rates| rates.enclosure().into()) })
    }

    fn boosted_speed(&self, factor: &Real<Interval>) -> Option<Measured> {
        let Invader::One { outer, .. } = &self.invader else { return None };
        let factor = Real(A::from_precise(&factor.0.precise()));
        let block = self.population.block(End::High).among(&outer.members).boosted(&factor);
        let growth_factor = block.growth_factor();
        let grows = Real::int(1).lt(&growth_factor).proved();
        grows.then(|| speed_of(&Edge::new(block, self.kernel(End::High)).spread(&growth_factor)).enclosure.into())
    }
}

/// The densities that the releases of a claim can reach.
pub(crate) enum Reach {
    /// Any, and whether `n·crowding(n)` rises throughout.
    Unbounded { rises: Truth },
    /// Those of the box in the evidence, if it is proved to hold them.
    Within(Option<Kept>),
}

pub(crate) struct StageStructured<'a> {
    setting: Setting<'a>,
    linear: Box<dyn Linear + 'a>,
    pub stages: Option<InvadingStages>,
    /// `None` also if the evidence has the box of a general recursion, whose theorems then speak instead.
    pub crowding: Option<Crowding<'a>>,
    levels: Option<&'a [f64]>,
    reach: OnceCell<Reach>,
    spread: OnceCell<Option<LinearSpeed>>,
}

pub(crate) fn new<'a, A: Arithmetic>(inputs: &Inputs<'a, A>) -> StageStructured<'a> {
    let (life_cycle, spans, bits) = (inputs.life_cycle, inputs.spans, inputs.bits);
    let setting = Setting { life_cycle, kernel: &inputs.kernels[0], spans, bits };
    let linear: Box<dyn Linear> = match bits {
        53 => Box::new(Linearised::<Interval>::new(setting)),
        _ => Box::new(Linearised::<Precise>::new(setting)),
    };
    let law = inputs.law.filter(|_| inputs.evidence.corner.is_none());
    StageStructured {
        setting,
        stages: linear.stages(),
        linear,
        crowding: law.map(|law| Crowding::new(law, &spans[..life_cycle.kernel_slots.start], bits)),
        levels: inputs.evidence.stage_levels.as_deref(),
        reach: OnceCell::new(),
        spread: OnceCell::new(),
    }
}

impl StageStructured<'_> {
    /// Whether exactly one class grows.
    pub fn has_one_class(&self) -> Truth {
        Truth::from_proofs(self.stages.is_some(), self.linear.has_several_classes())
    }

    /// For one growing class. A fat tail gives an infinite speed wherever a transition within the class disperses.
    pub fn has_finite_speed(&self) -> Truth {
        let Setting { life_cycle, kernel, spans, .. } = self.setting;
        let Some(stages) = self.stages.as_ref().filter(|_| kernel.is_fat_tailed()) else { return Truth::True };
        Truth::from_proofs(
            !life_cycle.disperses_within(&stages.outer, spans, End::High),
            life_cycle.disperses_within(&stages.core, spans, End::Low),
        )
    }

    pub fn reach(&self) -> Option<&Reach> {
        let (crowding, stages) = (self.crowding.as_ref()?, self.stages.as_ref()?);
        Some(self.reach.get_or_init(|| match self.levels {
            None => Reach::Unbounded { rises: crowding.always_rises() },
            Some(levels) => {
                let block = Block::new(self.setting.life_cycle, self.setting.spans, End::High, 53);
                Reach::Within(crowding.keeps(&block.among(&stages.outer), levels))
            }
        }))
    }

    /// Whether `c̄ ≤ c*` is proved: the output is then no less than a rising function with the same slope at 0.
    fn keeps_up(&self) -> bool {
        matches!(self.reach(), Some(Reach::Unbounded { rises: Truth::True } | Reach::Within(Some(_))))
    }

    fn spread(&self) -> Option<&LinearSpeed> {
        self.spread.get_or_init(|| self.linear.spread()).as_ref()
    }

    fn releases(&self, stages: &InvadingStages) -> Vec<Levels> {
        let level = |stage: usize| {
            let place = stages.outer.binary_search(&stage).ok()?;
            let level = Rational::from_double(*self.levels?.get(place)?)?;
            Some(Levels::up_to(self.setting.life_cycle.names[stage].clone(), level.into()))
        };
        stages.levels(&self.setting.life_cycle.names, level)
    }
}

impl Dynamics for StageStructured<'_> {
    fn criterion(&self) -> Condition {
        Condition::less("1 < growth factor", &Real::int(1), &self.linear.growth_factor())
    }

    fn criterion_grounds(&self, out: &mut Findings) {
        out.is_spreading = false;
        out.rests_on(LemmaId::Stages);
        if let Some(stages) = &self.stages {
            out.narrow_to(stages, self.setting.life_cycle.names.len());
        }
        if out.criterion.truth.proved() {
            out.note(Note::SeveralClasses, !self.has_one_class());
        }
    }

    fn linear_speed(&self, out: &mut Findings) {
        let Some((LinearSpeed { speed, .. }, stages)) = self.spread().zip(self.stages.as_ref()) else { return };
        out.rests_on(LemmaId::LinearSpeed);
        out.report(Quantity::LinearSpeed, speed.clone());
        if self.keeps_up() {
            out.behind = self.releases(stages);
        }
    }

    fn details(&self, out: &mut Findings) {
        out.report(Quantity::GrowthFactor, &self.linear.growth_factor());
        match self.spread() {
            Some(LinearSpeed { decay_rate: Some(decay_rate), .. }) => {
                let sharp = decay_rate.sharp && self.setting.life_cycle.link_count() <= SHARP_LINKS;
                out.report(Quantity::DecayRate, Measured { sharp, ..decay_rate.clone() });
            }
            Some(LinearSpeed { speed, decay_rate: None }) => out.unsure |= !speed.enclosure.is_infinite(),
            None => {}
        }
    }

    /// In a box, the population does no better than a linear one with the greatest crowding there.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        if !self.keeps_up() {
            return [None, None];
        }
        let ceiling = match self.reach() {
            Some(Reach::Within(Some(kept))) => self.linear.boosted_speed(&kept.most),
            _ => None,
        };
        [linear_speed.cloned(), Some(ceiling.unwrap_or(Enclosure::INFINITY.into()))]
    }
}
