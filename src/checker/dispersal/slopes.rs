//! How `ln k̄(μ)` moves with each number that a kernel is typed with.

use super::generating::Cumulant;
use super::parse::{Call, calls};
use super::{Density, Family, KernelForm};
use crate::checker::budget;
use crate::checker::formula::Formula;
use crate::checker::number::{Arithmetic, Interval, Rational, Real, Sloped, Span};

type Number = Real<Interval>;

/// One number of a kernel.
#[derive(Clone, Debug)]
pub(crate) struct NumberSlope {
    /// Such as `wald mean m`, `weight of term 2` or `distance 17`.
    pub label: String,
    pub value: Number,
    /// The derivative of `ln k̄(μ)` in this number. It is undefined where it may be infinite, as at the ceiling.
    ///
    /// A weight or an atom's probability is raised, and then it and its fellows are divided by their sum.
    pub slope: Number,
}

/// Each number of a kernel in the order typed, for every positive μ in a narrow interval that lies below the ceiling.
///
/// `tilt` encloses `μ·K′(μ)`, or is undefined. Next to the ceiling an enclosure of μ says little of it, and the caller may know more.
/// `None` if the text is no kernel, it has a range, `k̄(μ)` may be infinite, or the budget runs out.
pub(crate) fn number_slopes(text: &str, decay_rate: &Number, tilt: &Number) -> Option<Vec<NumberSlope>> {
    let mut ranges = Vec::new();
    let form = KernelForm::parse(text, &mut ranges).ok().filter(|form| ranges.is_empty() && !form.is_fat_tailed())?;
    let kernel = form.with(&[], 53);
    let whole = Some(kernel.log_generating_inside(decay_rate)).filter(Real::is_defined)?;
    let only_tilt = if kernel.only_density().is_some() { *tilt } else { Real::undefined() };
    let read = |remainders: Vec<Number>| {
        let (tilts, numbers) = (Tilts { of_families: Vec::new(), of_steps: Real::int(0) }, Vec::new());
        let mut reader = Reader { mu: *decay_rate, whole, only_tilt, remainders, tilts, numbers };
        reader.mixture(text, &Place { weight: Real::int(1), is_radial: false, term: String::new() })?;
        Some(reader)
    };
    let first = read(Vec::new())?;
    if !tilt.is_defined() || first.tilts.of_families.iter().all(|part| part.is_within(30)) {
        return Some(first.numbers);
    }
    Some(read(first.tilts.remainders(tilt))?.numbers)
}

/// The parts of `μ·K′(μ)`. As `k̄` is a weighted sum, each term adds its own tilt times its share of `k̄`.
struct Tilts {
    /// In the order typed.
    of_families: Vec<Number>,
    of_steps: Number,
}

impl Tilts {
    /// Each family's part is also what the others leave of the whole. That encloses it for a term that is next to its ceiling.
    fn remainders(&self, whole: &Number) -> Vec<Number> {
        let remainder = |own: usize| {
            let others = self.of_families.iter().enumerate().filter(|(other, _)| *other != own);
            others.fold(whole - self.of_steps, |left, (_, part)| left - part)
        };
        (0..self.of_families.len()).map(remainder).collect()
    }
}

/// Where a part of the kernel stands.
struct Place {
    /// Its share of the whole kernel's weight.
    weight: Number,
    is_radial: bool,
    /// Such as `2`, or `2.1` inside a radial second term. It is empty if there is no mixture.
    term: String,
}

/// A term of a mixture, or an atom.
struct Alternative {
    weight: Number,
    /// Its own `k̄`, as a multiple of the whole kernel's.
    multiple: Number,
    /// Its weight's place in the list, if that was typed.
    listed: Option<usize>,
}

/// Each method lists the numbers of a part of the kernel, and gives that part's own `k̄` as a multiple of the whole's.
struct Reader {
    mu: Number,
    /// `ln k̄(μ)`.
    whole: Number,
    /// `μ·K′(μ)` if all the weight is on one member of a family, and otherwise undefined.
    only_tilt: Number,
    /// From an earlier reading, if there was one: see [`Tilts::remainders`].
    remainders: Vec<Number>,
    tilts: Tilts,
    numbers: Vec<NumberSlope>,
}

impl Reader {
    /// Lists a number, given the derivative in it of its part's multiple. Returns its place in the list.
    fn list(&mut self, label: &str, value: Number, slope: Number, place: &Place) -> usize {
        let label = if place.term.is_empty() { label.into() } else { format!("{label} of term {}", place.term) };
        self.numbers.push(NumberSlope { label, value, slope: weighted(&place.weight, slope) });
        self.numbers.len() - 1
    }

    /// The mean `m` of the multiples. Where the weights sum to 1, `Σ w·k / Σ w` has the derivative `k − m` in each `w`.
    fn mean(&mut self, parts: &[Alternative], place: &Place) -> Number {
        let mean = Real::sum(&parts.iter().map(|part| weighted(&part.weight, part.multiple)).collect::<Vec<_>>());
        for part in parts {
            if let Some(listed) = part.listed.filter(|_| parts.len() > 1) {
                self.numbers[listed].slope = weighted(&place.weight, part.multiple - mean);
            }
        }
        mean
    }

    fn mixture(&mut self, text: &str, outer: &Place) -> Option<Number> {
        let calls: Vec<_> = calls(text).collect::<Result<_, _>>().ok()?;
        let mut parts = Vec::new();
        for (call, count) in calls.iter().zip(1..) {
            let term = match (calls.len(), outer.term.as_str()) {
                (1, outer) => outer.into(),
                (_, "") => count.to_string(),
                (_, outer) => format!("{outer}.{count}"),
            };
            let weight = constant(call.weight.unwrap_or("1"))?;
            let place = Place { weight: outer.weight * weight, is_radial: outer.is_radial, term };
            let listed = call.weight.map(|_| self.list("weight", weight, Real::int(0), &place));
            parts.push(Alternative { weight, multiple: self.term(call, place)?, listed });
        }
        Some(self.mean(&parts, outer))
    }

    fn term(&mut self, call: &Call, place: Place) -> Option<Number> {
        let (name, arguments) = (call.name.to_lowercase(), call.arguments.split(','));
        match name.as_str() {
            "radial" => self.mixture(call.arguments, &Place { is_radial: true, ..place }),
            "sample" => {
                let share = 1 / Real::int(arguments.clone().count() as i64);
                let of_distance = |(text, count): (&str, usize)| {
                    Some(share * self.step(&format!("distance {count}"), constant(text)?, share, &place)?)
                };
                Some(Real::sum(&arguments.zip(1..).map(of_distance).collect::<Option<Vec<_>>>()?))
            }
            "atoms" => {
                let mut parts = Vec::new();
                for (atom, count) in arguments.zip(1..) {
                    let (distance, share) = atom.split_once(':')?;
                    let share = constant(share)?;
                    let multiple = self.step(&format!("distance {count}"), constant(distance)?, share, &place)?;
                    let listed = self.list(&format!("probability {count}"), share, Real::int(0), &place);
                    parts.push(Alternative { weight: share, multiple, listed: Some(listed) });
                }
                Some(self.mean(&parts, &place))
            }
            _ => self.family(&name, &arguments.map(constant).collect::<Option<Vec<_>>>()?, &place),
        }
    }

    /// A distance with this share of its term's weight.
    fn step(&mut self, label: &str, distance: Number, share: Number, place: &Place) -> Option<Number> {
        if !budget::affords(1000) {
            return None;
        }
        let x = self.mu * distance;
        let own = if place.is_radial { Cumulant::of_ring(&x) } else { Cumulant::of_step(&x) };
        let multiple = (own.value - self.whole).exp();
        self.tilts.of_steps = self.tilts.of_steps + weighted(&(place.weight * share), multiple * own.tilt);
        // The slopes of ln cosh x and ln I₀(x) lie between 0 and x.
        let slope = (own.tilt / distance).narrowed(&Real::int(0).hull(&(self.mu * x)));
        self.list(label, distance, weighted(&share, multiple * slope), place);
        Some(multiple)
    }

    fn family(&mut self, name: &str, numbers: &[Number], place: &Place) -> Option<Number> {
        let one = Real::int(1);
        let (family, scale, shape) = match (name, numbers) {
            ("gaussian", [s]) => (Family::Gaussian, *s, one),
            ("laplace", [b]) => (Family::Laplace, *b, one),
            ("uniform", [h]) => (Family::Uniform, *h, one),
            ("rooftop", [h]) => (Family::Rooftop, *h, one),
            ("wald", [m, l]) => (Family::Wald, 2 * m.square() / l, l / m),
            ("gamma", [k, b]) => (Family::Gamma, *b, *k),
            ("lattice", [p, h]) => {
                let listed = self.list("lattice chance p", *p, Real::int(0), place);
                let (stays, moves) = ((-self.whole).exp(), self.step("lattice step h", *h, *p, place)?);
                self.numbers[listed].slope = weighted(&place.weight, moves - stays);
                return Some((1 - p) * stays + weighted(p, moves));
            }
            // A fat tail, which has no weight here.
            _ => {
                for (number, count) in numbers.iter().zip(1..) {
                    self.list(&format!("{name} number {count}"), *number, Real::undefined(), place);
                }
                return Some(Real::undefined());
            }
        };
        let density = Density { family, is_radial: place.is_radial, shape };
        let x = density.inside(&(self.mu * scale));
        let mut own = density.cumulant(&x);
        let multiple = (own.value - self.whole).exp();
        if place.weight.is_positive().proved() {
            own.tilt = own.tilt.narrowed(&self.only_tilt);
            if let Some(part) = self.remainders.get(self.tilts.of_families.len()) {
                own.tilt = own.tilt.narrowed(&(part / (place.weight * multiple)));
            }
        }
        self.tilts.of_families.push(weighted(&place.weight, multiple * own.tilt));
        // Each number's label, and the derivative of the term's cumulant in its logarithm.
        let elasticities = match family {
            Family::Gaussian => vec![("scale s", own.tilt)],
            Family::Laplace => vec![("scale b", own.tilt)],
            Family::Uniform | Family::Rooftop => vec![("reach h", own.tilt)],
            Family::Gamma => vec![("shape k", along_shape(&density, &x)), ("scale b", own.tilt)],
            Family::Wald => {
                // The scale is 2m²/l and the shape l/m, and the tilt is the derivative in the logarithm of the scale.
                let along_shape = along_shape(&density, &x);
                vec![("mean m", 2 * own.tilt - along_shape), ("shape l", along_shape - own.tilt)]
            }
        };
        for ((label, elasticity), number) in elasticities.into_iter().zip(numbers) {
            self.list(&format!("{name} {label}"), *number, multiple * elasticity / number, place);
        }
        Some(multiple)
    }
}

/// What has no weight counts for nothing, even if it is infinite.
fn weighted(weight: &Number, value: Number) -> Number {
    if weight.is_zero().proved() { Real::int(0) } else { weight * value }
}

/// The derivative of a cumulant in the logarithm of its shape.
///
/// That of `k̄` itself rises with `x`, as `k̄` does, because their series have no negative coefficient. So the ends of `x` enclose both.
fn along_shape(density: &Density<Interval>, x: &Number) -> Number {
    // The slope along a range of the relative radius 2^−60.
    let nudge = Real(Sloped::range(&Span { lo: -&Rational::ONE, hi: Rational::ONE }, 0)).scaled(-60);
    let shape = Real(Sloped::constant(density.shape.0)) * (1 + nudge);
    let sloped = Density { family: density.family, is_radial: density.is_radial, shape };
    let at = |x: Number| sloped.cumulant(&Real(Sloped::constant(x.0))).value.0.trend();
    at(x.lower()).zip(at(x.upper())).map_or(Real::undefined(), |(low, high)| {
        // The derivative of ln k̄ is that of k̄ over k̄, and between the ends k̄ changes by at most this factor.
        let rise = (high.value - low.value).exp();
        (low.slope(0) / rise).hull(&(high.slope(0) * rise)).scaled(60)
    })
}

/// A number or a constant formula, which the kernel's own reader has accepted.
fn constant(text: &str) -> Option<Number> {
    if let Ok(span) = text.parse::<Span>() {
        return Some(span.real(53));
    }
    let formula = Formula::parse_with(text, &mut |_| Err(String::new()), &mut Vec::new()).ok()?;
    Some(formula.expr.value(&Real::int(0), &[]))
}
