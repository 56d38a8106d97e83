//! A problem written out for people.

use super::matrix::{cells, rows};
use super::parts::Problem;
use crate::checker::formula::Expr;
use crate::checker::model::{Key, Model, Rule};
use crate::checker::system::{Species, Term};
use crate::checker::text::shortened;
use std::fmt;

/// The characters of a value that are shown. No more rows or entries of a matrix than this can be among them.
const SHOWN: usize = 70;

impl Problem {
    /// Its formulas as they were understood, such as `f(u) = u*(1 - u)`.
    pub(crate) fn as_read(&self) -> Vec<String> {
        if let Some(system) = self.model().is_typed().then(|| self.system()).flatten() {
            let names: Vec<&str> = system.species.iter().map(|own| &*own.name).collect();
            let written = |expr: &Expr| expr.written(&names, self.spans());
            let term = |term: &Term| match term.kernel {
                Some(place) => format!("disperse(kernel {}, {})", place + 1, written(&term.growth.expr)),
                None => format!("({})", written(&term.growth.expr)),
            };
            let equation = |own: &Species| {
                if system.is_recursion() {
                    let terms = own.terms.iter().map(term).collect::<Vec<_>>().join(" + ");
                    return format!(
                        "{0}_next = {terms}, with {0} = {1} ahead",
                        own.name,
                        written(&own.ahead.density())
                    );
                }
                let (name, diffusion, reaction) = (&own.name, written(&own.diffusion), written(&own.reaction.expr));
                format!(
                    "{name}_t = ({diffusion})*{name}_xx + ({reaction}), with {name} = {} ahead",
                    written(&own.ahead.density())
                )
            };
            return system.species.iter().map(equation).collect();
        }
        let law = |key: &Key| match key.rule {
            Rule::Law(variable) => {
                Some(format!("f({variable}) = {}", self.law()?.expr.written(&[variable], self.spans())))
            }
            Rule::Crowding => Some(format!("crowding(n) = {}", self.law()?.expr.written(&["n"], self.spans()))),
            _ => None,
        };
        self.model().keys().iter().filter_map(law).collect()
    }
}

/// The model and its `key=value` words, with long values cut short.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.model())?;
        for (key, value) in self.entries() {
            // Spaces part the entries of a matrix, so commas take their place.
            let is_matrix = self.model() == Model::StageStructured && matches!(key, "stays" | "moves");
            let word = match is_matrix {
                true => rows(value)
                    .take(SHOWN)
                    .map(|row| cells(row).take(SHOWN).collect::<Vec<_>>().join(","))
                    .collect::<Vec<_>>()
                    .join(";"),
                false if self.model() == Model::StageStructured && key == "stages" => {
                    value.split(',').map(str::trim).collect::<Vec<_>>().join(",")
                }
                false => value.split_whitespace().collect(),
            };
            write!(f, " {key}={}", shortened(&word, SHOWN))?;
        }
        Ok(())
    }
}
