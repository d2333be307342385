//! The command line: one file for each subcommand.

mod benchmark;
mod eval;
mod explore;
mod generate;
mod list;
mod objects;
mod options;
mod prove;
mod study;
mod synth;
mod testbench;
mod values;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Result, refuse};
use crate::{output, tool};

/// How a command that ran to its end came out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Passed,
    /// A check failed or stayed undecided.
    Failed,
}

#[derive(Debug, Parser)]
#[command(name = "lrugen", version, about, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
#[command(arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Write the Verilog here, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    unit: Option<options::OneUnit>,
}

const EXAMPLES: &str = "Examples:
  lrugen --scheme systolic --ways 32 -o lru_systolic_32.v
  lrugen --scheme auto --ways 8 --sets 256 --storage ram --empty-first
  lrugen verify --scheme systolic --ways 32
  lrugen synth --scheme systolic,lookahead --ways 32";

#[derive(Debug, Subcommand)]
enum Command {
    /// Say what each scheme is, and when to choose it
    List(list::Args),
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
    let command = match (&cli.command, &cli.unit) {
        (Some(command), _) => command,
        (None, Some(unit)) => return generate::run(unit, cli.output.as_deref()),
        (None, None) => refuse!("give --scheme and --ways, or a subcommand. See `lrugen --help`"),
    };
    match command {
        Command::List(args) => list::run(args),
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
