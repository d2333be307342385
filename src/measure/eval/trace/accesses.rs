//! Turns records into batches of accesses to lines, by the rules that every format shares.

use super::format::Format;
use super::options::ReadOptions;
use super::record::{Kind, Record};
use crate::common::error::{Result, refuse};

const BATCH_ACCESSES: usize = 1 << 17;

/// Takes a batch of line numbers, and gives back a vector to fill next.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(Vec<u64>) -> Result<Vec<u64>>;

pub(super) struct Accesses<'a> {
    unified: bool,
    pub split: bool,
    line_bytes: u64,
    sink: Sink<'a>,
    addresses: Vec<u64>,
    pub sent: u64,
    pub dropped_fetches: u64,
}

impl<'a> Accesses<'a> {
    pub fn new(options: &ReadOptions, line_bytes: u64, sink: Sink<'a>) -> Self {
        let &ReadOptions { unified, split, .. } = options;
        Self {
            unified,
            split,
            line_bytes,
            sink,
            addresses: Vec::new(),
            sent: 0,
            dropped_fetches: 0,
        }
    }

    pub fn check_sizes_known(&self, format: Format, known: bool) -> Result<()> {
        if self.split && !known {
            refuse!(
                "--split needs the size of each access, which this {format} trace lacks. Drop --split"
            );
        }
        Ok(())
    }

    pub fn has_seen_a_record(&self) -> bool {
        self.sent + self.dropped_fetches > 0 || !self.addresses.is_empty()
    }

    pub fn add(&mut self, record: Record) -> Result<()> {
        if !self.split {
            return self.add_unsplit([record].into_iter());
        }
        let Record { kind, address, bytes } = record;
        let last = address.saturating_add(bytes.saturating_sub(1));
        let times = self.times(kind);
        let lines = std::iter::repeat_n(address / self.line_bytes..=last / self.line_bytes, times);
        self.addresses.extend(lines.flatten().map(|line| line * self.line_bytes));
        self.dropped_fetches += u64::from(times == 0);
        self.send_if_full()
    }

    /// Adds records whose sizes do not count.
    #[inline(always)]
    pub fn add_unsplit(&mut self, records: impl Iterator<Item = Record>) -> Result<()> {
        for Record { kind, address, .. } in records {
            match self.times(kind) {
                0 => self.dropped_fetches += 1,
                1 => self.addresses.push(address),
                _ => self.addresses.extend([address; 2]),
            }
        }
        self.send_if_full()
    }

    /// How many accesses a fetch, a data access and a modify stand for; a `match` would branch.
    #[inline(always)]
    fn times(&self, kind: Kind) -> usize {
        [usize::from(self.unified), 1, 2][kind as usize]
    }

    #[inline]
    fn send_if_full(&mut self) -> Result<()> {
        if self.addresses.len() >= BATCH_ACCESSES { self.send() } else { Ok(()) }
    }

    pub fn send(&mut self) -> Result<()> {
        let (mut batch, line_bytes) = (std::mem::take(&mut self.addresses), self.line_bytes);
        match line_bytes.is_power_of_two() {
            true => batch.iter_mut().for_each(|address| *address >>= line_bytes.ilog2()),
            false => batch.iter_mut().for_each(|address| *address /= line_bytes),
        }
        self.sent += batch.len() as u64;
        self.addresses = (self.sink)(batch)?;
        self.addresses.clear();
        Ok(())
    }
}
