//! Numbered lines, lent from one fixed buffer.

use std::io::Read;

use super::line::{Line, line_ending};
use super::origin::Origin;
use super::unpack::{HEAD_BYTES, Stream};
use crate::common::error::{Error, Result};

const MAX_LINE_BYTES: usize = 64 * 1024;
const BUFFER_BYTES: usize = 2 * HEAD_BYTES;

/// Takes lines, and may have a faster way with the commonest ones.
pub(crate) trait LineReader {
    fn take_line(&mut self, line: Line<'_>) -> Result<()>;

    /// Removes any short, whole lines from the start of `text`, and says how many.
    fn take_plain_lines(&mut self, _text: &mut &[u8]) -> Result<u64> {
        Ok(0)
    }
}

struct EachLine<Visit>(Visit);

impl<Visit: FnMut(Line<'_>) -> Result<()>> LineReader for EachLine<Visit> {
    fn take_line(&mut self, line: Line<'_>) -> Result<()> {
        (self.0)(line)
    }
}

pub(crate) struct Lines {
    origin: Origin,
    source: Stream,
    buffer: Vec<u8>,
    filled: usize,
    /// A line feed, or a carriage return in a file that has only those.
    ending: u8,
}

impl Lines {
    pub(super) fn new(origin: Origin, mut buffer: Vec<u8>, source: Stream) -> Self {
        let ending = line_ending(&buffer);
        let filled = buffer.len();
        buffer.resize(BUFFER_BYTES, 0);
        Self { origin, source, buffer, filled, ending }
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The whole lines of the first 128 KiB, to tell the format by. It consumes nothing.
    pub fn sample(&self) -> Result<Vec<Line<'_>>> {
        let pieces = self.buffer[..self.filled].split(|&byte| byte == self.ending);
        let mut lines: Vec<_> =
            (1..).zip(pieces).map(|(number, text)| Line::new(number, text)).collect();
        if let Some(&long) = lines.iter().find(|line| line.text.len() > MAX_LINE_BYTES) {
            return Err(self.too_long(long));
        }
        let _unfinished = lines.pop_if(|last| last.text.is_empty() || self.filled == HEAD_BYTES);
        Ok(lines)
    }

    /// Calls `visit` on every line from the first, until it or the input fails.
    pub fn for_each(self, visit: impl FnMut(Line<'_>) -> Result<()>) -> Result<()> {
        self.read(&mut EachLine(visit))
    }

    /// Gives `reader` every line from the first, until it or the input fails.
    pub fn read(mut self, reader: &mut impl LineReader) -> Result<()> {
        let mut number = 1;
        loop {
            let mut rest = &self.buffer[..self.filled];
            loop {
                if self.ending == b'\n' {
                    number += reader.take_plain_lines(&mut rest)?;
                }
                let Some(end) = memchr::memchr(self.ending, rest) else { break };
                let line = Line::new(number, &rest[..end]);
                if line.text.len() > MAX_LINE_BYTES {
                    return Err(self.too_long(line));
                }
                reader.take_line(line)?;
                (number, rest) = (number + 1, &rest[end + 1..]);
            }
            let start = self.filled - rest.len();
            self.buffer.copy_within(start..self.filled, 0);
            self.filled -= start;
            let at_end = self.read_more()? == 0;
            if at_end {
                // Either the input has ended, or one line fills the buffer.
                let last = Line::new(number, &self.buffer[..self.filled]);
                return match last.text.len() {
                    length if length > MAX_LINE_BYTES || self.filled == BUFFER_BYTES => {
                        Err(self.too_long(last))
                    }
                    0 => Ok(()),
                    _ => reader.take_line(last),
                };
            }
        }
    }

    fn read_more(&mut self) -> Result<usize> {
        if self.filled == BUFFER_BYTES {
            return Ok(0);
        }
        let read = self.source.read(&mut self.buffer[self.filled..]);
        let count = read.map_err(|cause| self.origin.unreadable(&cause))?;
        self.filled += count;
        Ok(count)
    }

    fn too_long(&self, line: Line<'_>) -> Error {
        self.origin.bad_line(line, "the line is longer than 64 KiB. Put one record on each line")
    }
}
