//! The cache's side of a lazy reset: a set that is emptied stays so until a miss fills a way.

use std::collections::HashSet;

use crate::hardware::model::{Access, Inputs, Model};

#[derive(Default)]
pub(super) struct Vacancy {
    /// The sets that hold a line.
    occupied: HashSet<usize>,
}

impl Vacancy {
    /// Makes `inputs.empty` true to this cycle's set. A mask of all ways flushes that set.
    pub fn impose(&mut self, model: &Model, ways: usize, inputs: &mut Inputs) {
        let Some(set) = model.current_set(inputs) else { return };
        if !self.occupied.contains(&set) || (0..ways).all(|way| inputs.empty.bit(way)) {
            self.occupied.remove(&set);
            inputs.empty = (0..ways).map(|_| true).collect();
        }
    }

    /// Takes note of a cycle, before `model` steps.
    pub fn follow(&mut self, model: &Model, inputs: &Inputs, victim: Option<usize>) {
        if inputs.rst {
            self.occupied.clear();
        } else if victim.is_some() && inputs.accesses.contains(&Access::Miss) {
            self.occupied.extend(model.current_set(inputs));
        }
    }
}
