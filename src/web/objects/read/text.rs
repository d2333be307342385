//! Tells the text formats apart, and reads one line by line.

use super::builder::{Builder, Entry};
use super::columns::Columns;
use super::options::{Format, ReadOptions};
use super::web_log;
use crate::common::error::{Error, Result};
use crate::common::input::{Header, Line, Lines, Origin, quote};

/// The lines that decide the format, and the most titles that may come before the data.
const LINES_JUDGED: usize = 64;
const TOTAL_NAMES: [&str; 3] = ["total", "grand total", "sum"];

enum Syntax {
    Squid,
    Common,
    Columns(Columns),
    /// With `lenient`, an id may have spaces in it.
    Ids {
        lenient: bool,
    },
}

impl Syntax {
    fn detect(origin: &Origin, sample: &[Line<'_>], options: &ReadOptions) -> Result<Self> {
        let content = sample.iter().filter(|line| !line.is_blank_or_comment());
        let lines: Vec<&Line> = content.take(LINES_JUDGED).collect();
        let count = |test: fn(&[u8]) -> bool| lines.iter().filter(|line| test(line.text)).count();
        let is_one_word = |text: &[u8]| !text.trim_ascii().iter().any(|it| b" \t,;|".contains(it));
        let wants_columns = options.format.is_some() || options.id_column.is_some();
        Ok(match options.format {
            Some(Format::Squid) => Self::Squid,
            Some(Format::Clf) => Self::Common,
            Some(Format::Ids) => Self::Ids { lenient: true },
            None if count(|text| web_log::squid(text).is_some()) > 0 => Self::Squid,
            None if count(|text| web_log::common(text).is_some()) > 0 => Self::Common,
            _ => match (Columns::find(sample, options)?, lines.first()) {
                (Some(columns), _) => Self::Columns(columns),
                (None, Some(&first)) if wants_columns || 2 * count(is_one_word) <= lines.len() => {
                    return Err(unrecognised(origin, *first));
                }
                (None, _) => Self::Ids { lenient: false },
            },
        })
    }

    fn describe(&self) -> String {
        match self {
            Self::Squid => "Squid access log".to_owned(),
            Self::Common => "Common or Combined Log Format".to_owned(),
            Self::Columns(columns) => columns.describe(),
            Self::Ids { .. } => "one id a line, each of size 1".to_owned(),
        }
    }

    /// `None` for a header. An error names the cause and the mend.
    fn entry<'a>(&self, line: Line<'a>) -> Result<Option<Entry<'a>>, &'static str> {
        match self {
            Self::Squid => web_log::squid(line.text)
                .map(Some)
                .ok_or("it is not `time elapsed client result/status bytes method URL`. Mend it"),
            Self::Common => web_log::common(line.text)
                .map(Some)
                .ok_or("it is not `host ident user [time] \"request\" status bytes`. Mend it"),
            Self::Columns(columns) if line.number < columns.header.line_number => Err("a title"),
            Self::Columns(columns) => columns.entry(line.text),
            Self::Ids { lenient } => {
                let id = match line.text.trim_ascii() {
                    [b'"', inside @ .., b'"'] => inside,
                    bare if !lenient && bare.iter().any(u8::is_ascii_whitespace) => {
                        return Err("it is more than one word. Give --format ids if it is an id");
                    }
                    bare => bare,
                };
                Ok(Some(Entry { id, size: Some(1), ..Entry::default() }))
            }
        }
    }

    /// A spreadsheet's last row, known by both its name and its sum.
    fn is_total(&self, entry: &Entry<'_>, bytes_above: u64) -> bool {
        matches!(self, Self::Columns(columns) if columns.has_sizes())
            && entry.size == Some(bytes_above)
            && TOTAL_NAMES.iter().any(|name| entry.id.eq_ignore_ascii_case(name.as_bytes()))
    }

    /// Whether a line that cannot be read, with no request before it, is a title.
    fn allows_title(&self, line: Line<'_>) -> bool {
        match self {
            Self::Columns(columns) => line.number < columns.header.line_number,
            _ => line.number <= LINES_JUDGED as u64,
        }
    }
}

fn unrecognised(origin: &Origin, first: Line<'_>) -> Error {
    let mend = match Header::of(&first).names.len() {
        1 => "Give --format",
        _ => "Name the id column with --id-column, or add a header line such as `id,size`",
    };
    let formats = "a Squid log, Common Log Format, one id a line, or a CSV with an id column";
    origin.bad_line(first, format!("this is not {formats}. {mend}"))
}

/// Returns sentences on the format and on the lines that were left out.
pub(super) fn read(
    lines: Lines,
    options: &ReadOptions,
    builder: &mut Builder,
) -> Result<Vec<String>> {
    let origin = lines.origin().clone();
    let syntax = Syntax::detect(&origin, &lines.sample()?, options)?;
    if let Some(timeline) = &mut builder.timeline {
        timeline.is_server_log = matches!(syntax, Syntax::Squid | Syntax::Common);
    }
    let mut notes = vec![format!("{}: {}.", origin.name, syntax.describe())];
    let (mut uncacheable, mut bad, mut titles) = (0_u64, 0_u64, Vec::new());
    let (mut bytes_so_far, mut total) = (0_u64, None);
    lines.for_each(|line| {
        // A log pasted from a Markdown page keeps its fences.
        if line.is_blank_or_comment() || line.text.starts_with(b"```") {
            return Ok(());
        }
        match syntax.entry(line) {
            Ok(Some(entry)) if entry.uncacheable && !options.all_requests => uncacheable += 1,
            Ok(Some(entry)) if syntax.is_total(&entry, bytes_so_far) => total = Some(line.number),
            Ok(Some(entry)) => {
                bytes_so_far = bytes_so_far.saturating_add(entry.size.unwrap_or(0));
                let seconds = builder.seconds(&entry).map_err(|why| origin.bad_line(line, why))?;
                builder.stamp(seconds, entry.client, line.number);
                builder.add(&entry)?;
            }
            Ok(None) => {}
            Err(_) if builder.is_empty() && uncacheable == 0 && syntax.allows_title(line) => {
                titles.push(quote(line.text));
            }
            Err(_) if options.skip_bad_lines => bad += 1,
            Err(why) => {
                return Err(origin.bad_line(line, format!("{why}, or give --skip-bad-lines")));
            }
        }
        Ok(())
    })?;
    if let Some(first) = titles.first() {
        notes.push(format!("Lines skipped above the data: {}, from `{first}`.", titles.len()));
    }
    notes.extend(total.map(|number| format!("Line {number} skipped: it totals those above.")));
    if bad > 0 {
        notes.push(format!("Bad lines skipped: {bad}."));
    }
    if uncacheable > 0 {
        notes.push(format!(
            "Requests left out as not cacheable: {uncacheable}. --all-requests replays them."
        ));
    }
    Ok(notes)
}
