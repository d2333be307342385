//! `lrugen web mesh`.

use std::path::PathBuf;

use super::lists::{self, Item};
use super::show::{Jobs, Show};
use crate::cli::log_values::parse_bandwidth;
use crate::common::error::{Result, refuse};
use crate::common::jobs;
use crate::web::mesh::{Comparison, Mesh, Row, Scheme, Speeds, Traffic, Workload};
use crate::web::network::{Network, Placement, Roles};
use crate::web::support::log::{Log, LogOptions};

const EXAMPLES: &str = "\
Examples:
  lrugen web mesh examples/web/islands.gml --origin Harbour --budget 40,80,160 --html mesh.html
  lrugen web mesh network.graphml --origin Berlin --budget 1GB,4GB --log access.log --origin-link 10Mbit";

/// Betweenness and the routes grow with the square of the nodes.
const MAX_CACHES: usize = 10_000;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// GML, GraphML, JSON, edges, adjacency lists, a matrix, or a file of mini-ndn, ndnSIM or BRITE
    topology: PathBuf,

    #[command(flatten)]
    roles: Roles,

    /// The storage to divide: objects, or with --log bytes
    #[arg(long, required = true, value_delimiter = ',', value_parser = lists::amounts)]
    #[arg(value_name = "UNITS,..")]
    budget: Vec<Item>,

    /// Replay this log, in place of the paper's random requests
    #[arg(long, value_name = "LOG")]
    log: Option<PathBuf>,

    /// The ways to divide the budget
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true, value_name = "P,..")]
    #[arg(default_value = "paths,equal,degree,betweenness")]
    placement: Vec<Placement>,

    /// What the caches store
    #[arg(long, value_enum, value_delimiter = ',', ignore_case = true, value_name = "S,..")]
    #[arg(default_value = "harvest,d4")]
    scheme: Vec<Scheme>,

    /// d4: send every request on, though the cache already awaits the object
    #[arg(long)]
    no_join: bool,

    /// The speed of each link of an origin, such as 80kB (a second) or 10Mbit
    #[arg(long, default_value = "80kB", value_parser = parse_bandwidth, value_name = "RATE")]
    origin_link: f64,

    /// The speed of every other link
    #[arg(long, default_value = "800kB", value_parser = parse_bandwidth, value_name = "RATE")]
    link: f64,

    #[command(flatten)]
    show: Show,

    #[command(flatten)]
    jobs: Jobs,

    #[command(flatten)]
    traffic: Traffic,

    #[command(flatten)]
    input: LogOptions,
}

fn workload(args: &Args, proxies: usize, notes: &mut Vec<String>) -> Result<Workload> {
    let Some(path) = &args.log else {
        notes
            .push(format!("Requests: {}, at random. A unit is one object.", args.traffic.requests));
        return Ok(Workload::synthetic(&args.traffic, proxies));
    };
    let mut log = Log::read(path, &args.input, notes)?;
    match args.traffic.request_rate {
        None if log.has_times() => log.level_times(&args.input, notes)?,
        None => notes.push("The log has no times, so --request-rate spaces its requests.".into()),
        Some(_) => {}
    }
    notes.push("A unit is one byte, or one object if the log has no sizes.".into());
    Ok(Workload::from_log(&log, &args.traffic, proxies))
}

pub(super) fn run(args: &Args) -> Result<()> {
    args.show.check([&args.topology].into_iter().chain(&args.log).chain(args.input.tables()))?;
    let mut notes = Vec::new();
    let network = Network::read(&args.topology, &args.roles, &mut notes)?;
    if network.caches.len() + network.origins.len() > MAX_CACHES {
        refuse!("mesh takes at most {MAX_CACHES} caches and origins. Cut the topology down");
    }
    let workload = workload(args, network.proxies.len(), &mut notes)?;
    let speeds = Speeds { origin_link: args.origin_link, other_link: args.link };
    let mut mesh = Mesh::new(&network, &workload, speeds);
    mesh.joins = !args.no_join;
    let weigh = |&placement: &Placement| Ok((placement, placement.weights(&network)?));
    let placements: Vec<_> =
        lists::distinct(&args.placement).into_iter().map(weigh).collect::<Result<_>>()?;

    let mut replays = Vec::new();
    for budget in lists::values(&args.budget) {
        for &scheme in lists::distinct(&args.scheme) {
            replays.extend(placements.iter().map(|placement| (placement, scheme, budget)));
        }
    }
    let progress = jobs::progress(replays.len(), "replaying");
    let rows = jobs::run_all(&replays, args.jobs.jobs, |&(placement, scheme, budget)| {
        let row = Row::measure(&mesh, placement, scheme, budget);
        progress.inc(1);
        row
    })?;
    drop(progress);
    let comparison = Comparison::new(rows);
    notes.extend(comparison.warning());
    args.show.findings(&comparison, notes)
}
