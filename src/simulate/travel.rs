//! One run on one grid: a window that follows the front.

use super::fit::{asymptotic_speed, mean_speed};
use super::world::{MOST_CELLS, Scales, World};
use super::{Fate, Measurement, Profile, Settings};

/// The cells kept for a front that accelerates.
const FAT_CELLS: usize = 2000;

/// What to release, and when to stop.
pub(super) struct Plan<'a> {
    pub scales: Scales,
    pub settings: &'a Settings,
    /// The invader's classes in balance, relative to the first. A release out of balance would start with a stiff jolt.
    pub classes: Vec<f64>,
    pub release: f64,
    /// The invader's density that marks the front.
    pub level: f64,
    /// Whether a very small population grows.
    pub grows: bool,
}

pub(super) struct Journey<const M: usize> {
    pub fate: Fate,
    pub speed: Option<Measurement>,
    /// Whether the densities jumped or left the doubles, so that the step was too long.
    pub unstable: bool,
    pub positions: Vec<(f64, f64)>,
    pub profiles: Vec<Profile>,
    /// The rearmost period that the invader holds. A lattice kernel may leave others empty.
    pub rear: Vec<[f64; M]>,
}

struct Window<'a, 'b, const M: usize> {
    world: &'a mut World<'b, M>,
    cells: Vec<[f64; M]>,
    /// Periods that have been left behind.
    dropped: usize,
    period: f64,
    time: f64,
}

impl<const M: usize> Window<'_, '_, M> {
    fn count(&self) -> usize {
        self.world.widths.len()
    }

    /// The mean of the invader over a period of the window.
    fn mean(&self, period: usize) -> f64 {
        self.cells[period * self.count()..]
            .iter()
            .zip(&self.world.widths)
            .map(|(cell, width)| cell[0] * width)
            .sum::<f64>()
            / self.period
    }

    /// Adds untouched periods until the last cells are untouched too. `None` if the window grows too large.
    fn extend(&mut self, plan: &Plan) -> Option<()> {
        let (count, margin) = (self.count(), self.world.stepper.margin());
        let edge = plan.level * (-plan.scales.depth).exp();
        let touched = |k: usize| {
            let (cell, untouched) = (&self.cells[k], &self.world.untouched[k % count]);
            cell[0] > edge || plan.classes.len() < M && (cell[M - 1] - untouched[M - 1]).abs() > 1e-4
        };
        let last = if plan.scales.fat_tailed {
            FAT_CELLS.saturating_sub(margin)
        } else {
            (0..self.cells.len()).rev().find(|k| touched(*k)).unwrap_or(0)
        };
        let wanted = if plan.scales.fat_tailed { FAT_CELLS } else { last + margin };
        (wanted <= MOST_CELLS).then_some(())?;
        while self.cells.len() < wanted {
            self.cells.extend_from_slice(&self.world.untouched);
        }
        Some(())
    }

    /// The length that the invader fills, with densities above the level counted as full. It moves smoothly across cells.
    fn filled(&self, level: f64) -> f64 {
        let last_full = self
            .cells
            .iter()
            .rposition(|cell| cell[0] >= level)
            .unwrap_or(0)
            .saturating_sub(self.world.stepper.margin());
        (self.dropped + last_full) as f64 * self.period
            + self.period / level * self.cells[last_full..].iter().map(|cell| cell[0].min(level)).sum::<f64>()
    }

    /// The distance in which the leading edge falls by a factor of e, measured over eight decades.
    fn decay_length(&self, level: f64) -> f64 {
        let last_above = |density: f64| self.cells.iter().rposition(|cell| cell[0] > density).unwrap_or(0) as f64;
        (last_above(1e-9 * level) - last_above(0.1 * level)).max(1.0) * self.period / self.count() as f64 / 18.4
    }

    fn profile(&self) -> Profile {
        let edges = self.world.widths.iter().cycle().take(self.cells.len());
        let places = edges
            .scan(self.dropped as f64 * self.period, |edge, width| {
                Some(std::mem::replace(edge, *edge + width) + 0.5 * width)
            })
            .collect();
        Profile {
            time: self.time,
            places,
            densities: (0..M).map(|i| self.cells.iter().map(|cell| cell[i]).collect()).collect(),
        }
    }
}

/// Runs until the speed has settled, the release has died out, or `work` is used up.
pub(super) fn travel<const M: usize>(world: &mut World<M>, plan: &Plan, work: &mut f64) -> Journey<M> {
    let (period, count) = (world.widths.iter().sum::<f64>(), world.widths.len());
    let mut journey = Journey {
        fate: Fate::Inconclusive,
        speed: None,
        unstable: false,
        positions: Vec::new(),
        profiles: Vec::new(),
        rear: Vec::new(),
    };
    let mut window = Window { cells: Vec::new(), world, dropped: 0, period, time: 0.0 };
    // The release covers a few decay lengths, but in a patchy habitat no more than a good patch, unless those are small.
    let reach =
        if count > 1 && period > plan.scales.length { window.world.widths[0] } else { 2.0 * plan.scales.length }
            .max(2.0 * window.world.widths[0]);
    let periods = ((reach / period).ceil() as usize).min(MOST_CELLS / count / 4);
    window.cells = window.world.untouched.repeat(periods.max(1));
    let released = window.profile().places.iter().take_while(|x| **x < reach).count();
    window.cells[..released]
        .iter_mut()
        .for_each(|cell| cell.iter_mut().zip(&plan.classes).for_each(|(x, ratio)| *x = plan.release * ratio));

    let (mut steps, mut stride, mut next_check, mut reached) = (0_usize, 1, 20, (0, 0.0));
    let (behind, start_work) = (plan.settings.domain.unwrap_or(plan.scales.memory), *work);
    while *work > 0.0 && window.extend(plan).is_some() {
        if steps % stride == 0 {
            journey.profiles.push(window.profile());
            if journey.profiles.len() > 10 {
                journey.profiles = journey.profiles.drain(..).step_by(2).collect();
                stride *= 2;
            }
        }
        let step = window.world.stepper.step(&mut window.cells);
        (window.time, steps) = (window.time + step, steps + 1);
        *work -= window.world.stepper.cost() * (window.cells.len() + 8) as f64;
        let front = if count == 1 {
            window.filled(plan.level)
        } else {
            arrivals(&window, plan.level, step, &mut reached, &mut journey.positions)
        };
        if count == 1 {
            journey.positions.push((window.time, front));
        }
        let spare = (((front - behind) / period).max(0.0) as usize)
            .saturating_sub(window.dropped)
            .min(window.cells.len() / count - 1);
        if !plan.scales.fat_tailed && spare * count >= 8 {
            window.cells.drain(..spare * count);
            window.dropped += spare;
        }
        let is_over = plan.settings.duration.is_some_and(|duration| window.time >= duration * (1.0 - 1e-9));
        if steps >= next_check || is_over || *work <= 0.0 || plan.scales.fat_tailed {
            next_check = steps + steps / 6;
            let travelled = front / window.decay_length(plan.level);
            plan.settings.progress.tell(
                plan.settings
                    .duration
                    .map_or(travelled / 200.0, |duration| window.time / duration)
                    .max(1.0 - *work / start_work),
            );
            if judge(&window, plan, travelled, &mut journey)
                && (plan.settings.duration.is_none() || journey.fate != Fate::Spreads)
                || is_over
            {
                break;
            }
        }
    }
    journey.profiles.retain(|profile| profile.time < 0.93 * window.time);
    journey.profiles.push(window.profile());
    let rear = (0..window.cells.len() / count).find(|period| window.mean(*period) >= plan.level).unwrap_or(0);
    journey.rear = window.cells[rear * count..][..count].to_vec();
    journey
}

/// A pulsating front is timed at the same point of each period: when the period's mean passes the level. Returns the front's place.
fn arrivals<const M: usize>(
    window: &Window<M>,
    level: f64,
    step: f64,
    (next, before): &mut (usize, f64),
    positions: &mut Vec<(f64, f64)>,
) -> f64 {
    let mean = |period: usize| {
        if (period - window.dropped + 1) * window.count() <= window.cells.len() {
            window.mean(period - window.dropped)
        } else {
            0.0
        }
    };
    let mut timed = true;
    while mean(*next) >= level {
        if std::mem::take(&mut timed) && *before > 0.0 {
            positions.push((
                window.time - step * (mean(*next) / level).ln() / (mean(*next) / *before).ln(),
                (*next as f64 + 0.5) * window.period,
            ));
        }
        *next += 1;
    }
    *before = mean(*next);
    *next as f64 * window.period
}

/// Updates the journey's fate, and tells whether the run can end. The front has travelled so many decay lengths.
fn judge<const M: usize>(window: &Window<M>, plan: &Plan, travelled: f64, journey: &mut Journey<M>) -> bool {
    let invaders = || window.cells.iter().map(|cell| cell[0]);
    let (peak, positions) = (invaders().fold(0.0, f64::max), &journey.positions);
    journey.unstable = !window.cells.as_flattened().iter().sum::<f64>().is_finite()
        || plan.grows && (peak == 0.0 || peak > 1e4 * plan.level.max(plan.release));
    if journey.unstable {
        (journey.fate, journey.speed) = (Fate::Inconclusive, None);
        return true;
    }
    if !plan.grows && peak < 0.5 * plan.release {
        journey.fate = if peak < 0.2 * plan.release { Fate::DiesOut } else { Fate::Inconclusive };
        return peak < 1e-6 * plan.release || journey.fate == Fate::DiesOut && window.time > 2000.0 * plan.scales.time;
    }
    if plan.scales.fat_tailed {
        let speeds = [(0.4, 0.6), (0.6, 0.8), (0.8, 1.0)].map(|(from, to)| mean_speed(positions, from, to));
        journey.fate = if 0.0 < speeds[0] && 1.1 * speeds[0] < speeds[1] && 1.1 * speeds[1] < speeds[2] {
            Fate::Accelerates
        } else {
            Fate::Inconclusive
        };
        return window.cells[FAT_CELLS / 3][0] >= plan.level;
    }
    journey.speed = asymptotic_speed(positions).filter(|speed| speed.value >= -speed.error && peak >= plan.level);
    journey.fate = if journey.speed.is_some() { Fate::Spreads } else { Fate::Inconclusive };
    journey.speed.is_some_and(|speed| {
        // On a lattice the position ripples slowly, which a short run would take for a steady speed.
        let enough = positions.len()
            >= if window.count() > 1 {
                16
            } else if window.world.is_exact {
                500
            } else {
                50
            };
        enough
            && window.time >= plan.scales.transient
            && (travelled > 1.1 * plan.scales.depth || speed.value == 0.0)
            && speed.error <= speed.value * if travelled > 1500.0 { 3e-3 } else { 1.2e-3 }
    })
}
