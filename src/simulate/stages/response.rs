//! How a rare population's growth answers to a factor on `moves`. Crowding is such a factor, and so is the kernel's on a leading edge.
//!
//! It is interpolated, and only sizes the grid and the window.

use super::perron::{Perron, Projection};
use crate::simulate::budget::Budget;
use crate::simulate::edge::{depth, slowest_decay};
use crate::simulate::kernel::{Cut, Dispersal};
use crate::simulate::life_cycle::Edge;

/// Logarithms of the factor. The growth rate is convex in them, and ever straighter.
const NODES: [f64; 14] = [0.0, 0.1, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 9.0, 13.0, 20.0, 30.0];

/// The growth rate at each of the [`NODES`].
pub struct Response(Vec<f64>);

impl Response {
    /// `None` if the work runs out.
    pub fn new(projection: &Projection, rare: &Perron, budget: &Budget) -> Option<Self> {
        let (mut rates, mut last) = (vec![rare.root.ln()], None);
        for node in &NODES[1..] {
            let perron = projection.perron(node.exp(), 1e-7, last.as_ref().or(Some(rare)), budget)?;
            rates.push(perron.root.ln());
            last = Some(perron);
        }
        Some(Self(rates))
    }

    /// The growth rate at the logarithm of a factor that is 1 or more: a cubic through the nearest nodes, or a line past the last.
    pub fn growth(&self, log: f64) -> f64 {
        let (rates, last) = (&self.0, NODES.len() - 1);
        if log >= NODES[last] {
            return rates[last]
                + (log - NODES[last]) * (rates[last] - rates[last - 1]) / (NODES[last] - NODES[last - 1]);
        }
        let first = NODES.partition_point(|node| *node <= log).saturating_sub(2).min(last - 3);
        let weight = |i: usize| -> f64 {
            (first..first + 4).filter(|j| *j != i).map(|j| (log - NODES[j]) / (NODES[i] - NODES[j])).product()
        };
        (first..first + 4).map(|i| rates[i] * weight(i)).sum()
    }

    /// How often a lineage disperses in one step of time.
    pub fn frequency(&self, log: f64) -> f64 {
        ((self.growth(log + 0.1) - self.growth(log)) / 0.1).clamp(1e-6, 1.0)
    }

    /// The leading edge at the logarithm of a factor. `None` if nothing grows there, or the kernel reaches too many times its width.
    pub fn edge(&self, log: f64, kernel: &Dispersal, stretch: f64, budget: &Budget) -> Option<Edge> {
        let growth = Some(self.growth(log)).filter(|growth| *growth > 0.0)?;
        let (cell, guess) =
            (kernel.width / 8.0, (2.0 * (growth / self.frequency(log)).min(25.0)).sqrt() / kernel.width);
        let weights = kernel.on_grid(cell, Cut { stretch, distance: 50.0 * cell, lumps: false }, budget)?;
        budget.spend(30.0 * weights.len() as f64)?;
        let rate = |mu: f64| {
            let far = weights.iter().enumerate().skip(1).filter(|entry| *entry.1 > 0.0);
            let gain = far.map(|(k, weight)| 4.0 * weight * (0.5 * mu * cell * k as f64).sinh().powi(2));
            self.growth(log + gain.sum::<f64>().ln_1p())
        };
        // A bounded kernel may have no slowest shape.
        let steepest = 4.0 * guess.max(1.5 / kernel.width);
        let mu = slowest_decay([1e-5 * guess, steepest], rate);
        let speed = rate(mu) / mu;
        // The cells and the interpolation may have added some percent.
        let least_speed = if mu < 0.4 * steepest { 0.95 * speed } else { 0.0 };
        Some(Edge { length: 1.0 / mu, speed, least_speed, depth: depth(mu, rate) })
    }
}
