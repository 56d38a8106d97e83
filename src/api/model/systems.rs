//! The models whose equations the user types.

use super::define::{Field, Sealed, TheoremOf, TypedModel, example, model};
use crate::checker::problem::ErrorKind;
use crate::{Draft, InputError, Kernel, Model, Parameter};

/// A species of a [`ReactionDiffusion`] or a [`Recursion`], with its equation.
///
/// ```
/// # use lindet::model::*;
/// let invader = Species::new("p", "p_xx + p*(1 - p - q/2)");
/// let resident = Species::new("q", "q_xx + q*(1 - q - p)").ahead(1);
/// let model = ReactionDiffusion { invader, others: vec![resident], parameters: vec![] };
/// assert_eq!(model.certify()?.determinacy(), lindet::Determinacy::Linear);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Species {
    name: String,
    equation: String,
    ahead: Option<String>,
    behind: Option<Parameter>,
}

impl Species {
    /// One that is absent ahead of the front. The equation is the value of `NAME_t`, or of `NAME_next`.
    ///
    /// ```
    /// let beetle = lindet::model::Species::new("u", "D*u_xx + u*(1 - u)");
    /// ```
    pub fn new(name: impl Into<String>, equation: impl Into<String>) -> Self {
        Self { name: name.into(), equation: equation.into(), ahead: None, behind: None }
    }

    /// Its density ahead of the front. Those of all the species must be an exact equilibrium.
    ///
    /// ```
    /// let resident = lindet::model::Species::new("q", "q*(2 - q - p)").ahead(2);
    /// ```
    #[must_use]
    pub fn ahead(self, density: impl Into<Parameter>) -> Self {
        self.ahead_formula(density.into().to_string())
    }

    /// As [`ahead`](Self::ahead), by a formula in the parameters.
    ///
    /// ```
    /// let resident = lindet::model::Species::new("q", "q*(K - q - p)").ahead_formula("K");
    /// ```
    #[must_use]
    pub fn ahead_formula(self, formula: impl Into<String>) -> Self {
        Self { ahead: Some(formula.into()), ..self }
    }

    /// Roughly its density behind the front, for the search to start from.
    ///
    /// ```
    /// let beetle = lindet::model::Species::new("u", "u_xx + u*(1 - u)*(u - 0.2)").behind(1);
    /// ```
    #[must_use]
    pub fn behind(self, density: impl Into<Parameter>) -> Self {
        Self { behind: Some(density.into()), ..self }
    }

    fn write_keys(&self, draft: &mut Draft) -> Result<(), InputError> {
        let suffix = if draft.model() == Model::Recursion { "next" } else { "t" };
        self.equation.write(&format!("{}_{suffix}", self.name), draft)?;
        self.ahead.write(&format!("{}_ahead", self.name), draft)?;
        self.behind.write(&format!("{}_behind", self.name), draft)
    }
}

/// The invader.
impl Field for Species {
    fn write(&self, name: &str, draft: &mut Draft) -> Result<(), InputError> {
        self.name.write(name, draft).and_then(|()| self.write_keys(draft))
    }
}

impl Field for Vec<Species> {
    fn write(&self, _: &str, draft: &mut Draft) -> Result<(), InputError> {
        self.iter().try_for_each(|species| species.write_keys(draft))
    }
}

/// Values with the user's own names.
impl<F: Field> Field for Vec<(String, F)> {
    fn write(&self, _: &str, draft: &mut Draft) -> Result<(), InputError> {
        let equation = if draft.model() == Model::Recursion { "_next" } else { "_t" };
        for (name, value) in self {
            if [equation, "_ahead", "_behind"].iter().any(|suffix| name.trim().ends_with(suffix)) {
                let fault = "ends like the key of a species, and so is no name for a parameter; choose another";
                return Err(InputError::about(name, fault).of_kind(ErrorKind::UnknownKey));
            }
            value.write(name, draft)?;
        }
        Ok(())
    }
}

model! {
    /// Up to 12 diffusing species with your own equations. The names in those are checked when the problem is built.
    ReactionDiffusion {
        /// The species whose edge is followed.
        invader: Species,
        /// The other species.
        others: Vec<Species>,
        /// Each parameter of the equations, with its value.
        parameters: Vec<(String, Parameter)>,
    }
    theorems: LeadingEdge, Cooperative, Tangent, TangentBound, Barrier;
    example: r#"ReactionDiffusion {
    invader: Species::new("u", "D*u_xx + u*(1 - u)"),
    others: vec![],
    parameters: vec![("D".into(), 4.into())],
}"#
}

model! {
    /// Up to 12 species in discrete generations with your own equations. The names in those are checked when the problem is built.
    Recursion {
        /// The species whose edge is followed.
        invader: Species,
        /// The other species.
        others: Vec<Species>,
        /// Each parameter of the equations, with its value.
        parameters: Vec<(String, Parameter)>,
        /// Each kernel that the equations name.
        kernels: Vec<(String, Kernel)>,
    }
    theorems: LeadingEdge, Cooperative, Tangent, TangentBound, GridBarrier;
    example: r#"Recursion {
    invader: Species::new("n", "disperse(wind, R*n/(1 + n))"),
    others: vec![],
    parameters: vec![("R".into(), 3.into())],
    kernels: vec![("wind".into(), Kernel::laplace(2))],
}"#
}
