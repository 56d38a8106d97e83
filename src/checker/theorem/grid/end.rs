//! The end ahead of an upper barrier. With `y` the distance past the last node, `s = exp(−κy)` and `0 < κ ≤ μ`, the leaders are
//! `exp(−μy)·(ζ − η·s)` and the followers `C·s`.
//!
//! A generation draws on the whole line. So each term is bounded on the whole line by an envelope of exponentials, which dispersal
//! only multiplies:
//!
//! | | |
//! | --- | --- |
//! | A leader's term | `g(W) ≤ exp(−μy)·(J·ζ − b·s + e·s²)` |
//! | A follower's term | `g(W) ≤ v·s` |

use super::bound::exactly;
use super::setting::{Number, Setting};
use crate::checker::claim::GridEnd;
use crate::checker::dispersal::Spread;
use crate::checker::formula::Expr;
use crate::checker::number::Real;
use crate::checker::system::{Renewal, Term};
use crate::checker::theorem::barrier::{Flaw, require};

pub(super) struct End<'a> {
    setting: &'a Setting<'a>,
    /// The class, or none.
    leaders: &'a [usize],
    pub speed: Number,
    step: Number,
    mu: Number,
    kappa: Number,
    /// For each component `ζ` or `C`, and `η`, which is 0 for a follower.
    leading: Vec<Number>,
    correction: Vec<Number>,
    /// Whether `exp(−μy)·ζ` solves the linearisation by the very definition of the speed, `μ` and `ζ`.
    is_critical: bool,
}

/// That of a leader's term. `linear` is `J·ζ`.
struct Envelope {
    linear: Number,
    b: Number,
    e: Number,
}

impl<'a> End<'a> {
    pub fn new(setting: &'a Setting<'a>, saved: &GridEnd, speed: &Number, step: &Number) -> Result<Self, Flaw> {
        let (edge, count) = (&setting.cone.edge, setting.levels.len());
        require(saved.leading.len() == count && saved.correction.len() == count, Flaw::Size)?;
        let leaders = if saved.decay_rate.is_some() { &edge.class[..] } else { &[] };
        let correction =
            (0..count).map(|i| exactly(if leaders.contains(&i) { saved.correction[i] } else { 0.0 })).collect();
        let mut end = Self {
            setting,
            leaders,
            speed: *speed,
            step: *step,
            mu: exactly(saved.decay_rate.unwrap_or(saved.slow_rate)),
            kappa: exactly(saved.slow_rate),
            leading: saved.leading.iter().copied().map(exactly).collect(),
            correction,
            is_critical: saved.is_linear,
        };
        if saved.is_linear {
            let gain = edge.linearise(&setting.slots, 53).map_err(|_| Flaw::Model)?.growth_rate();
            require(gain.is_positive().proved() && !leaders.is_empty(), Flaw::Model)?;
            let renewal = Renewal::new(edge, setting.kernels, &setting.slots, 53);
            let Spread::Pulled { speed, decay_rate } = renewal.spread(&gain) else { return Err(Flaw::Model) };
            for (i, entry) in leaders.iter().zip(renewal.mode(&decay_rate).ok_or(Flaw::Model)?) {
                end.leading[*i] = entry * exactly(saved.leading[0]);
            }
            (end.speed, end.mu) = (speed, decay_rate);
        }
        require(end.kappa.is_positive().proved() && end.kappa.le(&end.mu).proved(), Flaw::Ahead)?;
        for (i, level) in setting.levels.iter().enumerate() {
            require(
                end.correction[i].is_negative().disproved() && end.correction[i].le(&end.leading[i]).proved(),
                Flaw::Negative,
            )?;
            require(end.leading[i].le(&Real::rational(level, 53)).proved(), Flaw::Ahead)?;
        }
        Ok(end)
    }

    /// The factors by which a component's leading part, and `s`, change from a node to the one this many cells on.
    fn factors(&self, i: usize, cells: i64) -> [Number; 2] {
        [if self.leaders.contains(&i) { &self.mu } else { &self.kappa }, &self.kappa]
            .map(|rate| (-cells * rate * self.step).exp())
    }

    /// Lowers the last nodes to just below the end's own formula, so that its envelopes can hold between them. They are checked anyway.
    pub fn trim(&self, i: usize, shares: &mut [f64]) {
        let ([grows, slow], is_leader) = (self.factors(i, -1), self.leaders.contains(&i));
        let margin = if is_leader { 1 - (self.mu * self.step).square().scaled(-2) } else { Real::int(1) };
        let (mut factor, mut s) = (margin / Real::rational(&self.setting.levels[i], 53), Real::int(1));
        for share in shares.iter_mut().rev() {
            let Some((most, _)) = (factor * (self.leading[i] - self.correction[i] * s)).0.ends() else { break };
            if most > 1.0 || is_leader && Real::int(8).lt(&s).proved() {
                break;
            }
            *share = share.min(most.max(0.0));
            (factor, s) = (factor * grows, s * slow);
        }
    }

    /// The states at the last node and the `count` after it, such that their interpolant, continued as a constant, lies above the end.
    ///
    /// The part in `ζ` is convex, and lies below its chords. The part in `η` is taken at the next node, where it is less.
    pub fn cover(&self, count: usize) -> Option<Vec<Vec<Number>>> {
        let mut nodes = vec![Vec::new(); count + 1];
        for i in 0..self.leading.len() {
            let [falls, slow] = self.factors(i, 1);
            let (both, mut leading) = (falls * slow, self.leading[i]);
            let mut correction = self.correction[i] * both;
            for (node, state) in nodes.iter_mut().enumerate() {
                let value = if node == count { leading } else { leading - correction };
                state.push(exactly(value.min(&self.leading[i]).0.ends()?.1.max(0.0)));
                (leading, correction) = (leading * falls, correction * both);
            }
        }
        Some(nodes)
    }

    /// Whether one generation keeps the end below itself. `interpolants` has, for each term, values at the nodes whose interpolant lies above it.
    pub fn is_supersolution(&self, interpolants: &[Vec<f64>]) -> Option<bool> {
        // For each component, its image less itself is at most exp(−μy)·(steady + rest·s) with the s² terms in `rest`, or rest·s.
        let mut steady: Vec<_> = self.leading.iter().map(|own| -own).collect();
        let mut rest = self.correction.clone();
        for (term, values) in self.setting.cone.terms.iter().zip(interpolants) {
            let (i, gain) = (term.species, |factor: &Number, rate: &Number| match factor.is_zero().proved() {
                true => Real::int(0),
                false => factor * self.setting.gain(term, rate, &self.speed),
            });
            if self.leaders.contains(&i) {
                let Envelope { linear, b, e } = self.leader_envelope(term, values)?;
                steady[i] = steady[i] + gain(&linear, &self.mu);
                rest[i] = rest[i] - gain(&b, &(self.mu + self.kappa)) + gain(&e, &(self.mu + 2 * &self.kappa));
            } else {
                steady[i] = steady[i] + gain(&self.follower_envelope(term, values)?, &self.kappa);
            }
        }
        // The terms in ζ are dropped where they cancel by definition, since intervals could never show that they do.
        self.leaders.iter().filter(|_| self.is_critical).for_each(|i| steady[*i] = Real::int(0));
        // Since e ≥ 0, s² ≤ s gives a line in s, which is checked at 0 and at 1.
        Some(
            steady
                .iter()
                .zip(&rest)
                .all(|(steady, rest)| steady.is_positive().disproved() && (steady + rest).is_positive().disproved()),
        )
    }

    /// The box that holds the whole end, and with it `W/s`, since `exp(−μy) ≤ s`.
    fn below(&self) -> Vec<Number> {
        self.leading.iter().map(|own| Real::int(0).hull(own)).collect()
    }

    /// On a cell, `exp(−rate·y)` lies above this share of its chord. It bends most at the left end.
    fn above_chord(&self, rate: &Number) -> Option<Number> {
        let across = rate * self.step;
        Some(1 - across.square() * across.exp() / 8).filter(|share| share.is_positive().proved())
    }

    /// `v`. On the end, `g(W) = ∂g·W` with the derivatives at some point below `W`. Behind the first node the term is constant, and `s` rises.
    fn follower_envelope(&self, term: &Term, values: &[f64]) -> Option<Number> {
        let below = self.below();
        let slopes = term.growth.expr.partials()?;
        let mut v = slopes
            .iter()
            .fold(Real::int(0), |sum, (k, slope)| sum + slope.value_in(&below, &self.setting.slots, 53) * below[*k]);
        let (falls, mut inverse) = ((-&self.kappa * self.step).exp(), 1 / self.above_chord(&self.kappa)?);
        for value in values.iter().rev() {
            v = v.max(&(exactly(*value) * inverse));
            inverse = inverse * falls;
        }
        Some(v.upper())
    }

    /// The term vanishes without the class, so `g = Σ M_j·U_j` with `M_j` a mean of `∂g/∂U_j`.
    fn leader_envelope(&self, term: &Term, values: &[f64]) -> Option<Envelope> {
        let (below, slots, zero) = (self.below(), &self.setting.slots, Real::int(0));
        // On the end, M_j − J_j is Σ ∂²g/∂U_j∂W_k·W_k at some point below W, which is at most s times a bound.
        let (mut linear, mut b) = (zero, zero);
        for (j, slope) in term.growth.expr.partials()?.into_iter().filter(|entry| self.leaders.contains(&entry.0)) {
            let at_edge = slope.at_state(&vec![Expr::number(0); below.len()]).value_in(&[], slots, 53);
            let change = slope
                .partials()?
                .iter()
                .fold(zero, |sum, (k, bend)| sum + bend.value_in(&below, slots, 53) * below[*k]);
            linear = linear + at_edge * self.leading[j];
            b = b + at_edge * self.correction[j] - change * below[j];
        }
        let b = b.lower();

        // On the grid it is enough that the interpolant lies below the envelope's chords, with its convex parts lessened.
        let (steep, taken) = (self.mu + 2 * &self.kappa, b.max(&zero));
        let (lessened, share) = (linear * self.above_chord(&self.mu)?, self.above_chord(&steep)?);
        let [falls, slow] = [&self.mu, &self.kappa].map(|rate| (-rate * self.step).exp());
        // From the last node backwards, these are exp(μy) and 1/s.
        let (mut e, mut weight, mut inverse) = (zero, Real::int(1), Real::int(1));
        for value in values.iter().rev() {
            e = e.max(&(((exactly(*value) * weight - lessened) * inverse + taken) * inverse / share));
            (weight, inverse) = (weight * falls, inverse * slow);
        }
        // Behind the first node the term is constant. The envelope rises there if 2e·s ≥ b at that node.
        e = e.max(&(taken * inverse / slow).scaled(-1));
        (linear.is_negative().disproved()).then(|| Envelope { linear, b, e: e.upper() })
    }
}

#[cfg(test)]
mod tests;
