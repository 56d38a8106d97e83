//! A step of one length in any direction: `k̄ = I₀(x)` and `μ·k̄′ = x·I₁(x)`, at `x = μ · length`.

use super::{Cumulant, rounded};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

impl<A: Arithmetic> Cumulant<A> {
    /// For `x ≥ 0`.
    pub(in crate::checker::dispersal) fn of_ring(x: &Real<A>) -> Self {
        let x = rounded(x);
        if !is_far(&x) {
            // With y = x²/4, I₀ − 1 is Σ y^k/k!² and x·I₁ is Σ 2k·y^k/k!², from k = 1 on.
            let y = x.square().scaled(-2);
            return Self::from_excess(&(&y * y.series(|k| (k + 1) * (k + 1))), &(2 * &y * y.series(|k| k * (k + 1))));
        }
        // With r = I₁/I₀, ln I₀ has the slope r, and Bessel's equation gives x·r the slope x·(1 − r²).
        let ratio = |x: &Real<A>| 1 - far(x).shortfall;
        let value = x.0.chain(|x| far(&Real(x.clone())).logarithm.0, |_| ratio(&x.as_interval()).0);
        let tilt = x.0.chain(
            |x| x.mul(&ratio(&Real(x.clone())).0),
            |_| (x.as_interval() * (1 - ratio(&x.as_interval()).square())).0,
        );
        Self { value: Real(value), tilt: Real(tilt) }
    }
}

fn is_far<A: Arithmetic>(x: &Real<A>) -> bool {
    Real::int(x.bits().into()).le(x).proved()
}

struct Far<A> {
    /// `ln I₀`.
    logarithm: Real<A>,
    /// `1 − I₁/I₀`.
    shortfall: Real<A>,
}

/// The asymptotic series, for `x` at least the number of bits.
///
/// `√(2πx)·e^(−x)·I₀` is `Σ t_n`, with `t_0 = 1` and `t_n = t_(n−1)·(2n − 1)²/(8nx)`. For `I₀ − I₁` each term has the factor `(2n + 1)/(2x)`.
/// While `n + 1 ≤ x/2`, the rest of either lies between 0 and twice its first term, to within `√(2πx)·e^(−x) < 2^(−bits − 8)`.
fn far<A: Arithmetic>(x: &Real<A>) -> Far<A> {
    let bits = i64::from(x.bits());
    if !is_far(x) || !budget::affords(1000) {
        return Far { logarithm: Real::undefined(), shortfall: Real::undefined() };
    }
    let mut terms = vec![Real::int(1)];
    for n in 1..bits / 2 {
        let term = &terms[terms.len() - 1] * ((2 * n - 1) * (2 * n - 1)) / (8 * n * x);
        let is_last = n + 1 == bits / 2 || term.is_below(-bits - 2);
        terms.push(if is_last { Real::int(0).hull(&term.scaled(1)) } else { term });
        if is_last {
            break;
        }
    }
    let error = Real::int(-1).hull(&Real::int(1)).scaled(-bits - 8);
    let differences: Vec<_> = terms.iter().zip(0..).map(|(term, n)| term * (2 * n + 1) / x.scaled(1)).collect();
    let sum = Real::sum(&terms) + &error;
    Far {
        logarithm: x + (&sum / (2 * Real::pi(x.bits()) * x).sqrt()).ln(),
        shortfall: (Real::sum(&differences) + error) / sum,
    }
}
