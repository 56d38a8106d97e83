//! The terms of a typed recursion in doubles, and how they carry a small addition to the invader.

use super::budget::Budget;
use super::census::{Census, no_edge};
use super::edge::{depth, slowest_decay};
use super::kernel::{Cut, Dispersal, enough_stretch, lattice};
use super::matrix::{Matrix, perron_root};
use super::program::Program;
use super::world::too_extreme;
use crate::checker::problem::{InputError, Problem};

/// The most work of sizing the grid. It is not taken from the runs, so that a small effort leads to no refusal.
const EFFORT: f64 = 0.2;

/// All that a species gains in one generation through one kernel.
pub(super) struct Flow {
    /// Its species' place in a cell.
    pub component: usize,
    /// `None` if it stays put.
    pub kernel: Option<Dispersal>,
    program: Program,
    /// Whether it is taken less its value ahead, as in `1 − disperse(K, exp(−u))`. Those values sum to 0.
    is_offset: bool,
}

impl Flow {
    #[inline(always)]
    pub fn value(&self, state: &[f64]) -> f64 {
        if self.is_offset { self.program.change(state) } else { self.program.value(state) }
    }

    /// The work of a value.
    pub fn cost(&self) -> f64 {
        0.2 + 0.6 * self.program.cost()
    }
}

/// States are in the user's order and units, and matrices in those of a cell.
pub(super) struct LifeCycle {
    pub flows: Vec<Flow>,
    /// The spacing of a lattice that carries everything, and of one that carries the invader's steps.
    pub lattice: Option<f64>,
    pub own_lattice: Option<f64>,
    /// The widest kernel of the invader's class.
    pub width: f64,
    /// The factor on the reach of the invader's thin tails at which cutting them off no longer slows it.
    pub stretch: f64,
    /// The species of the invader's class, with their units.
    class: Vec<(usize, f64)>,
    budget: Budget,
}

/// The leading edge of an invader that grows as it does in some state.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub length: f64,
    pub speed: f64,
    /// The speed less what the cells may have added to it, or 0 if a steeper edge might be slower.
    pub least_speed: f64,
    pub depth: f64,
}

impl LifeCycle {
    /// `order` holds the species in each component of a cell.
    pub fn new(problem: &Problem, ahead: &[f64], census: &Census, order: &[usize]) -> Result<Self, InputError> {
        let species = &problem.system().ok_or_else(too_extreme)?.species;
        let (mut flows, mut forms, mut own_forms) = (Vec::new(), Vec::new(), Vec::new());
        for (component, i) in order.iter().enumerate() {
            let key = format!("{}_next", species[*i].name);
            for term in &species[*i].terms {
                let form = term.kernel.map(|place| &problem.kernels()[place]);
                let kernel = form.map(|form| Dispersal::new(&key, form)).transpose()?.filter(|own| own.width > 0.0);
                let program = Program::new(&term.growth.expr.with_points(problem.spans()), ahead)?;
                forms.extend(form.cloned());
                own_forms.extend(form.filter(|_| component < census.class.len()).cloned());
                let is_offset = ahead[*i] == 0.0 && program.value(ahead) != 0.0;
                flows.push(Flow { component, kernel, program, is_offset });
            }
        }
        let mut cycle = Self {
            flows,
            lattice: lattice(&forms).filter(|_| !forms.iter().any(|form| form.may_have_density())),
            own_lattice: lattice(&own_forms),
            width: 0.0,
            stretch: 1.0,
            class: census.class.iter().map(|i| (*i, census.units[*i])).collect(),
            budget: Budget::new(EFFORT),
        };
        cycle.width = cycle.own_kernels().map(|kernel| kernel.width).fold(0.0, f64::max);
        cycle.check(ahead)?;
        if cycle.growth(ahead).ok_or_else(too_far)? > 0.0 && !cycle.is_fat_tailed() {
            cycle.stretch = cycle.enough_stretch(ahead).ok_or_else(too_far)?;
        }
        Ok(cycle)
    }

    fn check(&self, ahead: &[f64]) -> Result<(), InputError> {
        if self.width == 0.0 {
            return Err(InputError::about("invader", "has no stage that disperses, so it has no front to simulate"));
        }
        if self.own_flows().any(|flow| self.slopes(flow, ahead).iter().any(|slope| *slope < -1e-12)) {
            return Err(no_edge());
        }
        // An infinite slope is left out at the state ahead, and shows just beside it.
        let mut rare = ahead.to_vec();
        self.class.iter().for_each(|(i, unit)| rare[*i] = 1e-100 * unit);
        let [at, beside] = [ahead, &rare[..]].map(|state| self.growth(state).map_or(f64::NAN, f64::exp));
        if at < 1e11 && (beside - at).abs() <= 1e-6 * (1.0 + at) {
            return Ok(());
        }
        Err(InputError::about("invader", "changes too fast or too abruptly when rare to simulate in doubles"))
    }

    /// The flows into the invader's class.
    fn own_flows(&self) -> impl Iterator<Item = &Flow> {
        self.flows.iter().filter(|flow| flow.component < self.class.len())
    }

    fn own_kernels(&self) -> impl Iterator<Item = &Dispersal> {
        self.own_flows().filter_map(|flow| flow.kernel.as_ref())
    }

    pub fn is_fat_tailed(&self) -> bool {
        self.own_kernels().any(|kernel| kernel.fat_tailed)
    }

    /// Whether a fat tail carries even a rare invader.
    pub fn has_fat_edge(&self, ahead: &[f64]) -> bool {
        let mut fat = self.own_flows().filter(|flow| flow.kernel.as_ref().is_some_and(|kernel| kernel.fat_tailed));
        fat.any(|flow| self.slopes(flow, ahead).iter().any(|slope| *slope > 0.0))
    }

    /// The derivatives of a flow into the class, by each member.
    fn slopes(&self, flow: &Flow, state: &[f64]) -> Vec<f64> {
        let mut slopes = vec![0.0; state.len()];
        flow.program.value_and_slopes(state, &mut slopes);
        self.class.iter().map(|(i, unit)| slopes[*i] * unit / self.class[flow.component].1).collect()
    }

    /// Those of every flow into the class. `None` if the work runs out.
    fn all_slopes(&self, state: &[f64]) -> Option<Matrix> {
        self.budget.spend(self.own_flows().map(|flow| 4.0 + flow.program.cost()).sum())?;
        Some(self.own_flows().map(|flow| self.slopes(flow, state)).collect())
    }

    /// The sum of the positive slopes, with a factor on each flow.
    fn summed(&self, slopes: &Matrix, factor: impl Fn(usize) -> f64) -> Matrix {
        let mut matrix = vec![vec![0.0; self.class.len()]; self.class.len()];
        for (k, (flow, slopes)) in self.own_flows().zip(slopes).enumerate() {
            let (factor, entries) = (factor(k), matrix[flow.component].iter_mut().zip(slopes));
            entries.filter(|entry| *entry.1 > 0.0).for_each(|(entry, slope)| *entry += factor * slope);
        }
        matrix
    }

    /// What one generation makes of a small, widespread addition to the class in this state.
    pub fn projection(&self, state: &[f64]) -> Option<Matrix> {
        Some(self.summed(&self.all_slopes(state)?, |_| 1.0))
    }

    /// The growth rate of that addition. It is −∞ if nothing of it is left.
    pub fn growth(&self, state: &[f64]) -> Option<f64> {
        self.projection(state).map(|matrix| log_root(&matrix))
    }

    /// `None` if the invader does not grow in this state, or a kernel reaches too many times the width.
    pub fn edge(&self, state: &[f64], stretch: f64) -> Option<Edge> {
        let (slopes, growth) = (self.all_slopes(state)?, self.growth(state).filter(|growth| *growth > 0.0)?);
        let (cell, guess) = (self.width / 8.0, (2.0 * growth.min(25.0)).sqrt() / self.width);
        let cut = Cut { stretch, distance: 50.0 * cell, lumps: false };
        let on_grid = |flow: &Flow| match &flow.kernel {
            Some(kernel) => kernel.on_grid(cell, cut, &self.budget),
            None => Some(vec![1.0]),
        };
        let weights = self.own_flows().map(on_grid).collect::<Option<Vec<_>>>()?;
        self.budget.spend(30.0 * weights.iter().map(Vec::len).sum::<usize>() as f64)?;
        let rate = |mu: f64| {
            log_root(&self.summed(&slopes, |flow| {
                let far = weights[flow].iter().enumerate().skip(1).filter(|entry| *entry.1 > 0.0);
                1.0 + far.map(|(k, weight)| 4.0 * weight * (0.5 * mu * cell * k as f64).sinh().powi(2)).sum::<f64>()
            }))
        };
        // A bounded kernel may have no slowest shape.
        let steepest = 4.0 * guess.max(1.5 / self.width);
        let mu = slowest_decay([1e-5 * guess, steepest], rate);
        let speed = rate(mu) / mu;
        let least_speed = if mu < 0.4 * steepest { (speed - mu * cell * cell / 8.0).max(0.0) } else { 0.0 };
        Some(Edge { length: 1.0 / mu, speed, least_speed, depth: depth(mu, rate) })
    }

    fn enough_stretch(&self, ahead: &[f64]) -> Option<f64> {
        enough_stretch(|stretch: f64| self.edge(ahead, stretch).map(|edge| edge.speed))
    }
}

/// The logarithm of the Perron root, of a matrix that may have overflowed.
fn log_root(matrix: &Matrix) -> f64 {
    if matrix.iter().flatten().all(|entry| *entry < 1e300) { perron_root(matrix).ln() } else { f64::INFINITY }
}

pub(super) fn too_far() -> InputError {
    InputError::about("invader", "has rare long steps that reach too far beyond its usual ones to simulate on one grid")
}
