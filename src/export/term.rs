//! A formula in Coq's two notations: for the reader of a theorem, and as data for the checker. Coq confirms that the two are one.

use crate::checker::formula::{Expr, Kind};
use crate::checker::number::Rational;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// A decimal with more places is written as a fraction.
const MOST_PLACES: u32 = 40;

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

#[derive(Clone)]
pub(super) struct Term {
    /// In the real numbers.
    pub shown: String,
    /// As a `term` of `Formulas.v`.
    pub data: String,
    binding: Binding,
}

/// The number with a decimal point, if it has a short decimal. Coq reads that text as the same fraction in `Q` and in `R`.
fn decimal(x: &Rational) -> Option<String> {
    let (x, ten) = (x.big(), BigInt::from(10));
    let places = (1..=MOST_PLACES).find(|places| (ten.pow(*places) % x.denom()).is_zero())?;
    let digits = format!("{:0>1$}", (x.numer().abs() * ten.pow(places) / x.denom()).to_string(), places as usize + 1);
    let (whole, part) = digits.split_at(digits.len() - places as usize);
    Some(if x.is_negative() { format!("(-{whole}.{part})") } else { format!("{whole}.{part}") })
}

/// In `Q`.
pub(super) fn rational(x: &Rational) -> String {
    decimal(x).unwrap_or_else(|| format!("({} # {})", x.big().numer(), x.big().denom()))
}

/// In `R`, as `Q2R` of [`rational`].
pub(super) fn real(x: &Rational) -> String {
    decimal(x).unwrap_or_else(|| format!("(Q2R {})", rational(x)))
}

pub(super) fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.as_ref().to_string()).collect::<Vec<_>>().join("; "))
}

impl Term {
    fn atom(shown: String, data: String) -> Self {
        Self { shown, data, binding: Binding::Atom }
    }

    fn integer(n: &BigInt) -> Self {
        Self::atom(if n.is_negative() { format!("({n})") } else { n.to_string() }, format!("(Int ({n}))"))
    }

    pub fn number(x: &Rational) -> Self {
        match (x.big(), decimal(x)) {
            (x, _) if x.is_integer() => Self::integer(x.numer()),
            (_, Some(text)) => Self::atom(text.clone(), format!("(Decimal {text})")),
            (x, None) => Self::integer(x.numer()).joined("/", &Self::integer(x.denom())),
        }
    }

    pub fn density(name: &str, place: usize) -> Self {
        Self::atom(name.into(), format!("(Density {place})"))
    }

    /// The same value, shown by a name.
    pub fn named(&self, name: &str) -> Self {
        Self::atom(name.into(), self.data.clone())
    }

    fn within(&self, least: Binding) -> String {
        if self.binding >= least { self.shown.clone() } else { format!("({})", self.shown) }
    }

    /// Coq's operators group to the left.
    fn joined(&self, operator: &str, other: &Self) -> Self {
        let (name, binding, right) = match operator {
            "+" => ("Plus", Binding::Sum, Binding::Product),
            "-" => ("Less", Binding::Sum, Binding::Product),
            "*" => ("Times", Binding::Product, Binding::Power),
            _ => ("Over", Binding::Product, Binding::Power),
        };
        let shown = format!("{} {operator} {}", self.within(binding), other.within(right));
        Self { shown, data: format!("({name} {} {})", self.data, other.data), binding }
    }

    fn raised(self, power: u64) -> Self {
        if power == 1 {
            return self;
        }
        let shown = format!("{} ^ {power}", self.within(Binding::Atom));
        Self { shown, data: format!("(Power {} {power})", self.data), binding: Binding::Power }
    }

    /// `None` unless the expression has only sums, products and whole powers.
    pub fn of(expr: &Expr, species: &[Self], parameters: &[Self]) -> Option<Self> {
        let Kind::Sum(constant, terms) = expr.kind() else {
            return Self::multiple(&Rational::ONE, expr, species, parameters);
        };
        // What is added comes first, so that a minus sign seldom leads.
        let mut terms: Vec<_> = terms.iter().map(|(term, weight)| (term.clone(), weight.clone())).collect();
        terms.splice(..0, (!constant.is_zero()).then(|| (Expr::number(1), constant.clone())));
        terms.sort_by_key(|(_, weight)| weight.sign().is_lt());
        let ((first, weight), others) = terms.split_first()?;
        others.iter().try_fold(Self::multiple(weight, first, species, parameters)?, |sum, (term, weight)| {
            let (operator, size) = if weight.sign().is_lt() { ("-", -weight) } else { ("+", weight.clone()) };
            Some(sum.joined(operator, &Self::multiple(&size, term, species, parameters)?))
        })
    }

    /// The weight, then the parameters, then the densities, then what divides.
    fn multiple(weight: &Rational, expr: &Expr, species: &[Self], parameters: &[Self]) -> Option<Self> {
        let mut factors = match expr.kind() {
            Kind::Number(x) => return Some(Self::number(&(weight * x))),
            Kind::Product(factors) => factors.clone(),
            _ => vec![(expr.clone(), Rational::ONE)],
        };
        factors.sort_by_key(|(base, power)| (power.sign().is_lt(), !base.is_constant()));
        let mut product = (*weight != Rational::ONE).then(|| Self::number(weight));
        for (base, power) in factors {
            let power = power.integer().filter(|power| power.unsigned_abs() <= 1000)?;
            let base = match base.kind() {
                Kind::Variable(place) => species.get(*place)?.clone(),
                Kind::Slot(place) => parameters.get(*place)?.clone(),
                Kind::Number(_) | Kind::Sum(..) | Kind::Product(_) => Self::of(&base, species, parameters)?,
                Kind::Apply(..) | Kind::Power(..) => return None,
            };
            let factor = base.raised(power.unsigned_abs());
            product = Some(match (product, power < 0) {
                (None, false) => factor,
                (Some(product), false) => product.joined("*", &factor),
                (product, true) => product.unwrap_or(Self::number(&Rational::ONE)).joined("/", &factor),
            });
        }
        product
    }
}
