//! `radial(wald)` next to the end of its domain, where μ̄ often lies, from complete elliptic integrals.
//!
//! With `s = √(1 − x·cos θ)` and `J_n` the mean of `s^n`, `k̄ = e^shape · Σ (−shape)^n·J_n/n!`.

use super::{Cumulant, remainder};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

/// `None` unless `x` is just below 1, or at it, and the shape is small. Otherwise the sum would cancel.
pub(super) fn wald<A: Arithmetic>(shape: &Real<A>, x: &Real<A>) -> Option<Cumulant<A>> {
    let bits = i64::from(x.bits());
    let is_near_end = Real::int(19).lt(&(20 * x)).and(x.le(&Real::int(1)));
    if !is_near_end.and((26 * shape).le(&Real::int(bits))).proved() {
        return None;
    }
    let gap = (1 - x) * (1 + x);
    let is_at_end = gap.is_zero().proved();
    if !is_at_end && !x.lt(&Real::int(1)).proved() {
        // The value rises with x, and the tilt may be infinite.
        if x.lower().equals(&x.upper()).proved() {
            return None;
        }
        let [low, high] = [x.lower(), x.upper()].map(|end| wald(shape, &end));
        return Some(Cumulant { value: low?.value.hull(&high?.value), tilt: Real::undefined() });
    }
    // J_(−1) and J_1 are monotone in x, as powers of s are convex or concave in s². Their ends are far tighter than the whole.
    let at = |x: &A| {
        let [low, high] = [Real(x.lower()), Real(x.clone()).upper()].map(|end| first_means(&end));
        FirstMeans { inverse: low.inverse.hull(&high.inverse), first: low.first.hull(&high.first) }
    };
    // x·dJ_n/dx is n·(J_n − J_(n−2))/2, and J_(−3) is J_1/(1 − x²).
    let inverse = x.0.chain(
        |x| at(x).inverse.0,
        |inverse| ((at(&x.as_interval().0).first / &gap - Real(inverse.clone())) / (2 * x)).0,
    );
    let first = x.0.chain(|x| at(x).first.0, |first| ((Real(first.clone()) - Real(inverse.clone())) / (2 * x)).0);
    // J_(n−2), J_(n−1), J_n and J_(n+1).
    let mut means = [Real(inverse), Real::int(1), Real(first), Real::int(1)];
    let (mut values, mut tilts) = (Vec::new(), Vec::new());
    let (mut factor, mut bound) = (Real::int(1), Real::int(1));
    for n in 1..4 * bits {
        if !budget::affords(150) {
            return None;
        }
        factor = -factor * shape / n;
        bound = bound * shape.as_interval() * 3 / (2 * n);
        // As s < 3/2, from here on each term, its tilt and their slopes are at most n² times this bound, and those halve.
        let rest = 2 * n * n * &bound;
        if (6 * shape + 4).le(&Real::int(n)).proved() && (&rest / shape).is_below(-bits - 4) {
            let rest = remainder(&rest, &rest, shape, x);
            let own = Cumulant::from_excess(&(Real::sum(&values) + &rest), &(Real::sum(&tilts) + rest));
            return Some(Cumulant { value: shape + own.value, tilt: own.tilt });
        }
        let [earlier, last, own, next] = means;
        values.push(&factor * &own);
        tilts.push((&factor * n * (&own - &earlier)).scaled(-1));
        // The recurrence of Legendre's functions: (n + 2)·J_(n+2) = (2n + 2)·J_n − n(1 − x²)·J_(n−2).
        // At x = 1, J_(−1) is infinite, but only as a logarithm, so its product with 1 − x² tends to 0.
        let damped = if is_at_end { Real::int(0) } else { &gap * earlier };
        let later = ((2 * n + 2) * &own - n * damped) / (n + 2);
        means = [last, own, next, later];
    }
    None
}

struct FirstMeans<A> {
    /// `J_(−1)`.
    inverse: Real<A>,
    /// `J_1`.
    first: Real<A>,
}

/// `J_(−1)` and `J_1` for `0 < x ≤ 1`, by Gauss's arithmetic-geometric mean `M` of `√(1 + x)` and `√(1 − x)`.
///
/// They are `1/M` and `(1 − Σ 2^(n−1)·c_n²)/M`, where `c_n` is half the gap between the two means before step `n`.
/// `M` lies between the means. Each gap is at most half the last, so the terms that are left out sum to at most the last one.
fn first_means<A: Arithmetic>(x: &Real<A>) -> FirstMeans<A> {
    if (1 - x).is_zero().proved() {
        // Then s is √2·sin(θ/2).
        return FirstMeans { inverse: Real::undefined(), first: (8 * x).sqrt() / Real::pi(x.bits()) };
    }
    let (mut arithmetic, mut geometric) = ((1 + x).sqrt(), (1 - x).sqrt());
    let (mut sum, mut last) = (Real::int(0), Real::int(0));
    for n in 1..40 {
        budget::spend(100);
        let half_gap = (&arithmetic - &geometric).scaled(-1);
        last = half_gap.square().scaled(n - 1);
        sum = sum + &last;
        (arithmetic, geometric) = ((&arithmetic + &geometric).scaled(-1), (arithmetic * geometric).sqrt());
        if !half_gap.is_positive().proved() || last.is_below(-i64::from(x.bits()) - 4) {
            break;
        }
    }
    let mean = geometric.hull(&arithmetic);
    FirstMeans { inverse: 1 / &mean, first: (1 - sum - Real::int(0).hull(&last)) / mean }
}
