//! `lrugen objects`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::log_values::{Capacity, parse_bandwidth, parse_capacity};
use super::values::parse_jobs;
use super::verdict::Verdict;
use crate::common::error::{Result, refuse};
use crate::common::{jobs, memory, output, report};
use crate::web::objects::{self, Parameters, Policy, ReadOptions, Row, Trace};

const EXAMPLES: &str = "\
Examples:
  lrugen objects access.log --policy lru,size-lru,opt --capacity 64MiB,1GiB
  lrugen objects access.log.gz --capacity 1%,5%,25% --html objects.html
  lrugen objects app.jsonl --fields id=http.url,size=http.sent --policy lru
  lrugen objects requests.csv --policy lru,tdif --capacity 1GiB --bandwidth 100Mbit --json";

/// The capacities when none is given, as percentages.
const DEFAULT_CAPACITIES: &str = "1%,3%,10%,30%";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The request log, compressed or not; `-` is standard input
    trace: PathBuf,

    /// Policies, with commas between them [default: all that the log has the input for]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true, value_name = "P,..")]
    policy: Vec<Policy>,

    /// Cache sizes, such as 64MiB, or percentages of the size of all distinct objects
    #[arg(long, value_delimiter = ',', value_parser = parse_capacity, value_name = "BYTES,..")]
    #[arg(default_value = DEFAULT_CAPACITIES)]
    capacity: Vec<Capacity>,

    /// Take each fetch time as size / RATE, such as 10MB (a second) or 100Mbit, not from the log
    #[arg(long, value_parser = parse_bandwidth, value_name = "RATE")]
    bandwidth: Option<f64>,

    /// A fixed time to add to each fetch at --bandwidth, such as 0.05 or 50ms
    #[arg(long, requires = "bandwidth", value_parser = objects::seconds, value_name = "SECONDS")]
    latency: Option<f64>,

    /// Print one JSON array of rows
    #[arg(long)]
    json: bool,

    /// Also write a page with curves
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Replays to run at once
    #[arg(long, short, default_value_t = jobs::default_count(), value_parser = parse_jobs)]
    #[arg(value_name = "N", hide_default_value = true)]
    jobs: usize,

    #[command(flatten)]
    input: ReadOptions,

    #[command(flatten)]
    parameters: Parameters,
}

impl Args {
    fn asked(&self) -> &[Policy] {
        if self.policy.is_empty() { Policy::value_variants() } else { &self.policy }
    }
}

/// As many of `jobs` replays as the memory holds at once.
fn jobs_that_fit(jobs: usize, trace: &Trace, policies: &[Policy]) -> Result<usize> {
    // The most that a replay takes for each distinct object, when the cache holds them all.
    let bytes_each =
        |policy: &Policy| if matches!(policy, Policy::Lru | Policy::Fifo) { 64 } else { 256 };
    let bytes = trace.object_count() as u64 * policies.iter().map(bytes_each).max().unwrap_or(1);
    let room = memory::room();
    if bytes > room {
        refuse!(
            "a replay of {} objects may need {} MiB of memory, and {} MiB is free. Replay a part \
             of the log",
            trace.object_count(),
            bytes >> 20,
            room >> 20
        );
    }
    Ok(jobs.min((room / bytes.max(1)) as usize))
}

/// The policies to run. One that was asked for by name must have its input.
fn policies(args: &Args, trace: &Trace, notes: &mut Vec<String>) -> Result<Vec<Policy>> {
    let mut policies = Vec::new();
    for &policy in args.asked() {
        match policy.missing_input(trace, &args.parameters) {
            Some(lack) if args.policy.is_empty() => {
                notes.push(format!("Left out: {} {lack}.", policy.name()));
            }
            Some(lack) => refuse!("{} {lack}", policy.name()),
            None if policies.contains(&policy) => {}
            None => policies.push(policy),
        }
    }
    Ok(policies)
}

pub(super) fn run(args: &Args) -> Result<Verdict> {
    args.parameters.check()?;
    output::check_report_path(args.html.as_deref(), args.input.tables().chain([&args.trace]))?;
    let loads = args.asked().iter().any(|policy| policy.needs_whole_log(&args.parameters));
    let (mut trace, mut notes) = objects::read(&args.trace, &args.input, loads)?;
    notes.push(objects::summary(&trace));
    if let Some(bandwidth) = args.bandwidth {
        trace.fetch_over(args.latency.unwrap_or(0.0), bandwidth);
    }
    let policies = policies(args, &trace, &mut notes)?;
    if !trace.has_fetch_times() {
        notes.push("The log has no fetch times; --bandwidth gives miss times.".to_owned());
    }
    notes.iter().for_each(|note| output::note(note));

    let mut replays: Vec<(Policy, u64)> = Vec::new();
    for capacity in args.capacity.iter().map(|capacity| capacity.bytes(&trace)) {
        if replays.iter().all(|&(_, earlier)| earlier != capacity) {
            replays.extend(policies.iter().map(|&policy| (policy, capacity)));
        }
    }
    let job_count = jobs_that_fit(args.jobs, &trace, &policies)?;
    let progress = jobs::progress(replays.len(), "replaying");
    let rows = jobs::run_all(&replays, job_count, |&(policy, capacity)| {
        let row = Row::measure(&trace, &args.parameters, policy, capacity);
        progress.inc(1);
        row
    })?;
    drop(progress);

    let page = args.html.as_ref().map(|path| (objects::page(&trace, &rows, notes), path));
    trace.check_passes()?;
    if let Some((page, path)) = page {
        page.write(path)?;
    }
    match args.json {
        true => report::print_json(&rows)?,
        false => output::print(&objects::table(&rows).to_string())?,
    }
    Ok(Verdict::Passed)
}
