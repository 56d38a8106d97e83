//! Findings about single numbers, at as much precision as they need.

use super::question::{MOST_BITS, Question};
use super::registry;
use crate::checker::budget;
use crate::checker::claim::{Findings, Scope};
use crate::checker::model::{Inputs, Model};
use crate::checker::number::{Arithmetic, Interval, Precise, Real, Truth, with_finder};
use crate::checker::theorem::comparison::Comparison;

impl Question<'_> {
    /// What is proved once the demand is settled or, without one, once the words are decided and the values narrow.
    #[inline]
    pub fn point(&self) -> Findings {
        let digits = self.effort.digits;
        match self.demand {
            Some(demand) => self.climb(self.effort.most_bits, |findings| demand(findings) != Truth::Unknown),
            None => self.climb(self.effort.most_bits, |findings| findings.is_settled(digits)),
        }
    }

    /// Climbs from 53-bit intervals through exact rationals and ever more bits, until `enough` or the budget is reached.
    pub fn climb(&self, most_bits: u32, enough: impl Fn(&Findings) -> bool) -> Findings {
        let comparison = self.comparison();
        let compared = |mut findings| {
            if let Some(comparison) = &comparison {
                comparison.apply(&mut findings);
            }
            findings
        };
        let mut findings = compared(self.pass::<Interval>(53));
        if enough(&findings) {
            return findings;
        }
        // A digit is worth less than 10/3 bits, and 64 more absorb the rounding on the way.
        let needed = (self.effort.digits * 10 / 3 + 64).max(128);
        let most_bits = most_bits.min(self.useful_bits(needed));
        let mut bits = needed.min(most_bits);
        while bits >= 64 {
            let rung = budget::within(budget::left() / 8 * 7, || compared(self.pass::<Precise>(bits)));
            // A pass that was cut short is true, but may know less than the one before.
            if rung.ran_out || rung.result.decided_words() < findings.decided_words() {
                break;
            }
            findings = rung.result;
            // Four times the bits cost some ten times as much.
            if bits == most_bits || enough(&findings) || budget::left() / 10 < rung.spent {
                break;
            }
            bits = (4 * bits).min(most_bits);
        }
        findings
    }

    /// What the box and the barriers in the evidence prove, if the scope has a use for them.
    #[inline]
    pub(super) fn comparison(&self) -> Option<Comparison> {
        match self.effort.scope {
            Scope::Hypotheses(_) | Scope::Value(_) => None,
            _ => budget::sparing(|| Comparison::check(self.problem, self.spans, self.evidence, self.effort.scope)),
        }
    }

    /// One pass over the theorems and values, in one arithmetic.
    #[inline]
    pub(super) fn pass<A: Arithmetic>(&self, bits: u32) -> Findings {
        self.pass_with::<A>(&self.spans.iter().map(|span| span.real(bits)).collect::<Vec<_>>(), bits)
    }

    pub(super) fn pass_with<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> Findings {
        budget::spend(1500 + 30 * slots.len() as u64);
        let inputs = Inputs {
            spans: self.spans,
            slots,
            kernels: self.problem.kernels(),
            law: self.problem.law(),
            system: self.problem.model().is_typed().then(|| self.problem.system()).flatten(),
            life_cycle: self.problem.life_cycle(),
            evidence: self.evidence,
            claimed_witnesses: self.claimed_witnesses,
            bits,
        };
        let study = || registry::study(self.problem.model(), &inputs, self.effort.scope);
        let mut findings = with_finder(self.effort.root_finder, study);
        findings.note_neutrality();
        findings.unsure |= budget::is_spent();
        findings
    }

    /// Long kernels and large matrices are costly at every precision, and the sign of a formula, or a growth rate in a patchy habitat, seldom waits on more bits.
    fn useful_bits(&self, needed: u32) -> u32 {
        let problem = self.problem;
        let (model, for_formulas) = (problem.model(), 512.max(needed + 256));
        match problem.kernels().iter().map(|kernel| kernel.term_count()).sum::<usize>() {
            _ if problem.life_cycle().link_count() > 4000 => 53,
            ..=100 if model == Model::StageStructured => for_formulas,
            _ if problem.kernels().is_empty() && problem.law().is_some() => for_formulas,
            _ if model.is_typed() || model == Model::Patchy => for_formulas,
            0..=12 => MOST_BITS,
            13..=100 => 2048.max(needed),
            101..=1000 => 512,
            1001..=10_000 => 128,
            _ => 53,
        }
    }
}
