//! The sign of `N[W] = D·W″ + c·W′ + F(W)` on one piece of a profile.
//!
//! `N` is far smaller than the variation of its terms, so plain intervals cannot see its sign. Taylor's theorem can: the coefficients at one
//! point are narrow, and only the last is taken over the whole piece.

use crate::checker::budget;
use crate::checker::formula::{Expr, Series};
use crate::checker::number::{Arithmetic, Real};
use crate::checker::poly::Bernstein;

/// The degree of a piece.
pub(super) const DEGREE: usize = 7;
/// The order of the coefficient that is taken over the whole piece.
const ORDER: usize = 10;
/// Levels of bisection of a piece, and within one Taylor polynomial.
const DEEPEST: u32 = 18;
const DEPTH: u32 = 4;

/// An equation of one component in numbers: `N = diffusion·W″ + speed·W′ + reaction`, with `z` in the profile's units.
pub(super) struct Motion<'a, A> {
    pub component: usize,
    pub diffusion: Real<A>,
    pub speed: Real<A>,
    pub reaction: &'a Expr,
}

/// What is needed to tell the sign of `N`.
pub(super) struct Judge<'a, A> {
    /// 1 if `N` must not be negative, and −1 if it must not be positive.
    pub sign: i64,
    pub slots: &'a [Real<A>],
    pub bits: u32,
}

/// Every component on a stretch of `z`, as a polynomial in an `x` that runs from −1 to 1. None of them is negative there.
pub(super) struct Stretch<A> {
    half_width: Real<A>,
    about_centre: Vec<Series<A>>,
    /// The same in powers of `x − 1`, if every component is 0 there. `N` may then be exactly 0 too, which only that form can show.
    about_zero: Option<Vec<Series<A>>>,
}

/// One component's last value, and its control points less that value. Differences of those do not drown in rounding.
pub(super) struct ControlPoints<A> {
    pub last: Real<A>,
    pub offsets: [Real<A>; DEGREE + 1],
}

impl<A: Arithmetic> Stretch<A> {
    pub fn new(width: &Real<A>, components: &[ControlPoints<A>], ends_at_zero: bool) -> Self {
        // Coefficient k is C(7, k)/2^k times the polynomial whose control points are the k-th differences.
        let expansion = |value_of: fn(&[Real<A>]) -> Real<A>| {
            let each = components.iter().map(|ControlPoints { last, offsets }| {
                let (mut differences, mut binomial, mut coefficients) =
                    (offsets.to_vec(), 1, Vec::with_capacity(DEGREE + 1));
                for k in 0..=DEGREE as i64 {
                    coefficients.push((binomial * value_of(&differences)).scaled(-k));
                    binomial = binomial * (DEGREE as i64 - k) / (k + 1);
                    (1..differences.len()).for_each(|j| differences[j - 1] = &differences[j] - &differences[j - 1]);
                    differences.pop();
                }
                coefficients[0] = &coefficients[0] + last;
                Series(coefficients)
            });
            each.collect()
        };
        let about_zero = ends_at_zero.then(|| expansion(|points| points[points.len() - 1].clone()));
        Self { half_width: width.scaled(-1), about_centre: expansion(at_middle), about_zero }
    }

    /// On a half, `x` is `±1/2` plus half of the new `x`. Only the half ahead keeps the zero at its end.
    fn halves(&self) -> [Self; 2] {
        let halved = |series: Series<A>| Series(series.0.iter().zip(0..).map(|(c, k)| c.scaled(-k)).collect());
        [-1, 1].map(|side| {
            let centre = Real::int(side).scaled(-1);
            Self {
                half_width: self.half_width.scaled(-1),
                about_centre: self.about_centre.iter().map(|series| halved(shifted(series, &centre))).collect(),
                about_zero: self
                    .about_zero
                    .as_ref()
                    .filter(|_| side > 0)
                    .map(|all| all.iter().cloned().map(halved).collect()),
            }
        })
    }

    /// Series whose coefficients hold those at every point of the stretch.
    fn throughout(&self) -> Vec<Series<A>> {
        let anywhere = Real::int(-1).hull(&Real::int(1));
        let each = self.about_centre.iter().map(|series| {
            let mut series = shifted(series, &anywhere);
            // The caller has proved that no value is negative.
            series.0[0] = series.0[0].max(&Real::int(0));
            series
        });
        each.collect()
    }
}

/// The value at ½ of the polynomial with these control points.
fn at_middle<A: Arithmetic>(points: &[Real<A>]) -> Real<A> {
    let (degree, mut binomial, mut sum) = (points.len() as i64 - 1, 1, Real::int(0));
    for (point, k) in points.iter().zip(0..) {
        sum = sum + binomial * point;
        binomial = binomial * (degree - k) / (k + 1);
    }
    sum.scaled(-degree)
}

/// The same polynomial in powers of `x − centre`, by Horner's rule.
fn shifted<A: Arithmetic>(series: &Series<A>, centre: &Real<A>) -> Series<A> {
    let mut coefficients = series.0.clone();
    for done in 0..DEGREE {
        (done..DEGREE).rev().for_each(|k| coefficients[k] = &coefficients[k] + centre * &coefficients[k + 1]);
    }
    Series(coefficients)
}

impl<A: Arithmetic> Judge<'_, A> {
    /// Whether `N` is proved to have its sign on the stretch, in each of the equations.
    pub fn has_sign(&self, motions: &[&Motion<A>], stretch: &Stretch<A>) -> bool {
        self.bisect(motions, stretch, DEEPEST)
    }

    fn bisect(&self, motions: &[&Motion<A>], stretch: &Stretch<A>, depth: u32) -> bool {
        if !budget::affords(700 * (stretch.about_centre.len() + motions.len()) as u64) {
            return false;
        }
        let (throughout, mut open) = (stretch.throughout(), Vec::new());
        for motion in motions {
            let (mut taylor, x) = match &stretch.about_zero {
                Some(about_zero) => (self.residual(motion, about_zero, &stretch.half_width, ORDER, true), [-2, 0]),
                None => (self.residual(motion, &stretch.about_centre, &stretch.half_width, ORDER, false), [-1, 1]),
            };
            // The first coefficient is a value of N.
            if taylor[0].is_negative().proved() {
                return false;
            }
            let overall = self.residual(motion, &throughout, &stretch.half_width, ORDER + 1, false);
            // Lagrange's remainder: the last coefficient is that at some point of the stretch.
            taylor.push(overall[ORDER].clone());
            let is_proved = match overall.iter().all(Real::is_defined) {
                true => Bernstein::from_powers(&taylor, x[0], x[1]).is_nonnegative(DEPTH),
                // A fractional power has no series where its base vanishes. On a short enough stretch, plain intervals do.
                false => overall[0].is_negative().disproved(),
            };
            if !is_proved {
                open.push(*motion);
            }
        }
        open.is_empty() || depth > 0 && stretch.halves().iter().all(|half| self.bisect(&open, half, depth - 1))
    }

    /// The first coefficients of `sign·N`. At the state ahead the reaction is 0 for all parameters, which rounding would hide.
    fn residual(
        &self,
        motion: &Motion<A>,
        w: &[Series<A>],
        half_width: &Real<A>,
        length: usize,
        is_ahead: bool,
    ) -> Vec<Real<A>> {
        let mut reaction = motion.reaction.series(w, self.slots, length, self.bits);
        if is_ahead {
            reaction.0[0] = Real::int(0);
        }
        let (own, diffusion, speed) =
            (&w[motion.component].0, &motion.diffusion / half_width.square(), &motion.speed / half_width);
        // Coefficient k of W′ is (k + 1)·w_(k+1), and that of W″ is (k + 1)(k + 2)·w_(k+2).
        let coefficient = |k: usize| {
            let (mut sum, next) = (reaction.coefficient(k), k as i64 + 1);
            if let Some(slope) = own.get(k + 1) {
                sum = sum + next * slope * &speed;
            }
            if let Some(bend) = own.get(k + 2) {
                sum = sum + next * (next + 1) * bend * &diffusion;
            }
            if self.sign < 0 { -sum } else { sum }
        };
        (0..length).map(coefficient).collect()
    }
}
