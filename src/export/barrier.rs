//! A barrier of the evidence as Coq's data, with the hints that its checker needs.

use super::term::{list, rational};
use crate::checker::claim::{BarrierPiece, BarrierProfile, ComponentProfile};
use crate::checker::number::{Interval, Rational, Real};
use crate::checker::poly::Bernstein;

/// Past this power of `s`, Coq's check of the end ahead can take minutes.
pub(super) const MOST_POWER: u32 = 2000;

/// Stands in for a barrier that a claim needs and the evidence lacks. Coq rejects it.
const MISSING: &str = "{| speed := Up 0; length_unit := None; knots := []; decay_length := 1; components := [] |}";

/// Its sign, and the rest of its bits, which fit in one of Coq's machine integers.
fn double(x: f64) -> String {
    format!("({} {:#x})", if x.is_sign_negative() { "Down" } else { "Up" }, x.abs().to_bits())
}

/// Every power of `s` in its end.
pub(super) fn powers(profile: &BarrierProfile) -> impl Iterator<Item = u32> {
    let tails = profile.components.iter().filter_map(|own| own.ahead.as_ref());
    tails.flat_map(|tail| tail.corrections.iter().map(|term| term.0).chain([tail.power]))
}

/// A displacement of 1 changes each species' density by its scale.
pub(super) fn written(profile: Option<&BarrierProfile>, scales: &[Rational]) -> String {
    // Pieces without knots, or components without species, have no translation.
    let is_whole = |profile: &&BarrierProfile| {
        profile.components.len() <= scales.len()
            && profile.components.iter().all(|own| own.pieces.len() <= profile.knots.len().saturating_sub(1))
    };
    let Some(profile) = profile.filter(is_whole) else { return MISSING.into() };
    let component = |(own, scale): (&ComponentProfile, &Rational)| {
        let piece = |piece: &BarrierPiece| format!("\n      Piece {}", <[f64; 7]>::from(*piece).map(double).join(" "));
        let corrections = own.ahead.iter().flat_map(|tail| &tail.corrections);
        format!(
            "\n    {{| scale := {}; level_behind := {}; power := {}; corrections := {}; own_pieces := {} |}}",
            rational(scale),
            double(own.behind),
            own.ahead.as_ref().map_or(0, |tail| tail.power),
            list(corrections.map(|(power, size)| format!("({power}%nat, {})", double(*size)))),
            list(own.pieces.iter().map(piece)),
        )
    };
    format!(
        "{{|\n  speed := {};\n  length_unit := {};\n  knots := {};\n  decay_length := {};\n  components := {}\n|}}",
        double(profile.speed),
        profile.unit.map_or("None".into(), |unit| format!("Some {}", double(unit))),
        list(profile.knots.iter().copied().map(double)),
        profile.decay_length.unwrap_or(1).max(1),
        list(profile.components.iter().zip(scales).map(component)),
    )
}

/// A close bound on a component's displacement.
pub(super) fn highest(profile: &BarrierProfile, place: usize) -> Option<Rational> {
    let (own, exactly) = (profile.components.get(place)?, |x: f64| Real::<Interval>::exactly(x, 53));
    let (mut first, mut most) = (exactly(own.behind), exactly(own.behind));
    for (piece, ends) in own.pieces.iter().zip(profile.knots.windows(2)) {
        let (reach, last) = ((exactly(ends[1]) - exactly(ends[0])) / 7, exactly(piece.last_value));
        let [a, b, c, d] = piece.inner.map(exactly);
        let points = [
            first,
            first + reach * exactly(piece.first_slope),
            a,
            b,
            c,
            d,
            last - reach * exactly(piece.last_slope),
            last,
        ];
        if !points.iter().all(|point| point.le(&most).proved()) {
            most = most.max(&Bernstein::from_control(&points).ceiling(6));
        }
        first = last;
    }
    let corrections = own.ahead.iter().flat_map(|tail| &tail.corrections);
    most.max(&corrections.fold(first, |sum, term| sum + exactly(term.1.max(0.0)))).enclosure().hi()
}
