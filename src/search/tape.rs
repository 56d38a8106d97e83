//! A formula compiled to a list of operations on doubles, with its gradient by a backward pass.

use crate::checker::formula::{Expr, Function, Kind};
use crate::checker::number::Span;
use std::collections::BTreeMap;

/// Each operand is the place of an earlier operation.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Operation {
    Constant(f64),
    Species(usize),
    /// A parameter that lies within a radius of a centre.
    Range(f64, f64),
    /// `weight·x + constant`, and `x + weight·y`.
    Affine(f64, usize, f64),
    Add(usize, f64, usize),
    Multiply(usize, usize),
    Whole(usize, i32),
    Power(usize, usize),
    Apply(Function, usize),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tape {
    operations: Vec<Operation>,
    has_ranges: bool,
}

/// Room for the values and the derivatives of a tape's operations.
#[derive(Default)]
pub(super) struct Scratch {
    values: Vec<f64>,
    derivatives: Vec<f64>,
}

struct Compiler<'a> {
    slots: &'a [Span],
    /// The species that count, in their order. The others are 0.
    species: &'a [usize],
    operations: Vec<Operation>,
    known: BTreeMap<Expr, usize>,
}

impl Compiler<'_> {
    fn push(&mut self, operation: Operation) -> usize {
        self.operations.push(operation);
        self.operations.len() - 1
    }

    fn compile(&mut self, expr: &Expr) -> usize {
        if let Some(place) = self.known.get(expr) {
            return *place;
        }
        let place = match expr.kind() {
            Kind::Number(x) => self.push(Operation::Constant(x.to_f64())),
            Kind::Variable(index) => {
                let place = self.species.iter().position(|own| own == index);
                self.push(place.map_or(Operation::Constant(0.0), Operation::Species))
            }
            Kind::Slot(index) => {
                let [lo, hi] = [&self.slots[*index].lo, &self.slots[*index].hi].map(|end| end.to_f64());
                self.push(if lo == hi {
                    Operation::Constant(lo)
                } else {
                    Operation::Range(0.5 * (lo + hi), 0.5 * (hi - lo))
                })
            }
            Kind::Sum(constant, terms) => {
                let first = self.compile(&terms[0].0);
                let start = self.push(Operation::Affine(terms[0].1.to_f64(), first, constant.to_f64()));
                terms[1..].iter().fold(start, |sum, (term, weight)| {
                    let term = self.compile(term);
                    self.push(Operation::Add(sum, weight.to_f64(), term))
                })
            }
            Kind::Product(factors) => {
                let mut product = None;
                for (base, power) in factors {
                    let base = self.compile(base);
                    let factor = match power.integer().and_then(|power| i32::try_from(power).ok()) {
                        Some(1) => base,
                        Some(power) => self.push(Operation::Whole(base, power)),
                        None => {
                            let power = self.push(Operation::Constant(power.to_f64()));
                            self.push(Operation::Power(base, power))
                        }
                    };
                    product = Some(product.map_or(factor, |product| self.push(Operation::Multiply(product, factor))));
                }
                product.unwrap_or_else(|| self.push(Operation::Constant(1.0)))
            }
            Kind::Apply(function, argument) => {
                let argument = self.compile(argument);
                self.push(Operation::Apply(*function, argument))
            }
            Kind::Power(base, power) => {
                let (base, power) = (self.compile(base), self.compile(power));
                self.push(Operation::Power(base, power))
            }
        };
        self.known.insert(expr.clone(), place);
        place
    }
}

impl Tape {
    /// A function of these species, in this order.
    pub fn new(expr: &Expr, slots: &[Span], species: &[usize]) -> Self {
        let mut compiler = Compiler { slots, species, operations: Vec::new(), known: BTreeMap::new() };
        compiler.compile(expr);
        let has_ranges = compiler.operations.iter().any(|operation| matches!(operation, Operation::Range(..)));
        Self { operations: compiler.operations, has_ranges }
    }

    /// The steps that one evaluation takes.
    pub fn cost(&self) -> u64 {
        let each = |operation: &Operation| {
            if matches!(operation, Operation::Apply(..) | Operation::Power(..)) { 25 } else { 4 }
        };
        self.operations.iter().map(each).sum::<u64>() * (1 + u64::from(self.has_ranges))
    }

    /// The value and the gradient. Ranges are at the ends that raise the value if `sign` is 1, and lower it if that is −1.
    #[inline]
    pub fn at(&self, state: &[f64], sign: f64, scratch: &mut Scratch, gradient: &mut [f64]) -> f64 {
        if scratch.values.len() < self.operations.len() {
            scratch.values.resize(self.operations.len(), 0.0);
            scratch.derivatives.resize(self.operations.len(), 0.0);
        }
        if self.has_ranges {
            self.forward(state, 0.0, scratch);
            self.backward(scratch, gradient);
        }
        self.forward(state, sign, scratch);
        self.backward(scratch, gradient);
        scratch.values[self.operations.len() - 1]
    }

    fn forward(&self, state: &[f64], sign: f64, Scratch { values, derivatives }: &mut Scratch) {
        for (place, operation) in self.operations.iter().enumerate() {
            values[place] = match *operation {
                Operation::Constant(x) => x,
                Operation::Species(index) => state[index],
                Operation::Range(centre, radius) => centre + sign * radius.copysign(derivatives[place]),
                Operation::Affine(weight, x, constant) => weight * values[x] + constant,
                Operation::Add(x, weight, y) => values[x] + weight * values[y],
                Operation::Multiply(x, y) => values[x] * values[y],
                Operation::Whole(x, power) => values[x].powi(power),
                // Newton's method may stray a little outside the formula's domain.
                Operation::Power(x, power) => values[x].max(0.0).powf(values[power]),
                Operation::Apply(Function::Exp, x) => values[x].exp(),
                Operation::Apply(Function::Expm1, x) => values[x].exp_m1(),
                Operation::Apply(Function::Ln, x) => values[x].ln(),
                Operation::Apply(Function::Ln1p, x) => values[x].ln_1p(),
                Operation::Apply(Function::Tanh, x) => values[x].tanh(),
            };
            derivatives[place] = 0.0;
        }
    }

    fn backward(&self, Scratch { values, derivatives }: &mut Scratch, gradient: &mut [f64]) {
        gradient.fill(0.0);
        derivatives[self.operations.len() - 1] = 1.0;
        for (place, operation) in self.operations.iter().enumerate().rev() {
            let (by, value) = (derivatives[place], values[place]);
            match *operation {
                Operation::Constant(_) | Operation::Range(..) => {}
                Operation::Species(index) => gradient[index] += by,
                Operation::Affine(weight, x, _) => derivatives[x] += by * weight,
                Operation::Add(x, weight, y) => {
                    derivatives[x] += by;
                    derivatives[y] += by * weight;
                }
                Operation::Multiply(x, y) => {
                    derivatives[x] += by * values[y];
                    derivatives[y] += by * values[x];
                }
                Operation::Whole(x, power) => {
                    derivatives[x] += by * f64::from(power) * values[x].powi(power.saturating_sub(1))
                }
                Operation::Power(x, power) if values[x] > 0.0 => {
                    derivatives[x] += by * values[power] * value / values[x];
                    derivatives[power] += by * value * values[x].ln();
                }
                Operation::Power(..) => {}
                Operation::Apply(Function::Exp, x) => derivatives[x] += by * value,
                Operation::Apply(Function::Expm1, x) => derivatives[x] += by * (value + 1.0),
                Operation::Apply(Function::Ln, x) => derivatives[x] += by / values[x],
                Operation::Apply(Function::Ln1p, x) => derivatives[x] += by / (1.0 + values[x]),
                Operation::Apply(Function::Tanh, x) => derivatives[x] += by * (1.0 - value * value),
            }
        }
    }
}
