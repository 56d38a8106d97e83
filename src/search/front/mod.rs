//! Finds barriers: travelling waves of a slightly forced system, whose forcing is the slack that the checker needs.

mod established;
mod forced;
mod invading;
mod lower;
mod outline;
mod reaction;
mod rough;
mod upper;
mod wave;

use super::behind::simplest_near;
use crate::checker::claim::{BarrierProfile, Corner, Findings, Invasion, Obstacle, Quantity};
use crate::checker::number::{Rational, Span, read_bound};
use crate::checker::problem::Problem;
use crate::checker::theorem::barrier::{Frame, Setting, Side};
use outline::{Outline, Units};
pub(super) use reaction::Reaction;
use wave::{Accepted, Seeker};

/// What is wanted of a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    /// The relative width to which a nonlinear speed is enclosed. `None` asks for the verdict alone.
    pub width: Option<f64>,
    /// How many times the slack may be cut, and the leading edge lengthened.
    pub retries: u32,
    pub untried: Untried,
}

/// The barriers that a search hands over without having had them checked. If the checker then refuses one, the caller must ask again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Untried {
    Neither,
    /// That of a growing invader with diffusion, which is seldom refused even over ranges.
    Lower,
    Both,
}

pub(crate) struct Barriers {
    pub lower: Option<Box<BarrierProfile>>,
    pub upper: Option<Box<BarrierProfile>>,
    /// Why there is no verdict, if there is none.
    pub obstacle: Option<Obstacle>,
}

struct Search<'a> {
    above: &'a Seeker,
    below: &'a Seeker,
    /// Whether the two seek in one system.
    is_point: bool,
    goal: Goal,
    lower: Option<Accepted>,
    upper: Option<Accepted>,
    obstacle: Option<Obstacle>,
}

/// Barriers for every point of `spans`, in the box of a corner if there is one. `None` if the problem has no front to bound.
pub(crate) fn barriers(
    problem: &Problem,
    spans: &[Span],
    corner: Option<&Corner>,
    findings: &Findings,
    goal: Goal,
) -> Option<Barriers> {
    let directions = corner.map(|corner| corner.directions.clone()).or_else(|| problem.model().directions())?;
    let invades = findings.invasion() == Invasion::Yes;
    let setting = |frame, side| Setting::new(problem, spans, &directions, frame, side);
    let upper = invades
        .then(|| setting(Frame::Scaled, Side::Upper))
        .flatten()
        .or_else(|| setting(Frame::Plain, Side::Upper))?;
    let is_point = spans.iter().all(Span::is_point);
    let lower = match is_point {
        true => Setting { side: Side::Lower, ..upper.clone() },
        false => setting(upper.frame, Side::Lower)?,
    };
    let levels = corner.map(|corner| {
        corner.levels.iter().filter_map(|level| Some(at_least(&read_bound(level).ok()?))).collect::<Vec<_>>()
    });
    let seeker = |setting: Setting, units: Option<Units>| {
        let outline = Outline::new(&setting, levels.as_deref(), invades, units)?;
        let ceiling = |(place, target): (&usize, &f64)| match &levels {
            Some(levels) => levels[*place],
            None if problem.model().is_competition() => 1.0,
            None => simplest_near(*target, 1e-6).map_or(target * (1.0 + 1e-9), |level| at_least(&level)),
        };
        let is_hopeful = match goal.untried {
            Untried::Neither => false,
            Untried::Lower => invades && setting.side == Side::Lower,
            Untried::Both => true,
        };
        let ceiling = outline.places.iter().zip(&outline.target).map(ceiling).collect();
        Some(Seeker { ceiling, setting, outline, is_hopeful })
    };
    let above = seeker(upper, None)?;
    let below = seeker(lower, Some(above.outline.units))?;
    let obstacle = Some(Obstacle::NoConvergence);
    let mut search = Search { above: &above, below: &below, is_point, goal, lower: None, upper: None, obstacle };
    if invades {
        let greatest = |quantity| findings.value(quantity).map_or(f64::INFINITY, |value| value.to_f64().1);
        search.decide_determinacy(2.0 * greatest(Quantity::Speed) / greatest(Quantity::LinearSpeed));
    } else {
        search.enclose_established();
    }
    let [lower, upper] = [search.lower, search.upper].map(|found| found.map(|found| found.profile));
    Some(Barriers { lower, upper, obstacle: search.obstacle })
}

fn at_least(x: &Rational) -> f64 {
    let near = x.to_f64();
    if Rational::from_double(near).is_some_and(|near| near < *x) { near.next_up() } else { near }
}
