//! Gates the clocks of a netlist before it is mapped, as an ASIC flow does.

use std::collections::{BTreeMap, BTreeSet};

use super::netlist::{Bit, Cell, Module, Netlist, READ_DATA};
use crate::common::error::Result;
use crate::common::tool::WorkFolder;
use crate::measure::synth::liberty::{FLOPS_FOR_A_BUFFER, PowerModel};

/// The black box that stands for every clock gate until the logic is mapped.
pub(crate) const GATE: &str = "lrugen$clock_gate";
/// For fewer flip-flops with one enable, multiplexers are cheaper than a gate.
const FLOPS_FOR_A_GATE: usize = 3;
/// What the mapper lets any other net drive.
const UNBUFFERED_LOADS: usize = 6;

/// Turns `logic.json` into `gated.json`.
pub(crate) fn insert(folder: &WorkFolder, top: &str, power: &PowerModel) -> Result<()> {
    let mut netlist = Netlist::read(folder, "logic.json", top)?;
    if let Some(module) = netlist.modules.get_mut(top) {
        let mut new_nets = (module.net_count()..).map(Bit::Net);
        add_gates(module, &mut new_nets);
        add_buffers(module, power, &mut new_nets);
    }
    folder.write("gated.json", serde_json::to_vec(&netlist).expect("a netlist is text and numbers"))
}

/// The cells by `key`, less those that have none.
fn grouped<K: Ord>(
    module: &mut Module,
    key: impl Fn(&Cell) -> Option<K>,
) -> BTreeMap<K, Vec<&mut Cell>> {
    let mut groups: BTreeMap<K, Vec<&mut Cell>> = BTreeMap::new();
    for cell in module.cells.values_mut().filter(|cell| cell.kind.starts_with("$_DFF")) {
        if let Some(key) = key(cell) {
            groups.entry(key).or_default().push(cell);
        }
    }
    groups
}

fn add_gates(module: &mut Module, new_nets: &mut impl Iterator<Item = Bit>) {
    // A RAM's read register always gets one, since its pulses count the reads.
    let ports = module.ports.iter().filter(|(name, _)| name.ends_with(READ_DATA));
    let read_data: BTreeSet<Bit> = ports.flat_map(|(_, port)| port.bits.clone()).collect();
    let holds_read_data =
        |flop: &&mut Cell| flop.pin("D").is_some_and(|it| read_data.contains(&it));

    let mut groups = grouped(module, |flop| flop.pin("C").zip(flop.pin("E")));
    groups.retain(|_, flops| flops.len() >= FLOPS_FOR_A_GATE || flops.iter().any(holds_read_data));
    let mut gates = Vec::new();
    for (((clock, enable), flops), gated) in groups.into_iter().zip(new_nets) {
        gates.push(Cell::new(GATE, [("clk", clock), ("enable", enable), ("gated_clk", gated)]));
        for flop in flops {
            // The last letter of `$_DFFE_PP_` or `$_DFFE_PN0P_` is the enable's polarity.
            flop.kind = format!("$_DFF_{}_", &flop.kind["$_DFFE_".len()..flop.kind.len() - 2]);
            flop.connections.remove("E");
            flop.connections.insert("C".to_owned(), vec![gated]);
        }
    }
    let names = (0..).map(|number| format!("clock_gate_{number}"));
    module.cells.extend(names.zip(gates));
}

/// With no multiplexers, one net feeds a bit of every set, and the mapper sees only one load.
fn add_buffers(module: &mut Module, power: &PowerModel, new_nets: &mut impl Iterator<Item = Bit>) {
    let mut groups = grouped(module, |flop| flop.pin("D").filter(|_| flop.pin("E").is_none()));
    groups.retain(|_, flops| flops.len() > UNBUFFERED_LOADS);
    let mut buffers = Vec::new();
    for (data, mut flops) in groups {
        for (flops, buffered) in flops.chunks_mut(FLOPS_FOR_A_BUFFER).zip(&mut *new_nets) {
            let pins = power.cells[&power.buffer].pins.iter();
            let pins =
                pins.map(|(name, pin)| (&**name, if pin.is_output { buffered } else { data }));
            buffers.push(Cell::new(&power.buffer, pins));
            for flop in flops {
                flop.connections.insert("D".to_owned(), vec![buffered]);
            }
        }
    }
    let names = (0..).map(|number| format!("data_buffer_{number}"));
    module.cells.extend(names.zip(buffers));
}
