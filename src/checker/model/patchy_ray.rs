//! The leading edge in a patchy habitat with a flat native, and the native's response to it, in closed form. See `theorems/ray`.
//!
//! With the growth `exp(kt)` taken out, the edge `ψ` solves `Dψ″ = (k − q)ψ`. The response `χ`, here times `γe`, solves
//! `dχ″ = (k + r)χ − r·γe·γ·ψ`. Both have a continuous flux, and fall by the factor `exp(−μ̄l)` in each period.
//! On a patch each is written by its values at the two ends, which stays accurate however long the patch is.

use super::hill::{Minimum, waves};
use super::patchy_growth::Contest;
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real, Truth};

/// A patch is halved at most this often, into at most this many stretches.
const DEEPEST: u32 = 30;
const MOST_STRETCHES: u32 = 2000;

/// A function of `y`, with its derivative.
struct Shape<A> {
    value: Real<A>,
    slope: Real<A>,
}

/// At the place `t`, the solution of `u″ = y·u` that rises from 0 at 0 to 1 at 1: `t·s(t²y)/s(y)`, where `s(y) = sinh(√y)/√y`.
fn rising<A: Arithmetic>(y: &Real<A>, t: &Real<A>) -> Shape<A> {
    let ([_, part, part_slope], [_, whole, whole_slope]) = (waves(&(t.square() * y)), waves(y));
    let value = t * part / &whole;
    Shape { slope: (t * t.square() * part_slope - &value * whole_slope) / whole, value }
}

/// That solution's slope at 0, where it is far from its source.
fn far_slope<A: Arithmetic>(y: &Real<A>) -> Shape<A> {
    let [_, whole, whole_slope] = waves(y);
    Shape { value: 1 / &whole, slope: -whole_slope / whole.square() }
}

/// Its slope at 1: `cosh(√y)/s(y)`.
fn near_slope<A: Arithmetic>(y: &Real<A>) -> Shape<A> {
    let [cosh_less_one, whole, whole_slope] = waves(y);
    let value = (cosh_less_one + 1) / &whole;
    // cosh √y has the derivative s(y)/2.
    Shape { slope: Real::int(1).scaled(-1) - &value * whole_slope / whole, value }
}

/// One patch, with its length as the unit: `ψ″ = edge·ψ` and `χ″ = response·χ − source·ψ`.
struct Patch<A> {
    edge: Real<A>,
    response: Real<A>,
    source: Real<A>,
    /// `D/l` and `d/l`, which turn slopes into fluxes.
    conductances: [Real<A>; 2],
}

/// What a unit of `ψ` at one end of a patch adds to `ψ` and to `χ`, and what a unit of `χ` there adds to `χ`.
struct Effect<A> {
    edge: Real<A>,
    forced: Real<A>,
    response: Real<A>,
}

impl<A: Arithmetic> Patch<A> {
    /// The forced part is `source·(f(edge) − f(response))/(response − edge)`. It vanishes at both ends, and solves the
    /// equation of `χ` because `f(y)″ = y·f(y)`.
    fn effect(&self, shape: impl Fn(&Real<A>) -> Shape<A>) -> Effect<A> {
        let (edge, response) = (shape(&self.edge).value, shape(&self.response).value);
        let mut quotient = (&edge - &response) / (&self.response - &self.edge);
        if !quotient.is_within(10) {
            // Near resonance, the mean value theorem serves instead.
            quotient = quotient.narrowed(&-shape(&self.edge.hull(&self.response).as_interval()).slope);
        }
        Effect { edge, forced: &self.source * quotient, response }
    }
}

/// `ψ` and `χ` at one place.
#[derive(Clone)]
struct Point<A> {
    edge: Real<A>,
    response: Real<A>,
}

impl<A: Arithmetic> Point<A> {
    fn margin(&self) -> Real<A> {
        &self.edge - &self.response
    }
}

pub(in crate::checker) struct PeriodicRay<A> {
    patches: [Patch<A>; 2],
    /// Where the good patch begins, where it ends, and where the next begins.
    interfaces: [Point<A>; 3],
}

impl<A: Arithmetic> PeriodicRay<A> {
    /// `pressure` is `γe·γ`. The error is whether a positive response exists.
    pub fn new(contest: &Contest<A>, minimum: &Minimum<A>, pressure: &Real<A>) -> Result<Self, Truth> {
        let (invader, native, k) = (&contest.rare, &contest.resident, &minimum.growth);
        let patches = [0, 1].map(|i| {
            let (length, capacity) =
                (&contest.lengths[i], if i == 0 { Real::int(1) } else { invader.capacity.clone() });
            Patch {
                edge: (k - capacity + &invader.suffering) * length.square() / &invader.diffusion[i],
                response: (k + &native.rate) * length.square() / &native.diffusion[i],
                source: &native.rate * pressure * length.square() / &native.diffusion[i],
                conductances: [&invader.diffusion[i] / length, &native.diffusion[i] / length],
            }
        });
        let fluxes = |shape: fn(&Real<A>) -> Shape<A>| {
            patches.each_ref().map(|patch| {
                let (slopes, [of_edge, of_response]) = (patch.effect(shape), &patch.conductances);
                Effect {
                    edge: slopes.edge * of_edge,
                    forced: slopes.forced * of_response,
                    response: slopes.response * of_response,
                }
            })
        };
        let ([far1, far2], [near1, near2]) = (fluxes(far_slope), fluxes(near_slope));
        let fall = (-&minimum.decay_rate * (&contest.lengths[0] + &contest.lengths[1])).exp();

        // At an interface the flux is continuous if its own value times the near slopes equals its neighbours' times the far ones.
        // Take ψ = 1 where the good patch begins. Its end then has the neighbours 1 and `fall`.
        let edge = (&far1.edge + &far2.edge * &fall) / (near1.edge + near2.edge);
        // For χ that gives two equations. The beginning has the end of this good patch and of the last as its neighbours.
        let (own, forced) = (near1.response + near2.response, near1.forced + near2.forced);
        let (from_end, from_beginning) =
            (&far1.response + &far2.response / &fall, far1.response + far2.response * &fall);
        let at_beginning = (&far1.forced + &far2.forced / &fall) * &edge - &forced;
        let at_end = far1.forced + far2.forced * &fall - forced * &edge;
        // Both sources are positive, so the solution is positive exactly if this is.
        let determinant = own.square() - &from_end * &from_beginning;
        if !determinant.is_positive().proved() {
            return Err(determinant.is_positive());
        }
        // Cramer's rule, for own·first − from_end·second = at_beginning and own·second − from_beginning·first = at_end.
        let first = (&own * &at_beginning + from_end * &at_end) / &determinant;
        let second = (own * at_end + from_beginning * at_beginning) / determinant;
        let next = Point { response: &first * &fall, edge: fall };
        let interfaces = [Point { edge: Real::int(1), response: first }, Point { edge, response: second }, next];
        Ok(Self { patches, interfaces })
    }

    /// `γe·φ2/φ1` where the good patch begins.
    pub fn ratio_at_beginning(&self) -> Real<A> {
        let [beginning, ..] = &self.interfaces;
        &beginning.response / &beginning.edge
    }

    /// `γe·φ2/φ1` where the good patch ends.
    pub fn ratio_at_end(&self) -> Real<A> {
        let [_, end, _] = &self.interfaces;
        &end.response / &end.edge
    }

    /// Whether `χ ≤ ψ` throughout both patches, given that it is so at the interfaces.
    pub fn holds_inside(&self) -> Truth {
        let inside = |i: usize| {
            let (patch, ends) = (&self.patches[i], [&self.interfaces[i], &self.interfaces[i + 1]]);
            // The margin w = ψ − χ solves w″ = response·w + sag·ψ. Without a sag, the maximum principle keeps it from turning negative.
            let sag = &patch.edge - &patch.response + &patch.source;
            match sag.is_positive() {
                Truth::False => Truth::True,
                _ => Interior { patch, ends, sag: sag.upper(), stretches: 0 }.holds(&Real::int(0), 0, ends),
            }
        };
        inside(0).and(inside(1))
    }
}

/// A patch in which the margin may sag between its ends.
struct Interior<'a, A> {
    patch: &'a Patch<A>,
    ends: [&'a Point<A>; 2],
    sag: Real<A>,
    stretches: u32,
}

impl<A: Arithmetic> Interior<'_, A> {
    fn at(&self, t: &Real<A>) -> Point<A> {
        let [left, right] = [1 - t, t.clone()].map(|t| self.patch.effect(|y| rising(y, &t)));
        let [first, last] = self.ends;
        Point {
            edge: &first.edge * left.edge + &last.edge * right.edge,
            response: &first.response * left.response
                + &last.response * right.response
                + &first.edge * left.forced
                + &last.edge * right.forced,
        }
    }

    /// On the stretch of length `2^−depth` from `start`, whose ends are given.
    fn holds(&mut self, start: &Real<A>, depth: u32, [first, last]: [&Point<A>; 2]) -> Truth {
        // A function lies within `bow` times its second derivative of its chord.
        let bow = Real::<A>::int(1).scaled(-3 - 2 * i64::from(depth));
        // Where `edge` is negative ψ is concave, and its greatest value Ψ is at most that at the ends plus |edge|·Ψ·bow.
        let room = 1 + self.patch.edge.min(&Real::int(0)) * &bow;
        let (highest, least) = (first.edge.max(&last.edge) / &room, first.margin().min(&last.margin()).lower());
        // The parabola that equals `least` at both ends, and has this second derivative, is a subsolution. So it lies below the margin.
        let bend = &self.patch.response * &least + &self.sag * highest;
        if room.is_positive().proved() && least.is_positive().proved() && (bend * bow).le(&least).proved() {
            return Truth::True;
        }
        self.stretches += 1;
        if depth == DEEPEST || self.stretches > MOST_STRETCHES || !budget::affords(3000) {
            return Truth::Unknown;
        }
        let place = start + Real::exactly(0.5, self.sag.bits()).scaled(-i64::from(depth));
        let middle = self.at(&place);
        if !middle.margin().is_positive().proved() {
            return Truth::from_proofs(false, middle.margin().is_negative().proved());
        }
        match self.holds(start, depth + 1, [first, &middle]) {
            Truth::False => Truth::False,
            before => before.and(self.holds(&place, depth + 1, [&middle, last])),
        }
    }
}
