//! Time steps that are watched. One that changes the densities too much is taken back, so that no jolt can wipe them out.

use super::budget::Allowance;
use super::looping::each;
use super::world::World;

/// The most that a step may change a density, as a share of that component's peak.
const MOST_CHANGE: f64 = 0.4;

pub(super) struct Pace<const M: usize> {
    /// The time that the next step will try to cover.
    next: f64,
    /// A change is measured against the component's peak, or against this if it is more. Infinity leaves one unwatched.
    pub least: [f64; M],
    before: Vec<[f64; M]>,
}

/// A step that was kept.
pub(super) struct Stride {
    pub time: f64,
    /// The greatest change, as a share of the peak.
    pub change: f64,
}

impl<const M: usize> Pace<M> {
    pub fn new(world: &World<M>, least: [f64; M]) -> Self {
        Self { next: world.usual_step(), least, before: Vec::new() }
    }

    /// One step, which in continuous time covers at most `longest`. `None` if the work runs out.
    /// Densities that have left the doubles give an infinite change.
    pub fn advance(
        &mut self,
        world: &mut World<M>,
        cells: &mut [[f64; M]],
        longest: f64,
        allowance: &Allowance,
    ) -> Option<Stride> {
        self.before.clear();
        self.before.extend_from_slice(cells);
        let mut time = if world.is_continuous { self.next.min(longest) } else { 1.0 };
        loop {
            allowance.spend(world.work(cells.len()))?;
            world.stepper.step(cells, time);
            let change = self.change(cells);
            if change <= MOST_CHANGE || !world.is_continuous || time < 1e-150 * world.step {
                self.next = if change < 0.45 * MOST_CHANGE { 2.0 * time } else { time };
                return Some(Stride {
                    time,
                    change: if world.is_continuous && change > MOST_CHANGE { f64::INFINITY } else { change },
                });
            }
            cells.copy_from_slice(&self.before);
            time *= 0.5;
        }
    }

    fn change(&self, cells: &[[f64; M]]) -> f64 {
        let (mut greatest, mut totals, mut peaks) = ([0.0; M], [0.0; M], [0.0; M]);
        let before = &self.before[..cells.len()];
        each(cells.len(), |k| {
            each(M, |i| {
                let (change, size) = ((cells[k][i] - before[k][i]).abs(), before[k][i].abs());
                totals[i] += change;
                greatest[i] = if change > greatest[i] { change } else { greatest[i] };
                peaks[i] = if size > peaks[i] { size } else { peaks[i] };
            });
        });
        if !totals.iter().sum::<f64>().is_finite() {
            return f64::INFINITY;
        }
        (0..M).map(|i| greatest[i] / peaks[i].max(self.least[i]).max(1e-300)).fold(0.0, f64::max)
    }
}
