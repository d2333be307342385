//! Tells from a text trace's first lines how to read it, and refuses where that is in doubt.

use super::execution::LOGS;
use super::fault::is_remark;
use super::format::Format;
use super::guess::guess;
use super::layout::Layout;
use super::likeness::{rival, suggests_decimal};
use super::names;
use super::options::ReadOptions;
use super::presets::PRESETS;
use super::radix::RadixChoice;
use super::syntax::{Room, Syntax};
use crate::common::error::{Error, Result};
use crate::common::input::fields::{Advice, Radix, SKIP_BAD_LINES, Spec, Survey, Table};
use crate::common::input::{Delimiter, Line, Origin, quote};

/// The lines that decide the format. The radix is told from all of the sample.
const LINES_JUDGED: usize = 1024;

pub(super) struct Reading {
    pub syntax: Syntax,
    pub radix: RadixChoice,
    /// What to try when a line cannot be read.
    pub advice: Option<Advice>,
    /// Whether so few lines fit that skipping the others would be no answer.
    pub is_poor: bool,
    pub warning: Option<String>,
}

pub(super) struct Detector<'a> {
    origin: &'a Origin,
    options: &'a ReadOptions,
    sample: &'a [Line<'a>],
    /// The sample without its remarks.
    lines: Vec<Line<'a>>,
}

impl<'a> Detector<'a> {
    pub fn new(origin: &'a Origin, sample: &'a [Line<'a>], options: &'a ReadOptions) -> Self {
        let lines = sample.iter().copied().filter(|&it| !is_remark(it, &options.flags)).collect();
        Self { origin, options, sample, lines }
    }

    fn judged(&self) -> &[Line<'a>] {
        &self.lines[..self.lines.len().min(LINES_JUDGED)]
    }

    /// `asked` is what the flags say of the fields.
    pub fn reading(&self, table: Table, asked: Option<Spec>) -> Result<Reading> {
        let format = self.options.format;
        let wants_table = asked.is_some()
            || self.options.flags.delimiter.is_some()
            || matches!(format, Some(Format::Csv | Format::Json | Format::Fields));
        let syntax = match format {
            _ if wants_table => self.named(table, asked).map_err(|why| self.refusal(None, &why))?,
            Some(format) => self.of_format(format),
            None => self.detected(table)?,
        };
        let fitting = syntax.fitting(&self.lines);
        let warning = self.rival(&syntax, &fitting).filter(|_| wants_table || format.is_some());
        let (advice, is_poor) = self.advice(&syntax, &fitting);
        Ok(Reading {
            radix: self.radix(&syntax, &fitting)?,
            warning: warning.map(|text| format!("Warning: `{text}` could be the address too.")),
            syntax,
            advice,
            is_poor,
        })
    }

    /// An error that cites `line` or else the first, with the best guess at a cure.
    fn refusal(&self, line: Option<Line<'_>>, why: &str) -> Error {
        let advice = guess(self.sample, self.options).map(|guess| guess.advice);
        let name = &self.origin.name;
        match (line.or(self.lines.first().copied()), advice) {
            (Some(line), advice) => Advice::refusal(advice.as_ref(), self.origin, line, why),
            (None, Some(advice)) => Error::Input(
                advice.after(format!("{name} has only lines that start as comments do")),
            ),
            (None, None) => Error::Input(format!(
                "{name} is an empty trace: only blank lines and comments. Check the command that \
                 wrote it (lackey needs --trace-mem=yes), or give --format if records begin after \
                 128 KiB"
            )),
        }
    }

    fn named(&self, table: Table, asked: Option<Spec>) -> Result<Syntax, String> {
        let spec = names::complete(asked.unwrap_or_default(), &table, self.judged());
        Ok(Syntax::Fields(Layout::new(table, &spec, self.options.split)?.into()))
    }

    fn of_format(&self, format: Format) -> Syntax {
        let candidates = logs().chain(presets()).filter(|syntax| syntax.format() == format);
        let best = candidates.max_by_key(|syntax| syntax.fitting(self.judged()).len());
        best.expect("every other format is a preset or a log")
    }

    fn detected(&self, table: Table) -> Result<Syntax> {
        if let Some(log) = logs().find(|log| self.is_log(log)) {
            return Ok(log);
        }
        let header = table.header_line;
        let is_json = table.is_json();
        let named = self.named(table, None).ok();
        let fitting = self.best_presets();
        let fit = fitting.first().map_or(0, |(_, lines)| lines.len());
        if let Some(named) = named {
            let layout = named.layout().expect("a table has a layout");
            // A header such as `# op address` only describes a format that is known better.
            let is_caption = !self.lines.iter().any(|line| line.number == header)
                || layout.table.quoted_by().is_none();
            let agrees = |(preset, _): &(Syntax, _)| {
                preset.layout().is_some_and(|preset| preset.addresses == layout.addresses)
            };
            let yields = is_caption
                && (fitting.iter().any(agrees) || 2 * named.fitting(self.judged()).len() < fit);
            if is_json
                || !yields
                    && (self.is_table(layout) || 2 * named.fitting(self.judged()).len() >= fit)
            {
                return Ok(named);
            }
        }
        let mut first_doubt = None;
        for (syntax, lines) in fitting {
            match self.check_preset(&syntax, &lines) {
                Ok(()) => return Ok(syntax),
                Err(doubt) => _ = first_doubt.get_or_insert(doubt),
            }
        }
        Err(first_doubt.unwrap_or_else(|| {
            let why = "this is no trace format that lrugen knows, or the trace is empty. --fields \
                       says which field is the address";
            self.refusal(None, why)
        }))
    }

    fn is_log(&self, log: &Syntax) -> bool {
        let mut room = Room::default();
        let reads = |line: &&Line<'_>| log.read(**line, Radix::Hex, &mut room).is_ok();
        let read = self.judged().iter().filter(reads).count();
        // Every line is a possible remark of DynamoRIO's, and many a one of gem5's.
        let is_unmistakable = log.format() == Format::Spike
            && self.judged().iter().any(|line| line.text.windows(4).any(|it| it == b" (0x"));
        read > 0 && (is_unmistakable || !log.fitting(self.judged()).is_empty())
    }

    /// Whether the first row has the shape that the header promises.
    fn is_table(&self, Layout { table, .. }: &Layout) -> bool {
        let first_row = self.lines.iter().find(|line| line.number > table.header_line);
        let fields =
            first_row.zip(table.delimiter).map(|(row, mark)| mark.fields(row.text).count());
        table.names.len() > 1 && fields == Some(table.names.len())
    }

    /// The credible presets that fit the most lines, with those lines.
    fn best_presets(&self) -> Vec<(Syntax, Vec<Line<'a>>)> {
        let weight = |(syntax, lines): &(Syntax, Vec<Line<'_>>)| match syntax.format() {
            // It ignores sizes, so it would hide a cut-off line of a format that has them.
            Format::OpAddress => lines.len().div_ceil(2),
            _ => lines.len(),
        };
        let is_credible = |(syntax, lines): &(Syntax, Vec<Line<'_>>)| {
            let layout = syntax.layout().expect("a preset has a layout");
            let is_credible = layout.preset.expect("it is a preset").is_credible;
            !lines.is_empty() && is_credible(&Survey::new(&layout.table, lines))
        };
        let fitted = presets().map(|syntax| (syntax.fitting(self.judged()), syntax));
        let mut all: Vec<_> =
            fitted.map(|(lines, syntax)| (syntax, lines)).filter(is_credible).collect();
        let best = all.iter().map(weight).max();
        all.retain(|candidate| Some(weight(candidate)) == best);
        all
    }

    /// Refuses a preset if the address may be another field, or its format another one.
    fn check_preset(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Result<()> {
        let layout = syntax.layout().expect("a preset has a layout");
        let unclear = "it is not clear which field is the address";
        if let Some(other) = self.rival(syntax, fitting) {
            let own = Delimiter::ANY.fields(fitting[0].text).nth(layout.addresses[0]);
            let why = format!("{unclear}, `{}` or `{other}`", quote(own.unwrap_or_default()));
            return Err(self.refusal(Some(fitting[0]), &why));
        }
        if self.header_objects(layout, fitting[0]) {
            return Err(self.refusal(Some(fitting[0]), unclear));
        }
        let survey = Survey::new(&layout.table, fitting);
        let (addresses, is_wide) = (survey.column(1), |cell: &[u8]| cell.len() >= 5);
        let has_decimal_look = || suggests_decimal(addresses) && addresses.share(is_wide) > 0.5;
        let is_binary = || RadixChoice::of(addresses, Format::Din, None).taken == Radix::Binary;
        match syntax.format() {
            Format::Din if self.options.radix.is_none() && has_decimal_look() && !is_binary() => {
                let why = "the addresses look decimal, so this may be a CPU trace of Ramulator's, \
                           whose first field is a count. If it is din, give --format din, and \
                           --radix decimal unless they are hex";
                let fits =
                    self.of_format(Format::RamulatorCpu).fitting(fitting).len() == fitting.len();
                Err(match fits && (survey.width() == 2 || survey.column(2).mostly(is_wide)) {
                    true => self
                        .origin
                        .bad_line(fitting[0], Advice::flags("--format ramulator-cpu").after(why)),
                    false => self.refusal(Some(fitting[0]), why),
                })
            }
            // With counts no higher than din's labels, only a write-back tells the two apart.
            Format::RamulatorCpu
                if survey.width() == 2
                    && survey.column(0).values(Radix::Decimal).all(|count| count <= 3) =>
            {
                Err(self.refusal(Some(fitting[0]), unclear))
            }
            _ => Ok(()),
        }
    }

    /// The first value of a field that a layout without names ignores, but that looks like an address.
    fn rival(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Option<String> {
        let layout = syntax.layout().filter(|layout| layout.table.names.is_empty())?;
        layout.preset.filter(|preset| !preset.explains_all)?;
        let lines: Vec<Line<'_>> = fitting.iter().take(LINES_JUDGED).map(without_comment).collect();
        let survey = Survey::new(&Table::without_header(Delimiter::ANY), &lines);
        let taken = [&layout.addresses[..], layout.op.as_slice()].concat();
        let other = survey.column(rival(&survey, &taken, layout.size)?);
        other.given().next().map(quote)
    }

    /// Whether a header above `record` calls the field something else, or names a table's columns.
    fn header_objects(&self, layout: &Layout, record: Line<'_>) -> bool {
        let Some(above) = self.lines.iter().take_while(|it| it.number < record.number).last()
        else {
            return false;
        };
        let words = |line: Line<'_>| Delimiter::LOOSE.fields(line.text).count();
        let cells = |line: Line<'_>| Delimiter::COMMA.fields(line.text).count();
        let name = Delimiter::LOOSE.fields(above.text).nth(layout.addresses[0]).unwrap_or_default();
        let is_other = names::OTHER.iter().any(|other| name.eq_ignore_ascii_case(other.as_bytes()));
        let has_spare_fields = words(record) > 2 && layout.size.is_none();
        words(*above) == words(record)
            && (is_other || has_spare_fields && cells(*above) > 2 && cells(record) > 2)
    }

    fn radix(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> Result<RadixChoice> {
        let Some(layout) = syntax.layout() else { return Ok(RadixChoice::certain(Radix::Hex)) };
        if let Some(stated) =
            self.options.radix.or(layout.radix.filter(|_| layout.preset.is_none()))
        {
            return Ok(RadixChoice::certain(stated));
        }
        let survey = Survey::new(&layout.table, fitting);
        let choice =
            RadixChoice::of(survey.column(layout.addresses[0]), layout.format(), layout.radix);
        if choice.is_doubtful {
            let why = "the addresses have no digits but 0 and 1, so they may be binary. If they are \
                       not, give --radix hex or --radix decimal";
            return Err(self
                .origin
                .bad_line(fitting[0], Advice::flags("--radix binary").after(why)));
        }
        Ok(choice)
    }

    /// Other fields, if they would read much more of the sample. Otherwise a bad line is just that.
    fn advice(&self, syntax: &Syntax, fitting: &[Line<'_>]) -> (Option<Advice>, bool) {
        let skip = Some(Advice::flags(SKIP_BAD_LINES));
        let header = syntax.layout().map_or(0, |layout| layout.table.header_line);
        let start = fitting.first().map_or(0, |first| first.number);
        let is_row = |line: &&Line<'_>| {
            line.number > header && (line.number >= start || !syntax.is_title(**line))
        };
        let (rows, fit) = (self.lines.iter().filter(is_row).count(), fitting.len());
        let is_poor = 2 * fit < rows;
        if syntax.layout().is_none() && fit > 0
            || !is_poor && (rows - fit < 3 || 10 * fit >= 9 * rows)
        {
            return (skip, false);
        }
        let better = self.unaided_format().or_else(|| {
            let guess = guess(self.sample, self.options)?;
            (guess.fit > fit).then_some(guess.advice)
        });
        match better {
            Some(advice) => (Some(advice), is_poor),
            None => (skip.filter(|_| fit > 0), false),
        }
    }

    /// The format that would have been taken, had `--format` not named another.
    fn unaided_format(&self) -> Option<Advice> {
        let given = self.options.format.filter(|_| self.options.flags.fields.is_none())?;
        let found =
            self.detected(names::table(self.sample, &self.options.flags, None)).ok()?.format();
        (found != given).then(|| Advice::flags(format!("--format {found}")))
    }
}

fn logs() -> impl Iterator<Item = Syntax> {
    LOGS.into_iter().map(|(format, read)| Syntax::Log(format, read))
}

fn presets() -> impl Iterator<Item = Syntax> {
    PRESETS.iter().map(|preset| Syntax::Fields(Layout::of_preset(preset).into()))
}

fn without_comment<'a>(line: &Line<'a>) -> Line<'a> {
    let starts = |at: &usize| line.text[*at] == b'#' || line.text[*at..].starts_with(b"//");
    Line {
        text: &line.text[..(0..line.text.len()).find(starts).unwrap_or(line.text.len())],
        ..*line
    }
}
