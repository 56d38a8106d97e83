//! Dispersal kernels in doubles, and their weights on a grid.

use super::budget::Budget;
use super::numbers::double;
use crate::checker::dispersal::{Family, FatTail, KernelForm, Size};
use crate::checker::number::{Interval, Rational};
use crate::checker::problem::InputError;
use std::borrow::Cow;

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
}

pub(super) struct Dispersal {
    terms: Vec<Term>,
    /// Distances and weights.
    steps: Vec<(f64, f64)>,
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
        for (family, scale, weight) in &form.densities {
            let (s, weight) = (number(&fixed(scale))?, number(weight)?);
            let (tail, reach, variance, density): (_, _, _, Box<dyn Fn(f64) -> f64>) = match family {
                Family::Gaussian => (Tail::Thin, 8.0, 1.0, Box::new(move |x| (-0.5 * (x / s).powi(2)).exp())),
                Family::Laplace => (Tail::Thin, 35.0, 2.0, Box::new(move |x| (-x / s).exp())),
                Family::Uniform => (Tail::Bounded, 1.0, 1.0 / 3.0, Box::new(|_| 1.0)),
                Family::Rooftop => (Tail::Bounded, 1.0, 1.0 / 6.0, Box::new(move |x| 1.0 - x / s)),
            };
            square += weight * variance * s * s;
            terms.push(Term { weight, tail, reach: reach * s, density });
        }
        for (tail, weight) in &form.fat_tails {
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
            square += number(weight)? * scale * scale;
            terms.push(Term { weight: number(weight)?, tail: Tail::Fat, reach: scale, density });
        }
        let step = |(distance, weight): &(Size, Rational)| Ok((number(&fixed(distance))?, number(weight)?));
        let steps: Vec<_> = form.steps.iter().map(step).collect::<Result<_, InputError>>()?;
        square += steps.iter().map(|(distance, weight)| weight * distance * distance).sum::<f64>();
        Ok(Self { terms, steps, width: square.sqrt(), fat_tailed: !form.fat_tails.is_empty() })
    }

    /// The probability of moving 0, 1, 2, … cells in one given direction. `None` if that takes too many cells, or too much work.
    pub fn on_grid(&self, spacing: f64, cut: Cut, budget: &Budget) -> Option<Vec<f64>> {
        let reaches = self.terms.iter().map(|term| term.end(cut)).chain(self.steps.iter().map(|step| step.0));
        let longest = reaches.fold(0.0, f64::max) / spacing;
        (longest < MOST_REACH).then_some(())?;
        let mut weights = vec![0.0; longest as usize + 2];
        budget.spend(self.steps.len() as f64)?;
        share_out(&self.steps, spacing, &mut weights);
        for term in &self.terms {
            let points = (8.0 * term.end(cut) / spacing).max(400.0).ceil();
            budget.spend(2.0 * points)?;
            share_out(&term.atoms(points as usize, cut)?, spacing, &mut weights);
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
        if self.tail == Tail::Fat && cut.lumps {
            let beyond = (0..1000).map(|k| end * (0.1 * (f64::from(k) + 0.5)).exp());
            atoms.push((end, beyond.map(|x| 0.1 * x * (self.density)(x)).sum()));
        }
        let total = Some(atoms.iter().map(|atom| atom.1).sum::<f64>()).filter(|total| total.is_normal())?;
        atoms.iter_mut().for_each(|atom| atom.1 = self.weight * (atom.1 / total));
        Some(atoms)
    }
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
