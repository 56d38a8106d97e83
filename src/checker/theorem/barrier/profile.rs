//! Checks what the barrier lemma asks of a profile itself. It trusts nothing in the profile.
//!
//! With `N[W] = D·W″ + c·W′ + F(W)`, and `W` continuous and not negative:
//!
//! |                                   | Upper barrier         | Lower barrier            |
//! | --------------------------------- | --------------------- | ------------------------ |
//! | Every piece, and the end ahead    | `N ≤ 0`               | `N ≥ 0`                  |
//! | Slope at each joint, if `D > 0`   | equal, or drops       | equal, or rises          |
//! | Behind                            | any constant          | `F ≥ 0`, class positive  |
//! | Ahead                             | decaying exponentials | zero                     |
//!
//! How it must lie against the box `[0, B]` is for the caller to check, from the bounds that are returned. The caller also proves the
//! reactions defined and smooth up to those bounds, without which the expressions here need not be the reactions as typed.

use super::end::{Critical, End};
use super::flaw::{Flaw, require};
use super::piece::{ControlPoints, DEGREE, Judge, Motion, Stretch};
use super::setting::{Frame, Setting, Side};
use crate::checker::claim::{BarrierPiece, BarrierProfile, ComponentProfile};
use crate::checker::number::{Arithmetic, Interval, Precise, Rational, Real};
use crate::checker::poly::Bernstein;

const MOST_PIECES: usize = 12_000;
/// Levels of bisection for a bound on a piece's values.
const DEPTH: u32 = 4;

/// How fast a barrier moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Speed {
    /// This multiple of the linear speed, at each point of the box.
    Relative(Rational),
    /// In the problem's units.
    Absolute(Rational),
}

/// What is known of a profile that meets these conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Proved {
    pub speed: Speed,
    /// For each component, its constant behind and a bound on all its values.
    pub behind: Vec<Rational>,
    pub highest: Vec<Rational>,
}

/// In 53-bit intervals, and then with more bits if rounding may be to blame and the profile is small enough for that.
pub(in crate::checker) fn check(setting: &Setting, profile: &BarrierProfile) -> Result<Proved, Flaw> {
    let size = profile.knots.len() * setting.equations.iter().map(Vec::len).sum::<usize>();
    match check_quickly(setting, profile) {
        Err(Flaw::Residual | Flaw::EndResidual | Flaw::Plateau | Flaw::Joint | Flaw::Negative) if size <= 2000 => {
            check_in::<Precise>(setting, profile, 128)
        }
        result => result,
    }
}

pub(crate) fn check_quickly(setting: &Setting, profile: &BarrierProfile) -> Result<Proved, Flaw> {
    check_in::<Interval>(setting, profile, 53)
}

pub(super) fn check_in<A: Arithmetic>(setting: &Setting, profile: &BarrierProfile, bits: u32) -> Result<Proved, Flaw> {
    require(setting.cone.terms.is_empty(), Flaw::Model)?;

    // 1. Its shape.
    let (pieces, components) = (profile.knots.len().saturating_sub(1), &profile.components);
    let is_whole =
        components.len() == setting.equations.len() && components.iter().all(|own| own.pieces.len() == pieces);
    let has_units = Frame::of(profile) == setting.frame && profile.unit.is_none_or(|unit| unit > 0.0);
    require((1..=MOST_PIECES).contains(&pieces) && is_whole && has_units, Flaw::Size)?;
    require(profile.knots.windows(2).all(|pair| pair[0] < pair[1]), Flaw::Knots)?;
    let behind =
        components.iter().map(|own| Rational::from_double(own.behind)).collect::<Option<Vec<_>>>().ok_or(Flaw::Size)?;

    // 2. Its speed, and the equations at that speed.
    let slots: Vec<Real<A>> = setting.slots.iter().map(|span| span.real(bits).as_interval()).collect();
    let checker = Checker { setting, profile, slots: &slots, bits };
    let Pace { speed, number, critical } = checker.speed()?;
    let motions = checker.motions(&number);

    // 3. Its two ends.
    let end = match setting.side {
        Side::Lower => {
            checker.check_plateau(&motions)?;
            checker.check_zero_ahead()?;
            None
        }
        Side::Upper => Some(checker.check_end(&motions, critical)?),
    };

    // 4. Its joints. A kink adds a point mass to D·W″, which must have the sign of N. The slope behind is 0.
    for (_, own) in components.iter().enumerate().filter(|entry| diffuses(&motions, entry.0)) {
        let before = [0.0].into_iter().chain(own.pieces.iter().map(|piece| piece.last_slope));
        let turns_well = |(before, piece): (f64, &BarrierPiece)| match setting.side {
            Side::Upper => piece.first_slope <= before,
            Side::Lower => piece.first_slope >= before,
        };
        require(before.zip(&own.pieces).all(turns_well), Flaw::Joint)?;
    }

    // 5. Its pieces.
    let mut highest: Vec<_> = components.iter().map(|own| checker.exactly(own.behind)).collect();
    for piece in 0..pieces {
        checker.check_piece(piece, &motions, end.as_ref(), &mut highest)?;
    }
    let bound = |(i, level): (usize, &Real<A>)| {
        end.as_ref().map_or(level.clone(), |end| level.max(&end.amplitude(i))).enclosure().hi()
    };
    let highest = highest.iter().enumerate().map(bound).collect::<Option<_>>().ok_or(Flaw::Size)?;
    Ok(Proved { speed, behind, highest })
}

fn diffuses<A: Arithmetic>(motions: &[Motion<A>], component: usize) -> bool {
    motions.iter().any(|motion| motion.component == component && !motion.diffusion.is_zero().proved())
}

struct Pace<A> {
    /// What the speed means, and its value in the frame.
    speed: Speed,
    number: Real<A>,
    /// For a barrier at the linear speed, in the problem's own units.
    critical: Option<Critical<A>>,
}

struct Checker<'a, A> {
    setting: &'a Setting,
    profile: &'a BarrierProfile,
    slots: &'a [Real<A>],
    bits: u32,
}

impl<'a, A: Arithmetic> Checker<'a, A> {
    fn exactly(&self, x: f64) -> Real<A> {
        Real::exactly(x, self.bits).as_interval()
    }

    fn unit(&self) -> Real<A> {
        self.exactly(self.profile.unit.unwrap_or(1.0))
    }

    fn speed(&self) -> Result<Pace<A>, Flaw> {
        let (setting, profile) = (self.setting, self.profile);
        let typed = Rational::from_double(profile.speed).ok_or(Flaw::Size)?;
        let as_typed = |speed| Ok(Pace { speed, number: self.exactly(profile.speed), critical: None });
        let amplitude = match (setting.frame, setting.side, profile.amplitude) {
            (Frame::Plain, _, None) => return as_typed(Speed::Absolute(typed)),
            // The linear speed is 2 in this frame.
            (Frame::Scaled, _, None) if profile.speed > 0.0 => {
                return as_typed(Speed::Relative(&typed * &Rational::unit(2)));
            }
            (Frame::Plain, Side::Upper, Some(amplitude)) => self.exactly(amplitude),
            _ => return Err(Flaw::Size),
        };
        // The linear speed is irrational as a rule, so it is enclosed anew and the saved one is ignored.
        let linearisation = setting.cone.edge.linearise(self.slots, self.bits).map_err(|_| Flaw::Model)?;
        let growth_rate = linearisation.growth_rate();
        require(growth_rate.is_positive().proved(), Flaw::Model)?;
        let minimum = linearisation.minimum(&growth_rate);
        require(minimum.speed.is_defined() && minimum.decay_rate.is_defined(), Flaw::Model)?;
        let mode = linearisation
            .mode(&minimum.decay_rate)
            .ok_or(Flaw::Model)?
            .iter()
            .map(|entry| entry * &amplitude)
            .collect();
        let critical = Some(Critical { decay_rate: minimum.decay_rate * self.unit(), mode });
        Ok(Pace { speed: Speed::Relative(Rational::ONE), number: minimum.speed, critical })
    }

    /// With `z` counted in units of a length, `W″` is divided by its square and `W′` by itself.
    fn motions(&self, speed: &Real<A>) -> Vec<Motion<'a, A>> {
        let (unit, mut motions) = (self.unit(), Vec::new());
        for (component, equations) in self.setting.equations.iter().enumerate() {
            motions.extend(equations.iter().map(|equation| Motion {
                component,
                diffusion: equation.diffusion.value_in(&[], self.slots, self.bits) / unit.square(),
                speed: equation.drift.value_in(&[], self.slots, self.bits) * speed / &unit,
                reaction: &equation.reaction,
            }));
        }
        motions
    }

    fn check_plateau(&self, motions: &[Motion<A>]) -> Result<(), Flaw> {
        let components = &self.profile.components;
        require(self.setting.cone.edge.class.iter().all(|i| components[*i].behind > 0.0), Flaw::Behind)?;
        let state: Vec<_> = components.iter().map(|own| self.exactly(own.behind)).collect();
        // Where a component is 0, cooperativity gives F ≥ F(0) = 0.
        let mut others = motions.iter().filter(|motion| components[motion.component].behind != 0.0);
        require(
            others.all(|motion| motion.reaction.value_in(&state, self.slots, self.bits).is_negative().disproved()),
            Flaw::Plateau,
        )
    }

    /// A profile that is not negative meets 0 with a slope that is not positive, so the last joint turns the right way.
    fn check_zero_ahead(&self) -> Result<(), Flaw> {
        let vanishes = |own: &ComponentProfile| {
            own.ahead.is_none() && own.pieces.last().is_some_and(|last| last.last_value == 0.0)
        };
        require(self.profile.components.iter().all(vanishes), Flaw::Ahead)
    }

    fn check_end(&self, motions: &[Motion<A>], critical: Option<Critical<A>>) -> Result<End<'a, A>, Flaw> {
        let is_scaled_linear = self.setting.frame == Frame::Scaled && self.profile.speed == 2.0;
        let end = End::new(self.profile, &self.setting.cone.edge.class, critical, is_scaled_linear, self.bits)?;
        for (i, own) in self.profile.components.iter().enumerate() {
            require(end.amplitude(i).is_negative().disproved(), Flaw::Negative)?;
            let arrival = own.pieces.last().map_or(Real::undefined(), |last| self.exactly(last.last_slope));
            require(!diffuses(motions, i) || end.slope(i).le(&arrival).proved(), Flaw::Joint)?;
        }
        require(motions.iter().all(|motion| end.is_supersolution(motion, self.slots)), Flaw::EndResidual)?;
        Ok(end)
    }

    /// Also raises `highest` to cover the piece.
    fn check_piece(
        &self,
        piece: usize,
        motions: &[Motion<A>],
        end: Option<&End<A>>,
        highest: &mut [Real<A>],
    ) -> Result<(), Flaw> {
        let (profile, is_last) = (self.profile, piece + 2 == self.profile.knots.len());
        let width = self.exactly(profile.knots[piece + 1]) - self.exactly(profile.knots[piece]);
        let (mut shapes, mut is_zero) = (Vec::new(), Vec::new());
        for (i, own) in profile.components.iter().enumerate() {
            let BarrierPiece { first_slope, inner, last_slope, last_value } = own.pieces[piece];
            let first = self.exactly(piece.checked_sub(1).map_or(own.behind, |before| own.pieces[before].last_value));
            // The last piece ends at the end's own value, which at an irrational speed is no double.
            let last = match end {
                Some(end) if is_last && profile.amplitude.is_some() => end.value(i),
                _ => self.exactly(last_value),
            };
            // A Bézier curve leaves an end towards the next control point, with DEGREE times their difference as its slope.
            let [rise, fall] = [first_slope, last_slope].map(|slope| self.exactly(slope) * &width / DEGREE as i64);
            let [a, b, c, d] = inner.map(|point| self.exactly(point));
            let offsets = [
                &first - &last,
                &first - &last + &rise,
                &a - &last,
                &b - &last,
                &c - &last,
                &d - &last,
                -&fall,
                Real::int(0),
            ];
            let points = [first.clone(), first + rise, a, b, c, d, &last - fall, last.clone()];

            // Control points bound the values, and bisection narrows that where it matters.
            let hull = points.iter().fold(last.clone(), |hull, point| hull.hull(point));
            let polynomial = || Bernstein::from_control(&points);
            require(hull.is_negative().disproved() || polynomial().is_nonnegative(DEPTH), Flaw::Negative)?;
            if !hull.le(&highest[i].upper()).proved() {
                highest[i] = highest[i].max(&polynomial().ceiling(DEPTH));
            }
            is_zero.push(hull.is_zero().proved());
            shapes.push(ControlPoints { last, offsets });
        }
        // Where a component of a lower barrier is 0, cooperativity gives N = F ≥ F(0) = 0.
        let is_lower = self.setting.side == Side::Lower;
        let motions: Vec<_> = motions.iter().filter(|motion| !(is_lower && is_zero[motion.component])).collect();
        let judge = Judge { sign: if is_lower { 1 } else { -1 }, slots: self.slots, bits: self.bits };
        require(judge.has_sign(&motions, &Stretch::new(&width, &shapes, is_lower && is_last)), Flaw::Residual)
    }
}
