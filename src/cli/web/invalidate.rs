//! `lrugen web invalidate`.

use std::path::PathBuf;

use clap::{ArgGroup, value_parser};

use super::show::Show;
use crate::common::error::{Error, Result};
use crate::web::invalidate::{
    Comparison, Levels, MAX_OBJECTS, Schedule, Shape, Sweep, Updates, Waking,
};
use crate::web::support::log::{Log, LogOptions};
use crate::web::support::times::{moment, period};

const EXAMPLES: &str = "\
Examples:
  lrugen web invalidate examples/web/updates.csv --objects 256 --since 250000
  lrugen web invalidate examples/web/updates.csv --objects 256 --reads examples/web/requests.csv
  lrugen web invalidate --objects 400 --cache 4 --sweep";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("question").required(true).args(["since", "reads", "levels", "sweep"]))]
pub(crate) struct Args {
    /// Rows of time,id, in order of time
    #[arg(required_unless_present = "sweep", conflicts_with = "sweep")]
    updates: Option<PathBuf>,

    /// How many objects the server has
    #[arg(long, value_parser = value_parser!(u32).range(1..=i64::from(MAX_OBJECTS)), value_name = "N")]
    objects: u32,

    /// List what a client drops that last listened at this time
    #[arg(long, value_parser = moment, allow_negative_numbers = true, value_name = "TIME")]
    since: Option<f64>,

    /// Compare the schemes on the clients of this log
    #[arg(long, value_name = "LOG")]
    reads: Option<PathBuf>,

    /// Show the report that follows the last update
    #[arg(long)]
    levels: bool,

    /// Show the work of a client that holds --cache objects, against the updates that it missed
    #[arg(long)]
    sweep: bool,

    /// Check only the copies that are read, each by its own time, and not the whole cache on waking
    #[arg(long, conflicts_with_all = ["levels", "sweep"])]
    by_query: bool,

    /// With --since: the ids that the client holds; with --by-query, as ID or ID@TIME [default: all]
    #[arg(long, conflicts_with_all = ["reads", "levels", "sweep"], value_delimiter = ',', value_name = "ID,..")]
    cached: Vec<String>,

    /// With --reads: the time between reports
    #[arg(long, conflicts_with_all = ["since", "levels", "sweep"], default_value = "20s")]
    #[arg(value_parser = period, value_name = "TIME")]
    period: f64,

    /// With --reads or --sweep: the objects that a client can hold
    #[arg(long, conflicts_with_all = ["since", "levels"], default_value_t = 100)]
    #[arg(value_parser = value_parser!(u64).range(1..), value_name = "N")]
    cache: u64,

    /// The bits that one count covers [default: the square root of --objects]
    #[arg(long, value_parser = value_parser!(u32).range(1..), value_name = "BITS")]
    packet: Option<u32>,

    /// The lowest id, where ids are numbers
    #[arg(long, default_value_t = 1, value_name = "N")]
    first_id: u32,

    #[command(flatten)]
    show: Show,

    #[command(flatten)]
    input: LogOptions,
}

pub(super) fn run(args: &Args) -> Result<()> {
    args.show.check(args.updates.iter().chain(&args.reads).chain(args.input.tables()))?;
    let shape = Shape::new(args.objects, args.packet);
    let Some(path) = &args.updates else {
        return args.show.findings(&Sweep::new(shape, args.cache as usize), Vec::new());
    };
    let serials = args.input.serials;
    let mut updates = Updates::read(path, shape, args.first_id.into(), serials)?;
    let mut notes = vec![updates.summary()];
    if let Some(path) = &args.reads {
        let log = Log::read_timed(path, &args.input, &mut notes)?;
        let schedule = Schedule { period: args.period, cache: args.cache, by_query: args.by_query };
        let comparison = Comparison::new(&mut updates, &log, schedule, &mut notes)?;
        args.show.findings(&comparison, notes)
    } else if let Some(since) = args.since {
        let mut cached = Vec::new();
        for item in &args.cached {
            let (id, time) = match item.rsplit_once('@').filter(|_| args.by_query) {
                Some((id, time)) => (id, moment(time).map_err(Error::Input)?),
                None => (item.as_str(), since),
            };
            cached.push((id, serials.seconds(time)));
        }
        let waking = Waking::new(&mut updates, serials.seconds(since), &cached)?;
        notes.push(waking.verdict.clone());
        args.show.findings(&waking, notes)
    } else {
        args.show.findings(&Levels::new(&updates), notes)
    }
}
