//! The cache round a unit: it turns requests into the unit's inputs, and follows it with the model.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::traffic::{Request, Wanted};
use crate::common::bits::Bits;
use crate::hardware::model::{Access, Inputs, Model, Outputs};
use crate::hardware::unit::Unit;

/// As if so many instructions made the accesses.
const SIGNATURES: usize = 64;

pub(super) struct Cache<'a> {
    unit: &'a Unit,
    model: Model,
    sets: BTreeMap<usize, Set>,
    /// With a RAM, the request whose set was given in the last cycle.
    looked_up: Option<Request>,
    /// An idle cycle leaves most inputs as they were.
    inputs: Inputs,
    rng: Rng,
}

#[derive(Default)]
struct Set {
    lines: BTreeMap<usize, u64>,
    empty: Bits,
    newest: usize,
}

impl<'a> Cache<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        Self {
            unit,
            model: Model::new(unit),
            sets: BTreeMap::new(),
            looked_up: None,
            inputs: Inputs::default(),
            rng: Rng::with_seed(2),
        }
    }

    /// One cycle, in which `coming` is asked for: the unit's inputs, and the outputs that it must give.
    pub fn step(&mut self, coming: Option<Request>, in_reset: bool) -> (&Inputs, Outputs) {
        let (inputs, ways) = (&mut self.inputs, self.unit.ways());
        let last_set = inputs.set_index;
        inputs.rst = in_reset;
        inputs.set_index = coming.map_or(last_set, |request| request.set);
        inputs.touch_sets = vec![inputs.set_index];
        (inputs.stalled, inputs.touch_stalled) = (coming.is_none(), coming.is_none());
        let (request, set) = match self.unit.latency() {
            0 => (coming, inputs.set_index),
            _ => (std::mem::replace(&mut self.looked_up, coming), last_set),
        };
        let cold = || Set { empty: (0..ways).map(|_| true).collect(), ..Set::default() };
        let set = self.sets.entry(set).or_insert_with(cold);
        inputs.empty = set.empty.clone();
        inputs.accesses.clear();
        if let Some(request) = request {
            let victim = self.model.outputs(inputs).victim.unwrap_or(0);
            let access = set.access(request.wants, victim);
            if let Access::Fill(_) = access {
                inputs.costly = self.rng.u8(..4) == 0;
            }
            inputs.signatures = vec![self.rng.usize(..SIGNATURES)];
            inputs.accesses.push(access);
        }
        let outputs = self.model.step(inputs);
        (inputs, outputs)
    }
}

impl Set {
    fn access(&mut self, wants: Wanted, victim: usize) -> Access {
        let hit = match wants {
            // Built-in traffic is that of a full cache.
            Wanted::Miss => {
                self.empty = Bits::default();
                None
            }
            Wanted::Way(way) => Some(way),
            Wanted::NewestWay => Some(self.newest),
            Wanted::Line(line) => {
                let way = self.lines.iter().find(|held| *held.1 == line).map(|held| *held.0);
                self.lines.insert(way.unwrap_or(victim), line);
                self.empty.set_bit(way.unwrap_or(victim), false);
                way
            }
        };
        self.newest = hit.unwrap_or(victim);
        hit.map_or(Access::Fill(victim), Access::Hit)
    }
}
