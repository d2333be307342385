//! `lrugen list`.

use serde::Serialize;

use super::verdict::Verdict;
use crate::common::error::Result;
use crate::common::{output, report};
use crate::hardware::scheme::{Scheme, Setting};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  lrugen list\n  lrugen list --json")]
pub(super) struct Args {
    /// Print the rows as JSON
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Row {
    scheme: Scheme,
    exact: bool,
    recovers: bool,
    summary: &'static str,
    when: &'static str,
    columns: bool,
    pool: bool,
    lock: bool,
    masked_write: bool,
    shared: bool,
    random_seed: bool,
    hints: bool,
    signature_bits: bool,
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    if args.json {
        report::print_json(&Scheme::all().map(row).collect::<Vec<_>>())?;
    } else {
        let entries: String = Scheme::all().map(entry).collect();
        output::print(&format!(
            "{entries}A flag in brackets is for those schemes alone. Every scheme has the other options in `lrugen --help`.\n`--scheme auto` picks the best exact scheme for a size.\n"
        ))?;
    }
    Ok(Verdict::Passed)
}

fn row(scheme: Scheme) -> Row {
    Row {
        scheme,
        exact: scheme.is_exact(),
        recovers: scheme.recovers(),
        summary: scheme.summary(),
        when: scheme.advice(),
        columns: scheme.has(Setting::Columns),
        pool: scheme.has(Setting::Pool),
        lock: scheme.has(Setting::Lock),
        masked_write: scheme.has(Setting::MaskedWrite),
        shared: scheme.has(Setting::Shared),
        random_seed: scheme.has(Setting::RandomSeed),
        hints: scheme.has(Setting::Hints),
        signature_bits: scheme.has(Setting::SignatureBits),
    }
}

fn entry(scheme: Scheme) -> String {
    let kind = if scheme.is_exact() { "exact" } else { "approximate" };
    let settings = Setting::ALL.into_iter().filter(|&setting| scheme.has(setting));
    let flags: String = settings.map(|setting| format!(" [{}]", setting.flag())).collect();
    let recovery = if scheme.recovers() { " It recovers from a flipped bit." } else { "" };
    format!(
        "{scheme:<15}{kind}: {}{flags}\n{:15}{}{recovery}\n\n",
        scheme.summary(),
        "",
        scheme.advice()
    )
}
