//! Checks the box and the barriers in some evidence. What follows from them is drawn by [`Comparison::apply`].

use super::{Comparison, Release, Subsystem};
use crate::checker::claim::{
    BarrierProfile, Direction, Evidence, GridProfile, InvadingStages, Levels, Scope, TheoremId,
};
use crate::checker::model::Model;
use crate::checker::number::{Interval, Rational, Span, read_bound};
use crate::checker::problem::Problem;
use crate::checker::stages::{End, upstream};
use crate::checker::system::Cone;
use crate::checker::theorem::barrier::{self, Flaw, Frame, Proved, Setting, Side};
use crate::checker::theorem::cooperative::OnBox;
use crate::checker::theorem::grid;

/// The resident's place in a competition model. At the displacement 1 it is gone.
const RESIDENT: usize = 1;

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
                levels[RESIDENT] <= Rational::ONE && cone.stops_at(levels).proved()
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
            // The evidence has a box that could not be read as one.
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
        let stages = InvadingStages::new(class.clone(), class, feeders);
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
            if text.len() > 100 {
                return None;
            }
            read_bound(text).ok().filter(|level| level.length() <= 8192)
        };
        // One level too many is enough to refuse a list, however long it is.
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
            // Some release in the box must lie above a lower barrier, and every release below a shift of an upper one.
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
            corner[RESIDENT] = corner[RESIDENT].clone().min(Rational::ONE);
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
