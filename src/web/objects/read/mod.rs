//! Reads a request log, in any of its formats, into a [`Trace`].

mod builder;
mod catalogue;
mod clf;
mod clock;
mod detect;
mod entry;
mod guess;
mod layout;
mod names;
mod options;
mod oracle;
mod presets;
mod referrals;
mod syntax;
mod tables;
mod text;
mod vocabulary;

use std::path::Path;

use super::trace::{Name, Timeline, Trace};
use super::url;
use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use builder::Builder;
pub(crate) use clock::Clock;
use options::Format;
pub(crate) use options::ReadOptions;

/// The trace, and sentences on what was found, assumed and skipped. Unless it `loads` them, the
/// requests stay out of memory, for [`Trace::each_request`] alone to give.
pub(crate) fn read(
    path: &Path,
    options: &ReadOptions,
    loads: bool,
) -> Result<(Trace, Vec<String>)> {
    read_log(path, options, None, loads).map(|(trace, _, notes)| (trace, notes))
}

/// As [`read`], with each request's time, client and line. A log without times gives none.
pub(crate) fn read_timed(
    path: &Path,
    options: &ReadOptions,
) -> Result<(Trace, Timeline, Vec<String>)> {
    read_log(path, options, Some(Timeline { has_time_unit: true, ..Timeline::default() }), true)
}

fn read_log(
    path: &Path,
    options: &ReadOptions,
    timeline: Option<Timeline>,
    loads: bool,
) -> Result<(Trace, Timeline, Vec<String>)> {
    let subjects = options.subjects.as_deref().map(Input::open).transpose()?;
    let links = options.links.as_deref().map(Input::open).transpose()?;
    let input = Input::open(path)?;
    let name = input.origin().name.clone();
    let mut builder = Builder::default();
    (builder.timeline, builder.loads) = (timeline, loads);
    let mut notes = match options.format {
        Some(Format::OracleGeneral) if !input.head().contains(&0) => {
            refuse!("{name} is text, not oracleGeneral records. Leave out --format")
        }
        Some(Format::OracleGeneral) => oracle::read(input, &mut builder)?,
        None if oracle::matches(input.head()) => oracle::read(input, &mut builder)?,
        _ if input.head().iter().all(|&byte| byte == 0) => refuse!(
            "{name} starts with nothing but zeros, so it is no log. Check the command that wrote it"
        ),
        _ if input.is_binary() => refuse!(
            "{name} is binary, but its first records are not those of oracleGeneral, the only \
             binary format that is read. Convert it, or give --format oracle-general if it is that"
        ),
        _ => text::read(input.into_lines()?, options, &mut builder)?,
    };
    let client_names = std::mem::take(&mut builder.clients).into_names();
    let timeline =
        Timeline { source: name, client_names, ..builder.timeline.take().unwrap_or_default() };
    let (mut trace, catalogue) = builder.finish(&mut notes)?;
    if trace.request_count() == 0 {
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
    notes.extend(warning(&trace).into_iter().chain(cut_queries(&trace)));
    if loads {
        trace.load()?;
    }
    Ok((trace, timeline, notes))
}

/// Squid leaves only the `?` of a query, unless it is told otherwise.
fn cut_queries(trace: &Trace) -> Option<String> {
    let (mut cut, mut whole) = (0, 0);
    for name in &trace.names {
        if let Name::Text(url) = name
            && let Some(mark) = memchr::memchr(b'?', url).filter(|_| entry::is_url(url))
        {
            *(if mark + 1 == url.len() { &mut cut } else { &mut whole }) += 1;
        }
    }
    (4 * cut > whole).then(|| {
        format!(
            "Warning: queries were cut off, so different objects look alike and the hits are too \
             many. In Squid, set `strip_query_terms off`. URLs that end at `?`: {cut}."
        )
    })
}

/// A long log with hardly any objects, or with no object twice, was probably misread.
fn warning(trace: &Trace) -> Option<String> {
    const LONG_LOG: usize = 32;
    let finding = match (trace.request_count(), trace.object_count()) {
        (..LONG_LOG, _) => return None,
        (requests, 1) => format!("all {requests} requests are for one object"),
        (requests, 2) => format!("all {requests} requests are for two objects"),
        (requests, objects) if requests == objects => "no object is requested twice".to_owned(),
        _ => return None,
    };
    Some(format!(
        "Warning: {finding}. If the wrong field was taken for the id, name the right one with --fields."
    ))
}
