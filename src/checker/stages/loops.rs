//! With a bounded kernel, the limit of `Λ(μ)/μ`: the longest step, times the greatest share of dispersing steps in a loop of the life cycle.

use super::block::{Block, Transition, sum};
use super::perron;
use crate::checker::budget;
use crate::checker::number::{Arithmetic, Real};

/// A bound on the linear speed.
pub(super) struct Limit<A> {
    pub speed: Real<A>,
    /// Whether it is proved to be the linear speed itself.
    pub is_least: bool,
}

/// A loop with `moves` dispersing steps among `steps`, and a height for each stage.
struct Pace {
    moves: i64,
    steps: i64,
    heights: Vec<i64>,
}

impl Pace {
    /// Along any loop the heights cancel. So if no transition has a positive excess, no loop disperses more often than this pace.
    fn excess(&self, to: usize, from: usize, disperses: bool) -> i64 {
        i64::from(disperses) * self.steps - self.moves + self.heights[from] - self.heights[to]
    }
}

/// For a class whose kernel reaches no farther than `reach`, and puts `end_weight` on that one point.
pub(super) fn limit<A: Arithmetic>(block: &Block<A>, reach: &Real<A>, end_weight: &Real<A>) -> Limit<A> {
    // Without weight at the end, no loop that disperses sustains itself there.
    let pace = end_weight.is_positive().proved().then(|| fastest(block)).flatten();
    let is_fastest = |pace: &Pace| {
        let mut rows = block.rows.iter().enumerate();
        rows.all(|(to, row)| row.iter().all(|own| pace.excess(to, own.from, own.moves.is_some()) <= 0))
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
    Limit { speed: reach * pace.moves / pace.steps, is_least: sustains || reach.is_zero().proved() }
}

/// Karp's method. The caller checks the result.
fn fastest<A: Arithmetic>(block: &Block<A>) -> Option<Pace> {
    let count = block.rows.len();
    if block.rows.iter().enumerate().any(|(to, row)| row.iter().any(|own| own.from == to && own.moves.is_some())) {
        return Some(Pace { moves: 1, steps: 1, heights: vec![0; count] });
    }
    // The most dispersing steps on a path of each length to each stage.
    let (mut most, cost) = (vec![vec![0; count]], 2 * block.transitions().count() as u64);
    for length in 0..count {
        let longer = |own: &Transition<A>| most[length][own.from] + i64::from(own.moves.is_some());
        let next = block.rows.iter().map(|row| row.iter().map(longer).max()).collect::<Option<Vec<i64>>>();
        most.push(next.filter(|_| budget::affords(cost))?);
    }
    let by_share = |a: &(i64, i64), b: &(i64, i64)| (a.0 * b.1).cmp(&(b.0 * a.1));
    let share = |i: usize| (0..count).map(|k| (most[count][i] - most[k][i], (count - k) as i64)).min_by(by_share);
    let (moves, steps) = (0..count).filter_map(share).max_by(by_share)?;
    let height = |i: usize| (0..=count).map(|k| steps * most[k][i] - moves * k as i64).max();
    Some(Pace { moves, steps, heights: (0..count).map(height).collect::<Option<_>>()? })
}
