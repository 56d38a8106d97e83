//! Dispersal kernels in doubles, and their weights on a grid.

use super::budget::Budget;
use super::numbers::double;
use crate::checker::dispersal::{DensityForm, Family, FatTail, KernelForm, Size};
use crate::checker::number::{Interval, Rational};
use crate::checker::problem::InputError;
use std::borrow::Cow;
use std::f64::consts::FRAC_PI_2;

/// The most cells that a kernel may reach.
const MOST_REACH: f64 = 40_000.0;

/// The cells that an invader's fat tail reaches.
pub(super) const FAT_REACH: f64 = 4000.0;

#[derive(Clone, Copy, PartialEq)]
enum Tail {
    Bounded,
    Thin,
    Fat,
}

/// A term with a density.
struct Term {
    weight: f64,
    tail: Tail,
    /// How far it usually matters. For a fat tail, its scale.
    reach: f64,
    /// The density of the distance, up to a factor.
    density: Box<dyn Fn(f64) -> f64>,
    /// If the density may be steep next to 0: a power of the distance that the mass up to there follows, or falls below.
    power_at_zero: Option<f64>,
    is_radial: bool,
}

pub(super) struct Dispersal {
    terms: Vec<Term>,
    /// Distances and weights.
    steps: Vec<(f64, f64)>,
    /// The same in any direction of the plane.
    rings: Vec<(f64, f64)>,
    /// A typical distance.
    pub width: f64,
    pub fat_tailed: bool,
}

/// Where a kernel without an end is cut off.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    /// A factor on the usual reach of thin tails.
    pub stretch: f64,
    /// The distance at which fat tails end.
    pub distance: f64,
    /// Whether what a fat tail holds beyond that lands there. Otherwise it is spread over the rest.
    pub lumps: bool,
}

/// A simulation has no ranges.
fn fixed(size: &Size) -> Cow<'_, Rational> {
    match size {
        Size::Fixed(x) => Cow::Borrowed(x),
        Size::Formula(_) => Cow::Owned(size.value::<Interval>(&[], 53).enclosure().hi().unwrap_or(Rational::ZERO)),
        Size::Slot(_) => Cow::Owned(Rational::ZERO),
    }
}

/// The spacing of a lattice that carries the kernels' steps, if it is not too fine.
pub(super) fn lattice(kernels: &[KernelForm]) -> Option<f64> {
    let distances = || kernels.iter().flat_map(|kernel| &kernel.steps).map(|step| fixed(&step.0));
    (distances().count() <= 200).then_some(())?;
    let longest = distances().max()?.to_f64();
    let spacing = distances().try_fold(Rational::ZERO, |spacing, distance| {
        Some(spacing.common_measure(&distance))
            .filter(|spacing| spacing.is_zero() || longest <= 100.0 * spacing.to_f64())
    })?;
    Some(if spacing.is_zero() { 1.0 } else { spacing.to_f64() })
}

/// Whether cells of this width hold a lattice exactly.
pub(super) fn divides(spacing: f64, lattice: f64) -> bool {
    (lattice / spacing - (lattice / spacing).round()).abs() < 1e-12 * lattice / spacing
}

impl Dispersal {
    pub fn new(key: &str, form: &KernelForm) -> Result<Self, InputError> {
        let number = |x: &Rational| double(key, x);
        let (mut terms, mut square) = (Vec::new(), 0.0);
        let projected = |is_radial: bool| if is_radial { 0.5 } else { 1.0 };
        for (DensityForm { family, is_radial, length, shape }, weight) in &form.densities {
            let (s, shape, weight) = (number(&fixed(length))?, number(&fixed(shape))?, number(weight)?);
            let (tail, reach, variance, density): (_, _, _, Box<dyn Fn(f64) -> f64>) = match family {
                Family::Gaussian => (Tail::Thin, 8.0, 1.0, Box::new(move |x| (-0.5 * (x / s).powi(2)).exp())),
                Family::Laplace => (Tail::Thin, 35.0, 2.0, Box::new(move |x| (-x / s).exp())),
                Family::Uniform => (Tail::Bounded, 1.0, 1.0 / 3.0, Box::new(|_| 1.0)),
                Family::Rooftop => (Tail::Bounded, 1.0, 1.0 / 6.0, Box::new(move |x| 1.0 - x / s)),
                Family::Wald => {
                    let spread = s / shape;
                    let density = move |x: f64| (-(x - s).powi(2) / (2.0 * spread * s * x) - 1.5 * (x / s).ln()).exp();
                    (Tail::Thin, 1.0 + 8.0 * spread.sqrt() + 60.0 * spread, 1.0 + spread, Box::new(density))
                }
                Family::Gamma => {
                    let density = move |x: f64| ((shape - 1.0) * (x / (shape * s)).ln() + shape - x / s).exp();
                    (Tail::Thin, 30.0 + 8.0 * shape.sqrt() + shape, shape * (shape + 1.0), Box::new(density))
                }
            };
            let power_at_zero = match family {
                Family::Wald => Some(1.0),
                Family::Gamma => Some(shape),
                _ => None,
            };
            square += projected(*is_radial) * weight * variance * s * s;
            terms.push(Term { weight, tail, reach: reach * s, density, power_at_zero, is_radial: *is_radial });
        }
        for (tail, is_radial, weight) in &form.fat_tails {
            let (scale, density): (_, Box<dyn Fn(f64) -> f64>) = match tail {
                FatTail::Student { freedom, scale } => {
                    let (nu, b) = (number(freedom)?, number(scale)?);
                    (b, Box::new(move |x| (-0.5 * (nu + 1.0) * ((x / b).powi(2) / nu).ln_1p()).exp()))
                }
                FatTail::Lognormal { location, shape } => {
                    let (m, s) = (number(location)?, number(shape)?);
                    (m.exp(), Box::new(move |x| (-0.5 * ((x.ln() - m) / s).powi(2)).exp() / x))
                }
            };
            let (weight, is_radial) = (number(weight)?, *is_radial);
            square += projected(is_radial) * weight * scale * scale;
            terms.push(Term { weight, tail: Tail::Fat, reach: scale, density, power_at_zero: None, is_radial });
        }
        let step = |(distance, weight): &(Size, Rational)| Ok((number(&fixed(distance))?, number(weight)?));
        let steps: Vec<_> = form.steps.iter().map(step).collect::<Result<_, InputError>>()?;
        square += steps.iter().map(|(distance, weight)| weight * distance * distance).sum::<f64>();
        let rings: Vec<_> = form.rings.iter().map(step).collect::<Result<_, InputError>>()?;
        square += rings.iter().map(|(distance, weight)| 0.5 * weight * distance * distance).sum::<f64>();
        Ok(Self { terms, steps, rings, width: square.sqrt(), fat_tailed: !form.fat_tails.is_empty() })
    }

    /// The probability of moving 0, 1, 2, … cells in one given direction. `None` if that takes too many cells, or too much work.
    pub fn on_grid(&self, spacing: f64, cut: Cut, budget: &Budget) -> Option<Vec<f64>> {
        let reaches =
            self.terms.iter().map(|term| term.end(cut)).chain(self.steps.iter().chain(&self.rings).map(|step| step.0));
        let longest = reaches.fold(0.0, f64::max) / spacing;
        (longest < MOST_REACH).then_some(())?;
        let mut weights = vec![0.0; longest as usize + 2];
        budget.spend(self.steps.len() as f64)?;
        share_out(&self.steps, spacing, &mut weights);
        if !self.rings.is_empty() {
            share_out(&along_line(&self.rings, spacing, 4000, budget)?, spacing, &mut weights);
        }
        for term in &self.terms {
            let points = (8.0 * term.end(cut) / spacing).max(400.0).ceil();
            budget.spend(2.0 * points)?;
            let atoms = term.atoms(points as usize, cut)?;
            let atoms = if term.is_radial { along_line(&atoms, spacing, 48, budget)? } else { atoms };
            share_out(&atoms, spacing, &mut weights);
        }
        weights.iter_mut().skip(1).for_each(|weight| *weight *= 0.5);
        weights.truncate(weights.iter().rposition(|weight| *weight > 1e-250)? + 1);
        Some(weights)
    }
}

impl Term {
    fn end(&self, cut: Cut) -> f64 {
        match self.tail {
            Tail::Bounded => self.reach,
            Tail::Thin => self.reach * cut.stretch,
            Tail::Fat => cut.distance,
        }
    }

    /// Distances and weights that stand for the density. `None` if they miss it.
    fn atoms(&self, points: usize, cut: Cut) -> Option<Vec<(f64, f64)>> {
        let (end, gap) = (self.end(cut), self.end(cut) / points as f64);
        let mut atoms: Vec<_> =
            (0..points).map(|k| (k as f64 + 0.5) * gap).map(|x| (x, gap * (self.density)(x))).collect();
        if let Some(power) = self.power_at_zero {
            // The first 32 points give way to ones that crowd towards 0, and the last of those stands for all below it.
            let place = |k: f64| 32.0 * gap * (-0.02 * k).exp();
            let crowded = (0..1000).map(|k| place(f64::from(k) + 0.5)).map(|x| (x, 0.02 * x * (self.density)(x)));
            let least = place(1000.0);
            atoms.splice(..32, crowded.chain([(0.0, least * (self.density)(least) / power)]));
        }
        if self.tail == Tail::Fat && cut.lumps {
            let beyond = (0..1000).map(|k| end * (0.1 * (f64::from(k) + 0.5)).exp());
            atoms.push((end, beyond.map(|x| 0.1 * x * (self.density)(x)).sum()));
        }
        let total = Some(atoms.iter().map(|atom| atom.1).sum::<f64>()).filter(|total| total.is_normal())?;
        atoms.iter_mut().for_each(|atom| atom.1 = self.weight * (atom.1 / total));
        Some(atoms)
    }
}

/// What a straight front feels of distances in the plane: each times `cos θ`, for evenly spread angles, up to `most_angles` of them.
fn along_line(atoms: &[(f64, f64)], spacing: f64, most_angles: usize, budget: &Budget) -> Option<Vec<(f64, f64)>> {
    let mut shadows = Vec::new();
    for (distance, weight) in gathered(atoms.iter().copied(), spacing) {
        let angles = ((8.0 * distance / spacing) as usize).clamp(16, most_angles);
        budget.spend(angles as f64)?;
        shadows.push((distance, weight, angles));
    }
    let around = |(distance, weight, angles): (f64, f64, usize)| {
        let count = angles as f64;
        (0..angles).map(move |k| (distance * (FRAC_PI_2 * (k as f64 + 0.5) / count).cos(), weight / count))
    };
    Some(gathered(shadows.into_iter().flat_map(around), spacing))
}

/// Merges the distances in each eighth of a cell into one, with the same weight and mean square.
fn gathered(atoms: impl Iterator<Item = (f64, f64)>, spacing: f64) -> Vec<(f64, f64)> {
    let mut bins: Vec<(f64, f64)> = Vec::new();
    for (distance, weight) in atoms {
        let cells = distance / spacing;
        let bin = (8.0 * cells) as usize;
        bins.resize(bins.len().max(bin + 1), (0.0, 0.0));
        bins[bin] = (bins[bin].0 + weight * cells * cells, bins[bin].1 + weight);
    }
    bins.into_iter()
        .filter(|bin| bin.1 > 1e-280)
        .map(|(square, weight)| (spacing * (square / weight).sqrt(), weight))
        .collect()
}

/// Shares each distance between the two nearest cells, which is exact on a lattice. Elsewhere it would add to the variance,
/// and most of all to that of a kernel narrower than a cell, so the distances are first shrunk to make up for it.
fn share_out(atoms: &[(f64, f64)], spacing: f64, weights: &mut [f64]) {
    let place = |distance: f64| {
        let (place, nearest) = (distance / spacing, (distance / spacing).round());
        if (place - nearest).abs() <= 1e-9 * nearest { nearest } else { place }
    };
    let places: Vec<_> = atoms.iter().map(|(distance, weight)| (place(*distance), *weight)).collect();
    let variance: f64 = places.iter().map(|(place, weight)| weight * place * place).sum();
    // The variance on the grid is convex and piecewise linear in the factor, so Newton's method comes down to it.
    let mut factor = 1.0;
    for _ in 0..5 {
        let (mut slope, mut offset) = (0.0, 0.0);
        for (place, weight) in &places {
            let cell = (factor * place).floor();
            slope += weight * place * (2.0 * cell + 1.0);
            offset += weight * cell * (cell + 1.0);
        }
        if factor * slope - offset <= variance * (1.0 + 1e-9) {
            break;
        }
        factor = (variance + offset) / slope;
    }
    for (place, weight) in places {
        let cell = ((factor * place) as usize).min(weights.len() - 2);
        let beyond = factor * place - cell as f64;
        weights[cell] += weight * (1.0 - beyond);
        weights[cell + 1] += weight * beyond;
    }
}

/// The least stretch of thin tails beyond which a longer one no longer changes this speed.
pub(super) fn enough_stretch(speed: impl Fn(f64) -> Option<f64>) -> Option<f64> {
    let (mut stretch, mut last) = (1.0, speed(1.0)?);
    while stretch < 10.0 {
        let next = speed(1.5 * stretch)?;
        if (next - last).abs() <= 1e-4 * next {
            return Some(stretch);
        }
        (stretch, last) = (1.5 * stretch, next);
    }
    None
}
