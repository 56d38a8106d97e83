//! The hypotheses of [`Ray`] in a patchy habitat. See `theorems/ray`.

use super::{Hypotheses, Ray};
use crate::checker::claim::Ledger;
use crate::checker::model::Dynamics;
use crate::checker::model::patchy::Patchy;
use crate::checker::model::patchy_ray::PeriodicRay;
use crate::checker::number::{Arithmetic, Real, Truth};

const RESPONDS: &str = "the native's response phi2 to the leading edge phi1 is positive";
const AT_BEGINNING: &str = "gamma_e*phi2/phi1 <= 1 where a good patch begins";
const AT_END: &str = "gamma_e*phi2/phi1 <= 1 where a good patch ends";
const INSIDE: &str = "gamma_e*phi2/phi1 <= 1 inside both patches";

impl<A: Arithmetic> Hypotheses<Patchy<'_, A>> for Ray {
    fn examine(model: &Patchy<A>, ledger: &mut Ledger) -> Option<()> {
        let (contest, one) = (&model.invasion, Real::int(1));
        ledger.equal("g2 = 1", &contest.resident.capacity, &one)?;
        ledger.record(model.criterion())?;
        let (invader, native) = (&contest.rare, &contest.resident);
        // γe·γ, where γ = max(γn, 1/γe).
        let pressure = (&invader.suffering * &native.suffering).max(&one);
        let is_uniform = invader
            .capacity
            .equals(&one)
            .and(invader.diffusion[1].equals(&one))
            .and(native.diffusion[0].equals(&native.diffusion[1]));
        if is_uniform.proved() {
            // Both functions are constant, μ̄² = 1 − γe and μ̄c̄ = 2μ̄². In fractions this settles the tie of Theorem 2.1.
            let recovery = (1 - &invader.suffering) * (2 - &native.diffusion[0]) + &native.rate;
            ledger.fact(RESPONDS, recovery.is_positive())?;
            let ratio = &native.rate * pressure / recovery;
            // The ratio is the same everywhere.
            let (begins, ends) = (ledger.at_most(AT_BEGINNING, &ratio, &one), ledger.at_most(AT_END, &ratio, &one));
            begins.and(ends)?;
            return ledger.fact(INSIDE, Truth::True);
        }
        let ray = match PeriodicRay::new(contest, model.spread()?, &pressure) {
            Ok(ray) => ray,
            Err(truth) => return ledger.fact(RESPONDS, truth),
        };
        ledger.fact(RESPONDS, Truth::True);
        let begins = ledger.at_most(AT_BEGINNING, &ray.ratio_at_beginning(), &one);
        let ends = ledger.at_most(AT_END, &ray.ratio_at_end(), &one);
        begins.and(ends)?;
        ledger.fact(INSIDE, ray.holds_inside())
    }
}
