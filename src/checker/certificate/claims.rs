//! The claims of a saved report, each of which can be held against the checker's findings.

use crate::checker::claim::{
    ClaimedWitness, Condition, Determinacy, Equilibrium, Findings, Front, Invasion, Level, Levels, Note, Quantity,
    Status, TheoremId,
};
use crate::checker::number::{Enclosure, Span, Truth};
use crate::checker::theorem::comparison::is_barrier_hypothesis;

/// One statement that a report makes. `undecided` states nothing.
pub(super) struct Claim {
    /// Where it stands in the report.
    pub name: String,
    pub statement: Statement,
}

pub(super) enum Statement {
    Invasion(Invasion),
    Contained,
    Determinacy(Determinacy),
    Front(Front),
    /// The releases that the other claims are about.
    Behind(Vec<Level>),
    Theorem(TheoremId, Status),
    Hypothesis(Box<Hypothesis>),
    Value(Quantity, Enclosure),
    /// There is an equilibrium like this.
    Equilibrium(Equilibrium),
    /// These are all the equilibria, each once.
    Equilibria(Vec<Equilibrium>),
    Note(Note),
    /// The speeds hold without the narrowing of this note.
    Without(Note),
}

pub(super) struct Hypothesis {
    /// `None` for the invasion criterion.
    pub theorem: Option<TheoremId>,
    pub text: String,
    pub status: Status,
    pub sides: [Option<Enclosure>; 2],
    pub witness: Option<Span>,
}

/// A claimed word against the one that was found.
fn word<W: PartialEq>(claimed: W, found: W, undecided: W) -> Truth {
    Truth::from_proofs(
        claimed == undecided || claimed == found,
        claimed != undecided && found != undecided && claimed != found,
    )
}

/// Claimed bounds against an enclosure of the same number. Where they only overlap, it may lie inside the claim or not.
fn within(claimed: &Enclosure, found: Option<&Enclosure>) -> Truth {
    found.map_or(Truth::Unknown, |found| Truth::from_proofs(claimed.contains(found), !claimed.overlaps(found)))
}

fn describes(claimed: &Equilibrium, found: &Equilibrium) -> Truth {
    within(&claimed.invader, Some(&found.invader))
        .and(within(&claimed.resident, Some(&found.resident)))
        .and((claimed.stability == found.stability).into())
}

/// Whether the two lists can be paired off, so that each claimed state describes its own found one. A model has at most six.
fn pair_off(claimed: &[Equilibrium], found: &[&Equilibrium]) -> Truth {
    let Some((first, rest)) = claimed.split_first() else { return found.is_empty().into() };
    let paired_with = |place: usize| match describes(first, found[place]) {
        Truth::False => Truth::False,
        truth => truth.and(pair_off(rest, &[&found[..place], &found[place + 1..]].concat())),
    };
    (0..found.len()).map(paired_with).fold(Truth::False, Truth::or)
}

/// What is absent from complete findings is false.
fn unless_unsure(findings: &Findings) -> Truth {
    if findings.unsure { Truth::Unknown } else { Truth::False }
}

impl Claim {
    /// The witness that this claim names, for the prover to try first.
    pub fn claimed_witness(&self) -> Option<ClaimedWitness> {
        let Statement::Hypothesis(claimed) = &self.statement else { return None };
        let witness = claimed.witness.as_ref().filter(|span| span.is_point() && span.lo.length() < 1 << 14)?;
        Some(ClaimedWitness {
            theorem: claimed.theorem?,
            hypothesis: claimed.text.clone(),
            density: witness.lo.clone(),
        })
    }

    /// Whether it speaks of each point of the ranges on its own, so that every part must bear it out.
    pub fn is_pointwise(&self) -> bool {
        !matches!(
            self.statement,
            Statement::Invasion(Invasion::Mixed)
                | Statement::Determinacy(Determinacy::Mixed)
                | Statement::Front(Front::Mixed)
                | Statement::Behind(_)
                | Statement::Note(Note::FeedingStages | Note::OtherStages)
                | Statement::Theorem(_, Status::Mixed)
                | Statement::Value(Quantity::SettledShare, _)
        ) && !matches!(&self.statement, Statement::Hypothesis(claimed) if claimed.states_nothing())
    }

    pub fn truth(&self, findings: &Findings) -> Truth {
        match &self.statement {
            Statement::Invasion(claimed) => word(*claimed, findings.invasion(), Invasion::Undecided),
            Statement::Contained => findings.is_contained(),
            Statement::Determinacy(claimed) => word(*claimed, findings.determinacy(), Determinacy::Undecided),
            Statement::Front(claimed) => word(*claimed, findings.front.unwrap_or(Front::Undecided), Front::Undecided),
            Statement::Behind(claimed) => {
                let is_allowed = |found: &Levels| {
                    claimed.iter().any(|level| {
                        *level.species == *found.species && found.allow(level, findings.summary().is_some())
                    })
                };
                Truth::from_proofs(
                    claimed.len() == findings.behind.len() && findings.behind.iter().all(is_allowed),
                    false,
                )
            }
            Statement::Theorem(id, claimed) => {
                word(*claimed, findings.theorem(*id).map_or(Status::Undecided, |found| found.status), Status::Undecided)
            }
            Statement::Hypothesis(claimed) => claimed.truth(findings),
            // It claims "at least this much", as a later release may settle more of the box.
            Statement::Value(Quantity::SettledShare, claimed) => {
                let found = findings.summary().and_then(|summary| summary.settled.as_ref());
                let is_share = claimed.lower() >= 0.into() && claimed.upper() <= 1.into();
                Truth::from_proofs(is_share && found.is_some_and(|found| claimed.lower() <= found.lower()), !is_share)
            }
            Statement::Value(quantity, claimed) => within(claimed, findings.value(*quantity).as_ref()),
            Statement::Equilibrium(_) | Statement::Equilibria(_) if findings.equilibria.is_empty() => {
                unless_unsure(findings)
            }
            Statement::Equilibrium(claimed) => {
                findings.equilibria.iter().map(|found| describes(claimed, found)).fold(Truth::False, Truth::or)
            }
            Statement::Equilibria(claimed) if claimed.len() != findings.equilibria.len() => Truth::False,
            Statement::Equilibria(claimed) => pair_off(claimed, &findings.equilibria.iter().collect::<Vec<_>>()),
            Statement::Note(note) => unless_unsure(findings).or(findings.notes.contains(note).into()),
            Statement::Without(note) => Truth::from_proofs(!findings.notes.contains(note), false),
        }
    }

    /// What the findings say in its place.
    pub fn instead(&self, findings: &Findings) -> String {
        let found = match &self.statement {
            Statement::Invasion(_) => Some(findings.invasion().to_string()),
            Statement::Contained => Some("no negative growth rate at a stable state ahead".into()),
            Statement::Determinacy(_) => Some(findings.determinacy().to_string()),
            Statement::Front(_) => findings.front.map(|front| front.to_string()),
            Statement::Behind(_) => {
                let each = findings
                    .behind
                    .iter()
                    .map(Levels::level)
                    .map(|own| format!("{} {:.15}", own.species, own.densities));
                Some(each.collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
            }
            Statement::Theorem(id, _) => findings.theorem(*id).map(|found| found.status.to_string()),
            Statement::Hypothesis(claimed) => claimed.find(findings).map(|found| match &found.sides {
                Some([left, right]) => format!("{} with sides {left} and {right}", found.status()),
                None => found.status().to_string(),
            }),
            Statement::Value(quantity, _) => findings.value(*quantity).map(|found| format!("{found:.16}")),
            Statement::Equilibria(_) if !findings.equilibria.is_empty() => {
                Some(format!("{} distinct equilibria", findings.equilibria.len()))
            }
            Statement::Without(note) => Some(format!("a speed that needs the note {note}")),
            Statement::Equilibrium(_) | Statement::Equilibria(_) | Statement::Note(_) => None,
        };
        let barrier =
            findings.theorems().iter().filter(|own| own.id.is_barrier()).flat_map(|barrier| barrier.conditions());
        let flaws = barrier
            .filter(|condition| condition.truth == Truth::Unknown)
            .map(|flaw| format!(", and cannot prove that {}", flaw.hypothesis));
        [found.unwrap_or("no such thing".into())].into_iter().chain(flaws).collect()
    }
}

impl Hypothesis {
    fn find<'a>(&self, findings: &'a Findings) -> Option<&'a Condition> {
        findings.condition(self.theorem, &self.text)
    }

    fn claimed_sides(&self) -> impl Iterator<Item = (usize, &Enclosure)> {
        let sides = self.sides.iter().enumerate().filter_map(|(index, side)| Some((index, side.as_ref()?)));
        sides.filter(|(_, side)| **side != Enclosure::EVERYTHING)
    }

    /// Whether all it says is that the theorem has such a hypothesis.
    pub fn states_nothing(&self) -> bool {
        self.status == Status::Undecided && self.claimed_sides().next().is_none() && self.witness.is_none()
    }

    fn truth(&self, findings: &Findings) -> Truth {
        let Some(found) = self.find(findings) else {
            // The checker does not repeat a search, so it cannot see why one failed. If that was in a part of a box,
            // it lists no barrier lemma at all, and so none of the hypotheses that the other parts meet.
            let is_of_barrier = self.theorem.is_some_and(TheoremId::is_barrier) && is_barrier_hypothesis(&self.text);
            return Truth::from_proofs(is_of_barrier && self.states_nothing(), false);
        };
        let status = word(self.status, found.status(), Status::Undecided);
        let has_witness = |claimed: &Span| {
            found.witness.as_ref().is_some_and(|found| claimed.lo <= found.lo && found.hi <= claimed.hi)
        };
        // Sides taken at another witness say nothing about these.
        if !self.witness.as_ref().is_none_or(has_witness) {
            return status.and(Truth::Unknown);
        }
        let sides =
            self.claimed_sides().map(|(index, claimed)| within(claimed, found.sides().map(|sides| &sides[index])));
        sides.fold(status, Truth::and)
    }
}
