//! The models: their keys and domains, their linearisations, and their equilibria. One file a model.

pub(crate) mod allee_beverton_holt;
pub(crate) mod allee_lotka_volterra;
mod allee_states;
pub(crate) mod as_system;
pub(crate) mod beverton_holt;
mod competition;
pub(crate) mod fisher;
pub(crate) mod generations;
pub(crate) mod grazing;
pub(crate) mod growth;
mod hill;
mod hump;
mod key;
pub(crate) mod lotka_volterra;
mod monotone;
pub(crate) mod patchy;
pub(crate) mod patchy_growth;
pub(in crate::checker) mod patchy_ray;
pub(crate) mod patchy_speed;
pub(crate) mod quiescent;
pub(crate) mod reaction_diffusion;
pub(crate) mod recursion;
pub(crate) mod scaled_competition;
pub(crate) mod sedentary;
pub(crate) mod stage_structured;
mod stage_system;
pub(crate) mod target;
pub(crate) mod two_sex;
pub(crate) mod two_stage;
mod two_stage_speed;

use crate::checker::claim::{ClaimedWitness, Condition, Evidence, Findings, Measured, words};
use crate::checker::dispersal::KernelForm;
use crate::checker::formula::Formula;
use crate::checker::number::{Arithmetic, Real, Span};
use crate::checker::stages::LifeCycle;
use crate::checker::system::System;
pub use key::Key;
pub(crate) use key::Rule;
pub(crate) use stage_system::{class_as_system, sole_class};

words! {
    /// A model of invasion.
    Model {
        /// Two diffusing competitors.
        LotkaVolterra = "lotka-volterra",
        /// The same, with a resident that has a strong Allee effect.
        AlleeLotkaVolterra = "allee-lotka-volterra",
        /// Two competitors with discrete generations and dispersal kernels.
        BevertonHolt = "beverton-holt",
        /// The same, with a resident that has a strong Allee effect.
        AlleeBevertonHolt = "allee-beverton-holt",
        /// A population that reproduces at rest and dies on the move.
        Sedentary = "sedentary",
        /// A population that moves and reproduces, and at times lies dormant.
        Quiescent = "quiescent",
        /// One diffusing species with any growth law.
        Fisher = "fisher",
        /// Ungulates that invade a grassland.
        Grazing = "grazing",
        /// An engineered strain in a habitat of good and hostile patches.
        Patchy = "patchy",
        /// Males and females with a birth pulse.
        TwoSex = "two-sex",
        /// Up to 12 diffusing species, whose equations the user types.
        ReactionDiffusion = "reaction-diffusion",
        /// Up to 12 species or stages in discrete generations, whose equations the user types.
        Recursion = "recursion",
        /// A projection matrix of up to 500 stages, some of whose transitions disperse.
        StageStructured = "stage-structured",
    }
}

/// What users are told of a model.
pub(crate) struct Description {
    pub summary: &'static str,
    /// The published result behind its invasion criterion, linear speed and bounds.
    pub source: &'static str,
    pub equations: &'static [&'static str],
    pub keys: &'static [Key],
}

impl Description {
    /// The place of a key, which is also that of its span and its slot. In a constant, a wrong name stops the build.
    const fn place(&self, name: &str) -> usize {
        let mut place = 0;
        while !self.keys[place].is_named(name) {
            place += 1;
        }
        place
    }
}

impl Model {
    fn description(self) -> &'static Description {
        match self {
            Self::LotkaVolterra => &lotka_volterra::DESCRIPTION,
            Self::BevertonHolt => &beverton_holt::DESCRIPTION,
            Self::Sedentary => &sedentary::DESCRIPTION,
            Self::Quiescent => &quiescent::DESCRIPTION,
            Self::AlleeLotkaVolterra => &allee_lotka_volterra::DESCRIPTION,
            Self::AlleeBevertonHolt => &allee_beverton_holt::DESCRIPTION,
            Self::Fisher => &fisher::DESCRIPTION,
            Self::Grazing => &grazing::DESCRIPTION,
            Self::Patchy => &patchy::DESCRIPTION,
            Self::TwoSex => &two_sex::DESCRIPTION,
            Self::ReactionDiffusion => &reaction_diffusion::DESCRIPTION,
            Self::Recursion => &recursion::DESCRIPTION,
            Self::StageStructured => &stage_structured::DESCRIPTION,
        }
    }

    /// One line on what it describes.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Model::StageStructured.summary().contains("projection matrix"));
    /// ```
    pub fn summary(self) -> &'static str {
        self.description().summary
    }

    /// The publication that the model, its invasion criterion and its linear speed come from.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Model::TwoSex.source().starts_with("Meng 2015"));
    /// ```
    pub fn source(self) -> &'static str {
        self.description().source
    }

    /// Its equations, a line each.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Model::Fisher.equations()[0].starts_with("u_t"));
    /// ```
    pub fn equations(self) -> &'static [&'static str] {
        self.description().equations
    }

    /// The place of `r` for `f`, and of `f` for `r`.
    pub(crate) fn alternative(self, index: usize) -> Option<usize> {
        let keys = self.keys();
        match keys[index].rule {
            Rule::Law(_) => keys.iter().position(Key::is_alternative),
            Rule::Logistic => keys.iter().position(|key| matches!(key.rule, Rule::Law(_))),
            _ => None,
        }
    }

    /// Whether users type its equations, and so choose its keys.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Model::Recursion.is_typed() && !Model::Fisher.is_typed());
    /// ```
    pub fn is_typed(self) -> bool {
        matches!(self, Self::ReactionDiffusion | Self::Recursion)
    }

    /// Whether its claims on the true speed are about the releases in a box, which a search chooses and the report states.
    pub(crate) fn has_chosen_box(self) -> bool {
        self.is_typed() || self == Self::StageStructured
    }

    /// Whether it is a system whose generations disperse by kernels.
    pub(crate) fn is_recursion(self) -> bool {
        matches!(self, Self::Recursion | Self::StageStructured | Self::BevertonHolt | Self::AlleeBevertonHolt)
    }

    /// Its parameters. For a typed model, those of an example to start from.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(Model::Fisher.keys().iter().map(Key::name).collect::<Vec<_>>(), ["D", "f", "r"]);
    /// ```
    pub fn keys(self) -> &'static [Key] {
        self.description().keys
    }
}

/// A problem's parameters in one arithmetic, at a point or over a box.
pub(crate) struct Inputs<'a, A> {
    /// One for each key in order, then one for each range inside a kernel or formula.
    pub spans: &'a [Span],
    /// The spans, enclosed.
    pub slots: &'a [Real<A>],
    pub kernels: &'a [KernelForm],
    pub law: Option<&'a Formula>,
    /// For a typed model.
    pub system: Option<&'a System>,
    pub life_cycle: &'a LifeCycle,
    pub evidence: &'a Evidence,
    /// Witnesses to try first, by hypothesis.
    pub claimed_witnesses: &'a [ClaimedWitness],
    pub bits: u32,
}

impl<A: Arithmetic> Inputs<'_, A> {
    /// The first `N` keys.
    #[inline]
    fn numbers<const N: usize>(&self) -> [Real<A>; N] {
        std::array::from_fn(|index| self.slots[index].clone())
    }
}

/// What is known of a model before any theorem of determinacy.
pub(in crate::checker) trait Dynamics {
    /// The inequality that says a rare invader grows.
    fn criterion(&self) -> Condition;

    /// Records the lemmas that the criterion rests on.
    #[inline]
    fn criterion_grounds(&self, _out: &mut Findings) {}

    /// Reports the linear speed, given an invasion.
    fn linear_speed(&self, out: &mut Findings);

    /// Reports the other values, the equilibria and the notes.
    fn details(&self, out: &mut Findings);

    /// A lower and an upper bound on the true speed, given an invasion and its linear speed.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2];
}
