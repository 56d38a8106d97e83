//! The speed `inf ln(R·k̄(μ))/μ` of a population that multiplies by `R > 1` and then disperses.

use super::{Density, Family, Kernel, Term};
use crate::checker::number::{Arithmetic, Estimate, Real, Truth, guessed_crossing};

#[derive(Clone, Debug)]
pub(crate) enum Spread<A> {
    /// The kernel has no moment generating function, and the population accelerates.
    Unbounded,
    /// The infimum is approached as μ → ∞, and is the longest step.
    LongestStep(Real<A>),
    /// The infimum is attained at a finite decay rate.
    Pulled { speed: Real<A>, decay_rate: Real<A> },
    /// One of the last two, with this enclosure of the speed.
    Unsure(Real<A>),
}

impl<A: Arithmetic> Spread<A> {
    /// The speed, unless it is infinite.
    pub fn speed(&self) -> Option<&Real<A>> {
        match self {
            Self::Unbounded => None,
            Self::LongestStep(speed) | Self::Pulled { speed, .. } | Self::Unsure(speed) => Some(speed),
        }
    }
}

impl<A: Arithmetic> Kernel<'_, A> {
    /// The spread for `R = 1 + gain`, where the gain is proved positive.
    pub fn spread(&self, gain: &Real<A>) -> Spread<A> {
        if self.form.is_fat_tailed() {
            return Spread::Unbounded;
        }
        let growth = gain.ln1p();
        if let Some(deviation) = self.gaussian() {
            let root = (2 * growth).sqrt();
            return Spread::Pulled { speed: deviation * &root, decay_rate: root / deviation };
        }
        // One density scales: solve for the scale 1.
        if let Some((density, term)) = self.only_density() {
            let unit = Term { weight: Real::int(1), scale: Real::int(1) };
            let (speed, decay_rate) =
                Kernel { densities: vec![(density.clone(), unit)], ..self.clone() }.pulled(&growth);
            return Spread::Pulled { speed: speed * &term.scale, decay_rate: decay_rate / &term.scale };
        }
        // Proposition 3.3: μ̄ = ∞ exactly when the support is bounded and its end carries weight 1/R or more.
        let (reach, end_weight) =
            if self.is_bounded() { self.end_of_support() } else { (Real::undefined(), Real::int(0)) };
        let at_infinity = Real::int(1).le(&(end_weight * (1 + gain)));
        match at_infinity {
            Truth::True => Spread::LongestStep(reach),
            // The speed grows with R, and lies between 0 and the reach.
            Truth::Unknown => {
                let slowest = self.pulled(&growth.lower()).0;
                let slowest = if slowest.is_defined() { slowest } else { self.pulled(&(growth.lower() * 15 / 16)).0 };
                Spread::Unsure(
                    if slowest.is_defined() { slowest.lower().min(&reach.lower()) } else { Real::int(0) }.hull(&reach),
                )
            }
            Truth::False => {
                let (speed, decay_rate) = self.pulled(&growth);
                Spread::Pulled { speed: speed.narrowed(&Real::int(0).hull(&reach)), decay_rate }
            }
        }
    }

    /// The speed and decay rate from (3.19), `μK′ − K = ln R`, whose left side increases with μ.
    /// Undefined unless a point is found beyond the solution.
    fn pulled(&self, growth: &Real<A>) -> (Real<A>, Real<A>) {
        let widest = self.terms().fold(Real::int(0), |widest, term| widest.max(&term.scale));
        let guess = (2 * growth / self.variance()).sqrt();
        let guess = match (self.is_bounded(), self.rings.is_empty()) {
            (true, true) => guess,
            (true, false) => guess.min(&(8 / widest)),
            (false, _) => guess.min(&(2 / (3 * widest))),
        };
        let excess = |mu: &Real<A>| self.excess(mu, growth);
        let in_doubles =
            || self.estimated().map(|kernel| move |mu: &Real<Estimate>| kernel.excess(mu, &growth.estimated()));
        // Under `radial(wald)` the excess grows only as a logarithm, so μ̄ may be closer to the ceiling than halving can get.
        let ceiling = self.ceiling();
        let brink = ceiling.as_ref().filter(|_| self.form.has(Family::Wald)).map(|ceiling| {
            let ceiling = ceiling.lower() * Real::exactly(1.0, growth.bits());
            (&ceiling - ceiling.scaled(4 - i64::from(growth.bits()))).lower()
        });
        let floor = brink.filter(|brink| excess(brink).is_negative().proved()).unwrap_or(Real::int(0));
        let decay_rate = guessed_crossing(excess, in_doubles, &floor, &guess, ceiling.as_ref());
        let mu = decay_rate.held_fixed();
        let at_minimum = self.cumulant(&mu);
        let speed = ((growth + at_minimum.value) / &mu).narrowed(&(at_minimum.tilt / &mu));
        if speed.is_within(40) {
            return (speed, decay_rate);
        }
        // μ̄ may be too close to a pole, or too vague. A point m ≤ μ̄ bounds the speed on both sides, as K and K′ increase.
        let (m, below) = (mu.lower(), self.cumulant(&mu.lower()));
        let height = growth + below.value;
        (speed.narrowed(&(&height / mu.upper()).max(&(below.tilt / &m)).hull(&(height / m))), decay_rate)
    }

    fn excess(&self, mu: &Real<A>, growth: &Real<A>) -> Real<A> {
        let cumulant = self.cumulant(mu);
        cumulant.tilt - cumulant.value - growth
    }

    pub fn variance(&self) -> Real<A> {
        let twelfths = |Density { family, is_radial, shape }: &Density<A>| {
            let on_line = match family {
                Family::Gaussian => Real::int(12),
                Family::Laplace => Real::int(24),
                Family::Uniform => Real::int(4),
                Family::Rooftop => Real::int(2),
                Family::Wald => 3 * shape * (1 + shape),
                Family::Gamma => 12 * shape * (1 + shape),
            };
            // The mean of cos²θ is 1/2.
            if *is_radial { on_line.scaled(-1) } else { on_line }
        };
        let terms = self
            .densities
            .iter()
            .map(|(density, term)| (twelfths(density), term))
            .chain(self.rings.iter().map(|ring| (Real::int(6), ring)))
            .chain(self.steps.iter().map(|step| (Real::int(12), step)));
        terms.fold(Real::int(0), |sum, (factor, term)| sum + factor * term.weight.as_interval() * term.scale.square())
            / 12
    }

    /// For a bounded kernel, the end of its support and the weight on that one point.
    pub fn end_of_support(&self) -> (Real<A>, Real<A>) {
        let either = |truth: Truth, x: &Real<A>| match truth {
            Truth::True => x.clone(),
            Truth::False => Real::int(0),
            Truth::Unknown => x.hull(&Real::int(0)),
        };
        let reaches: Vec<_> = self.terms().map(|term| either(term.weight.is_positive(), &term.scale)).collect();
        let Some(longest) = (0..reaches.len())
            .reduce(|best, next| if reaches[best].upper().lt(&reaches[next].upper()).proved() { next } else { best })
        else {
            return (Real::undefined(), Real::undefined());
        };
        let others = reaches
            .iter()
            .enumerate()
            .filter(|entry| entry.0 != longest)
            .fold(Real::int(0), |most, entry| most.max(entry.1));
        let reach = reaches[longest].max(&others);
        // A ring has no weight on any one point, unless its radius is zero. That point is the end only if nothing moves.
        let at_rest = self.rings.iter().fold(Real::int(0), |sum, ring| sum + either(reach.is_zero(), &ring.weight));
        let steps = self.terms().enumerate().skip(self.densities.len() + self.rings.len());
        let weight = steps.fold(at_rest, |sum, (index, step)| {
            let is_last = if index == longest { others.le(&step.scale) } else { reach.le(&step.scale) };
            // A step of no length keeps its whole weight.
            sum + either(is_last, &(&step.weight + either(step.scale.is_zero(), &step.weight)).scaled(-1))
        });
        (reach, weight)
    }
}
