//! What crowding does to the densities that a release can reach. See `theorems/stages`.

use super::block::Block;
use crate::checker::formula::{Expr, Formula, Prover, Sign, SignProof};
use crate::checker::number::{Arithmetic, Interval, Rational, Real, Span, Truth};
use crate::checker::poly::Stretch;

type Number = Real<Interval>;

/// The densities up to the greatest are cut into this many pieces, each 1/128 shorter than the next.
const PIECES: usize = 3000;

/// The formula `crowding(n)`, for all the numbers in its ranges.
pub(crate) struct Crowding<'a> {
    pub formula: &'a Formula,
    pub prover: Prover<'a>,
    slots: Vec<Number>,
}

/// Bounds on a stretch of densities from 0 to `end`.
struct Bounded {
    end: f64,
    crowding: Number,
    /// On `n·crowding(n)`.
    output: Number,
}

/// A box of densities that no solution leaves.
pub(crate) struct Kept {
    /// The densities at which crowding is ever taken.
    pub stretch: Stretch,
    /// A bound on crowding there.
    pub most: Number,
}

impl<'a> Crowding<'a> {
    pub fn new(formula: &'a Formula, spans: &[Span], bits: u32) -> Self {
        let bits = bits.max(128);
        let prover = Prover::new(formula, spans.iter().map(|span| span.real(bits)).collect(), bits);
        Self { formula, prover, slots: spans.iter().map(|span| span.real(53)).collect() }
    }

    pub fn every_density() -> Stretch {
        Stretch::beyond(Rational::ZERO).with_ends([true, false])
    }

    fn output(&self) -> Expr {
        &Expr::variable() * &self.formula.expr
    }

    /// Whether `n·crowding(n)` is defined and never falls, for all `n ≥ 0`. It is continuous at 0, where it needs no slope.
    pub fn always_rises(&self) -> Truth {
        let Some(slope) = self.output().derivative().filter(|_| self.prover.is_defined_at(&Rational::ZERO)) else {
            return Truth::Unknown;
        };
        let proof = self.prover.prove(&slope, Sign::NonNegative, &Stretch::beyond(Rational::ZERO), None);
        // A fall may lie at densities that are never reached, so it disproves nothing.
        Truth::from_proofs(proof == SignProof::Proved, false)
    }

    pub fn is_at_most_one(&self, on: &Stretch) -> bool {
        self.prover.prove(&(&Expr::number(1) - &self.formula.expr), Sign::NonNegative, on, None) == SignProof::Proved
    }

    /// For ever longer stretches, the last of which ends at `greatest`.
    fn bounds(&self, greatest: f64) -> Vec<Bounded> {
        let mut ends: Vec<f64> =
            std::iter::successors(Some(greatest), |end| Some(end - end / 128.0)).take(PIECES).collect();
        ends.reverse();
        let mut all: Vec<Bounded> = Vec::with_capacity(PIECES);
        for end in ends {
            let piece = Real(Interval::new(all.last().map_or(0.0, |last| last.end), end));
            let crowding = self.formula.expr.value(&piece, &self.slots);
            let output = piece * crowding;
            all.push(match all.last() {
                Some(last) => Bounded { end, crowding: last.crowding.max(&crowding), output: last.output.max(&output) },
                None => Bounded { end, crowding, output },
            });
        }
        all
    }

    /// Proves that crowding is positive on a box, and that no solution leaves it. The block has the greatest entries, and a level for each stage.
    ///
    /// Dispersal takes means. So it is enough that `stays·B + moves·G ≤ B`, where `G_j` bounds `n·crowding(n)` on `[0, B_j]`.
    pub fn keeps(&self, block: &Block<Interval>, levels: &[f64]) -> Option<Kept> {
        let disperses = block.dispersers();
        if levels.len() != disperses.len() || !levels.iter().all(|level| level.is_finite() && *level > 0.0) {
            return None;
        }
        let crowded = levels.iter().zip(&disperses).filter(|entry| *entry.1).map(|entry| *entry.0);
        let greatest = crowded.reduce(f64::max)?;
        let stretch = Stretch::closed(Rational::ZERO, Rational::from_double(greatest)?);
        if self.prover.prove(&self.formula.expr, Sign::Positive, &stretch, None) != SignProof::Proved {
            return None;
        }
        let bounds = self.bounds(greatest);
        // Only a stage that does not disperse can lie beyond the last stretch, and its output is not used.
        let output = |level: &f64| match bounds.get(bounds.partition_point(|own| own.end < *level)) {
            Some(own) => own.output.upper().min(&(own.crowding.upper() * Real::exactly(*level, 53))),
            None => Real::undefined(),
        };
        let corner: Vec<Number> = levels.iter().map(|level| Real::exactly(*level, 53)).collect();
        let next = block.step(&corner, &levels.iter().map(output).collect::<Vec<_>>());
        let is_kept = next.iter().zip(&corner).all(|(next, level)| next.le(level).proved());
        let most = bounds.last()?.crowding.upper();
        (is_kept && most.0.exponent().is_some()).then_some(Kept { stretch, most })
    }
}
