//! Reads a memory trace of any known format as a stream of cache-line numbers.

mod accesses;
mod champsim;
mod columns;
mod detect;
mod fault;
mod fields;
mod format;
mod options;
mod plain;
mod record;
mod summary;
mod syntax;
mod text;

use crate::common::error::{Result, refuse};
use crate::common::input::Input;
use accesses::{Accesses, Sink};
pub(crate) use fields::Radix;
pub(crate) use format::Format;
pub(crate) use options::ReadOptions;
pub(crate) use summary::Summary;

/// Gives `sink` the line number (address / `line_bytes`) of every access, in batches.
pub(crate) fn read(
    input: Input,
    options: &ReadOptions,
    line_bytes: u64,
    sink: Sink<'_>,
) -> Result<Summary> {
    let mut accesses = Accesses::new(options, line_bytes, sink);
    let mut summary = match options.format {
        Some(Format::Champsim) => champsim::read(input, &mut accesses)?,
        None if input.is_binary() => champsim::read(input, &mut accesses)?,
        _ => text::read(input.into_lines()?, options, &mut accesses)?,
    };
    accesses.send()?;
    (summary.accesses, summary.dropped_fetches) = (accesses.sent, accesses.dropped_fetches);
    let name = &summary.origin.name;
    match (summary.accesses, summary.dropped_fetches) {
        (0, 0) => {
            refuse!("{name} is an empty trace: it has no accesses. Check the command that wrote it")
        }
        (0, _) => refuse!("{name} has only instruction fetches. Add --unified to count them"),
        _ => Ok(summary),
    }
}

#[cfg(test)]
mod tests;
