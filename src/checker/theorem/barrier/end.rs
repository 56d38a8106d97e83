//! The end ahead of an upper barrier. With `y` the distance past the last knot, `s = exp(−κy)` and `0 < κ ≤ μ`:
//!
//! | | |
//! | --- | --- |
//! | The invader's class | `U = exp(−μy)·(ζ − η·s)` |
//! | The followers | `V = C·s` |

use super::flaw::{Flaw, require};
use super::piece::Motion;
use crate::checker::budget;
use crate::checker::claim::{BarrierProfile, ComponentProfile};
use crate::checker::formula::{Expr, Leaf};
use crate::checker::number::{Arithmetic, Rational, Real};

/// Levels of bisection in `s`.
const DEEPEST: u32 = 10;

/// At the linear speed: the decay rate in the profile's units, and the multiple of its Perron vector that is `ζ`.
pub(super) struct Critical<A> {
    pub decay_rate: Real<A>,
    pub mode: Vec<Real<A>>,
}

pub(super) struct End<'a, A> {
    class: &'a [usize],
    mu: Real<A>,
    kappa: Real<A>,
    /// For each component `ζ` or `C`, and `η`, which is 0 for a follower.
    leading: Vec<Real<A>>,
    correction: Vec<Real<A>>,
    /// Whether `exp(−μy)·ζ` solves the linearisation by the very definition of the speed, `μ` and `ζ`.
    is_critical: bool,
    bits: u32,
}

/// The derivatives of one reaction.
struct Slopes {
    /// By each variable that it holds.
    first: Vec<(usize, Expr)>,
    /// By any two variables, but for a member of the class first by a member. `None` if one is too large to form.
    second: Option<Vec<SecondDerivative>>,
}

/// `∂²F/∂W_j∂W_k`.
struct SecondDerivative {
    j: usize,
    k: usize,
    bend: Expr,
}

/// The end for `s` in an interval.
struct Slice<A> {
    s: Real<A>,
    /// For the class `ζ − η·s`, and for a follower `C`.
    amplitudes: Vec<Real<A>>,
    /// `W/s`.
    ratios: Vec<Real<A>>,
    /// The box from 0 to `W`, which holds every point at which the mean value theorem takes a derivative.
    below: Vec<Real<A>>,
}

impl<'a, A: Arithmetic> End<'a, A> {
    /// Reads the end from the powers of a profile. `is_scaled_linear` says that the profile moves at 2 in the scaled frame.
    pub fn new(
        profile: &BarrierProfile,
        class: &'a [usize],
        critical: Option<Critical<A>>,
        is_scaled_linear: bool,
        bits: u32,
    ) -> Result<Self, Flaw> {
        let tails: Vec<_> =
            profile.components.iter().map(|own| own.ahead.as_ref()).collect::<Option<_>>().ok_or(Flaw::Ahead)?;
        let (length, power) = (profile.decay_length.ok_or(Flaw::Ahead)?, tails[0].power);
        // Each correction and each follower names the power of s, and they must agree.
        let mut steps = Vec::new();
        for (i, tail) in tails.iter().enumerate() {
            match (class.contains(&i), &tail.corrections[..]) {
                (true, []) if tail.power == power => {}
                (true, [(corrected, _)]) if tail.power == power => steps.push(corrected.saturating_sub(power)),
                (false, []) => steps.push(tail.power),
                _ => return Err(Flaw::Ahead),
            }
        }
        let step = steps.first().copied().unwrap_or(power);
        require(length > 0 && step > 0 && steps.iter().all(|other| *other == step), Flaw::Ahead)?;
        let rate = |power: u32| Real::rational(&Rational::ratio(power.into(), length.into()), bits);

        let exactly = |x: f64| Real::exactly(x, bits).as_interval();
        let correction: Vec<_> =
            tails.iter().map(|tail| exactly(tail.corrections.first().map_or(0.0, |term| term.1))).collect();
        let last =
            |own: &ComponentProfile| own.pieces.last().map_or(Real::undefined(), |piece| exactly(piece.last_value));
        let mut leading: Vec<_> =
            profile.components.iter().zip(&correction).map(|(own, eta)| last(own) + eta).collect();
        // In the scaled frame the linearisation is g·(U″ + 2U′ + U), which exp(−y) solves.
        let is_critical = critical.is_some() || is_scaled_linear && power == length;
        let mu = match critical {
            Some(Critical { decay_rate, mode }) => {
                class.iter().zip(mode).for_each(|(i, entry)| leading[*i] = entry);
                require(rate(step).le(&decay_rate).proved(), Flaw::Ahead)?;
                decay_rate
            }
            None => {
                require(step <= power, Flaw::Ahead)?;
                rate(power)
            }
        };
        Ok(Self { class, mu, kappa: rate(step), leading, correction, is_critical, bits })
    }

    /// At the last knot.
    pub fn value(&self, i: usize) -> Real<A> {
        &self.leading[i] - &self.correction[i]
    }

    pub fn slope(&self, i: usize) -> Real<A> {
        match self.class.contains(&i) {
            true => (&self.mu + &self.kappa) * &self.correction[i] - &self.mu * &self.leading[i],
            false => -&self.kappa * &self.leading[i],
        }
    }

    /// Holds `ζ − η·s` for all `s`, and so with 0 all values of the end.
    pub fn amplitude(&self, i: usize) -> Real<A> {
        self.leading[i].hull(&self.value(i))
    }

    /// Whether `N ≤ 0` is proved for all `y ≥ 0`, for an end that is not negative.
    pub fn is_supersolution(&self, motion: &Motion<A>, slots: &[Real<A>]) -> bool {
        let Some(first) = motion.reaction.partials() else { return false };
        let needs = |entry: &&(usize, Expr)| self.class.contains(&entry.0) || !self.class.contains(&motion.component);
        let second = first
            .iter()
            .filter(needs)
            .map(|(j, slope)| Some(slope.partials()?.into_iter().map(|(k, bend)| SecondDerivative { j: *j, k, bend })));
        let second = second.collect::<Option<Vec<_>>>().map(|rows| rows.into_iter().flatten().collect());
        self.bisect(motion, &Slopes { first, second }, slots, [Real::int(0), Real::int(1)], DEEPEST)
    }

    fn bisect(
        &self,
        motion: &Motion<A>,
        slopes: &Slopes,
        slots: &[Real<A>],
        [lo, hi]: [Real<A>; 2],
        depth: u32,
    ) -> bool {
        if !budget::affords(2000) {
            return false;
        }
        let slice = self.slice(lo.hull(&hi));
        let is_proved = match self.class.contains(&motion.component) {
            true => self.leader_holds(motion, slopes, slots, &slice),
            false => self.follower_holds(motion, slopes, slots, &slice),
        };
        let middle = (&lo + &hi).scaled(-1);
        is_proved
            || depth > 0
                && [[lo, middle.clone()], [middle, hi]]
                    .into_iter()
                    .all(|half| self.bisect(motion, slopes, slots, half, depth - 1))
    }

    fn slice(&self, s: Real<A>) -> Slice<A> {
        // exp(−μy)/s is s to the power μ/κ − 1, which is not negative. So it lies in [0, 1].
        let (unit, excess) = (Real::int(0).hull(&Real::int(1)), &self.mu / &self.kappa - 1);
        let lead = if excess.is_zero().proved() { Real::int(1) } else { unit.narrowed(&s.pow(&excess)) };
        let amplitudes: Vec<_> = self.leading.iter().zip(&self.correction).map(|(zeta, eta)| zeta - eta * &s).collect();
        let ratio = |(i, amplitude): (usize, &Real<A>)| {
            if self.class.contains(&i) { &lead * amplitude } else { amplitude.clone() }
        };
        let ratios: Vec<_> = amplitudes.iter().enumerate().map(ratio).collect();
        let below = ratios.iter().map(|ratio| Real::int(0).hull(&(ratio * &s).upper())).collect();
        Slice { s, amplitudes, ratios, below }
    }

    /// `N/s = (Dκ² − cκ)·C + F/s`, and `F(0) = 0`.
    fn follower_holds(&self, motion: &Motion<A>, slopes: &Slopes, slots: &[Real<A>], slice: &Slice<A>) -> bool {
        let movement =
            (&motion.diffusion * &self.kappa - &motion.speed) * &self.kappa * &self.leading[motion.component];
        let linear = |state: &[Real<A>]| {
            let terms =
                slopes.first.iter().map(|(k, slope)| slope.value_in(state, slots, self.bits) * &slice.ratios[*k]);
            terms.fold(movement.clone(), |sum, term| sum + term)
        };
        // By Taylor's theorem, F is J·W + ½·Wᵀ·∂²F·W with the second derivatives at some point below W. That is sharper.
        let by_second_derivatives = |second: &Vec<SecondDerivative>| {
            let term = |SecondDerivative { j, k, bend }: &SecondDerivative| {
                bend.value_in(&slice.below, slots, self.bits) * &slice.ratios[*j] * &slice.ratios[*k]
            };
            let quadratic = second.iter().map(term).fold(Real::int(0), |sum, term| sum + term);
            (linear(&vec![Real::int(0); self.leading.len()]) + &slice.s * quadratic.scaled(-1))
                .is_positive()
                .disproved()
        };
        // By the mean value theorem, F is ∂F·W with the derivatives at such a point.
        linear(&slice.below).is_positive().disproved() || slopes.second.as_ref().is_some_and(by_second_derivatives)
    }

    /// With `A(μ) = μ²D − cμ + J`, `N·exp(μy) = A(μ)ζ − s·A(μ + κ)η + Σ (M_j − J_j)·(ζ_j − η_j·s)`. Here `F = Σ M_j·U_j`,
    /// and `M_j` is the mean of `∂F/∂U_j` from `(0, V)` to `(U, V)`, because `F` vanishes where the class is absent.
    fn leader_holds(&self, motion: &Motion<A>, slopes: &Slopes, slots: &[Real<A>], slice: &Slice<A>) -> bool {
        let origin = vec![Real::int(0); self.leading.len()];
        let of_class = || slopes.first.iter().filter(|entry| self.class.contains(&entry.0));
        let linear = |rate: &Real<A>, vector: &[Real<A>]| {
            let movement = (&motion.diffusion * rate - &motion.speed) * rate * &vector[motion.component];
            of_class().fold(movement, |sum, (j, slope)| sum + slope.value_in(&origin, slots, self.bits) * &vector[*j])
        };
        // The terms in ζ are dropped where they cancel by definition, since intervals could never show that they do.
        let steady = if self.is_critical { Real::int(0) } else { linear(&self.mu, &self.leading) };
        let corrected = -linear(&(&self.mu + &self.kappa), &self.correction);

        // M_j − J_j is Σ ∂²F/∂U_j∂W_k·W_k, at some point below W. Along the way a member of the class has half its value on average.
        let by_second_derivatives = slopes.second.as_ref().is_some_and(|second| {
            let term = |SecondDerivative { j, k, bend }: &SecondDerivative| {
                let term = bend.value_in(&slice.below, slots, self.bits) * &slice.ratios[*k] * &slice.amplitudes[*j];
                if self.class.contains(k) { term.scaled(-1) } else { term }
            };
            let in_s = second.iter().map(term).fold(corrected.clone(), |sum, term| sum + term);
            (&steady + &slice.s * in_s).is_positive().disproved()
        });
        // A fractional power has no second derivative at 0. Then M_j − J_j is enclosed as it stands.
        let by_first_derivatives = || {
            let zeros = vec![Expr::number(0); origin.len()];
            let term = |(j, slope): &(usize, Expr)| {
                let change = slope.value_in(&slice.below, slots, self.bits) - slope.value_in(&origin, slots, self.bits);
                // Without ranges the constant may be cancelled exactly.
                let has_ranges = slope.leaves().iter().any(|leaf| matches!(leaf, Leaf::Slot(_)));
                let exact = (change.is_defined() && !has_ranges)
                    .then(|| (slope - &slope.at_state(&zeros)).value_in(&slice.below, slots, self.bits));
                exact.map_or(change.clone(), |exact| change.narrowed(&exact)) * &slice.amplitudes[*j]
            };
            of_class().map(term).fold(&steady + &slice.s * &corrected, |sum, term| sum + term).is_positive().disproved()
        };
        by_second_derivatives || by_first_derivatives()
    }
}

#[cfg(test)]
mod tests;
