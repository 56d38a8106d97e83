//! Weights of radial kernels with a longest step, as second differences of `E max(Y − a, 0)`, which has a closed form.

use super::{Nodes, Number, Weights};
use crate::checker::budget;
use crate::checker::dispersal::Term;
use crate::checker::number::{Interval, Real};

/// How the distance is spread between 0 and the scale.
#[derive(Clone, Copy)]
pub(super) enum Circles {
    /// All of it is at the scale.
    Rim,
    Uniform,
    Rooftop,
}

impl Circles {
    /// `π·E max(Y − a, 0)` for the scale 1 and `a ≥ 0`.
    fn excess(self, a: &Number) -> Number {
        let a = a.min(&Real::int(1));
        let (gap, sum) = (1 - a, 1 + a);
        let (sine, angle) = ((gap * sum).sqrt(), 2 * (gap / sum).sqrt().atan());
        // a²·acosh(1/a), which is less than a.
        let logarithmic = || (a.square() * ((1 + sine) / a).ln()).narrowed(&Real::int(0).hull(&a));
        let excess = match self {
            Self::Rim => sine - a * angle,
            Self::Uniform => (sine + logarithmic()).scaled(-1) - a * angle,
            Self::Rooftop => sine.powi(3) / 3 + logarithmic() - a * angle,
        };
        excess.narrowed(&Real::int(0).hull(&(2 * gap)))
    }
}

/// For the middle of each scale.
pub(super) fn weights(terms: &[(Circles, &Term<Interval>)], nodes: Nodes) -> Option<Weights> {
    let longest = terms.iter().fold(Real::int(0), |most, own| most.max(&own.1.scale));
    let mut excesses = Weights::zeros(nodes, &longest, 0)?;
    for (circles, term) in terms {
        let scale = term.scale.middle();
        let factor = term.weight * scale / Real::pi(53);
        for m in nodes.near(&scale.hull(&-scale))? {
            budget::affords(250).then_some(())?;
            excesses.add(m, factor * circles.excess(&(nodes.at(m).abs() / scale)))?;
        }
    }
    // A hat is the second difference of a ramp. By symmetry E max(x − Y, 0) is max(x, 0) plus the excess over |x|.
    let mass = Real::sum(&terms.iter().map(|own| own.1.weight).collect::<Vec<_>>());
    let at = |k: Option<usize>| k.and_then(|k| excesses.values.get(k)).map_or(Real::int(0), |own| *own);
    let weight = |k: usize| {
        let second_difference = at(k.checked_sub(1)) - 2 * at(Some(k)) + at(Some(k + 1));
        (second_difference / nodes.step + mass * nodes.hat(&nodes.at(excesses.first + k as i64))).max(&Real::int(0))
    };
    Some(Weights {
        first: excesses.first,
        values: (0..excesses.values.len()).map(weight).collect(),
        rest: Real::int(0),
    })
}
