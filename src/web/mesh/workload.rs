//! The requests that a mesh serves: the paper's, or a log's.

use clap::value_parser;
use fastrand::Rng;

use crate::common::size::parse_bytes;
use crate::web::objects::{Object, Request};
use crate::web::support::log::Log;

/// The paper's highest load: 360 objects at 0.01 a second, and 40 at 81 times that.
const PAPER_REQUESTS_PER_SECOND: f64 = 36.0;
const POPULAR_SHARE: f64 = 0.1;

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Requests")]
pub(crate) struct Traffic {
    /// Requests a second, at random times [default: the log's own times, or else 36]
    #[arg(long, value_parser = parse_request_rate, value_name = "N")]
    pub request_rate: Option<f64>,

    /// Without --log: how many requests
    #[arg(long, default_value_t = 20_000, conflicts_with = "log", value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(1..=100_000_000))]
    pub requests: u32,

    /// Without --log: how many objects, of which a tenth draw nine tenths of the requests
    #[arg(long, default_value_t = 400, conflicts_with = "log", value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(2..))]
    pub objects: u32,

    /// Without --log: the size of every object
    #[arg(long, default_value = "10kB", conflicts_with = "log", value_name = "BYTES")]
    #[arg(value_parser = parse_bytes)]
    pub object_size: u64,

    /// Seed for what is random
    #[arg(long, default_value_t = 1, value_name = "N")]
    pub seed: u64,
}

fn parse_request_rate(text: &str) -> Result<f64, String> {
    let rate = text.parse().ok().filter(|rate| (1e-6..=1e9).contains(rate));
    rate.ok_or_else(|| "give a number from 0.000001 to 10^9".to_owned())
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Demand {
    /// Since the start.
    pub seconds: f64,
    /// A position in the list of proxies.
    pub proxy: u32,
    pub object: Object,
    /// In the units of the budget.
    pub size: u64,
}

pub(crate) struct Workload {
    pub(super) demands: Vec<Demand>,
    pub(super) bytes_per_unit: f64,
}

/// The times of a Poisson process.
fn arrivals(traffic: &Traffic) -> impl Iterator<Item = f64> + use<> {
    let rate = traffic.request_rate.unwrap_or(PAPER_REQUESTS_PER_SECOND);
    let mut random = Rng::with_seed(!traffic.seed);
    std::iter::successors(Some(0.0), move |now| Some(now - (1.0 - random.f64()).ln() / rate))
}

impl Workload {
    /// The paper's 90/10 rule, spread evenly over the proxies. A unit is one object.
    pub fn synthetic(traffic: &Traffic, proxies: usize) -> Self {
        let mut random = Rng::with_seed(traffic.seed);
        let popular = ((f64::from(traffic.objects) * POPULAR_SHARE).round() as Object).max(1);
        let demand = |seconds| {
            let is_rare = random.f64() < POPULAR_SHARE;
            let object = random.u32(if is_rare { popular..traffic.objects } else { 0..popular });
            Demand { seconds, proxy: random.u32(..proxies as u32), object, size: 1 }
        };
        Self {
            demands: arrivals(traffic).take(traffic.requests as usize).map(demand).collect(),
            bytes_per_unit: traffic.object_size as f64,
        }
    }

    /// Clients are dealt to the proxies in turn; without clients, each request picks one at random.
    pub fn from_log(log: &Log, traffic: &Traffic, proxies: usize) -> Self {
        let times: Box<dyn Iterator<Item = f64>> = match traffic.request_rate {
            None if log.has_times() => {
                Box::new(log.timeline.seconds.iter().map(|seconds| seconds - log.span().0))
            }
            _ => Box::new(arrivals(traffic)),
        };
        let mut random = Rng::with_seed(traffic.seed);
        let demand = |(&Request { object, time, size }, seconds)| {
            let proxy = match log.timeline.has_clients {
                true => log.timeline.clients[time as usize] % proxies as u32,
                false => random.u32(..proxies as u32),
            };
            Demand { seconds, proxy, object, size }
        };
        let demands = log.trace.requests.iter().zip(times).map(demand).collect();
        Self { demands, bytes_per_unit: 1.0 }
    }

    pub fn len(&self) -> usize {
        self.demands.len()
    }

    /// From the first request to the last.
    pub fn seconds(&self) -> f64 {
        self.demands.last().map_or(0.0, |last| last.seconds)
    }
}
