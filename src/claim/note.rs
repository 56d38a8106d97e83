//! Proved remarks that are neither verdicts nor numbers.

use super::words;

words! {
    /// A remark whose condition is proved for the problem.
    Note {
        /// Neutral competition.
        LineOfEquilibria = "line-of-equilibria",
        /// The invader's kernel has no weight at distance 0, and only odd multiples of one step.
        WalkKeepsParity = "walk-keeps-parity",
    }
}

impl Note {
    /// The remark in plain words.
    pub fn text(self) -> &'static str {
        match self {
            Self::LineOfEquilibria => {
                "Competition is neutral: every state whose two densities sum to 1 is an equilibrium."
            }
            Self::WalkKeepsParity => {
                "This walk always moves, so a release at one site fills only every other site in each generation, and (3.4) of Lewis, Li and Weinberger is false for it. The speed stands."
            }
        }
    }
}
