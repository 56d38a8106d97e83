//! Weights from a density that is smooth except at 0, by Taylor's theorem on short pieces of each cell.
//!
//! Places are counted in cells: the step `shift + s·h` has the place `s`, so the nodes are the whole numbers.

use super::distance::{Distance, Local};
use super::{Nodes, Number, Weights};
use crate::checker::budget;
use crate::checker::dispersal::{Density, Term};
use crate::checker::number::{Arithmetic, Interval, Real};

/// The share of a cell on either side of the origin where the density, which may be unbounded there, is not used.
const CORE: f64 = 1e-6;

/// For a term whose mass beyond `reach` is at most the share `rest`. Some of that may be left out.
pub(super) fn weights(
    density: &Density<Interval>,
    term: &Term<Interval>,
    nodes: Nodes,
    reach: &Number,
    rest: &Number,
) -> Option<Weights> {
    let exactly = |x: f64| Real::exactly(x, 53);
    let (distance, mut weights) = (Distance::new(density)?, Weights::zeros(nodes, reach, 1)?);
    // A cell in units of the scale, and the place of the origin.
    let (cell, origin) = (nodes.step / term.scale, -nodes.shift / nodes.step);
    let (before, after) = origin.0.ends()?;
    let (first, last) = (origin + (reach / nodes.step).hull(&-(reach / nodes.step))).0.ends()?;
    let (core, mut masses) = ([before - CORE, after + CORE], Vec::new());
    for (side, mut place, end) in [(-1.0, core[0], first), (1.0, core[1], last)] {
        let (sign, mut rule) = (side as i64, None);
        while side * place < side * end {
            if !budget::affords(900) {
                return None;
            }
            let fitting = distance.fitting_radius(((exactly(place) - origin).abs() * cell).0.estimate());
            let node = side * ((side * place).floor() + 1.0);
            let next = side * (side * place + 2.0 * fitting / cell.0.estimate()).min(side * node);
            let advances = side * place < side * next;
            if !advances {
                return None;
            }
            let (centre, radius) =
                ((exactly(place) + exactly(next)).scaled(-1), (exactly(next) - exactly(place)).abs().scaled(-1));
            let (y, r) = (sign * (centre - origin) * cell, radius * cell);
            if !(y - r).is_positive().proved() {
                return None;
            }
            let Local { value, slope, bend } = distance.local(&y, &r, &mut rule)?;
            let mass = (2 * r * (value + bend * r.square() / 6)).max(&Real::int(0));
            // The moment about the centre, outward and in cells. Of the value and the bend only their doubt counts, as t is odd.
            let doubt = (value - value.middle()) + (bend - bend.middle()) * r.square() / 4;
            let doubt = doubt.hull(&-doubt);
            let moment = radius * r * (2 * slope * r / 3 + doubt);
            // On this piece the hat of the outer node rises with the slope 1, and that of the inner node is the rest of 1.
            let inner = (sign * (exactly(node) - centre)) * mass - moment;
            let outer = (1 - sign * (exactly(node) - centre)) * mass + moment;
            weights.add(node as i64, term.weight * outer.max(&Real::int(0)))?;
            weights.add(node as i64 - sign, term.weight * inner.max(&Real::int(0)))?;
            masses.push(mass);
            place = next;
        }
    }
    // The core has whatever mass is left.
    let mass = (1 - Real::sum(&masses) - Real::int(0).hull(rest)).max(&Real::int(0));
    let places = exactly(core[0]).hull(&exactly(core[1]));
    for m in core[0].floor() as i64..=core[1].ceil() as i64 {
        weights.add(m, term.weight * mass * (1 - (m - places).abs()).max(&Real::int(0)))?;
    }
    Some(weights)
}
