//! Reads a kernel: one term, or a mixture `w1*kernel + w2*kernel`.

use super::{DensityForm, Family, FatTail, KernelForm, Size};
use crate::checker::formula::{Expr, Formula, Prover};
use crate::checker::limits;
use crate::checker::number::{Arithmetic, NumberError, Precise, Rational, Real, Span};
use crate::checker::text::quoted;
use std::collections::BTreeMap;

/// Each kernel's name, and an example of its arguments.
pub(crate) const USAGE: [(&str, &str); 13] = [
    ("gaussian", "gaussian(s)"),
    ("laplace", "laplace(b)"),
    ("uniform", "uniform(h)"),
    ("rooftop", "rooftop(h)"),
    ("wald", "wald(m, l)"),
    ("gamma", "gamma(k, b)"),
    ("lattice", "lattice(p, h)"),
    ("atoms", "atoms(0:0.2, 1:0.8)"),
    ("sample", "sample(0.3, 1.2, 4)"),
    ("cauchy", "cauchy(b)"),
    ("student", "student(nu, b)"),
    ("lognormal", "lognormal(m, s)"),
    ("radial", "radial(KERNEL)"),
];

/// Bits in a sum of weights, which grows with every new denominator.
const LONGEST_WEIGHT: u64 = 1 << 16;

/// Bits in all the numbers of a kernel together.
const ALL_NUMBERS: u64 = 1 << 28;

type Ranges<'a> = &'a dyn Fn(&str) -> Option<Expr>;

impl KernelForm {
    /// Each range in the kernel is appended to `slots`. The error says what to change.
    pub fn parse(text: &str, slots: &mut Vec<Span>) -> Result<Self, String> {
        Self::parse_with(text, slots, &|_| None)
    }

    /// As [`Self::parse`], where a scale may hold the names of ranges that have slots already.
    pub fn parse_with(text: &str, slots: &mut Vec<Span>, ranges: Ranges) -> Result<Self, String> {
        if text.bytes().filter(|&byte| byte == b',').count() >= limits::KERNEL_DISTANCES {
            return Err(format!("has more than {} distances; bin them into atoms(…)", limits::KERNEL_DISTANCES));
        }
        let mut mixture = Mixture {
            slots,
            ranges,
            densities: BTreeMap::new(),
            steps: BTreeMap::new(),
            rings: BTreeMap::new(),
            form: Self::default(),
            is_radial: false,
            terms: 0,
            length: 0,
        };
        mixture.add_all(text, &Rational::ONE)?;
        let Mixture { densities, steps, rings, form, .. } = mixture;
        Ok(Self {
            densities: densities.into_iter().collect(),
            steps: steps.into_iter().collect(),
            rings: rings.into_iter().collect(),
            ..form
        })
    }
}

/// One term of a mixture, `weight*name(arguments)`.
pub(super) struct Call<'a> {
    pub weight: Option<&'a str>,
    pub name: &'a str,
    pub arguments: &'a str,
}

/// The terms of a mixture in turn, as far as its first fault.
pub(super) fn calls(text: &str) -> impl Iterator<Item = Result<Call<'_>, String>> {
    let mut next = Some(Ok(text));
    std::iter::from_fn(move || {
        Some(next.take()?.and_then(|rest: &str| {
            let (head, tail) = rest
                .split_once('(')
                .ok_or("is not a kernel; write one like gaussian(1) or 0.9*gaussian(1) + 0.1*laplace(5)")?;
            let (arguments, tail) = inside_bracket(tail).ok_or("lacks a closing `)`; add it")?;
            next = Some(tail.trim_start()).filter(|tail| !tail.is_empty()).map(|tail| {
                tail.strip_prefix('+').ok_or_else(|| format!("has {} where it needs `+` or its end", quoted(tail)))
            });
            let (weight, name) = head.rsplit_once('*').map_or((None, head), |(weight, name)| (Some(weight), name));
            Ok(Call { weight, name: name.trim(), arguments })
        }))
    })
}

/// The text up to the `)` that closes a bracket which is open, and the text after it.
pub(crate) fn inside_bracket(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' => depth += 1,
            b')' if depth == 0 => return Some((&text[..at], &text[at + 1..])),
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}

struct Mixture<'a> {
    slots: &'a mut Vec<Span>,
    ranges: Ranges<'a>,
    densities: BTreeMap<DensityForm, Rational>,
    steps: BTreeMap<Size, Rational>,
    rings: BTreeMap<Size, Rational>,
    form: KernelForm,
    /// Whether what is being read stands inside `radial`.
    is_radial: bool,
    terms: usize,
    length: u64,
}

impl Mixture<'_> {
    /// Adds a whole kernel, which has this share of the weight.
    fn add_all(&mut self, text: &str, share: &Rational) -> Result<(), String> {
        let mut total = Rational::ZERO;
        for call in calls(text) {
            let Call { weight, name, arguments } = call?;
            let weight = probability(weight.unwrap_or("1"))?;
            add_to(&mut total, &weight)?;
            if name.eq_ignore_ascii_case("radial") {
                self.add_radial(arguments, &(share * &weight))?;
                continue;
            }
            self.terms += 1;
            if self.terms > limits::KERNEL_TERMS {
                return Err(format!("mixes more than {} terms; merge some", limits::KERNEL_TERMS));
            }
            self.add(name, &arguments.split(',').collect::<Vec<_>>(), share * &weight)?;
        }
        sums_to_one(&total, if self.is_radial { "weights inside radial(…)" } else { "weights" })
    }

    fn add_radial(&mut self, kernel: &str, weight: &Rational) -> Result<(), String> {
        if self.is_radial {
            return Err("has radial(…) inside radial(…); distances are projected only once, so remove one".into());
        } else if !kernel.contains('(') {
            return Err(format!(
                "has {} inside radial(…), which needs a kernel; write one like radial(sample(0.3, 1.2, 4))",
                quoted(kernel)
            ));
        }
        self.is_radial = true;
        self.add_all(kernel, weight)?;
        self.is_radial = false;
        Ok(())
    }

    fn add_density(&mut self, family: Family, length: Size, shape: Size, weight: Rational) -> Result<(), String> {
        // A gamma distance of shape 1 is exponential. One kernel must have one form, so that ties are seen.
        let is_exponential = family == Family::Gamma && shape == Size::Fixed(Rational::ONE);
        let family = if is_exponential { Family::Laplace } else { family };
        merge(&mut self.densities, DensityForm { family, is_radial: self.is_radial, length, shape }, weight)
    }

    fn add_step(&mut self, length: Size, weight: Rational) -> Result<(), String> {
        let is_ring = self.is_radial && length != Size::Fixed(Rational::ZERO);
        merge(if is_ring { &mut self.rings } else { &mut self.steps }, length, weight)
    }

    fn add(&mut self, name: &str, arguments: &[&str], weight: Rational) -> Result<(), String> {
        let lowered = name.to_lowercase();
        let family = match lowered.as_str() {
            "gaussian" => Some(Family::Gaussian),
            "laplace" => Some(Family::Laplace),
            "uniform" => Some(Family::Uniform),
            "rooftop" => Some(Family::Rooftop),
            _ => None,
        };
        match (family, lowered.as_str(), arguments) {
            (Some(family), _, [scale]) => {
                let scale = self.scale(scale)?;
                self.add_density(family, scale, Size::Fixed(Rational::ONE), weight)
            }
            (_, "wald", [m, l]) => {
                let (mean, shape) = (self.positive(m, "mean")?, self.positive(l, "shape")?);
                self.add_density(Family::Wald, mean, shape, weight)
            }
            (_, "gamma", [k, b]) => {
                let (shape, scale) = (self.positive(k, "shape")?, self.scale(b)?);
                self.add_density(Family::Gamma, scale, shape, weight)
            }
            (_, "lattice", [p, h]) => {
                let (p, h) = (within_one(p)?, self.scale(h)?);
                match self.size(p)? {
                    Size::Fixed(p) => {
                        self.add_step(Size::Fixed(Rational::ZERO), &weight * &(&Rational::ONE - &p))?;
                        self.add_step(h, &weight * &p)
                    }
                    Size::Slot(p) => {
                        let walks = if self.is_radial { &mut self.form.ring_walks } else { &mut self.form.walks };
                        if !weight.is_zero() {
                            walks.push((p, h, weight));
                        }
                        Ok(())
                    }
                    Size::Formula(_) => Err("has a formula for a probability; give a number".into()),
                }
            }
            (_, "atoms", atoms) => {
                let mut total = Rational::ZERO;
                for atom in atoms {
                    let (length, share) = atom
                        .split_once(':')
                        .ok_or_else(|| format!("has the atom {}; write each as distance:probability", quoted(atom)))?;
                    let (length, share) = (self.size(distance(length)?)?, probability(share)?);
                    add_to(&mut total, &share)?;
                    self.count(&total)?;
                    self.add_step(length, &weight * &share)?;
                }
                sums_to_one(&total, "probabilities")
            }
            (_, "sample", distances) => {
                self.form.has_sample_on_line |= !self.is_radial;
                let share = &weight * &Rational::unit(distances.len() as i64);
                for length in distances {
                    self.count(&share)?;
                    let length = self.size(distance(length)?)?;
                    self.add_step(length, share.clone())?;
                }
                Ok(())
            }
            (_, "cauchy", [b]) => {
                let scale = self.rough_scale(b)?;
                self.add_fat(FatTail::Student { freedom: Rational::ONE, scale }, weight)
            }
            (_, "student", [nu, b]) => {
                let (freedom, scale) = (self.rough_scale(nu)?, self.rough_scale(b)?);
                self.add_fat(FatTail::Student { freedom, scale }, weight)
            }
            (_, "lognormal", [m, s]) => {
                let location = number(m)?;
                self.size(location.clone())?;
                let shape = self.rough_scale(s)?;
                self.add_fat(FatTail::Lognormal { location: location.lo, shape }, weight)
            }
            _ => Err(misuse(name, &lowered)),
        }
    }

    fn add_fat(&mut self, tail: FatTail, weight: Rational) -> Result<(), String> {
        if !weight.is_zero() {
            self.form.fat_tails.push((tail, self.is_radial, weight));
        }
        Ok(())
    }

    fn scale(&mut self, text: &str) -> Result<Size, String> {
        self.positive(text, "scale")
    }

    /// A positive number, range or constant formula, which messages call by its role.
    fn positive(&mut self, text: &str, role: &str) -> Result<Size, String> {
        if text.parse::<Span>() != Err(NumberError::Malformed) {
            return self.size(checked(text, |span| span.lo.sign().is_gt(), &format!("a {role} must be positive"))?);
        }
        let ranges_before = self.slots.len();
        let unknown =
            |name: &str| format!("uses the unknown name {}; it may use numbers, exp, ln, sqrt and tanh", quoted(name));
        let formula =
            Formula::parse_with(text, &mut |name| (self.ranges)(name).ok_or_else(|| unknown(name)), self.slots)
                .map_err(|error| format!("has the {role} {}, which {error}", quoted(text)))?;
        self.form.has_range_in_formula |= self.slots.len() > ranges_before;
        let prover = Prover::new(&formula, self.slots.iter().map(|span| span.real(128)).collect(), 128);
        let value = prover.value_at(&formula.expr, &Rational::ZERO);
        if !prover.is_defined_at(&Rational::ZERO) || !value.is_positive().proved() {
            return Err(format!("holds {}; a {role} must be defined and positive", quoted(text)));
        } else if !value.is_below(40_000) || !(1 / &value).is_below(40_000) {
            return Err(format!("holds {}, which is too large or too small; rescale the units", quoted(text)));
        }
        match value.0.exact() {
            Some(x) => self.size(Span::point(x.clone())),
            None => Ok(Size::Formula(formula.expr)),
        }
    }

    /// Roughly the least value of a scale on which no proof depends.
    fn rough_scale(&mut self, text: &str) -> Result<Rational, String> {
        let size = self.scale(text)?;
        let slots: Vec<Real<Precise>> = self.slots.iter().map(|span| span.real(64)).collect();
        Ok(size.value(&slots, 64).enclosure().lo().unwrap_or(Rational::ONE))
    }

    fn size(&mut self, span: Span) -> Result<Size, String> {
        self.count(&span.hi)?;
        if span.is_point() {
            return Ok(Size::Fixed(span.lo));
        }
        self.slots.push(span);
        Ok(Size::Slot(self.slots.len() - 1))
    }

    /// Long numbers count by their square, as does the work on them.
    fn count(&mut self, x: &Rational) -> Result<(), String> {
        self.length += x.length() * (1 + x.length() / 1024);
        if self.length <= ALL_NUMBERS {
            Ok(())
        } else {
            Err("holds too many long or extreme numbers; round them".into())
        }
    }
}

fn merge<K: Ord>(terms: &mut BTreeMap<K, Rational>, key: K, weight: Rational) -> Result<(), String> {
    if weight.is_zero() { Ok(()) } else { add_to(terms.entry(key).or_insert(Rational::ZERO), &weight) }
}

fn add_to(total: &mut Rational, weight: &Rational) -> Result<(), String> {
    *total = &*total + weight;
    if total.length() <= LONGEST_WEIGHT { Ok(()) } else { Err("has weights too long to add; round them".into()) }
}

fn sums_to_one(total: &Rational, what: &str) -> Result<(), String> {
    if *total == Rational::ONE {
        return Ok(());
    }
    Err(format!(
        "has {what} that sum to {}; make them sum to exactly 1 (fractions like 1/3 are allowed)",
        quoted(&total.to_string())
    ))
}

fn misuse(name: &str, lowered: &str) -> String {
    match USAGE.into_iter().find(|(own, _)| *own == lowered) {
        Some((_, usage)) => format!("has the wrong number of arguments; write {usage}, with a point for decimals"),
        None => {
            format!("names the unknown kernel {}; use one of {}", quoted(name), USAGE.map(|(own, _)| own).join(", "))
        }
    }
}

fn number(text: &str) -> Result<Span, String> {
    text.parse().map_err(|error| format!("holds {}, which {error}", quoted(text)))
}

fn checked(text: &str, allowed: impl Fn(&Span) -> bool, rule: &str) -> Result<Span, String> {
    Some(number(text)?).filter(allowed).ok_or_else(|| format!("holds {}; {rule}", quoted(text)))
}

fn distance(text: &str) -> Result<Span, String> {
    checked(text, |span| span.lo.sign().is_ge(), "a distance must be 0 or more")
}

fn within_one(text: &str) -> Result<Span, String> {
    checked(
        text,
        |span| span.lo.sign().is_ge() && span.hi <= Rational::ONE,
        "a weight or probability must lie between 0 and 1",
    )
}

fn probability(text: &str) -> Result<Rational, String> {
    checked(text, Span::is_point, "weights must sum to exactly 1, so none can be a range")
        .and(within_one(text))
        .map(|span| span.lo)
}
