//! The formula of crowding in doubles, and the densities at which it tells.

use crate::checker::problem::{InputError, Problem};
use crate::simulate::program::Program;

pub struct Crowding {
    program: Program,
    /// Densities from 1e-100 to 1e100, some 9% apart, with the formula's value at each, for as long as it is finite.
    samples: Vec<(f64, f64)>,
    /// Below this density it is 1, to twelve digits.
    floor: f64,
}

impl Crowding {
    pub fn new(problem: &Problem) -> Result<Self, InputError> {
        let formula = problem.law().ok_or_else(|| {
            InputError::about(
                "crowding",
                "is missing, so there is no nonlinear model to simulate; add one like crowding=\"1/(1 + n)\", where n is a stage's density",
            )
        })?;
        let program = Program::new(&formula.expr.with_points(problem.spans()), &[0.0])?;
        let densities = (-8 * 332..=8 * 332).map(|k| (f64::from(k) / 8.0).exp2());
        let samples = densities.map(|n| (n, program.value(&[n]))).take_while(|sample| sample.1.is_finite()).collect();
        let crowding = Self { program, samples, floor: 0.0 };
        let first = crowding.onset(1e-12).filter(|onset| *onset > crowding.samples[0].0);
        Ok(Self { floor: 0.5 * first.unwrap_or(0.0), ..crowding })
    }

    #[inline(always)]
    pub fn at(&self, density: f64) -> f64 {
        if density.abs() < self.floor { 1.0 } else { self.program.value(&[density]) }
    }

    /// The work of a value.
    pub fn cost(&self) -> f64 {
        0.2 + 0.6 * self.program.cost()
    }

    /// The least density at which it differs from 1 by this much.
    pub fn onset(&self, gap: f64) -> Option<f64> {
        self.samples.iter().find(|sample| (sample.1 - 1.0).abs() > gap).map(|sample| sample.0)
    }

    /// The density at which it is greatest, or first within 0.1% of that, and its value there.
    pub fn summit(&self) -> (f64, f64) {
        let most = self.samples.iter().fold(1.0, |most: f64, sample| most.max(sample.1));
        self.samples.iter().copied().find(|sample| sample.1 >= 0.999 * most).unwrap_or((0.0, 1.0))
    }

    /// The steepest slope of `n·crowding(n)` up to a density. It is at least that at 0, which is 1.
    pub fn steepest(&self, density: f64) -> f64 {
        let pairs = self.samples.windows(2).take_while(|pair| pair[0].0 <= density);
        pairs.map(|pair| (pair[1].0 * pair[1].1 - pair[0].0 * pair[0].1) / (pair[1].0 - pair[0].0)).fold(1.0, f64::max)
    }
}
