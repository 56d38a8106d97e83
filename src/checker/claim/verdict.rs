//! The words of a verdict. Over ranges a word is proved for every point, and `mixed` by two points that differ.

use super::words;
use crate::checker::number::Truth;

words! {
    /// Whether a rare invader grows.
    Invasion {
        /// Its linear growth rate is positive.
        Yes = "yes",
        /// Its linear growth rate is zero or less.
        No = "no",
        /// Neither is proved.
        Undecided = "undecided",
        /// It grows at one point of the ranges and not at another.
        Mixed = "mixed",
    }
}

words! {
    /// Whether the true speed c* is the linear speed c̄.
    Determinacy {
        /// c* = c̄.
        Linear = "linear",
        /// c* > c̄.
        Nonlinear = "nonlinear",
        /// There is no invasion, or no finite speed.
        NotApplicable = "not-applicable",
        /// None of these is proved.
        Undecided = "undecided",
        /// Two points of the ranges differ.
        Mixed = "mixed",
    }
}

words! {
    /// Where a rare invader does not grow: which way an established one's front moves.
    Front {
        /// Into the state ahead.
        Advances = "advances",
        /// Back, so that the state ahead returns.
        Retreats = "retreats",
        /// Neither is proved. A front that stands still is undecided.
        Undecided = "undecided",
        /// It advances at one point of the ranges, and retreats at another.
        Mixed = "mixed",
    }
}

words! {
    /// What is proved of a theorem's hypotheses, or of one of them.
    Status {
        /// All are proved.
        Holds = "holds",
        /// One is disproved. The conclusion may still be true: the conditions are only sufficient.
        Fails = "fails",
        /// Neither is proved.
        Undecided = "undecided",
        /// They hold at one point of the ranges and fail at another.
        Mixed = "mixed",
    }
}

impl Invasion {
    /// Whether both words are proved throughout, and are not the same.
    pub(crate) fn differs(self, other: Self) -> bool {
        self != other && [self, other].iter().all(|word| matches!(word, Self::Yes | Self::No))
    }
}

impl Determinacy {
    /// Whether both words are proved throughout, and are not the same.
    pub(crate) fn differs(self, other: Self) -> bool {
        self != other && ![self, other].iter().any(|word| matches!(word, Self::Undecided | Self::Mixed))
    }
}

impl Front {
    /// Whether one is proved to advance and the other to retreat.
    pub(crate) fn differs(first: Option<Self>, second: Option<Self>) -> bool {
        first != second && [first, second].iter().all(|word| matches!(word, Some(Self::Advances | Self::Retreats)))
    }
}

impl Status {
    pub(crate) fn of(truth: Truth) -> Self {
        match truth {
            Truth::True => Self::Holds,
            Truth::False => Self::Fails,
            Truth::Unknown => Self::Undecided,
        }
    }
}

/// A word that is not among those allowed. It prints the likely fix.
///
/// ```
/// # use lindet::*;
/// assert!("lineer".parse::<Determinacy>().unwrap_err().to_string().contains("did you mean `linear`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownWord {
    pub(crate) word: String,
    pub(crate) known: &'static [&'static str],
}

impl UnknownWord {
    pub(crate) fn new(word: &str, known: &'static [&'static str]) -> Self {
        Self { word: word.into(), known }
    }
}
