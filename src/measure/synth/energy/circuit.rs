//! A mapped netlist as logic, clocks and flip-flops, with the energy of a change on each net.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::graph::DiGraph;

use super::gating::GATE;
use super::netlist::{Cell, Module};
use crate::common::error::{Error, Result};
use crate::measure::synth::liberty::{Behaviour, ClockGate, Function, Pin, PowerModel};

/// A function of some nets.
pub(super) struct Logic<'a> {
    function: &'a Function,
    pub inputs: Vec<usize>,
}

pub(super) struct Flop<'a> {
    /// The nets of its state, and of the inverse.
    pub state: [usize; 2],
    pub next: Logic<'a>,
    pub clear: Option<Logic<'a>>,
    pub preset: Option<Logic<'a>>,
}

pub(super) struct Clock<'a> {
    pub net: usize,
    /// The place of the clock that it is gated from, and the net that lets a pulse through.
    pub gate: Option<(usize, usize)>,
    pub flops: Vec<Flop<'a>>,
}

pub(super) struct Circuit<'a> {
    /// Each with the net that it drives, after all that it reads.
    pub logic: Vec<(Logic<'a>, usize)>,
    /// Each after the one that it is gated from.
    pub clocks: Vec<Clock<'a>>,
    /// For each net.
    pub picojoules: Vec<f64>,
}

/// A cell of the library, and the net on each pin that is connected.
struct Instance<'a> {
    kind: &'a str,
    behaviour: &'a Behaviour,
    nets: BTreeMap<&'a str, usize>,
    is_clock_gate: bool,
}

impl Logic<'_> {
    pub fn value(&self, values: &[bool]) -> bool {
        self.function.value(self.inputs.iter().map(|&net| values[net]))
    }
}

impl<'a> Circuit<'a> {
    /// `registered` names the output ports that come from the harness's registers.
    pub fn of(
        module: &'a Module,
        power: &'a PowerModel,
        gate: &'a ClockGate,
        registered: &[&str],
    ) -> Result<Self> {
        let cells = module.cells.values().map(|cell| Instance::of(cell, power, gate));
        let mut cells: Vec<Instance> = cells.collect::<Result<_>>()?;
        let mut net_count = module.net_count();
        let root =
            module.ports.get("clk").and_then(|port| port.bits.first()).map_or(0, |it| it.index());
        let mut picojoules =
            prices(&cells, &of_the_unit(&cells, module, registered, root), net_count);

        let mut clocks = clock_tree(&cells, gate, root);
        let places: BTreeMap<usize, usize> =
            clocks.iter().enumerate().map(|(place, clock)| (clock.net, place)).collect();
        let mut logic = Vec::new();
        for cell in cells.iter_mut().filter(|cell| !cell.is_clock_gate) {
            let unusable = || unusable(cell.kind);
            if let Some(flop) = &cell.behaviour.flop {
                let state = [net_count, net_count + 1];
                net_count += 2;
                cell.nets.extend(flop.state.iter().map(String::as_str).zip(state));
                let clock = cell.logic(&flop.clock).inputs.first().and_then(|net| places.get(net));
                clocks[*clock.ok_or_else(unusable)?].flops.push(Flop {
                    state,
                    next: cell.logic(&flop.next),
                    clear: flop.clear.as_ref().map(|clear| cell.logic(clear)),
                    preset: flop.preset.as_ref().map(|preset| cell.logic(preset)),
                });
            }
            for (pin, net) in cell.pins().filter(|(pin, _)| pin.is_output) {
                logic.push((cell.logic(pin.function.as_ref().ok_or_else(unusable)?), net));
            }
        }
        picojoules.resize(net_count, 0.0);
        Ok(Self { logic: in_order(logic, net_count)?, clocks, picojoules })
    }
}

impl<'a> Instance<'a> {
    fn of(cell: &'a Cell, power: &'a PowerModel, gate: &'a ClockGate) -> Result<Self> {
        let is_clock_gate = cell.kind == GATE;
        let kind = if is_clock_gate { &gate.cell } else { &cell.kind };
        let name = |pin: &'a str| match pin {
            _ if !is_clock_gate => pin,
            "clk" => &gate.clock,
            "enable" => &gate.enable,
            _ => &gate.output,
        };
        let net = |pin: &'a String| Some((name(pin), cell.pin(pin)?.index()));
        let behaviour = power.cells.get(kind).ok_or_else(|| unusable(kind))?;
        Ok(Self {
            kind,
            behaviour,
            nets: cell.connections.keys().filter_map(net).collect(),
            is_clock_gate,
        })
    }

    fn pins(&self) -> impl Iterator<Item = (&'a Pin, usize)> {
        self.nets.iter().filter_map(|(&name, &net)| Some((self.behaviour.pins.get(name)?, net)))
    }

    fn nets(&self, of_outputs: bool) -> impl Iterator<Item = usize> {
        self.pins().filter(move |(pin, _)| pin.is_output == of_outputs).map(|(_, net)| net)
    }

    fn logic(&self, function: &'a Function) -> Logic<'a> {
        let net = |name: &String| self.nets.get(name.as_str()).copied().unwrap_or(0);
        Logic { function, inputs: function.inputs.iter().map(net).collect() }
    }
}

fn unusable(cell: &str) -> Error {
    Error::Input(format!(
        "cannot simulate cell {}: its function, its clock or a power table is not understood. \
         Name it in --dont-use",
        cell.escape_debug()
    ))
}

/// Which cells are the unit's: those that feed its outputs, less the registers at the input ports.
fn of_the_unit(
    cells: &[Instance],
    module: &Module,
    registered: &[&str],
    clock: usize,
) -> Vec<bool> {
    let nets_of = |direction: &'static str| {
        let ports = module.ports.iter().filter(move |(_, port)| port.direction == direction);
        let ports = ports.filter(|(name, _)| !registered.contains(&name.as_str()));
        ports.flat_map(|(_, port)| &port.bits).map(|bit| bit.index())
    };
    let inputs: BTreeSet<usize> = nets_of("input").filter(|&net| net != clock).collect();
    let mut drivers = BTreeMap::new();
    for (place, cell) in cells.iter().enumerate() {
        if !cell.nets(false).any(|net| inputs.contains(&net)) {
            drivers.extend(cell.nets(true).map(|net| (net, place)));
        }
    }
    let (mut counted, mut wanted) = (vec![false; cells.len()], Vec::from_iter(nets_of("output")));
    while let Some(net) = wanted.pop() {
        if let Some(place) = drivers.remove(&net) {
            counted[place] = true;
            wanted.extend(cells[place].nets(false));
        }
    }
    counted
}

fn prices(cells: &[Instance], counted: &[bool], net_count: usize) -> Vec<f64> {
    let (mut loads, mut picojoules) = (vec![0.0; net_count], vec![0.0; net_count]);
    for (pin, net) in cells.iter().flat_map(Instance::pins) {
        loads[net] += pin.capacitance;
    }
    let counted = cells.iter().zip(counted).filter(|(_, is_counted)| **is_counted);
    for (pin, net) in counted.flat_map(|(cell, _)| cell.pins()) {
        picojoules[net] += pin.picojoules(loads[net]);
    }
    picojoules
}

fn clock_tree<'a>(cells: &[Instance], gate: &ClockGate, root: usize) -> Vec<Clock<'a>> {
    let mut gates: BTreeMap<usize, Vec<[usize; 2]>> = BTreeMap::new();
    for cell in cells.iter().filter(|cell| cell.is_clock_gate) {
        let net = |pin: &String| cell.nets.get(pin.as_str()).copied().unwrap_or(0);
        gates.entry(net(&gate.clock)).or_default().push([&gate.enable, &gate.output].map(net));
    }
    let mut clocks = vec![Clock { net: root, gate: None, flops: Vec::new() }];
    let mut parent = 0;
    while let Some(clock) = clocks.get(parent) {
        let gated = |[enable, net]: [usize; 2]| Clock {
            net,
            gate: Some((parent, enable)),
            flops: Vec::new(),
        };
        clocks.extend(gates.remove(&clock.net).into_iter().flatten().map(gated));
        parent += 1;
    }
    clocks
}

fn in_order(mut logic: Vec<(Logic, usize)>, net_count: usize) -> Result<Vec<(Logic, usize)>> {
    let edges =
        logic.iter().flat_map(|(logic, net)| logic.inputs.iter().map(|&input| (input, *net)));
    let order = petgraph::algo::toposort(&DiGraph::<(), (), usize>::from_edges(edges), None)
        .map_err(|_| Error::Input("the logic has a loop, so it cannot be simulated".to_owned()))?;
    let mut ranks = vec![0; net_count];
    order.iter().enumerate().for_each(|(rank, net)| ranks[net.index()] = rank);
    logic.sort_by_key(|&(_, net)| ranks[net]);
    Ok(logic)
}
