//! What a problem consists of.

use crate::checker::budget::{self, SECOND};
use crate::checker::dispersal::KernelForm;
use crate::checker::formula::Formula;
use crate::checker::model::{Model, class_as_system, sole_class};
use crate::checker::number::Span;
use crate::checker::stages::LifeCycle;
use crate::checker::system::System;
use crate::checker::text::Name;
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

/// A model with valid parameters, each an exact number or a range. Cloning is cheap.
///
/// ```
/// # use lindet::{Model, Problem};
/// let a: Problem = "quiescent D=1 gamma1=0.5 gamma2=2 r=1".parse()?;
/// let b = Problem::new(Model::Quiescent, [("D", "1"), ("gamma1", "0.5"), ("gamma2", "2"), ("r", "1")])?;
/// assert_eq!(a.to_string(), b.to_string());
/// # Ok::<(), lindet::InputError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem(pub(super) Arc<Parts>);

#[derive(Debug)]
pub(super) struct Parts {
    pub model: Model,
    /// Each key that is given, with its value as typed.
    pub entries: Vec<(Name, String)>,
    /// In a model of the papers, one for each key (zero where it is no number). Then one for each other range.
    pub spans: Vec<Span>,
    /// The key that holds each span.
    pub owners: Vec<Name>,
    pub kernels: Vec<KernelForm>,
    pub law: Option<Formula>,
    pub life_cycle: LifeCycle,
    /// A typed model has it from the start. A named model builds it when it is first needed.
    pub system: OnceLock<Option<System>>,
}

impl Problem {
    /// The model.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem: Problem = "fisher D=2/3 r=1..2".parse()?;
    /// assert_eq!(problem.model(), Model::Fisher);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn model(&self) -> Model {
        self.0.model
    }

    /// Each key with its value as typed.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem: Problem = "fisher D=2/3 r=1..2".parse()?;
    /// assert!(problem.entries().eq([("D", "2/3"), ("r", "1..2")]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.entries.iter().map(|(key, text)| (&**key, text.as_str()))
    }

    /// As [`entries`](Self::entries). The names of a user's own keys are then kept in memory for good.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem: Problem = "fisher D=2/3 r=1..2".parse()?;
    /// assert_eq!(problem.parameters().next(), Some(("D", "2/3")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.entries.iter().map(|(key, text)| (key.as_static(), text.as_str()))
    }

    /// The model as a system of species, if it is one that may preserve order.
    pub(crate) fn system(&self) -> Option<&System> {
        let (life_cycle, law, spans) = (self.life_cycle(), self.law(), self.spans());
        let build = || match self.model() {
            Model::StageStructured => {
                law.and_then(|law| class_as_system(life_cycle, &sole_class(life_cycle, spans)?, law, spans))
            }
            model => model.as_system(law, spans),
        };
        self.0.system.get_or_init(|| budget::apart(SECOND, build).result).as_ref()
    }

    /// For a stage matrix, the stages that its system has as species, in order.
    pub(crate) fn stages_of_system(&self) -> Option<Vec<usize>> {
        let names = &self.life_cycle().names;
        self.system()?.species.iter().map(|own| names.iter().position(|name| *name == own.name)).collect()
    }

    pub(crate) fn life_cycle(&self) -> &LifeCycle {
        &self.0.life_cycle
    }

    /// The names of the stages of a [`StageStructured`](Model::StageStructured) problem, in the order of its matrices. Any other has none.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Model::StageStructured.example().stages().eq(["young", "old"]));
    /// ```
    pub fn stages(&self) -> impl ExactSizeIterator<Item = &str> {
        self.life_cycle().names.iter().map(|name| &**name)
    }

    /// Whether any number is a range.
    ///
    /// ```
    /// # use lindet::*;
    /// let problem: Problem = "fisher D=2/3 r=1..2".parse()?;
    /// assert!(problem.has_ranges());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn has_ranges(&self) -> bool {
        !self.0.spans.iter().all(Span::is_point)
    }

    #[inline]
    pub(crate) fn spans(&self) -> &[Span] {
        &self.0.spans
    }

    #[inline]
    pub(crate) fn kernels(&self) -> &[KernelForm] {
        &self.0.kernels
    }

    #[inline]
    pub(crate) fn law(&self) -> Option<&Formula> {
        self.0.law.as_ref()
    }

    /// The key that holds the span at this place.
    pub(crate) fn key_of(&self, span: usize) -> &Name {
        &self.0.owners[span]
    }

    /// The place of the only range that this key holds.
    pub(crate) fn range_of(&self, key: &str) -> Option<usize> {
        let spans = self.spans();
        let mut own = (0..spans.len()).filter(|index| !spans[*index].is_point() && **self.key_of(*index) == *key);
        own.next().filter(|_| own.next().is_none())
    }

    /// The sign of the linear speed's slope along the range at this place, if the model's structure gives it.
    pub(crate) fn linear_speed_slope(&self, span: usize) -> Option<Ordering> {
        if self.model() == Model::StageStructured {
            // The ranges of crowding come first, then the kernel's, then the entries'.
            // Crowding is of second order, and Λ rises with every entry and with k̄.
            return match &self.life_cycle().kernel_slots {
                slots if span < slots.start => Some(Ordering::Equal),
                slots if span < slots.end => self.kernels()[0].slope(span),
                _ => Some(Ordering::Greater),
            };
        }
        let slope = self.model().linear_speed_slope(self.key_of(span), self.spans())?;
        // A kernel's key has the slope of a number that raises k̄. The shape of `wald` lowers k̄, and a range inside a
        // formula may move it either way. Neither matters for a kernel on which the speed does not depend.
        let is_in_kernel = span >= self.model().keys().len();
        let may_turn = is_in_kernel && self.kernels().iter().any(|kernel| kernel.has_range_in_formula);
        let falls = self.kernels().iter().any(|kernel| kernel.slope(span) == Some(Ordering::Less));
        (slope.is_eq() || !may_turn).then_some(if falls { slope.reverse() } else { slope })
    }
}
