//! Numbered lines, lent from one fixed buffer.

use std::io::Read;

use memchr::memchr;

use super::delimiter::{Delimiter, closing_quote};
use super::line::{Line, line_ending};
use super::origin::Origin;
use super::unpack::{HEAD_BYTES, Stream};
use crate::common::error::{Error, Result, refuse};

const MAX_LINE_BYTES: usize = 64 * 1024;
const BUFFER_BYTES: usize = 2 * HEAD_BYTES;
/// The most fields of one row that may have line breaks.
const MAX_QUOTED_FIELDS: usize = 64;
/// Past either, a file that is nearly all blank lines and comments is refused.
const MAX_IDLE_LINES: u64 = 10_000_000;
const MAX_IDLE_BYTES: u64 = 256 << 20;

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
    /// The delimiter of a table, in which a line goes on to the end of a quoted field.
    pub quoted_by: Option<Delimiter>,
    /// Whether a line that starts with `#` or `//` is a comment.
    pub has_comments: bool,
}

/// Blank lines and comments so far.
#[derive(Default)]
struct Idle {
    lines: u64,
    bytes: u64,
}

impl Lines {
    pub(super) fn new(origin: Origin, mut buffer: Vec<u8>, source: Stream) -> Self {
        let (ending, filled) = (line_ending(&buffer), buffer.len());
        buffer.resize(BUFFER_BYTES, 0);
        Self { origin, source, buffer, filled, ending, quoted_by: None, has_comments: true }
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The whole lines of the first 128 KiB, to tell the format by. It consumes nothing.
    pub fn sample(&self) -> Result<Vec<Line<'_>>> {
        self.sample_quoted_by(self.quoted_by)
    }

    pub fn sample_quoted_by(&self, delimiter: Option<Delimiter>) -> Result<Vec<Line<'_>>> {
        let (mut rest, mut number) = (&self.buffer[..self.filled], 1);
        let mut lines = Vec::new();
        while let Some((line, breaks)) =
            self.cut(&mut rest, number, delimiter, self.filled < HEAD_BYTES)?
        {
            lines.push(line);
            number += breaks;
        }
        Ok(lines)
    }

    /// Calls `visit` on every line from the first, until it or the input fails.
    pub fn for_each(self, visit: impl FnMut(Line<'_>) -> Result<()>) -> Result<()> {
        self.read(&mut EachLine(visit))
    }

    /// Gives `reader` every line from the first, until it or the input fails.
    pub fn read(mut self, reader: &mut impl LineReader) -> Result<()> {
        let (mut number, mut at_end, mut idle) = (1, false, Idle::default());
        loop {
            let mut rest = &self.buffer[..self.filled];
            loop {
                if self.ending == b'\n' {
                    number += reader.take_plain_lines(&mut rest)?;
                }
                let Some((line, breaks)) = self.cut(&mut rest, number, self.quoted_by, at_end)?
                else {
                    break;
                };
                self.count_if_idle(line, &mut idle)?;
                reader.take_line(line)?;
                number += breaks;
            }
            if at_end {
                return Ok(());
            }
            let start = self.filled - rest.len();
            self.buffer.copy_within(start..self.filled, 0);
            self.filled -= start;
            let read = self.source.read(&mut self.buffer[self.filled..]);
            let count = read.map_err(|cause| self.origin.unreadable(&cause))?;
            self.filled += count;
            at_end = count == 0;
        }
    }

    /// Removes the first line from `rest`, if all of it is there. Also says how many it spans.
    #[inline]
    fn cut<'a>(
        &self,
        rest: &mut &'a [u8],
        number: u64,
        quoted_by: Option<Delimiter>,
        at_end: bool,
    ) -> Result<Option<(Line<'a>, u64)>> {
        let ending = memchr(self.ending, rest);
        let (mut end, mut breaks) = (ending.unwrap_or(rest.len()), 1);
        let line = Line::new(number, &rest[..end]);
        if line.text.len() > MAX_LINE_BYTES || end >= HEAD_BYTES {
            return Err(self.too_long(line));
        }
        if ending.is_none() && (!at_end || line.text.is_empty()) {
            return Ok(None);
        }
        if let Some(delimiter) = quoted_by
            && memchr(b'"', line.text).is_some()
            && opens_quote(delimiter, line.text) == Some(true)
            && !line.is_blank_or_comment()
        {
            match self.end_of_row(rest, end, delimiter) {
                Some(found) if found < rest.len() || at_end => {
                    breaks += memchr::memchr_iter(self.ending, &rest[..found]).count() as u64;
                    end = found;
                }
                _ if !at_end && rest.len() <= MAX_LINE_BYTES => return Ok(None),
                // The line alone is then refused for its open quote.
                _ => {}
            }
        }
        let line = Line::new(number, &rest[..end]);
        *rest = rest.get(end + 1..).unwrap_or_default();
        Ok(Some((line, breaks)))
    }

    /// Where the row ends that has a quote open at `end`.
    fn end_of_row(&self, text: &[u8], mut end: usize, delimiter: Delimiter) -> Option<usize> {
        let text = &text[..text.len().min(MAX_LINE_BYTES + 1)];
        for _ in 0..MAX_QUOTED_FIELDS {
            let after = closing_quote(text, end)? + 1;
            end = memchr(self.ending, &text[after..]).map_or(text.len(), |length| after + length);
            let rest = Line::new(0, &text[after..end]).text;
            if end > MAX_LINE_BYTES || !delimiter.fields(rest).next()?.is_empty() {
                return None;
            }
            if !opens_quote(delimiter, rest)? {
                return Some(end);
            }
        }
        None
    }

    #[inline]
    fn count_if_idle(&self, line: Line<'_>, idle: &mut Idle) -> Result<()> {
        if line.is_blank() || self.has_comments && line.is_blank_or_comment() {
            idle.lines += 1;
            idle.bytes += line.text.len() as u64;
            if (idle.lines > MAX_IDLE_LINES || idle.bytes > MAX_IDLE_BYTES)
                && idle.lines > line.number - line.number / 10
            {
                refuse!(
                    "{}: {} of the first {} lines are blank or comments. Check the command that \
                     wrote it, or filter them out",
                    self.origin.name,
                    idle.lines,
                    line.number
                );
            }
        }
        Ok(())
    }

    fn too_long(&self, line: Line<'_>) -> Error {
        let mend = match line.text.trim_ascii_start() {
            [b'[', ..] => "If it is a JSON array, `jq -c '.[]'` puts one record on each line",
            _ => "Put one record on each line",
        };
        self.origin.bad_line(line, format!("the line is longer than 64 KiB. {mend}"))
    }
}

/// Whether `text` ends inside a quoted field. `None` if its quotes are not those of a table.
fn opens_quote(delimiter: Delimiter, text: &[u8]) -> Option<bool> {
    let mut spans = delimiter.spans(text);
    while !spans.quote_is_open && spans.next().is_some() {}
    (!spans.has_stray_quote).then_some(spans.quote_is_open)
}
