//! `lrugen web reserve`.

use std::path::PathBuf;

use clap::value_parser;

use super::lists::amount;
use super::show::{Jobs, Show};
use crate::cli::log_values::{Capacity, parse_capacity};
use crate::common::error::{Result, refuse};
use crate::web::objects::{Policy, share};
use crate::web::reserve::{Answers, Bookings, Curve, Profiles, Study};
use crate::web::support::log::{Log, LogOptions};
use crate::web::support::times::duration;
use crate::web::support::updates::Changes;

const EXAMPLES: &str = "\
Examples:
  lrugen web reserve examples/web/bookings.csv --reservable 200kB
  lrugen web reserve examples/web/bookings.csv --reservable 200kB --log examples/web/requests.csv --capacity 1MB";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Rows of time,op,id,bytes,begin,end,urls, in order of time
    bookings: PathBuf,

    /// The part of the cache that can be booked
    #[arg(long, value_parser = amount, value_name = "BYTES")]
    reservable: u64,

    /// Replay this log through the cache
    #[arg(long, requires = "capacity", value_name = "LOG")]
    log: Option<PathBuf>,

    /// The whole cache: a size, or a percentage of the size of all distinct objects
    #[arg(long, requires = "log", value_parser = parse_capacity, value_name = "BYTES")]
    capacity: Option<Capacity>,

    /// The request at which the rest of the cache stores an object: 1, 2 or 3
    #[arg(long, requires = "log", default_value_t = 1, value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(1..=3))]
    admit: u32,

    /// The policy of the rest of the cache
    #[arg(long, requires = "log", default_value = "size-lru", value_parser = ["size-lru", "size-lfu"])]
    policy: String,

    /// Rows of time,id that say when objects change, to count stale hits on pinned copies
    #[arg(long, requires = "log", value_name = "FILE")]
    updates: Option<PathBuf>,

    /// The least hit ratio that everyone else must keep
    #[arg(long, requires = "log", default_value = "40%", value_parser = share, value_name = "SHARE")]
    floor: f64,

    /// Show the hit ratios at every reservable share, in place of the replies
    #[arg(long, requires = "log")]
    curve: bool,

    /// Mobile proxy: when a client returns, fetch the N objects that it has asked for most
    #[arg(long, requires = "log", value_parser = value_parser!(u16).range(1..=1000), value_name = "N")]
    learn: Option<u16>,

    /// Mobile proxy: rows of client,urls to fetch when the client returns
    #[arg(long, requires = "log", value_name = "FILE")]
    profiles: Option<PathBuf>,

    /// Mobile proxy: the pause after which a client's next request is a return
    #[arg(long, requires = "log", default_value = "30min", value_parser = duration, value_name = "TIME")]
    idle: f64,

    #[command(flatten)]
    show: Show,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    input: LogOptions,
}

fn profiles(args: &Args, log: &Log) -> Result<Option<Profiles>> {
    if args.learn.is_none() && args.profiles.is_none() {
        return Ok(None);
    }
    if !log.timeline.has_clients {
        refuse!("the mobile proxy needs clients, and the log has none. Add a `client` column");
    }
    let given = args.profiles.as_ref().map(|path| Profiles::read_given(path, log)).transpose()?;
    let learned = args.learn.unwrap_or(0).into();
    Ok(Some(Profiles::new(log, &given.unwrap_or_default(), learned, args.idle)))
}

pub(super) fn run(args: &Args) -> Result<()> {
    let inputs = [&args.bookings].into_iter().chain(&args.log).chain(&args.profiles);
    args.show.check(inputs.chain(&args.updates).chain(args.input.tables()))?;
    let (mut notes, serials) = (Vec::new(), args.input.serials);
    let Some((path, capacity)) = args.log.as_ref().zip(args.capacity) else {
        let bookings = Bookings::read(&args.bookings, None, serials, &mut notes)?;
        return args.show.findings(&Answers::new(&bookings, args.reservable), notes);
    };
    let log = &Log::read_timed(path, &args.input, &mut notes)?;
    let bookings = &Bookings::read(&args.bookings, Some(log), serials, &mut notes)?;
    let capacity = capacity.bytes(&log.trace);
    if args.reservable > capacity {
        refuse!("--reservable is a part of --capacity, which is {capacity} bytes. Lower it");
    }
    let profiles = profiles(args, log)?;
    let Args { admit, floor, jobs: Jobs { jobs }, .. } = *args;
    let updates = args.updates.as_ref().map(|it| Changes::read(it, log, serials, &mut notes));
    let updates = updates.transpose()?;
    let policy = if args.policy == "size-lfu" { Policy::SizeLfu } else { Policy::SizeLru };
    let (profiles, updates) = (profiles.as_ref(), updates.as_ref());
    let study = Study { log, bookings, profiles, updates, policy, capacity, admit, floor, jobs };
    if args.curve {
        return args.show.findings(&Curve::new(study)?, notes);
    }
    let mut answers = Answers::with_replay(study, args.reservable)?;
    answers.curve = args.show.wants_charts().then(|| Curve::new(study)).transpose()?;
    args.show.findings(&answers, notes)
}
