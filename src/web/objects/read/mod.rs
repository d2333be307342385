//! Reads a request log, in any of its formats, into a [`Trace`].

mod builder;
mod catalogue;
mod columns;
mod oracle;
mod tables;
mod text;
mod web_log;

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::trace::Trace;
use super::url;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use builder::Builder;

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Squid's native access log
    Squid,
    /// Common or Combined Log Format
    #[value(aliases = ["common", "combined"])]
    Clf,
    /// A table with named columns
    Csv,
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
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,

    /// Replay every line of a web log, not only GETs with status 200, 203, 206 or 304
    #[arg(long)]
    all_requests: bool,

    /// Count the lines that cannot be read and go on, rather than stop at the first
    #[arg(long)]
    skip_bad_lines: bool,

    /// The CSV column that names the object
    #[arg(long, value_name = "NAME")]
    id_column: Option<String>,

    /// The CSV column of sizes in bytes
    #[arg(long, value_name = "NAME")]
    size_column: Option<String>,

    /// The CSV column of fetch times: seconds, unless its name ends in ms or us
    #[arg(long, value_name = "NAME")]
    fetch_column: Option<String>,

    /// The CSV column of referrers
    #[arg(long, value_name = "NAME")]
    referrer_column: Option<String>,

    /// lsr, lsr-h: a table of `id,subject`, with subjects such as Top/Games or Top.Games
    #[arg(long, value_name = "FILE")]
    subjects: Option<PathBuf>,

    /// sacs: a table of `from,to` and optionally `explicit` or `implicit`, in place of referrers
    #[arg(long, value_name = "FILE")]
    links: Option<PathBuf>,
}

impl ReadOptions {
    /// The files that are read beside the log.
    pub fn tables(&self) -> impl Iterator<Item = &PathBuf> {
        self.subjects.iter().chain(&self.links)
    }
}

/// The trace, and sentences on what was found, assumed and skipped.
pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<(Trace, Vec<String>)> {
    let subjects = options.subjects.as_deref().map(Input::open).transpose()?;
    let links = options.links.as_deref().map(Input::open).transpose()?;
    let input = Input::open(path)?;
    let name = input.origin().name.clone();
    let mut builder = Builder::default();
    let mut notes = match options.format {
        Some(Format::OracleGeneral) => oracle::read(input, &mut builder)?,
        None if oracle::matches(input.head()) => oracle::read(input, &mut builder)?,
        _ if input.is_binary() => refuse!(
            "{name} is binary, and is not read as oracleGeneral records of 24 bytes. Check the \
             file, or give --format oracle-general"
        ),
        _ => text::read(input.into_lines()?, options, &mut builder)?,
    };
    let (mut trace, catalogue) = builder.finish(&mut notes)?;
    if trace.requests.is_empty() {
        refuse!("there is no request to replay. {}", notes.join(" "));
    }
    if let Some(table) = subjects {
        tables::read_subjects(table, &catalogue, &mut trace, &mut notes)?;
    }
    let stated_kinds = match links {
        Some(table) => tables::read_links(table, &catalogue, &mut trace, &mut notes)?,
        None => vec![None; trace.links.len()],
    };
    trace.names = catalogue.into_names();
    for (link, stated) in trace.links.iter_mut().zip(stated_kinds) {
        let target = &trace.names[link.to as usize];
        link.embedded = stated.unwrap_or_else(|| url::is_embedded(&target.text()));
    }
    Ok((trace, notes))
}
