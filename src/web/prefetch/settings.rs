//! Which mechanisms run, and their parameters.

use clap::value_parser;
use serde::Serialize;

use crate::common::size::parse_bytes;
use crate::web::objects::share;
use crate::web::support::times::{duration, period};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Mode {
    /// Everything off: a copy is served for as long as it stays
    #[value(alias = "off")]
    Lru,
    /// The paper's baseline: ask the hub at every hit whether the copy is current
    CheckOnHit,
    /// Prefetch popular and linked objects
    Prefetch,
    /// Recheck cached objects in idle time
    Revalidate,
    /// The hub multicasts what several edges ask for
    Push,
    /// Prefetch, revalidate and push
    #[value(alias = "all")]
    Cachebone,
}

impl Mode {
    pub(super) fn has(self, mechanism: Self) -> bool {
        self == mechanism || self == Self::Cachebone
    }
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct Tuning {
    /// Edge caches, each with its own link; clients are dealt to them in turn
    #[arg(long, default_value_t = 1, value_parser = value_parser!(u8).range(1..=64), value_name = "N")]
    pub edges: u8,

    /// The hub's cache [default: ten times an edge's]
    #[arg(long, value_parser = parse_bytes, value_name = "BYTES")]
    pub hub_capacity: Option<u64>,

    /// What a miss at the hub adds [default: the log's fetch time, or else 200ms]
    #[arg(long, value_parser = duration, value_name = "TIME")]
    pub origin_time: Option<f64>,

    /// The share of the link that must have been free of late for idle work to start
    #[arg(long, default_value = "80%", value_parser = share, value_name = "SHARE")]
    pub free: f64,

    /// Fetch nothing in idle time that takes longer, round trip included; the paper has --rtt
    #[arg(long, default_value = "10s", value_parser = duration, value_name = "TIME")]
    pub fetch_limit: f64,

    /// The share of a page's requests that a linked object must have followed
    #[arg(long, default_value = "25%", value_parser = share, value_name = "SHARE")]
    pub confidence: f64,

    /// How often an object that does not change is rechecked
    #[arg(long, default_value = "1d", value_parser = period, value_name = "TIME")]
    pub recheck: f64,
}
