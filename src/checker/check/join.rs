//! Findings about a whole box, from parts that cover it and from single points that differ.

use super::question::{Question, ranges};
use super::registry::theorems_of;
use crate::checker::claim::{
    Condition, Determinacy, Equilibrium, Evidence, Findings, Front, InvadingStages, Invasion, Levels, Measured, Note,
    Quantity, Scope, Status, Summary, TheoremId, TheoremResult, Witness,
};
use crate::checker::number::{Enclosure, Precise, Real, Span, Truth};
use crate::checker::text::Name;

/// A box, its evidence, and what is proved throughout it.
pub(super) struct Part<'a> {
    pub spans: Vec<Span>,
    pub evidence: &'a Evidence,
    pub findings: Findings,
}

impl Question<'_> {
    /// What holds in every one of the parts, which must cover the box. A value that some part lacks is left out.
    pub(super) fn join(&self, first: &Part, others: &[Part], witnesses: Vec<Witness>) -> Findings {
        let boxes = || [first].into_iter().chain(others);
        let parts: Vec<_> = boxes().map(|part| &part.findings).collect();
        let (first, ids) = (&first.findings, theorems_of(self.problem.model()));
        let mut out = Findings::new(first.scope, condition(&parts, None, &first.criterion.hypothesis));
        out.decline.truth = shared(parts.iter().map(|part| part.declines())).unwrap_or(Truth::Unknown);
        out.has_steady_followers = parts.iter().all(|part| part.has_steady_followers);
        let invasion = common(
            parts.iter().map(|part| part.invasion()),
            witnesses.iter().map(Witness::invasion),
            [Invasion::Undecided, Invasion::Mixed],
        );
        let determinacy = common(
            parts.iter().map(|part| part.determinacy()),
            witnesses.iter().map(Witness::determinacy),
            [Determinacy::Undecided, Determinacy::Mixed],
        );
        let fronts = || parts.iter().map(|part| part.front).chain(witnesses.iter().map(Witness::front));
        if invasion == Invasion::No && fronts().any(|front| front.is_some()) {
            out.front = Some(common(
                parts.iter().map(|part| part.front.unwrap_or(Front::Undecided)),
                witnesses.iter().filter_map(Witness::front),
                [Front::Undecided, Front::Mixed],
            ));
        }
        let levels = parts.iter().map(|part| &part.behind[..]).chain(witnesses.iter().map(|point| &point.behind[..]));
        out.behind = Levels::joined(levels);
        out.theorems = ids.iter().filter_map(|id| theorem(&parts, &witnesses, *id)).collect();
        // A barrier that only bounds the speed, or that settles only some parts, says nothing of a whole that is decided.
        let is_shown = |own: &TheoremResult| {
            own.status == Status::Holds || determinacy == Determinacy::Undecided || out.front == Some(Front::Undecided)
        };
        out.theorems.retain(|own| !own.id.is_barrier() || is_shown(own) || self.demand.is_some());

        for (quantity, _) in &first.values {
            if let Some(value) = hull(parts.iter().map(|part| part.value(*quantity))) {
                out.report(*quantity, value);
            }
        }
        out.floor = hull(parts.iter().map(|part| part.speed())).map(Measured::from);
        out.ceiling = out.floor.clone();
        if parts.iter().all(|part| part.equilibria.len() == first.equilibria.len()) {
            out.report_equilibria(Some((0..first.equilibria.len()).map(|index| equilibrium(&parts, index)).collect()));
        }
        // A remark must be true of every part. A note that narrows what a speed means is needed if any part needs it.
        out.notes = first.notes.clone();
        out.notes.retain(|note| parts.iter().all(|part| part.notes.contains(note)));
        out.notes.retain(|note| !Note::NARROWING.contains(note));
        out.notes.extend(Note::NARROWING.iter().filter(|note| parts.iter().any(|part| part.notes.contains(note))));
        out.stages =
            parts.iter().filter_map(|part| part.stages().cloned()).reduce(InvadingStages::joined).map(Box::new);
        // What is absent here may still hold in some part.
        out.unsure = true;
        let grounds = parts.iter().map(|part| part.grounds()).chain(witnesses.iter().map(|point| point.grounds));
        out.used = grounds.fold(out.used, |all, own| all.and(own));

        let is_open = invasion == Invasion::Undecided
            || determinacy == Determinacy::Undecided && self.problem.settles_by_determinacy();
        let is_reported = is_open && matches!(out.scope, Scope::Everything | Scope::Verdicts);
        let settled = (is_reported || self.share_aimed_at().is_some()).then(|| self.settled_share(boxes()));
        if let Some(share) = settled.clone().filter(|_| is_reported) {
            out.report(Quantity::SettledShare, share);
        }
        out.summary = Some(Box::new(Summary { invasion, determinacy, parts: parts.len(), settled, witnesses }));
        out
    }

    /// Whether the last verdict that the model's theorems can give is decided.
    pub(super) fn is_settled(&self, findings: &Findings) -> bool {
        match self.problem.settles_by_determinacy() {
            true => findings.determinacy() != Determinacy::Undecided,
            false => findings.invasion() != Invasion::Undecided,
        }
    }

    pub(super) fn share_aimed_at(&self) -> Option<&Enclosure> {
        self.aims.iter().find(|(quantity, _)| *quantity == Quantity::SettledShare).map(|(_, aim)| aim)
    }

    /// The share of the box's volume that lies in settled parts.
    pub(super) fn settled_share<'a>(&self, parts: impl Iterator<Item = &'a Part<'a>>) -> Enclosure {
        let whole = self.spans;
        let volume = |part: &Part| {
            let side = |index: usize| {
                (&part.spans[index].hi - &part.spans[index].lo).checked_div(&(&whole[index].hi - &whole[index].lo))
            };
            ranges(whole).filter_map(side).fold(Real::int(1), |volume, side| volume * Real::rational(&side, 128))
        };
        let volumes: Vec<_> = parts.filter(|part| self.is_settled(&part.findings)).map(volume).collect();
        Real::<Precise>::sum(&volumes).enclosure().meet(&Enclosure::rationals(Some(0.into()), Some(1.into())))
    }
}

/// The word that all of these are, if there is one.
fn shared<W: PartialEq>(mut words: impl Iterator<Item = W>) -> Option<W> {
    let first = words.next()?;
    words.all(|word| word == first).then_some(first)
}

/// The word of all the parts, or `mixed` if two points differ.
fn common<W: Copy + PartialEq>(
    parts: impl Iterator<Item = W>,
    points: impl Iterator<Item = W>,
    [undecided, mixed]: [W; 2],
) -> W {
    let mut decided = points.filter(|word| *word != undecided);
    if let Some(first) = decided.next()
        && decided.any(|word| word != first)
    {
        return mixed;
    }
    shared(parts).unwrap_or(undecided)
}

/// The hull, if every part has an enclosure.
fn hull(enclosures: impl Iterator<Item = Option<Enclosure>>) -> Option<Enclosure> {
    enclosures.reduce(|a, b| Some(a?.hull(&b?)))?
}

/// A hypothesis over all parts. Sides that were taken at a witness belong to one part, and are dropped.
fn condition(parts: &[&Findings], theorem: Option<TheoremId>, hypothesis: &Name) -> Condition {
    let each = || parts.iter().map(|part| part.condition(theorem, hypothesis));
    let truths = each().map(|found| found.map_or(Truth::Unknown, |found| found.truth));
    let side = |side: usize| {
        hull(each().map(|found| Some(found.filter(|found| found.witness.is_none())?.sides.as_ref()?[side].clone())))
    };
    let sides = side(0).zip(side(1)).map(Into::into);
    Condition { sides, ..Condition::fact(hypothesis.clone(), shared(truths).unwrap_or(Truth::Unknown)) }
}

fn theorem(parts: &[&Findings], witnesses: &[Witness], id: TheoremId) -> Option<TheoremResult> {
    let each: Vec<_> = parts.iter().map(|part| part.theorem(id)).collect::<Option<_>>()?;
    // Parts may list different hypotheses, as where the decay rate is finite in some and infinite in others.
    let mut hypotheses = Vec::new();
    for own in each.iter().flat_map(|theorem| &theorem.conditions) {
        if !hypotheses.contains(&&own.hypothesis) {
            hypotheses.push(&own.hypothesis);
        }
    }
    let conditions = hypotheses.into_iter().map(|hypothesis| condition(parts, Some(id), hypothesis)).collect();
    let points = witnesses.iter().map(|witness| witness.status(id));
    let status = common(each.iter().map(|theorem| theorem.status), points, [Status::Undecided, Status::Mixed]);
    Some(TheoremResult { id, status, conditions, complete: false, is_final: true })
}

fn equilibrium(parts: &[&Findings], index: usize) -> Option<Equilibrium> {
    let stability = parts.first()?.equilibria.get(index)?.stability;
    let each = || parts.iter().map(|part| part.equilibria.get(index).filter(|state| state.stability == stability));
    let invader = hull(each().map(|state| Some(state?.invader.clone())))?;
    Some(Equilibrium { invader, resident: hull(each().map(|state| Some(state?.resident.clone())))?, stability })
}
