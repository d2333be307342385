//! Turns records into batches of accesses to lines, by the rules that every format shares.

use super::format::Format;
use super::options::ReadOptions;
use super::record::{Kind, Record};
use crate::common::error::{Result, refuse};

/// A batch ends once it has this many.
pub(crate) const BATCH_ACCESSES: usize = 1 << 16;
/// A long trace that touches no more lines than this was probably misread.
const FEW_LINES: usize = 2;
const LONG_TRACE: u64 = 32;

/// Takes a batch of line numbers, and gives back a vector to fill next.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Vec<u64>) -> Result<Vec<u64>>;

pub(super) struct Accesses<'a> {
    unified: bool,
    pub split: bool,
    line_bytes: u64,
    sink: Sink<'a>,
    lines: Vec<u64>,
    /// The first different lines, up to one more than a few.
    seen: Vec<u64>,
    pub sent: u64,
    pub dropped_fetches: u64,
}

impl<'a> Accesses<'a> {
    pub fn new(options: &ReadOptions, line_bytes: u64, sink: Sink<'a>) -> Self {
        let &ReadOptions { unified, split, .. } = options;
        let (lines, seen) = (Vec::new(), Vec::new());
        Self { unified, split, line_bytes, sink, lines, seen, sent: 0, dropped_fetches: 0 }
    }

    pub fn check_sizes_known(&self, format: Format, known: bool) -> Result<()> {
        if self.split && !known {
            refuse!(
                "--split needs the size of each access, which this {format} trace lacks. Drop \
                 --split, or name a field of sizes with --fields"
            );
        }
        Ok(())
    }

    #[inline]
    pub fn add(&mut self, Record { kind, address, bytes }: Record) -> Result<()> {
        let (first, times) = (self.line_of(address), self.times(kind));
        let last = match self.split {
            true => self.line_of(address.saturating_add(bytes.saturating_sub(1))),
            false => first,
        };
        for _ in 0..times {
            self.lines.push(first);
            if last > first {
                self.lines.extend(first + 1..=last);
            }
        }
        self.dropped_fetches += u64::from(times == 0);
        self.send_if_full()
    }

    /// Adds an access to each address, whose sizes do not count.
    pub fn add_addresses(&mut self, addresses: &[u64]) -> Result<()> {
        let (line_bytes, shift) = (self.line_bytes, self.line_bytes.ilog2());
        match line_bytes.is_power_of_two() {
            true => self.lines.extend(addresses.iter().map(|address| address >> shift)),
            false => self.lines.extend(addresses.iter().map(|address| address / line_bytes)),
        }
        self.send_if_full()
    }

    #[inline]
    fn line_of(&self, address: u64) -> u64 {
        let bytes = self.line_bytes;
        if bytes.is_power_of_two() { address >> bytes.ilog2() } else { address / bytes }
    }

    /// How many accesses a fetch, a data access and a modify stand for.
    #[inline]
    pub fn times(&self, kind: Kind) -> u8 {
        [u8::from(self.unified), 1, 2][kind as usize]
    }

    #[inline]
    fn send_if_full(&mut self) -> Result<()> {
        if self.lines.len() >= BATCH_ACCESSES { self.send() } else { Ok(()) }
    }

    pub fn send(&mut self) -> Result<()> {
        for line in &self.lines {
            if self.seen.len() > FEW_LINES {
                break;
            }
            if !self.seen.contains(line) {
                self.seen.push(*line);
            }
        }
        self.sent += self.lines.len() as u64;
        self.lines = (self.sink)(std::mem::take(&mut self.lines))?;
        self.lines.clear();
        Ok(())
    }

    /// How many lines were touched, if that is too few for so long a trace.
    pub fn few_lines(&self) -> Option<usize> {
        (self.sent >= LONG_TRACE && self.seen.len() <= FEW_LINES).then_some(self.seen.len())
    }
}
