//! The system that a barrier is checked against, in the barrier's units.

use super::equations::Equation;
use crate::checker::claim::{BarrierProfile, Direction};
use crate::checker::formula::{Domain, Expr, Sign};
use crate::checker::model::scaled_competition::Competition;
use crate::checker::number::Span;
use crate::checker::problem::Problem;
use crate::checker::system::Cone;

/// Which way a barrier bounds the speed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

/// The units of a barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Frame {
    /// The problem's own.
    Plain,
    /// For a class of one species, with diffusion `d` and growth rate `g`: lengths in `√(d/g)`, and speeds in `√(d·g)`. The linear speed is
    /// then 2 for all parameters, so one barrier can move at it throughout a box.
    Scaled,
}

impl Frame {
    pub fn of(profile: &BarrierProfile) -> Self {
        if profile.unit.is_some() { Self::Plain } else { Self::Scaled }
    }
}

#[derive(Clone)]
pub(crate) struct Setting {
    pub cone: Cone,
    pub side: Side,
    pub frame: Frame,
    /// For each component, equations in all of which `N` must have its sign.
    pub equations: Vec<Vec<Equation>>,
    /// Those of the cone, then those that the equations add.
    pub slots: Vec<Span>,
}

impl Setting {
    /// For every point of `spans`. `None` if the problem has no such system, or the frame does not suit it.
    pub fn new(problem: &Problem, spans: &[Span], directions: &[Direction], frame: Frame, side: Side) -> Option<Self> {
        // Exact arithmetic on longer numbers would be slow, and doubles could not hold a barrier for them.
        if spans.iter().map(|span| span.lo.length() + span.hi.length()).sum::<u64>() > 1 << 16 {
            return None;
        }
        let cone = match frame {
            Frame::Scaled if problem.model().is_competition() => {
                Competition::new(problem.model(), spans, side == Side::Upper)?.cone()?
            }
            _ => problem.system()?.cone(directions, spans)?,
        };
        Self::of(cone, frame, side)
    }

    pub fn of(cone: Cone, frame: Frame, side: Side) -> Option<Self> {
        let parameters = Domain::of_slots(&cone.slots);
        // With z in units of √(d/g) and c in units of √(d·g), N is D·(g/d)·W″ + c·g·W′ + F.
        let (stretch, drift) = match (frame, &cone.edge.jacobian[..], &cone.edge.diffusion[..]) {
            (Frame::Plain, ..) => (Expr::number(1), Expr::number(1)),
            (Frame::Scaled, [row], [d])
                if parameters.proves(&row[0], Sign::Positive) && parameters.proves(d, Sign::Positive) =>
            {
                (&row[0] * &d.power(-1), row[0].clone())
            }
            (Frame::Scaled, ..) => return None,
        };
        let kinked = cone.reactions.iter().flat_map(|reaction| parameters.kinked_slots(reaction)).collect();
        let mut slots = cone.slots.clone();
        let equations = cone.diffusion.iter().zip(&cone.reactions).map(|(diffusion, reaction)| {
            let equation =
                Equation { diffusion: diffusion * &stretch, drift: drift.clone(), reaction: reaction.expr.clone() };
            equation.corners(&mut slots, &kinked)
        });
        Some(Self { equations: equations.collect(), slots, cone, side, frame })
    }
}
