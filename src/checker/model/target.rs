//! The target state β of a named model with an invasion: its least equilibrium with a positive invader.
//!
//! A small release rises only to β, so a lower barrier must stay strictly below it, at every point of the ranges.

use super::Model;
use super::scaled_competition::Competition;
use crate::checker::formula::{Domain, Expr, Formula, Prover, Sign, SignProof};
use crate::checker::number::{Precise, Rational, Real, Span};
use crate::checker::poly::{Poly, Stretch};

impl Model {
    /// Whether the invader's β exists, and these displacements are proved to lie below it.
    pub(crate) fn lies_below_target(self, levels: &[Rational], spans: &[Span], law: Option<&Formula>) -> bool {
        let proof = match self {
            _ if self.is_recursion() => below_generations(self, levels, spans),
            _ if self.is_competition() => below_competitors(self, levels, spans),
            _ => below_first_zero(self, levels, spans, law),
        };
        proof == Some(true)
    }
}

/// β rises with the pressure and with α, and falls with `a1`. So it is least at one corner.
fn below_competitors(model: Model, levels: &[Rational], spans: &[Span]) -> Option<bool> {
    let Competition { a1, pressure, alpha, .. } = Competition::new(model, spans, false)?;
    let (one, a1) = (Rational::ONE, a1.hi);
    // With a positive invader U = 1 − a1 + a1·V. So V is the least root of a·U − V·g in (0, 1), or else 1.
    let (base, slope) = (&one - &a1, &(&pressure * &a1) - &one);
    let balance = match alpha {
        None => Poly::new(vec![&pressure * &base, slope]),
        Some(alpha) => Poly::new(vec![&pressure * &base, &slope + &alpha.lo, one.clone()]),
    };
    let least =
        balance.roots()?.into_iter().find(|root| root.compare(&Rational::ZERO).is_gt() && root.compare(&one).is_lt());
    let resident = least.map_or(Some(one), |root| Some(root.refined(60)?.lo))?;
    let [invader_level, resident_level] = levels else { return None };
    Some(*invader_level < &base + &(&a1 * &resident) && *resident_level < resident)
}

/// At β the breeders are at the first positive zero of `f(x) − ℓx`, and the other class is a fixed multiple of them.
fn below_first_zero(model: Model, levels: &[Rational], spans: &[Span], law: Option<&Formula>) -> Option<bool> {
    let mut slots: Vec<Real<Precise>> = spans.iter().map(|span| span.real(128)).collect();
    let number = |key| Some(model.slot(key)?.value_in(&[], &slots, 128));
    let (losses, breeders_per_other) = match model {
        Model::Sedentary => {
            let (mu, gamma1, gamma2) = (number("mu")?, number("gamma1")?, number("gamma2")?);
            (&gamma1 * mu.increasing(|mu| mu / (mu + &gamma2)), (mu + gamma2) / gamma1)
        }
        Model::Quiescent => (Real::int(0), number("gamma1")? / number("gamma2")?),
        _ => (Real::int(0), Real::int(0)),
    };
    // Both classes lie below β if the breeders' level does, and the breeders that would balance the other level do too.
    let by_other = breeders_per_other * Real::rational(levels.last()?, 128);
    let level = by_other.enclosure().hi()?.max(levels.first()?.clone());

    let law = model.growth_law(law)?;
    let net_growth = &law.expr - &(&Expr::slot(slots.len()) * &Expr::variable());
    slots.push(losses);
    let prover = Prover::new(&law, slots, 128);
    let up_to = |end: Rational| Stretch::closed(Rational::ZERO, end);
    let grows = prover.prove(&net_growth, Sign::Positive, &up_to(level.clone()).with_ends([false, true]), None);
    // At every point of the ranges, β lies before any density at which net growth has ended. The law must be defined up to there.
    let is_defined_to = |end: Rational| prover.is_defined_on(&up_to(end));
    let has_zero = || match prover.prove(&net_growth, Sign::Positive, &Stretch::beyond(level), None) {
        SignProof::Refuted(end) if is_defined_to(end.hi.clone()) => true,
        _ => prover.early_nonpositive_point(&net_growth).is_some_and(is_defined_to),
    };
    Some(grows == SignProof::Proved && has_zero())
}

/// With a positive invader `U = 1 − α1 + α1·V`. Along that line, β is where the resident first stops declining, or else at `V = 1`.
fn below_generations(model: Model, levels: &[Rational], spans: &[Span]) -> Option<bool> {
    let ([invader_level, resident_level], [_rho1, _rho2, alpha1, ..]) = (levels, spans) else { return None };
    // The least V at which the line has passed both levels, for every α1.
    let room = &Rational::ONE - invader_level;
    let level = room
        .checked_div(&alpha1.hi)
        .map_or(Rational::ZERO, |share| &Rational::ONE - &share)
        .max(resident_level.clone());
    let (one, [rho2, alpha1, alpha2]) =
        (Expr::number(1), [model.slot("rho2")?, model.slot("alpha1")?, model.slot("alpha2")?]);
    let resident = &one - &Expr::variable();
    let crowd = &resident + &(&alpha2 * &(&one - &(&alpha1 * &resident)));
    // The resident's growth is a fraction. This is its denominator less its numerator per head, up to a positive factor.
    let decline = match model {
        Model::BevertonHolt => &crowd - &one,
        _ => &(&one + &(&rho2 * &crowd.power(2))) - &(&(&one + &rho2) * &resident),
    };
    let domain = Domain { variables: vec![Span { lo: Rational::ZERO, hi: level.clone() }], slots: spans.to_vec() };
    Some(room.sign().is_gt() && level < Rational::ONE && domain.proves(&decline, Sign::Positive))
}

#[cfg(test)]
mod tests {
    use crate::checker::problem::Problem;

    #[test]
    fn a_lower_barrier_must_lie_strictly_below_the_state_that_a_small_release_reaches() {
        let is_below = |words: &str, levels: [&str; 2]| {
            let problem: Problem = words.parse().unwrap();
            problem.model().lies_below_target(&levels.map(|level| level.parse().unwrap()), problem.spans(), None)
        };
        for words in [
            "beverton-holt rho1=2 rho2=1 alpha1=0.5 alpha2=0.5 k1=gaussian(1) k2=gaussian(1)",
            "lotka-volterra d1=1 d2=1 r1=1 r2=1 a1=0.5 a2=0.5",
        ] {
            let levels = [["0.666", "0.333"], ["2/3", "0.3"], ["0.6", "1/3"], ["0.99", "0.99"]];
            assert_eq!(levels.map(|levels| is_below(words, levels)), [true, false, false, false], "{words}");
        }
        // The resident survives a small release at about 0.9, though it would collapse under a large one.
        let allee = "allee-beverton-holt rho1=1 rho2=3 alpha1=0.9 alpha2=0.1 k1=gaussian(1) k2=gaussian(1)";
        assert_eq!(
            [["0.11", "0.02"], ["0.11", "0.1"], ["0.99", "0.99"]].map(|levels| is_below(allee, levels)),
            [true, false, false]
        );
    }
}
