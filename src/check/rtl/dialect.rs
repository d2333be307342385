//! The tools that read users' Verilog, and how each is told the language.

use std::fmt;

use crate::common::error::Result;
use crate::common::tool::{Finished, IVERILOG, Run, VERILATOR, WorkFolder};

/// The text is written under this name, less the extension.
pub(super) const STAGED: &str = "lrugen_source";
/// Others' loops may hold delayed assignments to arrays, which Verilator takes only unrolled.
pub(crate) const UNROLL_LOOPS: [&str; 4] = ["--unroll-count", "16384", "--unroll-stmts", "1000000"];
/// Threads fail in WebAssembly. Delays and assertions are not hardware.
const SLANG_FLAGS: &str = "-j 1 --ignore-timing --ignore-assertions --timescale 1ns/1ps \
    --allow-use-before-declare --relax-enum-conversions --unroll-limit 1000000 \
    -D SYNTHESIS -D YOSYS";

/// The tool that the command needs anyway.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    Verilator,
    /// Verilator, only as far as its typed tree.
    Tree,
    Icarus,
    Yosys,
}

impl fmt::Display for Reader {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Verilator | Self::Tree => "verilator",
            Self::Icarus => "icarus",
            Self::Yosys => "yosys",
        })
    }
}

/// The log of a tool that took the text, or what it has against it. One that dies, or fails
/// without a word, is broken whatever the text holds.
pub(super) fn verdict_of(finished: Finished) -> Result<Result<String, String>> {
    if finished.status.code().is_none() || finished.log.is_empty() {
        return finished.require_success().map(|finished| Ok(finished.log));
    }
    Ok(if finished.status.success() { Ok(finished.log) } else { Err(finished.complaint()) })
}

/// How a tool could read the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// Verilog-2005, in which words such as `logic` and `bit` are free.
    Verilog,
    SystemVerilog,
    /// Yosys's slang front end, built in or as a plug-in.
    Slang {
        plugin: bool,
    },
}

impl Dialect {
    /// Simulators tell the language from this.
    pub fn extension(self) -> &'static str {
        if self == Self::Verilog { "v" } else { "sv" }
    }

    /// A module that is given parameters is `deferred`, since its defaults need not be valid.
    pub(super) fn yosys_read(self, file: &str, top: &str, deferred: bool) -> String {
        let defer = if deferred { "-defer " } else { "" };
        match self {
            Self::Verilog => format!("read_verilog {defer}{file}"),
            Self::SystemVerilog => format!("read_verilog -sv {defer}{file}"),
            Self::Slang { plugin } => {
                let load = if plugin { "plugin -i slang\n" } else { "" };
                format!("{load}read_slang {SLANG_FLAGS} --top {top} {file}")
            }
        }
    }
}

/// Verilator, set to translate `top` into `model/Vtop*`.
pub(crate) fn verilator_command<'a>(folder: &'a WorkFolder, top: &str) -> Result<Run<'a>> {
    Ok(VERILATOR
        .run(folder)?
        .args(["--cc", "--prefix", "Vtop", "--Mdir", "model", "--top-module", top])
        // Newer versions check `unique case` by default, which random values fail before reset.
        .arg("--no-assert")
        .args(["+1364-2005ext+v", "--no-timing", "-Wno-fatal", "-Wno-lint", "-Wno-style"]))
}

/// Icarus, set to compile `top` into `output`.
pub(crate) fn icarus_command<'a>(
    folder: &'a WorkFolder,
    dialect: Dialect,
    top: &str,
    output: &str,
) -> Result<Run<'a>> {
    let language: &[&str] =
        if dialect == Dialect::Verilog { &["-g2005", "-gno-xtypes"] } else { &["-g2012"] };
    // Icarus's own default makes a `#1` last a second, after a `resetall for example.
    folder.write("defaults.cf", "+timescale+1ns/1ps\n")?;
    Ok(IVERILOG
        .run(folder)?
        .args(["-c", "defaults.cf"])
        .args(language)
        .args(["-s", top, "-o", output]))
}
