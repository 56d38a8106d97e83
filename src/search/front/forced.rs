//! The travelling-wave equations, with a small forcing of the sign that a barrier needs.

use super::reaction::Reaction;
use crate::search::collocation::{Equations, Residual};

pub(super) struct Forced<'a, const M: usize> {
    pub reaction: &'a Reaction<M>,
    /// The forcing's relative size: positive for an upper barrier and negative for a lower one.
    pub slack: f64,
    /// The forcing on each component that goes with its value, as opposed to its slope.
    pub weights: [f64; M],
    /// With the speed fixed, the leading edge is linear and may change by any factor in one step.
    pub speed_is_free: bool,
}

impl<const M: usize> Equations<M> for Forced<'_, M> {
    #[inline]
    fn residuals(&self, _: f64, z: f64, w: &[[f64; 3]; M], speed: f64) -> [Residual<M>; M] {
        let values = w.map(|jet| jet[0]);
        std::array::from_fn(|i| {
            let ([value, slope, bend], (reaction, mut by_value)) = (w[i], self.reaction.at(i, &values));
            let d = self.reaction.diffusion_at(i, bend);
            // The invader's forcing fades ahead, where it would otherwise add up along the leading edge.
            let (slack, weight) =
                (if i == 0 { self.slack / (1.0 + (z.max(0.0) / 6.0).powi(2)) } else { self.slack }, self.weights[i]);
            by_value[i] += slack * weight;
            Residual {
                value: d * bend + speed * slope + reaction + slack * (weight * value - slope),
                by_value,
                by_slope: speed - slack,
                by_bend: d,
                by_parameter: slope,
                tolerance: 0.6 * slack.abs() * (weight * value.abs() + slope.abs()),
            }
        })
    }

    fn size(&self, _: usize, magnitude: f64) -> f64 {
        magnitude + 1e-290
    }

    fn longest_step(&self, component: usize, size: f64) -> f64 {
        let safe = 0.25 * self.reaction.target[component];
        if self.speed_is_free { safe.min(size) } else { safe }
    }
}
