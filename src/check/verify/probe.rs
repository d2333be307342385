//! The wrapper that gives every unit the same three ports: a clock, a stimulus and an observation.

use askama::Template;

use super::layout::Layout;
use super::settings::Simulator;
use super::subject::{Depth, Subject};
use crate::hardware::ports::{Direction, Port};
use crate::hardware::unit::{Storage, Unit};

#[derive(Debug, Clone)]
pub(super) struct Probe {
    pub unit: Unit,
    pub depth: Depth,
    /// The module inside.
    pub module: String,
    pub ports: Vec<Port>,
    pub has_hit: bool,
    pub any_start: bool,
    pub stimulus: Layout,
    pub observed: Layout,
}

impl Probe {
    pub fn new(subject: &Subject, simulator: Simulator) -> Self {
        let Subject { unit, depth, ports, .. } = subject;
        let (mut stimulus, mut observed) = (Layout::default(), Layout::default());
        stimulus.push("rst", 1);
        for port in ports {
            match (port.name, port.direction) {
                ("clk" | "rst" | "state", _) => {}
                ("next_state", _) if *depth == Depth::Ports => observed.push("idle_keeps_state", 1),
                (name, Direction::Input) => stimulus.push(name, port.bits),
                (name, Direction::Output) => observed.push(name, port.bits),
            }
        }
        match depth {
            Depth::Ports if unit.storage() == Storage::Ram => stimulus.push("settling", 1),
            Depth::Ports => {}
            Depth::State => {
                observed.push("current", unit.state_bits());
                // Not for others' Verilog, where a simulator's pessimism about X would be a false alarm.
                if simulator == Simulator::Icarus {
                    stimulus.push("unknown", 1);
                }
            }
        }
        Self {
            unit: unit.clone(),
            depth: *depth,
            module: subject.top.clone(),
            ports: ports.clone(),
            has_hit: subject.has_hit,
            any_start: subject.any_start,
            stimulus,
            observed,
        }
    }

    /// The probe as a module called `name`.
    pub fn verilog(&self, name: &str) -> String {
        Source { probe: self, name }.to_string()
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

impl Source<'_> {
    fn outputs(&self) -> impl Iterator<Item = &Port> {
        self.probe.ports.iter().filter(|port| port.direction == Direction::Output)
    }

    /// The wire on `port`.
    fn driver(&self, port: &Port) -> String {
        let altered = match port.name {
            "touch" => self.probe.stimulus.has("settling"),
            "hit" | "way" => self.probe.stimulus.has("unknown"),
            _ => false,
        };
        format!("{}{}", port.name, if altered { "_given" } else { "" })
    }
}
