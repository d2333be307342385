//! The flags that choose outside tools, such as `--yosys`.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};

use crate::common::tool::{TOOLS, Tool};

/// The subcommands that start outside tools. The help of the others is spared these flags.
const USERS: [&str; 7] = ["verify", "prove", "synth", "explore", "study", "benchmark", "doctor"];

fn flag(tool: Tool) -> Arg {
    Arg::new(tool.variable)
        .long(tool.flag)
        .value_name("PROGRAM")
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::ExecutablePath)
        .help_heading("Outside tools")
        .help(format!("Run this in place of {} [env: {}]", tool.program, tool.variable))
}

/// Accepts the flags both before and after the name of a subcommand.
pub(super) fn add_to(root: Command) -> Command {
    root.args(TOOLS.map(|tool| flag(tool).hide(true))).mut_subcommands(|command| {
        if USERS.contains(&command.get_name()) { add_missing(command) } else { command }
    })
}

/// A subcommand may declare one of the flags itself, to put it in the commands that it prints.
fn add_missing(command: Command) -> Command {
    let lacks = |tool: &Tool| command.get_arguments().all(|own| own.get_long() != Some(tool.flag));
    let flags: Vec<Arg> = TOOLS.into_iter().filter(lacks).map(flag).collect();
    command.args(flags)
}

pub(super) fn apply(matches: &ArgMatches) {
    for tool in TOOLS {
        if let Ok(Some(program)) = matches.try_get_one::<PathBuf>(tool.variable) {
            tool.choose(program);
        }
    }
    if let Some((_, inner)) = matches.subcommand() {
        apply(inner);
    }
}
