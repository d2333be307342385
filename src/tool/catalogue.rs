//! The outside tools, how to find each, and how to get one that is missing.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::{Limits, Run, WorkFolder};
use crate::error::{Error, Result};

/// An outside program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Tool {
    /// Its usual name on the `PATH`.
    pub program: &'static str,
    /// The environment variable that names another program in its place.
    pub variable: &'static str,
    /// The Debian package that has it.
    pub package: &'static str,
    version_flag: &'static str,
}

const fn tool(
    program: &'static str,
    variable: &'static str,
    package: &'static str,
    version_flag: &'static str,
) -> Tool {
    Tool { program, variable, package, version_flag }
}

pub(crate) const VERILATOR: Tool = tool("verilator", "LRUGEN_VERILATOR", "verilator", "--version");
pub(crate) const CXX: Tool = tool("c++", "LRUGEN_CXX", "g++", "--version");
pub(crate) const IVERILOG: Tool = tool("iverilog", "LRUGEN_IVERILOG", "iverilog", "-V");
pub(crate) const VVP: Tool = tool("vvp", "LRUGEN_VVP", "iverilog", "-V");
pub(crate) const YOSYS: Tool = tool("yosys", "LRUGEN_YOSYS", "yosys", "-V");
pub(crate) const ABC: Tool = tool("yosys-abc", "LRUGEN_ABC", "yosys", "-qversion");
pub(crate) const OPENSTA: Tool = tool("sta", "LRUGEN_STA", "opensta", "-version");
pub(crate) const NEXTPNR_ICE40: Tool =
    tool("nextpnr-ice40", "LRUGEN_NEXTPNR_ICE40", "nextpnr-ice40", "--version");

/// Programs chosen by a flag, which wins over the environment.
static CHOSEN: Mutex<BTreeMap<&str, OsString>> = Mutex::new(BTreeMap::new());

impl Tool {
    /// Uses `program` for this tool from now on.
    pub fn choose(self, program: &Path) {
        CHOSEN.lock().unwrap_or_else(PoisonError::into_inner).insert(self.program, program.into());
    }

    pub fn install_command(self) -> String {
        format!("sudo apt-get install {}", self.package)
    }

    /// The absolute path of the program, since it runs in a work folder.
    pub fn locate(self) -> Result<PathBuf> {
        let chosen =
            CHOSEN.lock().unwrap_or_else(PoisonError::into_inner).get(self.program).cloned();
        let wanted = chosen
            .or_else(|| std::env::var_os(self.variable).filter(|value| !value.is_empty()))
            .unwrap_or_else(|| self.program.into());
        which::which(&wanted).ok().and_then(|path| std::path::absolute(path).ok()).ok_or_else(
            || {
                Error::Tool(format!(
                    "cannot find `{}`. Install it with `{}`, or set {} to its path",
                    wanted.display(),
                    self.install_command(),
                    self.variable
                ))
            },
        )
    }

    /// The first line that the tool prints about its version.
    pub fn version(self) -> Result<String> {
        let folder = WorkFolder::temporary()?;
        // A WebAssembly build of Yosys compiles itself on its first start.
        let limits = Limits::within(Duration::from_secs(600));
        let finished = self.run(&folder)?.arg(self.version_flag).limits(&limits).succeed()?;
        let first = finished.log.lines().map(str::trim).find(|line| !line.is_empty());
        Ok(first.unwrap_or("unknown version").to_owned())
    }

    /// Prepares a run of this tool in `folder`.
    pub fn run(self, folder: &WorkFolder) -> Result<Run<'_>> {
        Ok(Run::new(self.program, self.locate()?, folder))
    }
}
