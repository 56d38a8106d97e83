//! A family of systems in doubles, seen from its fastest or its slowest side.

use crate::checker::formula::Expr;
use crate::checker::limits;
use crate::checker::number::Interval;
use crate::checker::theorem::barrier::{Equation, Setting, Side};
use crate::search::behind::Rates;
use crate::search::rows::Rows;
use crate::search::tape::{Scratch, Tape};
use std::cell::RefCell;

/// One of a component's equations, divided so that the speed has the factor 1.
#[derive(PartialEq)]
struct Variant {
    /// The least and the greatest.
    diffusion: [f64; 2],
    /// By how much the speed's factor may differ from 1.
    doubt: f64,
    factor: f64,
    reaction: Tape,
}

/// Equations that differ in their diffusion alone become one, so that their reaction is evaluated once.
fn merged(variants: impl Iterator<Item = Variant>) -> Vec<Variant> {
    let mut kept: Vec<Variant> = Vec::new();
    for next in variants {
        let is_alike =
            |own: &&mut Variant| (own.doubt, own.factor) == (next.doubt, next.factor) && own.reaction == next.reaction;
        match kept.iter_mut().find(is_alike) {
            Some(Variant { diffusion: [least, greatest], .. }) => {
                (*least, *greatest) = (least.min(next.diffusion[0]), greatest.max(next.diffusion[1]));
            }
            None => kept.push(next),
        }
    }
    kept
}

pub(in crate::search) struct Reaction {
    /// 1 for an upper barrier, which must beat the greatest `N` of the family, and −1 for a lower one.
    pub sign: f64,
    variants: Vec<Vec<Variant>>,
    scratch: RefCell<Scratch>,
}

/// The terms of the equation that is worst at some place.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub diffusion: f64,
    /// Half the width of the range whose worse end that is.
    pub spread: f64,
    pub doubt: f64,
    pub reaction: f64,
}

impl Reaction {
    /// For these of the setting's components. The others are 0.
    pub fn new(setting: &Setting, components: &[usize]) -> Self {
        let slots: Vec<_> = setting.slots.iter().map(|span| span.real::<Interval>(53)).collect();
        let ends = |constant: &Expr| constant.value_in(&[], &slots, 53).enclosure().to_f64();
        let variant = |equation: &Equation| {
            let (diffusion, drift) = (ends(&equation.diffusion), ends(&equation.drift));
            let factor = 2.0 / (drift.0 + drift.1);
            Variant {
                diffusion: [diffusion.0, diffusion.1].map(|d| d.max(0.0) * factor),
                doubt: drift.1 * factor - 1.0,
                factor,
                reaction: Tape::new(&equation.reaction, &setting.slots, components),
            }
        };
        let variants = components.iter().map(|i| merged(setting.equations[*i].iter().map(variant))).collect();
        Self { sign: if setting.side == Side::Upper { 1.0 } else { -1.0 }, variants, scratch: RefCell::default() }
    }

    /// Measures lengths and times in these units.
    pub(super) fn rescale(&mut self, length: f64, time: f64) {
        for variant in self.variants.iter_mut().flatten() {
            variant.factor *= time;
            variant.diffusion = variant.diffusion.map(|d| d * time / (length * length));
        }
    }

    /// The equation that is worst for a profile which bends so, and the gradient of its reaction.
    #[inline]
    pub(super) fn at(&self, i: usize, state: &[f64], bend: f64, gradient: &mut [f64]) -> Terms {
        let scratch = &mut *self.scratch.borrow_mut();
        let mut terms = |variant: &Variant, gradient: &mut [f64]| {
            let reaction = variant.factor * variant.reaction.at(state, self.sign, scratch, gradient);
            gradient.iter_mut().for_each(|slope| *slope *= variant.factor);
            let spread = 0.5 * (variant.diffusion[1] - variant.diffusion[0]);
            Terms {
                diffusion: variant.diffusion[usize::from(self.sign * bend > 0.0)],
                spread,
                doubt: variant.doubt,
                reaction,
            }
        };
        let mut worst = terms(&self.variants[i][0], gradient);
        for variant in &self.variants[i][1..] {
            let own = &mut [0.0; limits::SPECIES][..gradient.len()];
            let next = terms(variant, own);
            if self.sign * ((next.diffusion - worst.diffusion) * bend + (next.reaction - worst.reaction)) > 0.0 {
                worst = next;
                gradient.copy_from_slice(own);
            }
        }
        worst
    }

    /// A component's least and greatest diffusion.
    pub(super) fn diffusion(&self, i: usize) -> [f64; 2] {
        self.variants[i]
            .iter()
            .fold([f64::MAX, 0.0], |[lo, hi], own| [own.diffusion[0].min(lo), own.diffusion[1].max(hi)])
    }

    /// The Jacobian at the state ahead, with each entry at its worst.
    pub fn at_edge(&self) -> Rows<f64> {
        let (count, scratch) = (self.count(), &mut *self.scratch.borrow_mut());
        let (mut jacobian, mut gradient) =
            (Rows::from_fn(count, count, |_, _| -self.sign * f64::MAX), vec![0.0; count]);
        // Just off the origin, where a range shows which of its ends is worse.
        let state = vec![1e-100; count];
        for (i, variants) in self.variants.iter().enumerate() {
            for variant in variants {
                variant.reaction.at(&state, self.sign, scratch, &mut gradient);
                for (entry, slope) in jacobian[i].iter_mut().zip(&gradient) {
                    let slope = if slope.abs() < 1e-40 { 0.0 } else { slope * variant.factor };
                    *entry = self.sign * (self.sign * *entry).max(self.sign * slope);
                }
            }
        }
        jacobian
    }
}

impl Rates for Reaction {
    fn count(&self) -> usize {
        self.variants.len()
    }

    fn rate(&self, component: usize, state: &[f64], gradient: &mut [f64]) -> f64 {
        self.at(component, state, 0.0, gradient).reaction
    }

    fn cost(&self) -> u64 {
        self.variants.iter().flatten().map(|variant| 10 + variant.reaction.cost()).sum()
    }
}
