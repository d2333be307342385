//! The flags that say how to read a log.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::common::input::fields::FieldFlags;
use crate::common::size::parse_bytes;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Squid's native access log
    Squid,
    /// Common or Combined Log Format
    #[value(aliases = ["common", "combined"])]
    Clf,
    /// A W3C extended log, as IIS and CloudFront write
    #[value(aliases = ["iis", "cloudfront"])]
    W3c,
    /// Amazon S3's server access log
    S3,
    /// A table with named columns
    Csv,
    /// One JSON object a line
    #[value(alias = "jsonl")]
    Json,
    /// `time id size`, as webcachesim and LRB read
    TimeIdSize,
    /// Twitter's cache traces
    Twitter,
    /// MSR Cambridge's block traces
    Msr,
    /// One id a line, each of size 1
    #[value(alias = "txt")]
    Ids,
    /// libCacheSim's binary records
    #[value(aliases = ["oracleGeneral", "oracle"])]
    OracleGeneral,
}

#[derive(Debug, Clone, clap::Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct ReadOptions {
    /// The log's format [default: told from the content]
    #[arg(long, value_enum, ignore_case = true, overrides_with = "format")]
    pub(super) format: Option<Format>,

    /// Replay every line of a web log, not only GETs with status 200, 203, 206 or 304
    #[arg(long)]
    pub(super) all_requests: bool,

    #[command(flatten)]
    pub(super) flags: FieldFlags,

    /// The CSV column that names the object
    #[arg(long, value_name = "NAME")]
    pub(super) id_column: Option<String>,

    /// The CSV column of sizes in bytes
    #[arg(long, value_name = "NAME")]
    pub(super) size_column: Option<String>,

    /// The bytes in one unit of the log's sizes, such as 512 for sectors
    #[arg(long, default_value = "1", value_parser = parse_bytes, value_name = "BYTES")]
    pub(super) size_unit: u64,

    /// The CSV column of fetch times: seconds, unless its name ends in ms or us
    #[arg(long, value_name = "NAME")]
    pub(super) fetch_column: Option<String>,

    /// The CSV column of referrers
    #[arg(long, value_name = "NAME")]
    pub(super) referrer_column: Option<String>,

    /// lsr, lsr-h: a table of `id,subject`, with subjects such as Top/Games or Top.Games
    #[arg(long, value_name = "FILE")]
    pub(super) subjects: Option<PathBuf>,

    /// sacs: a table of `from,to` and optionally `explicit` or `implicit`, in place of referrers
    #[arg(long, value_name = "FILE")]
    pub(super) links: Option<PathBuf>,
}

impl ReadOptions {
    /// The files that are read beside the log.
    pub fn tables(&self) -> impl Iterator<Item = &PathBuf> {
        self.subjects.iter().chain(&self.links)
    }
}
