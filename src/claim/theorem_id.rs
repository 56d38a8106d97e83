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
}

impl TheoremId {
    const fn entry(self) -> (Origin, Conclusion, &'static str) {
        use {Conclusion::*, Origin::*};
        match self {
            Self::Llw21 => (Published, Linear, "Lewis, Li and Weinberger 2002, Theorem 2.1"),
            Self::Llw31 => (Published, Linear, "Lewis, Li and Weinberger 2002, Theorem 3.1"),
            Self::Ray => (Ours, Linear, "comparison with an exponential; Weinberger 1982"),
            Self::Decoupled => (Ours, Linear, "the invader alone; Aronson and Weinberger 1975, Weinberger 1982"),
            Self::Hl10 => (Published, Linear, "Hadeler and Lewis 2002, Theorems 8 and 10"),
        }
    }

    /// Whether it is published, corrected, or this project's own.
    pub const fn origin(self) -> Origin {
        self.entry().0
    }

    #[inline]
    pub(crate) const fn conclusion(self) -> Conclusion {
        self.entry().1
    }

    /// Where it is published, or what it rests on.
    pub const fn source(self) -> &'static str {
        self.entry().2
    }
}
