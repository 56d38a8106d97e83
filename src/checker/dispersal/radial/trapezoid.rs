//! The mean over θ by quadrature, where the series is too long. With `cos θ = tanh u` it is `∫ f(x·tanh u)·sech u du/π` over the line.
//!
//! `f` is the generating function along a line, or its tilt. Both are power series with no negative coefficient, and `|tanh u| ≤ 1`
//! within π/4 of the real axis. So the trapezoid rule of step `h` is off by at most `3f(x)/(exp(π²/2h) − 1)`, however near `x` is to a ceiling.

use super::{Cumulant, Family, is_negligible, remainder};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

/// The two integrals are taken side by side: that of the generating function, and that of μ times its derivative.
const VALUE: usize = 0;
const SLOPE: usize = 1;

/// `None` if the generating function along a line may be infinite at `x`, or the budget runs out.
pub(super) fn mean<A: Arithmetic>(family: Family, shape: &Real<A>, x: &Real<A>) -> Option<Cumulant<A>> {
    let (bits, top) = (x.bits(), Some(Cumulant::on_line(family, shape, x)).filter(|top| top.value.is_defined())?);
    // `f` is the excess of k̄ over 1, or where that is large k̄ divided by e^shift.
    let shift = (!top.value.is_below(5)).then(|| top.value.upper().held_fixed());
    let shares = |own: &Cumulant<A>| match &shift {
        None => {
            let excess = own.value.expm1();
            [excess.clone(), &own.tilt * (1 + excess)]
        }
        Some(shift) => {
            let share = (&own.value - shift).exp();
            [share.clone(), &own.tilt * share]
        }
    };
    // The peak at θ = 0 exceeds the mean by about the root of this.
    let steepness = if family.has_ceiling() { 1 / (1 - x) + &top.tilt } else { 1 + &top.tilt };
    let lost_bits = steepness.0.exponent().unwrap_or(0).clamp(0, 2 * i64::from(bits)) / 2;
    // exp(π²/2) exceeds 2^7, so each node in a unit of u gains 7 bits.
    let per_unit = (i64::from(bits) + lost_bits + 12) / 7;
    let (step, pi) = (Real::exactly(1.0, bits) / per_unit, Real::pi(bits));
    // Over the nodes from u on, 2e^(−u) sums to this many times e^(−u).
    let (at_top, geometric_sum) = (shares(&top), -2 / (-&step).expm1());
    // The node u = 0 counts half. Each of the others stands for itself and its mirror image.
    let mut terms = shares(&Cumulant { value: Real::int(0), tilt: Real::int(0) }).map(|own| vec![own.scaled(-1)]);
    let (watched, mut total) = (if top.tilt.is_defined() { SLOPE } else { VALUE }, Real::int(0));
    for node in 1..3 * per_unit * i64::from(bits) {
        if !budget::affords(2500) {
            return None;
        }
        // With fall = e^(−u), sech u is 2·fall/damping and tanh u is 1 − 2·fall²/damping.
        let fall = (-node * &step).exp();
        let damping = 1 + fall.square();
        let own = shares(&Cumulant::on_line(family, shape, &(x * (1 - 2 * fall.square() / &damping))));
        // From this node on, sech u is at most 2e^(−u) and `f` at most its value at the top. This is what that overstates at most.
        let weight_left = &geometric_sum * &fall;
        let overstated = [VALUE, SLOPE].map(|k| (&weight_left * (&at_top[k] - &own[k] / &damping)).as_interval());
        if is_negligible(&overstated[watched], &total, bits) {
            let (factor, aliasing) = (2 * &step / &pi, 3 / (pi.square() * per_unit).scaled(-1).expm1());
            let sums = [VALUE, SLOPE].map(|k| &factor * (Real::sum(&terms[k]) + &weight_left * &at_top[k]));
            let errors = [VALUE, SLOPE].map(|k| &factor * overstated[k].abs() + &aliasing * at_top[k].as_interval());
            // The tilt's series bounds the slopes of the value's, term by term. Nothing here bounds the tilt's own slopes.
            let value = &sums[VALUE] + remainder(&errors[VALUE], &errors[SLOPE], shape, x);
            let slope = &sums[SLOPE] + errors[SLOPE].hull(&-&errors[SLOPE]);
            return Some(match shift {
                None => Cumulant::from_excess(&value, &slope),
                Some(shift) => Cumulant { value: shift + value.ln(), tilt: slope / value },
            });
        }
        let sech = 2 * fall / damping;
        total = total + &sech * own[watched].as_interval();
        let is_bounded = total.0.exponent().is_some();
        if !is_bounded {
            return None;
        }
        for (terms, own) in terms.iter_mut().zip(own) {
            terms.push(&sech * own);
        }
    }
    None
}
