//! Many distances in the plane at once. Their moments are summed once, and serve every decay rate.

use super::{Cumulant, rounded, series};
use crate::checker::budget;
use crate::checker::dispersal::{Kernel, Size, Term};
use crate::checker::number::{Arithmetic, Real};

/// Fewer rings than this are taken one by one.
const MANY: usize = 8;

/// The even moments of some rings, in units of the longest radius.
#[derive(Clone, Debug)]
pub(in crate::checker::dispersal) struct Moments<A> {
    /// `Σ weight·radius^(2n)`, from `n = 0` on.
    sums: Vec<Real<A>>,
    /// The terms of the last sum.
    terms: Vec<Real<A>>,
    squares: Vec<Real<A>>,
}

impl<A> Default for Moments<A> {
    fn default() -> Self {
        Self { sums: Vec::new(), terms: Vec::new(), squares: Vec::new() }
    }
}

impl<A: Arithmetic> Moments<A> {
    /// `Σ weight·(radius/longest)^(2n)`, always of the same rings. `None` if the budget runs out.
    fn sum(&mut self, rings: &[Term<A>], longest: &Real<A>, n: usize) -> Option<Real<A>> {
        while self.sums.len() <= n {
            if !budget::affords(12 * rings.len() as u64) {
                return None;
            }
            if self.sums.is_empty() {
                self.terms = rings.iter().map(|ring| rounded(&ring.weight)).collect();
                self.squares = rings.iter().map(|ring| (rounded(&ring.scale) / longest).square()).collect();
            } else {
                for (term, square) in self.terms.iter_mut().zip(&self.squares) {
                    *term = &*term * square;
                }
            }
            self.sums.push(Real::sum(&self.terms));
            if budget::is_spent() {
                // What was cut short is undefined, and must not outlast this allowance.
                *self = Self::default();
                return None;
            }
        }
        Some(self.sums[n].clone())
    }
}

impl<A: Arithmetic> Kernel<'_, A> {
    /// The rings as terms of a mixture, each with its weight and its cumulant. One term may stand for many rings.
    pub(in crate::checker::dispersal) fn ring_cumulants(&self, mu: &Real<A>) -> Vec<(Real<A>, Cumulant<A>)> {
        // The radii that are plain numbers come first, in rising order. One that underflows is not proved zero, so none has moved.
        let fixed = &self.rings[..self.form.rings.partition_point(|(radius, _)| matches!(radius, Size::Fixed(_)))];
        let mut terms = Vec::new();
        let mut taken = 0;
        if let Some(last) = fixed.last().filter(|_| fixed.len() >= MANY) {
            if (mu * &last.scale).is_below(9) {
                terms.push(self.by_moments(fixed, &last.scale, mu));
                taken = fixed.len();
            } else if !A::HAS_SLOPES {
                // Beside the longest, the short ones count for next to nothing.
                budget::spend(10 * fixed.len() as u64);
                let short = &last.scale - (i64::from(mu.bits()) + 40) / mu;
                taken = fixed.partition_point(|ring| ring.scale.lt(&short).proved());
                if let Some(last) = fixed[..taken].last() {
                    let weight =
                        Real::sum(&fixed[..taken].iter().map(|ring| rounded(&ring.weight)).collect::<Vec<_>>());
                    // As I₁ ≤ I₀ ≤ e^x, both parts are at most x.
                    let bound = Real::int(0).hull(&(mu * &last.scale));
                    terms.push((weight, Cumulant { value: bound.clone(), tilt: bound }));
                }
            }
        }
        if taken < self.rings.len() && !budget::affords(400 * (self.rings.len() - taken) as u64) {
            return vec![(Real::int(1), Cumulant::undefined())];
        }
        let alone = |ring: &Term<A>| {
            (ring.weight.clone(), Cumulant::tight(&Real::int(1), &(mu * &ring.scale), |_, x| Cumulant::of_ring(x)))
        };
        terms.extend(self.rings[taken..].iter().map(alone));
        terms
    }

    fn by_moments(&self, rings: &[Term<A>], longest: &Real<A>, mu: &Real<A>) -> (Real<A>, Cumulant<A>) {
        let sum = |n: i64| self.moments.borrow_mut().sum(rings, longest, n as usize);
        let weight = sum(0).unwrap_or_else(Real::undefined);
        let of = |_: &Real<A>, x: &Real<A>| {
            series::of_bounded(&rounded(x), |n| Some(sum(n)? / &weight)).unwrap_or_else(Cumulant::undefined)
        };
        let cumulant = Cumulant::tight(&Real::int(1), &(mu * longest), of);
        (weight, cumulant)
    }
}
