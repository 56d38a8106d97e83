//! Findings about one box of parameters. Where plain intervals fall short, monotonicity moves the question to a face or a corner.

use super::question::{Question, centre, ranges};
use crate::checker::budget;
use crate::checker::claim::{Condition, Findings, Grounds, LemmaId, Quantity, Scope, TheoremResult};
use crate::checker::number::{Enclosure, Interval, Precise, Real, Sloped, Span, Trend, Truth, spread};

/// Slopes are not followed along more ranges than this.
const MOST_SLOPES: usize = 64;

/// What is proved of a box.
pub(crate) struct Examined {
    /// For every point of it.
    pub findings: Findings,
    /// Values that are taken at single points of it.
    pub attained: Vec<(Quantity, Enclosure)>,
    /// For each open inequality, the centres of the faces on which its margin is least and greatest.
    pub extremes: Vec<Vec<Span>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extreme {
    Least,
    Greatest,
}

impl Extreme {
    /// The end of a range at which a monotone quantity takes this extreme.
    fn end(self, span: &Span, rises: bool) -> Span {
        let end = if rises == (self == Self::Least) { &span.lo } else { &span.hi };
        Span::point(end.clone())
    }
}

/// A face of the box on which a quantity takes one of its extremes.
struct Face {
    spans: Vec<Span>,
    /// The quantity on that face.
    value: Real<Interval>,
    /// By the mean value theorem, how far it may stray there from its value at the centre.
    spread: Real<Interval>,
}

/// What is known of a quantity's least or greatest value.
struct Located {
    extreme: Enclosure,
    /// Its value at one point of the face on which that lies.
    attained: Option<Enclosure>,
}

impl Question<'_> {
    /// One pass in 53-bit intervals that carry their slopes along the ranges.
    pub(super) fn sloped(&self) -> Findings {
        if ranges(self.spans).count() > MOST_SLOPES {
            return self.pass::<Interval>(53);
        }
        let (mut slots, mut range) = (Vec::with_capacity(self.spans.len()), 0);
        for span in self.spans {
            if span.is_point() {
                slots.push(Real(Sloped::constant(span.real(53).0)));
            } else {
                slots.push(Real(Sloped::range(span, range)));
                range += 1;
            }
        }
        self.pass_with(&slots, 53)
    }

    /// A value is narrowed only if it reaches outside its aim. A `precise` examination is for numbers and claims that 53 bits cannot hold.
    pub fn examine(&self, precise: bool) -> Examined {
        let comparison = self.comparison();
        let mut findings = if precise { self.pass::<Precise>(128).sharpened_by(&self.sloped()) } else { self.sloped() };
        let (mut attained, mut extremes, mut used) = (Vec::new(), Vec::new(), findings.used);
        used.add_lemma(LemmaId::Slopes);
        let of_criterion = Scope::Hypotheses(None);
        self.decide(of_criterion, &mut findings.criterion, |found| Some(&found.criterion), &mut extremes);
        match findings.criterion.truth {
            Truth::True => findings.decline.truth = Truth::False,
            Truth::False => {
                self.decide(of_criterion, &mut findings.decline, |found| Some(&found.decline), &mut Vec::new())
            }
            Truth::Unknown => {}
        }
        findings.note_neutrality();
        for theorem in &mut findings.theorems {
            let (id, mut conditions) = (Some(theorem.id), std::mem::take(&mut theorem.conditions));
            for condition in &mut conditions {
                let hypothesis = condition.hypothesis.clone();
                self.decide(Scope::Hypotheses(id), condition, |found| found.condition(id, &hypothesis), &mut extremes);
            }
            *theorem = TheoremResult::new(theorem.id, conditions, theorem.complete);
        }
        for (quantity, measured) in &mut findings.values {
            if !self.is_wide(*quantity, &measured.enclosure) || budget::is_spent() {
                continue;
            }
            let trend = measured.trend.as_deref();
            let least = self.bound(*quantity, trend, Extreme::Least, precise, &mut used);
            let greatest = self.bound(*quantity, trend, Extreme::Greatest, precise, &mut used);
            measured.enclosure = measured.enclosure.meet(&least.extreme.up_to(&greatest.extreme));
            attained.extend([least.attained, greatest.attained].into_iter().flatten().map(|value| (*quantity, value)));
            for bound in [&mut findings.floor, &mut findings.ceiling].into_iter().flatten() {
                if bound.quantity == Some(*quantity) {
                    *bound = measured.clone();
                }
            }
        }
        findings.used = used;
        if let Some(comparison) = comparison {
            comparison.apply(&mut findings);
        }
        Examined { findings, attained, extremes }
    }

    /// The true speed is bounded by copies and multiples of the linear speed, which is so narrowed whenever anything is.
    fn is_wide(&self, quantity: Quantity, value: &Enclosure) -> bool {
        self.aims.iter().any(|(own, aim)| quantity == Quantity::LinearSpeed || *own == quantity && !aim.contains(value))
    }

    /// Pins each range along which the quantity is monotone. On the face that is left, more may be.
    fn face(
        &self,
        scope: Scope,
        trend: &Trend,
        extreme: Extreme,
        find: impl Fn(Findings) -> Option<Box<Trend>>,
    ) -> Face {
        let (mut spans, mut trend) = (self.spans.to_vec(), trend.clone());
        loop {
            let free: Vec<_> = ranges(&spans).collect();
            let mut unpinned = Vec::new();
            for (range, &index) in free.iter().enumerate() {
                let slope = trend.slope(range);
                let rises = slope.is_negative().disproved();
                if rises || slope.is_positive().disproved() {
                    spans[index] = extreme.end(&spans[index], rises);
                } else {
                    unpinned.push(slope.0);
                }
            }
            // The slopes on a smaller face are narrower, and may have signs that those on the larger one lacked.
            let is_smaller_face = !unpinned.is_empty() && unpinned.len() < free.len();
            if is_smaller_face && let Some(narrower) = find(self.on(&spans).within(scope).sloped()) {
                trend = *narrower;
            } else {
                return Face { spans, value: trend.value, spread: spread(unpinned.into_iter()) };
            }
        }
    }

    /// An inequality holds throughout if it does where its margin is least, and fails throughout if it does where that is greatest.
    /// `find` picks the same inequality out of other findings.
    fn decide(
        &self,
        scope: Scope,
        condition: &mut Condition,
        find: impl Fn(&Findings) -> Option<&Condition>,
        extremes: &mut Vec<Vec<Span>>,
    ) {
        let Some(trend) = condition.margin.as_ref().filter(|_| condition.truth == Truth::Unknown) else { return };
        let question = self.within(scope);
        let truth = |findings: &Findings| find(findings).map_or(Truth::Unknown, |found| found.truth);
        let margin = |findings: Findings| find(&findings)?.margin.clone();
        let settle = |spans: &[Span], bits| {
            truth(&budget::sparing(|| question.on(spans).climb(bits, |found| truth(found) != Truth::Unknown)))
        };
        for (extreme, wanted) in [(Extreme::Least, Truth::True), (Extreme::Greatest, Truth::False)] {
            if budget::is_spent() {
                return;
            }
            let face = self.face(scope, trend, extreme, margin);
            let middle = centre(&face.spans);
            // On the face, the margin lies within the face's spread of its value at the centre.
            let by_mean_value = || match margin(question.on(&middle).sloped()).map(|trend| trend.value + face.spread) {
                Some(margin) => Truth::from_proofs(margin.is_positive().proved(), margin.is_negative().proved()),
                None => Truth::Unknown,
            };
            // The centre is tried first, as it is cheap and must agree. It is the whole face if that is a corner.
            let is_settled = settle(&middle, self.effort.most_bits) == wanted
                && (middle == face.spans || by_mean_value() == wanted || settle(&face.spans, 128) == wanted);
            if is_settled {
                condition.truth = wanted;
                return;
            }
            extremes.push(middle);
        }
    }

    /// Locates an extreme of a quantity: by the model's structure, then by slopes, then by the mean value theorem.
    fn bound(
        &self,
        quantity: Quantity,
        trend: Option<&Trend>,
        extreme: Extreme,
        precise: bool,
        used: &mut Grounds,
    ) -> Located {
        let (scope, mut spans) = (Scope::Value(quantity), self.spans.to_vec());
        for index in ranges(self.spans) {
            if quantity == Quantity::LinearSpeed
                && let Some(slope) = self.problem.linear_speed_slope(index)
            {
                used.add_lemma(LemmaId::MonotoneSpeed);
                spans[index] = extreme.end(&spans[index], slope.is_gt());
            }
        }
        let question = self.on(&spans).within(scope);
        let mut at_corner = |corner: &[Span]| {
            let there = question.on(corner);
            let findings = if precise { there.pass::<Precise>(128) } else { there.pass::<Interval>(53) };
            *used = used.and(findings.used);
            let value = findings.value(quantity).filter(|value| *value != Enclosure::EVERYTHING);
            Located { extreme: value.clone().unwrap_or(Enclosure::EVERYTHING), attained: value }
        };
        if ranges(&spans).next().is_none() {
            return at_corner(&spans);
        }
        // Slopes are listed by range. Once some ranges are pinned, those of the whole box no longer fit.
        let pinned = (spans != self.spans).then(|| question.sloped());
        let pinned = pinned.as_ref().map(|findings| findings.measured(quantity));
        let Some(trend) = pinned.map_or(trend, |measured| measured?.trend.as_deref()) else {
            let extreme = pinned.flatten().map_or(Enclosure::EVERYTHING, |measured| measured.enclosure.clone());
            return Located { extreme, attained: None };
        };
        let face = question.face(scope, trend, extreme, |findings| findings.measured(quantity)?.trend.clone());
        let mut located = at_corner(&centre(&face.spans));
        if ranges(&face.spans).next().is_some() {
            // The mean value theorem carries the value at the centre over the face.
            let (lo, hi) = located.extreme.to_f64();
            located.extreme = (Real(Interval::new(lo, hi)) + face.spread).enclosure();
        }
        located.extreme = located.extreme.meet(&face.value.enclosure());
        located
    }
}
