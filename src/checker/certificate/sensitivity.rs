//! The sensitivities of a report: when they exist, and what proves them.

use crate::checker::claim::{Findings, Influences, Quantity};
use crate::checker::number::{Interval, Real};
use crate::checker::problem::Problem;
use crate::checker::stages::{Block, End, influences};

#[derive(Clone, Debug)]
pub(super) struct Sensitivities {
    pub sensitivity: Influences,
    pub elasticity: Influences,
}

impl Sensitivities {
    /// They exist for a stage matrix in single numbers, with one class that grows, and a finite speed at a finite decay rate.
    pub fn of(problem: &Problem, findings: &Findings) -> Option<Self> {
        let class = &findings.stages().filter(|_| !problem.has_ranges())?.core;
        let finite = |quantity| {
            let (lo, hi) = findings.value(quantity)?.to_f64();
            (lo > 0.0 && hi.is_finite()).then(|| Real(Interval::new(lo, hi)))
        };
        let (speed, decay_rate) = (finite(Quantity::LinearSpeed)?, finite(Quantity::DecayRate)?);
        let (_, text) = problem.entries().find(|(key, _)| *key == "kernel")?;
        let block = Block::new(problem.life_cycle(), problem.spans(), End::Low, 53);
        let [sensitivity, elasticity] =
            influences(&block, class, (problem.kernels().first()?, text), &speed, &decay_rate)?;
        Some(Self { sensitivity, elasticity })
    }
}
