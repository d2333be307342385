//! A run of accesses, as the reader hands it to the caches.

use super::record::Kind;

/// What is known of an access besides its line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Detail {
    pub kind: Kind,
    /// The address of its instruction, or 0 if that is not known.
    pub pc: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Batch {
    pub lines: Vec<u64>,
    /// One for each line. Or none, if all are demands and no more than that was asked for.
    pub details: Vec<Detail>,
}

/// A part of a [`Batch`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Run<'a> {
    pub lines: &'a [u64],
    pub details: &'a [Detail],
}

impl Batch {
    #[inline]
    pub fn push(&mut self, line: u64, detail: Detail) {
        self.lines.push(line);
        self.details.push(detail);
    }

    pub fn clear(&mut self) {
        self.lines.clear();
        self.details.clear();
    }

    pub fn run(&self) -> Run<'_> {
        Run { lines: &self.lines, details: &self.details }
    }
}

impl<'a> Run<'a> {
    pub fn split_at(self, count: usize) -> [Self; 2] {
        let lines = self.lines.split_at(count);
        let details = self.details.split_at(count.min(self.details.len()));
        [Self { lines: lines.0, details: details.0 }, Self { lines: lines.1, details: details.1 }]
    }

    /// An access that has no details comes as a read.
    pub fn accesses(self) -> impl Iterator<Item = (u64, Detail)> + use<'a> {
        let details = self.details.iter().copied().chain(std::iter::repeat(Detail::default()));
        self.lines.iter().copied().zip(details)
    }
}
