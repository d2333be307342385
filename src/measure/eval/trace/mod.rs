//! Reads a memory trace of any known format as a stream of cache-line numbers.

mod accesses;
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
mod record;
mod sample;
mod summary;
mod syntax;
mod text;

use crate::common::error::{Result, refuse};
use crate::common::input::Input;
pub(crate) use accesses::BATCH_ACCESSES;
use accesses::{Accesses, Sink};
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
    summary.few_lines = accesses.few_lines();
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
