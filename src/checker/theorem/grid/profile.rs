//! Checks what the lemma asks of a profile on a grid. It trusts nothing in the profile.
//!
//! With `Q` one generation, and `W` in the box:
//!
//! |        | Upper barrier                      | Lower barrier                       |
//! | ------ | ---------------------------------- | ----------------------------------- |
//! | Step   | `Q[W](z + c) ≤ W(z)` where `W < B` | `Q[W](z + c) ≥ W(z)` where `W > 0`  |
//! | Behind | `B`                                | a constant, positive on the class   |
//! | Ahead  | decaying exponentials              | zero, and `W` never rises           |

use super::bound::{Growth, convolution, exactly, shift_proof};
use super::end::End;
use super::nodes::shares;
use super::setting::{Number, Setting};
use crate::checker::claim::GridProfile;
use crate::checker::number::{Arithmetic, Rational, Real};
use crate::checker::theorem::barrier::{Flaw, Proved, Side, Speed, require};

pub(crate) fn check(setting: &Setting, profile: &GridProfile, side: Side) -> Result<Proved, Flaw> {
    require(!setting.cone.terms.is_empty(), Flaw::Model)?;
    require(profile.samples.len() == setting.levels.len() && profile.step > 0.0, Flaw::Size)?;
    let (shares, speed) = shares(profile).zip(Rational::from_double(profile.speed)).ok_or(Flaw::Size)?;
    let mut grid = Grid { setting, shares, step: exactly(profile.step) };
    match (side, &profile.ahead) {
        (Side::Lower, None) => grid.check_lower(&exactly(profile.speed))?,
        (Side::Upper, Some(end)) => {
            grid.check_upper(&End::new(setting, end, &exactly(profile.speed), &exactly(profile.step))?)?
        }
        _ => return Err(Flaw::Ahead),
    }
    // Either barrier is greatest at its first node.
    let level = |(shares, level): (&Vec<f64>, &Rational)| Some(&Rational::from_double(shares[0])? * level);
    let behind: Vec<_> = grid.shares.iter().zip(&setting.levels).map(level).collect::<Option<_>>().ok_or(Flaw::Size)?;
    let is_linear = profile.ahead.as_ref().is_some_and(|end| end.is_linear);
    Ok(Proved {
        speed: if is_linear { Speed::Relative(Rational::ONE) } else { Speed::Absolute(speed) },
        highest: behind.clone(),
        behind,
    })
}

/// The values on the grid and those ahead, which share a node. The barrier may jump there, so that takes the greater of the two.
fn joined(on_grid: &[f64], ahead: &[f64]) -> Vec<f64> {
    let last = on_grid.len() - 1;
    [&on_grid[..last], &[on_grid[last].max(ahead[0])], &ahead[1..]].concat()
}

struct Grid<'a> {
    setting: &'a Setting<'a>,
    /// For each species, at least two nodes, as shares of `B` from 0 to 1.
    shares: Vec<Vec<f64>>,
    step: Number,
}

impl Grid<'_> {
    fn states(&self) -> Vec<Vec<Number>> {
        let levels: Vec<Number> = self.setting.levels.iter().map(|level| Real::rational(level, 53)).collect();
        let state = |node: usize| {
            self.shares.iter().zip(&levels).map(|(shares, level)| exactly(shares[node]) * level).collect()
        };
        (0..self.shares[0].len()).map(state).collect()
    }

    fn growths(&self, sign: i64) -> impl Iterator<Item = Growth<'_>> {
        self.setting.variants.iter().map(move |variants| Growth { variants, slots: &self.setting.slots, sign })
    }

    fn check_lower(&mut self, speed: &Number) -> Result<(), Flaw> {
        // As W never rises, neither does Q[W], and the first node settles the half-line behind.
        for shares in &mut self.shares {
            (1..shares.len()).for_each(|node| shares[node] = shares[node].min(shares[node - 1]));
        }
        require(self.setting.cone.edge.class.iter().all(|i| self.shares[*i][0] > 0.0), Flaw::Behind)?;
        require(self.shares.iter().all(|shares| shares.last() == Some(&0.0)), Flaw::Ahead)?;
        let states = self.states();
        let interpolants = self.growths(-1).map(|growth| growth.interpolant(&states)).collect::<Option<Vec<_>>>();
        require(
            interpolants.and_then(|values| self.steps_well(&states, &values, speed, Side::Lower)) == Some(true),
            Flaw::Step,
        )
    }

    fn check_upper(&mut self, end: &End) -> Result<(), Flaw> {
        self.shares.iter_mut().enumerate().for_each(|(i, shares)| end.trim(i, shares));
        require(
            self.shares.iter().zip(&self.setting.levels).all(|(shares, level)| shares[0] == 1.0 || level.is_zero()),
            Flaw::Behind,
        )?;
        let (states, last) = (self.states(), self.shares[0].len() - 1);
        let mut interpolants =
            self.growths(1).map(|growth| growth.interpolant(&states)).collect::<Option<Vec<_>>>().ok_or(Flaw::Step)?;
        require(end.is_supersolution(&interpolants) == Some(true), Flaw::Envelope)?;

        // The end is covered on the grid for as far as a generation mostly reaches, which is for sharpness alone.
        let deviation =
            self.setting.kernels.iter().map(|kernel| kernel.with(&self.setting.slots, 53).variance().sqrt());
        let reach = (deviation.fold(Real::int(0), |most, own| most.max(&own)) * 6 + end.speed.abs()) / self.step;
        let cover = end.cover((reach.0.estimate() as usize).clamp(1, 2 * last)).ok_or(Flaw::Ahead)?;
        for (growth, values) in self.growths(1).zip(&mut interpolants) {
            *values = joined(values, &growth.interpolant(&cover).ok_or(Flaw::Step)?);
        }
        require(self.steps_well(&states, &interpolants, &end.speed, Side::Upper) == Some(true), Flaw::Step)
    }

    /// Whether the step is proved on every cell. Both the bound and `W` are linear there, so they are compared at both its ends.
    /// The bound is never clipped to the box, as the clipped values would not interpolate it.
    fn steps_well(
        &self,
        states: &[Vec<Number>],
        interpolants: &[Vec<f64>],
        speed: &Number,
        side: Side,
    ) -> Option<bool> {
        let mut images = vec![vec![Real::int(0); states.len()]; self.shares.len()];
        for (term, values) in self.setting.cone.terms.iter().zip(interpolants) {
            // The far tails are cut where they matter little even to the species' least node.
            let least = self.shares[term.species].iter().copied().filter(|share| *share > 0.0).fold(1.0, f64::min);
            let depth = 22 + (1023 - (least.to_bits() >> 52)) as u32 * 7 / 10;
            let weights = self.setting.weights(term, &self.step, speed, depth)?;
            let bound = convolution(&shift_proof(values)?, &weights, states.len())?;
            images[term.species].iter_mut().zip(bound).for_each(|(sum, own)| *sum = *sum + own);
        }
        // Where a component is at the edge of the box throughout a cell, cooperativity gives the step.
        let (edge, sign) = if side == Side::Upper { (1.0, 1) } else { (0.0, -1) };
        let holds = |i: usize, node: usize| images[i][node].le(&(sign * states[node][i])).proved();
        let is_free =
            |i: usize, cell: usize| self.setting.levels[i].is_zero() || self.shares[i][cell..=cell + 1] == [edge; 2];
        Some(
            (0..images.len())
                .all(|i| (0..states.len() - 1).all(|cell| is_free(i, cell) || holds(i, cell) && holds(i, cell + 1))),
        )
    }
}

#[cfg(test)]
mod tests;
