//! Compares two multiples of moment generating functions as μ → ∞, by their leading terms.

use super::{Family, Kernel};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real, Truth};

/// The term `coefficient · e^(distance·μ) / μ^(order/2)` on one side.
///
/// A radial term has an odd order, and a further factor that tends to a positive limit. That factor depends on the distance and
/// the order alone, so it is the same on both sides, and terms whose coefficients tie cancel altogether.
struct Leading<A> {
    distance: Real<A>,
    order: u8,
    coefficients: [Real<A>; 2],
}

/// The first coefficients, in order of growth, at which `a·k̄1` and `b·k̄2` differ; equal ones if none do.
/// So `a·k̄1 ≥ b·k̄2` for all large μ if the first is at least the second, and for no large μ otherwise.
/// Both kernels are finite everywhere, and the first is bounded. Undefined if the order cannot be proved.
///
/// The terms with negative exponents, and the rooftop's constant, are left out. They cancel if all the others do.
pub(crate) fn compare_at_infinity<A: Arithmetic>(
    a: &Real<A>,
    k1: &Kernel<A>,
    b: &Real<A>,
    k2: &Kernel<A>,
) -> [Real<A>; 2] {
    if k1.is_same_as(k2) {
        return [a.clone(), b.clone()];
    } else if k2.form.has(Family::Gaussian) {
        // exp(σ²μ²/2) outgrows every bounded kernel.
        return [Real::int(0), b.clone()];
    }
    let mut terms: Vec<_> = k1.leading_terms(0, a).chain(k2.leading_terms(1, b)).collect();
    let mut sides = [Real::int(0), Real::int(0)];
    // Exact ties of more terms than this are left undecided.
    for _ in 0..64 {
        if !budget::affords(100 * terms.len() as u64) {
            break;
        }
        let ahead = |x: &Leading<A>, y: &Leading<A>| {
            y.distance.lt(&x.distance).or(y.distance.le(&x.distance).and(Truth::from(x.order < y.order)))
        };
        let Some(first) =
            (0..terms.len()).reduce(|best, next| if ahead(&terms[next], &terms[best]).proved() { next } else { best })
        else {
            return sides;
        };
        let first = terms.swap_remove(first);
        let (alike, rest): (Vec<_>, Vec<_>) = terms
            .into_iter()
            .partition(|term| term.order == first.order && term.distance.equals(&first.distance).proved());
        if !rest.iter().all(|term| ahead(&first, term).proved()) {
            break;
        }
        sides = [0, 1].map(|side| {
            alike.iter().fold(first.coefficients[side].clone(), |sum, term| sum + &term.coefficients[side])
        });
        let [left, right] = &sides;
        match left.equals(right) {
            Truth::True => terms = rest,
            Truth::False => return sides,
            Truth::Unknown => break,
        }
    }
    [Real::undefined(), Real::undefined()]
}

impl<A: Arithmetic> Kernel<'_, A> {
    /// With `h` for the distance, and before the weight:
    ///
    /// | Term      | `k̄`                     | Leading term     | Order |
    /// | --------- | ----------------------- | ---------------- | ----- |
    /// | A step    | `cosh(μh)`              | `e^(μh)/2`       | 0     |
    /// | `uniform` | `sinh(μh)/(μh)`         | `e^(μh)/(2hμ)`   | 2     |
    /// | `rooftop` | `2(cosh(μh) − 1)/(μh)²` | `e^(μh)/(h²μ²)`  | 4     |
    ///
    /// Inside `radial` only angles within about `1/√(μh)` of 0 count, which adds 1 to the order.
    /// A step of no length counts half, on both sides alike.
    fn leading_terms(&self, side: usize, factor: &Real<A>) -> impl Iterator<Item = Leading<A>> {
        let densities = self.densities.iter().map(|(density, term)| match (density.family, density.is_radial) {
            (Family::Uniform, false) => (term, 2, &term.weight / (2 * &term.scale)),
            (Family::Uniform, true) => (term, 3, term.weight.clone()),
            (Family::Rooftop, false) => (term, 4, &term.weight / term.scale.square()),
            (Family::Rooftop, true) => (term, 5, term.weight.clone()),
            (Family::Gaussian | Family::Laplace | Family::Wald | Family::Gamma, _) => (term, 0, Real::undefined()),
        });
        let rings = self.rings.iter().map(|ring| (ring, 1, ring.weight.clone()));
        densities.chain(rings).chain(self.steps.iter().map(|step| (step, 0, step.weight.scaled(-1)))).map(
            move |(term, order, coefficient)| {
                let mut coefficients = [Real::int(0), Real::int(0)];
                coefficients[side] = factor * coefficient;
                Leading { distance: term.scale.clone(), order, coefficients }
            },
        )
    }
}
