//! Reads a text log: each line is a request, something to skip, or an error.

use super::builder::Builder;
use super::detect::{Detector, LINES_JUDGED, Reading};
use super::entry::{Entry, MAX_OBJECT_BYTES, Why};
use super::layout::{FORMATTED_SIZE, Layout, Room};
use super::names;
use super::options::ReadOptions;
use super::syntax::Syntax;
use crate::common::error::{Error, Result, refuse};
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
        timeline.is_server_log = is_w3c || syntax.is_server_log();
        timeline.has_time_unit =
            is_w3c || syntax.layout().is_none_or(|it| it.time_per_second.is_some());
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
        trial: None,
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

/// After a bad line the reading goes on for a while, to see whether skipping such lines is a cure.
struct Trial {
    refusal: Error,
    good: usize,
    bad: usize,
}

impl Trial {
    fn verdict(&self, good_above: usize) -> Error {
        let (good, bad, refusal) = (self.good + good_above, self.bad, &self.refusal);
        Error::Input(match Advice::reads_nearly_all(good, bad) {
            true => Advice::flags(SKIP_BAD_LINES).after(refusal),
            false => format!("{refusal}. Of {} lines tried, {bad} are bad", good + bad),
        })
    }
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
    trial: Option<Trial>,
}

impl TextReader<'_> {
    fn take_comment(&mut self, line: Line<'_>) -> Result<()> {
        self.builder.clock.take_directive(line.text);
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
        } else if *is_poor || advice.is_some() && !self.options.flags.skip_bad_lines {
            return Err(Advice::refusal(advice.as_ref(), &self.origin, line, why));
        } else {
            return self.skip(line, why);
        }
        Ok(())
    }

    fn skip(&mut self, line: Line<'_>, why: Why) -> Result<()> {
        self.left_out.bad.add(line);
        if !self.options.flags.skip_bad_lines {
            let refusal = self.origin.bad_line(line, why);
            if why == FORMATTED_SIZE {
                return Err(refusal);
            }
            self.trial.get_or_insert(Trial { refusal, good: 0, bad: 0 }).bad += 1;
        }
        Ok(())
    }

    fn finish(self) -> Result<Vec<String>> {
        let good = self.builder.len() + self.left_out.uncacheable as usize;
        if let Some(trial) = &self.trial {
            return Err(trial.verdict(good.saturating_sub(trial.good)));
        }
        let (mut notes, LeftOut { titles, others, bad, total, uncacheable }) =
            (self.notes, self.left_out);
        notes.extend(titles.note("Lines skipped above the data"));
        notes.extend(others.note("Lines skipped that are no request"));
        notes.extend(total.map(|number| format!("Line {number} skipped: it totals those above.")));
        notes.extend(bad.note(match Advice::reads_nearly_all(good, bad.0 as usize) {
            true => "Bad lines skipped",
            false => "Warning: much of the log is not replayed. Bad lines skipped",
        }));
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
        let mut entry = syntax.entry(line, &mut self.room);
        if let Some(trial) = &mut self.trial {
            if trial.good + trial.bad >= LINES_JUDGED {
                return Err(trial.verdict(0));
            }
            trial.good += usize::from(matches!(entry, Ok(Some(_))));
        }
        if let Ok(Some(Entry { size: Some(size), .. })) = &mut entry {
            *size = size.saturating_mul(self.options.size_unit);
            if *size > MAX_OBJECT_BYTES {
                return Err(self.origin.bad_line(line, "the size is over 2^50. Check --size-unit"));
            }
        }
        match entry {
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
                Err(why) => {
                    self.trial.iter_mut().for_each(|trial| trial.good -= 1);
                    return self.skip(line, why);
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
