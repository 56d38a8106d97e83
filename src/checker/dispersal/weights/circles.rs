//! Weights of radial kernels with a longest step, as second differences of `E max(Y − a, 0)`, which has a closed form.

use super::{Nodes, Number, Weights};
use crate::checker::budget;
use crate::checker::dispersal::Term;
use crate::checker::number::{Arithmetic, Interval, Real};

/// Fewer rings than this are taken one by one.
const MANY: usize = 30;

/// The terms that are kept of a far ring's series.
const TERMS: usize = 200;

/// How the distance is spread between 0 and the scale.
#[derive(Clone, Copy, PartialEq)]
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

/// The rings that reach well past a distance `a`, which only ever falls: `a` is at most 19/20 of each radius `d`.
///
/// A ring's `π·E max(Y − a, 0)` is `d − πa/2 + Σ c_n·d·(a/d)^(2n)` over `n ≥ 1`, as its second derivative is `1/√(d² − a²)`.
/// The `c_n` fall, so what follows some terms is at most 11 times the next one.
struct FarRings {
    distance: Number,
    weight: Number,
    /// `Σ weight·d·(a/d)^(2n)`, from `n = 0` on.
    sums: Vec<Number>,
    /// `c_n`, with 1 first, and last the bounds of the remainder.
    coefficients: Vec<Number>,
}

impl FarRings {
    fn new(distance: Number) -> Self {
        let mut coefficients = vec![Real::int(1), Real::int(1) / 2];
        for n in 1..TERMS as i64 {
            coefficients.push(coefficients[n as usize] * (2 * n - 1).pow(2) / ((2 * n + 1) * (2 * n + 2)));
        }
        coefficients[TERMS] = Real::int(0).hull(&(11 * coefficients[TERMS]));
        Self { distance, weight: Real::int(0), sums: vec![Real::int(0); TERMS + 1], coefficients }
    }

    fn move_to(&mut self, distance: Number) -> Option<()> {
        if !(distance.le(&self.distance).proved() && budget::affords(3000)) {
            return None;
        }
        let (square, mut power) = ((distance / self.distance).square(), Real::int(1));
        for sum in &mut self.sums {
            (*sum, power) = (*sum * power, power * square);
        }
        self.distance = distance;
        Some(())
    }

    /// Whether the ring is far enough, and so was taken in.
    fn takes(&mut self, radius: &Number, weight: &Number) -> bool {
        if !(20 * self.distance).le(&(19 * radius)).proved() || !budget::affords(1500) {
            return false;
        }
        let (square, mut term) = ((self.distance / radius).square(), weight * radius);
        for sum in &mut self.sums {
            (*sum, term) = (*sum + term, term * square);
        }
        self.weight = self.weight + weight;
        true
    }

    fn excess(&self) -> Number {
        let terms: Vec<_> = self.sums.iter().zip(&self.coefficients).map(|(sum, factor)| sum * factor).collect();
        Real::sum(&terms) / Real::pi(53) - (self.weight * self.distance).scaled(-1)
    }
}

/// Adds `E max(Y − |x|, 0)` at each node for many rings, moving inward from either end.
fn add_rings(rings: &[&Term<Interval>], nodes: Nodes, excesses: &mut Weights) -> Option<()> {
    let mut rings: Vec<_> = rings.iter().map(|ring| (ring.scale.middle(), ring.weight)).collect();
    rings.sort_by(|a, b| b.0.0.estimate().total_cmp(&a.0.0.estimate()));
    let all = excesses.first..excesses.first + excesses.values.len() as i64;
    let (left, mut right): (Vec<_>, Vec<_>) = all.partition(|m| nodes.at(*m).0.estimate() < 0.0);
    right.reverse();
    for side in [left, right].iter().filter(|side| !side.is_empty()) {
        let (mut far, mut others) = (FarRings::new(nodes.at(side[0]).abs() + nodes.step), &rings[..]);
        for m in side {
            let distance = nodes.at(*m).abs();
            far.move_to(distance)?;
            others = &others[others.iter().take_while(|(radius, weight)| far.takes(radius, weight)).count()..];
            let mut excess = Real::int(0);
            for (radius, weight) in others.iter().take_while(|ring| !ring.0.le(&distance).proved()) {
                if !budget::affords(250) {
                    return None;
                }
                excess = excess + weight * radius * Circles::Rim.excess(&(distance / radius));
            }
            excesses.add(*m, excess / Real::pi(53) + far.excess())?;
        }
    }
    Some(())
}

/// For the middle of each scale.
pub(super) fn weights(terms: &[(Circles, &Term<Interval>)], nodes: Nodes) -> Option<Weights> {
    let longest = terms.iter().fold(Real::int(0), |most, own| most.max(&own.1.scale));
    let mut excesses = Weights::zeros(nodes, &longest, 0)?;
    let rings: Vec<_> = terms.iter().filter(|own| own.0 == Circles::Rim).map(|own| own.1).collect();
    let has_many = rings.len() >= MANY;
    if has_many {
        add_rings(&rings, nodes, &mut excesses)?;
    }
    for (circles, term) in terms.iter().filter(|own| !has_many || own.0 != Circles::Rim) {
        let scale = term.scale.middle();
        let factor = term.weight * scale / Real::pi(53);
        for m in nodes.near(&scale.hull(&-scale))? {
            if !budget::affords(250) {
                return None;
            }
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
