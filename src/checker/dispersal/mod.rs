//! Symmetric dispersal kernels, their moment generating functions, and the speed they give a growing population.

mod asymptote;
mod generating;
mod parse;
mod radial;
mod slopes;
mod spread;
mod weights;

use crate::checker::budget;
use crate::checker::formula::Expr;
use crate::checker::number::{Arithmetic, Estimate, Rational, Real, Span, Truth};
pub(crate) use asymptote::compare_at_infinity;
pub(crate) use parse::{USAGE, inside_bracket};
use radial::Moments;
pub(crate) use slopes::number_slopes;
pub(crate) use spread::Spread;
use std::cell::RefCell;
use std::cmp::Ordering;
pub(crate) use weights::Weights;

/// The families with a moment generating function near 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Family {
    Gaussian,
    Laplace,
    Uniform,
    Rooftop,
    Wald,
    Gamma,
}

impl Family {
    /// Whether the generating function of the scale 1 is infinite beyond μ = 1.
    fn has_ceiling(self) -> bool {
        matches!(self, Self::Laplace | Self::Wald | Self::Gamma)
    }
}

/// No proof depends on these numbers, so a range is kept as its lower end.
#[derive(Clone, Debug)]
pub(crate) enum FatTail {
    /// Cauchy's kernel has one degree of freedom.
    Student {
        freedom: Rational,
        scale: Rational,
    },
    Lognormal {
        location: Rational,
        shape: Rational,
    },
}

/// A number in a kernel as typed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    Fixed(Rational),
    /// A range, at this place among the problem's numbers.
    Slot(usize),
    /// A constant formula that is no fraction, such as `sqrt(1/2)`. It is proved positive.
    Formula(Expr),
}

impl Size {
    pub fn value<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> Real<A> {
        match self {
            Self::Fixed(x) => Real::rational(x, bits),
            Self::Slot(index) => slots[*index].clone(),
            Self::Formula(expr) => expr.value(&Real::rational(&Rational::ZERO, bits), slots),
        }
    }
}

/// A member of a family as typed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct DensityForm {
    pub family: Family,
    /// Whether it stands inside `radial`.
    pub is_radial: bool,
    /// The scale, or the mean of `wald`.
    pub length: Size,
    /// The shape of `wald` or `gamma`, and otherwise 1.
    pub shape: Size,
}

/// A kernel as typed. Terms are sorted and equal ones merged, so that one kernel has one form.
#[derive(Clone, Debug, Default)]
pub(crate) struct KernelForm {
    /// Each with its positive weight.
    pub densities: Vec<(DensityForm, Rational)>,
    /// Distance and positive weight, which the two directions share.
    pub steps: Vec<(Size, Rational)>,
    /// Walks `lattice(p, h)` whose `p` is a range: its slot, `h`, and the term's weight.
    pub walks: Vec<(usize, Size, Rational)>,
    /// Steps inside `radial`, which land anywhere on a circle: its radius, which is not the number 0, and a positive weight.
    pub rings: Vec<(Size, Rational)>,
    /// As `walks`, inside `radial`.
    pub ring_walks: Vec<(usize, Size, Rational)>,
    /// The terms with no moment generating function, whether each stands inside `radial`, and their positive weights.
    pub fat_tails: Vec<(FatTail, bool, Rational)>,
    /// Whether a range stands inside a formula, so that a scale may fall as it rises.
    pub has_range_in_formula: bool,
    has_sample_on_line: bool,
}

/// One term of a mixture.
#[derive(Clone, Debug)]
struct Term<A> {
    weight: Real<A>,
    scale: Real<A>,
}

/// A member of a family with the scale 1.
///
/// The scale of `wald(m, l)` is `2m²/l`, and its shape here is `l/m`. Then `k̄` is a power series in μ and the shape whose
/// coefficients are not negative, as it is for `gamma`.
#[derive(Clone, Debug)]
struct Density<A> {
    family: Family,
    is_radial: bool,
    shape: Real<A>,
}

impl DensityForm {
    /// The member with the scale 1, and the scale.
    fn with<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> (Density<A>, Real<A>) {
        let (length, shape) = (self.length.value(slots, bits), self.shape.value(slots, bits));
        let (scale, shape) = match self.family {
            Family::Wald => (2 * length.square() / &shape, shape / length),
            _ => (length, shape),
        };
        (Density { family: self.family, is_radial: self.is_radial, shape }, scale)
    }
}

/// A kernel in a given arithmetic.
#[derive(Clone, Debug)]
pub(crate) struct Kernel<'a, A> {
    form: &'a KernelForm,
    densities: Vec<(Density<A>, Term<A>)>,
    /// The steps of the form, then two for each walk. A weight may be zero.
    steps: Vec<Term<A>>,
    /// The rings of the form, then one for each walk. A weight may be zero. One whose radius is proved zero is among the steps.
    rings: Vec<Term<A>>,
    /// Those of the rings whose radii are plain numbers, as far as they have been needed.
    moments: RefCell<Moments<A>>,
}

impl KernelForm {
    pub fn with<A: Arithmetic>(&self, slots: &[Real<A>], bits: u32) -> Kernel<'_, A> {
        budget::spend(50 * (self.steps.len() + self.rings.len()) as u64);
        let term = |size: &Size, weight: Real<A>| Term { weight, scale: size.value(slots, bits) };
        let number = |x: &Rational| Real::rational(x, bits);
        let listed = |(size, weight): &(Size, Rational)| term(size, Real::rational(weight, bits));
        let stays = |(p, _, weight): &(usize, Size, Rational)| {
            term(&Size::Fixed(Rational::ZERO), number(weight) * (1 - &slots[*p]))
        };
        let moves = |(p, h, weight): &(usize, Size, Rational)| term(h, number(weight) * &slots[*p]);
        let walks = self.walks.iter().flat_map(|walk| [stays(walk), moves(walk)]);
        let rings = self.rings.iter().map(listed).chain(self.ring_walks.iter().map(moves));
        let (points, rings): (Vec<_>, Vec<_>) = rings.partition(|ring| ring.scale.is_zero().proved());
        let density = |(form, weight): &(DensityForm, Rational)| {
            let (density, scale) = form.with(slots, bits);
            (density, Term { weight: number(weight), scale })
        };
        let steps = self.steps.iter().map(listed).chain(walks).chain(self.ring_walks.iter().map(stays));
        Kernel {
            form: self,
            densities: self.densities.iter().map(density).collect(),
            steps: steps.chain(points).collect(),
            rings,
            moments: RefCell::new(Moments::default()),
        }
    }

    /// How many terms its generating function has.
    pub fn term_count(&self) -> usize {
        self.densities.len() + self.steps.len() + self.rings.len()
    }

    /// Whether a `sample(…)` was typed outside any `radial`.
    pub fn is_sample_on_line(&self) -> bool {
        self.has_sample_on_line
    }

    /// How `k̄(μ)` moves, for every μ > 0, as the range in this slot rises. It may also stay as it is.
    /// `None` if the slot is no number of a thin-tailed term of this kernel, or stands inside a formula.
    ///
    /// `k̄` rises with every even moment of the distance. Those of `wald` fall with its shape; see `theorems/monotone-speed`.
    pub fn slope(&self, slot: usize) -> Option<Ordering> {
        let size = Size::Slot(slot);
        if let Some((density, _)) = self.densities.iter().find(|(own, _)| own.length == size || own.shape == size) {
            let falls = density.family == Family::Wald && density.shape == size;
            return Some(if falls { Ordering::Less } else { Ordering::Greater });
        }
        let lists = |terms: &[(Size, Rational)]| terms.binary_search_by(|term| term.0.cmp(&size)).is_ok();
        let is_of_walk = self.walks.iter().chain(&self.ring_walks).any(|(p, h, _)| *p == slot || *h == size);
        (is_of_walk || lists(&self.steps) || lists(&self.rings)).then_some(Ordering::Greater)
    }

    pub fn is_fat_tailed(&self) -> bool {
        !self.fat_tails.is_empty()
    }

    fn has(&self, family: Family) -> bool {
        self.densities.iter().any(|density| density.0.family == family)
    }

    /// Whether the moment generating function is finite for every μ.
    pub fn is_finite_everywhere(&self) -> bool {
        !self.is_fat_tailed() && !self.densities.iter().any(|density| density.0.family.has_ceiling())
    }

    /// Whether part of the kernel has a density, for some numbers in its ranges.
    pub fn may_have_density(&self) -> bool {
        self.is_fat_tailed() || !self.densities.is_empty() || !self.rings.is_empty() || !self.ring_walks.is_empty()
    }
}

impl<'a, A: Arithmetic> Kernel<'a, A> {
    /// In plain doubles, for guesses. `None` for a kernel in the plane, whose methods steer by the widths of their enclosures.
    pub fn estimated(&self) -> Option<Kernel<'a, Estimate>> {
        let term = |own: &Term<A>| Term { weight: own.weight.estimated(), scale: own.scale.estimated() };
        let density = |(Density { family, is_radial, shape }, own): &(Density<A>, Term<A>)| {
            (Density { family: *family, is_radial: *is_radial, shape: shape.estimated() }, term(own))
        };
        let is_on_line = self.rings.is_empty() && !self.densities.iter().any(|(density, _)| density.is_radial);
        is_on_line.then(|| Kernel {
            form: self.form,
            densities: self.densities.iter().map(density).collect(),
            steps: self.steps.iter().map(term).collect(),
            rings: Vec::new(),
            moments: RefCell::default(),
        })
    }

    /// Whether it has a longest step.
    pub fn is_bounded(&self) -> bool {
        self.form.is_finite_everywhere() && !self.form.has(Family::Gaussian)
    }

    pub fn form(&self) -> &KernelForm {
        self.form
    }

    /// Whether part of the kernel has a density that is continuous and positive on some interval.
    /// A ring has one, unless its radius or its weight is zero.
    pub fn has_density(&self) -> Truth {
        let without_rings = Truth::from(self.form.is_fat_tailed() || !self.densities.is_empty());
        self.rings
            .iter()
            .fold(without_rings, |any, ring| any.or(ring.weight.is_positive().and(ring.scale.is_positive())))
    }

    /// Its one term, if that is a member of a family.
    fn only_density(&self) -> Option<&(Density<A>, Term<A>)> {
        let is_alone = self.steps.is_empty() && self.rings.is_empty() && !self.form.is_fat_tailed();
        self.densities.first().filter(|_| is_alone && self.densities.len() == 1)
    }

    /// Each term with a density, and then each step.
    fn terms(&self) -> impl Iterator<Item = &Term<A>> {
        self.densities.iter().map(|density| &density.1).chain(&self.rings).chain(&self.steps)
    }

    /// The standard deviation, if this is one Gaussian.
    pub fn gaussian(&self) -> Option<&Real<A>> {
        let (density, term) = self.only_density()?;
        (density.family == Family::Gaussian && !density.is_radial).then_some(&term.scale)
    }

    /// Whether the two are proved to be one thin-tailed kernel.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let (a, b) = (self.form, other.form);
        let same = |x: &Term<A>, y: &Term<A>| x.weight.equals(&y.weight).and(x.scale.equals(&y.scale)).proved();
        // Each range has its own slot, so equal forms hold none.
        let as_typed = (&a.densities, &a.steps, &a.walks) == (&b.densities, &b.steps, &b.walks)
            && (&a.rings, &a.ring_walks) == (&b.rings, &b.ring_walks);
        let alike = |x: &Density<A>, y: &Density<A>| {
            (x.family, x.is_radial) == (y.family, y.is_radial) && x.shape.equals(&y.shape).proved()
        };
        let counts = |kernel: &Self| (kernel.densities.len(), kernel.rings.len(), kernel.steps.len());
        let by_value = || {
            counts(self) == counts(other)
                && self.densities.iter().zip(&other.densities).all(|(x, y)| alike(&x.0, &y.0))
                && self.terms().zip(other.terms()).all(|(x, y)| same(x, y))
        };
        !a.is_fat_tailed() && !b.is_fat_tailed() && (as_typed || by_value())
    }

    /// Whether the two thin-tailed kernels are proved to differ, at every point of the ranges.
    pub fn differs_from(&self, other: &Self) -> bool {
        self.variance().equals(&other.variance()).disproved()
    }

    /// The inverse of the [`ceiling`](Self::ceiling).
    pub fn tail_scale(&self) -> Option<Real<A>> {
        self.densities
            .iter()
            .filter(|density| density.0.family.has_ceiling())
            .map(|density| density.1.scale.clone())
            .reduce(|a, b| a.max(&b))
    }

    /// Whether every term with a ceiling is Laplace's.
    pub fn has_only_laplace_tails(&self) -> bool {
        !self.form.has(Family::Wald) && !self.form.has(Family::Gamma)
    }

    /// For a thin-tailed kernel, the end of the domain of `k̄`, which is finite below it and infinite above it.
    /// `μK′ − K` tends to infinity there, though `k̄` may not. `None` if `k̄` is finite everywhere.
    pub fn ceiling(&self) -> Option<Real<A>> {
        self.tail_scale().map(|scale| 1 / scale)
    }

    /// Whether this kernel's steps generate a lattice that holds every step of `other`, neither having a density.
    pub fn lattice_carries(&self, other: &Self, spans: &[Span]) -> Truth {
        if self.has_density().or(other.has_density()).proved() {
            return Truth::False;
        } else if self.form.may_have_density() || other.form.may_have_density() {
            return Truth::Unknown;
        }
        let Some((own, others)) = self.form.distances(spans).zip(other.form.distances(spans)) else {
            return Truth::Unknown;
        };
        // The other's steps lie on the lattice exactly if they do not make it finer.
        match budget::sparing(|| spacing(&own).zip(spacing(&others))) {
            Some((own, others)) => Truth::from(!own.is_zero() && own.common_measure(&others) == own),
            None => Truth::Unknown,
        }
    }
}

/// The spacing of the lattice that these distances generate.
fn spacing(distances: &[Rational]) -> Option<Rational> {
    distances.iter().try_fold(Rational::ZERO, |spacing, distance| measure(&spacing, distance))
}

/// The greatest number of which both are whole multiples, while the budget lasts.
fn measure(first: &Rational, second: &Rational) -> Option<Rational> {
    budget::affords(300).then(|| first.common_measure(second))
}

impl KernelForm {
    /// Whether every step is an odd multiple of one length.
    pub fn keeps_parity(&self, spans: &[Span]) -> Truth {
        let may_stay = self.steps.iter().any(|step| step.0 == Size::Fixed(Rational::ZERO));
        // A ring either has a density or stays put.
        if self.may_have_density() || may_stay || self.walks.iter().any(|walk| spans[walk.0].hi < Rational::ONE) {
            return Truth::False;
        } else if self.walks.iter().any(|walk| spans[walk.0].lo < Rational::ONE) {
            return Truth::Unknown;
        } else if let ([(Size::Formula(_), _)], []) = (&self.steps[..], &self.walks[..]) {
            return Truth::True;
        }
        let all_odd = || {
            let distances = self.distances(spans)?;
            let double = spacing(&distances).map(|spacing| &spacing + &spacing)?;
            distances.iter().try_fold(true, |all, distance| Some(all && measure(&double, distance)? != double))
        };
        all_odd().map_or(Truth::Unknown, Truth::from)
    }

    /// The distances that have positive weight, if they are the same for all the numbers in `spans`.
    fn distances(&self, spans: &[Span]) -> Option<Vec<Rational>> {
        let exact = |size: &Size| match size {
            Size::Fixed(x) => Some(x.clone()),
            Size::Slot(index) => spans[*index].is_point().then(|| spans[*index].lo.clone()),
            Size::Formula(_) => None,
        };
        let walks = self
            .walks
            .iter()
            .filter(|walk| !spans[walk.0].hi.is_zero())
            .map(|(p, h, _)| exact(h).filter(|_| !spans[*p].lo.is_zero()));
        self.steps.iter().map(|step| exact(&step.0)).chain(walks).collect()
    }
}

#[cfg(test)]
mod tests;
