//! The series `k̄ = 1 + Σ T_n`, with `T_n = (μ/2)^(2n)·E Y^(2n)/n!²`. No term is negative, so nothing cancels.

use super::{Cumulant, Family, is_negligible, remainder};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

/// `None` if the series is too long, or overflows.
pub(super) fn of_family<A: Arithmetic>(family: Family, shape: &Real<A>, x: &Real<A>) -> Option<Cumulant<A>> {
    // Below a ceiling the terms fall by about x².
    if family.has_ceiling() && !Real::int(1).le(&(4 * i64::from(x.bits()) * (1 - x))).proved() {
        return None;
    }
    let (square, mut factor) = (x.square(), Real::int(1));
    match family {
        // The moments of the densities 1 and 2(1 − r) on [0, 1].
        Family::Uniform => of_bounded(x, |n| Some(Real::int(1) / (2 * n + 1))),
        Family::Rooftop => of_bounded(x, |n| Some(Real::int(1) / ((2 * n + 1) * (n + 1)))),
        // E Y^j is k(k + 1)…(k + j − 1). The quotient (k + 2n + 1)/(2n + 2) moves steadily towards 1.
        Family::Gamma => {
            let term = |n: i64| {
                factor = &factor * &square * ((shape + (2 * n - 2)) * (shape + (2 * n - 1)) / (4 * n * n));
                Some(factor.clone())
            };
            summed(shape, x, term, |n| &square * ((shape + (2 * n + 1)) / (2 * n + 2)).max(&Real::int(1)).square())
        }
        // G = E exp(x·distance) solves 4(1 − x)G″ = 2G′ + shape²·G. That links each term of its series to the two before it.
        Family::Wald => {
            let product = (shape * x).square();
            let (mut even, mut odd) = (Real::int(1), (shape * x).scaled(-1));
            // The term j + 2 of G, from the terms j and j + 1. Along a line only the even ones remain.
            let next = |j: i64, first: &Real<A>, second: &Real<A>| {
                (x * second * (4 * j + 2) + &product * first / (j + 1)) / (4 * (j + 2))
            };
            // The mean of cos^(2n) θ.
            factor = super::rounded(&Real::exactly(1.0, x.bits()));
            let term = |n: i64| {
                even = next(2 * n - 2, &even, &odd);
                odd = next(2 * n - 1, &odd, &even);
                factor = &factor * (2 * n - 1) / (2 * n);
                Some(&even * &factor)
            };
            summed(shape, x, term, |n| &square * (1 + shape.square() / (2 * n * (2 * n + 1))).square())
        }
        Family::Gaussian | Family::Laplace => None,
    }
}

/// For distances of at most 1, whose moments `E Y^(2n)` therefore fall. They are asked for in turn, from `n = 1`.
pub(super) fn of_bounded<A: Arithmetic>(
    x: &Real<A>,
    mut moment: impl FnMut(i64) -> Option<Real<A>>,
) -> Option<Cumulant<A>> {
    let (square, mut factor) = (x.square().scaled(-2), Real::int(1));
    let term = |n: i64| {
        factor = &factor * &square / (n * n);
        Some(&factor * moment(n)?)
    };
    if !x.lt(&Real::int(longest(x.bits()))).proved() {
        return None;
    }
    summed(&Real::int(1), x, term, |n| &square / ((n + 1) * (n + 1)))
}

/// The most terms that are worth their cost.
fn longest(bits: u32) -> i64 {
    (4 * i64::from(bits).pow(2)).min(200_000)
}

/// `term` gives `T_1`, `T_2`, … in turn, and `ratio(n)` bounds `T_(j+1)/T_j` for every `j ≥ n`.
///
/// `T_n` is `x^(2n)` times a polynomial in the shape, of degree at most `2n` and with no negative coefficient. So a derivative in
/// the logarithm of either multiplies it by at most `2n`, and one geometric series bounds the remainders and their slopes.
fn summed<A: Arithmetic>(
    shape: &Real<A>,
    x: &Real<A>,
    mut term: impl FnMut(i64) -> Option<Real<A>>,
    ratio: impl Fn(i64) -> Real<A>,
) -> Option<Cumulant<A>> {
    let (mut values, mut tilts, mut greatest) = (Vec::new(), Vec::new(), Real::int(0));
    for n in 1..=longest(x.bits()) {
        let value = term(n).filter(|own| own.0.exponent().is_some() && budget::affords(120))?;
        let tilt = 2 * n * &value;
        if is_negligible(&tilt, &greatest, x.bits()) {
            // This bounds the ratio of successive terms of Σ (2j)²·T_j, from j = n on.
            let ratio = ratio(n).as_interval() * ((n + 1) * (n + 1)) / (n * n);
            let rest = tilt.as_interval() / (1 - &ratio);
            if ratio.lt(&Real::int(1)).proved() && is_negligible(&rest, &greatest, x.bits()) {
                // `rest` bounds Σ 2j·T_j from j = n on. So Σ T_j is at most rest/2n, and Σ (2j)²·T_j at most 2n·rest.
                let excess = Real::sum(&values) + remainder(&(&rest / (2 * n)), &rest, shape, x);
                let slope = Real::sum(&tilts) + remainder(&rest, &(2 * n * &rest), shape, x);
                return slope.0.exponent().map(|_| Cumulant::from_excess(&excess, &slope));
            }
        } else if n == 1 || tilt.0.exponent() > greatest.0.exponent() {
            greatest = tilt.clone();
        }
        values.push(value);
        tilts.push(tilt);
    }
    None
}
