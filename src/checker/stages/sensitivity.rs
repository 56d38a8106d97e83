//! The sensitivities and elasticities of the linear speed, for single numbers. See `theorems/stages`.
//!
//! The speed is least at `μ̄`, so its slope in any number is that of `Λ(μ̄)/μ̄` with `μ̄` held fixed.

use super::block::Block;
use super::classes::{reversed, upstream};
use super::guess::Guess;
use super::matrix::Matrix;
use super::perron::Trial;
use super::speed::Edge;
use crate::checker::claim::{Influence, Influences};
use crate::checker::dispersal::{KernelForm, number_slopes};
use crate::checker::number::{Enclosure, Interval, Real};

type Number = Real<Interval>;

/// The eigenvector of the class that holds the anchor, on every stage that the class leads to. It is 0 on the others.
///
/// Where one of those stages outruns the class at this decay rate, a new link from it would make the speed jump. They are then left undefined.
fn extended(matrix: &Matrix<Interval>, class: &[usize], anchor: usize) -> Option<Vec<Number>> {
    let on = |members: &[usize]| {
        let (own, mut guess) = (matrix.among(members), Guess::new(members.len(), 53));
        Trial::new(&own, &mut guess).vector(members.binary_search(&anchor).ok()?)
    };
    let reached = upstream(&reversed(&matrix.sources()), anchor);
    let mut vector = vec![Real::int(0); matrix.rows.len()];
    reached.iter().for_each(|stage| vector[*stage] = Real::undefined());
    let (members, values) = match on(&reached) {
        Some(values) => (&reached[..], values),
        None => (class, on(class)?),
    };
    members.iter().zip(values).for_each(|(stage, value)| vector[*stage] = value);
    Some(vector)
}

/// The speed never falls as an entry rises.
fn of_entry(slope: Number) -> Enclosure {
    slope.enclosure().meet(&Enclosure::ZERO.up_to(&Enclosure::INFINITY))
}

/// The sensitivities and the elasticities. The block has every stage, and the class has this speed at this finite decay rate.
pub(crate) fn influences(
    block: &Block<Interval>,
    class: &[usize],
    (kernel, text): (&KernelForm, &str),
    speed: &Number,
    decay_rate: &Number,
) -> Option<[Influences; 2]> {
    let generating = kernel.with(&[], 53).log_generating_inside(decay_rate).exp();
    let mode = Edge::new(block.among(class), kernel.with(&[], 53)).mode(&generating);
    let [right, left] = if class.len() == block.rows.len() {
        mode.vectors?
    } else {
        let (matrix, anchor) = (block.projection(&generating), class[mode.anchor]);
        [extended(&matrix, class, anchor)?, extended(&matrix.transposed(), class, anchor)?]
    };
    // The two vectors overlap only on the class.
    let overlap = Real::sum(&class.iter().map(|i| left[*i] * right[*i]).collect::<Vec<_>>());
    let unit = 1 / (overlap * mode.root * decay_rate);
    if !unit.is_defined() {
        return None;
    }
    let [mut sensitivity, mut elasticity] = [Influences::default(), Influences::default()];
    for (left, row) in left.iter().zip(&block.rows) {
        // A link between two stages counts only if the class leads to the one, and the other to the class.
        let slope = |right: &Number| match left.is_zero().proved() || right.is_zero().proved() {
            true => Real::int(0),
            false => left * right * unit,
        };
        let slopes: Vec<Number> = right.iter().map(slope).collect();
        let [mut stays, mut moves] = [(); 2].map(|()| vec![Enclosure::ZERO; slopes.len()]);
        for own in row {
            let share = |entry: Option<Number>, factor: &Number| {
                entry.map_or(Enclosure::ZERO, |entry| of_entry(slopes[own.from] * factor * entry / speed))
            };
            (stays[own.from], moves[own.from]) = (share(own.stays, &Real::int(1)), share(own.moves, &generating));
        }
        sensitivity.stays.push(slopes.iter().map(|slope| of_entry(*slope)).collect());
        sensitivity.moves.push(slopes.iter().map(|slope| of_entry(slope * generating)).collect());
        elasticity.stays.push(stays);
        elasticity.moves.push(moves);
    }
    let by_logarithm = mode.slope * generating / (mode.root * decay_rate);
    // At μ̄ the speed is Λ′, which is `by_logarithm` times μ·K′.
    for number in number_slopes(text, decay_rate, &(speed / by_logarithm))? {
        let slope = by_logarithm * number.slope;
        sensitivity.kernel.push(Influence { number: number.label.clone(), value: slope.enclosure() });
        elasticity.kernel.push(Influence { number: number.label, value: (slope * number.value / speed).enclosure() });
    }
    Some([sensitivity, elasticity])
}
