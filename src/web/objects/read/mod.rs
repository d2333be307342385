//! Reads a request log, in any of its formats, into a [`Trace`].

mod builder;
mod catalogue;
mod clock;
mod columns;
mod options;
mod oracle;
mod tables;
mod text;
mod web_log;

use std::path::Path;

use super::trace::{Timeline, Trace};
use super::url;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use builder::Builder;
pub(crate) use clock::Clock;
use options::Format;
pub(crate) use options::ReadOptions;

/// The trace, and sentences on what was found, assumed and skipped.
pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<(Trace, Vec<String>)> {
    read_log(path, options, None).map(|(trace, _, notes)| (trace, notes))
}

/// As [`read`], with each request's time, client and line. A log without times gives none.
pub(crate) fn read_timed(
    path: &Path,
    options: &ReadOptions,
) -> Result<(Trace, Timeline, Vec<String>)> {
    read_log(path, options, Some(Timeline::default()))
}

fn read_log(
    path: &Path,
    options: &ReadOptions,
    timeline: Option<Timeline>,
) -> Result<(Trace, Timeline, Vec<String>)> {
    let subjects = options.subjects.as_deref().map(Input::open).transpose()?;
    let links = options.links.as_deref().map(Input::open).transpose()?;
    let input = Input::open(path)?;
    let name = input.origin().name.clone();
    let mut builder = Builder::default();
    builder.timeline = timeline;
    let mut notes = match options.format {
        Some(Format::OracleGeneral) => oracle::read(input, &mut builder)?,
        None if oracle::matches(input.head()) => oracle::read(input, &mut builder)?,
        _ if input.is_binary() => refuse!(
            "{name} is binary, and is not read as oracleGeneral records of 24 bytes. Check the \
             file, or give --format oracle-general"
        ),
        _ => text::read(input.into_lines()?, options, &mut builder)?,
    };
    let client_names = std::mem::take(&mut builder.clients).into_names();
    let timeline =
        Timeline { source: name, client_names, ..builder.timeline.take().unwrap_or_default() };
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
    Ok((trace, timeline, notes))
}
