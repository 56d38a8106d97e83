//! The linear speed in a patchy habitat whose resident varies in space. See `theorems/patchy-speed`.
//!
//! A periodic tilt `p` gives `ψ = exp ∫p/D`, which is `exp(μx)` times a positive periodic function, with `μ` the mean of `p/D`.
//! So `Λ(μ)` lies among the growth rates of `ψ`. The habitat is symmetric, so a mode that falls grows at the same rate.

use super::patchy_growth::{Contest, Ground, control, end_value};
use crate::checker::budget;
use crate::checker::claim::{GrowthBounds, ModePiece};
use crate::checker::number::{Interval, Real};
use crate::checker::poly::Bernstein;

type Number = Real<Interval>;

/// A resident's piece is halved at most this often.
pub(crate) const MOST_HALVINGS: u32 = 40;

/// The linear speed, and the decay rate at which it is attained.
pub(crate) struct Bracketed {
    pub speed: Number,
    pub decay_rate: Number,
}

/// A point of the graph of `Λ`.
#[derive(Clone, Copy)]
struct Mode {
    decay_rate: Number,
    growth: Number,
}

impl Mode {
    fn speed(self) -> Number {
        self.growth / self.decay_rate
    }

    /// The speed at the decay rate of `at`, if `Λ` were the line through this mode and another.
    fn speed_on_line(self, other: Self, at: Self) -> Number {
        let slope = (other.growth - self.growth) / (other.decay_rate - self.decay_rate);
        (self.growth + slope * (at.decay_rate - self.decay_rate)) / at.decay_rate
    }
}

impl Ground {
    /// The same stretch, run backwards.
    fn reversed(&self) -> Self {
        Self { local_growth: self.local_growth.each_ref().map(Bernstein::reversed), ..*self }
    }

    pub fn halves(&self) -> Option<[Self; 2]> {
        let [least, greatest] = &self.local_growth;
        let ([first_least, second_least], [first_greatest, second_greatest]) = (least.halves()?, greatest.halves()?);
        let half = |local_growth| Self { length: self.length.scaled(-1), local_growth, ..*self };
        // A polynomial gives its second half run backwards.
        Some([half([first_least, first_greatest]), half([second_least, second_greatest]).reversed()])
    }
}

impl Contest<Interval> {
    /// One period, from an interface across patch 1 and then across patch 2. The resident is symmetric about each centre.
    pub fn period(&self, resident: &GrowthBounds) -> Option<Vec<Ground>> {
        let sides = self.grounds(resident)?;
        Some(
            sides.iter().flat_map(|side| side.iter().cloned().chain(side.iter().rev().map(Ground::reversed))).collect(),
        )
    }

    /// `None` unless the middle mode is proved slower than both its neighbours.
    pub fn bracket(&self, resident: &GrowthBounds, modes: &[Vec<ModePiece>; 3]) -> Option<Bracketed> {
        let period = self.period(resident)?;
        let (mode, [first, middle, last]) = (|pieces| self.mode(&period, pieces), modes);
        between([mode(first)?, mode(middle)?, mode(last)?])
    }

    fn mode(&self, period: &[Ground], pieces: &[ModePiece]) -> Option<Mode> {
        // The first piece starts where the last ends, which makes the tilt periodic.
        let (mut joint, mut rises, mut rates) = (end_value(pieces.last()?.tilt), Vec::new(), Vec::new());
        // What is still to be covered, the nearest on top, each with how often it was halved. So the pieces fill the period.
        let mut uncovered: Vec<(Ground, u32)> = period.iter().rev().map(|ground| (ground.clone(), 0)).collect();
        for piece in pieces {
            let (mut ground, mut halvings) = uncovered.pop()?;
            if piece.halvings < halvings || piece.halvings > MOST_HALVINGS || !budget::affords(4000) {
                return None;
            }
            while halvings < piece.halvings {
                let [first, second] = ground.halves()?;
                (ground, halvings) = (first, halvings + 1);
                uncovered.push((second, halvings));
            }
            let points = control(joint, piece.tilt);
            rates.push(ground.growth_of(&Bernstein::from_control(&points)));
            // The mean of a polynomial is that of its control points.
            rises.push(Real::sum(&points) / 7 * ground.length / ground.diffusion);
            joint = end_value(piece.tilt);
        }
        let growth = rates.into_iter().reduce(|all, own| all.hull(&own))?;
        let decay_rate = Real::sum(&rises) / (self.lengths[0] + self.lengths[1]);
        uncovered.is_empty().then_some(Mode { decay_rate, growth })
    }
}

/// `Λ` is convex, so the rates with a speed below a given one form an interval. If the middle mode is the slowest, the minimum lies between the others.
fn between([first, middle, last]: [Mode; 3]) -> Option<Bracketed> {
    let is_ordered = first
        .decay_rate
        .is_positive()
        .and(first.decay_rate.lt(&middle.decay_rate))
        .and(middle.decay_rate.lt(&last.decay_rate));
    let is_slowest = middle.speed().lt(&first.speed()).and(middle.speed().lt(&last.speed()));
    if !is_ordered.and(is_slowest).proved() {
        return None;
    }
    // Outside a chord, Λ lies above its line. Along a line the speed is monotone, and here it falls away from the middle.
    let least = middle.speed_on_line(last, first).min(&middle.speed_on_line(first, last));
    Some(Bracketed { speed: least.hull(&middle.speed()), decay_rate: first.decay_rate.hull(&last.decay_rate) })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `Λ = 1 + μ²` has the least speed 2, at 1.
    fn bracket(rates: [f64; 3]) -> Option<Bracketed> {
        between(rates.map(|mu| Real::exactly(mu, 53)).map(|mu| Mode { decay_rate: mu, growth: 1 + mu.square() }))
    }

    #[test]
    fn three_modes_around_the_minimum_enclose_it_and_no_others_do() {
        for rates in [[0.9, 1.04, 1.1], [0.9, 0.96, 1.1], [0.5, 0.99, 1.02], [0.98, 1.01, 3.0]] {
            let found = bracket(rates).unwrap();
            assert!(found.speed.lower().lt(&Real::int(2)).and(Real::int(2).lt(&found.speed.upper())).proved());
            assert!(!found.decay_rate.equals(&Real::int(1)).disproved());
        }
        for rates in [[0.8, 0.9, 0.99], [1.01, 1.1, 1.2], [1.1, 1.0, 0.9], [0.5, 1.2, 1.1], [1.2, 1.0, 1.1]] {
            assert!(bracket(rates).is_none(), "{rates:?}");
        }
    }
}
