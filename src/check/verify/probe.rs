//! The wrapper that gives every unit the same three ports: a clock, a stimulus and an observation.

use std::collections::BTreeMap;

use askama::Template;

use super::layout::Layout;
use super::settings::Simulator;
use super::subject::{Depth, Subject};
use crate::hardware::ports::{Direction, Port, Role};
use crate::hardware::unit::{Storage, Unit};

#[derive(Debug, Clone)]
pub(super) struct Probe {
    pub unit: Unit,
    pub depth: Depth,
    /// The module inside.
    pub module: String,
    /// The parameters to set on it.
    pub overrides: Vec<(&'static str, usize)>,
    pub ports: Vec<Port>,
    pub has_hit: bool,
    pub any_start: bool,
    /// The names of the signals inside that it may look at.
    pub signals: BTreeMap<String, String>,
    pub stimulus: Layout,
    pub observed: Layout,
}

impl Probe {
    pub fn new(subject: &Subject, simulator: Simulator) -> Self {
        let Subject { unit, depth, ports, .. } = subject;
        let (mut stimulus, mut observed) = (Layout::default(), Layout::default());
        stimulus.push("rst", 1);
        let has_reset = unit.storage() != Storage::None && !unit.is_lazy();
        if has_reset && unit.options().reset.is_async() {
            stimulus.push("reset_pulse", 1);
        }
        for port in ports {
            match (port.role, port.direction) {
                (Role::Clock | Role::Reset | Role::ResetLow | Role::State, _) => {}
                (role, _) if role.serves_macro() => {}
                (Role::NextState, _) if *depth == Depth::Ports => {
                    observed.push("idle_keeps_state", 1)
                }
                (Role::WriteMask, _) if *depth == Depth::Ports => {
                    observed.push("write_gives_next_state", 1);
                }
                (Role::WriteData, _) if *depth == Depth::Ports => {}
                (_, Direction::Input) => stimulus.push(port.name, port.bits),
                (_, Direction::Output) => observed.push(port.name, port.bits),
            }
        }
        // GHDL cannot look inside a unit, so its probe has the ports alone.
        let is_verilog = simulator != Simulator::Ghdl;
        let signals =
            if *depth == Depth::State && is_verilog { unit.signals() } else { BTreeMap::new() };
        if unit.options().masked_write && is_verilog {
            observed.push("hit_ignores_state", 1);
        }
        if unit.storage() == Storage::Macro && is_verilog {
            observed.push("sram_is_used_rightly", 1);
        }
        if unit.options().is_low_power() && signals.contains_key("write") {
            stimulus.push("may_write", 1);
            observed.push("writes_only_changes", 1);
        }
        if subject.any_start {
            observed.push("choice_ignores_access", 1);
        }
        match depth {
            Depth::Ports if unit.has_ready() => stimulus.push("settling", 1),
            Depth::Ports => {}
            Depth::State => {
                if signals.contains_key("set_state") && unit.ways() > 1 {
                    observed.push("set_state", unit.state_bits());
                }
                // Not for others' Verilog, where a simulator's pessimism about X would be a false alarm.
                if simulator == Simulator::Icarus {
                    stimulus.push("unknown", 1);
                }
            }
        }
        // The reader has set those of a user's module.
        let parameters = unit.parameters().into_iter().filter(|_| !subject.is_users);
        Self {
            overrides: parameters.map(|parameter| (parameter.name, parameter.default)).collect(),
            unit: unit.clone(),
            depth: *depth,
            module: subject.top.clone(),
            ports: ports.clone(),
            has_hit: subject.has_hit,
            any_start: subject.any_start,
            signals,
            stimulus,
            observed,
        }
    }

    /// The probe as a module called `name`.
    pub fn verilog(&self, name: &str) -> String {
        Source { probe: self, name }.to_string()
    }

    pub fn vhdl(&self, name: &str) -> String {
        VhdlSource { probe: self, name }.to_string()
    }

    fn has_port(&self, name: &str) -> bool {
        self.ports.iter().any(|port| port.name == name)
    }

    pub fn is_stateless(&self) -> bool {
        self.unit.storage() == Storage::None
    }

    fn state_port_bits(&self) -> usize {
        self.ports.iter().find(|port| port.name == "state").map_or(0, |port| port.bits)
    }
}

#[derive(Template)]
#[template(path = "testbenches/probe.v")]
struct Source<'a> {
    probe: &'a Probe,
    name: &'a str,
}

#[derive(Template)]
#[template(path = "testbenches/probe.vhd")]
struct VhdlSource<'a> {
    probe: &'a Probe,
    name: &'a str,
}

impl Source<'_> {
    fn outputs(&self) -> impl Iterator<Item = &Port> {
        self.probe
            .ports
            .iter()
            .filter(|port| port.direction == Direction::Output || port.role.serves_macro())
    }

    /// The module's name, with its parameters.
    fn module(&self) -> String {
        let overrides =
            self.probe.overrides.iter().map(|(name, value)| format!(".{name}({value})"));
        match overrides.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => self.probe.module.clone(),
            overrides => format!("{} #({overrides})", self.probe.module),
        }
    }

    /// Whether `touch_set` belongs to the access of its own cycle, and so is ignored without one.
    fn blurs_touch_set(&self) -> bool {
        let stimulus = &self.probe.stimulus;
        stimulus.has("unknown") && stimulus.has("touch_set") && self.probe.unit.latency() == 0
    }

    /// What is on `port`.
    fn driver(&self, port: &Port) -> String {
        let altered = match port.name {
            "rst" | "rst_n" => true,
            "touch" => self.probe.stimulus.has("settling"),
            "touch_set" => self.blurs_touch_set(),
            "hit" | "way" => self.probe.stimulus.has("unknown"),
            _ => false,
        };
        let given = format!("{}{}", port.name, if altered { "_given" } else { "" });
        let is_access = ["touch", "hit", "way"].contains(&port.name);
        match is_access && self.probe.observed.has("choice_ignores_access") {
            true => format!("is_early ? {}'d0 : {given}", port.bits),
            false => given,
        }
    }

    /// What is on `port` of a second instance, which has not read the state.
    fn blind_driver(&self, port: &Port) -> String {
        match (port.name, port.direction) {
            ("state", _) if self.probe.stimulus.has("unknown") => format!("{}'bx", port.bits),
            ("state", _) => "~state".to_owned(),
            ("write_mask" | "write_data", _) => format!("blind_{}", port.name),
            (_, Direction::Input) => self.driver(port),
            (_, Direction::Output) => String::new(),
        }
    }
}
