//! Runs traffic through a mapped unit, and holds its victim to the model's all the while.

use std::time::Instant;

use super::cache::Cache;
use super::circuit::Circuit;
use super::memory::{Counts, Memory};
use super::netlist::{Bit, Module, Netlist};
use super::simulator::Simulator;
use super::traffic::{Request, Traffic};
use crate::common::error::{Error, Result, refuse};
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::ports::{Direction, Port, Role};
use crate::hardware::unit::{Storage, Unit};
use crate::measure::synth::design::Design;
use crate::measure::synth::liberty::Library;
use crate::measure::synth::measurement::{Energy, round};

/// Enough to pass the harness's register.
const RESET_CYCLES: usize = 3;

/// The unit that `design` is, unless its energy cannot be measured.
pub(crate) fn check(design: &Design) -> Result<&Unit> {
    match &design.unit {
        Some(unit) if unit.storage() == Storage::None => refuse!(
            "--storage none leaves the state to you, and most of the energy with it. \
             For --power, give --sets and another --storage"
        ),
        Some(unit) if !design.hits_only => Ok(unit),
        _ => refuse!("--power needs a unit with `hit`, since the traffic has misses"),
    }
}

/// Simulates `netlist.json`.
pub(crate) fn measure(
    design: &Design,
    library: &Library,
    traffic: &Traffic,
    folder: &WorkFolder,
    limits: &Limits,
) -> Result<Energy> {
    let unit = check(design)?;
    let netlist = Netlist::read(folder, "netlist.json", design.harness())?;
    let module = &netlist.modules[design.harness()];
    let registered: Vec<&str> = design.outputs.iter().map(|port| port.name).collect();
    let circuit = Circuit::of(module, library.power()?, &library.clock_gate, &registered)?;
    let mut bench = Bench::new(unit, module, &circuit, limits);
    // A user's module may start from any order, so only ours can be held to the model.
    bench.victim = bench.victim.filter(|_| !design.from_user);

    bench.reset()?;
    let phases = traffic.phases(unit.ways(), unit.sets());
    bench.run(&phases.warm_up)?;
    let main = bench.run(&phases.main)?;
    let busy = phases.busy.map(|cycles| bench.run(&cycles)).transpose()?;
    Ok(Energy { busy_energy_pj: busy.map(|busy| busy.energy_pj), ..main })
}

struct Bench<'a> {
    unit: &'a Unit,
    cache: Cache<'a>,
    simulator: Simulator<'a>,
    memories: Vec<Memory<'a>>,
    counts: Counts,
    inputs: Vec<(Port, &'a [Bit])>,
    victim: Option<(Port, &'a [Bit])>,
    deadline: Option<Instant>,
}

impl<'a> Bench<'a> {
    fn new(unit: &'a Unit, module: &'a Module, circuit: &'a Circuit<'a>, limits: &Limits) -> Self {
        let with_bits = |prefix: &str, port: Port| {
            let bits = &module.ports.get(&format!("{prefix}{}", port.name))?.bits[..];
            Some((port, bits))
        };
        let is_driven = |port: &Port| {
            port.direction == Direction::Input
                && ![Role::Clock, Role::RamReadData].contains(&port.role)
        };
        let inputs = unit.pins().into_iter().filter(is_driven);
        let victim = unit.pins().into_iter().find(|port| port.role == Role::Victim);
        let simulator = Simulator::new(circuit);
        Self {
            unit,
            cache: Cache::new(unit),
            memories: Memory::all(module, &simulator),
            counts: Counts::default(),
            simulator,
            inputs: inputs.filter_map(|port| with_bits("", port)).collect(),
            victim: victim.and_then(|port| with_bits("unit_", port)),
            deadline: limits.deadline,
        }
    }

    fn reset(&mut self) -> Result<()> {
        for _ in 0..RESET_CYCLES {
            self.cycle(None, true)?;
        }
        while !self.cycle(None, false)? {}
        Ok(())
    }

    fn run(&mut self, cycles: &[Option<Request>]) -> Result<Energy> {
        self.simulator.picojoules = 0.0;
        self.counts = Counts::default();
        for &request in cycles {
            self.cycle(request, false)?;
        }
        let accesses = cycles.iter().flatten().count().max(1);
        let for_each_access = |count: usize| {
            (!self.memories.is_empty()).then(|| round(count as f64 / accesses as f64, 3))
        };
        Ok(Energy {
            energy_pj: round(self.simulator.picojoules / cycles.len().max(1) as f64, 5),
            busy_energy_pj: None,
            ram_reads_per_access: for_each_access(self.counts.reads),
            ram_writes_per_access: for_each_access(self.counts.writes),
            ram_bits_per_access: for_each_access(self.counts.bits),
        })
    }

    /// Whether the unit was ready.
    fn cycle(&mut self, request: Option<Request>, in_reset: bool) -> Result<bool> {
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Err(Error::Timeout(
                "the simulation ran out of time. Raise --timeout, or give fewer --accesses".into(),
            ));
        }
        let (inputs, outputs) = self.cache.step(request, in_reset);
        let is_idle = inputs.accesses.is_empty();
        for (port, bits) in &self.inputs {
            if !(is_idle && [Role::Hit, Role::Way].contains(&port.role)) {
                self.simulator.drive(bits, &inputs.pins(self.unit, port));
            }
        }
        self.simulator.pulse(in_reset);
        for memory in &mut self.memories {
            memory.serve(&mut self.simulator, &mut self.counts);
        }
        if let Some((port, bits)) = self.victim.as_ref().filter(|_| !is_idle)
            && self.simulator.read(bits) != outputs.pins(self.unit, port)
        {
            return Err(Error::Tool(
                "the mapped unit chose another victim than the model, so its energy would be wrong. \
                 Yosys 0.23 crosses the clear and preset of a flip-flop that inverts its data, as in \
                 ASAP7: there, give a synchronous --reset or a newer Yosys"
                    .into(),
            ));
        }
        Ok(outputs.ready)
    }
}
