//! The travelling-wave equations, with a small forcing of the sign that a barrier needs.

use super::outline::Outline;
use super::reaction::Terms;
use crate::search::behind::Rates;
use crate::search::collocation::{Equations, Place, Residual};
use crate::search::spline::Control;

/// A component that does not diffuse takes a condition at one end only. A little diffusion lets it meet one at the other,
/// in a thin layer that bends the way a barrier may.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Absent,
    /// Where a lower barrier falls to zero.
    Ahead,
    /// At the kink of an upper one, at this place. There the values are large, so rounding would swamp so thin a layer.
    Behind(f64),
}

pub(super) struct Forced<'a> {
    pub outline: &'a Outline,
    /// The forcing's relative size: positive for an upper barrier and negative for a lower one.
    pub slack: f64,
    /// The forcing on each component that goes with its value, as opposed to its slope.
    pub weights: Vec<f64>,
    /// Whether each component's forcing fades ahead, where it would otherwise add up along the leading edge.
    pub fades: Vec<bool>,
    /// For each component, the ratio of bend to slope below which a range of its diffusion is [rounded off](Self::rounding).
    pub softness: Vec<f64>,
    pub layer: Layer,
    pub retreats: bool,
    /// With the speed fixed, the leading edge is linear and may change by any factor in one step.
    pub speed_is_free: bool,
}

impl Forced<'_> {
    #[inline]
    fn least_diffusion(&self, z: f64, speed: f64) -> f64 {
        match self.layer {
            Layer::Absent => 0.0,
            Layer::Ahead => 0.1 * self.slack.abs(),
            Layer::Behind(kink) => {
                let width = 0.1 * self.slack.sqrt();
                speed.max(0.0) * width * ((kink - z) / (10.0 * width)).exp()
            }
        }
    }

    /// Over a range of the diffusion, the worse end changes with the sign of the bend. That kink would upset Newton's method,
    /// and draw many pieces. So `|bend|` gives way to a hyperbola above it. Returns what that adds, and its derivatives by bend and slope.
    #[inline]
    fn rounding(&self, i: usize, terms: &Terms, slope: f64, bend: f64) -> [f64; 3] {
        let (soft, weight) = (self.softness[i] * slope, terms.spread.copysign(self.slack));
        let size = bend.abs() + soft.abs();
        if terms.spread <= 1e-9 * terms.diffusion || size < 1e-300 {
            return [0.0; 3];
        }
        let (bend, soft) = (bend / size, soft / size);
        let length = (bend * bend + soft * soft).sqrt();
        [size * soft * soft / (length + bend.abs()), bend / length - bend.signum(), self.softness[i] * soft / length]
            .map(|x| weight * x)
    }
}

impl Equations for Forced<'_> {
    #[inline]
    fn residual(&self, i: usize, place: &Place, by_value: &mut [f64]) -> Residual {
        let (&Place { z, slope, bend, parameter: speed, .. }, value, weight) =
            (place, place.values[i], self.weights[i]);
        let terms = self.outline.reaction.at(i, place.values, bend, by_value);
        let slack = if self.fades[i] { self.slack / (1.0 + (z.max(0.0) / 6.0).powi(2)) } else { self.slack };
        let (diffusion, drift) =
            (terms.diffusion.max(self.least_diffusion(z, speed)), 1.0 - terms.doubt * (self.slack * speed).signum());
        by_value[i] += slack * weight;
        let [extra, by_bend, by_slope] = self.rounding(i, &terms, slope, bend);
        Residual {
            value: diffusion * bend + extra + drift * speed * slope + terms.reaction + slack * (weight * value - slope),
            by_slope: drift * speed - slack + by_slope,
            by_bend: diffusion + by_bend,
            by_parameter: drift * slope,
            tolerance: 0.6 * slack.abs() * (weight * value.abs() + slope.abs()),
        }
    }

    fn cost(&self) -> u64 {
        self.outline.reaction.cost()
    }

    fn size(&self, _: usize, magnitude: f64) -> f64 {
        magnitude + 1e-290
    }

    fn longest_step(&self, component: usize, size: f64) -> f64 {
        let safe = 0.25 * self.outline.target[component];
        if self.speed_is_free { safe.min(size) } else { safe }
    }

    fn is_mirrored(&self, _: usize, _: &Control) -> bool {
        self.retreats
    }
}
