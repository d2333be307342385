//! `lrugen completions` and `lrugen man`.

use std::io;
use std::path::{Path, PathBuf};

use clap::Command;
use clap::builder::PossibleValuesParser;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::verdict::Verdict;
use crate::common::error::{Error, Result, unknown_name};
use crate::common::output;
use crate::hardware::scheme::Scheme;

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lrugen completions bash > ~/.local/share/bash-completion/completions/lrugen
  lrugen completions zsh > ~/.zfunc/_lrugen
  lrugen completions fish > ~/.config/fish/completions/lrugen.fish")]
pub(super) struct CompletionArgs {
    /// The shell that will read the script
    shell: clap_complete::Shell,
}

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  lrugen man | man -l -
  lrugen man verify | man -l -
  lrugen man -o ~/.local/share/man/man1")]
pub(super) struct ManArgs {
    /// Print this subcommand's page, not the main one
    command: Option<String>,
    /// Write every page into this folder
    #[arg(short, long, value_name = "FOLDER", conflicts_with = "command")]
    output: Option<PathBuf>,
}

pub(super) fn completions(args: &CompletionArgs, root: Command) -> Result<Verdict> {
    let mut script = Vec::new();
    let mut root = offer_schemes(root).mut_subcommands(offer_schemes);
    clap_complete::generate(args.shell, &mut root, "lrugen", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(Verdict::Passed)
}

/// `--scheme` is parsed as free text, for better errors, so the shell must be told its values.
fn offer_schemes(command: Command) -> Command {
    let names = Scheme::all().map(Scheme::name).chain(["auto"]);
    command.mut_args(|flag| match flag.get_long() {
        Some("scheme") => flag.value_parser(PossibleValuesParser::new(names.clone())),
        _ => flag,
    })
}

pub(super) fn man(args: &ManArgs, root: Command) -> Result<Verdict> {
    let mut root = root.disable_help_subcommand(true);
    root.build();
    let subcommands = || root.get_subcommands().filter(|command| !command.is_hide_set());
    match (&args.output, &args.command) {
        (Some(folder), _) => write_pages(folder, family(&root).into_iter())?,
        (None, None) => output::print(&page(&root))?,
        (None, Some(name)) => {
            let names: Vec<&str> = subcommands().map(Command::get_name).collect();
            let command = root.find_subcommand(name);
            output::print(&page(command.ok_or_else(|| unknown_name("subcommand", name, &names))?))?;
        }
    }
    Ok(Verdict::Passed)
}

/// `command`, and every subcommand below it that is not hidden.
fn family(command: &Command) -> Vec<&Command> {
    let shown = command.get_subcommands().filter(|command| !command.is_hide_set());
    shown.flat_map(family).chain([command]).collect()
}

fn write_pages<'a>(folder: &Path, commands: impl Iterator<Item = &'a Command>) -> Result<()> {
    std::fs::create_dir_all(folder)
        .map_err(|cause| Error::file("make the folder", folder, cause))?;
    for command in commands {
        let name = command.get_display_name().unwrap_or(command.get_name());
        output::write_file(&folder.join(format!("{name}.1")), page(command))?;
    }
    Ok(())
}

fn page(command: &Command) -> String {
    let mut text = Vec::new();
    render(command, &mut text).expect("memory takes every write");
    String::from_utf8_lossy(&text).into_owned()
}

fn render(command: &Command, text: &mut Vec<u8>) -> io::Result<()> {
    // clap_mangen would run the examples together as one paragraph.
    Man::new(command.clone().after_help(None::<&str>))
        .source(concat!("lrugen ", env!("CARGO_PKG_VERSION")))
        .render(text)?;
    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let mut roff = Roff::new();
    roff.control("SH", ["EXAMPLES"]).control("nf", []);
    for line in examples.lines().filter(|&line| line != "Examples:") {
        roff.text([roman(line.strip_prefix("  ").unwrap_or(line))]);
    }
    roff.control("fi", []).control("SH", ["EXIT STATUS"]).text([roman(
        "0 success; 1 a check failed or stayed undecided; 2 bad arguments or input; \
         3 an outside tool is missing or broke.",
    )]);
    roff.to_writer(text)
}
