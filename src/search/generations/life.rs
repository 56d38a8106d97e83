//! A recursion in doubles, in shares of its corner, seen from its fastest or its slowest side.

use super::stencil::Stencil;
use crate::checker::dispersal::{Kernel, KernelForm, Size};
use crate::checker::limits;
use crate::checker::number::{Arithmetic, Interval, Rational, Real};
use crate::checker::theorem::grid::Setting;
use crate::search::behind::Rates;
use crate::search::rows::Rows;
use crate::search::tape::{Scratch, Tape};
use std::cell::RefCell;

pub(super) struct Term {
    pub species: usize,
    pub kernel: Option<usize>,
    variants: Vec<Tape>,
}

/// Its components are the species whose level at the corner is positive.
pub(super) struct Life<'a> {
    /// 1 for an upper barrier, and −1 for a lower one.
    sign: f64,
    /// Each component's place in the system, and its level.
    pub places: Vec<usize>,
    pub levels: Vec<f64>,
    pub class: Vec<usize>,
    pub followers: Vec<usize>,
    pub terms: Vec<Term>,
    pub kernels: Vec<Kernel<'a, Interval>>,
    /// For each kernel with many distances in the plane, one with fewer that is much like it.
    thinned: Vec<Option<KernelForm>>,
    slots: Vec<Real<Interval>>,
    /// The greatest standard deviation of a kernel.
    pub deviation: f64,
    /// A row for each term.
    pub at_edge: Rows<f64>,
    scratch: RefCell<Scratch>,
}

impl<'a> Life<'a> {
    /// `None` if nothing moves, or a tail is fat.
    pub fn new(setting: &Setting<'a>, sign: f64) -> Option<Self> {
        let places: Vec<_> = (0..setting.levels.len()).filter(|i| !setting.levels[*i].is_zero()).collect();
        let (class, followers) = (0..places.len()).partition(|i| setting.cone.edge.class.contains(&places[*i]));
        let terms = setting.cone.terms.iter().zip(&setting.variants).filter_map(|(term, variants)| {
            let variants = variants.iter().map(|variant| Tape::new(variant, &setting.spans, &places)).collect();
            Some(Term { species: places.iter().position(|own| *own == term.species)?, kernel: term.kernel, variants })
        });
        let slots: Vec<_> = setting.spans.iter().map(|span| span.real(53)).collect();
        let mut life = Self {
            sign,
            levels: places.iter().map(|i| Rational::to_f64(&setting.levels[*i])).collect(),
            terms: terms.collect(),
            kernels: setting.kernels.iter().map(|kernel| kernel.with(&slots, 53)).collect(),
            thinned: setting.kernels.iter().map(thinned).collect(),
            slots,
            deviation: 0.0,
            at_edge: Rows::new(1),
            scratch: RefCell::default(),
            places,
            class,
            followers,
        };
        let used = || life.terms.iter().filter_map(|term| Some(&life.kernels[term.kernel?]));
        let is_thin = !used().any(|kernel| kernel.form().is_fat_tailed());
        life.deviation = used().map(|kernel| kernel.variance().upper().0.estimate().sqrt()).fold(0.0, f64::max);
        life.at_edge = life.slopes(&vec![1e-100; life.count()]);
        life.at_edge.cells.iter_mut().filter(|slope| slope.abs() < 1e-40).for_each(|slope| *slope = 0.0);
        (is_thin && life.deviation.is_normal()).then_some(life)
    }

    /// That of the kernel at this place.
    pub fn stencil(&self, place: usize, spacing: f64, refinement: i64, depth: u32) -> Option<Stencil> {
        let thinned = self.thinned[place].as_ref().map(|form| form.with(&self.slots, 53));
        Stencil::of_kernel(thinned.as_ref().unwrap_or(&self.kernels[place]), spacing, refinement, depth)
    }

    /// A term's value and gradient.
    #[inline]
    pub fn growth(&self, term: &Term, shares: &[f64], gradient: &mut [f64]) -> f64 {
        let (scratch, count) = (&mut *self.scratch.borrow_mut(), shares.len());
        let (mut state, mut own, mut worst) = ([0.0; limits::SPECIES], [0.0; limits::SPECIES], f64::NAN);
        (0..count).for_each(|i| state[i] = shares[i] * self.levels[i]);
        for variant in &term.variants {
            let value = variant.at(&state[..count], self.sign, scratch, &mut own[..count]) / self.levels[term.species];
            if worst.is_nan() || self.sign * (value - worst) > 0.0 {
                worst = value;
                (0..count).for_each(|i| gradient[i] = own[i] * self.levels[i] / self.levels[term.species]);
            }
        }
        worst
    }

    /// Each term's gradient.
    pub fn slopes(&self, shares: &[f64]) -> Rows<f64> {
        let mut slopes = Rows::from_fn(self.terms.len(), shares.len(), |_, _| 0.0);
        for (place, term) in self.terms.iter().enumerate() {
            self.growth(term, shares, &mut slopes[place]);
        }
        slopes
    }

    /// The factor by which a term's dispersal, and then a shift, multiply `exp(−rate·z)`.
    pub fn gain(&self, term: &Term, rate: f64, speed: f64) -> f64 {
        let spread = |place: usize| {
            self.kernels[place].log_generating(&Real::exactly(rate.abs(), 53)).0.ends().map_or(f64::MAX, |ends| ends.1)
        };
        (term.kernel.filter(|_| rate != 0.0).map_or(0.0, spread) - rate * speed).min(200.0).exp()
    }

    /// What one generation of a linearisation does to `exp(−rate·z)` in these components.
    pub fn transfer(&self, slopes: &Rows<f64>, members: &[usize], rate: f64, speed: f64) -> Rows<f64> {
        let mut matrix = Rows::from_fn(self.count(), self.count(), |_, _| 0.0);
        for (term, row) in self.terms.iter().zip(slopes.iter()).filter(|entry| members.contains(&entry.0.species)) {
            let gain = self.gain(term, rate, speed);
            matrix[term.species].iter_mut().zip(row).for_each(|(entry, slope)| *entry += gain * slope.max(0.0));
        }
        matrix.among(members)
    }

    /// The factor by which the class grows at the edge.
    pub fn factor(&self, rate: f64, speed: f64) -> f64 {
        self.transfer(&self.at_edge, &self.class, rate, speed).root()
    }

    /// The class's Perron vector, for every component, with 1 for the invader.
    pub fn mode(&self, rate: f64) -> Vec<f64> {
        let (matrix, size) = (self.transfer(&self.at_edge, &self.class, rate, 0.0), self.class.len());
        let shift = matrix.root() * (1.0 + 1e-12);
        let mut system =
            Rows::from_fn(
                size,
                size + 1,
                |i, j| if j == size { 1.0 } else { f64::from(i == j) * shift - matrix[i][j] },
            );
        system.solve();
        let mut mode = vec![0.0; self.count()];
        self.class.iter().enumerate().for_each(|(member, i)| mode[*i] = system[member][size] / system[0][size]);
        mode
    }

    /// Whether some of the class stays put, or takes steps of fixed lengths.
    pub fn has_atoms(&self) -> bool {
        let is_atomic =
            |term: &Term| term.kernel.is_none_or(|place| (1..50).contains(&self.kernels[place].form().steps.len()));
        self.terms.iter().any(|term| self.class.contains(&term.species) && is_atomic(term))
    }

    /// The least decay rate at which the kernels of these components have no generating function.
    pub fn pole(&self, members: &[usize]) -> f64 {
        let scales = self
            .terms
            .iter()
            .filter(|term| members.contains(&term.species))
            .filter_map(|term| self.kernels[term.kernel?].tail_scale());
        scales.map(|scale| 1.0 / scale.upper().0.estimate()).fold(f64::MAX, f64::min)
    }

    /// The least and the greatest decay rate at which a linearisation shrinks in these components, within a factor of 2^14 of a guess.
    pub fn decays(&self, slopes: &Rows<f64>, members: &[usize], speed: f64, guess: f64) -> Option<[f64; 2]> {
        let shrinks = |power: f64| {
            members.is_empty() || self.transfer(slopes, members, guess * power.exp2(), speed).is_stable(|_| -1.0)
        };
        let inside = [0.0, -1.0, 1.0, -2.0, -4.0, -7.0, -10.0, -13.0].into_iter().find(|power| shrinks(*power))?;
        Some([-14.0, 14.0].map(|mut outside| {
            let mut inside = inside;
            for _ in 0..15 {
                let middle = 0.5 * (inside + outside);
                *(if shrinks(middle) { &mut inside } else { &mut outside }) = middle;
            }
            (guess * inside.exp2()).min(0.95 * self.pole(members))
        }))
    }
}

/// Merges rings of nearly one radius, keeping their weight and mean square, as every ring costs a weight at every node that it spans.
fn thinned(form: &KernelForm) -> Option<KernelForm> {
    let fixed = |(radius, weight): &(Size, Rational)| match radius {
        Size::Fixed(radius) => Some((radius.to_f64(), weight.to_f64())),
        _ => None,
    };
    let rings = Some(form.rings.iter().map_while(fixed).collect::<Vec<_>>()).filter(|rings| rings.len() > 200)?;
    let sums = |rings: &[(f64, f64)]| {
        let weight: f64 = rings.iter().map(|ring| ring.1).sum();
        ((rings.iter().map(|(radius, own)| own * radius * radius).sum::<f64>() / weight).sqrt(), weight)
    };
    let width = sums(&rings).0 / 40.0;
    let merged = rings.chunk_by(|a, b| (a.0 / width).floor() == (b.0 / width).floor()).map(sums);
    let merged = merged
        .map(|(radius, weight)| Some((Size::Fixed(Rational::from_double(radius)?), Rational::from_double(weight)?)));
    let mut thinned = form.clone();
    thinned.rings = merged.chain(form.rings[rings.len()..].iter().cloned().map(Some)).collect::<Option<_>>()?;
    Some(thinned)
}

impl Rates for Life<'_> {
    fn count(&self) -> usize {
        self.places.len()
    }

    fn rate(&self, component: usize, state: &[f64], gradient: &mut [f64]) -> f64 {
        let (mut own, mut change) = (vec![0.0; state.len()], -state[component]);
        gradient.iter_mut().enumerate().for_each(|(i, slope)| *slope = -f64::from(i == component));
        for term in self.terms.iter().filter(|term| term.species == component) {
            change += self.growth(term, state, &mut own);
            gradient.iter_mut().zip(&own).for_each(|(slope, own)| *slope += own);
        }
        change
    }

    fn cost(&self) -> u64 {
        self.terms.iter().flat_map(|term| &term.variants).map(|variant| 30 + variant.cost()).sum()
    }
}
