//! Guesses where a rising function passes through zero, with the `roots` crate.

use crate::checker::number::{RootGuess, Whereabouts};
use roots::{Convergency, find_root_brent, find_root_secant};

/// Stops once two points are this close, relative to their size, or after so many steps.
struct Closeness {
    share: f64,
    most_steps: usize,
}

impl Convergency<f64> for Closeness {
    fn is_root_found(&mut self, y: f64) -> bool {
        y == 0.0
    }

    fn is_converged(&mut self, x: f64, other: f64) -> bool {
        (x - other).abs() <= self.share * x.abs()
    }

    fn is_iteration_limit_reached(&mut self, steps: usize) -> bool {
        steps >= self.most_steps
    }
}

/// A function that remembers its values. Brent's method in `roots` asks for them again, and the last two give the slope.
struct Sampled<'a> {
    function: &'a dyn Fn(f64) -> f64,
    within: Whereabouts,
    seen: Vec<(f64, f64)>,
}

impl Sampled<'_> {
    fn at(&mut self, x: f64) -> f64 {
        if !(self.within.floor < x && x < self.within.ceiling) {
            return f64::NAN;
        } else if let Some((_, y)) = self.seen.iter().rfind(|point| point.0 == x) {
            return *y;
        }
        let y = (self.function)(x);
        self.seen.push((x, y));
        y
    }

    /// A point nearer to the root than `x`, unless it is beyond it: by this factor, but at most halfway to the floor or the ceiling.
    fn onward(&mut self, x: f64, factor: f64) -> f64 {
        match self.at(x) < 0.0 {
            true => (x * factor).min(0.5 * (x + self.within.ceiling)),
            false => (x / factor).max(0.5 * (x + self.within.floor)),
        }
    }

    /// The error of a secant step is about the product of the last two steps. So a short step leaves none.
    fn by_secants(&mut self, first: f64, second: f64) -> Option<RootGuess> {
        let mut closeness = Closeness { share: 1e-10, most_steps: 10 };
        let place = find_root_secant(first, second, |x| self.at(x), &mut closeness).ok()?;
        let [.., (x0, y0), (x1, y1)] = self.seen[..] else { return None };
        Some(RootGuess { place, slope: (y1 - y0) / (x1 - x0) }).filter(|guess| guess.slope > 0.0)
    }

    /// A rough root, from a start that is too far off for secants.
    fn by_brent(&mut self, mut x: f64) -> Option<f64> {
        for _ in 0..12 {
            let next = self.onward(x, 2.0);
            if self.at(x) * self.at(next) <= 0.0 {
                return find_root_brent(x, next, |x| self.at(x), &mut Closeness { share: 1e-3, most_steps: 20 }).ok();
            }
            x = next;
        }
        None
    }
}

pub(super) fn guess(function: &dyn Fn(f64) -> f64, within: Whereabouts) -> Option<RootGuess> {
    let start = if within.start < within.ceiling { within.start } else { 0.5 * (within.floor + within.ceiling) };
    let mut sampled = Sampled { function, within, seen: Vec::with_capacity(12) };
    if !sampled.at(start).is_finite() {
        return None;
    }
    let second = sampled.onward(start, 1.125);
    sampled.by_secants(start, second).or_else(|| {
        let rough = sampled.by_brent(start)?;
        sampled.by_secants(rough, rough * (1.0 - 1e-5))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_roots_far_from_the_start_and_beside_a_pole() {
        let within = |start, ceiling| Whereabouts { floor: 0.0, start, ceiling };
        let is_near = |found: Option<RootGuess>, root: f64| (found.unwrap().place / root - 1.0).abs() < 1e-13;
        assert!(is_near(guess(&|x| x * x - 2.0, within(1.0, f64::INFINITY)), 2_f64.sqrt()));
        assert!(is_near(guess(&|x| (x - 40.0).atan(), within(1.0, f64::INFINITY)), 40.0));
        assert!(is_near(guess(&|x| 1.0 / (1.0 - x) - 500.0, within(0.1, 1.0)), 0.998));
        assert!(guess(&|x| -1.0 / x, within(1.0, f64::INFINITY)).is_none());
    }
}
