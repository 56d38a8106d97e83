//! The conditions that a profile can fail to meet.

use crate::checker::claim::Obstacle;

/// The condition that a profile was not proved to meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Model,
    Size,
    Knots,
    Cooperativity,
    Behind,
    Plateau,
    Joint,
    Negative,
    Target,
    Residual,
    Ahead,
    EndResidual,
    Step,
    Envelope,
}

impl Flaw {
    const ALL: [Self; 14] = [
        Self::Model,
        Self::Size,
        Self::Knots,
        Self::Cooperativity,
        Self::Behind,
        Self::Plateau,
        Self::Joint,
        Self::Negative,
        Self::Target,
        Self::Residual,
        Self::Ahead,
        Self::EndResidual,
        Self::Step,
        Self::Envelope,
    ];

    pub fn requirement(self) -> &'static str {
        match self {
            Self::Model => "barriers apply to this problem",
            Self::Size => "the barrier has a readable size and shape",
            Self::Knots => "the barrier's knots increase",
            Self::Cooperativity => "the system is cooperative",
            Self::Behind => "the constant behind is high enough",
            Self::Plateau => "N has its sign on the constant behind",
            Self::Joint => "the slope turns the right way at each joint",
            Self::Negative => "the barrier is nonnegative",
            Self::Target => "a lower barrier stays below the target state",
            Self::Residual => "N has its sign on each piece",
            Self::Ahead => "the barrier vanishes or decays ahead",
            Self::EndResidual => "N has its sign on the end ahead",
            Self::Step => "a generation moves the barrier the right way on each cell",
            Self::Envelope => "a generation keeps the end ahead below itself",
        }
    }
}

pub(in crate::checker::theorem) fn require(proved: bool, otherwise: Flaw) -> Result<(), Flaw> {
    if proved { Ok(()) } else { Err(otherwise) }
}

/// Whether this is something that a search or a profile may have failed at. Saved reports list it as an undecided hypothesis.
pub(in crate::checker::theorem) fn is_requirement(text: &str) -> bool {
    Obstacle::ALL.iter().any(|obstacle| obstacle.requirement() == text)
        || Flaw::ALL.iter().any(|flaw| flaw.requirement() == text)
}
