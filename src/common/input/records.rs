//! Binary records of one size.

use std::io::Read;

use super::origin::Origin;
use super::unpack::{HEAD_BYTES, Stream};
use crate::common::error::{Result, refuse};

pub(crate) struct Records {
    origin: Origin,
    source: Stream,
    size: usize,
}

impl Records {
    pub(super) fn new(origin: Origin, source: Stream, size: usize) -> Self {
        Self { origin, source, size }
    }

    /// Calls `visit` with each record's number, from 1, and its bytes. A part of a record is an error.
    pub fn for_each(mut self, mut visit: impl FnMut(u64, &[u8]) -> Result<()>) -> Result<()> {
        let block_bytes = HEAD_BYTES.next_multiple_of(self.size);
        let mut block = Vec::with_capacity(block_bytes);
        let mut number = 0;
        loop {
            block.clear();
            let read = self.source.by_ref().take(block_bytes as u64).read_to_end(&mut block);
            read.map_err(|cause| self.origin.unreadable(&cause))?;
            for record in block.chunks(self.size) {
                number += 1;
                if record.len() < self.size {
                    refuse!(
                        "{}: record {number} has {} of its {} bytes, so the file is cut off or has \
                         records of another size. Fetch or record it again",
                        self.origin.name,
                        record.len(),
                        self.size
                    );
                }
                visit(number, record)?;
            }
            if block.len() < block_bytes {
                return Ok(());
            }
        }
    }
}
