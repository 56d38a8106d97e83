//! The leading edge of the two Beverton-Holt models, which differ only in the resident's growth.

use super::{Dynamics, Inputs};
use crate::checker::claim::{Condition, Findings, Ledger, LemmaId, Measured, Note, Quantity};
use crate::checker::dispersal::{Kernel, Spread, compare_at_infinity};
use crate::checker::number::{Arithmetic, Enclosure, Real, Span, Truth};
use std::cell::OnceCell;
use std::cmp::Ordering;

/// The keys that are numbers come first. Any later range is in a kernel.
const NUMBERS: usize = 4;

pub(crate) struct Generations<'a, A> {
    pub rho1: Real<A>,
    pub rho2: Real<A>,
    pub alpha1: Real<A>,
    pub alpha2: Real<A>,
    pub k1: Kernel<'a, A>,
    pub k2: Kernel<'a, A>,
    pub spans: &'a [Span],
    /// Over ranges, `k1` with every number at the end of its range that spreads fastest.
    widest: Option<Kernel<'a, A>>,
    /// `R = (1 + ρ1) / (1 + α1ρ1)`, by which a rare invader multiplies.
    multiplication: Real<A>,
    /// Present once the invasion is proved.
    pub spread: Option<Spread<A>>,
    /// `ln(k̄1(μ̄) / k̄2(μ̄))`.
    log_advantage: OnceCell<Real<A>>,
}

/// Which side of `Λ = R·k̄1/k̄2` a bound is claimed to lie on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Below,
    Above,
}

impl<'a, A: Arithmetic> Generations<'a, A> {
    pub(super) fn new(inputs: &Inputs<'a, A>) -> Self {
        let [rho1, rho2, alpha1, alpha2] = inputs.numbers::<NUMBERS>();
        let [k1, k2] = [0, 1].map(|index| inputs.kernels[index].with(inputs.slots, inputs.bits));
        // R − 1, in a form that does not cancel where R is near 1.
        let gain = (1 - &alpha1) / (&alpha1 + 1 / &rho1);
        let spread = alpha1.lt(&Real::int(1)).proved().then(|| k1.spread(&gain));
        let has_rising_ranges =
            !inputs.kernels[0].has_range_in_formula && inputs.spans[NUMBERS..].iter().any(|span| !span.is_point());
        Self {
            rho1,
            rho2,
            alpha1,
            alpha2,
            k1,
            k2,
            spans: inputs.spans,
            widest: has_rising_ranges.then(|| {
                let fastest = |(place, slot): (usize, &Real<A>)| match inputs.kernels[0].slope(place) {
                    Some(Ordering::Less) => slot.lower(),
                    _ => slot.upper(),
                };
                inputs.kernels[0].with(&inputs.slots.iter().enumerate().map(fastest).collect::<Vec<_>>(), inputs.bits)
            }),
            multiplication: 1 + gain,
            spread,
            log_advantage: OnceCell::new(),
        }
    }

    /// Records how `bound` compares with `Λ`: at μ̄, or for all large μ if μ̄ = ∞. Each case has its own label.
    /// Both generating functions must be finite there. `None` if the comparison has no meaning yet.
    pub(in crate::checker) fn compare(
        &self,
        ledger: &mut Ledger,
        [at_decay_rate, at_infinity]: [&'static str; 2],
        bound: &Real<A>,
        side: Side,
    ) -> Option<()> {
        let mut record = |label, bound: &Real<A>, ratio: &Real<A>| {
            let (left, right) = if side == Side::Below { (bound, ratio) } else { (ratio, bound) };
            ledger.at_most(label, left, right);
        };
        let r = &self.multiplication;
        match (self.spread.as_ref()?, self.k1.gaussian().zip(self.k2.gaussian())) {
            (Spread::LongestStep(_), _) => {
                let [invader, resident] = compare_at_infinity(r, &self.k1, bound, &self.k2);
                // Which term leads may change from point to point, so these have no slopes.
                record(at_infinity, &resident.as_interval(), &invader);
                // At a point where the kernels are one, the sides are the two factors themselves.
                if !self.kernels_differ() {
                    let sides = if side == Side::Below { [bound, r] } else { [r, bound] };
                    ledger.also_had(sides.map(Real::enclosure));
                }
            }
            // Intervals never settle a tie, so the two cases that have a closed form use it.
            _ if self.k1.is_same_as(&self.k2) => record(at_decay_rate, bound, r),
            // For Gaussians ln k̄ is σ²μ²/2, and σ1²μ̄²/2 = ln R.
            (_, Some((own, other))) => record(at_decay_rate, bound, &r.pow(&(2 - (other / own).square()))),
            (Spread::Pulled { speed, decay_rate }, _) => {
                let log = self.log_advantage.get_or_init(|| {
                    // At μ̄, ln(R·k̄1) = c̄μ̄. That form survives a pole of k̄1 next to μ̄.
                    let own = Some(self.k1.log_generating(decay_rate)).filter(Real::is_defined);
                    own.unwrap_or_else(|| speed * decay_rate - r.ln()) - self.k2.log_generating(decay_rate)
                });
                if Real::int(1 << 30).lt(log).proved() {
                    // Λ is too large to write down.
                    let above = (bound / r).max(&Real::int(1)).ln().lt(log);
                    ledger.fact(at_decay_rate, if side == Side::Below { above } else { !above });
                } else {
                    record(at_decay_rate, bound, &(r * log.exp()));
                }
            }
            (Spread::Unbounded | Spread::Unsure(_), _) => return None,
        }
        Some(())
    }

    /// For a bounded `k1`: whether the kernels are proved to differ at every point, in their variances or their leading terms.
    fn kernels_differ(&self) -> bool {
        let one = Real::int(1);
        let differ_at_infinity = || {
            let [first, second] = compare_at_infinity(&one, &self.k1, &one, &self.k2);
            first.equals(&second).disproved()
        };
        self.spans.iter().all(Span::is_point) || self.k1.differs_from(&self.k2) || differ_at_infinity()
    }

    /// Whether both generating functions are finite for every μ.
    pub fn has_entire_kernels(&self) -> Truth {
        Truth::from(self.k1.form().is_finite_everywhere() && self.k2.form().is_finite_everywhere())
    }
}

impl<A: Arithmetic> Dynamics for Generations<'_, A> {
    fn criterion(&self) -> Condition {
        Condition::less("alpha1 < 1", &self.alpha1, &Real::int(1))
    }

    fn linear_speed(&self, out: &mut Findings) {
        if let Some(spread) = &self.spread {
            out.report(Quantity::LinearSpeed, speed_of(spread));
            out.rests_on(LemmaId::LinearSpeed);
        }
    }

    fn details(&self, out: &mut Findings) {
        report_decay_rate(self.spread.as_ref(), out);
        out.note(
            Note::WalkKeepsParity,
            Truth::from(self.spread.is_some()).and(self.k1.form().keeps_parity(self.spans)),
        );
    }

    /// The invader does no worse than among residents at capacity, and no better than alone.
    fn speed_bounds(&self, linear_speed: Option<&Measured>) -> [Option<Measured>; 2] {
        let alone = speed_of(&self.widest.as_ref().unwrap_or(&self.k1).spread(&self.rho1.upper()));
        [linear_speed.cloned(), Some(alone)]
    }
}

pub(super) fn speed_of<A: Arithmetic>(spread: &Spread<A>) -> Measured {
    spread.speed().map_or(Enclosure::INFINITY.into(), Measured::from)
}

pub(super) fn report_decay_rate<A: Arithmetic>(spread: Option<&Spread<A>>, out: &mut Findings) {
    match spread {
        Some(Spread::Pulled { decay_rate, .. }) => out.report(Quantity::DecayRate, decay_rate),
        Some(Spread::LongestStep(_)) => out.report(Quantity::DecayRate, Enclosure::INFINITY),
        Some(Spread::Unsure(_)) => out.unsure = true,
        Some(Spread::Unbounded) | None => {}
    }
}
