//! Measurements on a widespread population, which has no front: how fast it grows, and where it settles.

use super::budget::{Allowance, Budget};
use super::pace::Pace;
use super::rate::Growth;
use super::world::{World, peaks};

/// The most work of one measurement.
const WORK: f64 = 6e6;

fn totals<const M: usize>(cells: &[[f64; M]]) -> [f64; M] {
    std::array::from_fn(|i| cells.iter().map(|cell| cell[i]).sum())
}

/// One period of the untouched state, with every class of the invader at this density.
pub(super) fn seeded<const M: usize>(world: &World<M>, density: f64) -> Vec<[f64; M]> {
    let mut cells = world.untouched.clone();
    cells.iter_mut().for_each(|cell| cell[..world.invaders].fill(density));
    cells
}

/// The growth rate of an invader that is scaled back to its first size after every two steps, or two rounds of turns.
/// If it is common enough to move the residents, `waits` gives them time to follow.
pub(super) fn growth<const M: usize>(
    world: &mut World<M>,
    mut cells: Vec<[f64; M]>,
    waits: bool,
    budget: &Budget,
) -> Growth<M> {
    let work = if waits { 0.1 * WORK } else { WORK } * (M as f64 / 12.0).clamp(1.0, 10.0);
    let (allowance, invaders, steps) = (budget.allow(work), world.invaders, 2 * world.stepper.turns());
    let size = |cells: &[[f64; M]]| totals(cells)[..invaders].iter().sum::<f64>();
    let (first_size, mut before) = (size(&cells), cells.clone());
    let (mut step, mut elapsed) = (world.usual_step(), 0.0);
    let mut found = Growth { rate: f64::NAN, bounds: [f64::NEG_INFINITY, f64::INFINITY], classes: [1.0; M] };
    while step > 1e-150 * world.usual_step() && allowance.spend(1.25 * steps as f64 * world.work(cells.len())).is_some()
    {
        before.copy_from_slice(&cells);
        (0..steps).for_each(|_| world.stepper.step(&mut cells, step));
        let (factor, [least, most]) = (size(&cells) / first_size, factors(&before, &cells, invaders, first_size));
        let jolt = if factor > 0.0 { factor.ln().abs().max(most.ln()) } else { f64::INFINITY };
        if world.is_continuous && jolt > 0.3 {
            cells.copy_from_slice(&before);
            step *= 0.25;
            continue;
        }
        if !(factor > 0.0 && factor.is_finite()) {
            break;
        }
        // Round-off blurs each factor.
        let bounds = [least.ln() - 1e-15, most.ln() + 1e-15].map(|log| log / (steps as f64 * step));
        let totals = totals(&cells);
        let classes = totals.map(|total| (total / totals[0]).clamp(1e-50, 1e50));
        found = Growth { rate: factor.ln() / (steps as f64 * step), bounds, classes };
        elapsed += steps as f64 * step;
        let is_longest = !world.is_continuous || step > 1e9 * world.step;
        let is_sharp = bounds[1] - bounds[0] <= 1e-5 * found.rate.abs() || is_longest && most - least < 1e-14;
        if is_sharp && (!waits || elapsed * found.rate.abs() > 5.0) {
            break;
        }
        cells.iter_mut().flat_map(|cell| &mut cell[..invaders]).for_each(|x| *x /= factor);
        if !is_longest && jolt < 0.1 {
            step *= 1.5;
        }
    }
    found
}

/// The least and the greatest factor by which an invader grew, leaving out those that are about to vanish from the doubles.
fn factors<const M: usize>(before: &[[f64; M]], after: &[[f64; M]], invaders: usize, size: f64) -> [f64; 2] {
    let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
    for (before, after) in before.iter().zip(after) {
        for i in (0..invaders).filter(|i| before[*i] > 1e-60 * size) {
            let factor = after[i] / before[i];
            (least, most) = (least.min(factor), most.max(factor));
        }
    }
    [least, most]
}

/// Follows one period of the habitat for as long as anything could change. Tells whether it came to rest.
pub(super) fn settle<const M: usize>(world: &mut World<M>, cells: &mut [[f64; M]], budget: &Budget) -> bool {
    let allowance =
        budget.allow(if cells.len() == 1 { 0.1 * WORK * (world.stepper.cost() / 10.0).clamp(1.0, 10.0) } else { WORK });
    let (start, residents) = (peaks(cells), world.residents());
    let mut pace = Pace::new(world, std::array::from_fn(|i| 1e-9 * start[i].max(residents[i])));
    let (mut elapsed, mut drift) = (0.0, f64::INFINITY);
    // Each round doubles the time, which shows a slow drift as well as a fast one.
    for _ in 0..34 {
        let before = cells.to_vec();
        let end = 2.0 * elapsed + 4.0 * world.usual_step();
        if run_until(world, cells, &mut pace, (&mut elapsed, end), &allowance).is_none() {
            break;
        }
        let now = peaks(cells);
        let moved = |i: usize| before.iter().zip(&*cells).map(|(a, b)| (a[i] - b[i]).abs()).fold(0.0, f64::max);
        drift = (0..M).map(|i| moved(i) / now[i].max(residents[i]).max(1e-300)).fold(0.0, f64::max);
        if !world.is_continuous && drift < 1e-12 {
            break;
        }
    }
    drift < 1e-4 && cells.as_flattened().iter().all(|x| x.is_finite())
}

fn run_until<const M: usize>(
    world: &mut World<M>,
    cells: &mut [[f64; M]],
    pace: &mut Pace<M>,
    (elapsed, end): (&mut f64, f64),
    allowance: &Allowance,
) -> Option<()> {
    while *elapsed < end {
        let stride = pace.advance(world, cells, world.step.max(0.25 * *elapsed), allowance)?;
        stride.change.is_finite().then_some(())?;
        *elapsed += stride.time;
    }
    Some(())
}
