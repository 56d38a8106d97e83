//! The stretch of habitat that is kept around a front, and where the front is in it.

use super::outcome::Profile;
use super::plan::Plan;
use super::world::{World, most_cells};

/// The cells kept for a front that accelerates.
pub(super) const FAT_CELLS: usize = 2000;

pub(super) struct Window<'a, 'b, const M: usize> {
    pub world: &'a mut World<'b, M>,
    pub cells: Vec<[f64; M]>,
    pub time: f64,
    /// The cells of the release site.
    pub released: usize,
    /// Periods that have been left behind. It is negative once the window has retreated past 0.
    dropped: isize,
    period: f64,
    /// The greatest untouched density of each component.
    residents: [f64; M],
    /// In a patchy habitat: the next period to be reached, and its mean density one step ago.
    awaited: (usize, f64),
}

impl<'a, 'b, const M: usize> Window<'a, 'b, M> {
    /// Makes the release, on two cells at least. `None` if it takes too many.
    pub fn new(world: &'a mut World<'b, M>, plan: &Plan<M>) -> Option<Self> {
        let (period, count) = (world.period(), world.widths.len());
        let reach = plan.reach.max(2.0 * world.widths[0]);
        let periods = (reach / period).ceil().max(1.0);
        (periods * count as f64 <= most_cells(M) as f64).then_some(())?;
        let (cells, residents) = (world.untouched.repeat(periods as usize), world.residents());
        let changed = if plan.displaces { M } else { world.invaders };
        let mut window =
            Self { world, cells, time: 0.0, released: 0, dropped: 0, period, residents, awaited: (0, 0.0) };
        window.released = window.places().take_while(|x| *x < reach).count();
        for cell in &mut window.cells[..window.released] {
            cell[..changed].copy_from_slice(&plan.release[..changed]);
        }
        Some(window)
    }

    /// The cells in a period.
    pub fn count(&self) -> usize {
        self.world.widths.len()
    }

    /// How far the release site reaches on this grid.
    pub fn reach(&self) -> f64 {
        self.world.widths.iter().cycle().take(self.released).sum()
    }

    /// The mean of the invader over a period, counted from the release site. It is 0 beyond the window.
    fn mean(&self, period: usize) -> f64 {
        self.mean_within(period.saturating_add_signed(-self.dropped))
    }

    /// The same, counted from the rear of the window.
    fn mean_within(&self, period: usize) -> f64 {
        let cells = self.cells.get(period * self.count()..).unwrap_or_default();
        cells.iter().zip(&self.world.widths).map(|(cell, width)| cell[0] * width).sum::<f64>() / self.period
    }

    /// Adds untouched periods until the last cells hold less than `edge` of the invader, and undisturbed residents.
    /// `None` if the window grows too large.
    pub fn extend(&mut self, edge: f64, plan: &Plan<M>) -> Option<()> {
        let touched = |k: &usize| {
            let (cell, untouched) = (&self.cells[*k], &self.world.untouched[k % self.count()]);
            cell[0] > edge
                || (self.world.invaders..M).any(|i| (cell[i] - untouched[i]).abs() > 1e-4 * self.residents[i].max(1e-6))
        };
        let wanted = match plan.scales.fat_tailed {
            true => FAT_CELLS,
            false => (0..self.cells.len()).rev().find(touched).unwrap_or(0) + self.world.stepper.margin(),
        };
        (wanted <= most_cells(M)).then_some(())?;
        if plan.fills_half_line {
            self.cells.truncate(wanted + 8);
        }
        while self.cells.len() < wanted {
            self.cells.extend_from_slice(&self.world.untouched);
        }
        Some(())
    }

    /// Leaves behind the periods that end before this place.
    pub fn forget(&mut self, place: f64) {
        let behind = ((place / self.period).floor() - self.dropped as f64).max(0.0) as usize;
        let spare = behind.min(self.cells.len() / self.count() - 1);
        if spare * self.count() >= 8 {
            self.cells.drain(..spare * self.count());
            self.dropped += spare as isize;
        }
    }

    /// Follows a retreating front in a uniform habitat: adds cells in this state until the window reaches back to this place.
    pub fn reach_back(&mut self, place: f64, state: [f64; M]) {
        let missing = ((self.dropped as f64 - place / self.period).max(0.0) as usize).min(self.cells.len());
        self.cells.splice(..0, std::iter::repeat_n(state, missing));
        self.dropped -= missing as isize;
    }

    /// The front's place after a step of this length, and a time and place to record if there is one.
    pub fn front(&mut self, level: f64, step: f64) -> (f64, Option<(f64, f64)>) {
        if self.count() > 1 {
            return self.arrival(level, step);
        }
        let place = self.filled(level);
        // Stages that take turns make the front ripple, so it is timed in one turn only.
        let turns = self.world.stepper.turns();
        (place, (turns == 1 || self.time % turns as f64 == 0.0).then_some((self.time, place)))
    }

    /// The length that the invader fills, with densities above the level counted as full. It moves smoothly across cells.
    fn filled(&self, level: f64) -> f64 {
        // One pass from the far end sums the leading edge and finds where it stops.
        let (mut stop, mut edge) = (self.cells.len(), 0.0);
        while stop > 0 && self.cells[stop - 1][0] < level {
            stop -= 1;
            edge += self.cells[stop][0];
        }
        let start = stop.saturating_sub(1 + self.world.stepper.margin());
        let rest = self.cells[start..stop].iter().fold(edge, |sum, cell| sum + cell[0].min(level));
        (self.dropped as f64 + start as f64 + rest / level) * self.period
    }

    /// A pulsating front is timed at the same point of each period: when the period's mean passes the level.
    fn arrival(&mut self, level: f64, step: f64) -> (f64, Option<(f64, f64)>) {
        let (mut next, before) = self.awaited;
        let now = self.mean(next);
        let arrival = (now >= level && before > 0.0)
            .then(|| (self.time - step * (now / level).ln() / (now / before).ln(), (next as f64 + 0.5) * self.period));
        while self.mean(next) >= level {
            next += 1;
        }
        self.awaited = (next, self.mean(next));
        (next as f64 * self.period, arrival)
    }

    /// The distance in which the leading edge falls by a factor of e, measured over eight decades.
    pub fn decay_length(&self, level: f64) -> f64 {
        let last_above = |density: f64| self.cells.iter().rposition(|cell| cell[0] > density).unwrap_or(0) as f64;
        (last_above(1e-9 * level) - last_above(0.1 * level)).max(1.0) * self.period / self.count() as f64 / 18.4
    }

    /// Whether most residents are still there where the invader reaches this level.
    pub fn meets_residents(&self, level: f64) -> bool {
        let front = self.cells.iter().rfind(|cell| cell[0] >= level);
        front.is_some_and(|cell| (self.world.invaders..M).all(|i| cell[i] >= 0.5 * self.residents[i]))
    }

    /// Whether the residents are as they were before the release.
    pub fn has_recovered(&self) -> bool {
        let mut pairs = self.cells.iter().zip(self.world.untouched.iter().cycle());
        pairs.all(|(cell, untouched)| {
            (self.world.invaders..M).all(|i| (cell[i] - untouched[i]).abs() <= 1e-3 * self.residents[i].max(1e-6))
        })
    }

    /// The rearmost period that the invader holds. A lattice kernel may leave others empty.
    pub fn rear(&self, level: f64) -> Vec<[f64; M]> {
        let rear = (0..self.cells.len() / self.count()).find(|period| self.mean_within(*period) >= level);
        self.cells[rear.unwrap_or(0) * self.count()..][..self.count()].to_vec()
    }

    fn places(&self) -> impl Iterator<Item = f64> {
        let widths = self.world.widths.iter().cycle().take(self.cells.len());
        widths.scan(self.dropped as f64 * self.period, |edge, width| {
            Some(std::mem::replace(edge, *edge + width) + 0.5 * width)
        })
    }

    pub fn profile(&self) -> Profile {
        let densities = (0..M).map(|i| self.cells.iter().map(|cell| cell[i]).collect()).collect();
        Profile { time: self.time, places: self.places().collect(), densities }
    }
}
