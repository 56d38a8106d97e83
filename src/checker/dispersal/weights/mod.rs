//! A kernel's weights on a grid: `w_m = E hat((m·h + c − Y)/h)`, where `hat` is 1 at 0 and falls to 0 at ±1.

mod circles;
mod distance;
mod smooth;

use super::{Density, Family, Kernel, Term};
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Interval, Real};
use circles::Circles;

type Number = Real<Interval>;

/// No kernel may reach over more nodes than this.
const MOST_WEIGHTS: f64 = 2e6;

/// Each true weight is one of `values`, or 0 beyond them, plus a part of `rest`.
pub(crate) struct Weights {
    /// The `m` of the first value.
    pub first: i64,
    pub values: Vec<Number>,
    /// A bound on the mass of the far tails, which is left out of the values.
    pub rest: Number,
}

/// The nodes `m·step + shift`.
#[derive(Clone, Copy)]
struct Nodes<'a> {
    step: &'a Number,
    shift: &'a Number,
}

impl Nodes<'_> {
    fn at(&self, m: i64) -> Number {
        m * self.step + self.shift
    }

    /// Every `m` whose hat may reach into the interval.
    fn near(&self, places: &Number) -> Option<std::ops::RangeInclusive<i64>> {
        let (lo, hi) = ((places - self.shift) / self.step).0.ends()?;
        (hi - lo < MOST_WEIGHTS && lo.abs() < 1e9).then(|| lo.floor() as i64..=hi.ceil() as i64)
    }

    fn hat(&self, distance: &Number) -> Number {
        (1 - distance.abs() / self.step).max(&Real::int(0))
    }
}

impl Weights {
    /// Those of staying put.
    pub fn of_rest(step: &Number, shift: &Number) -> Option<Self> {
        let nodes = Nodes { step, shift };
        let near = nodes.near(&Real::int(0))?;
        Some(Self { first: *near.start(), values: near.map(|m| nodes.hat(&nodes.at(m))).collect(), rest: Real::int(0) })
    }

    fn add(&mut self, m: i64, weight: Number) -> Option<()> {
        let own = self.values.get_mut(usize::try_from(m - self.first).ok()?)?;
        *own = *own + weight;
        Some(())
    }

    /// Adds weights that were found for steps which may each be off by `error`, a share of a cell.
    ///
    /// A hat then changes by at most that share, and only within 3/2 cells of its node, if the share is at most 1/2.
    /// There it and its two neighbours sum to 1/2 or more.
    fn add_blurred(&mut self, found: &Self, error: &Number) -> Option<()> {
        if !error.scaled(1).le(&Real::int(1)).proved() {
            return None;
        }
        let at = |k: i64| usize::try_from(k).ok().and_then(|k| found.values.get(k)).map_or(Real::int(0), |own| *own);
        let blur = error.hull(&-error).scaled(1);
        (-1..=found.values.len() as i64).try_for_each(|k| {
            self.add(found.first + k, (at(k) + blur * (at(k - 1) + at(k) + at(k + 1))).max(&Real::int(0)))
        })
    }

    /// Zero at every node whose hat may reach within this distance of the origin, and at `margin` more on each side.
    fn zeros(nodes: Nodes, reach: &Number, margin: i64) -> Option<Self> {
        let near = nodes.near(&reach.hull(&-reach))?;
        let all = near.start() - margin..=near.end() + margin;
        Some(Self { first: *all.start(), values: all.map(|_| Real::int(0)).collect(), rest: Real::int(0) })
    }
}

/// How far a number may lie from its middle.
fn radius(x: &Number) -> Number {
    (x - x.middle()).abs().upper()
}

impl Density<Interval> {
    /// A distance that is exceeded with a chance of at most `exp(−depth)`. Projection only shortens a step.
    fn reach(&self, depth: &Number) -> Number {
        match self.family {
            // P(|Y| > t) is at most exp(−t²/2) for a Gaussian, and exp(−t) for Laplace's kernel.
            Family::Gaussian => (2 * depth).sqrt(),
            Family::Laplace => *depth,
            Family::Uniform | Family::Rooftop => Real::int(1),
            // It is at most exp(−xt)·E exp(x|Y|). That mean is e^shape at x = 1, and 16^shape < e^(3·shape) at x = 15/16.
            Family::Wald => depth + self.shape,
            Family::Gamma => (depth + 3 * self.shape) * 16 / 15,
        }
    }

    fn has_weights_in_closed_form(&self) -> bool {
        !self.is_radial && !matches!(self.family, Family::Wald | Family::Gamma)
    }
}

impl Kernel<'_, Interval> {
    /// For a positive step. The mass that is left out is at most `exp(−depth)`. `None` for a fat tail, or if there are too many.
    pub fn weights(&self, step: &Number, shift: &Number, depth: u32) -> Option<Weights> {
        let (nodes, depth) = (Nodes { step, shift }, Real::int(depth.into()));
        let around = |reach: &Number| reach.hull(&-reach);
        let reach = |(density, term): &(Density<Interval>, Term<Interval>)| term.scale * density.reach(&depth);
        let reaches = self.densities.iter().map(reach).chain(self.rings.iter().chain(&self.steps).map(|own| own.scale));
        let longest =
            Some(reaches.fold(Real::int(0), |most, own| most.max(&own))).filter(|_| !self.form.is_fat_tailed())?;
        let (closed, others): (Vec<_>, Vec<_>) =
            self.densities.iter().partition(|own| own.0.has_weights_in_closed_form());
        let margin = if others.is_empty() && self.rings.is_empty() { 0 } else { 4 };
        let mut weights = Weights { rest: (-&depth).exp(), ..Weights::zeros(nodes, &longest, margin)? };
        // Weights with no closed form are found for the middle of the shift.
        let centred = Nodes { step, shift: &shift.middle() };
        let mut circles: Vec<_> = self.rings.iter().map(|ring| (Circles::Rim, ring)).collect();
        for own @ (density, term) in others {
            match density.family {
                Family::Uniform => circles.push((Circles::Uniform, term)),
                Family::Rooftop => circles.push((Circles::Rooftop, term)),
                _ => {
                    let found = smooth::weights(density, term, centred, &reach(own), &weights.rest)?;
                    weights.add_blurred(&found, &(radius(shift) / step))?;
                }
            }
        }
        if let Some(doubt) = circles.iter().map(|own| radius(&own.1.scale)).reduce(|most, own| most.max(&own)) {
            weights.add_blurred(&circles::weights(&circles, centred)?, &((radius(shift) + doubt) / step))?;
        }
        for density in closed {
            let (Density { family, .. }, Term { weight, scale }) = density;
            for m in nodes.near(&around(&reach(density)))? {
                if !budget::affords(300) {
                    return None;
                }
                weights.add(m, weight * of_density(*family, &(nodes.at(m) / scale), &(step / scale))?)?;
            }
        }
        for Term { weight, scale } in &self.steps {
            for place in [*scale, -scale] {
                for m in nodes.near(&place)? {
                    if !budget::affords(80) {
                        return None;
                    }
                    weights.add(m, weight.scaled(-1) * nodes.hat(&(nodes.at(m) - place)))?;
                }
            }
        }
        weights.values.iter().all(Real::is_defined).then_some(weights)
    }
}

/// The weight at `x` of a family with the scale 1, on a grid of step `h`.
fn of_density(family: Family, x: &Number, h: &Number) -> Option<Number> {
    let (distance, zero, one) = (x.abs(), Real::int(0), Real::int(1));
    let under_hat = (distance - h).hull(&(distance + h));
    let is_inside = under_hat.le(&one).proved();
    let is_past_centre = under_hat.is_negative().disproved();
    // The mean of max(Y − a, 0) for a ≥ 0, and the density at distances from the centre.
    let (excess, density): (fn(&Number) -> Number, _) = match family {
        Family::Gaussian => return gaussian(x, h),
        Family::Wald | Family::Gamma => return None,
        Family::Laplace if is_past_centre => return Some((-distance).exp() * 2 * h.scaled(-1).sinh().square() / h),
        Family::Uniform if is_inside => return Some(h.scaled(-1)),
        Family::Rooftop if is_inside && is_past_centre => return Some(h * (1 - distance)),
        Family::Laplace => (|a| (-a).exp().scaled(-1), (-under_hat.abs()).exp().scaled(-1)),
        Family::Uniform => (|a| (1 - a).max(&Real::int(0)).square().scaled(-2), zero.hull(&one.scaled(-1))),
        Family::Rooftop => (|a| (1 - a).max(&Real::int(0)).powi(3) / 6, (1 - under_hat.abs()).max(&zero)),
    };
    // A hat is the second difference of a ramp. By symmetry E max(x − Y, 0) is max(x, 0) plus the excess over |x|.
    let second_difference = excess(&(x - h).abs()) - 2 * excess(&distance) + excess(&(x + h).abs());
    // Over ranges those differences are vague. The hat has the area h, which gives another enclosure.
    Some((second_difference / h + (1 - distance / h).max(&zero)).narrowed(&(h * density)).max(&zero))
}

/// By Taylor's theorem a hat of half-width `h` gives `h·(f + h²·f″/12 + h⁴·f⁗/360)`, with the last taken somewhere under it.
/// A wide hat is first written as a sum of narrow ones.
fn gaussian(x: &Number, h: &Number) -> Option<Number> {
    let parts = (16.0 * h.upper().0.estimate()).ceil().clamp(1.0, 1e5) as i64;
    if !budget::affords(600 * parts as u64) {
        return None;
    }
    let (h, density) = (h / parts, |x: &Number| (-x.square().scaled(-1)).exp());
    let narrow = |k: i64| {
        let centre = x + k * h;
        let (t, under) = (centre.square(), (centre - h).hull(&(centre + h)));
        let fourth = density(&under) * ((under.square() - 3).square() - 6);
        (parts - k.abs())
            * (density(&centre) * (1 + h.square() * (t - 1) / 12) + h.square().square() * fourth / 360)
                .max(&Real::int(0))
    };
    Some(
        (1 - parts..parts).map(narrow).fold(Real::int(0), |sum, own| sum + own) * h / parts / (2 * Real::pi(53)).sqrt(),
    )
}
