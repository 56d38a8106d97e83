//! A problem's equations for Coq, with the user's own names for its species and parameters.

use super::term::{Term, list};
use crate::checker::claim::Direction;
use crate::checker::formula::{Expr, Formula, Leaf};
use crate::checker::number::{Rational, Span};
use crate::checker::problem::Problem;
use crate::checker::system::System;

/// Words that cannot be a name in Coq, or that the theorem itself uses, and that Coq would therefore print with a digit added.
const RESERVED: &str = "as at by cofix else end exists exists2 fix for forall fun if in is let match mod of return then using \
    where with IF Axiom CoFixpoint Definition Fixpoint Hypothesis Parameter Prop SProp Set Theorem Type Variable \
    Falls Rises ahead diffusion directions invader reaction R S O nat nil cons pow IZR \
    state Z0 Zpos Zneg xH xI xO Q2R Rplus Rminus Rmult Rdiv Ropp Rinv";

/// The user's name if Coq can take it as it is. No user's name has a prime, so the stand-in is new.
fn identifier(name: &str, stand_in: String) -> String {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let is_reserved = RESERVED.split_whitespace().any(|word| word == name);
    match (is_plain, is_reserved) {
        (true, false) => name.into(),
        (true, true) => format!("{name}_'"),
        (false, _) => stand_in + "'",
    }
}

struct Equation {
    diffusion: Term,
    reaction: Term,
    ahead: Term,
}

pub(super) struct Equations {
    /// Each with its value.
    parameters: Vec<(String, Term)>,
    species: Vec<String>,
    equations: Vec<Equation>,
    /// What each stand-in for a name means.
    pub renamed: Vec<String>,
}

/// Reads formulas again, with their parameters as slots.
struct Reader<'a> {
    problem: &'a Problem,
    species: Vec<&'a str>,
    parameters: Vec<(&'a str, Rational)>,
    /// If not, each parameter's number is put in, as it must be in an exponent.
    keeps_names: bool,
}

impl Reader<'_> {
    fn text(&self, key: &str) -> Option<&str> {
        self.problem.entries().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    /// The variable after the last species is the second derivative. `None` if a density stands in a divisor or under a root.
    fn formula(&self, text: &str) -> Option<Expr> {
        let mut names = |name: &str| {
            let species = self.species.iter().position(|own| *own == name).map(Expr::species);
            let parameter = self.parameters.iter().enumerate().find(|(_, own)| own.0 == name);
            let parameter = parameter
                .map(|(place, own)| if self.keeps_names { Expr::slot(place) } else { Expr::number(own.1.clone()) });
            let bend = name.ends_with("_xx").then(|| Expr::species(self.species.len()));
            species.or(parameter).or(bend).ok_or_else(String::new)
        };
        let mut slots: Vec<_> = self.parameters.iter().map(|own| Span::point(own.1.clone())).collect();
        let formula = Formula::parse_with(text, &mut names, &mut slots).ok()?;
        (0..self.species.len()).all(|place| !formula.guards_mention(Leaf::Variable(place))).then_some(formula.expr)
    }

    /// A species' diffusion, reaction and density ahead.
    fn parts(&self, place: usize) -> Option<[Expr; 3]> {
        let (model, name) = (self.problem.model(), self.species[place]);
        if let Some(equations) = model.equations_as_system() {
            let (_, diffusion, reaction) = equations.get(place)?;
            // Only a growth law has the letter f. Letter case does not matter in one.
            let law =
                self.text("f").map_or(format!("(r*{name}*(1-{name}))"), |law| format!("({})", law.to_lowercase()));
            let ahead = Expr::number(i64::from(place > 0 && model.is_competition()));
            return Some([self.formula(diffusion)?, self.formula(&reaction.replace('f', &law))?, ahead]);
        }
        let (whole, bend) = (self.formula(self.text(&format!("{name}_t"))?)?, Leaf::Variable(self.species.len()));
        let slope = whole.partial(bend)?;
        let diffusion = if slope.is_constant() { slope } else { slope.expanded()? };
        let reaction = whole.replace(&|leaf| (leaf == bend).then(|| Expr::number(0)));
        Some([diffusion, reaction, self.formula(self.text(&format!("{name}_ahead")).unwrap_or("0"))?])
    }

    fn equations(&self) -> Option<Equations> {
        let named = |(place, (name, value)): (usize, &(&str, Rational))| {
            (identifier(name, format!("parameter{place}")), Term::number(value))
        };
        let parameters: Vec<_> = self.parameters.iter().enumerate().map(named).filter(|_| self.keeps_names).collect();
        let species: Vec<_> =
            self.species.iter().enumerate().map(|(place, name)| identifier(name, format!("species{place}"))).collect();
        let densities: Vec<_> = species.iter().enumerate().map(|(place, name)| Term::density(name, place)).collect();
        let values: Vec<_> = parameters.iter().map(|(name, value)| value.named(name)).collect();
        let equation = |place: usize| {
            let [diffusion, reaction, ahead] = self.parts(place)?.map(|part| Term::of(&part, &densities, &values));
            Some(Equation { diffusion: diffusion?, reaction: reaction?, ahead: ahead? })
        };
        let equations = (0..species.len()).map(equation).collect::<Option<_>>()?;
        let typed = self.species.iter().chain(self.parameters.iter().map(|own| &own.0));
        let shown = species.iter().chain(parameters.iter().map(|own| &own.0));
        // Nothing in these letters can end a comment.
        let letters = |name: &str| name.replace(|c: char| !c.is_alphanumeric() && c != '_', "?");
        let renamed = shown.zip(typed).filter(|(shown, typed)| shown != typed);
        let renamed = renamed.map(|(shown, typed)| format!("{shown} stands for {}", letters(typed))).collect();
        Some(Equations { parameters, species, equations, renamed })
    }
}

impl Equations {
    /// `None` unless they are polynomials with rational coefficients.
    pub fn of(problem: &Problem, system: &System) -> Option<Self> {
        let is_parameter = |key: &str| key != "f" || problem.model().is_typed();
        let is_own = |key: &str| ["_t", "_ahead", "_behind"].iter().any(|suffix| key.ends_with(suffix));
        let parameters = || {
            let entries = problem.entries().filter(|(key, _)| is_parameter(key) && !is_own(key));
            entries.filter_map(|(key, text)| Some((key, text.parse::<Span>().ok()?.lo))).collect()
        };
        let species = || system.species.iter().map(|own| &*own.name).collect();
        [true, false].into_iter().find_map(|keeps_names| {
            Reader { problem, species: species(), parameters: parameters(), keeps_names }.equations()
        })
    }

    fn each(&self, part: impl Fn(&Equation) -> &String) -> Vec<&String> {
        self.equations.iter().map(part).collect()
    }

    /// The system as the theorem shows it, and as the checker's data.
    pub fn written(&self, directions: &[Direction], invader: &[usize]) -> [String; 2] {
        let directions = list(directions.iter().map(|own| if *own == Direction::Rises { "Rises" } else { "Falls" }));
        let invader = list(invader.iter().map(|place| format!("{place}%nat")));
        let parameters: String =
            self.parameters.iter().map(|(name, value)| format!("    let {name} := {} in\n", value.shown)).collect();
        let densities: String =
            self.species.iter().enumerate().map(|(place, name)| format!(" let {name} := w' {place}%nat in")).collect();
        let reactions: Vec<_> = self.equations.iter().map(|own| own.reaction.shown.as_str()).collect();
        let shown = format!(
            "{parameters}    {{| diffusion := {};\n       reaction := fun w' =>{densities}\n         [{}];\n       ahead := {};\n       directions := {directions};\n       invader := {invader} |}}",
            list(self.each(|own| &own.diffusion.shown)),
            reactions.join(";\n          "),
            list(self.each(|own| &own.ahead.shown)),
        );
        let data = format!(
            "{{|\n  diffusion_terms := {};\n  reaction_terms := {};\n  ahead_terms := {};\n  typed_directions := {directions};\n  typed_invader := {invader}\n|}}",
            list(self.each(|own| &own.diffusion.data)),
            list(self.each(|own| &own.reaction.data)),
            list(self.each(|own| &own.ahead.data)),
        );
        [shown, data]
    }
}
