//! What every model gives to an experiment: its scales, and a way to advance densities on a grid.

use super::looping::each;
use super::rate::Growth;
use crate::checker::problem::InputError;

/// Advances a row of cells, each with `M` densities. The first density is an invader's.
pub(super) trait Stepper<const M: usize> {
    /// The row starts at a place of symmetry and holds whole periods. In discrete time a step always takes 1.
    fn step(&mut self, cells: &mut [[f64; M]], time: f64);

    /// The work of one step on one cell, in the budget's units.
    fn cost(&self) -> f64;

    /// The work of one step however few the cells.
    fn overhead(&self) -> f64 {
        0.0
    }

    /// How many cells ahead of the leading edge one step can matter.
    fn margin(&self) -> usize {
        8
    }

    /// The steps after which stages that take turns are back in the same turn.
    fn turns(&self) -> usize {
        1
    }
}

/// How fine to make a world.
#[derive(Clone, Copy, Debug)]
pub(super) struct Resolution {
    pub spacing: f64,
    pub step: f64,
    /// Whether invaders that reach an end of the row die.
    pub lethal: bool,
}

impl Resolution {
    pub fn finer(self, factor: f64) -> Self {
        Self { spacing: self.spacing / factor, step: self.step / factor, ..self }
    }
}

/// A model on one grid.
pub(super) struct World<'a, const M: usize> {
    pub stepper: Box<dyn Stepper<M> + 'a>,
    /// How many of the components, from the first, are invaders.
    pub invaders: usize,
    /// The widths of the cells in one period. A uniform habitat has one.
    pub widths: Vec<f64>,
    /// The state before the invader comes, in those cells.
    pub untouched: Vec<[f64; M]>,
    /// Whether the grid holds the model exactly, as it does a lattice.
    pub is_exact: bool,
    /// Whether a step may take any time, rather than a generation or a year.
    pub is_continuous: bool,
    /// The least size of a resident. It matters for one that is absent until the invader comes.
    pub least_size: f64,
    /// The time step.
    pub step: f64,
}

impl<const M: usize> World<'_, M> {
    pub fn period(&self) -> f64 {
        self.widths.iter().sum()
    }

    /// The density against which a change in each resident is measured. It is 0 for the invaders.
    pub fn residents(&self) -> [f64; M] {
        let peaks = peaks(&self.untouched);
        std::array::from_fn(|i| if i < self.invaders { peaks[i] } else { peaks[i].max(self.least_size) })
    }

    /// The widest cell and the time step.
    pub fn grid(&self) -> (f64, f64) {
        (self.widths.iter().fold(0.0, |widest, width| width.max(widest)), self.step)
    }

    /// The time that a call of the stepper usually covers.
    pub fn usual_step(&self) -> f64 {
        if self.is_continuous { self.step } else { 1.0 }
    }

    /// The work of one step on so many cells, with the bookkeeping around it.
    pub fn work(&self, cells: usize) -> f64 {
        (self.stepper.cost() + 0.15) * (cells + 3) as f64 + self.stepper.overhead() + 3.0
    }

    /// The mean densities over one period.
    pub fn means(&self, period: &[[f64; M]]) -> [f64; M] {
        let total = |i: usize| period.iter().zip(&self.widths).map(|(cell, width)| cell[i] * width).sum::<f64>();
        std::array::from_fn(|i| total(i) / self.period())
    }
}

/// The greatest density of each component, whatever its sign.
pub(super) fn peaks<const M: usize>(cells: &[[f64; M]]) -> [f64; M] {
    let mut peaks = [0.0; M];
    each(cells.len(), |k| {
        each(M, |i| {
            if cells[k][i].abs() > peaks[i] {
                peaks[i] = cells[k][i].abs();
            }
        });
    });
    peaks
}

/// What a model knows of itself before anything has been measured. It is enough to follow a widespread population.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outline {
    /// A density of the invader's own order.
    pub density: f64,
    /// A density below which the invader should be too rare to affect its own growth.
    pub rare: f64,
    /// The time in which the invader changes by a factor of e, rare or not.
    pub time: f64,
    /// A grid that resolves the habitat.
    pub resolution: Resolution,
}

/// What has been measured in a widespread population.
pub(super) struct Survey<const M: usize> {
    /// The growth rate when rare. It is exactly 0 if it cannot be told from 0.
    pub growth_rate: f64,
    /// The mean densities that are expected behind the front. If the invader is not to establish, those of the release.
    pub behind: [f64; M],
}

/// What a typed system has learnt of itself in finding its units.
#[derive(Clone, Copy)]
pub(super) struct Known<const M: usize> {
    /// The state of an established population, if there is one.
    pub behind: Option<[f64; M]>,
    /// Whether the user asked for that state to be released.
    pub is_given: bool,
    /// Whether it withstands a small disturbance.
    pub is_stable: bool,
    /// The state in which the invader is commonest.
    pub peak: [f64; M],
    /// Which components can pass through 0.
    pub is_signed: [bool; M],
    /// The work that the formulas add to one step on one cell.
    pub cost: f64,
}

/// The scales of a front. They decide where the refinement of the grid starts, and when a run can be trusted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scales {
    /// The time in which the front moves by its own width.
    pub time: f64,
    /// How far a release that grows when rare reaches.
    pub foothold: f64,
    /// The coarsest grid worth running on. A model with nothing to integrate has an infinite step.
    pub spacing: f64,
    pub step: f64,
    /// The distance behind the front that can still affect it.
    pub memory: f64,
    /// The time before which the front may still be changing its kind.
    pub transient: f64,
    /// How many factors of e of the leading edge the window must hold, if the front is pulled.
    pub depth: f64,
    /// No front of an invader that grows when rare is slower than its leading edge. That speed, or 0 if it is not known.
    pub least_speed: f64,
    /// The share of the speed that may be left to the grid's error.
    pub aim: f64,
    /// How much finer than `spacing` and `step` the first grid is, if the settings fix neither.
    pub first_refinement: f64,
    /// Whether a resident's collapse has a front of its own, which may come to outrun the invader's as the grid gets finer.
    pub has_two_fronts: bool,
    /// Whether the front may accelerate, so that no window can follow it.
    pub fat_tailed: bool,
    /// Whether the invader's own steps lie on a lattice, whatever the others do.
    pub keeps_to_lattice: bool,
}

pub(super) trait Scenario<const M: usize> {
    fn components(&self) -> &'static [&'static str];

    fn outline(&self) -> Outline;

    fn known(&self) -> Option<Known<M>> {
        None
    }

    /// For an invader whose growth two steps cannot show: its stages may take turns, or it may vanish at once.
    fn growth_when_rare(&self) -> Option<Growth<M>> {
        None
    }

    /// An error if doubles cannot hold them together.
    fn scales(&self, survey: &Survey<M>) -> Result<Scales, InputError>;

    /// `None` if the grid would be too large.
    fn world(&self, resolution: Resolution) -> Option<World<'_, M>>;
}

/// The most cells in a row.
pub(super) const MOST_CELLS: usize = 200_000;

/// Cells with very many densities take as much memory in a shorter row.
pub(super) fn most_cells(densities: usize) -> usize {
    MOST_CELLS * 24 / densities.max(24)
}

/// The usual [`Scales::aim`].
pub(super) const USUAL_AIM: f64 = 2.5e-3;

/// Densities below this share of [`Outline::density`] are set to 0.
pub(super) const NOTHING: f64 = 1e-200;

/// The greatest ratio of two rates at which round-off leaves the slower one intact.
pub(super) const MOST_STIFFNESS: f64 = 1e11;

pub(super) fn too_extreme() -> InputError {
    InputError::general(
        "the model's scales are undefined or too extreme to simulate in doubles; check the formula, or bring the scales closer together",
    )
}

pub(super) fn too_many_cells() -> InputError {
    InputError::about(
        "dx",
        "gives too many cells for this problem's scales; set a larger one, or bring the scales closer together",
    )
}
