//! Reads a text trace: each line has records, or is something to skip, or is an error.

use super::accesses::Accesses;
use super::detect::Reading;
use super::fault::{Fault, is_remark};
use super::names;
use super::options::ReadOptions;
use super::plain::PlainReader;
use super::record::{Record, describe};
use super::sample::Sample;
use super::summary::Summary;
use super::syntax::Room;
use crate::common::error::{Error, Result};
use crate::common::input::fields::{Advice, FieldFlags, Radix};
use crate::common::input::{Line, LineReader, Lines, quote};

/// The largest access that is split into lines.
const MAX_ACCESS_BYTES: u64 = 64 * 1024;
/// The most lines of title that may come before the first record. A simulator's banner is longer.
const MAX_TITLE_LINES: u64 = 16;
const MAX_BANNER_LINES: u64 = 64;

pub(super) fn read(
    mut lines: Lines,
    options: &ReadOptions,
    accesses: &mut Accesses<'_>,
) -> Result<Summary> {
    let (flags, asked) = (&options.flags, names::asked(options)?);
    let table = names::table(&lines.sample()?, flags, asked.as_ref());
    lines.quoted_by = table.quoted_by().filter(|_| table.header_line > 0 || asked.is_some());
    lines.has_comments = flags.has_comments();
    let reading = Sample::new(lines.origin(), &lines.sample()?, options).reading(table, asked)?;
    let Reading { syntax, radix, .. } = &reading;
    accesses.check_sizes_known(syntax.format(), syntax.has_sizes())?;

    let mut summary = Summary::new(lines.origin().clone(), syntax.format());
    summary.radix = Some(*radix);
    summary.columns = syntax.layout().and_then(|layout| layout.describe());
    summary.warning = reading.warning.clone();
    // For their details, all lines are wanted once.
    let times = |kind| if accesses.keeps_details() { 1 } else { accesses.times(kind) };
    let plain = PlainReader::of(syntax, times);
    let plain = plain.filter(|_| radix.taken == Radix::Hex && !options.split);
    let mut reader = TextReader { reading, flags, plain, room: Room::default(), accesses, summary };
    lines.read(&mut reader)?;
    Ok(reader.summary)
}

struct TextReader<'a, 'sink> {
    reading: Reading,
    flags: &'a FieldFlags,
    plain: Option<PlainReader>,
    room: Room,
    accesses: &'a mut Accesses<'sink>,
    summary: Summary,
}

impl TextReader<'_, '_> {
    fn reads(&self, line: Line<'_>, radix: Radix) -> bool {
        self.reading.syntax.read(line, radix, &mut Room::default()).is_ok()
    }

    fn skip_remark(&mut self, line: Line<'_>) -> Result<()> {
        let has_header = self.reading.syntax.layout().is_some_and(|it| it.table.header_line > 0);
        if has_header && self.flags.doubts(line) && self.reads(line, self.reading.radix.taken) {
            return Err(FieldFlags::comment_or_row(&self.summary.origin, line));
        }
        self.summary.remarks += 1;
        Ok(())
    }

    fn is_title(&self, line: Line<'_>) -> bool {
        let syntax = &self.reading.syntax;
        let most = if syntax.layout().is_some() { MAX_TITLE_LINES } else { MAX_BANNER_LINES };
        self.summary.first_record.is_none() && self.summary.titles < most && syntax.is_title(line)
    }

    /// Whether the line shows that the guess at the radix was wrong.
    fn disproves_radix(&self, line: Line<'_>) -> bool {
        self.reading.radix.other == Some(Radix::Hex) && self.reads(line, Radix::Hex)
    }

    fn refusal(&self, line: Line<'_>, fault: Fault) -> Error {
        let Reading { syntax, advice, .. } = &self.reading;
        let is_free = syntax.layout().is_some_and(|it| it.preset.is_none() || it.radix.is_none());
        let in_hex =
            (is_free && self.reads(line, Radix::Hex)).then(|| Advice::flags("--radix hex"));
        let advice = in_hex.as_ref().or(advice.as_ref());
        Advice::refusal(advice, &self.summary.origin, line, &syntax.explain(fault))
    }
}

impl LineReader for TextReader<'_, '_> {
    #[inline]
    fn take_line(&mut self, line: Line<'_>) -> Result<()> {
        if is_remark(line, self.flags) {
            return self.skip_remark(line);
        }
        let fault = match self.reading.syntax.read(line, self.reading.radix.taken, &mut self.room) {
            Err(fault) => fault,
            Ok([]) => return self.skip_remark(line),
            Ok(records)
                if self.accesses.split && records.iter().any(|it| it.bytes > MAX_ACCESS_BYTES) =>
            {
                Fault::Other(
                    "--split takes accesses of up to 64 KiB. Mend the size, or drop --split",
                )
            }
            Ok(records) => {
                if self.summary.first_record.is_none() {
                    if line.number <= self.reading.heading_end {
                        self.summary.skip_title(line);
                        return Ok(());
                    }
                    let (text, meaning) = (quote(line.text.trim_ascii()), describe(records));
                    self.summary.first_record =
                        Some(format!("Line {}, `{text}`, was read as {meaning}.", line.number));
                }
                self.summary.good_lines += 1;
                return records.iter().try_for_each(|&record| self.accesses.add(record));
            }
        };
        if fault == Fault::Header || self.is_title(line) {
            self.summary.skip_title(line);
        } else if self.flags.skip_bad_lines && !self.reading.is_poor && !self.disproves_radix(line)
        {
            self.summary.skip_bad(line);
        } else {
            return Err(self.refusal(line, fault));
        }
        Ok(())
    }

    fn take_plain_lines(&mut self, text: &mut &[u8]) -> Result<u64> {
        let mut lines = 0;
        let Some(plain) = self.plain.as_mut().filter(|_| self.summary.first_record.is_some())
        else {
            return Ok(0);
        };
        while let Some(taken) = plain.take(text) {
            lines += taken.lines;
            if self.accesses.keeps_details() {
                let mut records = taken.kinds().zip(taken.addresses);
                records.try_for_each(|(kind, &at)| self.accesses.add(Record::new(kind, at)))?;
            } else {
                self.accesses.dropped_fetches += taken.dropped;
                self.accesses.add_addresses(taken.addresses)?;
            }
        }
        self.summary.good_lines += lines;
        Ok(lines)
    }
}
