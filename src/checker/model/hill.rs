//! Hill's equation `(D·φ′)′ + q·φ = s·φ` in a habitat of two alternating patches, each with constant `D` and `q`.

use crate::checker::number::{Arithmetic, Estimate, Real, guessed_crossing};

#[derive(Clone)]
pub(super) struct Hill<A> {
    /// The whole lengths of patch 1 and patch 2.
    pub lengths: [Real<A>; 2],
    pub diffusion: [Real<A>; 2],
    /// `q` in patch 1.
    pub growth: Real<A>,
    /// By how much `q` is lower in patch 2; not negative.
    pub handicap: Real<A>,
}

/// The least of `k/μ` over the modes `exp(kt − μx)` times a periodic function, and the `μ` and `k` at which it lies.
pub(in crate::checker) struct Minimum<A> {
    pub speed: Real<A>,
    pub decay_rate: Real<A>,
    pub growth: Real<A>,
}

/// The width of patch 2.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    AsGiven,
    Endless,
}

impl<A: Arithmetic> Hill<A> {
    /// The length of patch 1 at which growth `a > 0` there balances decline `b ≥ 0` in patch 2: (5.9) and (5.10) of Cruywagen et al.
    pub fn critical_length(&self, a: &Real<A>, b: &Real<A>, gap: Gap) -> Real<A> {
        let [d1, d2] = &self.diffusion;
        let depth =
            if gap == Gap::Endless { Real::int(1) } else { (&self.lengths[1] * (b / d2).sqrt()).scaled(-1).tanh() };
        2 * (d1 / a).sqrt() * ((d2 * b / (d1 * a)).sqrt() * depth).atan()
    }

    /// The principal eigenvalue `s`. It is `q − a` for the `a` at which patch 1 has its critical length, which falls as `a` rises.
    pub fn eigenvalue(&self, gap: Gap) -> Real<A> {
        if self.handicap.is_zero().proved() {
            return self.growth.clone();
        }
        let (length, zero) = (&self.lengths[0], Real::int(0));
        let in_doubles = || Some(self.estimated()).map(|hill| move |a: &Real<Estimate>| hill.excess_length(a, gap));
        // About the harmonic sum of two upper bounds: the mean handicap, and the loss with lethal ends.
        let start =
            1 / ((1 + length / &self.lengths[1]) / self.handicap.upper() + length.square() / (10 * &self.diffusion[0]));
        &self.growth - guessed_crossing(|a| self.excess_length(a, gap), in_doubles, &zero, &start, Some(&self.handicap))
    }

    fn excess_length(&self, a: &Real<A>, gap: Gap) -> Real<A> {
        &self.lengths[0] - self.critical_length(a, &(&self.handicap - a).max(&Real::int(0)), gap)
    }

    fn estimated(&self) -> Hill<Estimate> {
        Hill {
            lengths: self.lengths.each_ref().map(Real::estimated),
            diffusion: self.diffusion.each_ref().map(Real::estimated),
            growth: self.growth.estimated(),
            handicap: self.handicap.estimated(),
        }
    }

    /// The period times `μ − k·μ′`, where `cosh(μ·period)` is half the discriminant at `k`.
    fn intercept(&self, k: &Real<A>) -> Real<A> {
        let (value, slope) = self.discriminant(k);
        value.acosh1p() - k * slope / (value.sqrt() * (2 + &value).sqrt())
    }

    /// Half the Hill discriminant at the growth rate `k`, less 1, and its derivative in `k`.
    fn discriminant(&self, k: &Real<A>) -> (Real<A>, Real<A>) {
        let ([l1, l2], [d1, d2]) = (&self.lengths, &self.diffusion);
        let (e1, scale1, scale2) = (k - &self.growth, l1.square() / d1, l2.square() / d2);
        let e2 = &e1 + &self.handicap;
        let ([c1, s1, ds1], [c2, s2, ds2]) = (waves(&(&e1 * &scale1)), waves(&(&e2 * &scale2)));
        let (mix, mix_slope) = ((l1 * l2 * (e1 / d2 + e2 / d1)).scaled(-1), (l1 * l2 * (1 / d2 + 1 / d1)).scaled(-1));
        let value = &c1 * &c2 + &c1 + &c2 + &s1 * &s2 * &mix;
        let slope = scale1 * ((&s1 * (c2 + 1)).scaled(-1) + ds1 * &s2 * &mix)
            + scale2 * ((&s2 * (c1 + 1)).scaled(-1) + ds2 * &s1 * mix)
            + s1 * s2 * mix_slope;
        (value, slope)
    }

    /// The linear speed and decay rate, given the eigenvalue `s > 0`: the least `k/μ`, where `cosh(μl)` is half the discriminant at `k > s`.
    /// `μ` is concave in `k`, so `μ − k·μ′` increases through zero there.
    pub fn spread(&self, s: &Real<A>) -> Minimum<A> {
        let period = &self.lengths[0] + &self.lengths[1];
        let in_doubles = || {
            let (hill, s) = (self.estimated(), s.estimated());
            Some(move |above: &Real<Estimate>| hill.intercept(&(&s + above)))
        };
        let k = s + guessed_crossing(|above| self.intercept(&(s + above)), in_doubles, &Real::int(0), s, None);
        let decay_rate = |k: &Real<A>| self.discriminant(k).0.acosh1p() / &period;
        let speed = k.held_fixed() / decay_rate(&k.held_fixed());
        if speed.is_within(8) {
            return Minimum { speed, decay_rate: decay_rate(&k), growth: k };
        }
        // Over ranges the minimiser may be vague. Any point bounds the least `k/μ` from above, and the tangent of μ there from below.
        let point = Some(k.middle()).filter(|point| s.lt(point).proved()).unwrap_or_else(|| s.upper().scaled(1));
        let (mu, (value, slope)) = (decay_rate(&point), self.discriminant(&point));
        let rise = slope / (value.sqrt() * (2 + &value).sqrt() * &period);
        let floor = (s / (&mu - &rise * (&point - s))).min(&(1 / rise));
        Minimum { speed: speed.narrowed(&floor.hull(&(point / mu))), decay_rate: decay_rate(&k), growth: k }
    }
}

/// `cosh √y − 1`, `sinh(√y)/√y` and the derivative of the latter, for `y` of either sign.
pub(super) fn waves<A: Arithmetic>(y: &Real<A>) -> [Real<A>; 3] {
    if Real::int(1).lt(y).proved() {
        let x = y.sqrt();
        let (cosh, sinh) = (x.cosh(), x.increasing(|x| x.sinh() / x));
        return [&cosh - 1, sinh.clone(), (cosh - sinh) / (2 * y)];
    }
    let (second, third) = (y.even_series(2), y.even_series(3));
    [(y * &second).scaled(-1), 1 + y * &third / 6, second / 4 - third / 12]
}
