//! `lrugen testbench`.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::config;
use super::options::OneUnit;
use super::verdict::Verdict;
use crate::check::verify::{DEFAULT_SEED, Testbench};
use crate::common::error::Result;
use crate::common::output;
use crate::common::report::print_json;
use crate::hardware::scheme::Scheme;

const EXAMPLES: &str = "Examples:
  lrugen --scheme stack --ways 8 -o lru.v
  lrugen testbench --scheme stack --ways 8 -o lru_tb.v
  iverilog -o lru_tb lru_tb.v lru.v && vvp -N lru_tb";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write the testbench here, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Cycles of traffic, at most 1000000 [default: 2000; more for many ways or sets]
    #[arg(long, value_name = "COUNT")]
    cycles: Option<u64>,
    /// Chooses the traffic
    #[arg(long, value_name = "NUMBER", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// Print one JSON array of rows; without --output, the row holds the Verilog
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    unit: OneUnit,
}

#[derive(Serialize)]
struct Row<'a> {
    scheme: Scheme,
    ways: usize,
    module: &'a str,
    top: &'a str,
    seed: u64,
    cycles: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    verilog: Option<&'a str>,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    let unit = args.unit.unit_for(args.output.as_deref(), Path::new(""))?;
    args.output.iter().try_for_each(|file| config::spare_header(&unit, Path::new(""), file))?;
    let testbench = Testbench::new(&unit, args.cycles, args.seed)?;
    match &args.output {
        Some(path) => output::write_file(path, &testbench.verilog)?,
        None if args.json => {}
        None => output::print(&testbench.verilog)?,
    }
    if args.json {
        print_json(&[Row {
            scheme: unit.scheme(),
            ways: unit.ways(),
            module: unit.name(),
            top: &testbench.top,
            seed: args.seed,
            cycles: testbench.cycles,
            verilog: args.output.is_none().then_some(&testbench.verilog),
        }])?;
    }
    Ok(Verdict::Passed)
}
