//! The work that one simulation may do. It is counted and never timed, so results can be reproduced.

use crate::checker::budget::Stop;
use std::cell::Cell;

/// The usual allowance. A unit is some 30 to 40 ns: about one step of one cell.
const WORK: f64 = 1.6e8;

/// Everything that loops pays into this one budget.
pub(super) struct Budget {
    left: Cell<f64>,
    stop: Stop,
}

impl Budget {
    pub fn new(effort: f64) -> Self {
        Self { left: Cell::new(WORK * effort), stop: Stop::default() }
    }

    /// It runs out as soon as a stop is wanted.
    pub fn until(self, stop: &Stop) -> Self {
        Self { stop: stop.clone(), ..self }
    }

    pub fn left(&self) -> f64 {
        self.left.get()
    }

    /// Pays for work before it is done. `None`, and nothing is paid, if too little is left.
    pub fn spend(&self, work: f64) -> Option<()> {
        if self.stop.is_wanted() {
            self.left.set(0.0);
        }
        (work <= self.left()).then(|| self.left.set(self.left() - work))
    }

    /// A part of the budget, for one task.
    pub fn allow(&self, work: f64) -> Allowance<'_> {
        Allowance { budget: self, start: self.left(), work: work.min(self.left()) }
    }
}

/// Whatever is paid from the budget while a task runs counts against its allowance.
pub(super) struct Allowance<'a> {
    budget: &'a Budget,
    start: f64,
    work: f64,
}

impl Allowance<'_> {
    pub fn spent(&self) -> f64 {
        self.start - self.budget.left()
    }

    pub fn share_spent(&self) -> f64 {
        self.spent() / self.work
    }

    pub fn spend(&self, work: f64) -> Option<()> {
        (self.spent() + work <= self.work).then_some(())?;
        self.budget.spend(work)
    }
}
