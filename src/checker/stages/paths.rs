//! The heaviest loop of a graph with whole weights, and heights that level it. Callers check the result, or only guess with it.

use crate::checker::budget;

/// A link to a stage.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub from: usize,
    pub weight: i64,
}

/// The greatest mean weight of a loop is `total/length`. A height is the greatest weight of a path from a stage of that loop,
/// where each step weighs `length·weight − total`.
pub(super) struct Pace {
    pub total: i64,
    pub length: i64,
    pub heights: Vec<i64>,
}

/// Karp's method, for stages that all lead to each other. Each row lists the steps to one stage. `None` if a weight exceeds 2^40.
pub(super) fn heaviest(rows: &[Vec<Step>]) -> Option<Pace> {
    let (count, cost) = (rows.len(), rows.iter().map(|row| 10 + 2 * row.len() as u64).sum());
    if rows.iter().flatten().any(|step| step.weight.unsigned_abs() > 1 << 40) {
        return None;
    }
    // For each length, the heaviest path to each stage, with the stage before it.
    let mut paths = vec![vec![(0, 0); count]];
    for length in 0..count {
        let longer = |step: &Step| (paths[length][step.from].0 + step.weight, step.from);
        let next = rows.iter().map(|row| row.iter().map(longer).max()).collect::<Option<Vec<_>>>();
        paths.push(next.filter(|_| budget::affords(cost))?);
    }
    let by_mean = |a: &(i64, i64, usize), b: &(i64, i64, usize)| (a.0 * b.1).cmp(&(b.0 * a.1));
    let mean =
        |i: usize| (0..count).map(|k| (paths[count][i].0 - paths[k][i].0, (count - k) as i64, i)).min_by(by_mean);
    let (total, length, mut stage) = (0..count).filter_map(mean).max_by(by_mean)?;
    // The first stage that this path meets twice, on the way back, lies on such a loop.
    let mut is_met = vec![false; count];
    for path in paths[1..].iter().rev() {
        if std::mem::replace(&mut is_met[stage], true) {
            break;
        }
        stage = path[stage].1;
    }
    let mut heights = vec![None; count];
    heights[stage] = Some(0);
    for _ in 0..count {
        let through = |step: &Step| Some(heights[step.from]? + length * step.weight - total);
        let next: Vec<_> =
            rows.iter().zip(&heights).map(|(row, own)| row.iter().filter_map(through).max().max(*own)).collect();
        if next == heights || !budget::affords(cost) {
            break;
        }
        heights = next;
    }
    Some(Pace { total, length, heights: heights.into_iter().collect::<Option<_>>()? })
}
