//! The growth rate of a rare strain at the steady state of the other, in a patchy habitat.
//!
//! A flat resident gives a closed form. Otherwise sub- and supersolutions enclose the resident, and a
//! positive test function encloses the principal eigenvalue. `theorems/patchy-growth` has the proof.

use super::hill::{Gap, Hill};
use crate::checker::budget;
use crate::checker::claim::{Grounds, GrowthBounds, LemmaId, Measured};
use crate::checker::number::{Arithmetic, Interval, Real, Truth};
use crate::checker::poly::Bernstein;

/// Pieces on one side of the interface.
const MOST_PIECES: usize = 5000;

#[derive(Clone)]
pub(crate) struct Strain<A> {
    /// In patch 1 and patch 2.
    pub diffusion: [Real<A>; 2],
    pub rate: Real<A>,
    /// In patch 2. It is 1 in patch 1.
    pub capacity: Real<A>,
    /// The other strain's effect on this one.
    pub suffering: Real<A>,
}

/// A growth rate, and the lemmas that enclose it.
pub(super) struct GrowthRate<A> {
    pub value: Real<A>,
    pub grounds: Grounds,
}

pub(crate) struct Contest<A> {
    pub lengths: [Real<A>; 2],
    pub rare: Strain<A>,
    pub resident: Strain<A>,
}

impl<A: Arithmetic> Contest<A> {
    pub fn reversed(&self) -> Self {
        Self { lengths: self.lengths.clone(), rare: self.resident.clone(), resident: self.rare.clone() }
    }

    pub fn has_flat_resident(&self) -> Truth {
        self.resident.capacity.equals(&Real::int(1))
    }

    /// The rare strain's equation if the resident had this density everywhere.
    pub(super) fn among(&self, density: &Real<A>) -> Hill<A> {
        let Strain { diffusion, rate, capacity, suffering } = &self.rare;
        Hill {
            lengths: self.lengths.clone(),
            diffusion: diffusion.clone(),
            growth: rate * (1 - suffering * density),
            handicap: rate * (1 - capacity),
        }
    }

    /// `(1 − γ)l1 + (G2 − γ·g2)l2`: the total growth in a period, if the resident were at capacity everywhere.
    pub fn mean_growth(&self) -> Real<A> {
        let Strain { capacity, suffering, .. } = &self.rare;
        (1 - suffering) * &self.lengths[0] + (capacity - suffering * &self.resident.capacity) * &self.lengths[1]
    }

    /// For a resident that has a positive steady state. That lies between its two capacities, and above 0.
    pub(super) fn growth_rate(&self, evidence: Option<&GrowthBounds>) -> GrowthRate<A> {
        let (least, mut grounds) = (self.among(&Real::int(1)).eigenvalue(Gap::AsGiven), Grounds::default());
        grounds.add_lemma(LemmaId::PatchyFlat);
        if self.has_flat_resident().proved() {
            return GrowthRate { value: least, grounds };
        }
        grounds.add_lemma(LemmaId::PatchyMonotone);
        // The growth rate falls as the resident rises, and a constant taken off the resident adds r·γ times as much to it.
        let relief = &self.rare.rate * &self.rare.suffering * (1 - self.resident.capacity.max(&Real::int(0)));
        let rough = least.hull(&(&least + relief));
        let checked = evidence.and_then(|evidence| {
            let (proved, [lo, hi]) = (budget::sparing(|| self.quick().enclose(evidence))?, evidence.bounds);
            let claimed = Real(Interval::new(lo, hi));
            (claimed.is_defined() && claimed.enclosure().contains(&proved.enclosure()))
                .then(|| Real(A::from_precise(&claimed.precise().0)))
        });
        let Some(checked) = checked else { return GrowthRate { value: rough, grounds } };
        grounds.add_lemma(LemmaId::PatchyGrowth);
        GrowthRate { value: rough.narrowed(&checked), grounds }
    }

    /// More precision narrows a closed form, and does nothing for splines.
    pub(super) fn measured(&self, rate: &Real<A>) -> Measured {
        Measured { sharp: self.has_flat_resident().proved(), ..rate.into() }
    }

    /// The same contest in 53-bit intervals, in which splines are checked.
    pub(super) fn quick(&self) -> Contest<Interval> {
        let quick = |x: &Real<A>| Real(x.0.precise().interval());
        let strain = |strain: &Strain<A>| Strain {
            diffusion: strain.diffusion.each_ref().map(quick),
            rate: quick(&strain.rate),
            capacity: quick(&strain.capacity),
            suffering: quick(&strain.suffering),
        };
        Contest {
            lengths: self.lengths.each_ref().map(quick),
            rare: strain(&self.rare),
            resident: strain(&self.resident),
        }
    }
}

/// A stretch of one patch, on which the rare strain's local growth rate `r(G − γn)` is proved to lie between two polynomials.
#[derive(Clone)]
pub(crate) struct Ground {
    pub length: Real<Interval>,
    /// The rare strain's.
    pub diffusion: Real<Interval>,
    /// The lower polynomial, then the upper.
    pub local_growth: [Bernstein<Interval>; 2],
}

impl Ground {
    /// The values of `(D·φ′)′/φ` plus the local growth rate, for a positive `φ` with the tilt `p = D·φ′/φ`. The first is `p′ + p²/D`.
    pub fn growth_of(&self, tilt: &Bernstein<Interval>) -> Real<Interval> {
        let spreading =
            tilt.derivative().scaled(&(1 / self.length)).plus(tilt.times(tilt).scaled(&(1 / self.diffusion)));
        let [least, greatest] = self.local_growth.each_ref().map(|local| spreading.clone().plus(local.clone()).range());
        least.hull(&greatest)
    }
}

/// The control points of a piece that starts where the one before ended.
pub(super) fn control(first: f64, rest: [f64; 6]) -> Vec<Real<Interval>> {
    [first].into_iter().chain(rest).map(|x| Real::exactly(x, 53)).collect()
}

/// A piece's value at its end, which is its last control point.
pub(super) fn end_value([.., last]: [f64; 6]) -> f64 {
    last
}

impl Contest<Interval> {
    /// The bounds on the growth rate that the splines prove, or `None` if a condition on them fails.
    ///
    /// The tilt is zero at both centres, so `φ` is periodic once it is reflected there. The principal eigenvalue lies among its growth rates.
    pub fn enclose(&self, evidence: &GrowthBounds) -> Option<Real<Interval>> {
        let mut rates = Vec::new();
        for (side, grounds) in self.grounds(evidence)?.iter().enumerate() {
            let mut joint = direction(side) * evidence.interface.tilt;
            for (ground, piece) in grounds.iter().zip(&evidence.sides[side]) {
                rates.push(ground.growth_of(&Bernstein::from_control(&control(joint, piece.tilt))));
                joint = end_value(piece.tilt);
            }
            if joint != 0.0 {
                return None;
            }
        }
        rates.into_iter().reduce(|all, own| all.hull(&own)).filter(Real::is_defined)
    }

    /// The pieces of each patch, from the interface to its centre, if the spline `n` is proved to enclose the resident.
    ///
    /// For that, `U = (1 + δ)n + η > 0` must be a supersolution and `w = (1 − δ)n − η` a subsolution of `(d·n′)′ + r·n(g − n) = 0`.
    pub fn grounds(&self, evidence: &GrowthBounds) -> Option<[Vec<Ground>; 2]> {
        Some([self.grounds_of_side(evidence, 0)?, self.grounds_of_side(evidence, 1)?])
    }

    fn grounds_of_side(&self, evidence: &GrowthBounds, side: usize) -> Option<Vec<Ground>> {
        let (exactly, pieces) = (|x: f64| Real::<Interval>::exactly(x, 53), &evidence.sides[side]);
        // The spline must reach the centre, and be level there, so that its reflection has a continuous flux.
        if pieces.len() > MOST_PIECES
            || !pieces.last().is_some_and(|last| last.end == 1.0 && end_value(last.flux) == 0.0)
        {
            return None;
        }
        let capacity = |strain: &Strain<Interval>| if side == 0 { Real::int(1) } else { strain.capacity };
        let (delta, eta) = (exactly(evidence.slack.relative), exactly(evidence.slack.absolute));
        let mut grounds = Vec::new();
        let (mut start, mut density, mut joint) =
            (0.0, exactly(evidence.interface.density), direction(side) * evidence.interface.flux);
        for piece in pieces {
            if start >= piece.end || !budget::affords(5000) {
                return None;
            }
            let (length, flux) =
                ((exactly(piece.end) - exactly(start)) * self.lengths[side].scaled(-1), control(joint, piece.flux));
            // n is the integral of flux/d, so its value and flux are continuous whatever the parameters.
            // The control points of an integral of degree 7 rise by a seventh of each of the integrand's.
            let mut points = vec![density];
            for step in &flux {
                density = density + step * length / (7 * self.resident.diffusion[side]);
                points.push(density);
            }
            let (n, bend) =
                (Bernstein::from_control(&points), Bernstein::from_control(&flux).derivative().scaled(&(1 / length)));
            // The sign 1 gives U, whose residual may not be positive, and −1 gives w, whose residual may not be negative.
            let local_growth_at = |sign: i64| {
                let (factor, rate) = (1 + sign * delta, self.resident.rate);
                let bound = n.affine(&factor, sign * eta);
                let residual =
                    bend.scaled(&factor).plus(bound.times(&bound.affine(&-rate, rate * capacity(&self.resident))));
                let is_bound = residual.scaled(&Real::int(-sign)).is_nonnegative(6)
                    && (sign < 0 || bound.range().is_positive().proved());
                is_bound.then(|| {
                    bound.affine(&(-self.rare.rate * self.rare.suffering), self.rare.rate * capacity(&self.rare))
                })
            };
            // The more residents, the less growth: U gives the lower bound.
            let local_growth = [local_growth_at(1)?, local_growth_at(-1)?];
            grounds.push(Ground { length, diffusion: self.rare.diffusion[side], local_growth });
            (start, joint) = (piece.end, end_value(piece.flux));
        }
        Some(grounds)
    }
}

/// Derivatives at the interface are given towards the centre of patch 2.
fn direction(side: usize) -> f64 {
    if side == 0 { -1.0 } else { 1.0 }
}
