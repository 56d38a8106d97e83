//! Encloses the point where a function changes sign.
//!
//! A guess, or secant steps, propose points. An end of the result is always a point where the sign was proved,
//! or an end of the given bracket, so a poor proposal costs only width.

use super::guess::{self, Estimate, RootGuess, Whereabouts};
use super::{Arithmetic, Real};
use crate::checker::budget;

/// Encloses the `x` with `g < 0` on `(floor, x)` and `g > 0` on `(x, ceiling)`. That such an `x`
/// exists is the caller's premise, and so is that `g` keeps those signs, or is undefined, as far as the enclosures of the floor and ceiling reach.
/// The floor is nonnegative; without a ceiling the result may be undefined.
pub(crate) fn crossing<A: Arithmetic>(
    g: impl Fn(&Real<A>) -> Real<A>,
    floor: &Real<A>,
    start: &Real<A>,
    ceiling: Option<&Real<A>>,
) -> Real<A> {
    enclose(&g, None, floor, start, ceiling)
}

/// As [`crossing`], with a guess from the same formula in plain doubles. `in_doubles` builds that, if a guess can help.
pub(crate) fn guessed_crossing<A: Arithmetic, G: Fn(&Real<Estimate>) -> Real<Estimate>>(
    g: impl Fn(&Real<A>) -> Real<A>,
    in_doubles: impl FnOnce() -> Option<G>,
    floor: &Real<A>,
    start: &Real<A>,
    ceiling: Option<&Real<A>>,
) -> Real<A> {
    // A guess is one double, which is too little for more bits, or for the wide zone of roots over ranges.
    let can_help = start.bits() == 53 && !A::HAS_SLOPES && start.is_within(36);
    let guess = guess::finder().filter(|_| can_help).and_then(|find| {
        let rough = in_doubles()?;
        let ceiling = ceiling.map_or(f64::INFINITY, |ceiling| ceiling.0.estimate());
        let within = Whereabouts { floor: floor.0.estimate(), start: start.0.estimate(), ceiling };
        find(&|x| if budget::affords(30) { rough(&Real::exactly(x, 53)).0.estimate() } else { f64::NAN }, within)
    });
    enclose(&g, guess, floor, start, ceiling)
}

fn enclose<A: Arithmetic>(
    g: &dyn Fn(&Real<A>) -> Real<A>,
    guess: Option<RootGuess>,
    floor: &Real<A>,
    start: &Real<A>,
    ceiling: Option<&Real<A>>,
) -> Real<A> {
    let mut bracket = Bracket { g, lo: floor.lower(), hi: ceiling.map(Real::upper) };
    let is_closed =
        guess.is_some_and(|guess| bracket.confirm(guess)) || start.bits() == 53 && bracket.close_in(start.0.estimate());
    if !is_closed && let Some((x, step)) = bracket.approach(bracket.point_inside(start)) {
        for side in [-1, 1] {
            bracket.tighten(&x, side * &step);
        }
    }
    match bracket.hi {
        Some(hi) => Real(bracket.lo.hull(&hi).0.solving(|x| g(&Real(x)).0)),
        None => Real::undefined(),
    }
}

/// The root lies between `lo` and `hi`. Only [`Bracket::probe`] moves them, and all else merely chooses where to probe.
struct Bracket<'a, A> {
    g: &'a dyn Fn(&Real<A>) -> Real<A>,
    lo: Real<A>,
    hi: Option<Real<A>>,
}

impl<A: Arithmetic> Bracket<'_, A> {
    fn holds(&self, x: &Real<A>) -> bool {
        self.lo.lt(x).proved() && self.hi.as_ref().is_none_or(|hi| x.lt(hi).proved())
    }

    /// Evaluates `g` inside the bracket, which shrinks if the sign is proved. Returns whether it did, and the value.
    fn probe(&mut self, x: &Real<A>) -> (bool, Real<A>) {
        if !self.holds(x) || !budget::affords(300) {
            return (false, Real::undefined());
        }
        let value = (self.g)(x);
        let (left, right) = (value.is_positive().disproved(), value.is_negative().disproved());
        if left {
            self.lo = x.clone();
        }
        if right {
            self.hi = Some(x.clone());
        }
        (left || right, value)
    }

    fn point_inside(&self, start: &Real<A>) -> Real<A> {
        match &self.hi {
            _ if self.holds(&start.middle()) => start.middle(),
            Some(hi) => (&self.lo + hi).scaled(-1).middle(),
            None => self.lo.max(start).scaled(1).middle(),
        }
    }

    /// The middle and the width of `g` at a double.
    fn sample(&mut self, x: f64) -> (f64, f64) {
        let value = self.probe(&Real::exactly(x, 53)).1;
        (value.0.estimate(), value.upper().0.estimate() - value.lower().0.estimate())
    }

    /// Probes just below a guess. That is often one end already, and it shows how wide the zone is in which rounding hides the sign.
    fn confirm(&mut self, RootGuess { place, slope }: RootGuess) -> bool {
        let below = place * (1.0 - 1.5e-15);
        let (y, noise) = self.sample(below);
        let (centre, zone) = (below - y / slope, (noise / slope).abs());
        zone + (centre - place).abs() <= 1e-9 * place && self.surround(centre, zone)
    }

    /// Inverse quadratic steps, steered in plain doubles. Returns whether they close the bracket.
    fn close_in(&mut self, start: f64) -> bool {
        let (mut x, mut seen) = (start, [(f64::NAN, f64::NAN); 2]);
        for _ in 0..12 {
            let (lo, hi) = (self.lo.0.estimate(), self.hi.as_ref().map_or(f64::INFINITY, |hi| hi.0.estimate()));
            x = if lo < x && x < hi { x } else { (0.5 * (lo + hi)).min(3.0 * lo.max(start)) };
            let ((y, noise), [(x1, y1), (x2, y2)]) = (self.sample(x), seen);
            // Over ranges the sign is lost in a wide zone, which needs more care.
            let is_sharp = y.is_finite() && noise <= 1e-9 * y.abs().max(y1.abs());
            if !is_sharp {
                return false;
            }
            let run = (x - x1) / (y - y1);
            let bend = (run - (x1 - x2) / (y1 - y2)) / (y - y2) * y * y1;
            let step = match (x1.is_nan(), x2.is_nan()) {
                (true, _) => -0.125 * x * y.signum(),
                (_, true) => -run * y,
                _ => bend - run * y,
            };
            // The next error is about the product of the last three.
            if (step * (x - x1) * (x - x2)).abs() <= 1e-15 * x * x * x || y.abs() <= noise {
                return self.surround(x + step, (noise * run).abs());
            }
            (x, seen) = (x + step, [(x, y), seen[0]]);
        }
        false
    }

    /// Probes on each side of a zone of this width. Returns whether both ends now lie near it.
    fn surround(&mut self, centre: f64, zone: f64) -> bool {
        let mut is_closed = true;
        for side in [-1.0, 1.0] {
            let is_near = |bracket: &Self, distance: f64| {
                let end = if side < 0.0 { Some(&bracket.lo) } else { bracket.hi.as_ref() };
                end.is_some_and(|end| (end.0.estimate() - centre).abs() <= distance.max(2e-15 * centre))
            };
            for reach in [0.7, 1.5, 4.0] {
                if !is_near(self, 1.1 * reach * zone) {
                    self.sample(centre + side * reach * zone.max(4e-16 * centre));
                }
            }
            is_closed &= is_near(self, 5.0 * zone);
        }
        is_closed
    }

    /// Walks to a point where the sign is lost in rounding, and estimates the radius of that zone.
    fn approach(&mut self, mut x: Real<A>) -> Option<(Real<A>, Real<A>)> {
        let bits = x.bits();
        let (mut last, mut wall): (Option<(Real<A>, Real<A>)>, _) = (None, self.hi.clone());
        let (mut stride, mut steps) = (1, [Real::undefined(), Real::undefined()]);
        for _ in 0..200 {
            let (proved, value) = self.probe(&x);
            let inverse_slope = last.as_ref().map(|(before, was)| ((&x - before) / (value.middle() - was)).middle());
            let step = inverse_slope.as_ref().map_or(Real::undefined(), |k| value.middle() * k);
            let grain = x.scaled(2 - i64::from(bits));
            if value.is_defined() && !proved {
                let radius = inverse_slope.map(|k| ((value.upper() - value.lower()) * k).abs().max(&grain));
                return Some((x.clone(), radius.filter(Real::is_defined).unwrap_or(grain).middle()));
            }
            if value.is_defined() {
                last = Some((x.clone(), value.middle()));
            }
            // An undefined value is most often an overflow, so look below it.
            if !value.is_negative().proved() && self.lo.lt(&x).proved() {
                wall = Some(wall.map_or(x.clone(), |wall| wall.min(&x)));
            }
            if self.hi.as_ref().is_some_and(|hi| (hi - &self.lo).lt(&grain.scaled(2)).proved()) {
                return None;
            }
            // A step too short to matter is lengthened, to land on the other side.
            let step = match step.abs().lt(&grain).proved() {
                true if value.is_negative().proved() => -&grain,
                true => grain,
                false => step,
            };
            let secant = (&x - &step).middle();
            let inside = self.lo.lt(&secant).proved() && wall.as_ref().is_none_or(|wall| secant.lt(wall).proved());
            let converging = !steps[0].scaled(-1).lt(&step.abs()).proved() && step.abs().lt(&x.scaled(-1)).proved();
            let next = match &wall {
                _ if inside && converging => secant,
                Some(wall) if wall.lt(&(4 * &self.lo)).proved() => (&self.lo + wall).scaled(-1),
                Some(wall) if self.lo.is_positive().proved() => self.lo.sqrt() * wall.sqrt(),
                _ => {
                    stride = (2 * stride).min(1 << 16);
                    wall.as_ref().map_or_else(|| x.scaled(stride / 2), |wall| wall.scaled(-stride / 2))
                }
            };
            let next = next.middle();
            if !self.holds(&next) {
                return None;
            }
            steps = [steps[1].clone(), (&next - &x).abs()];
            x = next;
        }
        None
    }

    /// Moves one end in to the zone around `x`: outward by growing steps, then back by bisection if the zone is wide.
    fn tighten(&mut self, x: &Real<A>, mut step: Real<A>) {
        let mut inner = x.clone();
        for attempt in 0..24 {
            let y = (x + &step).middle();
            if !self.holds(&y) || self.probe(&y).0 {
                break;
            }
            (inner, step) = (y, step.scaled(2 << (attempt / 3)));
        }
        for _ in 0..8 {
            let Some(end) = (if step.is_negative().proved() { Some(&self.lo) } else { self.hi.as_ref() }) else {
                return;
            };
            if end.hull(&inner).is_within(20) {
                return;
            }
            let y = (end + &inner).scaled(-1).middle();
            if !self.probe(&y).0 {
                inner = y;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::number::Interval;

    fn number(x: f64) -> Real<Interval> {
        Real::exactly(x, 53)
    }

    #[test]
    fn only_a_proved_sign_inside_the_bracket_moves_an_end() {
        // The root is anywhere from 2 to 3. Outside (1, 4) the signs mislead.
        let g = |x: &Real<Interval>| (x - number(2.0).hull(&number(3.0))) * (x - 1) * (4 - x);
        let after = |x: f64, steps| {
            let mut bracket = Bracket { g: &g, lo: number(1.0), hi: Some(number(4.0)) };
            budget::apart(steps, || bracket.probe(&number(x)));
            [bracket.lo.0.estimate(), bracket.hi.unwrap().0.estimate()]
        };
        assert_eq!([after(1.5, 1 << 20), after(3.5, 1 << 20)], [[1.5, 4.0], [1.0, 3.5]]);
        assert_eq!([0.5, 1.0, 2.5, 4.0, 4.5].map(|x| after(x, 1 << 20)), [[1.0, 4.0]; 5]);
        assert_eq!(after(1.5, 0), [1.0, 4.0]);
    }

    #[test]
    fn with_no_sign_to_go_by_the_result_reaches_the_far_ends_of_floor_and_ceiling() {
        let [floor, ceiling] = [[1.0, 2.0], [3.0, 4.0]].map(|[lo, hi]| number(lo).hull(&number(hi)));
        let found = |ceiling| crossing(|_| Real::undefined(), &floor, &number(2.5), ceiling);
        assert_eq!(found(Some(&ceiling)).enclosure().to_f64(), (1.0, 4.0));
        assert!(!found(None).is_defined());
    }
}
