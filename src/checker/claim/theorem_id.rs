//! The catalogue of theorems: where each comes from and what it concludes.

use super::words;

words! {
    /// A theorem's name in reports. Each has a type in [`theorem`](crate::theorem) that states it.
    TheoremId {
        /// See [`Llw21`](crate::theorem::Llw21).
        Llw21 = "llw-2.1",
        /// See [`Llw31`](crate::theorem::Llw31).
        Llw31 = "llw-3.1",
        /// See [`Ray`](crate::theorem::Ray).
        Ray = "ray",
        /// See [`Decoupled`](crate::theorem::Decoupled).
        Decoupled = "decoupled",
        /// See [`Hl10`](crate::theorem::Hl10).
        Hl10 = "hl-10",
        /// See [`Meng21`](crate::theorem::Meng21).
        Meng21 = "meng-2.1",
        /// See [`Meng22`](crate::theorem::Meng22).
        Meng22 = "meng-2.2",
        /// See [`Meng23`](crate::theorem::Meng23).
        Meng23 = "meng-2.3",
        /// See [`Meng31`](crate::theorem::Meng31).
        Meng31 = "meng-3.1",
        /// See [`Meng32`](crate::theorem::Meng32).
        Meng32 = "meng-3.2",
        /// See [`Meng33`](crate::theorem::Meng33).
        Meng33 = "meng-3.3",
        /// See [`Kpp`](crate::theorem::Kpp).
        Kpp = "kpp",
        /// See [`Wks1`](crate::theorem::Wks1).
        Wks1 = "wks-1",
        /// See [`WksProp21`](crate::theorem::WksProp21).
        WksProp21 = "wks-prop-2.1",
        /// See [`Cklm55`](crate::theorem::Cklm55).
        Cklm55 = "cklm-5.5",
        /// See [`Cklm610`](crate::theorem::Cklm610).
        Cklm610 = "cklm-6.10",
        /// See [`TwoSexBound`](crate::theorem::TwoSexBound).
        TwoSexBound = "two-sex-bound",
        /// See [`Barrier`](crate::theorem::Barrier).
        Barrier = "barrier",
        /// See [`Tangent`](crate::theorem::Tangent).
        Tangent = "tangent",
        /// See [`Wks1Rescaled`](crate::theorem::Wks1Rescaled).
        Wks1Rescaled = "wks-1-rescaled",
        /// See [`LeadingEdge`](crate::theorem::LeadingEdge).
        LeadingEdge = "leading-edge",
        /// See [`Cooperative`](crate::theorem::Cooperative).
        Cooperative = "cooperative",
        /// See [`TangentBound`](crate::theorem::TangentBound).
        TangentBound = "tangent-bound",
        /// See [`GridBarrier`](crate::theorem::GridBarrier).
        GridBarrier = "grid-barrier",
        /// See [`TwoSexLinear`](crate::theorem::TwoSexLinear).
        TwoSexLinear = "two-sex-linear",
    }
}

words! {
    /// Whose result a theorem is.
    Origin {
        /// Encoded as published.
        Published = "published",
        /// Published with an error, and encoded in its right form.
        Corrected = "corrected",
        /// Proved in this project's `theorems` folder.
        Ours = "ours",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conclusion {
    /// The true speed is the linear speed.
    Linear,
    /// Bounds on the true speed, which tell whether it is the linear one.
    Speed,
    /// A rare invader grows.
    Invasion,
    /// Nothing about the verdicts.
    Other,
}

struct Entry {
    origin: Origin,
    conclusion: Conclusion,
    source: &'static str,
}

impl TheoremId {
    const fn entry(self) -> Entry {
        use {Conclusion::*, Origin::*};
        let (origin, conclusion, source) = match self {
            Self::Llw21 => (Published, Linear, "Lewis, Li and Weinberger 2002, Theorem 2.1"),
            Self::Llw31 => (Published, Linear, "Lewis, Li and Weinberger 2002, Theorem 3.1"),
            Self::Ray => (Ours, Linear, "comparison with an exponential; Weinberger 1982"),
            Self::Decoupled => (Ours, Linear, "the invader alone; Aronson and Weinberger 1975, Weinberger 1982"),
            Self::Hl10 => (Published, Linear, "Hadeler and Lewis 2002, Theorems 8 and 10"),
            Self::Meng21 => (Corrected, Other, "Meng 2015, Theorem 2.1"),
            Self::Meng22 => (Corrected, Linear, "Meng 2015, Theorem 2.2"),
            Self::Meng23 => (Published, Other, "Meng 2015, Theorem 2.3"),
            Self::Meng31 => (Corrected, Other, "Meng 2015, Theorem 3.1"),
            Self::Meng32 => (Published, Linear, "Meng 2015, Theorem 3.2"),
            Self::Meng33 => (Published, Other, "Meng 2015, Theorem 3.3"),
            Self::Barrier | Self::GridBarrier => {
                (Ours, Speed, "the comparison principle; Weinberger, Lewis and Li 2002")
            }
            Self::Kpp => (Published, Linear, "Kolmogorov, Petrovskii and Piskunov 1937"),
            Self::Wks1 => (Published, Linear, "Weinberger, Kawasaki and Shigesada 2009, Theorem 1"),
            Self::Wks1Rescaled => (Ours, Linear, "Weinberger, Kawasaki and Shigesada 2009, Theorem 1, in other units"),
            Self::LeadingEdge => (Ours, Other, "the Perron-Frobenius theorem"),
            Self::Cooperative => (Ours, Other, "the comparison principle; Lui 1989, Weinberger, Lewis and Li 2002"),
            Self::TangentBound => (Ours, Other, "comparison with the linearisation, in an invariant box"),
            Self::Tangent => (Ours, Linear, "comparison with the linearisation; Weinberger, Lewis and Li 2002"),
            Self::WksProp21 => (Published, Other, "Weinberger, Kawasaki and Shigesada 2009, Proposition 2.1"),
            Self::Cklm55 => (Corrected, Invasion, "Cruywagen et al. 1996, (5.5)"),
            Self::Cklm610 => (Corrected, Invasion, "Cruywagen et al. 1996, (6.10)"),
            Self::TwoSexLinear => (Ours, Linear, "comparison with a truncated linear system; Lui 1989"),
            Self::TwoSexBound => (Ours, Other, "comparison with the linear system of Meng 2015"),
        };
        Entry { origin, conclusion, source }
    }

    /// Whether it is published, corrected, or this project's own.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(TheoremId::Meng22.origin(), Origin::Corrected);
    /// ```
    pub const fn origin(self) -> Origin {
        self.entry().origin
    }

    #[inline]
    pub(crate) const fn conclusion(self) -> Conclusion {
        self.entry().conclusion
    }

    /// Whether it rests on barriers that a search finds.
    pub(crate) fn is_barrier(self) -> bool {
        self.conclusion() == Conclusion::Speed
    }

    /// Its conclusion in a few words.
    ///
    /// ```
    /// # use lindet::*;
    /// assert_eq!(TheoremId::Kpp.gives(), "the linear formula is right");
    /// ```
    pub const fn gives(self) -> &'static str {
        match (self, self.conclusion()) {
            (_, Conclusion::Linear) => "the linear formula is right",
            (_, Conclusion::Speed) => {
                "bounds on the true speed, and with an invasion whether the linear formula is right"
            }
            (_, Conclusion::Invasion) => "the invader gets in",
            (Self::Meng21 | Self::Meng31, _) => {
                "the target state attracts the rectangle between it and the resident alone"
            }
            (Self::Meng23 | Self::Meng33, _) => {
                "monotone waves exist from the fastest spreading speed up, but for that of the resident's own collapse"
            }
            (Self::LeadingEdge, _) => "the linearisation on the invader's class gives its growth rate and linear speed",
            (Self::Cooperative, _) => "solutions in the box keep their order",
            (Self::WksProp21, _) => "Hypotheses 2.1 and (2.7)",
            _ => "the true speed is at most the linear speed",
        }
    }

    /// Where it is published, or what it rests on.
    ///
    /// ```
    /// # use lindet::*;
    /// assert!(TheoremId::Llw21.source().ends_with("Theorem 2.1"));
    /// ```
    pub const fn source(self) -> &'static str {
        self.entry().source
    }
}
