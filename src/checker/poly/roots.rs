//! Isolates and refines the real roots of a rational polynomial.

use super::Poly;
use super::sturm::{Chain, Whole};
use crate::checker::budget;
use crate::checker::number::{Rational, Span};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;
use std::cmp::Ordering;
use std::rc::Rc;

/// The size of one isolation or refinement: the sum over its evaluations of (degree × length of the point in words)².
const MOST_WORK: u64 = 1 << 30;

fn work(p: &Whole, length: u64) -> u64 {
    (p.coefficients.len() as u64 * (4 + length / 64)).pow(2)
}

/// What is left after some more work, unless that is too much for one root or for the call.
fn afford(work_left: u64, work: u64) -> Option<u64> {
    if budget::is_spent() { None } else { work_left.checked_sub(work) }
}

/// The only root of `simple` strictly between `lo` and `hi`, where it has opposite signs.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    simple: Rc<Whole>,
    pub lo: Rational,
    pub hi: Rational,
}

/// A number that is no root, with the sign changes of the chain there.
#[derive(Clone)]
struct Mark {
    at: Rational,
    changes: usize,
}

impl Poly<Rational> {
    /// All real roots in increasing order. `None` for the zero polynomial, and past the budget.
    pub fn roots(&self) -> Option<Vec<Root>> {
        let chain = Chain::new(self)?;
        let simple = Rc::new(chain.simple.clone());
        // By Cauchy's bound, every root but 0 has a size strictly between these two.
        let [tiny, huge] = [-1, 1].map(|side| Rational::dyadic(1.into(), side * (simple.length() as i64 + 1)));
        let mark = |at: Rational| Mark { changes: chain.changes(&at), at };
        let marks = [-&huge, -&tiny, tiny, huge].map(mark);
        // The lowest interval is on top, so the roots come out in order.
        let mut pending: Vec<_> = marks.windows(2).rev().map(|pair| (pair[0].clone(), pair[1].clone())).collect();
        let (mut roots, mut work_left) = (Vec::new(), MOST_WORK);
        while let Some((lo, hi)) = pending.pop() {
            // By Sturm's theorem, the changes fall by the number of roots between the two.
            let far_apart = geometric_middle(&lo.at, &hi.at);
            if lo.changes == hi.changes + 1 && far_apart.is_none() {
                roots.push(Root { simple: simple.clone(), lo: lo.at, hi: hi.at });
            } else if lo.changes != hi.changes {
                let mut middle = far_apart.unwrap_or_else(|| lo.at.midpoint(&hi.at));
                while simple.sign(&middle).is_eq() {
                    middle = lo.at.midpoint(&middle);
                }
                work_left = afford(work_left, simple.coefficients.len() as u64 * work(&simple, middle.length()))?;
                let middle = mark(middle);
                pending.extend([(middle.clone(), hi), (lo, middle)]);
            }
        }
        Some(roots)
    }
}

/// A power of two strictly between numbers of one sign and very different sizes, where halving would be slow.
fn geometric_middle(lo: &Rational, hi: &Rational) -> Option<Rational> {
    // |x| lies strictly between 2^(exponent − 1) and 2^(exponent + 1).
    let exponent = |x: &Rational| x.big().numer().bits() as i64 - x.big().denom().bits() as i64;
    let (a, b) = (exponent(lo), exponent(hi));
    (lo.sign() == hi.sign() && a.abs_diff(b) >= 4)
        .then(|| Rational::dyadic((lo.sign() as i8).into(), (a + b).div_euclid(2)))
}

impl Root {
    /// How the root compares with `x`.
    pub fn compare(&self, x: &Rational) -> Ordering {
        match self.simple.sign(x) {
            _ if *x <= self.lo => Ordering::Greater,
            _ if *x >= self.hi => Ordering::Less,
            Ordering::Equal => Ordering::Equal,
            // The sign changes only at the root, so that is still to come.
            sign if sign == self.simple.sign(&self.lo) => Ordering::Greater,
            _ => Ordering::Less,
        }
    }

    /// Bisects until `done(lo, hi, denominator)` holds of the ends' numerators. The ends are never roots.
    fn bisect(&mut self, done: impl Fn(&BigInt, &BigInt, &BigInt) -> bool) -> Option<()> {
        let (left, a, b) = (self.simple.sign(&self.lo), self.lo.big(), self.hi.big());
        let (mut lo, mut hi, mut scale) = (a.numer() * b.denom(), b.numer() * a.denom(), a.denom() * b.denom());
        let mut work_left = MOST_WORK;
        while !done(&lo, &hi, &scale) {
            work_left = afford(work_left, work(&self.simple, scale.bits()))?;
            let middle = &lo + &hi;
            scale *= 2;
            (lo, hi) = match self.simple.sign_at(&middle, &scale) {
                // The middle is the root. Both ends move halfway towards it, and so stay off it.
                Ordering::Equal => {
                    scale *= 2;
                    (2 * lo + &middle, 2 * hi + middle)
                }
                sign if sign == left => (middle, 2 * hi),
                _ => (2 * lo, middle),
            };
        }
        (self.lo, self.hi) = (Rational::big_ratio(lo, scale.clone()), Rational::big_ratio(hi, scale));
        Some(())
    }

    /// Moves the ends off `x`, which is not the root.
    pub fn avoid(&mut self, x: &Rational) -> Option<()> {
        let x = x.big();
        self.bisect(|lo, hi, scale| x.numer() * scale < lo * x.denom() || hi * x.denom() < x.numer() * scale)
    }

    /// The root to a relative width of 2^−`bits`, or exactly if it is a short fraction.
    pub fn refined(mut self, bits: u32) -> Option<Span> {
        if self.compare(&Rational::ZERO).is_eq() {
            return Some(Span::point(Rational::ZERO));
        }
        // A rational root is a multiple of 1/lead, and a narrower interval holds only one of those.
        let lead = self.simple.coefficients.last()?.abs();
        let short = self.simple.length() <= 256;
        self.bisect(|lo, hi, scale| {
            (hi - lo) << bits <= lo.abs().min(hi.abs()) && (!short || (hi - lo) * &lead < *scale)
        })?;
        // The greatest such multiple up to `hi`.
        let candidate = Rational::big_ratio((self.hi.big().numer() * &lead).div_floor(self.hi.big().denom()), lead);
        Some(if self.compare(&candidate).is_eq() { Span::point(candidate) } else { Span { lo: self.lo, hi: self.hi } })
    }
}
