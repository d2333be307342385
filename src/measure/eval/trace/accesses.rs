//! Turns records into batches of accesses to lines, by the rules that every format shares.

use super::batch::{Batch, Detail};
use super::format::Format;
use super::options::ReadOptions;
use super::record::{Kind, Record};
use crate::common::error::{Result, refuse};

/// A batch ends once it has this many.
pub(crate) const BATCH_ACCESSES: usize = 1 << 16;
/// A long trace that touches no more lines than this was probably misread.
const FEW_LINES: usize = 2;
const LONG_TRACE: u64 = 32;

/// Takes a batch, and gives back one to fill next.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Batch) -> Result<Batch>;

pub(super) struct Accesses<'a> {
    unified: bool,
    pub split: bool,
    line_bytes: u64,
    sink: Sink<'a>,
    batch: Batch,
    /// Kinds from this one on get their details: all of them, or those that are no demand.
    first_detailed: Kind,
    /// The last fetch, or what the last PC field said.
    pc: u64,
    pub has_pcs: bool,
    pub has_writes: bool,
    /// The first different lines, up to one more than a few.
    seen: Vec<u64>,
    pub sent: u64,
    pub dropped_fetches: u64,
}

impl<'a> Accesses<'a> {
    pub fn new(options: &ReadOptions, line_bytes: u64, sink: Sink<'a>) -> Self {
        let &ReadOptions { unified, split, wanted, .. } = options;
        Self {
            unified,
            split,
            line_bytes,
            sink,
            batch: Batch::default(),
            first_detailed: if wanted.writes || wanted.pcs { Kind::Fetch } else { Kind::Prefetch },
            pc: 0,
            has_pcs: false,
            has_writes: false,
            seen: Vec::new(),
            sent: 0,
            dropped_fetches: 0,
        }
    }

    pub fn keeps_details(&self) -> bool {
        self.first_detailed == Kind::Fetch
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
    pub fn add(&mut self, record: Record) -> Result<()> {
        if self.split || record.kind >= self.first_detailed {
            return self.add_in_full(record);
        }
        let (line, times) = (self.line_of(record.address), self.times(record.kind));
        for _ in 0..times {
            self.batch.lines.push(line);
        }
        self.dropped_fetches += u64::from(times == 0);
        self.send_if_full()
    }

    fn add_in_full(&mut self, Record { kind, address, bytes }: Record) -> Result<()> {
        if matches!(kind, Kind::Fetch | Kind::Pc) {
            self.pc = address;
        }
        let kinds = match kind {
            Kind::Pc => return Ok(()),
            Kind::Fetch if !self.unified => {
                self.dropped_fetches += 1;
                return Ok(());
            }
            Kind::Modify => &[Kind::Read, Kind::Write][..],
            _ => &[kind],
        };
        let beyond = if self.split { bytes.saturating_sub(1) } else { 0 };
        let (first, last) = (self.line_of(address), self.line_of(address.saturating_add(beyond)));
        for &kind in kinds {
            let start = self.batch.lines.len();
            self.batch.lines.push(first);
            if last > first {
                self.batch.lines.extend(first + 1..=last);
            }
            if kind >= self.first_detailed {
                let pc = if kind == Kind::WriteBack { 0 } else { self.pc };
                self.batch.details.resize(start, Detail::default());
                self.batch.details.resize(self.batch.lines.len(), Detail { kind, pc });
                self.has_pcs |= pc != 0;
                self.has_writes |= kind.writes();
            }
        }
        self.send_if_full()
    }

    /// Adds a demand for each address, with no details.
    pub fn add_addresses(&mut self, addresses: &[u64]) -> Result<()> {
        let (line_bytes, shift) = (self.line_bytes, self.line_bytes.ilog2());
        match line_bytes.is_power_of_two() {
            true => self.batch.lines.extend(addresses.iter().map(|address| address >> shift)),
            false => self.batch.lines.extend(addresses.iter().map(|address| address / line_bytes)),
        }
        self.send_if_full()
    }

    #[inline]
    fn line_of(&self, address: u64) -> u64 {
        let bytes = self.line_bytes;
        if bytes.is_power_of_two() { address >> bytes.ilog2() } else { address / bytes }
    }

    /// How many accesses a record stands for.
    #[inline]
    pub fn times(&self, kind: Kind) -> u8 {
        [u8::from(self.unified), 1, 1, 2, 1, 1, 0][kind as usize]
    }

    #[inline]
    fn send_if_full(&mut self) -> Result<()> {
        if self.batch.lines.len() >= BATCH_ACCESSES { self.send() } else { Ok(()) }
    }

    pub fn send(&mut self) -> Result<()> {
        for line in &self.batch.lines {
            if self.seen.len() > FEW_LINES {
                break;
            }
            if !self.seen.contains(line) {
                self.seen.push(*line);
            }
        }
        if !self.batch.details.is_empty() {
            self.batch.details.resize(self.batch.lines.len(), Detail::default());
        }
        self.sent += self.batch.lines.len() as u64;
        self.batch = (self.sink)(std::mem::take(&mut self.batch))?;
        self.batch.clear();
        Ok(())
    }

    /// How many lines were touched, if that is too few for so long a trace.
    pub fn few_lines(&self) -> Option<usize> {
        (self.sent >= LONG_TRACE && self.seen.len() <= FEW_LINES).then_some(self.seen.len())
    }
}
