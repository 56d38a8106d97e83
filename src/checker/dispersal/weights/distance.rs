//! The density of a step, near one place, for families whose distance has the density `C·r^power·exp(−E(r))`.
//!
//! Inside `radial`, a step has the density `∫ f(y·cosh u) du/2π` over the line, if its distance has the density `f`.
//! `theorems/kernels` bounds the error of the trapezoid rule for that.

use super::Number;
use crate::checker::budget;
use crate::checker::dispersal::{Density, Family};
use crate::checker::number::{Arithmetic, Interval, Real};

/// At a distance `t` from the centre of a stretch, the density is `value + slope·t + bend·t²/2`, for some numbers in these.
/// The slope is the same throughout.
pub(super) struct Local {
    pub value: Number,
    pub slope: Number,
    pub bend: Number,
}

/// A distance with the scale 1.
pub(super) struct Distance {
    is_radial: bool,
    /// `ln C`.
    log_factor: Number,
    power: Number,
    /// `E(r)` is `r²/2` for a Gaussian, and otherwise `r + repulsion/r`.
    is_gaussian: bool,
    repulsion: Number,
}

impl Distance {
    /// `None` for a family with a longest step.
    pub fn new(Density { family, is_radial, shape }: &Density<Interval>) -> Option<Self> {
        let (zero, pi) = (Real::int(0), Real::pi(53));
        let (log_factor, power, repulsion) = match family {
            Family::Gaussian => ((2 / pi).ln().scaled(-1), zero, zero),
            Family::Laplace => (zero, zero, zero),
            Family::Gamma => (-log_gamma(shape), shape - 1, zero),
            Family::Wald => {
                (shape + (shape / (2 * pi.sqrt())).ln(), Real::int(-3).scaled(-1), shape.square().scaled(-2))
            }
            Family::Uniform | Family::Rooftop => return None,
        };
        Some(Self { is_radial: *is_radial, log_factor, power, is_gaussian: *family == Family::Gaussian, repulsion })
    }

    fn exponent(&self, r: &Number) -> Number {
        if self.is_gaussian { r.square().scaled(-1) } else { r + self.repulsion / r }
    }

    /// The first two derivatives of `ln f`.
    fn log_slopes(&self, r: &Number) -> [Number; 2] {
        if self.is_gaussian {
            return [-r, Real::int(-1)];
        }
        let (inverse, push) = (1 / r, self.repulsion / r);
        [(self.power + push) * inverse - 1, -(self.power + 2 * push) * inverse.square()]
    }

    /// Where `r^(power + 1)·exp(−damping·E(r))` is greatest. Its logarithm is concave in `ln r`, so it falls from there on.
    fn peak(&self, damping: &Number) -> Number {
        if self.is_gaussian {
            return 1 / damping.sqrt();
        }
        let half = (self.power + 1) / (2 * damping);
        (half + (half.square() + self.repulsion).sqrt()).max(&Real::int(0))
    }

    /// Half the length of a stretch at this distance on which the density is enclosed closely. It decides only the width.
    pub fn fitting_radius(&self, y: f64) -> f64 {
        let (peak, place) = (self.peak(&Real::int(1)), Real::exactly(y, 53));
        let (sharpness, peak) = ((1.0 + self.exponent(&peak).0.estimate()).sqrt(), peak.0.estimate());
        let fall = if y > peak { -y * self.log_slopes(&place)[0].0.estimate() } else { 0.0 };
        // Less is asked where there is little mass, next to 0 and far out.
        let thinning =
            if self.repulsion.is_positive().proved() { Real::int(1) } else { (self.power + 1).min(&Real::int(1)) };
        let near = Real::exactly(peak / y, 53).pow(&(thinning / 4)).0.estimate();
        0.02 * near.max(fall / 30.0).clamp(1.0, 16.0) * y / (3.0 * sharpness).max(fall)
    }

    /// For `f` itself.
    fn on_line(&self, centre: &Number, log_centre: &Number, offsets: &Number) -> Local {
        let logarithm = self.log_factor + self.power * log_centre - self.exponent(centre);
        let value = logarithm.exp();
        let [first, second] = self.log_slopes(&(centre + offsets));
        // By the mean value theorem for ln f, and as 1 + z ≤ e^z ≤ 1/(1 − z) for z < 1.
        let change = first * offsets;
        let throughout = if change.is_below(-3) {
            value * (1 + change).hull(&(1 / (1 - change)))
        } else {
            (logarithm + change).exp()
        };
        Local { value, slope: value * self.log_slopes(centre)[0], bend: throughout * (first.square() + second) }
    }

    /// The density of a step in one direction, on a stretch of positive distances. `None` if the budget runs out.
    pub fn local(&self, centre: &Number, radius: &Number, rule: &mut Option<Rule>) -> Option<Local> {
        let (offsets, log_centre) = (radius.hull(&-radius), centre.ln());
        if !self.is_radial {
            let Local { value, slope, bend } = self.on_line(centre, &log_centre, &offsets);
            return Some(Local { value: value.scaled(-1), slope: slope.scaled(-1), bend: bend.scaled(-1) });
        }
        let (nearest, peak) = ((centre - radius).lower(), self.peak(&Real::int(1)));
        let height = 1.0 + self.exponent(&centre.max(&peak)).0.estimate();
        if !rule.as_ref().is_some_and(|rule| height <= rule.height) {
            *rule = Some(Rule::new(self, 1.3 * height));
        }
        let rule = rule.as_mut()?;
        let mut sum = Local { value: Real::int(0), slope: Real::int(0), bend: Real::int(0) };
        for node in 0..100_000 {
            if !budget::affords(350) {
                return None;
            }
            let (stretch, log_stretch) = rule.node(node);
            let own = self.on_line(&(centre * stretch), &(log_centre + log_stretch), &(offsets * stretch));
            let weight = rule.weight.scaled(-i64::from(node == 0));
            sum.value = Some(sum.value + weight * own.value).filter(Real::is_defined)?;
            sum.slope = sum.slope + weight * stretch * own.slope;
            sum.bend = sum.bend + weight * stretch.square() * own.bend;
            // Past the peak r·f(r) falls, so the later nodes add at most 2f/π, with f taken at this one.
            let last = nearest * stretch;
            if own.value.0.estimate() <= 1e-7 * sum.value.0.estimate() + 1e-300 && peak.le(&last).proved() {
                let error = self.aliasing(rule, &nearest);
                sum.value = sum.value + (-error).hull(&(error + self.damped(&last, &Real::int(1))));
                return Some(sum);
            }
        }
        None
    }

    /// `C·r^power·exp(−damping·E(r))`.
    fn damped(&self, r: &Number, damping: &Number) -> Number {
        (self.log_factor + self.power * r.ln() - damping * self.exponent(r)).exp()
    }

    /// A bound on the error of the whole trapezoid sum, at this distance and beyond.
    ///
    /// On the rule's strip, `|f(y·cosh u)|` is at most `B/(y·cosh Re u)`, where `B` is the greatest value of `r` times the
    /// damped density from `y` on. A negative power, which is above −2, costs a further factor of `1/damping²`.
    fn aliasing(&self, rule: &Rule, y: &Number) -> Number {
        let place = self.peak(&rule.damping).max(y);
        place * self.damped(&place, &rule.damping) / (y * rule.damping.square()) * rule.aliasing
    }
}

/// The trapezoid rule in `u`.
pub(super) struct Rule {
    /// It suits exponents `E` up to this.
    height: f64,
    step: Number,
    /// `step/π`.
    weight: Number,
    /// Positive, and at most `cos v` on a strip of half-width `v`; for a Gaussian, `cos 2v`.
    damping: Number,
    /// `1/(exp(2πv/step) − 1)`.
    aliasing: Number,
    /// `cosh u` and its logarithm at each node so far.
    nodes: Vec<(Number, Number)>,
}

impl Rule {
    fn new(distance: &Distance, height: f64) -> Self {
        let angle = Real::exactly((32.0 / height).sqrt().min(1.1), 53);
        let (damping, pi) = (1 - angle.square().scaled(-1), Real::pi(53));
        let strip = angle.scaled(-i64::from(distance.is_gaussian));
        let step = (2 * pi * strip / (19 - Real::exactly(height, 53) * damping.ln())).middle();
        Self {
            height,
            step,
            weight: step / pi,
            damping,
            aliasing: 1 / (2 * pi * strip / step).expm1(),
            nodes: Vec::new(),
        }
    }

    fn node(&mut self, node: usize) -> (Number, Number) {
        while self.nodes.len() <= node {
            let stretch = (self.nodes.len() as i64 * self.step).cosh();
            self.nodes.push((stretch, stretch.ln()));
        }
        self.nodes[node]
    }
}

/// `ln Γ(k)` for `k > 0`, by Stirling's series at `k + 10`. What is left of that series lies between 0 and its next term.
fn log_gamma(k: &Number) -> Number {
    let at_shifted = |z: &Number| {
        let rest = Real::int(0).hull(&(1 / (1260 * z.powi(5))));
        (2 * z - 1).scaled(-1) * z.ln() - z + (2 * Real::pi(53)).ln().scaled(-1) + 1 / (12 * z) - 1 / (360 * z.powi(3))
            + rest
    };
    // ln Γ rises beyond 2.
    let shifted = at_shifted(&(k + 10).lower()).hull(&at_shifted(&(k + 10).upper()));
    (0..10).fold(shifted, |sum, j| sum - (k + j).ln())
}
