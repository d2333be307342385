//! The command line: one file for each subcommand.

mod benchmark;
pub mod bindings;
mod config;
mod description;
mod doctor;
mod eval;
mod explore;
mod fusesoc;
mod generate;
mod list;
mod log_values;
mod objects;
mod options;
mod power_flags;
mod prove;
mod replay_flags;
mod shell;
mod study;
mod sweep_flags;
mod synth;
mod testbench;
mod tool_flags;
mod users_unit;
mod values;
mod verdict;
mod verify;
mod web;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::builder::styling::Styles;
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::common::error::{Error, Result, refuse};
use crate::common::report::set_command_line;
use crate::common::tool;
use verdict::Verdict;

#[derive(Debug, Parser)]
#[command(name = "lrugen", version, about, after_help = EXAMPLES)]
#[command(override_usage = USAGE, subcommand_negates_reqs = true, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Args,
}

const USAGE: &str = "lrugen --scheme <S> --ways <N> [OPTIONS]
       lrugen --config <FILE> [OPTIONS]
       lrugen <COMMAND> [OPTIONS]";

const EXAMPLES: &str = "Examples:
  lrugen --scheme systolic --ways 32 -o lru_systolic_32.v
  lrugen --scheme auto --ways 8 --sets 256 --storage ram --empty-first
  lrugen --config examples/chip.toml --check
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
    /// Measure area, clock period and energy
    Synth(synth::Args),
    /// Count misses on a memory trace
    Eval(eval::Args),
    /// Weigh misses on a trace against gates
    Explore(explore::Args),
    /// Compare policies for objects of unequal size on a request log
    Objects(objects::Args),
    /// Plan where and when to cache in a network, from your own files
    #[command(subcommand, after_help = web::EXAMPLES)]
    Web(web::Command),
    /// Print a self-checking testbench for a unit
    Testbench(testbench::Args),
    /// Redo the published gate-count study of the six classic circuits
    Study(study::Args),
    /// Measure units by the flow used to compare them with other projects'
    Benchmark(benchmark::Args),
    /// Show which outside tools are found, and how to get the rest
    Doctor(doctor::Args),
    /// Print a shell's completion script
    Completions(shell::CompletionArgs),
    /// Print or write the man pages
    Man(shell::ManArgs),
    /// Act as a FuseSoC generator; fusesoc/lrugen.core calls this
    #[command(hide = true)]
    Fusesoc(fusesoc::Args),
}

/// The whole command line, for parsing, completions and man pages alike.
fn definition() -> clap::Command {
    tool_flags::add_to(Cli::command())
}

/// A unit flag before a subcommand would otherwise be dropped without a word.
fn check_flag_order(matches: &ArgMatches) -> Result<()> {
    let Some(subcommand) = matches.subcommand_name() else { return Ok(()) };
    let given = |flag: &&clap::Arg| {
        matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
    };
    if let Some(flag) = Cli::command().get_arguments().find(given).and_then(clap::Arg::get_long) {
        refuse!("--{flag} comes before `{subcommand}`. Start with `lrugen {subcommand}`");
    }
    Ok(())
}

fn run(matches: &ArgMatches) -> Result<Verdict> {
    check_flag_order(matches)?;
    tool_flags::apply(matches);
    let cli = Cli::from_arg_matches(matches).unwrap_or_else(|error| error.exit());
    let Some(command) = &cli.command else { return generate::run(&cli.generate) };
    match command {
        Command::List(args) => list::run(args),
        Command::Verify(args) => verify::run(args),
        Command::Prove(args) => prove::run(args),
        Command::Synth(args) => synth::run(args),
        Command::Eval(args) => eval::run(args),
        Command::Explore(args) => explore::run(args),
        Command::Objects(args) => objects::run(args),
        Command::Web(command) => web::run(command),
        Command::Testbench(args) => testbench::run(args),
        Command::Study(args) => study::run(args),
        Command::Benchmark(args) => benchmark::run(args),
        Command::Doctor(args) => doctor::run(args),
        Command::Completions(args) => shell::completions(args, definition()),
        Command::Man(args) => shell::man(args, definition()),
        Command::Fusesoc(args) => fusesoc::run(args),
    }
}

/// Prints `error` in the style of clap's own: coloured only on a terminal.
fn report(error: &Error) {
    let style = *Styles::styled().get_error();
    let _ = writeln!(anstream::stderr(), "{style}error:{style:#} {error}");
}

/// Runs `lrugen` on the words after its name, and gives the exit status. It takes over the
/// process's signals and may end it, so it is not part of the library's API.
pub fn run_command(arguments: Vec<OsString>) -> u8 {
    set_command_line(&arguments);
    let matches = definition().get_matches_from(["lrugen".into()].into_iter().chain(arguments));
    tool::clean_up_on_interrupt();
    match run(&matches) {
        Ok(Verdict::Passed) => 0,
        Ok(Verdict::Failed) => 1,
        Err(error) => {
            report(&error);
            error.exit_status()
        }
    }
}

/// Runs `lrugen` on this process's arguments. It is not part of the library's API.
pub fn run_command_line() -> ExitCode {
    run_command(std::env::args_os().skip(1).collect()).into()
}
