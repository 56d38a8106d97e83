//! With a bounded kernel, the limit of `Λ(μ)/μ`: the longest step, times the greatest share of dispersing steps in a loop of the life cycle.

use super::block::{Block, Transition, sum};
use super::paths::{Pace, Step, heaviest};
use super::perron;
use crate::checker::number::{Arithmetic, Real};

/// A bound on the linear speed.
pub(super) struct Limit<A> {
    pub speed: Real<A>,
    /// Whether it is proved to be the linear speed itself.
    pub is_least: bool,
}

impl Pace {
    /// Along any loop the heights cancel. So if no transition has a positive excess, no loop disperses more often than this pace.
    fn excess(&self, to: usize, from: usize, disperses: bool) -> i64 {
        i64::from(disperses) * self.length - self.total + self.heights[from] - self.heights[to]
    }
}

/// For a class whose kernel reaches no farther than `reach`, and puts `end_weight` on that one point.
pub(super) fn limit<A: Arithmetic>(block: &Block<A>, reach: &Real<A>, end_weight: &Real<A>) -> Limit<A> {
    // Without weight at the end, no loop that disperses sustains itself there.
    let pace = end_weight.is_positive().proved().then(|| fastest(block)).flatten();
    let is_fastest = |pace: &Pace| {
        let mut rows = block.rows.iter().enumerate();
        pace.length > 0
            && rows.all(|(to, row)| row.iter().all(|own| pace.excess(to, own.from, own.moves.is_some()) <= 0))
    };
    let Some(pace) = pace.filter(is_fastest) else {
        return Limit { speed: reach.clone(), is_least: reach.is_zero().proved() };
    };
    // k̄(μ) ≥ end_weight·exp(μ·reach). Scaled by the heights, the transitions of no excess then give Λ(μ) ≥ μ·speed + ln(their radius).
    let critical = block.matrix(|to, own| {
        let stays = own.stays.clone().filter(|_| pace.excess(to, own.from, false) == 0);
        let moves = own.moves.as_ref().filter(|_| pace.excess(to, own.from, true) == 0);
        sum(stays, moves.map(|moves| moves * end_weight))
    });
    let sustains = perron::roots(&critical, block.bits).iter().any(|(_, root)| Real::int(1).le(root).proved());
    Limit { speed: reach * pace.total / pace.length, is_least: sustains || reach.is_zero().proved() }
}

/// The pace of the loop that disperses most often.
fn fastest<A: Arithmetic>(block: &Block<A>) -> Option<Pace> {
    if block.rows.iter().enumerate().any(|(to, row)| row.iter().any(|own| own.from == to && own.moves.is_some())) {
        return Some(Pace { total: 1, length: 1, heights: vec![0; block.rows.len()] });
    }
    let step = |own: &Transition<A>| Step { from: own.from, weight: own.moves.is_some().into() };
    heaviest(&block.rows.iter().map(|row| row.iter().map(step).collect()).collect::<Vec<_>>())
}
