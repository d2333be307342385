//! Reads a memory trace of any known format as a stream of accesses to cache lines.

mod accesses;
mod batch;
mod champsim;
mod detect;
mod doubts;
mod execution;
mod fault;
mod format;
mod guess;
mod layout;
mod likeness;
mod names;
mod operation;
mod options;
mod plain;
mod presets;
mod radix;
mod raw;
mod record;
mod sample;
mod summary;
mod syntax;
mod text;
mod trial;

use crate::common::error::{Error, Result, refuse};
use crate::common::input::Input;
use crate::common::input::fields::Advice;
pub(crate) use accesses::BATCH_ACCESSES;
use accesses::{Accesses, Sink};
pub(crate) use batch::{Batch, Detail, Run};
pub(crate) use format::Format;
pub(crate) use options::{ReadOptions, Wanted};
use raw::Raw;
pub(crate) use record::Kind;
pub(crate) use summary::Summary;
use trial::{OR, Trial};

/// Gives `sink` every access, in batches. Its line is its address / `line_bytes`.
pub(crate) fn read(
    input: Input,
    options: &ReadOptions,
    line_bytes: u64,
    sink: Sink<'_>,
) -> Result<Summary> {
    let (head, name) = (input.head().to_vec(), input.origin().name.clone());
    let read = |sample, options: &ReadOptions| read_unvetted(sample, options, line_bytes, &mut Ok);
    let is_binary = input.is_binary();
    read_unvetted(input, options, line_bytes, sink).map_err(|refusal| {
        let may_be_raw = options.format.is_none()
            && (is_binary || raw::is_no_text(&head))
            && !champsim::is_evident(&head);
        let as_raw = may_be_raw.then(|| refusal_as_raw(&name, &head)).flatten();
        Trial { head: &head, options, read: &read }.vet(as_raw.unwrap_or(refusal))
    })
}

/// Offers the formats of bare addresses, if `head` looks like any.
fn refusal_as_raw(name: &str, head: &[u8]) -> Option<Error> {
    let readings = raw::plausible(head);
    let flags: Vec<String> = readings.iter().map(|it| format!("--format {}", it.format)).collect();
    let mut advice = Advice::flags(flags.join(OR));
    advice.reading = Some(format!("record 1 as {}", readings.first()?.first(head)?));
    Some(Error::Input(advice.after(format!(
        "{name} looks like bare binary addresses, and only --format can say how wide they are and \
         in which byte order: u32le, u32be, u64le or u64be"
    ))))
}

fn read_unvetted(
    input: Input,
    options: &ReadOptions,
    line_bytes: u64,
    sink: Sink<'_>,
) -> Result<Summary> {
    let mut accesses = Accesses::new(options, line_bytes, sink);
    let mut summary = match (options.format, options.format.and_then(Raw::of)) {
        (_, Some(raw)) => raw.read(input, &mut accesses)?,
        (Some(Format::Champsim), _) => champsim::read(input, &mut accesses)?,
        (None, _) if input.is_binary() => match champsim::is_evident(input.head()) {
            true => champsim::read(input, &mut accesses)?,
            false => refuse!(
                "{} is a binary file, and does not look like a ChampSim trace of the standard record \
                 size. If it is one, give --format champsim. If it holds bare addresses, give \
                 --format u32le, u32be, u64le or u64be. Convert any other to text",
                input.origin().name
            ),
        },
        _ => text::read(input.into_lines()?, options, &mut accesses)?,
    };
    accesses.send()?;
    (summary.accesses, summary.dropped_fetches) = (accesses.sent, accesses.dropped_fetches);
    summary.few_lines = accesses.few_lines();
    summary.lacks_writes = options.wanted.writes && !accesses.has_writes;
    summary.lacks_pcs = options.wanted.pcs && !accesses.has_pcs;
    let name = &summary.origin.name;
    match (summary.accesses, summary.dropped_fetches) {
        (0, 0) => {
            let hint = summary.format.needed_flag().map(|flag| format!(": it needs {flag}"));
            refuse!(
                "{name} is an empty trace: it has no accesses. Check the command that wrote it{}",
                hint.unwrap_or_default()
            )
        }
        (0, _) => {
            refuse!("{name} has only instruction fetches, which are dropped.\nTry: --unified")
        }
        _ => Ok(summary),
    }
}

#[cfg(test)]
mod tests;
