//! A user's own Verilog: read, compiled alone, and held to the ports of a unit.

use std::path::{Path, PathBuf};

use super::settings::{Settings, Simulator};
use super::subject::{Depth, FoundPort, Subject};
use super::{icarus, verilator};
use crate::common::error::{Error, Result, refuse};
use crate::common::input::read_verilog;
use crate::common::tool::{Limits, WorkFolder};
use crate::hardware::unit::{Direction, Port, Unit};

pub(crate) struct UserRtl {
    path: PathBuf,
    text: String,
}

impl UserRtl {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), text: read_verilog(path)? })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The modules whose declarations start a line.
    pub fn modules(&self) -> Vec<&str> {
        let names = self.text.lines().filter_map(|line| {
            let rest = line.trim_start().strip_prefix("module")?.strip_prefix([' ', '\t'])?;
            rest.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next()
        });
        names.filter(|name| !name.is_empty()).collect()
    }

    /// The module of `unit`'s name, once it is known to compile and to have `unit`'s ports.
    pub fn subject(&self, unit: &Unit, settings: &Settings) -> Result<Subject> {
        let mut subject = Subject::new(unit, self.text.clone(), Depth::Ports);
        subject.source = Some(self.path.clone());
        let found = self.elaborate(&mut subject, settings)?;
        // How the state is coded is the unit's own business.
        if let Some(state) = found.iter().find(|port| port.name == "state") {
            let of_state = |port: &&mut Port| matches!(port.name, "state" | "next_state");
            subject.ports.iter_mut().filter(of_state).for_each(|port| port.bits = state.bits);
        }
        let faults = port_faults(&subject.ports, &found);
        if !faults.is_empty() {
            refuse!(
                "the ports of `{}` in {} are not those of this unit:\n  {}\n\
                 Check --ways and the unit options, or wrap the module in one with these ports",
                unit.name(),
                self.path.display(),
                faults.join("\n  ")
            );
        }
        Ok(subject)
    }

    /// Tries SystemVerilog, then Verilog-2005, in which words such as `logic` and `bit` are free.
    fn elaborate(&self, subject: &mut Subject, settings: &Settings) -> Result<Vec<FoundPort>> {
        let elaborate = match settings.simulator {
            Simulator::Verilator => verilator::elaborate,
            Simulator::Icarus => icarus::elaborate,
        };
        let (path, mut complaint) = (self.path.display().to_string(), None);
        for system_verilog in [true, false] {
            subject.system_verilog = system_verilog;
            let folder = WorkFolder::temporary()?;
            let file = subject.stage(&folder, 0)?;
            let limits = Limits::within(settings.timeout);
            match elaborate(&folder, subject.unit.name(), &file, &limits)? {
                Ok(ports) => return Ok(ports),
                Err(run) if run.status.code().is_none() || run.log.is_empty() => {
                    run.require_success()?;
                }
                Err(run) => {
                    complaint.get_or_insert_with(|| run.complaint().replace(&file, &path));
                }
            }
        }
        let (name, modules) = (subject.unit.name(), self.modules());
        Err(Error::Input(if modules.is_empty() || modules.contains(&name) {
            let (simulator, complaint) = (settings.simulator, complaint.unwrap_or_default());
            format!("{simulator} cannot compile `{name}` in {path}:\n{complaint}")
        } else {
            format!("{path} has no module `{name}`. Give --name one of: {}", modules.join(", "))
        }))
    }
}

/// Outputs beyond those wanted are left open; an input beyond them would float.
fn port_faults(wanted: &[Port], found: &[FoundPort]) -> Vec<String> {
    let kind = |direction, bits| {
        let direction = if direction == Direction::Input { "input" } else { "output" };
        format!("an {direction} of {bits} bit{}", if bits == 1 { "" } else { "s" })
    };
    let wrong = wanted.iter().filter_map(|want| {
        let (name, should) = (want.name, kind(want.direction, want.bits));
        match found
            .iter()
            .find(|port| port.name == name)
            .map(|port| kind(port.direction, port.bits))
        {
            None => Some(format!("`{name}` is missing; it should be {should}")),
            Some(is) => (is != should).then(|| format!("`{name}` is {is}; it should be {should}")),
        }
    });
    let extra = found
        .iter()
        .filter(|port| port.direction == Direction::Input)
        .filter(|port| wanted.iter().all(|want| want.name != port.name))
        .map(|port| format!("`{}` is an input that the unit does not have", port.name));
    wrong.chain(extra).collect()
}
