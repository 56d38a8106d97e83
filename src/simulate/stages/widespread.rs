//! Where a widespread population of stages settles.

use super::crowding::Crowding;
use super::invader::Invader;
use crate::checker::problem::InputError;
use crate::simulate::budget::Budget;

/// The most work of following one course.
const WORK: f64 = 2e7;

/// States are in the invader's order and the user's units.
pub struct Widespread<'a> {
    pub invader: &'a Invader,
    pub crowding: &'a Crowding,
    /// Which stages anything disperses from, so that their crowding matters.
    is_parent: Vec<bool>,
    budget: &'a Budget,
}

/// How a population that is followed ends.
pub enum Course {
    Rests(Vec<f64>),
    /// It was still changing, or has no state of rest.
    Wanders(Vec<f64>),
    Vanishes,
}

impl<'a> Widespread<'a> {
    pub fn new(invader: &'a Invader, crowding: &'a Crowding, budget: &'a Budget) -> Self {
        let mut is_parent = vec![false; invader.order.len()];
        invader.all.moves.0.iter().flatten().for_each(|entry| is_parent[entry.0] = true);
        Self { invader, crowding, is_parent, budget }
    }

    pub fn total(&self, state: &[f64]) -> f64 {
        state[..self.invader.class.size()].iter().sum()
    }

    /// The greatest density that crowding acts on within the class.
    pub fn most_crowded(&self, state: &[f64]) -> f64 {
        self.invader.class.moves.0.iter().flatten().map(|entry| state[entry.0]).fold(0.0, f64::max)
    }

    /// The class in its stable distribution, with its most crowded stage at this density.
    pub fn stocked(&self, density: f64) -> Vec<f64> {
        let shares = &self.invader.rare.shares;
        let factor = density / self.most_crowded(shares);
        (0..self.invader.order.len()).map(|i| shares.get(i).map_or(0.0, |share| factor * share)).collect()
    }

    fn next(&self, state: &[f64]) -> Vec<f64> {
        let crowded = |(n, is_parent): (&f64, &bool)| if *is_parent { n * self.crowding.at(*n) } else { 0.0 };
        let parents: Vec<_> = state.iter().zip(&self.is_parent).map(crowded).collect();
        let (all, mut next) = (&self.invader.all, self.invader.all.stays.times(state));
        next.iter_mut().zip(all.moves.times(&parents)).for_each(|(n, arrivals)| *n += arrivals);
        next
    }

    fn work(&self) -> f64 {
        let (all, parents) = (&self.invader.all, self.is_parent.iter().filter(|is| **is).count());
        let links = (all.stays.count() + all.moves.count()) as f64;
        10.0 + 0.03 * links + 0.2 * all.size() as f64 + parents as f64 * self.crowding.cost()
    }

    /// Follows a population in half steps, which have the same states of rest and calm most cycles.
    pub fn follow(&self, mut state: Vec<f64>, share: f64) -> Result<Course, InputError> {
        let (allowance, work, start) = (self.budget.allow(share * WORK), self.work(), self.total(&state));
        for _ in (0..200_000).take_while(|_| allowance.spend(work).is_some()) {
            let next = self.next(&state);
            if gap(&state, &next) < 1e-11 {
                return Ok(Course::Rests(next));
            }
            state.iter_mut().zip(next).for_each(|(n, next)| *n = 0.5 * (*n + next));
            if state.iter().any(|n| *n < 0.0 || n.is_nan()) {
                return Err(InputError::about(
                    "crowding",
                    "is negative or undefined at densities that the population reaches; change it",
                ));
            } else if self.total(&state) > 1e100 {
                return Err(unbounded());
            } else if self.total(&state) < 1e-9 * start {
                return Ok(Course::Vanishes);
            }
        }
        Ok(Course::Wanders(state))
    }

    /// Whether a state is at rest, and a small disturbance of it was seen to fade in whole steps.
    pub fn is_stable(&self, state: &[f64]) -> bool {
        let (allowance, work) = (self.budget.allow(WORK), self.work());
        let jolt = |i: usize| 1.0 + 1e-2 * (0.1 + (0.618_034 * (i * i) as f64).fract());
        let mut disturbed: Vec<_> = state.iter().enumerate().map(|(i, n)| n * jolt(i)).collect();
        let mut steps = (0..100_000).take_while(|_| allowance.spend(work).is_some());
        gap(state, &self.next(state)) < 1e-4
            && steps.any(|_| {
                disturbed = self.next(&disturbed);
                gap(state, &disturbed) < 1e-5
            })
    }
}

/// The greatest difference of a stage, as a share of its density. Stages that are all but empty count for less.
fn gap(one: &[f64], other: &[f64]) -> f64 {
    let least = 1e-30 * one.iter().sum::<f64>();
    let gaps = one.iter().zip(other).map(|(a, b)| (a - b).abs() / (a + least));
    gaps.fold(0.0, |most, gap| if gap > most || gap.is_nan() { gap } else { most })
}

pub fn unbounded() -> InputError {
    InputError::about(
        "crowding",
        "sets no bound to the population that doubles can hold; make it fall towards 0, like 1/(1 + n)",
    )
}
