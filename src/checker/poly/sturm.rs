//! Sturm chains in integers: they count the distinct real roots between two numbers.

use super::Poly;
use crate::checker::budget;
use crate::checker::number::{Rational, gcd, product_cost};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::cmp::Ordering;

/// Largest degree² × coefficient length for which a chain is built.
const MOST_WORK: u64 = 1 << 21;

/// Integer coefficients from the constant up, without a common factor.
#[derive(Clone, Debug)]
pub(super) struct Whole {
    pub coefficients: Vec<BigInt>,
}

/// Positive multiples of a quotient and of minus its remainder. Only signs matter in a chain, so these serve as well.
struct Division {
    quotient: Whole,
    negated_remainder: Whole,
}

impl Whole {
    /// Divides by the positive content, which keeps all signs.
    fn primitive(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.last().is_some_and(Zero::is_zero) {
            coefficients.pop();
        }
        let content = coefficients
            .iter()
            .fold(BigInt::ZERO, |content, c| if content.is_one() { content } else { gcd(c, &content) });
        Self { coefficients: coefficients.into_iter().map(|c| c / &content).collect() }
    }

    /// The sign at `numerator / denominator`, for a positive denominator.
    pub fn sign_at(&self, numerator: &BigInt, denominator: &BigInt) -> Ordering {
        let (terms, point) = (self.coefficients.len() as u64, numerator.bits().max(denominator.bits()));
        budget::spend(
            terms * (120 + product_cost(terms * point, point + self.length()) + product_cost(self.length(), point)),
        );
        // Horner's rule for denominator^degree times the value, which is whole and has the same sign.
        let (mut sum, mut scale) = (BigInt::ZERO, BigInt::one());
        for coefficient in self.coefficients.iter().rev() {
            sum = sum * numerator + coefficient * &scale;
            scale *= denominator;
        }
        sum.cmp(&BigInt::ZERO)
    }

    pub fn sign(&self, x: &Rational) -> Ordering {
        let x = x.big();
        self.sign_at(x.numer(), x.denom())
    }

    pub fn length(&self) -> u64 {
        self.coefficients.iter().map(BigInt::bits).max().unwrap_or(0)
    }

    /// For a nonzero divisor.
    fn divide(&self, divisor: &Self) -> Division {
        let (mut remainder, mut quotient) = (self.coefficients.clone(), Vec::<BigInt>::new());
        let (lead, lower) =
            divisor.coefficients.split_last().map_or((BigInt::one(), &[][..]), |(lead, lower)| (lead.clone(), lower));
        while remainder.len() > lower.len() {
            budget::spend(
                self.coefficients.len() as u64 * (120 + 3 * product_cost(self.length().max(lead.bits()), lead.bits())),
            );
            // Scaling all by |lead| lets a whole multiple of the divisor cancel the top term, and changes no sign.
            let factor = remainder.pop().unwrap_or_default() * lead.signum();
            for c in remainder.iter_mut().chain(&mut quotient) {
                *c *= lead.abs();
            }
            for (c, d) in remainder.iter_mut().rev().zip(lower.iter().rev()) {
                *c -= &factor * d;
            }
            quotient.insert(0, factor);
        }
        Division {
            quotient: Self::primitive(quotient),
            negated_remainder: Self::primitive(remainder.into_iter().map(|c| -c).collect()),
        }
    }
}

pub(super) struct Chain {
    /// The polynomial, its derivative, and the negated remainders down to their common divisor.
    members: Vec<Whole>,
    /// The polynomial with each root once.
    pub simple: Whole,
}

impl Chain {
    /// `None` for the zero polynomial, and past the budget.
    pub fn new(p: &Poly<Rational>) -> Option<Self> {
        let weight = (p.degree() as u64).pow(2).max(9);
        let mut common = BigInt::one();
        for c in p.coefficients().iter().map(Rational::big) {
            common = &common * c.denom() / gcd(&common, c.denom());
            if weight * common.bits().max(c.numer().bits()) > MOST_WORK {
                return None;
            }
        }
        let whole = Whole::primitive(
            p.coefficients().iter().map(Rational::big).map(|c| c.numer() * (&common / c.denom())).collect(),
        );
        if whole.coefficients.is_empty() {
            return None;
        }
        let mut next = Whole::primitive(whole.coefficients.iter().zip(0..).skip(1).map(|(c, k)| c * k).collect());
        let mut members = vec![whole];
        while !next.coefficients.is_empty() {
            if budget::is_spent() {
                return None;
            }
            let remainder = members.last()?.divide(&next).negated_remainder;
            members.push(std::mem::replace(&mut next, remainder));
        }
        // The last member is gcd(p, p′), which has each root of p once less often.
        Some(Self { simple: members[0].divide(members.last()?).quotient, members })
    }

    /// Sign changes along the chain. Between two points that are no roots, it falls by the number of distinct roots.
    pub fn changes(&self, x: &Rational) -> usize {
        let signs: Vec<_> = self.members.iter().map(|member| member.sign(x)).filter(|sign| sign.is_ne()).collect();
        signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
    }

    pub fn square_free(&self) -> Poly<Rational> {
        let lead = self.simple.coefficients.last().cloned().unwrap_or_else(BigInt::one);
        Poly::new(self.simple.coefficients.iter().map(|c| Rational::big_ratio(c * lead.signum(), lead.abs())).collect())
    }
}
