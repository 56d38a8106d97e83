//! What the speed of a stage matrix needs to know of a kernel.

use crate::checker::dispersal::{Kernel, KernelForm};
use crate::checker::number::{Arithmetic, Real};
use std::cmp::Ordering;

impl<A: Arithmetic> Kernel<'_, A> {
    pub fn ceiling(&self) -> Option<Real<A>> {
        self.laplace_scale().map(|scale| 1 / scale)
    }
}

impl KernelForm {
    pub fn slope(&self, _: usize) -> Option<Ordering> {
        (!self.has_range_in_formula).then_some(Ordering::Greater)
    }
}
