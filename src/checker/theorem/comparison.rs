//! What a box of states and the barriers in some evidence prove, by the comparison principle.

mod examine;

use super::barrier::{Flaw, Speed, is_requirement};
use super::cooperative::OnBox;
use crate::checker::claim::{
    Condition, Determinacy, Findings, Front, InvadingStages, Invasion, LemmaId, Levels, Measured, Obstacle, Quantity,
    Scope, Status, TheoremId, TheoremResult,
};
use crate::checker::number::{Enclosure, Rational, Truth};
use crate::checker::text::Name;

/// It holds for every point of a box of parameters, and does not depend on the precision of the findings that it is applied to.
pub(in crate::checker) struct Comparison {
    /// For a typed system.
    on_box: Option<OnBox>,
    /// The releases that its claims are about, if the evidence has a box. Without one, they are the small releases of a named model.
    release: Option<Release>,
    lower: Option<Result<Speed, Flaw>>,
    upper: Option<Result<Speed, Flaw>>,
    obstacle: Option<Obstacle>,
    has_ranges: bool,
    /// For a named recursion: whether any lower barrier lies below the state that a small release rises to.
    is_below_target: bool,
    /// The lemma for the kind of system.
    id: TheoremId,
    subsystem: Option<Subsystem>,
}

/// The stages of a matrix that the system stands for, among all of them.
struct Subsystem {
    stages: InvadingStages,
    names: Vec<Name>,
}

struct Release {
    /// Any release in the box.
    any: Vec<Levels>,
    /// One that is at least as high as the lower barrier.
    established: Vec<Levels>,
}

impl Comparison {
    /// Adds its theorems, verdicts and bounds to findings about the same box.
    pub fn apply(&self, findings: &mut Findings) {
        let Some(Subsystem { stages, names }) = &self.subsystem else { return self.apply_to_system(findings) };
        // The system is one class of a stage matrix, and an invasion by any other is none of its business.
        let is_meant = match findings.stages() {
            Some(found) => found.core == stages.core && found.outer == stages.outer,
            None => findings.invasion() == Invasion::No,
        };
        if is_meant {
            self.apply_to_system(findings);
            let of_class = std::mem::take(&mut findings.behind);
            if !of_class.is_empty() {
                if findings.stages().is_none() {
                    findings.narrow_to(stages, names.len());
                }
                findings.behind =
                    stages.levels(names, |stage| of_class.get(stages.core.binary_search(&stage).ok()?).cloned());
            }
        }
    }

    fn apply_to_system(&self, findings: &mut Findings) {
        if let Some(on_box) = &self.on_box {
            // A question about barriers is not to be settled by the tangent first.
            let is_wanted =
                |own: &TheoremResult| findings.scope != Scope::Theorem(self.id) || own.id == TheoremId::Cooperative;
            let linear = findings.value(Quantity::LinearSpeed).unwrap_or(Enclosure::EVERYTHING);
            let is_finite = (self.id == TheoremId::GridBarrier)
                .then(|| Truth::from_proofs(linear.hi().is_some(), linear.is_infinite()));
            let theorems: Vec<_> =
                on_box.theorems(&findings.criterion, is_finite).into_iter().filter(is_wanted).collect();
            findings.theorems.extend(theorems);
        }
        let flaws = [&self.lower, &self.upper].into_iter().flatten().filter_map(|result| result.as_ref().err());
        let mut requirements: Vec<_> =
            flaws.map(|flaw| flaw.requirement()).chain(self.obstacle.map(Obstacle::requirement)).collect();
        requirements.dedup();
        let (mut conditions, is_decided) = match findings.invasion() {
            Invasion::Yes => self.apply_to_invasion(findings),
            Invasion::No => self.apply_to_front(findings),
            Invasion::Undecided | Invasion::Mixed => (Vec::new(), false),
        };
        conditions.extend(requirements.into_iter().map(|requirement| Condition::fact(requirement, Truth::Unknown)));
        if !conditions.is_empty() {
            let result = TheoremResult::new(self.id, conditions, is_decided);
            findings.theorems.push(TheoremResult { is_final: true, ..result });
        }
    }

    fn record_use(&self, findings: &mut Findings) {
        findings.used.add_theorem(self.id);
        if self.has_ranges {
            findings.rests_on(LemmaId::BarrierBox);
        }
    }

    /// Returns the hypotheses of the barrier lemma, and whether they give a verdict.
    fn apply_to_invasion(&self, findings: &mut Findings) -> (Vec<Condition>, bool) {
        let linear = findings.value(Quantity::LinearSpeed).unwrap_or(Enclosure::EVERYTHING);
        let holds = |id| findings.theorem(id).is_some_and(|own| own.status == Status::Holds);
        let (keeps_up, is_bounded) =
            (self.on_box.as_ref().is_some_and(OnBox::keeps_up), holds(TheoremId::TangentBound));
        // A named model speaks of small releases, and a lower barrier in a box of the search's choosing does not.
        // On a grid there is always a box, and with an invasion that barrier was also held against the target state.
        let is_meant = self.on_box.is_some() == self.release.is_some();
        let is_usable = is_meant || self.is_below_target;
        let [lower, upper] =
            [&self.lower, &self.upper].map(|own| own.as_ref().and_then(|own| own.as_ref().ok()).filter(|_| is_usable));

        let mut bounds = findings.speed().unwrap_or(Enclosure::EVERYTHING);
        // c̄ ≤ c* by `cooperative` or `tangent`, and c* ≤ c̄ by `tangent-bound`.
        if keeps_up {
            bounds = bounds.meet(&linear.up_to(&Enclosure::INFINITY));
        }
        if is_bounded {
            bounds = bounds.meet(&Enclosure::EVERYTHING.up_to(&linear));
        }
        let value = |speed: Option<&Speed>, linear: Option<Rational>| match speed? {
            Speed::Relative(ratio) => Some(&linear? * ratio),
            Speed::Absolute(speed) => Some(speed.clone()),
        };
        bounds = bounds.meet(&Enclosure::rationals(value(lower, linear.lo()), value(upper, linear.hi())));

        let outruns = lower.and_then(|lower| outruns(lower, &linear));
        let keeps_pace = upper.and_then(keeps_pace);
        // A lower barrier faster than c̄ gives c* > c̄. An upper one at c̄ gives c* = c̄, as every system that has
        // barriers is cooperative, and so has c̄ ≤ c*.
        findings.by_barrier = match (&outruns, &keeps_pace) {
            (Some(_), None) => Some(Determinacy::Nonlinear),
            (None, Some(_)) => Some(Determinacy::Linear),
            _ => None,
        };
        if lower.is_some() || upper.is_some() {
            self.record_use(findings);
        }
        if findings.determinacy() != Determinacy::Linear && bounds != Enclosure::EVERYTHING {
            let speed = Measured::from(bounds);
            (findings.floor, findings.ceiling) = (Some(speed.clone()), Some(speed));
        }
        if let Some(release) = self.release.as_ref().filter(|_| is_meant && findings.speed().is_some()) {
            findings.behind = if lower.is_some() { release.established.clone() } else { release.any.clone() };
        }
        let above = upper.map(|_| keeps_pace.unwrap_or(Condition::fact(ABOVE, Truth::True)));
        (outruns.into_iter().chain(above).collect(), findings.by_barrier.is_some())
    }

    /// It takes both barriers. An upper one alone may retreat only because its box is too small to hold an established invader.
    fn apply_to_front(&self, findings: &mut Findings) -> (Vec<Condition>, bool) {
        let Some(release) = &self.release else { return (Vec::new(), false) };
        findings.front = Some(Front::Undecided);
        let (Some(Ok(Speed::Absolute(least))), Some(Ok(Speed::Absolute(greatest)))) = (&self.lower, &self.upper) else {
            return (Vec::new(), false);
        };
        self.record_use(findings);
        findings.report(Quantity::FrontSpeed, Enclosure::rationals(Some(least.clone()), Some(greatest.clone())));
        findings.behind = release.established.clone();
        if least.sign().is_gt() {
            findings.front = Some(Front::Advances);
        } else if greatest.sign().is_lt() {
            findings.front = Some(Front::Retreats);
        }
        (vec![Condition::fact(BELOW, Truth::True), Condition::fact(ABOVE, Truth::True)], true)
    }
}

const ABOVE: &str = "an upper barrier bounds the speed";
const BELOW: &str = "a lower barrier bounds the speed";
const OUTRUNS: &str = "linear speed < a lower barrier's speed";
const OUTRUNS_BY_RATIO: &str = "1 < a lower barrier's speed / linear speed";
const KEEPS_PACE: &str = "an upper barrier's speed / linear speed <= 1";

/// Whether a report may list this under a barrier lemma.
pub(in crate::checker) fn is_barrier_hypothesis(text: &str) -> bool {
    [ABOVE, BELOW, OUTRUNS, OUTRUNS_BY_RATIO, KEEPS_PACE].contains(&text) || is_requirement(text)
}

/// The hypothesis that a lower barrier is faster than the linear speed, if it is proved.
fn outruns(speed: &Speed, linear: &Enclosure) -> Option<Condition> {
    let (hypothesis, left, right): (_, Enclosure, Enclosure) = match speed {
        Speed::Relative(ratio) => (OUTRUNS_BY_RATIO, Rational::ONE.into(), ratio.clone().into()),
        Speed::Absolute(speed) => (OUTRUNS, linear.clone(), speed.clone().into()),
    };
    let is_faster = left.is_less_than(&right).proved();
    is_faster.then(|| Condition { sides: Some([left, right]), ..Condition::fact(hypothesis, Truth::True) })
}

/// The hypothesis that an upper barrier is no faster than the linear speed, if it is proved.
fn keeps_pace(speed: &Speed) -> Option<Condition> {
    let Speed::Relative(ratio) = speed else { return None };
    let sides = Some([ratio.clone().into(), Rational::ONE.into()]);
    (*ratio <= Rational::ONE).then(|| Condition { sides, ..Condition::fact(KEEPS_PACE, Truth::True) })
}

#[cfg(test)]
mod tests;
