//! One step of a stage matrix on a grid. A cell holds the total of the invader's class, and then each stage.

use super::crowding::Crowding;
use super::invader::Invader;
use super::sparse::{LANES, Lanes, Sparse};
use crate::simulate::convolution::{Beyond, disperse};
use crate::simulate::looping::each;
use crate::simulate::world::{NOTHING, Stepper};

/// What a step needs that is the same on every grid.
pub struct Transitions<'a> {
    pub invader: &'a Invader,
    crowding: &'a Crowding,
    /// The density that a cell counts as 1.
    pub unit: f64,
    /// `moves` is `scatter·gather`, and only the rows of `gather` are dispersed.
    scatter: Sparse,
    gather: Sparse,
    /// The stages that anything disperses from.
    parents: Vec<usize>,
}

impl<'a> Transitions<'a> {
    pub fn new(invader: &'a Invader, crowding: &'a Crowding, unit: f64) -> Self {
        let [scatter, gather] = invader.all.moves.factors();
        let columns = gather.transposed(invader.order.len()).0;
        let parents = (0..columns.len()).filter(|stage| !columns[*stage].is_empty()).collect();
        Self { invader, crowding, unit, scatter, gather, parents }
    }

    /// The work of one step in one cell, but for dispersal. Half of a window is too empty for crowding to tell.
    pub fn cost(&self) -> f64 {
        self.product_cost() + 0.5 * self.parents.len() as f64 * self.crowding.cost()
    }

    /// The work of the products in one cell.
    fn product_cost(&self) -> f64 {
        let links = self.invader.all.stays.count() + self.scatter.count() + self.gather.count();
        0.005 * links as f64 + 0.1 * (self.invader.order.len() + self.gather.0.len()) as f64
    }
}

pub struct Projecting<'a> {
    transitions: &'a Transitions<'a>,
    weights: Vec<f64>,
    ends: [Beyond; 2],
    costs: [f64; 2],
    /// For each row of `gather`, what is on its way in each cell.
    travellers: Vec<Vec<f64>>,
    padded: Vec<f64>,
    /// Some neighbouring cells: their stages before and after the step, and their travellers.
    lanes: [Vec<Lanes>; 3],
}

impl<'a> Projecting<'a> {
    pub fn new(transitions: &'a Transitions<'a>, weights: Vec<f64>, is_lethal: bool) -> Self {
        let (stages, routes) = (transitions.invader.order.len(), transitions.gather.0.len());
        let terms = (routes * weights.iter().filter(|weight| **weight > 0.0).count()) as f64;
        let cost = transitions.cost() + terms / 100.0;
        let overhead = LANES as f64 * transitions.product_cost() + routes as f64 * (2.0 + 0.3 * weights.len() as f64);
        Self {
            transitions,
            weights,
            ends: [if is_lethal { Beyond::Nothing } else { Beyond::Mirror }; 2],
            costs: [cost, overhead],
            travellers: vec![Vec::new(); routes],
            padded: Vec::new(),
            lanes: [stages, stages, routes].map(|count| vec![[0.0; LANES]; count]),
        }
    }

    /// Leaves in the cells those who stay, and adds those who move to the travellers.
    fn depart<const M: usize>(&mut self, cells: &mut [[f64; M]]) {
        let (Transitions { invader, crowding, unit, gather, parents, .. }, [before, after, leaving]) =
            (self.transitions, &mut self.lanes);
        before.fill([0.0; LANES]);
        each(cells.len(), |lane| each(before.len(), |i| before[i][lane] = cells[lane][i + 1]));
        after.fill([0.0; LANES]);
        invader.all.stays.add_product(before, after);
        each(cells.len(), |lane| each(after.len(), |i| cells[lane][i + 1] = after[i][lane]));
        for parent in parents {
            let densities = &mut before[*parent];
            each(cells.len(), |lane| densities[lane] *= crowding.at(unit * densities[lane]));
        }
        leaving.fill([0.0; LANES]);
        gather.add_product(before, leaving);
        self.travellers.iter_mut().zip(leaving).for_each(|(row, own)| row.extend_from_slice(&own[..cells.len()]));
    }

    /// Adds the travellers to the cells, which start at this place.
    fn arrive<const M: usize>(&mut self, cells: &mut [[f64; M]], start: usize) {
        let ([_, settled, arriving], class) = (&mut self.lanes, self.transitions.invader.class.size());
        for (own, row) in arriving.iter_mut().zip(&self.travellers) {
            own[..cells.len()].copy_from_slice(&row[start..][..cells.len()]);
        }
        settled.fill([0.0; LANES]);
        self.transitions.scatter.add_product(arriving, settled);
        for (lane, cell) in cells.iter_mut().enumerate() {
            each(settled.len(), |i| {
                let density = cell[i + 1] + settled[i][lane];
                cell[i + 1] = if density.abs() < NOTHING { 0.0 } else { density };
            });
            cell[0] = cell[1..=class].iter().sum();
        }
    }
}

impl<const M: usize> Stepper<M> for Projecting<'_> {
    fn step(&mut self, cells: &mut [[f64; M]], _: f64) {
        self.travellers.iter_mut().for_each(Vec::clear);
        cells.chunks_mut(LANES).for_each(|some| self.depart(some));
        self.travellers.iter_mut().for_each(|row| disperse(&self.weights, row, self.ends, &mut self.padded));
        cells.chunks_mut(LANES).enumerate().for_each(|(k, some)| self.arrive(some, k * LANES));
    }

    /// The window goes through all of a cell, used or not.
    fn cost(&self) -> f64 {
        self.costs[0] + 0.06 * M as f64
    }

    fn overhead(&self) -> f64 {
        self.costs[1]
    }

    fn margin(&self) -> usize {
        self.weights.len() + 2
    }

    fn turns(&self) -> usize {
        self.transitions.invader.turns
    }
}
