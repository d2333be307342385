//! The flags that ask for energy.

use std::path::PathBuf;

use clap::{Arg, Args, Command};

use super::values::parse_bytes;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use crate::common::output;
use crate::measure::eval::trace::{self, Batch, ReadOptions};
use crate::measure::synth::{Target, Traffic};

#[derive(Debug, Args)]
#[command(next_help_heading = "Energy", mut_args = only_with_trace)]
pub(super) struct PowerArgs {
    /// Gate the clocks as an ASIC flow does, and measure energy on simulated traffic
    #[arg(long)]
    power: bool,
    /// Take the traffic from this memory trace
    #[arg(long, value_name = "FILE", requires = "power")]
    pub trace: Option<PathBuf>,
    /// The size of a cache line
    #[arg(long, value_name = "BYTES", default_value = "64", value_parser = parse_bytes, requires = "trace")]
    line: u64,
    /// Simulate at most this many accesses, from the start of the trace
    #[arg(long, value_name = "N", default_value_t = 200_000, requires = "trace")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    accesses: u32,
    #[command(flatten)]
    read: ReadOptions,
}

/// Without a trace, a flag that says how to read one would be dropped without a word.
fn only_with_trace(flag: Arg) -> Arg {
    let reading = ReadOptions::augment_args(Command::new("reading"));
    match reading.get_arguments().any(|own| own.get_id() == flag.get_id()) {
        true => flag.requires("trace").hide_short_help(true),
        false => flag,
    }
}

impl PowerArgs {
    pub fn traffic(&self, target: &Target) -> Result<Option<Traffic>> {
        if self.power && !matches!(target, Target::Liberty(_)) {
            refuse!("--power takes energy from a cell library's tables. Give --liberty FILE");
        }
        let Some(path) = &self.trace else { return Ok(self.power.then_some(Traffic::BuiltIn)) };
        let mut lines = Vec::new();
        let mut keep = |batch: Batch| {
            lines.extend(batch.lines.iter().take(self.accesses as usize - lines.len()));
            Ok(batch)
        };
        let summary = trace::read(Input::open(path)?, &self.read, self.line, &mut keep)?;
        output::note(&summary.notes().join("\n"));
        Ok(Some(Traffic::Trace(lines)))
    }
}
