//! Everything that one pass of the checker proves about a problem.

use super::{
    Conclusion, Condition, Determinacy, Equilibrium, Front, Grounds, InvadingStages, Invasion, LemmaId, Levels, Note,
    Quantity, Status, Summary, TheoremId, TheoremResult,
};
use crate::checker::number::{Arithmetic, Enclosure, Real, Trend, Truth};

/// How much of a report is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Everything,
    /// The verdicts and the speeds.
    Verdicts,
    /// One theorem and the linear speed.
    Theorem(TheoremId),
    /// The criterion, and the hypotheses of at most one theorem.
    Hypotheses(Option<TheoremId>),
    /// The criterion and one value.
    Value(Quantity),
}

/// An enclosed quantity.
#[derive(Clone, Debug)]
pub(crate) struct Measured {
    pub enclosure: Enclosure,
    /// Whether more precision would narrow it.
    pub sharp: bool,
    pub trend: Option<Box<Trend>>,
    /// The quantity that it was reported as. A bound on the speed may be a copy of one.
    pub quantity: Option<Quantity>,
}

impl<A: Arithmetic> From<&Real<A>> for Measured {
    #[inline]
    fn from(x: &Real<A>) -> Self {
        Self { enclosure: x.enclosure(), sharp: true, trend: x.0.trend(), quantity: None }
    }
}

impl From<Enclosure> for Measured {
    fn from(enclosure: Enclosure) -> Self {
        Self { enclosure, sharp: false, trend: None, quantity: None }
    }
}

/// The name of the statement that a rare invader declines.
const DECLINE: &str = "the growth rate is negative";

/// Anyone may read these. Only the checker can build or change them.
#[derive(Clone, Debug)]
pub(crate) struct Findings {
    pub(in crate::checker) scope: Scope,
    /// The inequality that says a rare invader grows.
    pub(in crate::checker) criterion: Condition,
    /// The opposite strict inequality, which says that it declines. Where both fail, its growth rate is 0.
    pub(in crate::checker) decline: Condition,
    pub(in crate::checker) theorems: Vec<TheoremResult>,
    /// All but the true speed, which [`Self::speed`] assembles.
    pub(in crate::checker) values: Vec<(Quantity, Measured)>,
    /// Bounds on the true speed that need no theorem of determinacy.
    pub(in crate::checker) floor: Option<Measured>,
    pub(in crate::checker) ceiling: Option<Measured>,
    /// The verdict that barriers prove.
    pub(in crate::checker) by_barrier: Option<Determinacy>,
    /// Whether `c* ≥ 0` is known without a floor, as it is in the named models.
    pub(in crate::checker) is_spreading: bool,
    /// Whether the species that act on the invader return to the state ahead after a small disturbance, as they do in the named models.
    pub(in crate::checker) has_steady_followers: bool,
    /// Where a rare invader does not grow, and a box of states behind was found.
    pub(in crate::checker) front: Option<Front>,
    /// For each species, if a claim about the true speed depends on the release.
    pub(in crate::checker) behind: Vec<Levels>,
    /// For a stage matrix, the class that its speeds are about.
    pub(in crate::checker) stages: Option<Box<InvadingStages>>,
    /// All the isolated equilibria, or none: a list with one missing would mislead.
    pub(in crate::checker) equilibria: Vec<Equilibrium>,
    pub(in crate::checker) notes: Vec<Note>,
    /// Whether something was left out because a comparison was not decided.
    pub(in crate::checker) unsure: bool,
    /// For ranges, the verdicts on the whole box.
    pub(in crate::checker) summary: Option<Box<Summary>>,
    /// What was used, beside the theorems that hold.
    pub(in crate::checker) used: Grounds,
}

impl Findings {
    #[inline]
    pub(in crate::checker) fn new(scope: Scope, criterion: Condition) -> Self {
        let (theorems, values, equilibria, notes, used) = Default::default();
        let decline = match criterion.truth {
            Truth::True => Condition::fact(DECLINE, Truth::False),
            _ => criterion.reversed(DECLINE),
        };
        Self {
            scope,
            criterion,
            decline,
            theorems,
            values,
            floor: None,
            ceiling: None,
            by_barrier: None,
            is_spreading: true,
            has_steady_followers: true,
            front: None,
            behind: Vec::new(),
            stages: None,
            equilibria,
            notes,
            unsure: false,
            summary: None,
            used,
        }
    }

    /// Whether the statement is proved. If it is undecided, these findings are incomplete.
    pub(in crate::checker) fn given(&mut self, truth: Truth) -> bool {
        self.unsure |= truth == Truth::Unknown;
        truth.proved()
    }

    #[inline]
    pub(in crate::checker) fn report(&mut self, quantity: Quantity, value: impl Into<Measured>) {
        self.values.push((quantity, Measured { quantity: Some(quantity), ..value.into() }));
    }

    pub(in crate::checker) fn note(&mut self, note: Note, truth: Truth) {
        if self.given(truth) {
            self.notes.push(note);
        }
    }

    /// Notes a growth rate that is proved neither positive nor negative.
    #[inline]
    pub(in crate::checker) fn note_neutrality(&mut self) {
        let is_neutral = !self.criterion.truth.or(self.decline.truth);
        if self.given(is_neutral) && !self.notes.contains(&Note::Neutral) {
            self.notes.insert(0, Note::Neutral);
        }
    }

    /// Says that every speed is about one class among this many stages.
    #[inline]
    pub(in crate::checker) fn narrow_to(&mut self, stages: &InvadingStages, count: usize) {
        self.note(Note::FeedingStages, (!stages.feeders.is_empty()).into());
        self.note(Note::OtherStages, (stages.core.len() + stages.feeders.len() < count).into());
        self.stages = Some(Box::new(stages.clone()));
    }

    pub(in crate::checker) fn rests_on(&mut self, lemma: LemmaId) {
        self.used.add_lemma(lemma);
    }

    /// Takes the list of all equilibria. `None`, for the list or for one of them, means that a comparison was not decided.
    pub(in crate::checker) fn report_equilibria(&mut self, states: Option<Vec<Option<Equilibrium>>>) {
        match states.and_then(|states| states.into_iter().collect()) {
            Some(states) => self.equilibria = states,
            None => self.unsure = true,
        }
    }

    /// Adds what another pass over the same box knows of these values and hypotheses, slopes included.
    pub(in crate::checker) fn sharpened_by(mut self, other: &Self) -> Self {
        for (quantity, own) in &mut self.values {
            if let Some(other) = other.measured(*quantity) {
                (own.enclosure, own.trend) = (own.enclosure.meet(&other.enclosure), other.trend.clone());
            }
        }
        for (own, other) in [(&mut self.floor, &other.floor), (&mut self.ceiling, &other.ceiling)] {
            // These are two bounds, and not one quantity, unless both are copies of the same.
            if let (Some(own), Some(other)) = (own, other)
                && own.quantity.is_some()
                && own.quantity == other.quantity
            {
                own.enclosure = own.enclosure.meet(&other.enclosure);
            }
        }
        // A list is whole or empty, and a model gives its states in one order.
        if self.equilibria.is_empty() {
            self.equilibria.clone_from(&other.equilibria);
        }
        for (own, other) in self.equilibria.iter_mut().zip(&other.equilibria) {
            (own.invader, own.resident) = (own.invader.meet(&other.invader), own.resident.meet(&other.resident));
        }
        self.criterion.sharpen(&other.criterion);
        self.decline.sharpen(&other.decline);
        for theorem in &mut self.theorems {
            for own in &mut theorem.conditions {
                if let Some(other) = other.condition(Some(theorem.id), &own.hypothesis) {
                    own.sharpen(other);
                }
            }
        }
        self
    }

    pub fn criterion(&self) -> &Condition {
        &self.criterion
    }

    /// Whether the growth rate of a rare invader is negative.
    pub fn declines(&self) -> Truth {
        self.decline.truth
    }

    /// Whether a small enough release dies out. It may not, even with a negative growth rate, if it can upset the state ahead.
    pub fn is_contained(&self) -> Truth {
        self.declines().and(Truth::from_proofs(self.has_steady_followers, false))
    }

    pub fn theorems(&self) -> &[TheoremResult] {
        &self.theorems
    }

    pub fn front(&self) -> Option<Front> {
        self.front
    }

    pub fn stages(&self) -> Option<&InvadingStages> {
        self.stages.as_deref()
    }

    pub fn summary(&self) -> Option<&Summary> {
        self.summary.as_deref()
    }

    pub fn measured(&self, quantity: Quantity) -> Option<&Measured> {
        self.values.iter().find(|(own, _)| *own == quantity).map(|(_, value)| value)
    }

    pub fn theorem(&self, id: TheoremId) -> Option<&TheoremResult> {
        self.theorems.iter().find(|theorem| theorem.id == id)
    }

    /// A hypothesis of a theorem, or with no theorem the invasion criterion.
    pub fn condition(&self, theorem: Option<TheoremId>, hypothesis: &str) -> Option<&Condition> {
        let conditions = match theorem {
            Some(id) => self.theorem(id)?.conditions(),
            None => std::slice::from_ref(&self.criterion),
        };
        conditions.iter().find(|condition| *condition.hypothesis == *hypothesis)
    }

    /// Every theorem and lemma that was used, in any part or at any witness.
    pub fn grounds(&self) -> Grounds {
        let mut grounds = self.used;
        for theorem in self.theorems.iter().filter(|theorem| theorem.status == Status::Holds) {
            grounds.add_theorem(theorem.id);
        }
        grounds
    }

    fn concludes(&self, conclusion: Conclusion) -> bool {
        self.theorems.iter().any(|theorem| theorem.status == Status::Holds && theorem.id.conclusion() == conclusion)
    }

    pub fn invasion(&self) -> Invasion {
        if let Some(summary) = &self.summary {
            return summary.invasion;
        }
        match self.criterion.truth {
            Truth::True => Invasion::Yes,
            Truth::False => Invasion::No,
            Truth::Unknown if self.concludes(Conclusion::Invasion) => Invasion::Yes,
            Truth::Unknown => Invasion::Undecided,
        }
    }

    pub fn determinacy(&self) -> Determinacy {
        if let Some(summary) = &self.summary {
            return summary.determinacy;
        }
        match self.invasion() {
            Invasion::No => Determinacy::NotApplicable,
            Invasion::Yes if self.concludes(Conclusion::Linear) => Determinacy::Linear,
            Invasion::Yes if self.floor.as_ref().is_some_and(|floor| floor.enclosure.is_infinite()) => {
                Determinacy::NotApplicable
            }
            Invasion::Yes => self.by_barrier.unwrap_or(Determinacy::Undecided),
            _ => Determinacy::Undecided,
        }
    }

    /// The best proved bounds on the true speed.
    pub fn speed(&self) -> Option<Enclosure> {
        // Over ranges, the floor and the ceiling are both the hull of the parts' speeds.
        if self.summary.is_some() {
            return self.floor.as_ref().map(|speed| speed.enclosure.clone());
        }
        if self.invasion() != Invasion::Yes {
            return None;
        }
        let end =
            |bound: &Option<Measured>| bound.as_ref().map_or(Enclosure::EVERYTHING, |bound| bound.enclosure.clone());
        let bounds = match (self.determinacy(), self.measured(Quantity::LinearSpeed)) {
            (Determinacy::Linear, Some(linear)) => linear.enclosure.clone(),
            _ => end(&self.floor).up_to(&end(&self.ceiling)),
        };
        match self.is_spreading {
            true => Some(bounds.meet(&Enclosure::ZERO.up_to(&Enclosure::INFINITY))),
            // A typed system has no true speed to speak of until a box of releases bounds it.
            false => (self.ceiling.is_some() || self.determinacy() == Determinacy::Linear).then_some(bounds),
        }
    }

    pub fn value(&self, quantity: Quantity) -> Option<Enclosure> {
        if quantity == Quantity::Speed {
            self.speed()
        } else {
            self.measured(quantity).map(|value| value.enclosure.clone())
        }
    }

    /// Whether more precision could decide no further word.
    pub fn has_words(&self) -> bool {
        let is_decided = |theorem: &TheoremResult| theorem.status != Status::Undecided || theorem.is_final;
        self.invasion() != Invasion::Undecided
            && (self.invasion() == Invasion::Yes || self.declines() != Truth::Unknown)
            && (self.scope == Scope::Verdicts && self.determinacy() != Determinacy::Undecided
                || self.theorems.iter().all(is_decided))
    }

    /// How many of its words are decided.
    pub fn decided_words(&self) -> usize {
        usize::from(self.invasion() != Invasion::Undecided)
            + usize::from(self.determinacy() != Determinacy::Undecided)
            + usize::from(self.front.is_some_and(|front| front != Front::Undecided))
            + self.theorems.iter().filter(|theorem| theorem.status != Status::Undecided).count()
    }

    /// Whether more precision has nothing to add, with values wanted to `digits` digits.
    pub fn is_settled(&self, digits: u32) -> bool {
        let narrow = |value: &Measured, digits| !value.sharp || value.enclosure.has_digits(digits);
        self.has_words()
            && !self.unsure
            && self.values.iter().all(|(_, value)| narrow(value, digits))
            && self.floor.iter().chain(&self.ceiling).all(|bound| narrow(bound, digits.min(9)))
            && self.equilibria.iter().all(|state| state.invader.has_digits(digits) && state.resident.has_digits(digits))
    }
}
