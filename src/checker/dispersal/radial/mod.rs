//! The generating function of `radial(K)`: the mean over θ of that of `K` at `μ·cos θ`. `theorems/kernels` proves each bound.

mod bessel;
mod elliptic;
mod rings;
mod series;
mod trapezoid;

use super::Family;
use super::generating::Cumulant;
use crate::checker::number::{Arithmetic, Real};
pub(super) use rings::Moments;

impl<A: Arithmetic> Cumulant<A> {
    /// For a family inside `radial`, at `x = μ · scale`. Every method is sound wherever it answers; the choice is for speed and width.
    pub(super) fn radial(family: Family, shape: &Real<A>, x: &Real<A>) -> Self {
        match family {
            // exp(x²cos²θ/2) is exp(y + y·cos 2θ), with y = x²/4.
            Family::Gaussian => {
                let y = x.square().scaled(-2);
                let ring = Self::of_ring(&y);
                Self { value: &y + ring.value, tilt: (y + ring.tilt).scaled(1) }
            }
            // The mean of 1/(1 − x²cos²θ) is 1/√(1 − x²).
            Family::Laplace => Self::on_line(family, shape, x).scaled(-1),
            Family::Uniform | Family::Rooftop | Family::Wald | Family::Gamma => {
                let (shape, x) = (&rounded(shape), &rounded(x));
                let near_end = || (family == Family::Wald).then(|| elliptic::wald(shape, x)).flatten();
                near_end()
                    .or_else(|| series::of_family(family, shape, x))
                    .or_else(|| trapezoid::mean(family, shape, x))
                    .unwrap_or_else(Self::undefined)
            }
        }
    }
}

/// The same number, no longer as an exact fraction, which would grow in a long computation.
fn rounded<A: Arithmetic>(x: &Real<A>) -> Real<A> {
    if A::HAS_SLOPES { x.clone() } else { x.as_interval() }
}

/// A remainder, which is a smooth function of the shape and `x`. It is at most `size` either way, and its derivatives
/// in the logarithms of those two are at most `slope`.
fn remainder<A: Arithmetic>(size: &Real<A>, slope: &Real<A>, shape: &Real<A>, x: &Real<A>) -> Real<A> {
    let either_way = |bound: &Real<A>| bound.hull(&-bound);
    let along = |variable: &Real<A>, value: Real<A>| {
        Real(variable.0.chain(|_| value.0.clone(), |_| (either_way(slope) / variable.as_interval()).0))
    };
    along(x, either_way(size)) + along(shape, Real::int(0))
}

/// Whether a number is lost in the rounding of another. It decides only when to stop.
fn is_negligible<A: Arithmetic>(small: &Real<A>, large: &Real<A>, bits: u32) -> bool {
    let has_underflowed = bits == 53 && small.is_below(-1000);
    has_underflowed
        || small.is_zero().proved()
        || large.0.exponent().is_some_and(|exponent| small.is_below(exponent - i64::from(bits) - 1))
}
