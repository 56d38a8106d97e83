//! Solves for one forced wave, and writes it as a barrier.

use super::forced::{Forced, Layer};
use super::outline::Outline;
use super::rough::Rough;
use crate::checker::claim::{BarrierPiece, BarrierProfile, ComponentProfile, Tail};
use crate::checker::number::Rational;
use crate::checker::theorem::barrier::{Frame, Setting, check_quickly};
use crate::search::collocation::{Collocation, Pin, State};
use crate::search::rows::Rows;
use crate::search::spline::Spline;

pub(super) const MOST_PIECES: usize = 2500;

/// Looks for barriers on one side.
pub(super) struct Seeker {
    pub setting: Setting,
    pub outline: Outline,
    /// A state that no solution exceeds, at which an upper barrier may have a kink.
    pub ceiling: Vec<f64>,
    /// Whether it accepts a wave without asking the checker.
    pub is_hopeful: bool,
}

pub(super) struct Wave {
    pub state: State,
    /// For an upper barrier.
    pub end: Option<End>,
}

pub(super) struct End {
    pub decay_length: u32,
    /// The class's, and that of the followers and of the correction.
    pub power: u32,
    pub step: u32,
    /// Near the linear speed the class's exponential has no slack of its own, and a correction to each member supplies it.
    pub corrections: Option<Vec<f64>>,
    pub is_linear: bool,
}

/// Knots with the value and slope of each component.
pub(super) type Sketch = Vec<(f64, Vec<[f64; 2]>)>;

impl Wave {
    pub fn speed(&self) -> f64 {
        self.state.parameter
    }
}

/// A barrier for the checker, and its speed in the search's units.
pub(super) struct Accepted {
    pub profile: Box<BarrierProfile>,
    pub speed: f64,
}

impl Seeker {
    pub fn accept(&self, wave: &Wave) -> Option<Accepted> {
        let barrier = Accepted { profile: Box::new(self.profile(wave)), speed: wave.speed() };
        if self.is_hopeful {
            return Some(barrier);
        }
        let proved = check_quickly(&self.setting, &barrier.profile).ok()?;
        // Above the ceiling a formula may be undefined, or cease to be cooperative.
        let ceiling = self.outline.places.iter().zip(&self.ceiling);
        if wave.end.is_some() && ceiling.clone().any(|(i, level)| proved.highest[*i].to_f64() > *level) {
            let mut corner = proved.highest.clone();
            for (i, level) in ceiling {
                corner[*i] = Rational::from_double(*level)?.min(corner[*i].clone());
            }
            if !self.setting.cone.cooperation(&corner, &proved.highest).truth.proved() {
                return None;
            }
        }
        Some(barrier)
    }

    fn profile(&self, wave: &Wave) -> BarrierProfile {
        let (spline, outline, is_plain) = (&wave.state.spline, &self.outline, self.setting.frame == Frame::Plain);
        let component = |place: usize| {
            let own = outline.places.iter().position(|own| *own == place);
            let node = |knot: usize| own.map_or([0.0; 2], |i| spline.nodes[knot][i]);
            let piece = |k: usize| BarrierPiece {
                first_slope: node(k)[1],
                inner: own.map_or([0.0; 4], |i| spline.inner[k][i]),
                last_slope: node(k + 1)[1],
                last_value: node(k + 1)[0],
            };
            let ahead = wave.end.as_ref().map(|end| match own.filter(|i| outline.class.contains(i)) {
                Some(i) => Tail {
                    power: end.power,
                    corrections: end
                        .corrections
                        .iter()
                        .map(|all| (end.power.saturating_add(end.step), all[i]))
                        .collect(),
                },
                None => Tail { power: end.step, corrections: Vec::new() },
            });
            ComponentProfile { behind: node(0)[0], pieces: (0..spline.pieces()).map(piece).collect(), ahead }
        };
        let amplitude =
            |end: &End| spline.nodes[spline.pieces()][0][0] + end.corrections.as_ref().map_or(0.0, |all| all[0]);
        BarrierProfile {
            speed: wave.speed() * outline.units.length / outline.units.time,
            knots: spline.knots.clone(),
            components: (0..self.setting.equations.len()).map(component).collect(),
            decay_length: wave.end.as_ref().map(|end| end.decay_length),
            unit: is_plain.then_some(outline.units.length),
            amplitude: wave.end.as_ref().filter(|end| is_plain && end.is_linear).map(amplitude),
        }
    }

    /// Every fourth knot of the guess, from where it is within `gap` of the target up to the knot `end`.
    pub fn sketch(&self, guess: &Rough, gap: f64, end: usize) -> Sketch {
        let has_left = |w: &[f64]| w.iter().zip(&self.outline.target).any(|(own, target)| *own < (1.0 - gap) * target);
        let (origin, start) = (guess.origin(), guess.values.iter().position(has_left).unwrap_or(0));
        let start = start.min(origin.saturating_sub(4)).saturating_sub(2);
        let kept = (start..=end).filter(|&k| {
            k == start || k == end || k == origin || k.abs_diff(origin) % 4 == 0 && k > start + 1 && k + 1 < end
        });
        kept.map(|k| (guess.knots[k], guess.node(k))).collect()
    }

    /// The same, up to the last knot that the guess's zero ahead has not bent down.
    pub fn trusted_sketch(&self, guess: &Rough, gap: f64) -> Sketch {
        let reach = guess.knots[guess.knots.len() - 1];
        self.sketch(guess, gap, guess.knots.partition_point(|z| *z < 0.6 * reach).max(guess.origin() + 1))
    }

    /// The class's decay rate for its members, and for the followers their own if that is less.
    pub fn rates(&self, of_class: f64, of_followers: f64) -> Vec<f64> {
        (0..self.outline.count())
            .map(|i| if self.outline.class.contains(&i) { of_class } else { of_followers.min(of_class) })
            .collect()
    }

    /// Ends a sketch at the first knot that is far enough. It is continued with these decay rates if need be.
    pub fn end_where(
        &self,
        mut sketch: Sketch,
        rates: &[f64],
        is_far: impl Fn(f64, &[[f64; 2]]) -> bool,
    ) -> Option<Sketch> {
        let (lead, mut knot) = (self.outline.lead, sketch.iter().position(|knot| knot.0 > 0.0)?);
        while !is_far(sketch[knot].0, &sketch[knot].1) {
            knot += 1;
            if knot == sketch.len() {
                let ((z, w), step) = (&sketch[knot - 1], 1.0 / rates[lead]);
                if w[lead][0] < 1e-270 || knot == MOST_PIECES {
                    return None;
                }
                let further = w
                    .iter()
                    .zip(rates)
                    .map(|([value, _], rate)| [1.0, -rate].map(|factor| factor * value * (-rate * step).exp()));
                sketch.push((z + step, further.collect()));
            }
        }
        sketch.truncate(knot + 1);
        Some(sketch)
    }

    pub fn solve(&self, sketch: Sketch, speed: f64, slack: f64, pins: &[Pin], layer: Layer) -> Option<State> {
        let (outline, count) = (&self.outline, self.outline.count());
        let equations = Forced {
            outline,
            slack,
            weights: outline.weights(),
            fades: (0..count).map(|i| outline.invades && outline.class.contains(&i)).collect(),
            softness: self.rates(1.0, outline.follower_decay(speed)).iter().map(|rate| 0.05 * rate).collect(),
            layer,
            retreats: speed < 0.0,
            speed_is_free: pins.len() > 2 * count,
        };
        let nodes = Rows::from_fn(sketch.len(), count, |knot, i| sketch[knot].1[i]);
        let spline = Spline::through(sketch.iter().map(|knot| knot.0).collect(), nodes, |_, _| 1.0);
        let collocation = Collocation { equations: &equations, pins };
        let mut state =
            collocation.solve(State { spline, parameter: speed }, 0.03 * slack.abs().sqrt(), MOST_PIECES)?;
        // The checker wants the conditions at the ends exactly.
        for pin in pins.iter().filter(|pin| pin.at != 0.0 && pin.partner.is_none() && pin.weights.contains(&0.0)) {
            let knot = if pin.at < 0.0 { 0 } else { state.spline.pieces() };
            state.spline.nodes[knot][pin.component][usize::from(pin.weights[0] == 0.0)] = pin.target;
        }
        Some(state)
    }
}
