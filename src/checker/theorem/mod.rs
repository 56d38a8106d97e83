//! Theorems as types. [`prove`](crate::prove) checks one for a problem, and only that can build its [`Proof`](crate::Proof).
//!
//! Each hypothesis is written once, generic over the arithmetic, so that points, ranges and every precision share the text.

pub(crate) mod barrier;
mod cklm;
pub(in crate::checker) mod comparison;
mod cooperative;
mod decoupled;
pub(crate) mod grid;
mod hl_10;
mod kpp;
mod leading_edge;
mod llw_2_1;
mod llw_3_1;
mod meng_2_2;
mod meng_3_2;
mod meng_invasion;
mod ray;
mod ray_periodic;
mod tangent;
mod two_sex_bound;
mod two_sex_linear;
mod wks_1;
mod wks_1_rescaled;
mod wks_prop_2_1;

use crate::checker::claim::{Ledger, TheoremId};
pub use barrier::Barrier;
pub use cklm::{Cklm55, Cklm610};
pub use cooperative::{Cooperative, TangentBound};
pub use decoupled::Decoupled;
pub use grid::GridBarrier;
pub use hl_10::Hl10;
pub use kpp::Kpp;
pub use leading_edge::LeadingEdge;
pub use llw_2_1::Llw21;
pub use llw_3_1::Llw31;
pub use meng_2_2::Meng22;
pub use meng_3_2::Meng32;
pub use meng_invasion::{Meng21, Meng23, Meng31, Meng33};
pub use ray::Ray;
pub use tangent::Tangent;
pub use two_sex_bound::TwoSexBound;
pub use two_sex_linear::TwoSexLinear;
pub use wks_1::Wks1;
pub use wks_1_rescaled::Wks1Rescaled;
pub use wks_prop_2_1::WksProp21;

/// A theorem that this crate can check. No other crate can implement it.
///
/// ```
/// # use lindet::*;
/// assert_eq!(<theorem::Kpp as theorem::Theorem>::ID, TheoremId::Kpp);
/// ```
pub trait Theorem: sealed::Sealed {
    /// Its name in reports.
    const ID: TheoremId;
}

mod sealed {
    pub trait Sealed {}
}

/// A theorem's hypotheses for the model `M`.
pub(in crate::checker) trait Hypotheses<M>: Theorem {
    /// Writes each hypothesis to the ledger, and returns `Some` if none was skipped.
    /// A theorem that writes nothing is left out of the report.
    fn examine(model: &M, ledger: &mut Ledger) -> Option<()>;
}

/// Declares a theorem's type, which has the name of its [`TheoremId`].
macro_rules! theorem {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        ///
        #[doc = concat!(
            "```\nuse lindet::theorem::{", stringify!($name), ", Theorem};\n\n",
            "let model = lindet::Model::ALL.iter().find(|model| model.theorems().contains(&", stringify!($name), "::ID)).unwrap();\n",
            "if let lindet::Outcome::Holds(proof) = lindet::prove::<", stringify!($name), ">(&model.example())? {\n",
            "    println!(\"{}\", proof.report());\n}\n# Ok::<(), lindet::InputError>(())\n```"
        )]
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct $name;

        impl $crate::checker::theorem::sealed::Sealed for $name {}

        impl $crate::checker::theorem::Theorem for $name {
            const ID: $crate::checker::claim::TheoremId = $crate::checker::claim::TheoremId::$name;
        }
    };
}
use theorem;
