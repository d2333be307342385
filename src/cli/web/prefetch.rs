//! `lrugen web prefetch`.

use std::path::PathBuf;

use clap::ValueEnum;

use super::lists::distinct;
use super::show::{Jobs, Show};
use crate::cli::log_values::{Capacity, parse_bandwidth, parse_capacity};
use crate::common::error::{Result, refuse};
use crate::common::jobs;
use crate::web::prefetch::{Comparison, Mode, Row, Scenario, Tuning};
use crate::web::support::log::{Log, LogOptions};
use crate::web::support::times::duration;
use crate::web::support::updates::Changes;

const EXAMPLES: &str = "\
Examples:
  lrugen web prefetch examples/web/requests.csv --capacity 300kB --link 256kbit --rtt 500ms
  lrugen web prefetch access.log --capacity 1%,5%,25% --link 1.5Mbit --rtt 500ms --edges 4 --html prefetch.html";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A request log with times, compressed or not; `-` is standard input
    log: PathBuf,

    /// Sizes of an edge's cache, such as 64MiB, or percentages of the size of all distinct objects
    #[arg(long, required = true, value_delimiter = ',', value_parser = parse_capacity)]
    #[arg(value_name = "BYTES,..")]
    capacity: Vec<Capacity>,

    /// The speed of the link to an edge, such as 200kB (a second) or 1.5Mbit
    #[arg(long, value_parser = parse_bandwidth, value_name = "RATE")]
    link: f64,

    /// The link's round-trip time, such as 0.5 or 500ms
    #[arg(long, value_parser = duration, value_name = "TIME")]
    rtt: f64,

    /// What runs [default: each in turn; push only with several edges]
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true, value_name = "M,..")]
    mode: Vec<Mode>,

    /// Rows of time,id that say when objects change [default: when a logged size changes]
    #[arg(long, value_name = "FILE")]
    updates: Option<PathBuf>,

    #[command(flatten)]
    show: Show,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    tuning: Tuning,

    #[command(flatten)]
    input: LogOptions,
}

fn modes(args: &Args) -> Result<Vec<Mode>> {
    let can_run = |mode: &Mode| *mode != Mode::Push || args.tuning.edges > 1;
    if !args.mode.iter().all(can_run) {
        refuse!("push needs several edges. Give --edges 2 or more");
    }
    let asked = if args.mode.is_empty() { Mode::value_variants() } else { &args.mode };
    Ok(distinct(asked.iter().copied().filter(can_run)))
}

pub(super) fn run(args: &Args) -> Result<()> {
    args.show.check([&args.log].into_iter().chain(&args.updates).chain(args.input.tables()))?;
    let (modes, mut notes) = (modes(args)?, Vec::new());
    let log = &Log::read_timed(&args.log, &args.input, &mut notes)?;
    let changes = args
        .updates
        .as_ref()
        .map(|it| Changes::read(it, log, args.input.serials, &mut notes))
        .transpose()?;
    let scenario = Scenario {
        log,
        changes: changes.as_ref(),
        tuning: &args.tuning,
        bytes_per_second: args.link,
        round_trip: args.rtt,
    };
    scenario.check(&modes)?;
    notes.push(format!("Edges: {}, each behind {} bit/s.", args.tuning.edges, 8.0 * args.link));

    let capacities = distinct(args.capacity.iter().map(|capacity| capacity.bytes(&log.trace)));
    let replays: Vec<(Mode, u64)> =
        capacities.iter().flat_map(|&bytes| modes.iter().map(move |&mode| (mode, bytes))).collect();
    let progress = jobs::progress(replays.len(), "replaying");
    let rows = jobs::run_all(&replays, args.jobs.jobs, |&(mode, capacity)| {
        let row = Row::measure(scenario, mode, capacity);
        progress.inc(1);
        row
    })?;
    drop(progress);
    args.show.findings(&Comparison(rows), notes)
}
