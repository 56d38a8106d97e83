//! What can be computed from an expression: values, derivatives, substitutions and polynomial forms.

use super::expr::{Expr, Function, Kind, Leaf};
use crate::checker::budget;
use crate::checker::limits;
use crate::checker::number::{Arithmetic, Rational, Real, Span};
use crate::checker::poly::{Poly, Ring};

/// Largest derivative, in nodes, that is formed.
const LARGEST_DERIVATIVE: u64 = 20_000;

/// Longest coefficient, in bits, of a polynomial form.
const LONGEST_COEFFICIENT: u64 = 1 << 14;

type Fraction = [Poly<Rational>; 2];

impl Leaf {
    /// The number that it is, if it is a slot whose span is a single one.
    pub fn as_point(self, spans: &[Span]) -> Option<Expr> {
        let Self::Slot(index) = self else { return None };
        spans.get(index).filter(|span| span.is_point()).map(|span| Expr::number(span.lo.clone()))
    }
}

impl Function {
    pub(super) fn of<A: Arithmetic>(self, x: &Real<A>) -> Real<A> {
        match self {
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Tanh => x.tanh(),
            Self::Expm1 => x.expm1(),
            Self::Ln1p => x.ln1p(),
        }
    }
}

pub(super) fn raised<A: Arithmetic>(base: &Real<A>, power: &Rational, bits: u32) -> Real<A> {
    match power.small() {
        Some((power, 1)) => base.powi(power),
        Some((power, 2)) => base.sqrt().powi(power),
        _ => base.pow(&Real::rational(power, bits)),
    }
}

impl Expr {
    /// Encloses the values of an expression in one variable on `x`. A defined result also proves it continuous there.
    #[inline]
    pub fn value<A: Arithmetic>(&self, x: &Real<A>, slots: &[Real<A>]) -> Real<A> {
        self.value_in(std::slice::from_ref(x), slots, x.bits())
    }

    /// As [`Self::value`], on a box of any number of variables.
    pub fn value_in<A: Arithmetic>(&self, variables: &[Real<A>], slots: &[Real<A>], bits: u32) -> Real<A> {
        if !budget::affords(40) {
            return Real::undefined();
        }
        let (number, value) =
            (|n: &Rational| Real::rational(n, bits), |part: &Self| part.value_in(variables, slots, bits));
        match self.kind() {
            Kind::Number(n) => number(n),
            Kind::Variable(index) => variables.get(*index).cloned().unwrap_or_else(Real::undefined),
            Kind::Slot(index) => slots.get(*index).cloned().unwrap_or_else(Real::undefined),
            Kind::Sum(constant, terms) => {
                terms.iter().fold(number(constant), |sum, (term, weight)| sum + number(weight) * value(term))
            }
            Kind::Product(factors) => {
                factors.iter().fold(Real::int(1), |product, (base, power)| product * raised(&value(base), power, bits))
            }
            Kind::Power(base, power) => value(base).pow(&value(power)),
            Kind::Apply(function, argument) => function.of(&value(argument)),
        }
    }

    /// The derivative, unless it grows too large. It is valid where both it and `self` are defined.
    pub fn derivative(&self) -> Option<Self> {
        self.0.derivative.get_or_init(|| budget::uncounted(|| self.differentiate(Leaf::Variable(0)))).clone()
    }

    /// As [`Self::derivative`], by any variable or slot. There is none by a slot that stands in an exponent.
    pub fn partial(&self, by: Leaf) -> Option<Self> {
        match by {
            Leaf::Variable(0) => self.derivative(),
            _ if budget::is_spent() => None,
            _ => self.differentiate(by),
        }
    }

    /// The partial derivative by each variable that it holds, with that variable's place.
    pub fn partials(&self) -> Option<Vec<(usize, Self)>> {
        let variables =
            self.leaves().into_iter().filter_map(|leaf| if let Leaf::Variable(j) = leaf { Some(j) } else { None });
        variables.map(|j| Some((j, self.partial(Leaf::Variable(j))?))).collect()
    }

    /// The result may be kept in `self`, so it holds copies of `self` rather than references, which would never be freed.
    fn differentiate(&self, by: Leaf) -> Option<Self> {
        let one = Rational::ONE;
        let derivative = match self.kind() {
            Kind::Number(_) => Self::number(0),
            Kind::Variable(index) => Self::number(i64::from(by == Leaf::Variable(*index))),
            Kind::Slot(index) => Self::number(i64::from(by == Leaf::Slot(*index))),
            Kind::Sum(_, terms) => {
                let slopes = terms.iter().map(|(term, weight)| Some((term.partial(by)?, weight.clone())));
                Self::sum(slopes.collect::<Option<Vec<_>>>()?)
            }
            Kind::Product(factors) if factors.len() as u64 * self.size() > 10 * LARGEST_DERIVATIVE => return None,
            Kind::Product(factors) => {
                let mut terms = Vec::new();
                for (place, (base, power)) in factors.iter().enumerate() {
                    let (mut factors, slope) = (factors.clone(), base.partial(by)?);
                    if slope.is_zero() {
                        continue;
                    } else if power.integer().is_none() && power.sign().is_gt() && *power < one {
                        // Taken apart as a whole power, the base can cancel against another factor: (u·(u/K)^½)′ has no pole.
                        factors.push((base.clone(), -&one));
                    } else {
                        factors[place].1 = power - &one;
                    }
                    factors.push((slope, one.clone()));
                    terms.push((Self::product(factors), power.clone()));
                }
                Self::sum(terms)
            }
            Kind::Power(_, power) if !power.partial(by)?.is_zero() => return None,
            Kind::Power(base, power) => {
                &(power * &base.clone().raised(power.clone())) * &(&base.power(-1) * &base.partial(by)?)
            }
            Kind::Apply(function, argument) => {
                let exp = |x: &Self| Self::apply(Function::Exp, x.clone());
                let outer = match function {
                    Function::Exp | Function::Expm1 => exp(argument),
                    Function::Ln => argument.power(-1),
                    Function::Ln1p => (&Self::number(1) + argument).power(-1),
                    // 4/(e^x + e^−x)², because 1 − tanh² x loses its sign where tanh is near 1.
                    Function::Tanh => &Self::number(4) * &(&exp(argument) + &exp(&-argument)).power(-2),
                };
                &outer * &argument.partial(by)?
            }
        };
        (derivative.size() <= LARGEST_DERIVATIVE).then_some(derivative)
    }

    /// Replaces the leaves for which `replacement` gives something. The result equals the original where that is defined.
    pub fn replace(&self, replacement: &dyn Fn(Leaf) -> Option<Self>) -> Self {
        let each = |parts: &[(Self, Rational)]| {
            parts.iter().map(|(part, number)| (part.replace(replacement), number.clone())).collect::<Vec<_>>()
        };
        match self.kind() {
            Kind::Sum(constant, terms) => {
                Self::sum(each(terms).into_iter().chain([(Self::number(constant.clone()), Rational::ONE)]))
            }
            Kind::Product(factors) => Self::product(each(factors)),
            Kind::Apply(function, argument) => Self::apply(*function, argument.replace(replacement)),
            Kind::Power(base, power) => base.replace(replacement).raised(power.replace(replacement)),
            Kind::Variable(index) => replacement(Leaf::Variable(*index)).unwrap_or_else(|| self.clone()),
            Kind::Slot(index) => replacement(Leaf::Slot(*index)).unwrap_or_else(|| self.clone()),
            Kind::Number(_) => self.clone(),
        }
    }

    /// The constant that this is at `x`, provided that it is defined there.
    pub fn at(&self, x: &Rational) -> Self {
        self.replace(&|leaf| (leaf == Leaf::Variable(0)).then(|| Self::number(x.clone())))
    }

    /// The expression `u ↦ self(unit·u)`.
    pub fn in_units_of(&self, unit: &Rational) -> Self {
        let scaled = &Self::number(unit.clone()) * &Self::variable();
        self.replace(&|leaf| (leaf == Leaf::Variable(0)).then(|| scaled.clone()))
    }

    /// Puts in the slots that are known exactly.
    pub fn with_exact<A: Arithmetic>(&self, slots: &[Real<A>]) -> Self {
        self.replace(&|leaf| {
            if let Leaf::Slot(index) = leaf { slots.get(index)?.0.exact().cloned().map(Self::number) } else { None }
        })
    }

    /// Puts in the slots whose spans are single numbers.
    pub fn with_points(&self, spans: &[Span]) -> Self {
        self.replace(&|leaf| leaf.as_point(spans))
    }

    /// Puts these in for the variables.
    pub fn at_state(&self, state: &[Self]) -> Self {
        self.replace(&|leaf| if let Leaf::Variable(index) = leaf { state.get(index).cloned() } else { None })
    }

    /// A numerator and denominator with rational coefficients, if there are such of modest size.
    pub(super) fn fraction(&self) -> Option<Fraction> {
        let constant = |x: &Rational| [Poly::constant(x.clone()), Poly::whole(1)];
        let modest = |fraction: Fraction| {
            let fits = |p: &Poly<Rational>| {
                p.degree() <= limits::DEGREE + 2
                    && p.coefficients().iter().all(|c| c.length() * (1 + p.degree() as u64 / 4) <= LONGEST_COEFFICIENT)
            };
            (fraction.iter().all(fits) && !budget::is_spent()).then_some(fraction)
        };
        match self.kind() {
            Kind::Number(x) => modest(constant(x)),
            Kind::Variable(0) => Some([Poly::variable(), Poly::whole(1)]),
            Kind::Variable(_) | Kind::Slot(_) | Kind::Apply(..) | Kind::Power(..) => None,
            Kind::Sum(first, terms) => terms.iter().try_fold(constant(first), |[a, b], (term, weight)| {
                let [c, d] = term.fraction()?;
                let c = c.times(&Poly::constant(weight.clone()));
                modest(if b == d { [a.plus(&c), b] } else { [a.times(&d).plus(&c.times(&b)), b.times(&d)] })
            }),
            Kind::Product(factors) => factors.iter().try_fold(constant(&Rational::ONE), |product, (base, power)| {
                let (power, mut base) = (
                    power.integer().filter(|power| power.unsigned_abs() <= 2 * limits::DEGREE as u64)?,
                    base.fraction()?,
                );
                if power < 0 {
                    base.reverse();
                }
                (0..power.abs()).try_fold(product, |[a, b], _| modest([a.times(&base[0]), b.times(&base[1])]))
            }),
        }
    }

    pub fn polynomial(&self) -> Option<Poly<Rational>> {
        let [top, bottom] = self.fraction()?;
        let scale = Rational::ONE.checked_div(&bottom.coefficient(0)).filter(|_| bottom.degree() == 0)?;
        Some(top.times(&Poly::constant(scale)))
    }

    /// The quotient by `x − root`, if a polynomial factor vanishes there.
    pub fn deflated(&self, root: &Rational) -> Option<Self> {
        let (weight, mut factors) = self.factors();
        let quotient = factors.iter_mut().filter(|factor| factor.1 >= Rational::ONE).find_map(|(base, power)| {
            let quotient = base.polynomial()?.deflated(root)?;
            *power = &*power - &Rational::ONE;
            Some(Self::sum(
                quotient.coefficients().iter().zip(0..).map(|(c, k)| (Self::variable().power(k), c.clone())),
            ))
        })?;
        Some(&Self::sum([(Self::product(factors), weight)]) * &quotient)
    }
}
