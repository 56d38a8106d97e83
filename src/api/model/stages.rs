//! The stage matrix.

use super::define::{Field, Sealed, TheoremOf, TypedModel, example, model};
use crate::{Draft, InputError, Kernel, Matrix};

/// The names of stages.
impl Field for Vec<String> {
    fn write(&self, name: &str, draft: &mut Draft) -> Result<(), InputError> {
        if self.iter().any(|stage| stage.contains(';')) {
            return Err(InputError::about(name, "has a name that holds `;`, which parts names; remove it"));
        }
        draft.add(name, &(self.join(";") + if self.len() == 1 { ";" } else { "" }))
    }
}

model! {
    /// A projection matrix, some of whose transitions disperse (Neubert and Caswell 2000).
    StageStructured {
        /// The transitions that stay put.
        stays: Matrix,
        /// Those that disperse.
        moves: Matrix,
        /// Their dispersal.
        kernel: Kernel,
        /// A formula in a stage's density `n` that is 1 at 0. Without it there is only the linear speed.
        crowding: Option<String>,
        /// A name for each stage.
        stages: Option<Vec<String>>,
    }
    theorems: Tangent, Cooperative, TangentBound, GridBarrier;
    example: r#"StageStructured {
    stays: [[0.2, 0.0], [0.4, 0.5]].map(|row| row.map(Parameter::decimal)).into(),
    moves: [[0, 4], [0, 0]].into(),
    kernel: Kernel::wald(3, 4).radial(),
    crowding: Some("1/(1 + n)".into()),
    stages: None,
}"#
}
