//! What every typed model has.

use crate::checker::model::Model;
use crate::checker::problem::{InputError, Problem};
use crate::checker::theorem::Theorem;
use crate::input::Draft;
use crate::{Kernel, Matrix, Parameter};

/// One of the structs of this module, for code that takes any of them. No other crate can implement it.
///
/// ```
/// use lindet::model::{Fisher, Growth, TypedModel};
///
/// fn invades(model: &impl TypedModel) -> Result<bool, lindet::InputError> {
///     Ok(lindet::certify(&model.to_problem()?).invasion() == lindet::Invasion::Yes)
/// }
/// assert!(invades(&Fisher { D: 1.into(), growth: Growth::Logistic(1.into()) })?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait TypedModel: Sealed {
    /// Which model it is.
    const MODEL: Model;

    /// The problem that it states.
    ///
    /// # Errors
    ///
    /// If a value is no number, or is outside the model's domain. The error names its key.
    ///
    /// ```
    /// # use lindet::model::*;
    /// let model = Fisher { D: 1.into(), growth: Growth::Logistic(2.into()) };
    /// assert_eq!(TypedModel::to_problem(&model)?.to_string(), "fisher D=1 r=2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn to_problem(&self) -> Result<Problem, InputError>;
}

/// A theorem that speaks of the model `M`. No other crate can implement it.
///
/// ```
/// use lindet::model::{Fisher, TheoremOf};
///
/// fn id_of<T: TheoremOf<Fisher>>() -> lindet::TheoremId {
///     T::ID
/// }
/// assert_eq!(id_of::<lindet::theorem::Kpp>().as_str(), "kpp");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a theorem of `{M}`",
    note = "`lindet models MODEL` lists them"
)]
pub trait TheoremOf<M: TypedModel>: Theorem {}

/// It is not exported, so no other crate can name it.
pub trait Sealed {}

/// A field of a model, which gives one or more keys their values.
pub(super) trait Field {
    fn write(&self, name: &str, draft: &mut Draft) -> Result<(), InputError>;
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn write(&self, name: &str, draft: &mut Draft) -> Result<(), InputError> {
                draft.add(name, &self.to_string())
            }
        }
    )*};
}

as_displayed!(Parameter, Kernel, Matrix, String);

impl<F: Field> Field for Option<F> {
    fn write(&self, name: &str, draft: &mut Draft) -> Result<(), InputError> {
        self.iter().try_for_each(|own| own.write(name, draft))
    }
}

/// An example that starts from a model's own, and ends in these lines.
macro_rules! example {
    ($model:literal, $lines:literal) => {
        concat!(
            "```\n# use lindet::{model::*, *};\nlet model = ",
            $model,
            ";\n",
            $lines,
            "\n# Ok::<(), InputError>(())\n```"
        )
    };
}

/// Declares a model's struct, which has the name of its [`Model`]. Its fields are written in their order.
macro_rules! model {
    (
        $(#[$doc:meta])* $name:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* }
        theorems: $($theorem:ident),*;
        example: $example:literal
    ) => {
        $(#[$doc])*
        ///
        #[doc = example!($example, "assert_eq!(model.certify()?.invasion(), Invasion::Yes);")]
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[allow(non_snake_case, reason = "the fields keep the papers' symbols")]
        pub struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl $name {
            /// The problem that it states, for [`simulate`](crate::simulate), [`certify_with`](crate::certify_with) and the rest.
            ///
            /// # Errors
            ///
            /// If a value is no number, or is outside the model's domain. The error names its key.
            ///
            #[doc = example!($example, "let report = certify_with(&model.to_problem()?, &Options::default().invasion_only());\nassert_eq!(report.invasion(), Invasion::Yes);")]
            pub fn to_problem(&self) -> Result<$crate::Problem, $crate::InputError> {
                let mut draft = $crate::Draft::new($crate::Model::$name);
                $(Field::write(&self.$field, stringify!($field), &mut draft)?;)*
                draft.build()
            }

            /// Proves what it can, as [`certify`](crate::certify) does.
            ///
            /// # Errors
            ///
            /// As [`to_problem`](Self::to_problem).
            ///
            #[doc = example!($example, "assert!(verify(&model.certify()?.to_json()).is_ok());")]
            pub fn certify(&self) -> Result<$crate::Report, $crate::InputError> {
                Ok($crate::certify(&self.to_problem()?))
            }

            /// Checks one of this model's theorems:
            $(#[doc = concat!("[`", stringify!($theorem), "`](crate::theorem::", stringify!($theorem), ")")])*
            ///
            /// # Errors
            ///
            /// As [`to_problem`](Self::to_problem).
            ///
            #[doc = concat!(
                "```\n# use lindet::{model::*, *};\nlet model = ", $example, ";\n",
                $("println!(\"{}\", matches!(model.prove::<theorem::", stringify!($theorem), ">()?, Outcome::Holds(_)));\n",)*
                "# Ok::<(), InputError>(())\n```"
            )]
            pub fn prove<T: TheoremOf<Self>>(&self) -> Result<$crate::Outcome<T>, $crate::InputError> {
                $crate::prove(&self.to_problem()?)
            }
        }

        impl Sealed for $name {}

        impl TypedModel for $name {
            const MODEL: $crate::Model = $crate::Model::$name;

            fn to_problem(&self) -> Result<$crate::Problem, $crate::InputError> {
                $name::to_problem(self)
            }
        }

        impl TryFrom<&$name> for $crate::Problem {
            type Error = $crate::InputError;

            fn try_from(model: &$name) -> Result<Self, Self::Error> {
                model.to_problem()
            }
        }

        $(impl TheoremOf<$name> for $crate::theorem::$theorem {})*

        // The list must be the checker's.
        const _: () = {
            let (own, known) = ([$($crate::TheoremId::$theorem),*], $crate::checker::check::theorems_of($crate::Model::$name));
            assert!(own.len() == known.len());
            let mut place = 0;
            while place < own.len() {
                assert!(own[place] as u8 == known[place] as u8);
                place += 1;
            }
        };
    };
}

pub(super) use {example, model};
