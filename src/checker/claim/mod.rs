//! The vocabulary of a report: verdicts, named quantities, hypotheses with their two sides, and evidence.

mod condition;
mod equilibrium;
mod evidence;
mod findings;
mod grounds;
mod influence;
mod invading_stages;
mod ledger;
mod lemma_id;
mod level;
mod note;
mod quantity;
mod theorem_id;
mod verdict;
mod witness;

pub use condition::{Condition, TheoremResult};
pub use equilibrium::{Equilibrium, Stability};
pub(crate) use evidence::{
    BarrierPiece, BarrierProfile, ComponentProfile, Corner, Cover, Direction, Evidence, Flip, GridEnd, GridProfile,
    GrowthBounds, ModePiece, Obstacle, PatchPiece, Piece, Point, Tail,
};
pub(crate) use findings::{Findings, Measured, Scope};
pub(crate) use grounds::Grounds;
pub use influence::{Influence, Influences};
pub(crate) use invading_stages::InvadingStages;
pub(crate) use ledger::ClaimedWitness;
pub(in crate::checker) use ledger::Ledger;
pub use lemma_id::LemmaId;
pub use level::Level;
pub(crate) use level::Levels;
pub use note::Note;
pub use quantity::Quantity;
pub(crate) use theorem_id::Conclusion;
pub use theorem_id::{Origin, TheoremId};
pub use verdict::{Determinacy, Front, Invasion, Status, UnknownWord};
pub(crate) use witness::Summary;
pub use witness::Witness;

/// Defines a public enum whose variants are written as fixed words in files and reports.
macro_rules! words {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$meta])*
        ///
        #[doc = concat!("```\nuse lindet::", stringify!($name), " as Word;\n\nassert!(Word::ALL.iter().all(|word| word.to_string().parse() == Ok(*word)));\n```")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[serde(rename = $word)] $variant,)*
        }

        impl $name {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The word used in files and reports.
            ///
            #[doc = concat!("```\nlet words: Vec<_> = lindet::", stringify!($name), "::ALL.iter().map(|word| word.as_str()).collect();\nassert_eq!(words, [", $(stringify!($word), ", ",)* "]);\n```")]
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::checker::claim::UnknownWord;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().copied().find(|known| known.as_str() == word);
                found.ok_or_else(|| $crate::checker::claim::UnknownWord::new(word, &[$($word),*]))
            }
        }
    };
}
pub(crate) use words;
