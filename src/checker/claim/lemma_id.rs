//! The lemmas that the checker uses beside the theorems, which have no hypotheses of their own to report.

use super::{Origin, words};

words! {
    /// A lemma's name. Each has a folder of that name in `theorems`, with its statement and proof.
    LemmaId {
        /// How a linear speed is enclosed.
        LinearSpeed = "linear-speed",
        /// Bounds on the true speed where no theorem gives it.
        SpeedBounds = "speed-bounds",
        /// Over ranges, extremes lie on the faces that slopes point to.
        Slopes = "slopes",
        /// The linear speed is monotone in certain parameters.
        MonotoneSpeed = "monotone-speed",
        /// A verdict is monotone in certain parameters.
        OnlyFlip = "only-flip",
        /// A barrier at the corners of a box is one throughout.
        BarrierBox = "barrier-box",
        /// Closed forms for a patchy habitat with a flat resident.
        PatchyFlat = "patchy-flat",
        /// A growth rate in a patchy habitat is monotone in the resident's density.
        PatchyMonotone = "patchy-monotone",
        /// Splines enclose a growth rate in a patchy habitat.
        PatchyGrowth = "patchy-growth",
        /// The stability of constant coexistence in a patchy habitat.
        PatchyCoexistence = "patchy-coexistence",
        /// The growth factor, the invading class, the linear speed and the sensitivities of a stage matrix.
        Stages = "stages",
        /// Three weighted splines enclose the linear speed in a patchy habitat.
        PatchySpeed = "patchy-speed",
    }
}

impl LemmaId {
    /// Whether it is published, corrected, or this project's own.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(LemmaId::Slopes.origin(), Origin::Ours);
    /// ```
    pub const fn origin(self) -> Origin {
        match self {
            Self::PatchyFlat => Origin::Corrected,
            _ => Origin::Ours,
        }
    }

    /// Its conclusion in a few words.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(LemmaId::Stages.gives().contains("Perron root"));
    /// ```
    pub const fn gives(self) -> &'static str {
        match self {
            Self::LinearSpeed => {
                "the growth rate is convex in the decay rate, so the speed is least where it is stationary"
            }
            Self::SpeedBounds => "comparison with linear systems bounds the true speed",
            Self::Slopes => "monotonicity along a range, shown by slopes, puts an extreme on a face of the box",
            Self::MonotoneSpeed => "monotonicity of the linear speed in rates, scales and diffusion",
            Self::OnlyFlip => "monotonicity of a verdict in the varied parameter",
            Self::BarrierBox => "a barrier at the corners of a box, with room for curvature, is one throughout it",
            Self::PatchyFlat => "closed forms among a flat resident; Cruywagen et al. 1996, section 5",
            Self::PatchyMonotone => {
                "monotonicity of the growth rate in the resident, which lies between its capacities"
            }
            Self::PatchyGrowth => "splines enclose the resident, and with it the growth rate",
            Self::PatchySpeed => "splines enclose the growth of three modes, and convexity the least of their speeds",
            Self::Stages => "a positive vector brackets a Perron root, which rises with every entry of the matrix",
            Self::PatchyCoexistence => "constant coexistence is stable exactly when it is so without diffusion",
        }
    }
}
