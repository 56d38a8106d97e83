//! What a box of states and the barriers in some evidence prove, by the comparison principle.

use super::barrier::{self, Flaw, Frame, Proved, Setting, Side, Speed};
use super::cooperative::OnBox;
use super::grid;
use crate::checker::claim::{
    BarrierProfile, Condition, Determinacy, Direction, Evidence, Findings, Front, GridProfile, InvadingStages,
    Invasion, LemmaId, Levels, Measured, Obstacle, Quantity, Scope, Status, TheoremId, TheoremResult,
};
use crate::checker::model::Model;
use crate::checker::number::{Enclosure, Interval, Rational, Span, Truth, read_bound};
use crate::checker::problem::Problem;
use crate::checker::stages::{End, upstream};
use crate::checker::system::Cone;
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
    /// Any release in the box, and one that is at least as high as the lower barrier.
    any: Vec<Levels>,
    established: Vec<Levels>,
}

/// The box in some evidence.
struct Corner {
    directions: Vec<Direction>,
    levels: Vec<Rational>,
    cone: Cone,
}

/// The evidence is checked against these numbers.
#[derive(Clone, Copy)]
struct Examiner<'a> {
    problem: &'a Problem,
    spans: &'a [Span],
}

impl Comparison {
    /// `None` if the model is a named one and the evidence holds nothing to compare with.
    #[inline]
    pub fn check(problem: &Problem, spans: &[Span], evidence: &Evidence, scope: Scope) -> Option<Self> {
        let is_needed = match problem.model() {
            Model::StageStructured => evidence.corner.is_some() && problem.system().is_some(),
            model => model.is_typed() || evidence.has_barrier() || evidence.obstacle.is_some(),
        };
        is_needed.then(|| Examiner { problem, spans }.examine(evidence, scope))
    }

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
        (
            vec![Condition::fact("a lower barrier bounds the speed", Truth::True), Condition::fact(ABOVE, Truth::True)],
            true,
        )
    }
}

const ABOVE: &str = "an upper barrier bounds the speed";

/// The hypothesis that a lower barrier is faster than the linear speed, if it is proved.
fn outruns(speed: &Speed, linear: &Enclosure) -> Option<Condition> {
    let (hypothesis, sides) = match speed {
        Speed::Relative(ratio) => {
            ("1 < a lower barrier's speed / linear speed", [Rational::ONE.into(), ratio.clone().into()])
        }
        Speed::Absolute(speed) => ("linear speed < a lower barrier's speed", [linear.clone(), speed.clone().into()]),
    };
    sides[0]
        .is_less_than(&sides[1])
        .proved()
        .then(|| Condition { sides: Some(sides), ..Condition::fact(hypothesis, Truth::True) })
}

/// The hypothesis that an upper barrier is no faster than the linear speed, if it is proved.
fn keeps_pace(speed: &Speed) -> Option<Condition> {
    let Speed::Relative(ratio) = speed else { return None };
    let sides = Some([ratio.clone().into(), Rational::ONE.into()]);
    (*ratio <= Rational::ONE)
        .then(|| Condition { sides, ..Condition::fact("an upper barrier's speed / linear speed <= 1", Truth::True) })
}

impl Examiner<'_> {
    fn examine(self, evidence: &Evidence, scope: Scope) -> Comparison {
        let (corner, model) = (self.corner(evidence), self.problem.model());
        let on_box = self.problem.system().filter(|_| model.has_chosen_box()).map(|system| match &corner {
            Some(Corner { directions, levels, cone }) => {
                // Barriers are sought only where the tangent fails, and a verdict has no more need of it.
                let is_needed = scope != Scope::Verdicts || !evidence.has_barrier();
                OnBox::examine(system, cone, directions, levels, is_needed && may_grow(cone))
            }
            None => OnBox::without_box(),
        });
        let is_cooperative = match (&on_box, &corner) {
            (Some(on_box), _) => on_box.is_cooperative(),
            // Each term of two competing generations rises with both displacements, for as long as there is a resident.
            (None, Some(Corner { levels, cone, .. })) if model.is_recursion() => {
                levels[1] <= Rational::ONE && cone.stops_at(levels).proved()
            }
            (None, Some(Corner { levels, cone, .. })) => {
                cone.cooperation(levels, levels).truth.proved() && cone.stops_at(levels).proved()
            }
            (None, None) => false,
        };
        let check = |profile: &BarrierProfile, side| match (&corner, &evidence.corner) {
            (Some(corner), _) if is_cooperative => self.in_box(profile, side, corner),
            (Some(_), _) => Err(Flaw::Cooperativity),
            (None, None) => self.against_target(profile, side),
            (None, Some(_)) => Err(Flaw::Size),
        };
        let check_grid = |profile: &GridProfile, side| {
            let Corner { cone, levels, .. } = corner.as_ref().filter(|_| is_cooperative).ok_or(Flaw::Cooperativity)?;
            grid::check(&grid::Setting::new(cone.clone(), levels.clone(), self.problem.kernels()), profile, side)
        };
        let [lower, upper] = [
            (Side::Lower, &evidence.lower_barrier, &evidence.lower_grid),
            (Side::Upper, &evidence.upper_barrier, &evidence.upper_grid),
        ]
        .map(|(side, profile, on_grid)| match model.is_recursion() {
            true => on_grid.as_ref().map(|profile| check_grid(profile, side)),
            false => profile.as_ref().map(|profile| check(profile, side)),
        });
        // Any box that stops a growing invader holds β, so an upper barrier needs no more.
        let lies_below = |proved: &Proved| model.lies_below_target(&proved.highest, self.spans, None);
        let is_below_target = model.is_recursion() && !model.has_chosen_box() && lower.iter().flatten().all(lies_below);
        let id = if model.is_recursion() { TheoremId::GridBarrier } else { TheoremId::Barrier };
        let release = corner.as_ref().map(|corner| {
            let any = self.levels(corner, &vec![Rational::ZERO; corner.levels.len()]);
            match &lower {
                Some(Ok(proved)) => Release { any, established: self.levels(corner, &proved.highest) },
                _ => Release { established: any.clone(), any },
            }
        });
        let [lower, upper] = [lower, upper].map(|result| result.map(|result| result.map(|proved| proved.speed)));
        let has_ranges = !self.spans.iter().all(Span::is_point);
        let (obstacle, subsystem) = (evidence.obstacle, self.subsystem());
        Comparison { on_box, release, lower, upper, obstacle, has_ranges, is_below_target, id, subsystem }
    }

    fn subsystem(self) -> Option<Subsystem> {
        let (life_cycle, class) = (self.problem.life_cycle(), self.problem.stages_of_system()?);
        let mut feeders = upstream(&life_cycle.sources(self.problem.spans(), End::High), *class.first()?);
        feeders.retain(|stage| !class.contains(stage));
        let stages = InvadingStages { core: class.clone(), outer: class, feeders };
        Some(Subsystem { stages, names: life_cycle.names.clone() })
    }

    fn corner(self, evidence: &Evidence) -> Option<Corner> {
        let corner = evidence.corner.as_ref()?;
        // A named model's invader is established in the model's own directions.
        if self.problem.model().directions().is_some_and(|own| own != corner.directions) {
            return None;
        }
        let cone = self.problem.system()?.cone(&corner.directions, self.spans)?;
        let read = |text: &String| {
            (text.len() <= 100).then(|| read_bound(text).ok()).flatten().filter(|level| level.length() <= 8192)
        };
        let levels = corner.levels.iter().take(cone.reactions.len() + 1).map(read).collect::<Option<Vec<_>>>()?;
        cone.is_corner(&levels).then(|| Corner { directions: corner.directions.clone(), levels, cone })
    }

    /// The densities at the displacements `near` and at the corner.
    fn levels(self, corner: &Corner, near: &[Rational]) -> Vec<Levels> {
        let Some(system) = self.problem.system() else { return Vec::new() };
        let each = corner.directions.iter().copied().enumerate().map(|(i, direction)| {
            let [near, far] =
                [&near[i], &corner.levels[i]].map(|level| system.density(i, direction, level, self.spans));
            let (lower, upper) = if direction == Direction::Rises { (near, far) } else { (far, near) };
            Levels { species: system.species[i].name.clone(), lower, upper, direction }
        });
        each.collect()
    }

    /// For a system that is cooperative on the box.
    fn in_box(self, profile: &BarrierProfile, side: Side, corner: &Corner) -> Result<Proved, Flaw> {
        let setting = Setting::of(corner.cone.clone(), Frame::of(profile), side).ok_or(Flaw::Model)?;
        let proved = barrier::check(&setting, profile)?;
        let is_within = proved.highest.iter().zip(&corner.levels).all(|(highest, level)| highest <= level);
        match side {
            Side::Lower if !is_within => Err(Flaw::Target),
            Side::Upper if proved.behind.iter().zip(&corner.levels).any(|(behind, level)| behind < level) => {
                Err(Flaw::Behind)
            }
            // Where one component exceeds the box, it must still not hold the others back.
            Side::Upper if !is_within && !corner.cone.cooperation(&corner.levels, &proved.highest).truth.proved() => {
                Err(Flaw::Cooperativity)
            }
            _ => Ok(proved),
        }
    }

    /// For a named model with an invasion, whose releases lie below its target state β.
    fn against_target(self, profile: &BarrierProfile, side: Side) -> Result<Proved, Flaw> {
        let model = self.problem.model();
        let directions = model.directions().ok_or(Flaw::Model)?;
        let setting =
            Setting::new(self.problem, self.spans, &directions, Frame::of(profile), side).ok_or(Flaw::Model)?;
        let proved = barrier::check(&setting, profile)?;
        let (cone, highest) = (&setting.cone, &proved.highest);
        if side == Side::Lower {
            // The reduced system of two competitors counts the invader in units of its capacity, as the target does.
            let is_comparable = !model.is_competition() || setting.frame == Frame::Scaled;
            if !is_comparable || !model.lies_below_target(highest, self.spans, self.problem.law()) {
                return Err(Flaw::Target);
            }
            return if cone.cooperation(highest, highest).truth.proved() {
                Ok(proved)
            } else {
                Err(Flaw::Cooperativity)
            };
        }
        // A growing invader rises from small data to β and never leaves a box that stops it. So any such box holds β, and the barrier's own
        // constant serves as one, but that a resident can fall no further than to 0.
        let mut corner = proved.behind.clone();
        if model.is_competition() {
            corner[1] = corner[1].clone().min(Rational::ONE);
        }
        if !cone.is_corner(&corner) {
            Err(Flaw::Behind)
        } else if !cone.cooperation(&corner, highest).truth.proved() {
            Err(Flaw::Cooperativity)
        } else if !cone.stops_at(&corner).proved() {
            Err(Flaw::Plateau)
        } else {
            Ok(proved)
        }
    }
}

/// Whether the growth rate is not proved to be zero or less. It only spares needless work.
fn may_grow(cone: &Cone) -> bool {
    let slots: Vec<_> = cone.slots.iter().map(|span| span.real::<Interval>(53)).collect();
    !cone.edge.linearise(&slots, 53).is_ok_and(|linearisation| linearisation.growth_rate().is_positive().disproved())
}
