//! Bounds on `c̄ = inf Λ(μ)/μ` from single decay rates, for a convex `Λ`.

use crate::checker::number::{Arithmetic, Real};

/// `growth` gives `Λ(μ)` and `μ·Λ′(μ)`. The `decay_rate` encloses the place of the minimum, or is undefined. The `limit` is no less than `c̄`.
pub(crate) fn speed_from_trials<A: Arithmetic>(
    growth: impl Fn(&Real<A>) -> [Real<A>; 2],
    trials: &[Real<A>],
    decay_rate: &Real<A>,
    limit: Option<&Real<A>>,
) -> Real<A> {
    let mut bounds = limit.map_or(Real::int(0).and_above(), |limit| Real::int(0).hull(limit));
    for trial in trials.iter().filter(|trial| trial.is_positive().proved()) {
        let [growth, tilt] = growth(trial);
        // Λ lies above its tangent, so c̄ ≥ Λ′ + (Λ − μΛ′)/μ̄. The first form serves where μ̄ is known, and is written so that little cancels.
        let (speed, intercept) = (&growth / trial, &growth - &tilt);
        let by_tangent = &speed - intercept.clone() * (1 / trial - 1 / decay_rate);
        // With an intercept of 0 or more, Λ/μ is at least Λ′ at every μ, wherever μ̄ lies.
        let by_slope = if intercept.is_negative().disproved() { tilt / trial } else { Real::int(0) };
        let least = if by_tangent.is_defined() { by_tangent.lower().max(&by_slope.lower()) } else { by_slope.lower() };
        bounds = bounds.narrowed(&least.hull(&speed.upper()).as_interval());
    }
    bounds
}
