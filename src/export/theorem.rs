//! One theorem for Coq: what it says exists, its clauses, and the computation that proves each.

use super::term::{list, rational, real};
use crate::checker::number::{Bound, Enclosure, Rational};

const HEAD: &str =
    "(** Written by lindet. The theorem at the end is what is claimed, and Statement.v defines its terms. *)

Require Import PrimInt63 Reals List QArith Qreals.
From Bignums Require Import BigZ.
From Lindet Require Import Statement Formulas Systems Checker Evidence.
Import ListNotations.
Open Scope Q_scope.
";

/// A speed that the theorem says exists.
#[derive(Clone, Copy)]
pub(super) struct Speed {
    pub name: &'static str,
    /// The pair of rationals that it is computed from.
    pub pair: &'static str,
}

pub(super) const LINEAR: Speed = Speed { name: "c_linear", pair: "(linear equations)" };
pub(super) const LOWER: Speed = Speed { name: "c_lower", pair: "(pace_of lower)" };
pub(super) const UPPER: Speed = Speed { name: "c_upper", pair: "(pace_of upper)" };

#[derive(Default)]
pub(super) struct Theorem {
    pub definitions: String,
    /// Each thing that is said to exist, and what it is.
    pub witnesses: Vec<(&'static str, String)>,
    /// The report's claims that it leaves out.
    pub omitted: Vec<&'static str>,
    /// What each stand-in for a user's name means.
    pub renamed: Vec<String>,
    clauses: Vec<Clause>,
}

struct Clause {
    statement: String,
    /// In words, which `check` prints if the test fails.
    meaning: String,
    /// A boolean, and the proved lemma that takes it to the statement.
    test: String,
    lemma: String,
}

impl Theorem {
    pub fn claim(&mut self, statement: String, meaning: &str, test: String, lemma: String) {
        self.clauses.push(Clause { statement, meaning: meaning.replace(' ', "_"), test, lemma });
    }

    /// For a lemma whose arguments are those of its test.
    pub fn checked(&mut self, statement: String, meaning: &str, test: &str, arguments: &str) {
        self.claim(
            statement,
            meaning,
            format!("{test} equations {arguments}"),
            format!("{test}_sound equations {arguments}"),
        );
    }

    pub fn state(&mut self, name: &'static str, densities: &[Rational]) {
        self.definitions += &format!("Definition {name}_data : list Q := {}.\n", list(densities.iter().map(rational)));
    }

    pub fn some_state(&mut self, name: &'static str, densities: &[Rational]) {
        self.state(name, densities);
        self.witnesses.push((name, format!("(state_of {name}_data)")));
    }

    pub fn some_speed(&mut self, speed: Speed) {
        self.witnesses.push((speed.name, format!("(speed_of {})", speed.pair)));
    }

    /// A claim that no real number meets.
    fn impossible(&mut self, meaning: &str) {
        self.claim("False".into(), meaning, "false".into(), "Bool.diff_false_true".into());
    }

    pub fn at_least(&mut self, Speed { name, pair }: Speed, bounds: &Enclosure, what: &str) {
        if bounds.lower() == Bound::Infinity {
            self.impossible(&format!("{what} is infinite"));
        } else if let Some(lo) = bounds.lo() {
            let (test, lemma) = (
                format!("compared at_most ({}, 1) {pair}", rational(&lo)),
                format!("at_least_speed {}%Q {pair}", rational(&lo)),
            );
            self.claim(format!("{} <= {name}", real(&lo)), &format!("{what} is at least its lower bound"), test, lemma);
        }
    }

    pub fn at_most(&mut self, Speed { name, pair }: Speed, bounds: &Enclosure, what: &str) {
        if bounds.upper() == Bound::NegativeInfinity {
            self.impossible(&format!("{what} is minus infinity"));
        } else if let Some(hi) = bounds.hi() {
            let (test, lemma) = (
                format!("compared at_most {pair} ({}, 1)", rational(&hi)),
                format!("at_most_speed {}%Q {pair}", rational(&hi)),
            );
            self.claim(format!("{name} <= {}", real(&hi)), &format!("{what} is at most its upper bound"), test, lemma);
        }
    }

    pub fn written(&self, model: &str) -> String {
        let lemma = |own: &Clause| {
            format!("Lemma {} : {} = true. Proof. vm_cast_no_check (eq_refl true). Qed.\n", own.meaning, own.test)
        };
        let (names, witnesses): (Vec<_>, Vec<_>) = self.witnesses.iter().cloned().unzip();
        let statements: Vec<_> = self.clauses.iter().map(|own| own.statement.as_str()).collect();
        let proofs = self.clauses.iter().rev().map(|own| format!("({} {})", own.lemma, own.meaning));
        let key: String = self.renamed.iter().map(|meaning| format!("(* In this theorem, {meaning}. *)\n")).collect();
        format!(
            "{HEAD}\n{}\n{}\nOpen Scope R_scope.\n\nTheorem report :\n  let model :=\n{model} in\n  exists {},\n    {}.\nProof.\n  intros model. change model with (system_of equations).\n  exists {}.\n  exact {}.\nQed.\n\n{key}(* Not in this theorem: {}. *)\n",
            self.definitions,
            self.clauses.iter().map(lemma).collect::<String>(),
            names.join(" "),
            statements.join(" /\\\n    "),
            witnesses.join(", "),
            proofs.reduce(|rest, own| format!("(conj {own}\n    {rest})")).unwrap_or_default(),
            [&self.omitted[..], &["any other claim that no clause states (contained, the criterion, equilibria, notes, other theorems)"]].concat().join(", "),
        )
    }
}
