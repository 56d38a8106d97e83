//! A typed constructor for each model. A missing parameter is a compile error, and so is asking for another model's theorem.
//!
//! ```
//! use lindet::model::LotkaVolterra;
//! use lindet::{Outcome, Parameter, theorem::Llw21};
//!
//! let a1 = Parameter::range(Parameter::decimal(0.4), Parameter::decimal(0.6));
//! let model = LotkaVolterra { d1: 1.into(), d2: 1.into(), r1: 1.into(), r2: 1.into(), a1, a2: Parameter::fraction(4, 3) };
//! assert!(matches!(model.prove::<Llw21>()?, Outcome::Holds(_)));
//! # Ok::<(), lindet::InputError>(())
//! ```
//!
//! ```compile_fail,E0063
//! let model = lindet::model::Fisher { D: 1.into() };
//! ```
//!
//! ```compile_fail,E0277
//! use lindet::model::{Fisher, Growth};
//!
//! let model = Fisher { D: 1.into(), growth: Growth::Logistic(1.into()) };
//! model.prove::<lindet::theorem::Llw21>();
//! ```

mod define;
mod papers;
mod stages;
mod systems;

pub use define::{TheoremOf, TypedModel};
pub use papers::{
    AlleeBevertonHolt, AlleeLotkaVolterra, BevertonHolt, Fisher, Grazing, Growth, LotkaVolterra, Patchy, Quiescent,
    Sedentary, SexAndAge, TwoSex,
};
pub use stages::StageStructured;
pub use systems::{ReactionDiffusion, Recursion, Species};
