//! Proved remarks that are neither verdicts nor numbers.

use super::words;

words! {
    /// A remark whose condition is proved for the problem.
    Note {
        /// Neutral competition.
        LineOfEquilibria = "line-of-equilibria",
        /// The invader's kernel has no weight at distance 0, and only odd multiples of one step.
        WalkKeepsParity = "walk-keeps-parity",
        /// The false printed form of (2.16) holds, and the right one does not.
        Meng216MetAsPrinted = "meng-2.16-met-as-printed",
        /// A double root, or `α1α2 = 1`.
        CoexistenceSkippedInPrint = "coexistence-skipped-in-print",
        /// (5.5) holds, and the growth rate is 0.
        Cklm55Misleads = "cklm-5.5-misleads",
        /// (6.11) holds, and the growth rate is not positive.
        Cklm611Misleads = "cklm-6.11-misleads",
        /// (6.12) holds, and the native cannot return.
        Cklm612Misleads = "cklm-6.12-misleads",
        /// `l1_star_native` exists, and `r` is not 1.
        NativeLengthMisprinted = "native-length-misprinted",
        /// The strain invades for every `l2`.
        NoBarrierWideEnough = "no-barrier-wide-enough",
        /// The growth rate is negative for every `l2`.
        NoBarrierNeeded = "no-barrier-needed",
        /// The strain invades for every large `l2`.
        BarrierIsHabitable = "barrier-is-habitable",
        /// Both growth rates are positive.
        StrainsCoexist = "strains-coexist",
        /// The invader's growth rate is positive, and the native's negative.
        InvaderExcludesNative = "invader-excludes-native",
        /// The invader's growth rate is negative, and the native's positive.
        NativeExcludesInvader = "native-excludes-invader",
        /// Both growth rates are negative.
        FirstComerWins = "first-comer-wins",
        /// `G2 = g2 = 1`, and both effects are below 1.
        CoexistenceStable = "coexistence-stable",
        /// `G2 = g2 = 1`, and both effects exceed 1.
        CoexistenceUnstable = "coexistence-unstable",
        /// Invasion, if it flips at the threshold, and otherwise determinacy, is monotone in the varied parameter.
        OnlyFlip = "only-flip",
        /// The growth rate of a rare invader is exactly 0.
        Neutral = "neutral",
        /// Two classes of stages each have a growth factor above 1.
        SeveralClasses = "several-classes",
        /// A stage outside the invading class may lead into it, and every speed is that of releases without such stages.
        FeedingStages = "feeding-stages",
        /// Some stages neither belong to the invading class nor lead into it, and no speed is about them.
        OtherStages = "other-stages",
    }
}

impl Note {
    /// These narrow what a speed means. So one part of the ranges that needs one is enough, and a report may not drop it.
    pub(crate) const NARROWING: [Self; 2] = [Self::FeedingStages, Self::OtherStages];

    /// The remark in plain words.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(Note::Neutral.text().contains("exactly 0"));
    /// ```
    pub fn text(self) -> &'static str {
        match self {
            Self::LineOfEquilibria => {
                "Competition is neutral: every state whose two densities sum to 1 is an equilibrium."
            }
            Self::WalkKeepsParity => {
                "This walk always moves, so a release at one site fills only every other site in each generation, and (3.4) of Lewis, Li and Weinberger is false for it. The speed stands."
            }
            Self::Meng216MetAsPrinted => {
                "These parameters meet (2.16) of Meng as printed, which is false: it has r2/r1 where its proof gives r1/r2. They do not meet the right condition."
            }
            Self::CoexistenceSkippedInPrint => {
                "The printed conditions (2.4) and (3.6) of Meng skip this coexistence state, which is a double root or has alpha1*alpha2 = 1."
            }
            Self::Cklm55Misleads => {
                "These parameters meet (5.5) of Cruywagen et al., yet the growth rate is 0: that condition is not sufficient at G2 = gamma_e = 1."
            }
            Self::Cklm611Misleads => {
                "These parameters meet (6.11) of Cruywagen et al., yet the growth rate is not positive: that condition is not sufficient."
            }
            Self::Cklm612Misleads => {
                "These parameters meet (6.12) of Cruywagen et al., yet a rare native declines: that condition is not sufficient."
            }
            Self::NativeLengthMisprinted => {
                "The printed formula for l1_star_native, in section 5.2 of Cruywagen et al., lacks a factor 1/sqrt(r)."
            }
            Self::NoBarrierWideEnough => "The strain invades however wide the hostile patches are.",
            Self::NoBarrierNeeded => "A small release is contained however narrow the hostile patches are.",
            Self::BarrierIsHabitable => "The native is so sparse in a wide hostile patch that the strain grows there.",
            Self::StrainsCoexist => "Each strain grows when rare, so the two coexist.",
            Self::InvaderExcludesNative => {
                "The engineered strain grows when rare, and where it has taken over a rare native declines."
            }
            Self::NativeExcludesInvader => {
                "The engineered strain declines when rare, and the native returns even where it has taken over."
            }
            Self::FirstComerWins => {
                "Each strain declines when rare, so a large release may take over although a small one dies out."
            }
            Self::OnlyFlip => {
                "The verdict that was followed (invasion if it flips here, and otherwise determinacy) is monotone in this parameter, so it flips nowhere else in the range."
            }
            Self::Neutral => {
                "The growth rate of a rare invader is exactly 0, so the linearisation cannot tell whether a release spreads."
            }
            Self::SeveralClasses => {
                "Several classes of stages each grow on their own. Together they can outrun each alone, so no speed is given."
            }
            Self::FeedingStages => {
                "Some stages may lead into the invading class without being part of it. Every speed here is proved only for releases without them."
            }
            Self::OtherStages => {
                "Every speed here is that of one class of stages. The others do not affect it, but may themselves spread faster."
            }
            Self::CoexistenceStable => "The constant coexistence state is stable.",
            Self::CoexistenceUnstable => "The constant coexistence state is unstable.",
        }
    }
}
