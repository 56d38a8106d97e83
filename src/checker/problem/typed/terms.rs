//! Reads the equation of a recursion as terms that disperse or stay.

use super::{ErrorKind, InputError, Reader, constant_slope};
use crate::checker::dispersal::{KernelForm, inside_bracket};
use crate::checker::formula::{Expr, FUNCTIONS, Formula, Leaf};
use crate::checker::limits;
use crate::checker::system::Term;
use crate::checker::text::quoted;
use std::collections::BTreeMap;

pub(super) const DISPERSE: &str = "disperse";

/// What stands for a dispersed term while the rest of its equation is read. It is too long to be a user's name.
pub(super) fn placeholder(index: usize) -> String {
    format!("{DISPERSE}{index:_>0$}", limits::NAME_LENGTH)
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

/// The text as its words, numbers and single other characters.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let length =
            if is_in_name(first) { text.find(|c| !is_in_name(c)).unwrap_or(text.len()) } else { first.len_utf8() };
        let (token, rest) = text.split_at(length);
        text = rest;
        Some(token)
    })
}

/// The text before and after its first comma outside brackets.
fn arguments(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0;
    let is_parting = |c: char| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    };
    text.split_once(is_parting)
}

impl Reader<'_> {
    /// Whether a parameter's value is meant as a kernel.
    pub(super) fn is_kernel(&self, text: &str) -> bool {
        let is_name = |word: &str| word.starts_with(char::is_alphabetic) && !FUNCTIONS.contains(&word);
        self.suffix == "_next" && text.contains('(') && tokens(text).any(is_name)
    }

    /// One term for each kernel that the equation uses, and one for what stays.
    pub(super) fn terms(&mut self, key: &str, species: usize) -> Result<Vec<Term>, InputError> {
        let fault = |text: &str| InputError::about(key, text);
        let (mut rest, mut outer, mut dispersed) = (self.texts[key], String::new(), Vec::new());
        while let Some(token) = tokens(rest).next() {
            rest = &rest[token.len()..];
            if token != DISPERSE {
                outer.push_str(token);
                continue;
            }
            let call = rest.trim_start().strip_prefix('(').and_then(inside_bracket);
            let Some(((kernel, growth), after)) = call.and_then(|(inside, after)| Some((arguments(inside)?, after)))
            else {
                return Err(fault("must write each dispersal as disperse(KERNEL, formula)"));
            };
            if tokens(growth).any(|token| token == DISPERSE) {
                return Err(fault(
                    "disperses twice in one generation, which is outside this model; give the second step a stage of its own",
                ));
            } else if dispersed.len() == limits::SPECIES {
                return Err(fault(&format!(
                    "disperses more than {} terms; merge those with the same kernel",
                    limits::SPECIES
                )));
            }
            outer.push_str(&format!(" {} ", placeholder(dispersed.len())));
            dispersed.push((self.kernel(key, kernel.trim())?, self.part(key, growth, Some(species), 0)?));
            rest = after;
        }
        let (whole, first) = (self.part(key, &outer, Some(species), dispersed.len())?, self.species.len());

        // A formula whose slope in each dispersed term is constant is the sum of those multiples, plus what stays.
        let stays =
            whole.replace(&|leaf| matches!(leaf, Leaf::Variable(index) if index >= first).then(|| Expr::number(0)));
        let mut terms = BTreeMap::from([(None, stays.clone())]);
        for (index, (kernel, growth)) in dispersed.into_iter().enumerate() {
            let Some(factor) = constant_slope(&whole, Leaf::Variable(first + index)) else {
                return Err(fault(
                    "must hold disperse(…) only times a constant; growth after dispersal is outside this model, so count the population just after it has dispersed",
                ));
            };
            // Dispersal is linear, so a constant factor moves inside it, and terms with one kernel add up.
            let earlier = terms.remove(&Some(kernel)).unwrap_or(stays.with_expr(Expr::number(0)));
            terms
                .insert(Some(kernel), earlier.with_expr(&earlier.expr + &(&factor * &growth.expr)).guarded_by(&growth));
        }
        // A term that is zero is dropped, but not the conditions under which it was defined.
        let guards = terms.values().fold(Formula::from(Expr::number(0)), Formula::guarded_by);
        terms.retain(|_, growth| !growth.expr.is_identically_zero());
        if terms.is_empty() {
            terms.insert(None, guards.clone());
        }
        Ok(terms
            .into_iter()
            .map(|(kernel, growth)| Term { species, kernel, growth: guards.with_expr(growth.expr) })
            .collect())
    }

    /// The place of a kernel that an equation names, or writes out.
    fn kernel(&mut self, equation: &str, text: &str) -> Result<usize, InputError> {
        let (key, written) = match self.texts.get(text) {
            Some(value) if self.is_kernel(value) => (text, *value),
            Some(_) => {
                return Err(InputError::about(text, "must be a kernel, like gaussian(1), as `disperse` uses it"));
            }
            None if text.contains('(') => (equation, text),
            None => {
                return Err(InputError::about(
                    equation,
                    format!(
                        "uses the kernel {}, which has no value; give it one, like {text}=gaussian(1)",
                        quoted(text)
                    ),
                ));
            }
        };
        self.used.insert(key.into());
        // Each range that is written out is a number of its own, so only a named kernel or one without any is shared.
        if let Some(place) = self.kernels.iter().position(|(own, _)| own == text && !text.contains("..")) {
            return Ok(place);
        }
        // A single number is put in where it is a weight or a whole argument. Within a formula, the formula's reader looks it up.
        let words: Vec<_> = tokens(written).collect();
        let is_visible = |word: &&&str| !word.trim().is_empty();
        let (mut numbers, mut depth, mut is_in_radial) = (String::with_capacity(written.len()), 0, false);
        for (place, word) in words.iter().enumerate() {
            let before = || words[..place].iter().rfind(is_visible).copied();
            let after = || words[place + 1..].iter().find(is_visible).copied();
            if depth == 0 {
                is_in_radial = *word == "(" && before().is_some_and(|name| name.eq_ignore_ascii_case("radial"));
            }
            depth += i32::from(*word == "(") - i32::from(*word == ")");
            // A parameter may share its name with a kernel, as `gamma` often does.
            let value = self.parameters.get(word).filter(|_| after() != Some("("));
            if value.is_some() {
                self.used.insert(word.to_string());
            }
            let is_whole = || {
                let context = (depth - i32::from(is_in_radial), before(), after());
                let is_weight = matches!(context, (0, None | Some("+" | "("), Some("*")));
                let is_argument = matches!(context, (1, Some("(" | "," | ":"), Some(")" | "," | ":")));
                is_weight || is_argument
            };
            match value.and_then(Expr::as_number).filter(|_| is_whole()) {
                Some(number) => numbers.push_str(&number.to_string()),
                None => numbers.push_str(word),
            }
            if numbers.len() > limits::PROBLEM_BYTES {
                return Err(InputError::about(key, "is too long with its parameters put in; shorten them")
                    .of_kind(ErrorKind::TooLarge));
            }
        }
        let form = KernelForm::parse_with(&numbers, &mut self.spans, &|name| self.parameters.get(name).cloned());
        self.owners.resize(self.spans.len(), key.to_string().into());
        let lead = if key == equation { "has a kernel that " } else { "" };
        self.kernels.push((text.into(), form.map_err(|fault| InputError::about(key, format!("{lead}{fault}")))?));
        Ok(self.kernels.len() - 1)
    }
}
