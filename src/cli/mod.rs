//! The command line: one file for each subcommand.

mod benchmark;
mod eval;
mod explore;
mod objects;
mod prove;
mod study;
mod synth;
mod testbench;
mod values;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Result;
use crate::{output, tool};

/// How a command that ran to its end came out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Passed,
    /// A check failed or stayed undecided.
    Failed,
}

#[derive(Debug, Parser)]
#[command(name = "lrugen", version, about)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Simulate units against their software models
    Verify(verify::Args),
    /// Prove units correct for every input sequence
    Prove(prove::Args),
    /// Measure area and clock period
    Synth(synth::Args),
    /// Count misses on a memory trace
    Eval(eval::Args),
    /// Weigh misses on a trace against gates
    Explore(explore::Args),
    /// Compare policies for objects of unequal size on a request log
    Objects(objects::Args),
    /// Print a self-checking Verilog testbench for a unit
    Testbench(testbench::Args),
    /// Redo the published gate-count study of the six classic circuits
    Study(study::Args),
    /// Measure units by the flow used to compare them with other projects'
    Benchmark(benchmark::Args),
}

fn run(cli: &Cli) -> Result<Verdict> {
    match &cli.command {
        Command::Verify(args) => verify::run(args),
        Command::Prove(args) => prove::run(args),
        Command::Synth(args) => synth::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Explore(args) => explore::run(args),
        Command::Objects(args) => objects::run(args),
        Command::Testbench(args) => testbench::run(args),
        Command::Study(args) => study::run(args),
        Command::Benchmark(args) => benchmark::run(args),
    }
}

/// Runs `lrugen` on this process's arguments. It is not part of the library's API.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::parse();
    tool::clean_up_on_interrupt();
    match run(&cli) {
        Ok(Verdict::Passed) => ExitCode::SUCCESS,
        Ok(Verdict::Failed) => ExitCode::FAILURE,
        Err(error) => {
            output::note(&format!("error: {error}"));
            ExitCode::from(error.exit_status())
        }
    }
}
