//! Reads a memory trace of any known format as a stream of cache-line numbers.

mod champsim;
mod columns;
mod detect;
mod fields;
mod format;
mod plain;
mod summary;
mod syntax;
mod text;

use crate::error::{Result, refuse};
use crate::input::Input;
pub(crate) use fields::Radix;
pub(crate) use format::Format;
pub(crate) use summary::Summary;

/// How to read a trace. What is `None` is told from the content.
#[derive(Debug, Clone, Default)]
pub(crate) struct ReadOptions {
    pub format: Option<Format>,
    pub radix: Option<Radix>,
    pub address_column: Option<String>,
    pub op_column: Option<String>,
    /// Keep instruction fetches.
    pub unified: bool,
    /// Count an access once for each line that it covers.
    pub split: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Fetch,
    /// A read or a write: they are alike to a cache that allocates on writes.
    Data,
    /// A read and then a write.
    Modify,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Record {
    kind: Kind,
    address: u64,
    bytes: u64,
}

/// Calls `sink` with the line number (address / `line_bytes`) of each access in turn.
pub(crate) fn read(
    input: Input,
    options: &ReadOptions,
    line_bytes: u64,
    sink: impl FnMut(u64) -> Result<()>,
) -> Result<Summary> {
    let mut accesses = Accesses::new(options, line_bytes, sink);
    let mut summary = match options.format {
        Some(Format::Champsim) => champsim::read(input, &mut accesses)?,
        None if input.is_binary() => champsim::read(input, &mut accesses)?,
        _ => text::read(input.into_lines()?, options, &mut accesses)?,
    };
    (summary.accesses, summary.dropped_fetches) = (accesses.count, accesses.dropped_fetches);
    let name = &summary.origin.name;
    match (summary.accesses, summary.dropped_fetches) {
        (0, 0) => {
            refuse!("{name} is an empty trace: it has no accesses. Check the command that wrote it")
        }
        (0, _) => refuse!("{name} has only instruction fetches. Add --unified to count them"),
        _ => Ok(summary),
    }
}

/// Turns records into accesses to lines, by the rules that every format shares.
struct Accesses<Sink> {
    unified: bool,
    split: bool,
    line_bytes: u64,
    sink: Sink,
    count: u64,
    dropped_fetches: u64,
}

impl<Sink: FnMut(u64) -> Result<()>> Accesses<Sink> {
    fn new(options: &ReadOptions, line_bytes: u64, sink: Sink) -> Self {
        let &ReadOptions { unified, split, .. } = options;
        Self { unified, split, line_bytes, sink, count: 0, dropped_fetches: 0 }
    }

    fn check_sizes_known(&self, format: Format, known: bool) -> Result<()> {
        if self.split && !known {
            refuse!(
                "--split needs the size of each access, which this {format} trace lacks. Drop --split"
            );
        }
        Ok(())
    }

    #[inline(always)]
    fn add(&mut self, record: Record) -> Result<()> {
        if !self.unified && record.kind == Kind::Fetch {
            self.dropped_fetches += 1;
            return Ok(());
        }
        if self.split || record.kind == Kind::Modify {
            return self.add_several(record);
        }
        self.count += 1;
        let line = self.line_of(record.address);
        (self.sink)(line)
    }

    fn add_several(&mut self, Record { kind, address, bytes }: Record) -> Result<()> {
        let beyond = if self.split { bytes.saturating_sub(1) } else { 0 };
        let lines = self.line_of(address)..=self.line_of(address.saturating_add(beyond));
        let times = if kind == Kind::Modify { 2 } else { 1 };
        for line in std::iter::repeat_n(lines, times).flatten() {
            self.count += 1;
            (self.sink)(line)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn line_of(&self, address: u64) -> u64 {
        match self.line_bytes.is_power_of_two() {
            true => address >> self.line_bytes.trailing_zeros(),
            false => address / self.line_bytes,
        }
    }
}

#[cfg(test)]
mod tests;
