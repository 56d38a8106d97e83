//! The linear speed of a moving and a resting class, in units where `D = 1` (Hadeler and Lewis 2002, section 6).
//!
//! It is the minimum over λ of the larger root σ of `P(σ, λ) = λ²σ² − λσ(θ + λ²) + d + δλ²`, their (50).

use crate::checker::budget;
use crate::checker::number::{Arithmetic, Estimate, Rational, Real, crossing, guessed_crossing};
use crate::checker::poly::{Poly, Ring};
use std::sync::LazyLock;

/// The matrix `[[moving, γ1], [γ2, delta]]`, with `exchange = γ1γ2` and a negative determinant `d`.
pub(super) struct Linearisation<A> {
    pub moving: Real<A>,
    pub delta: Real<A>,
    pub exchange: Real<A>,
    pub d: Real<A>,
}

pub(super) struct Minimum<A> {
    pub speed: Real<A>,
    pub decay_rate: Real<A>,
}

/// The terms of φ: a coefficient and the powers of σ², θ, d and δ.
///
/// φ is the resultant of `P` and `∂P/∂λ` with the leading coefficient divided out and the sign
/// changed. That is computed once, with all four as variables.
static PHI: LazyLock<Vec<(Rational, [usize; 4])>> = LazyLock::new(|| budget::uncounted(phi_terms));

fn phi_terms() -> Vec<(Rational, [usize; 4])> {
    type Variables = Poly<Poly<Poly<Poly<Rational>>>>;
    let sigma = Variables::variable();
    let theta = Variables::constant(Poly::variable());
    let d = Variables::constant(Poly::constant(Poly::variable()));
    let delta = Variables::constant(Poly::constant(Poly::constant(Poly::variable())));
    let minus_sigma = sigma.times(&Ring::whole(-1));
    let p = Poly::new(vec![d, minus_sigma.times(&theta), sigma.times(&sigma).plus(&delta), minus_sigma]);
    let mut terms = Vec::new();
    for (i, a) in p.discriminant().coefficients().iter().step_by(2).enumerate() {
        for (j, b) in a.coefficients().iter().enumerate() {
            for (k, c) in b.coefficients().iter().enumerate() {
                terms.extend(
                    c.coefficients()
                        .iter()
                        .enumerate()
                        .filter(|term| !term.1.is_zero())
                        .map(|(l, c)| (c.clone(), [i, j, k, l])),
                );
            }
        }
    }
    terms
}

fn cubic<A: Arithmetic>([c0, c1, c2, c3]: &[Real<A>; 4], x: &Real<A>) -> Real<A> {
    ((c3 * x + c2) * x + c1) * x + c0
}

impl<A: Arithmetic> Linearisation<A> {
    /// Theorem 10 where it gives the working precision. φ cancels badly over ranges and when two of
    /// its zeros nearly meet; there the minimum is enclosed directly.
    pub fn minimum(&self) -> Minimum<A> {
        let bits = self.d.bits() - 11;
        let from_phi =
            self.d.is_within(24).then(|| self.largest_zero().and_then(|zero| self.double_root(&zero))).flatten();
        from_phi
            .filter(|found| found.speed.is_within(bits) && found.decay_rate.is_within(bits))
            .unwrap_or_else(|| self.stationary_point())
    }

    fn theta(&self) -> Real<A> {
        &self.moving + &self.delta
    }

    /// The coefficients of the cubic φ. The leading one is θ² − 4d > 0.
    fn phi(&self) -> [Real<A>; 4] {
        let powers =
            [self.theta(), self.d.clone(), self.delta.clone()].map(|x| [x.clone(), x.square(), x.square() * x]);
        let mut phi = std::array::from_fn(|_| Real::int(0));
        for (coefficient, [place, exponents @ ..]) in PHI.iter() {
            let factors =
                powers.iter().zip(exponents).filter_map(|(powers, exponent)| powers.get(exponent.checked_sub(1)?));
            phi[*place] = &phi[*place]
                + factors.fold(Real::rational(coefficient, self.d.bits()), |product, factor| product * factor);
        }
        phi
    }

    fn largest_zero(&self) -> Option<Real<A>> {
        let (phi, bits) = (self.phi(), self.d.bits());
        if let Some(exact) = phi.iter().map(|c| c.0.exact().cloned()).collect() {
            return Some(Poly::new(exact).roots()?.pop()?.refined(bits)?.real(bits));
        }
        // With interval coefficients: φ increases beyond its last turning point, so a sign change there is its largest zero.
        let [c0, c1, c2, c3] = &phi;
        let (zero, discriminant) = (Real::int(0), c2.square() - 3 * c3 * c1);
        let turn = if discriminant.is_negative().proved() {
            zero
        } else {
            ((discriminant.max(&zero).sqrt() - c2) / (3 * c3)).upper().max(&zero)
        };
        let guess = (3 * &turn).scaled(-1).max(&(c2 / c3).abs().min(&(c0 / c1).abs()));
        let guess = if turn.lt(&guess).proved() { guess } else { &turn + self.d.abs().sqrt() };
        let in_doubles =
            || Some(phi.each_ref().map(Real::estimated)).map(|phi| move |x: &Real<Estimate>| cubic(&phi, x));
        let is_below_zero = cubic(&phi, &turn).is_negative().proved();
        is_below_zero.then(|| guessed_crossing(|x| cubic(&phi, x), in_doubles, &turn, &guess, None))
    }

    /// The double root λ of `P(σ, ·)` at a zero σ² of φ, if it is positive and σ is the larger root of `P(·, λ)`.
    /// Then σ is stationary at λ, and so least, because the principal eigenvalue λσ is convex in λ.
    fn double_root(&self, zero: &Real<A>) -> Option<Minimum<A>> {
        let (speed, theta, a) = (zero.sqrt(), self.theta(), &self.delta + zero);
        let decay_rate = &speed * (&a * &theta - 9 * &self.d) / (2 * (a.square() - 3 * zero * &theta));
        let principal = (theta + decay_rate.square()).lt(&(2 * &decay_rate * &speed));
        decay_rate.is_positive().and(principal).proved().then_some(Minimum { speed, decay_rate })
    }

    /// The principal eigenvalue Λ at `y = λ²`, and `dΛ/dy`.
    fn eigenvalue(&self, y: &Real<A>) -> (Real<A>, Real<A>) {
        let half_gap = (&self.moving + y - &self.delta).scaled(-1);
        let lift = half_gap.increasing(|w| {
            let radius = (w.square() + &self.exchange).sqrt();
            if w.is_negative().proved() { &self.exchange / (radius - w) } else { radius + w }
        });
        let other = &self.moving + y - &lift;
        // Where Λ is small, the determinant over the other eigenvalue avoids cancellation.
        let value = (&self.delta + &lift).narrowed(&((&self.d + &self.delta * y) / other));
        (value, 1 / (1 + &self.exchange / lift.square()))
    }

    /// `Λ/λ` is least where `2yΛ′ − Λ`, which increases, passes through zero.
    fn stationary_point(&self) -> Minimum<A> {
        let excess = |y: &Real<A>| {
            let (value, slope) = self.eigenvalue(y);
            2 * y * slope - value
        };
        let y = crossing(excess, &Real::int(0), &self.d.abs().sqrt(), None);
        Minimum { speed: self.eigenvalue(&y.held_fixed()).0 / y.held_fixed().sqrt(), decay_rate: y.sqrt() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::number::{Interval, Precise};
    use proptest::prelude::*;

    fn sedentary<A: Arithmetic>([mu, gamma1, gamma2, r]: [i64; 4]) -> Linearisation<A> {
        let [mu, gamma1, gamma2, r] =
            [mu, gamma1, gamma2, r].map(|n| Real::<A>::rational(&Rational::ratio(n.into(), 10), 128));
        Linearisation {
            moving: -(&mu + &gamma2),
            delta: &r - &gamma1,
            exchange: &gamma1 * &gamma2,
            d: &mu * &gamma1 - (&mu + &gamma2) * r,
        }
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn the_resultant_is_equation_59(numbers in [0..40_i64, 1..40_i64, 1..40_i64, 1..40_i64]) {
            let system = sedentary::<Precise>(numbers);
            let (t, d, e) = (&system.theta(), &system.d, &system.delta);
            let printed = [-4 * e * e * e * d, 18 * e * t * d - 12 * e * e * d + e * e * t * t - 27 * d * d, 18 * t * d - 12 * e * d + 2 * e * t * t - 4 * t * t * t, t * t - 4 * d];
            prop_assert!(system.phi().iter().zip(&printed).all(|(ours, printed)| ours.equals(printed).proved()));
        }

        #[test]
        fn exact_zeros_interval_zeros_and_the_direct_minimum_agree(numbers in [0..40_i64, 1..40_i64, 1..40_i64, 1..40_i64]) {
            let (exact, quick) = (sedentary::<Precise>(numbers), sedentary::<Interval>(numbers));
            prop_assume!(exact.d.is_negative().proved());
            let truth = exact.double_root(&exact.largest_zero().unwrap()).unwrap();
            for other in [quick.double_root(&quick.largest_zero().unwrap()).unwrap(), quick.stationary_point()] {
                prop_assert!(other.speed.is_within(30) && other.speed.enclosure().overlaps(&truth.speed.enclosure()));
                prop_assert!(other.decay_rate.is_within(20) && other.decay_rate.enclosure().overlaps(&truth.decay_rate.enclosure()));
            }
        }
    }

    #[test]
    fn the_smaller_zero_fails_the_double_root_condition() {
        let system = sedentary::<Precise>([1, 2, 3, 10]);
        let zeros = Poly::new(system.phi().iter().map(|c| c.0.exact().unwrap().clone()).collect()).roots().unwrap();
        let accepted =
            zeros.into_iter().map(|zero| system.double_root(&zero.refined(100).unwrap().real(128)).is_some());
        assert_eq!(accepted.collect::<Vec<_>>(), [false, false, true]);
    }
}
