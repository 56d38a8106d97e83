//! Settles in exact fractions whether a class has a growth factor of exactly 1.

use super::classes::places;
use super::life_cycle::{End, LifeCycle};
use crate::checker::budget;
use crate::checker::number::{Rational, Span};

/// For stages that all lead to each other. `false` proves nothing.
pub(super) fn is_neutral(life_cycle: &LifeCycle, members: &[usize], spans: &[Span], end: End) -> bool {
    let (count, places) = (members.len(), places(life_cycle.links.len(), members));
    // The rows of 1 − stays − moves.
    let mut rows = vec![vec![Rational::ZERO; count]; count];
    for (i, stage) in members.iter().enumerate() {
        rows[i][i] = Rational::ONE;
        for link in &life_cycle.links[*stage] {
            if budget::is_spent() {
                return false;
            } else if let Some(j) = places[link.from] {
                rows[i][j] = &(&rows[i][j] - link.stays.at(spans, end)) - link.moves.at(spans, end);
            }
        }
    }
    // If every column of the matrix sums to 1, the vector of ones is a positive left eigenvector.
    let is_balanced =
        |j: usize| !budget::is_spent() && rows.iter().fold(Rational::ZERO, |sum, row| &sum + &row[j]).is_zero();
    (0..count).all(is_balanced) || ends_in_zero(rows)
}

/// The root is 1 exactly if elimination meets only positive pivots, and then 0. The last stage goes first, which keeps a Leslie matrix sparse.
fn ends_in_zero(mut rows: Vec<Vec<Rational>>) -> bool {
    while let Some(pivot_row) = rows.pop() {
        let last = rows.len();
        if last == 0 {
            return pivot_row[0].is_zero();
        } else if pivot_row[last].sign().is_le() {
            return false;
        }
        for row in rows.iter_mut().filter(|row| !row[last].is_zero()) {
            let Some(factor) = row[last].checked_div(&pivot_row[last]) else { return false };
            for j in (0..last).filter(|j| !pivot_row[*j].is_zero()) {
                if budget::is_spent() {
                    return false;
                }
                row[j] = &row[j] - &(&factor * &pivot_row[j]);
            }
        }
    }
    false
}
