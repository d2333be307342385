//! Reads a text log: each line is a request, something to skip, or an error.

use super::builder::Builder;
use super::detect::{Detector, Reading};
use super::entry::Why;
use super::layout::{Layout, Room};
use super::names;
use super::options::ReadOptions;
use super::syntax::Syntax;
use crate::common::error::{Result, refuse};
use crate::common::input::fields::{Advice, FieldFlags, SKIP_BAD_LINES, Spec};
use crate::common::input::{Delimiter, Line, LineReader, Lines, Origin, quote};

/// Returns sentences on the format and on the lines that were left out.
pub(super) fn read(
    mut lines: Lines,
    options: &ReadOptions,
    builder: &mut Builder,
) -> Result<Vec<String>> {
    let (origin, asked) = (lines.origin().clone(), names::asked(options)?);
    let (table, is_w3c) = names::table(&lines.sample()?, &options.flags, asked.as_ref());
    lines.quoted_by = table.quoted_by().filter(|_| !is_w3c);
    lines.has_comments = options.flags.has_comments();
    let reading =
        Detector::new(&origin, &lines.sample()?, options).reading(table, is_w3c, asked.as_ref())?;
    let syntax = &reading.syntax;
    lines.quoted_by =
        syntax.layout().and_then(|layout| layout.table.quoted_by()).filter(|_| !is_w3c);
    builder.is_comma_separated = lines.quoted_by == Some(Delimiter::COMMA);
    builder.clock.units_per_second = syntax.layout().and_then(|layout| layout.time_per_second);
    if let Some(timeline) = &mut builder.timeline {
        timeline.is_server_log = syntax.is_server_log();
    }
    let notes = vec![format!("{}: {}.", origin.name, syntax.describe(is_w3c))];
    let is_w3c = is_w3c && syntax.layout().is_some_and(|layout| layout.preset.is_none());
    let (room, left_out) = (Room::default(), LeftOut::default());
    let mut reader = TextReader {
        origin,
        options,
        asked,
        is_w3c,
        reading,
        room,
        builder,
        bytes: 0,
        notes,
        left_out,
    };
    lines.read(&mut reader)?;
    reader.finish()
}

/// Lines of one kind, and the first of them.
#[derive(Default)]
struct Count(u64, Option<String>);

impl Count {
    fn add(&mut self, line: Line<'_>) {
        self.0 += 1;
        self.1.get_or_insert_with(|| format!("line {}: `{}`", line.number, quote(line.text)));
    }

    fn note(&self, what: &str) -> Option<String> {
        self.1.as_ref().map(|first| format!("{what}: {}, from {first}.", self.0))
    }
}

#[derive(Default)]
struct LeftOut {
    titles: Count,
    /// Marks, headers that come again, and a server's other messages.
    others: Count,
    bad: Count,
    total: Option<u64>,
    uncacheable: u64,
}

struct TextReader<'a> {
    origin: Origin,
    options: &'a ReadOptions,
    asked: Option<Spec>,
    is_w3c: bool,
    reading: Reading,
    room: Room,
    builder: &'a mut Builder,
    /// Of the requests so far.
    bytes: u64,
    notes: Vec<String>,
    left_out: LeftOut,
}

impl TextReader<'_> {
    fn take_comment(&mut self, line: Line<'_>) -> Result<()> {
        let Some(layout) = self.reading.syntax.layout() else { return Ok(()) };
        let delimiter = layout.table.delimiter.filter(|_| self.is_w3c);
        if let Some(table) = delimiter.and_then(|delimiter| names::directive(line, delimiter)) {
            if table.names != layout.table.names {
                let spec =
                    names::complete(self.asked.clone().unwrap_or_default(), &table, true, &[]);
                let changed =
                    Layout::new(table, &spec).map_err(|why| self.origin.bad_line(line, why))?;
                if changed.size.is_empty() != layout.size.is_empty() {
                    let why = "only a part of the log has sizes. Replay the parts apart, or make every size 1";
                    return Err(self
                        .origin
                        .bad_line(line, Advice::flags("--fields size=none").after(why)));
                }
                self.reading.syntax = Syntax::Fields(changed.in_the_units_of(layout).into());
            }
        } else if self.options.flags.doubts(line) && !self.is_w3c && !layout.size.is_empty() {
            let entry = self.reading.syntax.entry(line, &mut self.room);
            if entry.is_ok_and(|entry| entry.is_some_and(|entry| entry.size.is_some())) {
                return Err(FieldFlags::comment_or_row(&self.origin, line));
            }
        }
        Ok(())
    }

    fn take_bad_line(&mut self, line: Line<'_>, why: Why) -> Result<()> {
        let Reading { syntax, advice, is_poor } = &self.reading;
        let is_first = self.builder.is_empty() && self.left_out.uncacheable == 0;
        if line.comment().is_some() && self.options.flags.has_comments() {
            // It could have been a URL without its scheme.
        } else if is_first && !is_poor && syntax.is_title(line) {
            self.left_out.titles.add(line);
        } else if self.options.flags.skip_bad_lines && !is_poor {
            self.left_out.bad.add(line);
        } else {
            return Err(Advice::refusal(advice.as_ref(), &self.origin, line, why));
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<String>> {
        let (mut notes, LeftOut { titles, others, bad, total, uncacheable }) =
            (self.notes, self.left_out);
        notes.extend(titles.note("Lines skipped above the data"));
        notes.extend(others.note("Lines skipped that are no request"));
        notes.extend(total.map(|number| format!("Line {number} skipped: it totals those above.")));
        notes.extend(bad.note("Bad lines skipped"));
        if uncacheable > 0 && self.builder.is_empty() {
            let why = format!(
                "{}: there is no request to replay, as all {uncacheable} are not cacheable",
                self.origin.name
            );
            refuse!("{}", Advice::flags("--all-requests").after(why));
        } else if uncacheable > 0 {
            notes.push(format!(
                "Requests left out as not cacheable: {uncacheable}. --all-requests replays them."
            ));
        }
        Ok(notes)
    }
}

impl LineReader for TextReader<'_> {
    #[inline]
    fn take_line(&mut self, line: Line<'_>) -> Result<()> {
        self.builder.check_expansion(&self.origin, line.number)?;
        let starts_plainly = line.text.first().is_some_and(u8::is_ascii_alphanumeric);
        if !starts_plainly && self.options.flags.skips(line) {
            return self.take_comment(line);
        }
        let syntax = &self.reading.syntax;
        let header = syntax.layout().map_or(0, |layout| layout.table.header_line);
        match syntax.entry(line, &mut self.room) {
            Ok(Some(entry)) if entry.uncacheable && !self.options.all_requests => {
                self.left_out.uncacheable += 1
            }
            Ok(Some(entry)) if syntax.is_total(&entry, self.bytes) => {
                self.left_out.total = Some(line.number)
            }
            Ok(Some(entry)) => match self.builder.seconds(&entry) {
                Ok(seconds) => {
                    if self.builder.is_empty() {
                        self.notes.push(format!(
                            "Line {} was read as {}.",
                            line.number,
                            entry.describe()
                        ));
                    }
                    self.bytes = self.bytes.saturating_add(entry.size.unwrap_or(0));
                    self.builder.stamp(seconds, entry.client, line.number);
                    self.builder.add(&entry)?;
                }
                Err(_) if self.options.flags.skip_bad_lines => self.left_out.bad.add(line),
                Err(why) => {
                    return Err(self
                        .origin
                        .bad_line(line, Advice::flags(SKIP_BAD_LINES).after(why)));
                }
            },
            Ok(None) if line.number == header => {}
            Ok(None) if line.number < header && self.is_w3c => {
                return self.take_bad_line(
                    line,
                    "it comes before the first #Fields: line. Put that first",
                );
            }
            Ok(None) if line.number < header => self.left_out.titles.add(line),
            Ok(None) => self.left_out.others.add(line),
            Err(why) => return self.take_bad_line(line, why),
        }
        Ok(())
    }
}
