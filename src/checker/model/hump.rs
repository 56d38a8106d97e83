//! Hypotheses 2.1 of Weinberger, Kawasaki and Shigesada (2009): the benefit `f` of grazing is one hump on `[0, 1]`.

use super::growth::Law;
use crate::checker::claim::{Condition, Ledger};
use crate::checker::formula::{Expr, Sign, SignProof};
use crate::checker::number::{Arithmetic, Rational, Real, Span, Truth, crossing};
use crate::checker::poly::Stretch;
use std::cmp::Ordering;

const UNIMODAL: &str = "f rises and then falls on [0, 1]";

pub(crate) struct Hump<A> {
    pub conditions: Vec<Condition>,
    /// `u_m`, once `f` is proved to be unimodal. No hypothesis has then been skipped.
    pub peak: Option<Real<A>>,
}

impl<A: Arithmetic> Hump<A> {
    pub(super) fn new(law: &Law<A>, mut ledger: Ledger) -> Self {
        let peak = examine(law, &mut ledger);
        Self { conditions: ledger.conditions, peak }
    }

    /// `u_m`, if all of Hypotheses 2.1 hold.
    pub fn proved(&self) -> Option<&Real<A>> {
        self.peak.as_ref().filter(|_| self.conditions.iter().all(|condition| condition.truth.proved()))
    }
}

fn examine<A: Arithmetic>(law: &Law<A>, ledger: &mut Ledger) -> Option<Real<A>> {
    let unit = Stretch::closed(Rational::ZERO, Rational::ONE);
    let closes = law.vanishes_at_one(ledger);
    law.declines_beyond_one(ledger);
    // f(u)/u tends to f′(0), which so bounds it. A hump has f′(0) > 0.
    let opens = ledger.less("0 < f'(0)", &Real::int(0), &law.rate());
    ledger.was_at(Rational::ZERO);
    let slope = law.slope.as_ref()?;
    ledger.always(
        "f(u)/u decreases: u*f'(u) <= f(u) on [0, 1]",
        &law.prover,
        [&(&Expr::variable() * slope), &law.f],
        Sign::NonNegative,
        &unit,
    );
    opens.and(closes)?;

    let mut candidates: Vec<_> = ledger.claimed_witness(UNIMODAL).cloned().into_iter().collect();
    let peak = law
        .prover
        .is_defined_on(&unit)
        .then(|| exact_peak(law, slope, &mut candidates).or_else(|| enclosed_peak(law, slope, &mut candidates)))
        .flatten();
    let rises_again = |u: &Rational| {
        let before = || law.prover.prove(slope, Sign::NonNegative, &Stretch::closed(Rational::ZERO, u.clone()), None);
        u.sign().is_gt()
            && unit.contains(u)
            && law.at(slope, u).is_positive().proved()
            && matches!(before(), SignProof::Refuted(_))
    };
    let witness = candidates.into_iter().filter(|_| peak.is_none()).find(rises_again);
    ledger.fact(UNIMODAL, Truth::from_proofs(peak.is_some(), witness.is_some()));
    witness.into_iter().for_each(|u| ledger.was_at(u));
    peak
}

/// For a rational function: the sign of `f′` changes once. Its other zeros do no harm.
fn exact_peak<A: Arithmetic>(law: &Law<A>, slope: &Expr, candidates: &mut Vec<Rational>) -> Option<Real<A>> {
    let signs = law.prover.signs(slope, &Stretch::closed(Rational::ZERO, Rational::ONE).with_ends([true, false]))?;
    let fall = signs.point_where(Ordering::Less)?;
    if let Some(rise) = signs.samples.iter().find(|own| own.at > *fall && own.sign.is_gt()).map(|own| &own.at) {
        candidates.push(rise.clone());
        return None;
    }
    let root = signs.roots.iter().rfind(|root| root.compare(fall).is_lt())?;
    Some(root.clone().refined(law.bits)?.real(law.bits))
}

/// `f′ > 0` up to a short interval, `f″ < 0` on it, and `f′ < 0` after it.
fn enclosed_peak<A: Arithmetic>(law: &Law<A>, slope: &Expr, candidates: &mut Vec<Rational>) -> Option<Real<A>> {
    let [zero, half, one] = [0, 1, 2].map(|halves| Real::rational(&Rational::ratio(halves, 2), law.bits));
    // This is u_m only once the rest is proved.
    let peak = crossing(|u| -law.value(slope, u), &zero, &half, Some(&one));
    let (fall, bend) = (-slope, -&slope.derivative()?);
    for share in [64, 1 << 14, 1 << 26] {
        let margin = peak.lower().min(&(1 - peak.upper())) / share;
        let (lo, hi) = (&peak + margin.hull(&-&margin)).enclosure().to_decimals(4 + share.ilog10());
        let Span { lo, hi } = format!("{lo}..{hi}")
            .parse()
            .ok()
            .filter(|span: &Span| span.lo.sign().is_gt() && span.hi < Rational::ONE && !span.is_point())?;
        let (before, after) = (
            Stretch::closed(Rational::ZERO, lo.clone()),
            Stretch::closed(hi.clone(), Rational::ONE).with_ends([true, false]),
        );
        let proves = |expr, on: &Stretch| law.prover.prove(expr, Sign::Positive, on, None) == SignProof::Proved;
        if !proves(slope, &before) {
            candidates.push(lo);
        } else if !proves(&fall, &after) {
            if let SignProof::Refuted(point) = law.prover.prove(&fall, Sign::NonNegative, &after, None) {
                candidates.push(point.lo);
            }
        } else if proves(&bend, &Stretch::closed(lo, hi)) {
            return Some(peak);
        }
    }
    None
}
