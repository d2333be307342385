//! Reads a text trace: each line is a record, something to skip, or an error.

use super::accesses::Accesses;
use super::detect;
use super::fault::is_remark;
use super::fields::Radix;
use super::options::ReadOptions;
use super::plain::PlainSyntax;
use super::summary::Summary;
use super::syntax::Syntax;
use crate::common::error::Result;
use crate::common::input::{Line, LineReader, Lines};

/// The largest access that is split into lines.
const MAX_ACCESS_BYTES: u64 = 64 * 1024;
/// The most lines of title that may come before the first record.
const MAX_TITLE_LINES: u64 = 16;

pub(super) fn read(
    lines: Lines,
    options: &ReadOptions,
    accesses: &mut Accesses<'_>,
) -> Result<Summary> {
    let sample = lines.sample()?;
    let syntax = detect::syntax(lines.origin(), &sample, options)?;
    let radix = detect::radix(&syntax, &sample, options.radix);
    accesses.check_sizes_known(syntax.format(), syntax.has_sizes())?;

    let mut summary = Summary::new(lines.origin().clone(), syntax.format());
    (summary.radix, summary.columns) = (Some(radix), syntax.column_names());
    let plain = PlainSyntax::of(&syntax).filter(|_| radix.taken == Radix::Hex && !options.split);
    let mut reader = TextReader { syntax, radix: radix.taken, plain, accesses, summary };
    lines.read(&mut reader)?;
    Ok(reader.summary)
}

struct TextReader<'a, 'sink> {
    syntax: Syntax,
    radix: Radix,
    plain: Option<PlainSyntax>,
    accesses: &'a mut Accesses<'sink>,
    summary: Summary,
}

impl TextReader<'_, '_> {
    fn is_title(&self, line: Line<'_>) -> bool {
        let before_records = !self.accesses.has_seen_a_record();
        self.syntax.is_header(line)
            || before_records && self.summary.titles < MAX_TITLE_LINES && self.syntax.is_title(line)
    }
}

impl LineReader for TextReader<'_, '_> {
    #[inline]
    fn take_line(&mut self, line: Line<'_>) -> Result<()> {
        match self.syntax.record(line, self.radix) {
            Ok(record) if self.accesses.split && record.bytes > MAX_ACCESS_BYTES => {
                let why = "--split takes accesses of up to 64 KiB. Mend the size, or drop --split";
                return Err(self.summary.origin.bad_line(line, why));
            }
            Ok(record) => self.accesses.add(record)?,
            Err(_) if is_remark(line) => self.summary.remarks += 1,
            Err(_) if self.is_title(line) => self.summary.skip_title(line),
            Err(fault) => {
                return Err(self.summary.origin.bad_line(line, self.syntax.explain(fault)));
            }
        }
        Ok(())
    }

    fn take_plain_lines(&mut self, text: &mut &[u8]) -> Result<u64> {
        let Some(plain) = &self.plain else { return Ok(0) };
        let (mut rest, mut count) = (*text, 0);
        self.accesses.add_unsplit(std::iter::from_fn(|| {
            let (record, length) = plain.first_record(rest)?;
            (rest, count) = (&rest[length..], count + 1);
            Some(record)
        }))?;
        *text = rest;
        Ok(count)
    }
}
