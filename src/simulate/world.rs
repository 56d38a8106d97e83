//! What every model gives to an experiment: its scales, and a way to advance densities on a grid.

/// Advances a row of cells, each with `M` densities. The first density is an invader's.
pub(super) trait Stepper<const M: usize> {
    /// The row starts at a place of symmetry and holds whole periods. Returns the time that passed.
    fn step(&mut self, cells: &mut [[f64; M]]) -> f64;

    /// The work of one step on one cell, in units of about 30 ns.
    fn cost(&self) -> f64;

    /// How many cells ahead of the leading edge one step can matter.
    fn margin(&self) -> usize {
        8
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

/// A model on one grid.
pub(super) struct World<'a, const M: usize> {
    pub stepper: Box<dyn Stepper<M> + 'a>,
    /// The widths of the cells in one period. A uniform habitat has one.
    pub widths: Vec<f64>,
    /// The state before the invader comes, in those cells.
    pub untouched: Vec<[f64; M]>,
    /// Whether the grid holds the model exactly, as it does a lattice.
    pub is_exact: bool,
    /// The time step.
    pub step: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Scales {
    /// The distance and the time in which the leading edge grows by a factor of e.
    pub length: f64,
    pub time: f64,
    /// The coarsest grid worth running on.
    pub spacing: f64,
    pub step: f64,
    /// The distance behind the front that can still affect it.
    pub memory: f64,
    /// The time before which the front may still be changing its kind.
    pub transient: f64,
    /// How many factors of e of the leading edge the window must hold.
    pub depth: f64,
    /// A density of the invader's own order.
    pub density: f64,
    /// Whether the front may accelerate, so that no window can follow it.
    pub fat_tailed: bool,
}

pub(super) trait Scenario<const M: usize> {
    fn components(&self) -> &'static [&'static str];

    /// How many of the components, from the first, are invaders.
    fn invaders(&self) -> usize;

    fn scales(&self) -> Scales;

    /// The scales, revised once the growth rate of a rare invader has been measured.
    fn revised(&self, scales: Scales, _growth_rate: f64) -> Scales {
        scales
    }

    /// `None` if the grid would be too large.
    fn world(&self, resolution: Resolution) -> Option<World<'_, M>>;
}

/// The most cells in a row or a kernel.
pub(super) const MOST_CELLS: usize = 400_000;

/// Where `cost` is least among `centre·2^(k/4)`, for `k` within ±`reach`.
pub(super) fn cheapest(centre: f64, reach: i32, cost: impl Fn(f64) -> f64) -> f64 {
    let candidates = (-reach..=reach).map(|k| centre * (f64::from(k) / 4.0).exp2()).map(|x| (x, cost(x)));
    candidates
        .filter(|candidate| candidate.1.is_finite())
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(centre, |best| best.0)
}

/// The depth of leading edge whose loss slows a pulled front by under 0.1%, where `rate(μ)` is the growth rate of `e^(−μx)`.
/// The more sharply the rate bends near the decay rate `mu`, the deeper the edge that carries the front.
pub(super) fn depth(mu: f64, rate: impl Fn(f64) -> f64) -> f64 {
    let bend = |k: i32| {
        let [below, at, above] = [k - 1, k, k + 1].map(|k| rate(mu * (1.0 + 0.02 * f64::from(k))));
        (below - 2.0 * at + above) / (4e-4 * at)
    };
    (USUAL_DEPTH * (-5..=5).map(bend).filter(|bend| bend.is_finite()).fold(1.0, f64::max).sqrt()).min(430.0)
}

pub(super) const USUAL_DEPTH: f64 = 65.0;

/// Steps a row until it stops changing, or the work allowed is done.
pub(super) fn settle<const M: usize>(stepper: &mut dyn Stepper<M>, cells: &mut [[f64; M]], work: f64) {
    for _ in 0..(work / (stepper.cost() * (cells.len() + 4) as f64 * 16.0)) as usize + 1 {
        let before = cells.to_vec();
        (0..16).for_each(|_| _ = stepper.step(cells));
        if cells
            .iter()
            .flatten()
            .zip(before.iter().flatten())
            .all(|(now, was)| (now - was).abs() <= 1e-9 * now.abs() || now < was && *now < 1e-12)
        {
            return;
        }
    }
}
