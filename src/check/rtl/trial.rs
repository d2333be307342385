//! A short simulation that tells whether a wiring behaves like a replacement unit.

use super::netlist::{Lanes, Netlist, Player, known};
use crate::hardware::unit::Unit;

/// The unit's inputs in one cycle.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Cycle {
    pub rst: bool,
    pub touch: bool,
    pub hit: bool,
    pub way: usize,
    pub set: usize,
}

impl Cycle {
    /// A bit of the input `name`. Only port 0 is used, and no way is empty or locked.
    pub fn pin(self, unit: &Unit, name: &str, bit: usize) -> bool {
        let of = |number: usize, bits: usize| bit < bits && number >> bit & 1 == 1;
        match name {
            "rst" | "rst_n" => self.rst == (name == "rst"),
            "touch" => self.touch && bit == 0,
            "hit" => self.hit,
            "lookup" | "touch_lookup" => true,
            "way" if unit.options().one_hot => bit == self.way,
            "way" => of(self.way, unit.way_bits()),
            "set_index" | "touch_set" => of(self.set, unit.set_bits()),
            _ => false,
        }
    }
}

/// 64 wirings at once, one in each lane.
pub(super) struct Trial<'a, F> {
    pub unit: &'a Unit,
    pub netlist: &'a Netlist,
    /// The lanes in which a bit of an input is 1.
    pub drive: F,
    /// The lanes that can tell the module of a miss.
    pub with_hit: u64,
    /// Whether the scheme spares the way that was just hit.
    pub heeds_hits: bool,
}

/// For each way, the lanes in which an output names it.
type Victims = Vec<u64>;

impl<F: Fn(Cycle, &str, usize) -> u64> Trial<'_, F> {
    /// The lanes in which the output with this index behaves as a victim should.
    pub fn run(&self, output: usize) -> u64 {
        let (unit, ways) = (self.unit, self.unit.ways());
        let (mut player, mut kept) = (Player::new(self.netlist), Vec::<Lanes>::new());
        let next_state = self.netlist.outputs.iter().position(|it| it.name == "next_state");
        let mut step = |cycle: Cycle| {
            let mut outputs = player.step(|name, bit| match name {
                "state" => kept.get(bit).copied().unwrap_or(known(0)),
                _ => known((self.drive)(cycle, name, bit)),
            });
            kept = next_state.filter(|_| !cycle.rst).map_or(Vec::new(), |at| outputs[at].clone());
            self.victims(&outputs.swap_remove(output))
        };
        let any = |victims: &Victims| victims.iter().fold(0, |any, lanes| any | lanes);
        let same = |a: &Victims, b: &Victims| a.iter().zip(b).fold(0, |same, (a, b)| same | a & b);
        let idle = Cycle { hit: true, set: unit.sets() - 1, ..Cycle::default() };
        step(Cycle { rst: true, ..idle });
        (0..if unit.has_ready() { unit.sets() + 2 } else { 0 }).for_each(|_| drop(step(idle)));
        let mut victims = step(idle);
        let (mut alive, mut has_moved) = (any(&victims), if ways == 1 { u64::MAX } else { 0 });
        let hits = (0..ways).chain((0..ways).rev()).map(|way| Cycle { touch: true, way, ..idle });
        let misses = (0..ways).map(|way| Cycle { touch: true, hit: false, way: way / 2, ..idle });
        for access in hits.chain(misses.filter(|_| !unit.options().decoupled)) {
            if alive == 0 {
                break;
            }
            step(access);
            let mut after = step(Cycle { way: (access.way + 1) % ways, ..idle });
            let stays = same(&victims, &after);
            (alive, has_moved) = (alive & any(&after), has_moved | !stays);
            if self.heeds_hits && ways > 1 {
                alive &= if access.hit { !after[access.way] } else { !(stays & self.with_hit) };
            }
            // Neither an idle cycle nor an access to another set may change it.
            if unit.sets() > 1 && !unit.options().shared {
                step(Cycle { set: 0, ..idle });
                step(Cycle { set: 0, way: ways - 1 - access.way, ..access });
            }
            step(Cycle { hit: false, ..idle });
            victims = step(idle);
            if unit.is_free_running() {
                after = victims.clone();
            }
            alive &= same(&victims, &after);
        }
        alive & has_moved
    }

    fn victims(&self, bits: &[Lanes]) -> Victims {
        let is_one_hot = self.unit.options().one_hot || bits.len() > self.unit.way_bits();
        let names = |way: usize| {
            let is_set = |bit: usize| if is_one_hot { bit == way } else { way >> bit & 1 == 1 };
            let lanes =
                bits.iter().enumerate().map(|(bit, lanes)| lanes[usize::from(!is_set(bit))]);
            lanes.fold(u64::MAX, |all, lanes| all & lanes)
        };
        (0..self.unit.ways()).map(names).collect()
    }
}
